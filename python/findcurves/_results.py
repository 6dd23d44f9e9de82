"""The results. Each attribute is the JSON key of that name, with `_` after a Python keyword."""

import operator
from dataclasses import field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import SupportsIndex, TypeAlias

from . import _native
from ._jobs import Keywords, listed, start
from ._record import HasModel, Record, Row

Point: TypeAlias = list[Fraction]
"""[x, y]."""
Complex: TypeAlias = list[Decimal]
"""[re, im]."""
Cyclotomic: TypeAlias = Fraction | list[Fraction]
"""A rational, or the coordinates on 1, ζ, ζ², … where a character has values outside Q."""
Ranges: TypeAlias = list[list[int]]
"""The first and last level of each range."""


class LocalData(Record):
    """The outcome of Tate's algorithm at a bad prime."""

    p: int
    kodaira: str
    tamagawa: int
    reduction: str
    conductor_exponent: int
    discriminant_exponent: int


class _Curve(HasModel):
    torsion: list[int]
    torsion_generators: list[Point]
    tamagawa_product: int
    real_period: Decimal
    local_data: list[LocalData]
    generators: list[Point] | None = None
    regulator: Decimal | None = None
    sha: int | None = None
    sha_is_analytic: bool | None = None
    algebraic_rank_proved: bool | None = None
    incomplete: bool = False
    predicted_regulator: Decimal | None = None
    points: list[Point] | None = None
    saturated_to: int | None = None
    rank_bounds: list[int | None] | None = None
    rank_bound_under_grh: int | None = None


class ClassMember(_Curve):
    """A curve of an `IsogenyClass`. `generators`, `regulator` and `sha` come on request."""

    _brief = "label lmfdb_label ainvs torsion degree generators regulator sha"

    label: str
    lmfdb_label: str
    optimal: bool
    l_ratio: Fraction
    degree: int
    manin_constant: int


class Curve(_Curve):
    """The invariants of a reduced minimal model. `notes` says why any of them is `None`."""

    _brief = "name label conductor ainvs analytic_rank torsion generators regulator sha"

    label: str | None
    lmfdb_label: str | None
    conductor: int
    discriminant: int
    j_invariant: Fraction
    optimal: bool | None
    analytic_rank: int | None
    analytic_rank_proved: bool | None
    l_value: Decimal | None
    l_ratio: Fraction | None
    degree: int | None
    manin_constant: int | None
    given_ainvs: list[Fraction] | None = None
    notes: list[str] = field(default_factory=list)
    name: str | None = None
    cm: int | None = None


class _Newform(Record):
    conductor: int
    class_: str
    lmfdb_class: str
    ap: list[int]
    atkin_lehner: dict[int, int]
    level_complete: str


class Newform(_Newform):
    """A rational newform of weight 2. `ap` is for p < 100, and `coefficients` starts at a₁."""

    _brief = "class_ lmfdb_class atkin_lehner"

    coefficients: list[int] | None = None


class IsogenyClass(HasModel, _Newform):
    """An isogeny class, with the invariants of its optimal curve, and all its `curves`."""

    _brief = "class_ lmfdb_class ainvs analytic_rank modular_degree"

    c4: int
    c6: int
    periods: list[Complex]
    lattice_type: int
    analytic_rank: int
    analytic_rank_proved: bool
    l_value: Decimal
    l_ratio: Fraction
    modular_degree: int
    manin_constant: int
    curves: list[ClassMember]
    isogeny_degrees: list[list[int]]


