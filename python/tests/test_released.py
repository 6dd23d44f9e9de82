"""The command still prints what each release's binary printed."""

import csv
import json
from pathlib import Path

import pytest

import findcurves as fc

pytestmark = pytest.mark.filterwarnings("ignore::findcurves.Note")

CALLS = [
    pytest.param(call["line"], call["output"], id=f"{path.stem}: {call['line']}")
    for path in sorted((Path(__file__).parent / "released").glob("*.jsonl"))
    for call in map(json.loads, path.read_text().splitlines())
]


def keeps(new, old):
    """Whether it has every value of the old JSON. Keys may be added, and notes reworded."""
    if isinstance(old, dict):
        return all(key == "notes" or (key in new and keeps(new[key], old[key])) for key in old)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(keeps, new, old))
    return new == old


def test_only_additions_are_let_through():
    assert keeps({"a": [{"b": 1, "c": 2}]}, {"a": [{"b": 1}]})
    assert not any(keeps(new, {"a": [1]}) for new in [{}, {"a": [2]}, {"a": [1, 1]}])


@pytest.mark.parametrize(("line", "released"), CALLS)
def test_a_released_line_prints_the_same(line, released):
    new, old = fc.run(*line.split()).splitlines(), released.splitlines()
    if line.endswith("json"):
        assert keeps([*map(json.loads, new)], [*map(json.loads, old)])
    elif line.endswith("csv"):
        rows = list(csv.reader(old))
        assert [row[: len(rows[0])] for row in csv.reader(new)] == rows
    else:
        assert new == old
