"""`query` from Python gives the rows of the command."""

import json
from fractions import Fraction

import pytest

import findcurves as fc

pytestmark = pytest.mark.filterwarnings("ignore::findcurves.Note")


@pytest.mark.parametrize(
    "line, keywords",
    [
        ("--rank 0 --cm 0 --torsion 1", dict(rank=0, cm=0, torsion=[])),
        ("--degree 2..3 --class-size 4..", dict(degree=range(2, 4), class_size="4..")),
        ("--j-invariant -4096/11", dict(j_invariant=Fraction(-4096, 11))),
        ("30..40 --optimal --torsion 3", dict(levels=range(30, 41), optimal=True, torsion=3)),
        (
            "--sha 1 --sort -degree --offset 1 --limit 3",
            dict(sha=1, sort="-degree", offset=1, limit=3),
        ),
    ],
)
def test_keywords_are_the_flags(line, keywords):
    fc.run("1..50")
    words = ["query", *line.split(), "--format", "json"]
    expected = [json.loads(row)["label"] for row in fc.run(*words).splitlines()]
    assert expected and [row.label for row in fc.query(**keywords)] == expected
    assert fc.query(**keywords, count=True) == json.loads(fc.run(*words, "--count"))["count"]


def test_an_empty_answer_says_what_was_searched():
    fc.curves(11)
    with pytest.warns(fc.Note, match="12..500 are not in the store"):
        assert fc.query("11..500", rank=2) == []


def test_the_site_is_not_started_inside_python():
    with pytest.raises(ValueError, match="from a shell"):
        fc.run("serve", "--port", "0")