class CurveRow(Row):
    """The chosen `columns` of one curve. Rows are dictionaries, so `pandas.DataFrame` takes them."""

    name: str | None
    label: str | None
    lmfdb_label: str | None
    class_: str | None
    lmfdb_class: str | None
    level_complete: str | None
    conductor: int
    ainvs: list[int]
    a1: int
    a2: int
    a3: int
    a4: int
    a6: int
    c4: int
    c6: int
    discriminant: int
    j_invariant: Fraction
    cm: int
    given_ainvs: list[Fraction] | None
    periods: list[Complex]
    lattice_type: int
    real_period: Decimal
    faltings_height: Decimal
    stable_faltings_height: Decimal
    szpiro_ratio: Decimal
    abc_quality: Decimal | None
    minimal_twist_ainvs: list[int] | None
    minimal_twist_discriminant: int | None
    nonmax_primes: list[int] | None
    galois_images: list[str] | None
    torsion: list[int]
    torsion_order: int
    torsion_generators: list[Point]
    local_data: list[LocalData]
    tamagawa_product: int
    ap: list[int]
    atkin_lehner: dict[int, int]
    root_number: int
    analytic_rank: int | None
    analytic_rank_proved: bool | None
    l_value: Decimal | None
    l_ratio: Fraction | None
    optimal: bool | None
    degree: int | None
    manin_constant: int | None
    modular_degree: int | None
    congruence_number: int | None
    class_size: int | None
    curves: list[str] | None
    isogeny_degrees: list[list[int]] | None
    generators: list[Point] | None
    heights: list[Decimal] | None
    regulator: Decimal | None
    integral_points: list[int] | None
    sha: int | None
    sha_is_analytic: bool
    algebraic_rank_proved: bool
    rank_bounds: list[int | None]
    rank_lower_bound: int
    rank_upper_bound: int | None
    rank_bound_under_grh: int | None
    incomplete: bool
    points: list[Point] | None
    saturated_to: int | None
    predicted_regulator: Decimal | None
    notes: list[str] | None


class OperatorMatrix(Record):
    """One of several operators on a `Space`, with its matrix."""

    operator: str
    matrix: list[list[Cyclotomic]]


class Space(Record):
    """A space of modular symbols. Row i of `matrix` is the image of `cuspidal_basis[i]`."""

    _brief = "level weight character sign dimension cuspidal_dimension new_dimension operator"

    level: int
    weight: int
    character: int
    character_order: int
    sign: str
    dimension: int
    cuspidal_dimension: int
    new_dimension: int
    basis: list[str]
    operator: str | None = None
    cuspidal_basis: list[list[Cyclotomic]] | None = None
    matrix: list[list[Cyclotomic]] | None = None
    operators: list[OperatorMatrix] = field(default_factory=list)
    new_subspace: bool = False
    path: list[Cyclotomic] | None = None
    notes: list[str] = field(default_factory=list)


class CharacterValue(Record):
    """χ(`n`) = exp(2πi·`angle`), as a polynomial `value` in the generator of a Hecke field."""

    n: int
    angle: Fraction
    value: list[Fraction]


class GaloisOrbit(Record):
    """A Galois orbit of newforms. Up to dimension 6 it has its field and its q-expansion."""

    _brief = "label dimension field_polynomial analytic_rank"

    label: str
    level: int
    weight: int
    character: int
    dimension: int
    traces: list[int]
    atkin_lehner: dict[int, int] | None
    analytic_rank: int
    analytic_rank_proved: bool
    field_polynomial: list[int] | None
    field_discriminant: int | None
    hecke_field: list[int] | None
    q_expansion: list[list[Fraction]] | None
    character_values: list[CharacterValue] | None = None
    basis: list[list[Fraction]] | None = None
    coefficients: list[list[int]] | None = None
    charpolys: dict[int, list[int]] | None = None
    cm: int | None = None
    inner_twist_count: int | None = None
    inner_twists: list[str] | None = None
    is_twist_minimal: bool | None = None
    minimal_twist: str | None = None
    twists_proved: bool | None = None

    def a(self, n: SupportsIndex) -> list[Fraction]:
        """The nth coefficient, as in `q_expansion`. More are computed if need be.

        >>> import findcurves
        >>> findcurves.orbits(23)[0].a(101)
        [Fraction(-2, 1), Fraction(4, 1)]
        """
        place = operator.index(n) - 1
        if place < 0:
            raise ValueError(f"the coefficients are a(1), a(2) and so on, and not a({n})")
        known = self.q_expansion or []
        if place >= len(known):
            known = _expansion(self.label, self.character, max(128, 1 << place.bit_length()))
        return list(known[place])


@lru_cache(maxsize=16)
def _expansion(label: str, character: int, count: int) -> list[list[Fraction]]:
    given: Keywords = {"levels": label, "character": character, "coefficients": count}
    return listed(GaloisOrbit, start(_native.orbits, given, {"store": False}))[0].q_expansion or []


