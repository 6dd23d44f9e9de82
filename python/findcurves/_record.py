"""What all results share: reading from JSON by their annotations, and display."""

import dataclasses
import importlib
import html
import keyword
import types
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar, Protocol, Self, TypeVar, dataclass_transform, get_args, get_origin

from ._numbers import fraction, written

# A result that is not proved says so in even its briefest display.
_CAVEATS = {
    "analytic_rank_proved": False,
    "algebraic_rank_proved": False,
    "sha_is_analytic": True,
    "incomplete": True,
    "assumes_manin_constant": True,
    "numerically_zero": True,
    "conjectural": True,
    "verified": False,
    "all_at_origin": True,
    "proved": False,
    "twists_proved": False,
    "invariants_proved": False,
    "sha_valuation_is_bound": False,
}
_MOST_ROWS = 100
_WIDEST_CELL = 400


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record:
    """A frozen dataclass whose attributes are the keys of one of the command's JSON objects."""

    _brief: ClassVar[str] = ""

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(frozen=True, kw_only=True, repr=False, eq=False)(cls)

    @classmethod
    def _read(cls, keys: dict[str, Any]) -> Self:
        readers, defaults = _plan(cls)  # type: ignore[arg-type]
        record = object.__new__(cls)
        values = vars(record)
        for name, make in defaults:
            values[name] = make()
        for key, value in keys.items():
            name, read = readers.get(key) or (key, None)
            values[name] = value if read is None or value is None else read(value)
        return record

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(frozenset(v for v in vars(self).values() if not isinstance(v, list | dict)))

    def _names(self) -> list[str]:
        return [name for name in _names(type(self)) if getattr(self, name) is not None]

    def _summary(self) -> dict[str, object]:
        values = vars(self)
        caveats = [name for name, value in _CAVEATS.items() if values.get(name) is value]
        names = [*(self._brief.split() or self._names()), *caveats]
        names += ["notes"] if values.get("notes") else []
        hidden = _CAVEATS.keys() - caveats
        return {n: values[n] for n in names if values[n] is not None and n not in hidden}

    def __repr__(self) -> str:
        facts = ", ".join(f"{name}={_text(value)}" for name, value in self._summary().items())
        return f"<{type(self).__name__} {facts}>"

    def _repr_html_(self) -> str:
        rows = (
            f"<tr><th>{name}</th>{_cell(getattr(self, name))}</tr>"
            for name in self._names()
            if name != "notes" or getattr(self, name)
        )
        return f"<table><caption>{type(self).__name__}</caption>{''.join(rows)}</table>"


class HasModel(Record):
    """A result that stands for a curve, and may be given wherever a curve is wanted."""

    ainvs: list[int]

    def sage(self) -> Any:
        """The curve as Sage's `EllipticCurve`; for a class, its optimal curve."""
        for name in ("sage.all", "sage.all__sagemath_schemes"):
            try:
                sage = importlib.import_module(name)
            except ImportError:
                continue
            return sage.EllipticCurve(sage.QQ, self.ainvs)
        raise ImportError("this needs Sage, or passagemath-schemes, in the same environment")


class Row(dict[str, Any]):
    """A dictionary whose keys are attributes too. Its annotations give the types of its values."""

    @classmethod
    def _read(cls, keys: dict[str, Any]) -> Self:
        readers = _row_readers(cls)
        row = cls(keys)
        for key, value in keys.items():
            if (read := readers[key]) and value is not None:
                row[key] = read(value)
        return row

    def __getattr__(self, name: str) -> Any:
        if name.removesuffix("_") not in self:
            raise AttributeError(f"this row has no column {name!r}")
        return self[name.removesuffix("_")]

    def _summary(self) -> dict[str, object]:
        return self


class Result(Protocol):
    """A record or a row."""

    @classmethod
    def _read(cls, keys: dict[str, Any]) -> Self: ...
    def _summary(self) -> dict[str, object]: ...


R = TypeVar("R", bound=Result)


class Results(list[R]):
    """A list, which a notebook shows as a table."""

    def _repr_html_(self) -> str | None:
        return _table(self) if _are_records(self) else None


def _names(cls: Any) -> Iterator[str]:
    return (field.name for field in dataclasses.fields(cls))


_Reader = Callable[[Any], Any] | None


@cache
def _plan(cls: Any) -> tuple[dict[str, tuple[str, _Reader]], list[tuple[str, Callable[[], Any]]]]:
    """The attribute and reader of each key, and the makers of those that may be absent."""
    readers = {}
    defaults: list[tuple[str, Callable[[], Any]]] = []
    for field in dataclasses.fields(cls):
        key = field.name[:-1] if keyword.iskeyword(field.name[:-1]) else field.name
        readers[key] = field.name, _reader(field.type)
        if field.default_factory is not dataclasses.MISSING:
            defaults.append((field.name, field.default_factory))
        elif field.default is not dataclasses.MISSING:
            defaults.append((field.name, _constant(field.default)))
    return readers, defaults


@cache
def _row_readers(cls: Any) -> dict[str, _Reader]:
    return {name.removesuffix("_"): _reader(kind) for name, kind in cls.__annotations__.items()}


def _constant(value: object) -> Callable[[], object]:
    return lambda: value


def _reader(kind: Any) -> _Reader:
    """What makes a JSON value into one of this type, or `None` if it is one already."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is types.UnionType:
        first = _reader(parts[0])
        if parts[1] is types.NoneType:
            return first
        second = _reader(parts[1])
        if first is second is None:
            return None
        assert first and second, "a union is of a number and a list, in that order"
        return lambda value: second(value) if isinstance(value, list) else first(value)
    if origin is list:
        read = _reader(parts[0])
        collect = Results if getattr(parts[0], "_read", None) else list
        return None if read is None else lambda values: collect(map(read, values))
    if origin is dict and parts[0] is int:
        return lambda values: {int(key): value for key, value in values.items()}
    if kind is Fraction:
        return fraction
    return Decimal if kind is Decimal else getattr(kind, "_read", None)


def _text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return written(value)
    return str(value) if isinstance(value, Decimal) else repr(value)


def _are_records(values: Sequence[object]) -> bool:
    return bool(values) and all(isinstance(value, Record | Row) for value in values)


def _cell(value: object) -> str:
    if isinstance(value, list) and _are_records(value):
        content = _table(value)
    else:
        text = value if isinstance(value, str) else _text(value)
        if len(text) > _WIDEST_CELL and isinstance(value, list):
            # A number is never cut.
            text = f"{text[:_WIDEST_CELL].rpartition(' ')[0]} … ({len(value)} entries)"
        content = html.escape(text)
    return f'<td style="text-align:left">{content}</td>'


def _table(records: Sequence[Result]) -> str:
    rows = [record._summary() for record in records[:_MOST_ROWS]]
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = ["".join(f'<th style="text-align:left">{name}</th>' for name in names)]
    lines += ["".join(_cell(row.get(name, "")) for name in names) for row in rows]
    if len(records) > len(rows):
        lines.append(f'<td colspan="{len(names)}">and {len(records) - len(rows)} more</td>')
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
