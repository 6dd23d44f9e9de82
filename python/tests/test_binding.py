"""What passes between Python and the library: long numbers, old pickles and progress."""

import inspect
import io
import pickle
import re
import sys
import types
from fractions import Fraction

import pytest

import findcurves as fc
from findcurves import _native, _progress

# `symbol("11a1", engine="exact", twist=-4, store=False)`, from version 0.1.0.
OLD_SYMBOL = (
    b"cfindcurves\nModularSymbol\n(V11a1\n(lV--engine=exact\naV--twist=-4\na(dVstore\nI00\nstR."
)


def test_every_command_and_flag_is_reached():
    functions = {"": [fc.curves], "curve": [fc.curve, fc.read_curves]}
    functions["symbol"] = [fc.symbol, fc.ModularSymbol.with_denominator]
    listing = fc.run("--help").split("Commands:")[1].split("\n\n")[0]
    for name in set(re.findall(r"^  (\S+)", listing, re.M)) - {
        "store",
        "completions",
        "man",
        "serve",
        "help",
    }:
        functions.setdefault(name, [getattr(fc, name.replace("-", "_"))])
    functions |= {f"store {name}": [getattr(fc.store, name)] for name in fc.store.__all__}
    otherwise = "format threads store no-store help version explain input from to summary"
    otherwise += " all-manin denominator"
    for command, group in functions.items():
        flags = re.findall(r"^ {2,6}(?:-\w, )?--([\w-]+)", fc.run(*command.split(), "-h"), re.M)
        keywords = {
            name.replace("_", "-") for f in group for name in inspect.signature(f).parameters
        }
        assert "threads" in flags and set(flags) <= keywords | set(otherwise.split()), command


def test_a_prime_of_over_4300_digits_is_refused():
    with pytest.raises(ValueError):
        fc.padic_l("11a", 10**4400)


def test_a_symbol_pickled_by_the_first_release_keeps_its_options():
    old, new = pickle.loads(OLD_SYMBOL), fc.symbol("11a1", engine="exact", twist=-4)
    assert old.at([0, "1/3"]) == new.at([0, "1/3"]) and old(0) == Fraction(1)


def test_no_keyword_is_passed_over():
    with pytest.raises(TypeError, match="trms"):
        _native.padic_l({"curve": "11a", "p": 5, "trms": 2})


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fc.space(11, monomial=0), "needs a path"),
        (lambda: fc.curves(11, murmurations=True), "picture"),
        (lambda: fc.curves(11, periods="fast"), "auto, direct, twisted, unitary"),
        (lambda: fc.curves(11, threads=0), "^`threads` must"),
        (lambda: fc.lvalue("11a", digits=0), "digits"),
        (lambda: fc.store.merge(), "a store to copy from"),
        (lambda: fc.store.status(store=False), "leave out `store=False`"),
        (lambda: fc.orbits(10**7 + 19), "try `findcurves.orbits` with `dimension=6`"),
        (lambda: fc.curve("‹digits›"), "^`[^`]*digits[^`]*` "),
    ],
)
def test_a_refusal_names_its_cause_and_no_flag(call, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        call()
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("lvalue 11a --digits 0", "^--digits must"),
        ("twists 11a --from 9 --to -9", "try --from -9 --to 9$"),
        ("twists 11a --from -2 --to 4", "try --from -3 --to 5$"),
        ("twists [0,1] --from -9 --to 9 --method theta", "use --method auto, symbols or analytic$"),
        ("store status --no-store", "leave out --no-store$"),
        ("1009e1", "give the label to `findcurves curve`$"),
    ],
)
def test_the_command_words_advice_as_flags(line, advice):
    with pytest.raises(ValueError, match=advice):
        fc.run(*line.split())


def test_labels_give_the_orbits_of_their_levels():
    first, second = fc.orbits(["389.2.a.e", "13.2.e.a", "389.2.a.e"])
    assert (first, second) == (fc.orbits(13, character=4)[0], fc.orbits(389)[4])
    assert next(fc.orbits("171713.2.a.a")).dimension == 6
    for text in ["11.2.a.b", "12.2.a.a", "11.2.a.a 14"]:
        with pytest.raises(ValueError, match="no orbit|not the label"):
            list(fc.orbits(text))


def test_run_takes_its_store_from_the_words_or_the_keywords():
    fc.run("11", "--store", "words.db")
    fc.run("14", store="keyword.db")
    fc.run("15", "--no-store")
    assert fc.store.verify(store="words.db").checked == 1
    assert fc.store.verify(store="keyword.db").checked > 0
    assert fc.store.status().bytes == 0


def test_a_terminal_shows_progress_and_is_left_clean(monkeypatch):
    screen = type("Screen", (io.StringIO,), {"isatty": lambda _: True})()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(_progress, "DELAY", 0)
    assert len(list(fc.curves(range(11, 300)))) > 100
    assert "] " in screen.getvalue() and "% level " in screen.getvalue()
    assert screen.getvalue().endswith("\r\x1b[K")


def test_a_notebook_shows_progress_and_is_left_clean(monkeypatch):
    shown = []

    def show(bundle, **_):
        shown.append(bundle["text/html"])
        return types.SimpleNamespace(update=show)

    shell = types.SimpleNamespace(kernel=object())
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=show))
    monkeypatch.setattr(_progress, "DELAY", 0)
    list(fc.curves(range(11, 300)))
    assert shown[0].startswith("<progress") and shown[-1] == ""


def test_a_pipe_gets_no_progress(monkeypatch, capfd):
    monkeypatch.setattr(_progress, "DELAY", 0)
    list(fc.curves(range(11, 300)))
    assert capfd.readouterr() == ("", "")


def test_a_curve_gives_its_brandt_eigenvector():
    found = fc.brandt("37a", terms=11)
    assert (found.auxiliary, found.eigenvector) == (5, [0, 1, -1])
    assert abs(found.coefficients[6]) == abs(found.coefficients[10]) > 0
    with pytest.raises(ValueError, match="needs `hecke`"):
        fc.brandt(11)