class AbelianVariety(Record):
    """The optimal quotient of J0(N) for an orbit. A pair of bounds is a divisor and a multiple."""

    _brief = "label dimension analytic_rank modular_degree tamagawa_numbers"

    label: str
    level: int
    dimension: int
    traces: list[int]
    analytic_rank: int
    analytic_rank_proved: bool
    leading_term: Decimal
    l_ratio: Fraction
    modular_degree: int
    modular_kernel: list[int]
    congruence_number: int | None
    component_groups: dict[int, int | None]
    tamagawa_numbers: dict[int, int | None]
    tamagawa_bounds: dict[int, list[int] | None]
    torsion_bounds: list[int]
    dual_torsion_bounds: list[int]
    sha_bounds: list[int] | None
    intersections: dict[str, list[int]] | None = None
    notes: list[str] = field(default_factory=list)


class Surface(Record):
    """An orbit of dimension 2. Its `curve` [f, h] is y² + h(x)y = f(x), constant terms first."""

    _brief = "label curve reason"

    label: str
    level: int
    field_discriminant: int
    curve: list[list[int]] | None
    reason: str | None
    discriminant: int | None
    checked_to: int | None
    proved: bool


class Congruence(Record):
    """An orbit that is congruent to the given newform, modulo each of some primes."""

    _brief = "label class_ primes unfactored"

    label: str
    dimension: int
    class_: str | None
    primes: list[int]
    proved: bool
    checked_to: int
    unfactored: int | None = None


class OrbitLValue(Record):
    """A derivative of the L-function at the centre, for one embedding of an orbit's field."""

    _brief = "label embedding derivative value"

    label: str
    hecke_field: list[int]
    embedding: Complex
    derivative: int
    value: Complex
    taylor_coefficient: Complex
    numerically_zero: bool


class NewformOrbit(Record):
    """A Galois orbit of newforms, with its periods and L-values."""

    _brief = "label dimension hecke_field l_ratios"

    label: str
    level: int
    weight: int
    character: int
    dimension: int
    traces: list[int]
    hecke_field: list[int]
    q_expansion: list[list[Fraction]] | None
    integral_basis: list[list[int]]
    real_components: int
    modular_degree: int | None
    period_matrix: list[list[Complex]]
    real_volume: Decimal
    imaginary_volume: Decimal
    l_ratios: list[Fraction]
    embeddings: list[Complex]
    l_values: list[list[Complex]]
    field_polynomial: list[int] | None = None
    field_discriminant: int | None = None
    atkin_lehner: dict[int, int] | None = None
    polarisation: list[list[int]] | None = None
    path_periods: list[Complex] | None = None
    path_coordinates: list[Fraction] | None = None


class SymbolValue(Record):
    """[r]⁺ and [r]⁻ at a `cusp`, or along a `manin_symbol` [c, d]."""

    cusp: str | None = None
    manin_symbol: list[int] | None = None
    plus: Fraction
    minus: Fraction
    engine: str
    assumes_manin_constant: bool


class LValue(Record):
    """A derivative of L(E, s) at 1. `taylor_coefficient` is `value` over `derivative`!."""

    derivative: int
    value: Decimal
    taylor_coefficient: Decimal
    algebraic_part: Fraction | None = None
    numerically_zero: bool
    assumes_manin_constant: bool


class TwistedLValue(Record):
    """L(E, χ, 1). `algebraic_part` is on 1, ζ, ζ², …, for ζ = exp(2πi/`character_order`)."""

    _brief = "character_modulus character value algebraic_part"

    character_modulus: int
    character: int
    character_order: int
    character_conductor: int
    character_parity: str
    value: Complex
    algebraic_part: list[Fraction]
    assumes_manin_constant: bool


class PadicNumber(Record):
    """`value` + O(p^`precision`)."""

    value: Fraction
    precision: int


class PadicSeries(Record):
    """A p-adic L-series. At a supersingular prime it is `coefficients` + α·`alpha_coefficients`."""

    p: int
    reduction: str
    coefficients: list[PadicNumber]
    alpha_coefficients: list[PadicNumber] | None = None
    assumes_manin_constant: bool
    ainvs: list[int] | None = None
    branch: int = 0
    lambda_: int | list[int] | None = None
    mu: int | list[int] | None = None
    invariants_proved: bool | None = None
    invariants_are_sprungs: bool | None = None
    order_of_vanishing: int | None = None
    regulator: PadicNumber | None = None
    sha_valuation: int | None = None
    sha_valuation_is_bound: bool | None = None
    rank: int | None = None
    name: str | None = None


