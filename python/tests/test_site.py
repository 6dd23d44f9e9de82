"""The site of `findcurves serve`, as a browser sees it, and its guards."""

import http.client
import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest

import findcurves as fc

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect
expect.set_options(timeout=30_000)

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = [
    pytest.mark.skipif(not BROWSER, reason="Chromium is not installed"),
    pytest.mark.filterwarnings("ignore::findcurves.Note"),
]

MARKUP = "<img src=x onerror=alert(1)>"
PAGES = [
    "/",
    "/EllipticCurve/Q/?rank=0&sort=-degree",
    "/EllipticCurve/Q/210",
    "/EllipticCurve/Q/210/e",
    "/EllipticCurve/Q/210/e/1",
    "/EllipticCurve/Q/37/a/1",
    f"/EllipticCurve/Q/[0,0,0,1,{10**300}]",
    "/ModularForm/GL2/Q/holomorphic/67/2/a",
    "/ModularForm/GL2/Q/holomorphic/67/2/a/b",
    "/jobs",
    "/glossary",
    "/nowhere",
]


@contextmanager
def serving(store):
    command = [sys.executable, "-m", "findcurves", "serve", "--port", "0", "--store", store]
    settings = os.environ | {"PYTHONPATH": str(Path(fc.__file__).parent.parent)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=settings) as process:
        try:
            yield process, process.stdout.readline().strip().rstrip("/")
        finally:
            process.kill()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    store = str(tmp_path_factory.mktemp("site") / "a store.db")
    fc.run("1..210", store=store)
    fc.run("37", "--generators", store=store)
    fc.run("orbits", "67", store=store)
    fc.run("1001", "--search", "filter", store=store)
    with serving(store) as (_, address):
        yield address


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def page(browser, site):
    """It fails its test after an error in a script, or a request to any other site."""
    with browser.new_context(base_url=site) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog))
        page.on("request", lambda sent: sent.url.startswith(site) or faults.append(sent))
        page.goto("/")
        yield page
        assert not faults


