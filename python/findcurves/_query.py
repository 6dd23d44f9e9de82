"""Searching the store."""

from collections.abc import Iterable
from typing import Literal, Unpack, overload

from . import _native, _values
from ._jobs import Options, listed, start
from ._results import CurveRow
from ._values import Bounds, Columns, Integer, Levels, Rational, exact


class _QueryOptions(Options, total=False):
    rank: Bounds | None
    torsion: Integer | Iterable[Integer] | str | None
    sha: Bounds | None
    class_size: Bounds | None
    degree: Bounds | None
    cm: Integer | None
    j_invariant: Rational | None
    optimal: bool
    sort: str | None
    offset: Integer | None
    limit: Integer | None
    columns: Columns | None
    digits: Integer | None


@overload
def query(
    levels: Integer | Levels | None = None,
    *,
    count: Literal[True],
    **options: Unpack[_QueryOptions],
) -> int: ...
@overload
def query(
    levels: Integer | Levels | None = None,
    *,
    count: Literal[False] = False,
    **options: Unpack[_QueryOptions],
) -> list[CurveRow]: ...
def query(
    levels: Integer | Levels | None = None,
    *,
    rank: Bounds | None = None,
    torsion: Integer | Iterable[Integer] | str | None = None,
    sha: Bounds | None = None,
    class_size: Bounds | None = None,
    degree: Bounds | None = None,
    cm: Integer | None = None,
    j_invariant: Rational | None = None,
    optimal: bool = False,
    sort: str | None = None,
    offset: Integer | None = None,
    limit: Integer | None = None,
    count: bool = False,
    columns: Columns | None = None,
    digits: Integer | None = None,
    **options: Unpack[Options],
) -> list[CurveRow] | int:
    """A row for each stored curve that meets every condition, or with `count=True` their number.

    No level is computed. A `Note` says which were searched, and which lacked a value. `rank`, `sha`,
    `class_size` and `degree` are a number, a range, or text such as `"4.."`. `torsion` gives the
    cyclic factors. `sort` is a column of numbers, after a `-` to descend.

    >>> _ = list(findcurves.curves("1..50"))
    >>> query(rank=1, columns="label,degree")
    [{'label': '37a1', 'degree': 2}, {'label': '43a1', 'degree': 2}]
    >>> query("11..20", torsion=[2, 4], count=True)
    2
    """
    ranges = {"rank": rank, "sha": sha, "class_size": class_size, "degree": degree}
    given: dict[str, object] = {key: _values.bounds(value) for key, value in ranges.items()}
    given |= exact(cm=cm, j_invariant=j_invariant, optimal=bool(optimal), count=bool(count))
    given |= exact(sort=sort, offset=offset, limit=limit, digits=digits)
    given["columns"] = _values.columns(columns)
    if torsion is not None:
        given["torsion"] = ",".join(map(str, _values.numbers(torsion))) or "1"
    if levels is not None:
        given["levels"] = _values.levels(levels)
        if not given["levels"]:
            return 0 if count else []
    batches = start(_native.query, given, options)
    return sum(map(sum, batches)) if count else listed(CurveRow, batches)
