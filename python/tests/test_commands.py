"""Each function gives what its command prints, as Python's exact types."""

import dataclasses
import json
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import findcurves as fc

pytestmark = pytest.mark.filterwarnings("ignore::findcurves.Note")

CASES = {
    "37 --generators": lambda: fc.curves(37, generators=True),
    "11..20 --shard 1/2 --periods direct": lambda: fc.curves(
        range(11, 21), shard=(1, 2), periods="direct"
    ),
    "newforms 26 --coefficients 5": lambda: fc.newforms(26, coefficients=5),
    "curve [0,16] --generators": lambda: [fc.curve([0, 16], generators=True)],
    "curve [101,1000003] --time-limit 0": lambda: [fc.curve([101, 1000003], time_limit=0)],
    "space 11 --hecke 2 --path oo -1/3": lambda: [
        fc.space(11, hecke=2, path=("oo", Fraction(-1, 3)))
    ],
    "space 13 --weight 3 --character 2 --hecke 2": lambda: [
        fc.space(13, weight=3, character=2, hecke=2)
    ],
    "space 11 --weight 3": lambda: [fc.space(11, weight=3)],
    "space 26 --atkin-lehner 2 --sign minus": lambda: [fc.space(26, atkin_lehner=2, sign=-1)],
    "periods 13 --character 4 --digits 5": lambda: fc.periods(13, character=4, digits=5),
    "symbol 11a -2/7 oo --twist -4": lambda: fc.symbol("11a", twist=-4).at(["-2/7", "oo"]),
    "symbol 11a --denominator 5": lambda: fc.symbol("11a").with_denominator(5),
    "symbol 14a --all-manin": lambda: fc.symbol("14a").all_manin(),
    "lvalue 37a --derivative 1": lambda: [fc.lvalue("37a", derivative=1)],
    "lvalue 37a --character 7.2": lambda: [fc.lvalue("37a", character="7.2")],
    "lvalue 11a --character 1.1": lambda: [fc.lvalue("11a", character=(1, 1))],
    "padic-l 11a 2 --terms 2 --precision 1": lambda: [fc.padic_l("11a", 2, terms=2, precision=1)],
    "twists 11a --from -20 --to 20": lambda: fc.twists("11a", range(-20, 21)),
    "twists 11a --from -40 --to 1 --summary": lambda: [fc.twist_summary("11a", range(-40, 2))],
    "heegner 37a --from -50 --to -7": lambda: fc.heegner("37a", range(-50, -6)),
    "brandt 37 --hecke 2 --method graph": lambda: [fc.brandt(37, 2, method="graph")],
    "stark-heegner 11a --discriminant 13": lambda: [fc.stark_heegner("11a", 13)],
    "orbits 13 --weight 3 --character 2": lambda: fc.orbits(13, weight=3, character=2),
    "orbits 389 --dimension 2 --search homology": lambda: fc.orbits(
        389, dimension=2, search="homology"
    ),
    "periods 23.2.a.a --coefficients 3": lambda: fc.periods("23.2.a.a", coefficients=3),
    "--support 2": lambda: fc.curves(support=[2]),
    "curve 11a1 --twist -4 --engine exact": lambda: [fc.curve("11a1", twist=-4, engine="exact")],
    "padic-l 37a 5 --invariants --sha": lambda: [fc.padic_l("37a", 5, invariants=True, sha=True)],
    "brandt 37a --terms 11": lambda: [fc.brandt("37a", terms=11)],
    "store status": lambda: [fc.store.status()],
}


def assert_same(value, printed):
    if dataclasses.is_dataclass(value):
        names = {field.name for field in dataclasses.fields(value)}
        assert set(vars(value)) == names, f"{type(value)} does not declare the keys of its JSON"
        for key, part in printed.items():
            assert_same(getattr(value, key if key in names else key + "_"), part)
    elif isinstance(value, list):
        for pair in zip(value, printed, strict=True):
            assert_same(*pair)
    elif isinstance(value, dict):
        assert {str(key): part for key, part in value.items()} == printed
    elif isinstance(value, Decimal):
        assert value.as_tuple() == Decimal(printed).as_tuple()
    elif isinstance(value, Fraction):
        assert str(value) == str(printed)
    else:
        assert (type(value), value) == (type(printed), printed)


@pytest.mark.parametrize("line", CASES)
def test_results_are_the_json_and_can_be_pickled_and_shown(line):
    results = list(CASES[line]())
    printed = [json.loads(text) for text in fc.run(*line.split(), "--format", "json").splitlines()]
    assert results
    assert_same(results, printed)
    copies = pickle.loads(pickle.dumps(results))
    assert copies == results and set(copies) == set(results)
    assert repr(results[0]).startswith("<" + type(results[0]).__name__)
    assert results[0]._repr_html_().startswith("<table>")


def test_the_values_of_cremonas_tables():
    (found,) = fc.curves(11)
    assert (found.class_, found.ainvs, found.atkin_lehner) == (
        "11a",
        [0, -1, 1, -10, -20],
        {11: -1},
    )
    assert found.l_ratio == Fraction(1, 5) and found.l_value == Decimal("0.253841860855911")
    assert fc.curve(found.curves[2]).label == "11a3"
    assert fc.curves(12) == [] == list(fc.curves(range(0)))
    assert [c.class_ for c in fc.curves([14, 11, 11])] == ["11a", "14a"]
    assert [c.class_ for c in fc.curves(range(11, 20, 4))] == ["11a", "15a", "19a"]


