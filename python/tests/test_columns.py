"""The table of columns, against Python's attributes, the manual and the other formats."""

import csv
import json
import pickle
import re
import warnings
from pathlib import Path

import pytest

import findcurves as fc

MANUAL = Path(__file__).parents[2] / "docs" / "columns.md"
# Its discriminant has a composite part of about 120 digits, with no factor below 10⁶.
UNFACTORED = [0, 0, 1, -1, 10**60 + 2]


def objects(line):
    return [json.loads(text) for text in fc.run(*line.split(), "--format", "json").splitlines()]


def test_the_table_the_attributes_and_the_manual_have_the_same_keys():
    keys = list(fc.curve("11a1", columns="all"))
    assert [name.removesuffix("_") for name in fc.CurveRow.__annotations__] == keys
    assert re.findall(r"^\| `(\w+)` \|", MANUAL.read_text(), re.M) == keys


def test_rows_have_every_key_of_a_class_and_of_a_curve_with_its_value():
    rows = iter(objects("11..66 --columns all"))
    for found in objects("11..66 --generators"):
        members = found.pop("curves")
        for member, row in zip(members, rows, strict=False):
            assert member.items() <= row.items()
            assert not member["optimal"] or found.items() <= row.items()
            assert row["curves"] == [each["label"] for each in members]
    assert next(rows, None) is None


@pytest.mark.filterwarnings("ignore::findcurves.Note")
def test_each_column_alone_has_the_value_that_it_has_among_all():
    whole = fc.curves(65, columns="all")[1]
    beyond = fc.curve(whole, columns="all", search_limit=0, store=False)
    for key, value in whole.items():
        assert fc.curve(whole, columns=[key], store=False) == {key: value}
        alone = fc.curve(whole, columns=[key], search_limit=0, store=False)[key]
        assert key == "notes" or (alone == beyond[key] and alone in (value, None)), key


def test_only_what_is_needed_is_computed():
    assert fc.curve(UNFACTORED, columns="c4,lattice_type") == {"c4": 48, "lattice_type": 1}
    assert fc.curve([0, 0, 1, -7, 6], columns="conductor,torsion", store="a.db").conductor == 5077
    assert fc.store.verify(store="a.db").checked == 0


def test_a_row_is_a_dictionary_with_attributes():
    row = fc.curve("37a1", columns=["class", "generators", "algebraic_rank_proved"])
    assert (row.class_, row.generators) == ("37a", [[0, 0]]) and pickle.loads(
        pickle.dumps(row)
    ) == row
    assert not hasattr(row, "label")


@pytest.mark.parametrize(
    ("curve", "keys", "flag"),
    [
        ("11a1", "sha", "sha_is_analytic"),
        ([1, -1, 0, -79, 289], "analytic_rank,notes", "analytic_rank_proved"),
        ([101, 1009], "label", "notes"),
    ],
)
def test_what_a_row_leaves_out_is_said_beside_it(curve, keys, flag):
    with pytest.warns(fc.Note):
        fc.curve(curve, columns=keys)
    with warnings.catch_warnings(action="error"):
        fc.curve(curve, columns=f"{keys},{flag}")


def test_the_formats_have_just_the_chosen_keys():
    Path("mine.csv").write_text("name,a4,a6\n=1+1,-1,0\n")
    line = "curve --input mine.csv --columns torsion,name,ainvs,atkin_lehner --format csv"
    assert list(csv.reader(fc.run(*line.split()).splitlines())) == [
        ["torsion", "name", "ainvs", "atkin_lehner"],
        ["[2,2]", "'=1+1", "[0,0,0,-1,0]", '{"2":-1}'],
    ]
    assert len(fc.run("11..400", "--columns", "label").split()) == 2 + len(
        objects("11..400 --columns a1")
    )
    latex = fc.run("11", "--columns", "label,l_ratio", "--format", "latex")
    assert r"\texttt{l\symbol{95}ratio}" in latex and r"\texttt{11a3} & \texttt{1/25}" in latex


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--columns rank", "try analytic_rank"),
        ("--columns ,", "no column"),
        ("--columns all --format count", "own columns"),
    ],
)
def test_wrong_columns_are_refused(words, cause):
    with pytest.raises(ValueError, match=cause):
        fc.run("11", *words.split())