class Twist(Record):
    """L(E_d, 1), with the signed `coefficient` where a theta series gave it."""

    d: int
    root_number: int
    value: Decimal
    l_ratio: Fraction
    coefficient: int | None = None
    assumes_manin_constant: bool = False
    proved: bool = True
    sha: int | None = None


class TwistCount(Record):
    """The twists of root number +1 with |d| ≤ `x`. `predicted` is a conjecture, fitted to them."""

    x: int
    even: int
    vanishing: int
    predicted: int


class TwistBin(Record):
    """The number of twists with `from_` ≤ L(E_d, 1) < `to`."""

    from_: Fraction
    to: Fraction
    count: int


class TwistDistribution(Record):
    """The central values other than 0."""

    _brief = "mean log_mean log_deviation"

    mean: Decimal
    log_mean: Decimal
    log_deviation: Decimal
    largest: Twist
    histogram: list[TwistBin]


class TwistSummary(Record):
    """The twists of root number +1 (`even`) and −1 (`odd`), and the even ones that vanish."""

    _brief = "count even odd vanishing"

    count: int
    even: int
    odd: int
    vanishing: int
    growth: list[TwistCount]
    distribution: TwistDistribution | None
    assumes_manin_constant: bool = False
    proved: bool = True


class HeegnerPoint(Record):
    """The trace of a Heegner point, `None` for the origin, which is `index`·G + torsion.

    For root number +1, each coordinate is [a, b], meaning a + b√d, and G is the `generator`.
    """

    _brief = "d point index"

    d: int
    point: list[Fraction | list[Fraction]] | None
    index: int
    height: Decimal | None = None
    generator: list[list[Fraction]] | None = None


class BrandtForm(Record):
    """A curve's Brandt `eigenvector`, and the `coefficients` of q, q², … in weight 3/2."""

    level: int
    discriminant: int
    weights: list[int]
    eigenvector: list[int]
    forms: list[list[int]]
    auxiliary: int
    coefficients: list[int]


class BrandtMatrix(Record):
    """The Brandt matrix B(`hecke`), and the weight of each ideal class."""

    level: int
    discriminant: int
    hecke: int
    matrix: list[list[int]]
    weights: list[int]


class PadicPoint(Record):
    """The point of a quadratic `form`. A coordinate [a, b] is a + b√d; the origin has none."""

    form: list[int]
    x: list[PadicNumber] | None
    y: list[PadicNumber] | None


class PointOrbit(Record):
    """The points whose x is a root of `polynomial`. `y` = [u, v] means u(x) + v(x)√d."""

    polynomial: list[int]
    multiplicity: int
    y: list[list[Fraction]] | None
    y_radicand: int | None = None


class StarkHeegner(Record):
    """The Stark-Heegner points of one discriminant, and the global points that they match."""

    _brief = "d class_number polynomial trace"

    d: int
    p: int
    sign: str
    class_number: int
    narrow_class_number: int
    digits: int
    points: list[PadicPoint]
    trace: list[list[Fraction]] | None
    polynomial: list[int] | None
    orbits: list[PointOrbit] | None
    multiplier: int
    verified: bool
    conjectural: bool
    ainvs: list[int] | None = None
    all_at_origin: bool = False
    notes: list[str] = field(default_factory=list)


class StoreStatus(Record):
    """What a store holds."""

    path: str
    format_version: int
    bytes: int
    complete: Ranges
    probable: Ranges
    gaps: Ranges
    newforms_only: Ranges


class StoreFault(Record):
    """Why a stored level fails its checks."""

    level: int
    fault: str


class StoreCheck(Record):
    """How many levels were checked, and which failed."""

    checked: int
    failed: list[int]
    stray_rows: int
    faults: list[StoreFault]


class StoreSource(Record):
    """What a merge made of one store."""

    source: str
    added: Ranges
    conflicts: Ranges
    damaged: Ranges


class StoreMerge(Record):
    """What a store holds after a merge."""

    complete: Ranges
    probable: Ranges
    gaps: Ranges
    sources: list[StoreSource]


class StoreExport(Record):
    """The levels that were written, and where."""

    path: str
    complete: Ranges
    probable: Ranges