def ask(page, text):
    page.get_by_role("searchbox").fill(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def press(page, name):
    page.get_by_role("button", name=name).click()


def send(site, path, method="GET", body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(site).netloc, timeout=30)
    connection.request(method, path, body, headers)
    reply = connection.getresponse()
    return reply.status, reply.read().decode()


@pytest.mark.parametrize(
    "text, path, heading",
    [
        ("37", "/EllipticCurve/Q/37", "Conductor 37"),
        ("11-20", "/EllipticCurve/Q/?conductor=11..20", "Search"),
        ("11a1", "/EllipticCurve/Q/11/a/2", "curve 11.a2"),
        ("210e1", "/EllipticCurve/Q/210/e/7", "curve 210.e7"),
        ("210e", "/EllipticCurve/Q/210/e", "class 210.e"),
        ("y² + y = x³ − x", "/EllipticCurve/Q/37/a/1", "curve 37.a1"),
        ("[-16,16]", "/EllipticCurve/Q/%5B0,0,0,-16,16%5D", "curve 37.a1"),
        ("67.2.a.b", "/ModularForm/GL2/Q/holomorphic/67/2/a/b", "orbit 67.2.a.b"),
    ],
)
def test_the_box_leads_to_the_lmfdbs_address_and_back(page, site, text, path, heading):
    ask(page, text)
    assert page.url == site + path and heading in page.inner_text("h1")
    page.go_back()
    assert page.url == site + "/"


def test_a_curve_has_its_numbers_and_marks(page):
    page.goto("/EllipticCurve/Q/37/a/1")
    text = page.text_content("main")
    assert "y2 + y = x3 − x" in text and "x = −1, 0, 1, 2, 6 proved" in text
    assert "0.305999773834052 ≈ 1 · 5.98691729246392 · 0.0511114082399688 · 1/12" in text
    assert "of order 1 assumes BSD" in text


def test_a_search_pages_sorts_and_downloads_what_its_command_gives(page):
    page.get_by_role("link", name="Search").click()
    page.get_by_label("conductor").fill("11..150")
    page.get_by_label("torsion").fill("2")
    page.get_by_label("order", exact=True).select_option("-degree")
    press(page, "Search")
    words = shlex.split(page.inner_text("pre"))[1:]
    expected = [row.split(",")[1] for row in fc.run(*words, "--format", "csv").splitlines()[1:]]
    for start in (0, 50):
        shown = [cell.split()[0] for cell in page.locator("tbody th").all_inner_texts()]
        assert shown == expected[start : start + 50]
        with page.expect_navigation():
            page.get_by_role("link", name="Next").click()
    for name in ("csv", "sage", "allcurves"):
        with page.expect_download() as download:
            page.get_by_role("link", name=name, exact=True).click()
        remark = "# searched the stored conductors 11..150\n" if name == "sage" else ""
        assert download.value.path().read_text() == remark + fc.run(*words, "--format", name)


def test_a_level_from_the_filter_is_marked_on_each_page(page):
    for path in ("?conductor=1001", "1001", "1001/a", "1001/a/1"):
        page.goto(f"/EllipticCurve/Q/{path}")
        assert page.locator("a.mark", has_text="probable").count(), path


def test_what_is_missing_is_computed_from_the_keyboard(page):
    ask(page, "389a1")
    expect(page.locator(".work")).to_contain_text("should take about")
    while page.evaluate("document.activeElement.textContent") != "Compute it":
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("0.152460177943144")
    assert page.url.endswith("/389/a/1")


@pytest.mark.parametrize(
    "text, button, result",
    [
        ("300..305", "Compute them", "300.a1"),
        ("43.a", "Find generators", "43.a1 *"),
        ("13.2.e.a", "Compute them", "Hecke field"),
        ("1.12.a", "Compute them", "1.12.a.a"),
        ("[0,0,1,-79,342]", "Compute it", "19047851"),
    ],
)
def test_each_kind_of_job_ends_in_its_result(page, text, button, result):
    ask(page, text)
    press(page, button)
    expect(page.locator(".work")).to_have_count(0)
    expect(page.locator("main")).to_contain_text(result)


def test_a_page_works_without_its_script(browser, site):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto(site + "/EllipticCurve/Q/433")
    press(page, "Compute it")
    while "433.a1" not in page.content():
        page.get_by_role("link", name="Look again").click()


def test_the_murmurations_are_drawn_in_full_on_request(page, site):
    glance = send(site, "/murmurations.svg")[1]
    press(page, "Draw it all")
    expect(page.locator(".work")).to_have_count(0)
    assert send(site, "/murmurations.svg")[1].count("<circle") > 5 * glance.count("<circle") > 0


def test_long_jobs_show_progress_are_limited_and_stop(page, site):
    for text in ("20000..90000", "30000..90000"):
        ask(page, text)
        press(page, "Compute them")
        expect(page.locator(".running")).to_contain_text(re.compile(r"level \d+"))
    ask(page, "1009")
    press(page, "Compute it")
    expect(page.get_by_role("alert")).to_contain_text("at most 2 jobs")
    assert send(site, "/EllipticCurve/Q/11/a/1")[0] == 200
    page.goto("/jobs")
    for stopped in (1, 2):
        page.get_by_role("button", name="Stop").first.click()
        expect(page.get_by_text("It was stopped")).to_have_count(stopped)


def test_a_job_that_fails_or_is_too_long_says_why(page):
    ask(page, "571z1")
    press(page, "Compute it")
    expect(page.get_by_role("alert")).to_contain_text("only 571a to 571b")
    ask(page, "1..10^9")
    expect(page.locator(".work")).to_contain_text("we allow a page one day")
    expect(page.locator(".work button")).to_have_count(0)


@pytest.mark.parametrize(
    "path, status, cause",
    [
        ("/find?jump=5,077", 400, "ambiguous"),
        (f"/find?jump={quote(MARKUP)}", 400, MARKUP),
        ("/find?jump=[0,0]", 404, "singular"),
        ("/EllipticCurve/Q/11/a/4", 404, "only 11.a1 to 11.a3"),
        ("/ModularForm/GL2/Q/holomorphic/67/2/a/z", 404, "ends at 67.2.a.c"),
        ("/ModularForm/GL2/Q/holomorphic/12/2/a/a", 404, "has none"),
        ("/ModularForm/GL2/Q/holomorphic/0/2/a", 404, "not a level"),
        (f"/EllipticCurve/Q/?rank={quote(chr(34) + MARKUP)}", 400, MARKUP),
        ("/EllipticCurve/Q/?rnak=2", 400, "takes no rnak=2"),
        ("/EllipticCurve/Q/?rank=1&rank=2", 400, "given twice"),
        ("/download?format=exe", 400, "formats"),
        ("/..%2f..%2fa store.db", 404, "no page"),
    ],
)
def test_bad_input_gets_a_page_with_its_cause(page, path, status, cause):
    assert page.goto(path).status == status
    assert cause in page.get_by_role("alert").inner_text()
    assert not page.locator("img").count()


@pytest.mark.parametrize("width", [320, 1200])
def test_no_page_is_wider_than_the_screen_or_has_a_dead_term(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto("/glossary")
    words = set(page.locator("dt").evaluate_all("all => all.map(dt => '#' + dt.id)"))
    for path in PAGES:
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)"), path
        terms = page.locator("a.term, a.mark").evaluate_all("all => all.map(a => a.hash)")
        assert set(terms) <= words, path


def test_only_its_own_pages_start_work(site):
    form, port = "task=levels&subject=997", urlsplit(site).port
    for host in ("example.org", f"example.org:{port}", "127.0.0.1.example.org", "localhost:x"):
        assert send(site, "/", Host=host)[0] == 403
    for origin in ("http://example.org", "null", "http://127.0.0.1:1"):
        assert send(site, "/compute", "POST", form, Origin=origin)[0] == 403
    assert send(site, f"/compute?{form}")[0] == send(site, "/", "PUT")[0] == 405
    assert send(site, "/compute", "POST", form + "&x=" + "x" * 20000)[0] == 413
    assert send(site, "/find?jump=" + "1" * 20000)[0] == 414
    assert "not in the store" in send(site, "/EllipticCurve/Q/997")[1]
    assert "997" not in send(site, "/jobs")[1]
    # A tunnel has a port of its own.
    assert (
        send(site, "/stop", "POST", form, Host="localhost:9", Origin="http://localhost:9")[0] == 303
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a whole loopback network")
def test_it_listens_on_one_address(site):
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.2", urlsplit(site).port))


def test_ctrl_c_ends_a_job_and_leaves_the_store_whole():
    with serving("new.db") as (process, site):
        assert "none yet" in send(site, "/")[1]
        assert send(site, "/ranks.svg")[0] == send(site, "/murmurations.svg")[0] == 200
        send(site, "/compute", "POST", "task=levels&subject=1..90000")
        while "11.a1" not in send(site, "/EllipticCurve/Q/11")[1]:
            pass
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
    check = fc.store.verify(store="new.db")
    assert check.checked > 0 and not check.failed