def test_numbers_of_over_4300_digits_go_in_and_come_out():
    scale = 10**1100
    found = fc.curve([-(scale**4), 0])
    assert found.label == "32a2" and found.given_ainvs[3] == -(scale**4)
    assert "given_ainvs" in found._repr_html_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fc.curves("5,077"), ["5,077"]),
        (lambda: fc.curves(range(0, 9)), ["0..8"]),
        (lambda: fc.curves(-11), ["-11"]),
        (lambda: fc.newforms("x..y"), ["newforms", "x..y"]),
        (lambda: fc.curve([0, 0]), ["curve", "[0,0]"]),
        (lambda: fc.symbol("11b"), ["symbol", "11b", "0"]),
        (lambda: fc.symbol("11a")("0/0"), ["symbol", "11a", "0/0"]),
        (lambda: fc.brandt(0, 2), ["brandt", "0", "--hecke", "2"]),
        (lambda: fc.padic_l("11a", 4), ["padic-l", "11a", "4"]),
    ],
)
def test_refusals_have_the_commands_message(call, words):
    with pytest.raises(ValueError) as caught:
        call()
    outcome = command(*words)
    assert outcome.returncode == 2 and f"error: {caught.value}\n" in outcome.stderr


def command(*words):
    line = [sys.executable, "-m", "findcurves", *words]
    return subprocess.run(line, capture_output=True, text=True, cwd=Path(fc.__file__).parents[1])


def test_the_package_brings_the_command():
    assert command("11", "--format", "curves").stdout == "11 a 1 [0,-1,1,-10,-20] 0 5\n"
    assert command("--version").stdout == f"findcurves {fc.__version__}\n"


@pytest.mark.parametrize(
    "call",
    [
        lambda: fc.curves(11.0),
        lambda: fc.curves(True),
        lambda: fc.curves(11, thread=2),
        lambda: fc.curve([0.5, 1]),
        lambda: fc.curve(11),
        lambda: fc.symbol("11a")(0.2),
        lambda: fc.lvalue("11a", character=11.10),
        lambda: fc.twists("11a", 5),
    ],
)
def test_what_is_not_exact_is_refused(call):
    with pytest.raises(TypeError):
        call()


def test_text_is_never_a_flag_or_a_command():
    for call in (lambda: fc.curve("--help"), lambda: fc.curves("man"), lambda: fc.curves("")):
        with pytest.raises(ValueError):
            call()


def test_remarks_and_conjectures_are_not_lost():
    with pytest.warns(fc.Note) as caught:
        fc.lvalue([0, 16])
    assert caught[0].filename == __file__
    m = fc.symbol([0, 0, 1, 0, -7], engine="numerical", store=False)
    with pytest.warns(fc.Note):
        assert m(0) == Fraction(1, 3)
    assert "assumes_manin_constant=True" in repr(m.at([0]))
    assert "assumes_manin_constant" in m.at([0])._repr_html_()


def test_a_failure_carries_what_was_finished():
    with pytest.raises(fc.UnprovedError) as caught:
        fc.curve("37a1", generators=True, time_limit=0)
    (found,) = pickle.loads(pickle.dumps(caught.value)).results
    assert found.incomplete and found.generators is None
    fc.curves(11, store="a.db")
    with pytest.raises(fc.UnprovedError) as caught:
        fc.store.merge("a.db", expect=range(11, 15), store="b.db")
    assert caught.value.results[0].gaps == [[12, 14]]


@pytest.mark.parametrize("engine", ["auto", "exact", "numerical"])
def test_a_symbol_agrees_with_itself(engine):
    m = fc.symbol("37b1", engine=engine)
    table = m.with_denominator(7)
    for symbol in m, pickle.loads(pickle.dumps(m)):
        assert [(symbol(v.cusp), symbol(v.cusp, -1)) for v in table] == [
            (v.plus, v.minus) for v in table
        ]
    assert m(0) == Fraction(2, 3) and m(float("inf")) == 0


def test_a_symbol_keeps_its_eigenvectors(monkeypatch):
    m = fc.symbol("11a1", engine="exact")
    m.all_manin()
    monkeypatch.setattr(m, "_computed", None)
    assert m(Fraction(2, 3)) == Fraction(-3, 10)


def test_pictures_are_there_when_the_call_returns():
    fc.curves(range(11, 40), plot="ranks.svg")
    fc.curves(range(11, 40), plot=Path("means.svg"), murmurations=True)
    fc.curve("15a", plot="graph.svg")
    fc.symbol("11a").with_denominator(101, plot="symbols.svg")
    fc.twists("11a", range(-100, 0), plot="twists.svg")
    fc.twist_summary("11a", range(-200, 0), plot="summary.svg")
    pictures = {path.read_text() for path in Path().glob("*.svg")}
    assert len(pictures) == 6 and all("<svg" in picture for picture in pictures)


def test_no_store_writes_nothing():
    fc.curves(11, store=False)
    assert not list(Path().iterdir())
