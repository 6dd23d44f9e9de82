"""Python's and Sage's values as integers, or as text in the library's notation."""

import math
import operator
import os
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias

from ._numbers import written
from ._record import HasModel, Row


class SageCurve(Protocol):
    def a_invariants(self) -> Any: ...


Integer: TypeAlias = SupportsIndex
Rational: TypeAlias = SupportsIndex | Fraction | str
Path: TypeAlias = str | os.PathLike[str]
Levels: TypeAlias = str | Iterable[SupportsIndex]
Bounds: TypeAlias = SupportsIndex | range | str
Columns: TypeAlias = str | Iterable[str]
CurveLike: TypeAlias = str | Sequence[Rational] | HasModel | Row | SageCurve

_EXACT_RINGS = ("Integer Ring", "Rational Field")


def number(value: Any) -> int | str:
    """An exact number. A float or a residue would be taken for a number that it is not."""
    if isinstance(value, str) or type(value) is int:
        return value
    if type(value) is Fraction:
        return written(value)
    if hasattr(value, "parent"):
        if str(value.parent()) in _EXACT_RINGS:
            return str(value)
    elif hasattr(value, "__index__") and not isinstance(value, bool):
        return operator.index(value)
    raise TypeError(f"{value!r:.60} is not an integer or a fraction: its type is {_kind(value)}")


def text(value: Any) -> str:
    exact = number(value)
    return exact if isinstance(exact, str) else written(exact)


def exact(**values: object) -> dict[str, object]:
    """Keywords that are numbers or names. `None` and `False` leave one at its default."""
    return {k: v if v is None or isinstance(v, bool) else number(v) for k, v in values.items()}


def _kind(value: object) -> str:
    return type(value).__name__


def cusp(value: Any) -> int | str:
    """A rational, or infinity: `math.inf`, Sage's `oo`, or one of Sage's cusps."""
    if isinstance(value, float) and math.isinf(value):
        return "oo"
    is_sages = _kind(value) in ("Cusp", "PlusInfinity", "MinusInfinity", "UnsignedInfinity")
    return str(value) if is_sages else number(value)


def symbol_path(value: tuple[Any, Any] | None) -> dict[str, object]:
    if value is None:
        return {}
    first, second = value
    return {"from": cusp(first), "to": cusp(second)}


def numbers(value: Any) -> list[int | str]:
    """None, one or many."""
    if value is None:
        return []
    return [number(value)] if isinstance(value, str) or is_single(value) else [*map(number, value)]


def curve(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, HasModel | Row):
        value = value.ainvs
    elif hasattr(value, "a_invariants"):
        if str(value.base_ring()) not in _EXACT_RINGS:
            raise ValueError(f"the curve is over {value.base_ring()}, and not the rationals")
        value = value.a_invariants()
    if not isinstance(value, Iterable) or isinstance(value, bytes | Mapping | Set):
        raise TypeError(
            f"{value!r:.60} is not a curve: give a label such as '11a1', an equation, "
            "a list of coefficients, or a Sage curve"
        )
    return f"[{','.join(map(text, value))}]"


def is_single(value: object) -> bool:
    """Whether it is meant as one number. An array also has `__index__`."""
    return not isinstance(value, Iterable)


def levels(value: Any) -> str:
    """Empty if there are none."""
    if isinstance(value, str) or is_single(value):
        return text(value) or " "
    if isinstance(value, range) and value.step == 1:
        return f"{written(value.start)}..{written(value.stop - 1)}" if value else ""
    return " ".join(map(text, value))


def ends(values: Iterable[SupportsIndex]) -> dict[str, int]:
    """`from` and `to`, for consecutive integers."""
    if not isinstance(values, range):
        if isinstance(values, str) or is_single(values):
            raise TypeError(f"{values!r:.60} is not a range: give one, as in range(-100, 0)")
        listed = [operator.index(value) for value in values]
        values = range(listed[0], listed[0] + len(listed)) if listed else range(0)
        if listed != list(values):
            raise ValueError("the discriminants must be consecutive, as in range(-100, 0)")
    if values.step != 1 or not values:
        raise ValueError(f"{values} is empty or has a step: give one such as range(-100, 0)")
    return {"from": values.start, "to": values.stop - 1}


def weights(value: Any) -> dict[str, object]:
    """None, one, or a range of them."""
    if not isinstance(value, range):
        return exact(weight=value)
    if value.step != 1 or not value:
        raise ValueError(f"{value} is empty or has a step: give one such as range(2, 9)")
    return {"weight": value.start, "last_weight": value.stop - 1}


def bounds(value: Any) -> int | str | None:
    """None, a number, a range, or text such as `"4.."`."""
    if not isinstance(value, range):
        return value if value is None else number(value)
    if value.step != 1 or not value:
        raise ValueError(f"{value} is empty or has a step: give one such as range(2, 5)")
    return f"{value.start}..{value.stop - 1}"


def path(value: Path) -> str:
    """Absolute, so that it does not move with the working directory."""
    return os.path.join(os.getcwd(), os.path.expanduser(value)) if os.fspath(value) else ""


def plot(file: Path | None, no_title: bool) -> tuple[str, bool] | None:
    if file is None and no_title:
        raise ValueError("`no_title` is for a picture: name a file to `plot`")
    return None if file is None else (path(file), bool(no_title))


def columns(keys: Columns | None) -> str | None:
    return keys if keys is None or isinstance(keys, str) else ",".join(keys)


def shard(value: tuple[Integer, Integer] | None) -> str | None:
    return value if value is None or isinstance(value, str) else "/".join(map(text, value))


def sign(value: Any) -> str:
    """Sage's 1, -1 and 0 are the command's plus, minus and both."""
    word = text(value)
    return {"1": "plus", "-1": "minus", "0": "both"}.get(word, word)


def character(value: Any) -> str:
    """A Conrey label. As a float, 11.10 would be taken for 11.1."""
    if isinstance(value, str):
        return value
    if hasattr(value, "__index__"):
        return text(value)
    if hasattr(value, "conrey_number"):
        value = value.modulus(), int(value.conrey_number())
    if not isinstance(value, tuple | list):
        raise TypeError(f"{value!r:.60} is not a character: give one as (7, 2) or '7.2'")
    return ".".join(map(text, value))
