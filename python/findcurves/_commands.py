"""A function for each command."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Literal, Unpack, cast, overload

from . import _native, _values
from ._jobs import Keywords, Options, lazy, listed, start
from ._record import R
from ._results import (
    AbelianVariety,
    BrandtForm,
    BrandtMatrix,
    Congruence,
    Curve,
    CurveRow,
    GaloisOrbit,
    HeegnerPoint,
    IsogenyClass,
    LValue,
    Newform,
    NewformOrbit,
    OrbitLValue,
    PadicSeries,
    Space,
    StarkHeegner,
    Surface,
    Twist,
    TwistedLValue,
    TwistSummary,
)
from ._values import Columns, CurveLike, Integer, Levels, Path, Rational, exact, number

Engine = Literal["auto", "exact", "numerical"]
Search = Literal["auto", "homology", "ternary", "filter"]
TwistMethod = Literal["auto", "theta", "symbols", "analytic"]


class _CurvesOptions(Options, total=False):
    generators: bool
    time_limit: Integer | None
    points: Literal["auto", "heegner", "descent"] | None
    periods: Literal["auto", "direct", "twisted", "unitary"] | None
    shard: tuple[Integer, Integer] | None
    search: Search
    plot: Path | None
    no_title: bool
    murmurations: bool
    digits: Integer | None


@overload
def curves(levels: Levels, **options: Unpack[_CurvesOptions]) -> Iterator[IsogenyClass]: ...
@overload
def curves(levels: Integer, **options: Unpack[_CurvesOptions]) -> list[IsogenyClass]: ...
@overload
def curves(
    *, support: Iterable[Integer], **options: Unpack[_CurvesOptions]
) -> Iterator[IsogenyClass]: ...
@overload
def curves(
    levels: Integer | Levels | None = None,
    *,
    support: Iterable[Integer] | None = None,
    columns: Columns,
    **options: Unpack[_CurvesOptions],
) -> Iterable[CurveRow]: ...
def curves(
    levels: Integer | Levels | None = None,
    *,
    support: Iterable[Integer] | None = None,
    columns: Columns | None = None,
    generators: bool = False,
    time_limit: Integer | None = None,
    points: Literal["auto", "heegner", "descent"] | None = None,
    periods: Literal["auto", "direct", "twisted", "unitary"] | None = None,
    shard: tuple[Integer, Integer] | None = None,
    search: Search = "auto",
    plot: Path | None = None,
    no_title: bool = False,
    murmurations: bool = False,
    digits: Integer | None = None,
    **options: Unpack[Options],
) -> Iterable[IsogenyClass | CurveRow]:
    """The isogeny classes of one conductor, as a list, or of many, as a lazy iterator.

    Many are a range, any other iterable of integers, or text such as `"11..100"`. They come
    out ascending, each once. `generators=True` adds generators, regulators and analytic Sha,
    with `time_limit` seconds for each class. `shard=(i, n)` does only the i-th of n parts.
    `plot` names an SVG, PDF or PNG file for the counts and ranks, or with `murmurations=True` for the
    mean a_p of each rank; the levels are then all computed at once. In place of levels, `support`
    takes every conductor whose primes are among those given. With `columns`, which are keys or
    `"all"`, there is instead one flat row for each curve. Reals have 15 `digits` unless told.

    >>> curves(37, columns=["label", "analytic_rank"])[0]
    {'label': '37a1', 'analytic_rank': 1}
    >>> curves(5077)
    [<IsogenyClass class_='5077a', lmfdb_class='5077.a', ainvs=[0, 0, 1, -7, 6], analytic_rank=3,
      modular_degree=1984>]
    >>> next(c.class_ for c in curves(range(11, 10**6)) if c.analytic_rank == 1)
    '37a'
    >>> sum(len(c.curves) for c in curves(support=[2]))
    24
    >>> curves(0)
    Traceback (most recent call last):
    ValueError: ...
    """
    given = exact(generators=bool(generators), time_limit=time_limit, points=points)
    given |= exact(search=search, periods=periods, murmurations=bool(murmurations))
    given |= {"shard": _values.shard(shard), "plot": _values.plot(plot, no_title)}
    given |= {"columns": _values.columns(columns)} | exact(digits=digits)
    kind: type[IsogenyClass | CurveRow] = IsogenyClass if columns is None else CurveRow
    return _over_levels(kind, _native.classes, _levels(levels, support), given, options)


class _NewformsOptions(Options, total=False):
    coefficients: Integer | None
    shard: tuple[Integer, Integer] | None
    search: Search


@overload
def newforms(levels: Levels, **options: Unpack[_NewformsOptions]) -> Iterator[Newform]: ...
@overload
def newforms(levels: Integer, **options: Unpack[_NewformsOptions]) -> list[Newform]: ...
@overload
def newforms(
    *, support: Iterable[Integer], **options: Unpack[_NewformsOptions]
) -> Iterator[Newform]: ...
def newforms(
    levels: Integer | Levels | None = None,
    *,
    support: Iterable[Integer] | None = None,
    coefficients: Integer | None = None,
    shard: tuple[Integer, Integer] | None = None,
    search: Search = "auto",
    **options: Unpack[Options],
) -> Iterable[Newform]:
    """The rational newforms of weight 2, without their curves. Levels are as for `curves`.

    >>> newforms(11, coefficients=7)[0].coefficients
    [1, -2, -1, 2, 1, 2, -2]
    """
    given = exact(coefficients=coefficients, shard=_values.shard(shard), search=search)
    return _over_levels(Newform, _native.newforms, _levels(levels, support), given, options)


class _OrbitsOptions(Options, total=False):
    dimension: Integer | None
    weight: Integer | range | None
    character: Integer | str | None
    shard: tuple[Integer, Integer] | None
    search: Search
    coefficients: Integer | None
    charpoly: Integer | Iterable[Integer] | None
    twists: bool


@overload
def orbits(levels: Levels, **options: Unpack[_OrbitsOptions]) -> Iterator[GaloisOrbit]: ...
@overload
def orbits(levels: Integer, **options: Unpack[_OrbitsOptions]) -> list[GaloisOrbit]: ...
@overload
def orbits(
    *, support: Iterable[Integer], **options: Unpack[_OrbitsOptions]
) -> Iterator[GaloisOrbit]: ...
def orbits(
    levels: Integer | Levels | None = None,
    *,
    support: Iterable[Integer] | None = None,
    dimension: Integer | None = None,
    weight: Integer | range | None = None,
    character: Integer | str | None = None,
    shard: tuple[Integer, Integer] | None = None,
    search: Search = "auto",
    coefficients: Integer | None = None,
    charpoly: Integer | Iterable[Integer] | None = None,
    twists: bool = False,
    **options: Unpack[Options],
) -> Iterable[GaloisOrbit]:
    """The Galois orbits of newforms, or those of at most some `dimension`, without periods.

    Levels are as for `curves`, and labels may stand in their place. The weight is 2 and the
    character trivial, unless they or a label are given. The weight may be a range, and the
    character `"all"`.

    >>> next(orbits("13.2.e.a")).character
    4
    >>> orbits(23)
    [<GaloisOrbit label='23.2.a.a', dimension=2, field_polynomial=[-1, -1, 1], analytic_rank=0>]
    >>> [f.dimension for f in orbits(389, dimension=6)]
    [1, 2, 3, 6]
    """
    given = exact(dimension=dimension, character=character, search=search, twists=twists)
    given |= exact(coefficients=coefficients) | _values.weights(weight)
    given |= {"shard": _values.shard(shard), "charpoly": _values.numbers(charpoly)}
    return _over_levels(GaloisOrbit, _native.orbits, _levels(levels, support), given, options)


class _VarietyOptions(Options, total=False):
    dimension: Integer | None
    intersections: bool
    digits: Integer | None
    time_limit: Integer | None
    shard: tuple[Integer, Integer] | None


@overload
def variety(levels: Levels, **options: Unpack[_VarietyOptions]) -> Iterator[AbelianVariety]: ...
@overload
def variety(levels: Integer, **options: Unpack[_VarietyOptions]) -> list[AbelianVariety]: ...
def variety(
    levels: Integer | Levels,
    *,
    dimension: Integer | None = None,
    intersections: bool = False,
    digits: Integer | None = None,
    time_limit: Integer | None = None,
    shard: tuple[Integer, Integer] | None = None,
    **options: Unpack[Options],
) -> Iterable[AbelianVariety]:
    """The arithmetic of A_f, for the orbits of weight 2 of some levels or labels, as in `orbits`.

    >>> a = variety(23)[0]
    >>> a.l_ratio, a.tamagawa_numbers, a.torsion_bounds
    (Fraction(1, 11), {23: 11}, [11, 11])
    """
    given = exact(dimension=dimension, intersections=intersections, digits=digits)
    given |= exact(time_limit=time_limit, shard=_values.shard(shard))
    return _over_levels(AbelianVariety, _native.variety, levels, given, options)


class _SurfacesOptions(Options, total=False):
    shard: tuple[Integer, Integer] | None


@overload
def surfaces(levels: Levels, **options: Unpack[_SurfacesOptions]) -> Iterator[Surface]: ...
@overload
def surfaces(levels: Integer, **options: Unpack[_SurfacesOptions]) -> list[Surface]: ...
def surfaces(
    levels: Integer | Levels,
    *,
    shard: tuple[Integer, Integer] | None = None,
    **options: Unpack[Options],
) -> Iterable[Surface]:
    """A curve of genus 2 for each orbit of dimension 2, by strong evidence and without a proof.

    >>> surfaces(23)[0].discriminant == 23**6
    True
    """
    given = exact(shard=_values.shard(shard))
    return _over_levels(Surface, _native.surfaces, levels, given, options)


def congruences(
    form: CurveLike,
    *,
    levels: Integer | Levels | None = None,
    dimension: Integer | None = None,
    **options: Unpack[Options],
) -> list[Congruence]:
    """The orbits of some `levels`, or of its own, that are congruent to a curve or an orbit.

    >>> congruences("37a")
    [<Congruence label='37.2.a.b', class_='37b', primes=[2]>]
    """
    text = None if levels is None else _values.levels(levels)
    given = exact(form=_values.curve(form), levels=text, dimension=dimension)
    return [] if text == "" else listed(Congruence, start(_native.congruences, given, options))


def _levels(levels: Integer | Levels | None, support: Iterable[Integer] | None) -> Integer | Levels:
    if levels is not None and support is None:
        return levels
    if levels is None and support is not None:
        return _native.support({"primes": _values.numbers(support)})
    raise TypeError("give either levels or a support")


def _over_levels(
    kind: type[R],
    job: Callable[[Keywords], _native.Job],
    levels: Integer | Levels,
    given: Keywords,
    options: Options,
) -> Iterable[R]:
    text = _values.levels(levels)
    if not text:
        return iter(())
    batches = start(job, given | {"levels": text}, options)
    if _values.is_single(levels):
        return listed(kind, batches)
    return iter(listed(kind, batches)) if given.get("plot") else lazy(kind, batches)


class _CurveOptions(Options, total=False):
    generators: bool
    search_limit: Integer | None
    time_limit: Integer | None
    engine: Engine
    twist: Integer | None
    c4c6: bool
    digits: Integer | None


class _PlottedCurveOptions(_CurveOptions, total=False):
    plot: Path | None
    no_title: bool


@overload
def curve(curve: CurveLike, **options: Unpack[_PlottedCurveOptions]) -> Curve: ...
@overload
def curve(
    curve: CurveLike, *, columns: Columns, **options: Unpack[_PlottedCurveOptions]
) -> CurveRow: ...
def curve(
    curve: CurveLike,
    *,
    columns: Columns | None = None,
    generators: bool = False,
    search_limit: Integer | None = None,
    time_limit: Integer | None = None,
    engine: Engine = "auto",
    twist: Integer | None = None,
    c4c6: bool = False,
    plot: Path | None = None,
    no_title: bool = False,
    digits: Integer | None = None,
    **options: Unpack[Options],
) -> Curve | CurveRow:
    """The label and invariants of a curve's reduced minimal model.

    A curve is a label, an equation, a list of coefficients, a Sage curve, or an earlier result.
    Above the conductor `search_limit` it gets no label, and `engine` says how its degree is
    found. `plot` draws its isogeny graph. `twist=d` takes the twist by d instead.
    `c4c6=True` reads two numbers as c₄ and c₆, and not as a₄ and a₆. With `columns`, only those
    are computed, and they come as a row. Reals have 15 `digits` unless told.

    >>> curve([101, 1009], columns="conductor,root_number").conductor
    505750256
    >>> curve([496, 20008], c4c6=True).label
    '11a1'
    >>> curve("y^2 + y = x^3 - x").label
    '37a1'
    >>> curve([0, -1, 1, 0, 0]).l_ratio
    Fraction(1, 25)
    """
    given = exact(generators=bool(generators), search_limit=search_limit, time_limit=time_limit)
    given |= exact(engine=engine, twist=twist, c4c6=bool(c4c6), digits=digits)
    given |= {"curve": _values.curve(curve), "plot": _values.plot(plot, no_title)}
    given |= {"columns": _values.columns(columns)}
    kind: type[Curve | CurveRow] = Curve if columns is None else CurveRow
    found = listed(kind, start(_native.curve, given, options))
    if len(found) != 1:
        raise ValueError(f"{curve!r:.60} names {len(found)} curves: give one")
    return found[0]


@overload
def read_curves(path: Path, **options: Unpack[_CurveOptions]) -> Iterator[Curve]: ...
@overload
def read_curves(
    path: Path, *, columns: Columns, **options: Unpack[_CurveOptions]
) -> Iterator[CurveRow]: ...
def read_curves(
    path: Path,
    *,
    columns: Columns | None = None,
    generators: bool = False,
    search_limit: Integer | None = None,
    time_limit: Integer | None = None,
    engine: Engine = "auto",
    twist: Integer | None = None,
    c4c6: bool = False,
    digits: Integer | None = None,
    **options: Unpack[Options],
) -> Iterator[Curve | CurveRow]:
    r"""`curve` of each line of a text, CSV or JSON file, as a lazy iterator.

    >>> with open("mine.csv", "w") as file:
    ...     print("a4,a6\n-1,0\n0,1", file=file)
    >>> [e.label for e in read_curves("mine.csv")]
    ['32a2', '36a1']
    """
    given = exact(generators=bool(generators), search_limit=search_limit, time_limit=time_limit)
    given |= exact(engine=engine, twist=twist, c4c6=bool(c4c6), digits=digits)
    given |= {"file": _values.path(path), "columns": _values.columns(columns)}
    kind: type[Curve | CurveRow] = Curve if columns is None else CurveRow
    return lazy(kind, start(_native.curve, given, options))


def space(
    level: Integer,
    *,
    weight: Integer = 2,
    character: Integer | str = 1,
    sign: Literal["plus", "minus", "both", 1, -1, 0] = "both",
    hecke: Integer | Iterable[Integer] | None = None,
    atkin_lehner: Integer | Iterable[Integer] | None = None,
    new: bool = False,
    path: tuple[Rational | float, Rational | float] | None = None,
    monomial: Integer | None = None,
    **options: Unpack[Options],
) -> Space:
    """A space of modular symbols, with the matrices of operators, or the class of a path.

    `character` is a Conrey number. `new=True` takes the new subspace for the cuspidal one.
    `monomial=i` puts X^i·Y^(k-2-i) on the path.

    >>> space(37, sign=1, hecke=2)
    <Space level=37, weight=2, character=1, sign='plus', dimension=3, cuspidal_dimension=2,
     new_dimension=2, operator='T_2'>
    """
    given = exact(level=number(level), weight=weight, character=character, sign=_values.sign(sign))
    given |= {"hecke": _values.numbers(hecke), "atkin_lehner": _values.numbers(atkin_lehner)}
    given |= exact(new=bool(new), monomial=monomial) | _values.symbol_path(path)
    return listed(Space, start(_native.space, given, options))[0]


def periods(
    level: Integer | str,
    *,
    weight: Integer | None = None,
    character: Integer | str | None = None,
    digits: Integer | None = None,
    coefficients: Integer | None = None,
    path: tuple[Rational | float, Rational | float] | None = None,
    monomial: Integer | None = None,
    **options: Unpack[Options],
) -> list[NewformOrbit]:
    """The Galois orbits of newforms of any weight and character, with periods and L-values.

    A label in place of the level gives that orbit alone. Otherwise the weight is 2 and the
    character trivial, unless they are given. `path` and `monomial` are as for `space`.

    >>> periods(23)
    [<NewformOrbit label='23.2.a.a', dimension=2, hecke_field=[-1, 1, 1], l_ratios=[1/11]>]
    >>> periods("11.2.a.a", path=(0, "oo"))[0].path_coordinates
    [Fraction(-1, 5), Fraction(0, 1)]
    """
    given = exact(level=number(level), weight=weight, character=character, digits=digits)
    given |= exact(coefficients=coefficients, monomial=monomial) | _values.symbol_path(path)
    return listed(NewformOrbit, start(_native.periods, given, options))


class _LValueOptions(Options, total=False):
    derivative: Integer
    digits: Integer | None
    engine: Engine
    twist: Integer | None


@overload
def lvalue(
    curve: CurveLike, *, character: None = None, **options: Unpack[_LValueOptions]
) -> LValue: ...
@overload
def lvalue(
    curve: CurveLike,
    *,
    character: tuple[Integer, Integer] | str,
    **options: Unpack[_LValueOptions],
) -> TwistedLValue: ...
@overload
def lvalue(
    curve: CurveLike, *, character: int, **options: Unpack[_LValueOptions]
) -> list[TwistedLValue]: ...
def lvalue(
    curve: CurveLike,
    *,
    character: tuple[Integer, Integer] | str | int | None = None,
    derivative: Integer = 0,
    digits: Integer | None = None,
    engine: Engine = "auto",
    twist: Integer | None = None,
    **options: Unpack[Options],
) -> LValue | TwistedLValue | list[TwistedLValue]:
    """A derivative of L(E, s) at 1, or L(E, χ, 1), to `digits` significant digits.

    `character` is a modulus and a Conrey number, `(7, 2)` or `"7.2"`, or one of Sage's.
    A modulus alone gives a list, for each of its characters. The label of an orbit gives
    what `orbit_lvalues` does.

    >>> lvalue("11a1", digits=20).value
    Decimal('0.25384186085591068434')
    >>> lvalue("37a1", character=(7, 2)).algebraic_part
    [Fraction(4, 1), Fraction(2, 1)]
    """
    if isinstance(curve, str) and character is twist is None and _native.is_orbit(curve):
        # A type cannot tell a label from a curve's name, so `orbit_lvalues` has the right one.
        return cast(LValue, orbit_lvalues(curve, derivative=derivative, digits=digits, **options))
    label = None if character is None else _values.character(character)
    given = exact(character=label, derivative=derivative, digits=digits, engine=engine, twist=twist)
    batches = start(_native.lvalue, given | {"curve": _values.curve(curve)}, options)
    if label is not None and "." not in label:
        return listed(TwistedLValue, batches)
    if label is None or derivative:
        return listed(LValue, batches)[0]
    return listed(TwistedLValue, batches)[0]


def orbit_lvalues(
    label: str,
    *,
    derivative: Integer = 0,
    digits: Integer | None = None,
    **options: Unpack[Options],
) -> list[OrbitLValue]:
    """`lvalue` for an orbit: a derivative of L(f, s) at the centre, for each of its forms.

    >>> [str(row.value[0]) for row in orbit_lvalues("23.2.a.a", digits=5)]
    ['0.45038', '0.55161']
    """
    given = exact(curve=label, derivative=derivative, digits=digits)
    return listed(OrbitLValue, start(_native.orbit_lvalue, given, options))


class _PadicOptions(Options, total=False):
    terms: Integer | None
    precision: Integer | None
    method: Literal["auto", "riemann", "overconvergent"]
    engine: Engine
    twist: Integer | None
    branch: Integer
    invariants: bool
    sha: bool
    c4c6: bool


@overload
def padic_l(
    curve: CurveLike, p: Iterable[Integer], **options: Unpack[_PadicOptions]
) -> Iterator[PadicSeries]: ...
@overload
def padic_l(curve: CurveLike, p: Integer, **options: Unpack[_PadicOptions]) -> PadicSeries: ...
@overload
def padic_l(
    curve: None, p: Integer | Iterable[Integer], *, input: Path, **options: Unpack[_PadicOptions]
) -> Iterator[PadicSeries]: ...
def padic_l(
    curve: CurveLike | None,
    p: Any,
    *,
    terms: Integer | None = None,
    precision: Integer | None = None,
    method: Literal["auto", "riemann", "overconvergent"] = "auto",
    engine: Engine = "auto",
    twist: Integer | None = None,
    branch: Integer = 0,
    invariants: bool = False,
    sha: bool = False,
    input: Path | None = None,
    c4c6: bool = False,
    **options: Unpack[Options],
) -> PadicSeries | Iterator[PadicSeries]:
    """The first `terms` coefficients of the p-adic L-series, each to at least O(p^`precision`).

    The normalisation is Sage's. `twist=d` takes the minimal model of the twist by d instead.
    `invariants=True` adds λ and μ, and `sha=True` the p-adic regulator and the p-part of Sha.
    A range of primes, or a file of curves as `input`, gives a lazy iterator.

    >>> [c.value % 5**2 for c in padic_l("11a1", 5, terms=2, precision=2).coefficients]
    [Fraction(5, 1), Fraction(20, 1)]
    >>> [(s.p, s.lambda_, s.mu) for s in padic_l("11a1", range(3, 8), invariants=True)]
    [(3, 0, 0), (5, 0, 1), (7, 0, 0)]
    """
    given = exact(terms=terms, precision=precision, method=method, engine=engine, twist=twist)
    given |= exact(branch=branch, invariants=bool(invariants), sha=bool(sha), c4c6=bool(c4c6))
    given |= {"curve": _values.curve(curve)} if input is None else {"file": _values.path(input)}
    is_one = isinstance(p, str) or _values.is_single(p)
    if is_one and input is None:
        return listed(PadicSeries, start(_native.padic_l, given | exact(p=number(p)), options))[0]
    first, last = (p, p) if is_one else _values.ends(p).values()
    return lazy(PadicSeries, start(_native.padic_l, given | exact(p=first, last=last), options))


def twists(
    curve: CurveLike,
    discriminants: Iterable[Integer],
    *,
    method: TwistMethod = "auto",
    plot: Path | None = None,
    no_title: bool = False,
    **options: Unpack[Options],
) -> Iterator[Twist]:
    """L(E_d, 1) for each fundamental discriminant d in a range, as a lazy iterator.

    `plot` draws the distribution of the values, which are then all computed at once.

    >>> [(t.d, t.l_ratio) for t in twists("11a", range(-4, 0))]
    [(-4, Fraction(1, 1)), (-3, Fraction(1, 1))]
    """
    given = exact(**_values.ends(discriminants), method=method)
    given["plot"] = _values.plot(plot, no_title)
    batches = start(_native.twists, given | {"curve": _values.curve(curve)}, options)
    return lazy(Twist, batches) if plot is None else iter(listed(Twist, batches))


def twist_summary(
    curve: CurveLike,
    discriminants: Iterable[Integer],
    *,
    method: TwistMethod = "auto",
    plot: Path | None = None,
    no_title: bool = False,
    **options: Unpack[Options],
) -> TwistSummary:
    """The counts of signs and vanishings among `twists`, and the distribution of their values.

    >>> twist_summary("11a", range(-40, 0))
    <TwistSummary count=14, even=7, odd=7, vanishing=0>
    """
    given = exact(**_values.ends(discriminants), method=method)
    given["plot"] = _values.plot(plot, no_title)
    batches = start(_native.twist_summary, given | {"curve": _values.curve(curve)}, options)
    return listed(TwistSummary, batches)[0]


class _HeegnerOptions(Options, total=False):
    time_limit: Integer | None


@overload
def heegner(
    curve: CurveLike, discriminant: Iterable[Integer], **options: Unpack[_HeegnerOptions]
) -> Iterator[HeegnerPoint]: ...
@overload
def heegner(
    curve: CurveLike, discriminant: Integer, **options: Unpack[_HeegnerOptions]
) -> HeegnerPoint: ...
def heegner(
    curve: CurveLike,
    discriminant: Any,
    *,
    time_limit: Integer | None = None,
    **options: Unpack[Options],
) -> HeegnerPoint | Iterator[HeegnerPoint]:
    """The trace of a Heegner point, and its index; for a range, a lazy iterator of them.

    >>> heegner("37a", -67)
    <HeegnerPoint d=-67, point=[6, -15], index=-6>
    >>> heegner("11a1", -7)
    <HeegnerPoint d=-7, point=[[1/2, -1/2], [-2, -2]], index=1>
    >>> [p.d for p in heegner("37a", range(-40, -5))]
    [-40, -11, -7]
    """
    is_single = _values.is_single(discriminant)
    which = {"discriminant": discriminant} if is_single else _values.ends(discriminant)
    given = exact(**which, time_limit=time_limit)
    batches = start(_native.heegner, given | {"curve": _values.curve(curve)}, options)
    return listed(HeegnerPoint, batches)[0] if is_single else lazy(HeegnerPoint, batches)


class _BrandtOptions(Options, total=False):
    method: Literal["quaternion", "graph"]
    discriminant: Integer | None
    terms: Integer | None


@overload
def brandt(level: Integer, hecke: Integer, **options: Unpack[_BrandtOptions]) -> BrandtMatrix: ...
@overload
def brandt(level: CurveLike, **options: Unpack[_BrandtOptions]) -> BrandtForm: ...
def brandt(
    level: Any,
    hecke: Integer | None = None,
    *,
    method: Literal["quaternion", "graph"] = "quaternion",
    discriminant: Integer | None = None,
    terms: Integer | None = None,
    **options: Unpack[Options],
) -> BrandtMatrix | BrandtForm:
    """The Brandt matrix B(`hecke`) of a level that is not a square.

    A curve in place of both gives its eigenvector, and `terms` of its series of weight 3/2.

    >>> brandt(11, 2).matrix
    [[1, 3], [2, 0]]
    >>> brandt("11a").eigenvector
    [1, -1]
    """
    if hecke is None:
        if isinstance(level, int) or method != "quaternion":
            raise ValueError("a level or a method needs `hecke`, as in brandt(11, 2)")
        given = exact(discriminant=discriminant, terms=terms) | {"curve": _values.curve(level)}
        return listed(BrandtForm, start(_native.brandt_form, given, options))[0]
    if terms is not None:
        raise ValueError('`terms` is for a curve, as in brandt("11a", terms=100)')
    given = exact(level=number(level), hecke=hecke, method=method, discriminant=discriminant)
    return listed(BrandtMatrix, start(_native.brandt, given, options))[0]


class _StarkHeegnerOptions(Options, total=False):
    digits: Integer | None
    sign: Literal["plus", "minus", 1, -1]


@overload
def stark_heegner(
    curve: CurveLike, discriminant: Iterable[Integer], **options: Unpack[_StarkHeegnerOptions]
) -> Iterator[StarkHeegner]: ...
@overload
def stark_heegner(
    curve: CurveLike, discriminant: Integer, **options: Unpack[_StarkHeegnerOptions]
) -> StarkHeegner: ...
def stark_heegner(
    curve: CurveLike,
    discriminant: Any,
    *,
    digits: Integer | None = None,
    sign: Literal["plus", "minus", 1, -1] = "plus",
    **options: Unpack[Options],
) -> StarkHeegner | Iterator[StarkHeegner]:
    """Darmon's conjectural points of a real quadratic order, on a curve of prime conductor.

    A range of discriminants gives a lazy iterator.

    >>> stark_heegner("11a", 13)
    <StarkHeegner d=13, class_number=1, polynomial=[-553, 36],
     trace=[[553/36, 0], [-1/2, -3397/216]], conjectural=True>
    """
    is_single = isinstance(discriminant, str) or _values.is_single(discriminant)
    which = {"discriminant": discriminant} if is_single else _values.ends(discriminant)
    given = exact(**which, digits=digits, sign=_values.sign(sign))
    batches = start(_native.stark_heegner, given | {"curve": _values.curve(curve)}, options)
    return listed(StarkHeegner, batches)[0] if is_single else lazy(StarkHeegner, batches)


def run(*words: Rational, **options: Unpack[Options]) -> str:
    """What a command line prints: for tables, scripts, LaTeX, `--explain` and `--help`.

    >>> print(run("11..14", "--format", "curves"))
    11 a 1 [0,-1,1,-10,-20] 0 5
    14 a 1 [1,0,1,4,-6] 0 6
    """
    job = partial(_native.run, ["findcurves", *map(_values.text, words)])
    return "".join(text for batch in start(job, {}, options) for text in batch)
