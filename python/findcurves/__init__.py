"""Every elliptic curve over Q of a given conductor, from modular symbols in exact arithmetic.

Each command of `findcurves` is a function, its flags are keywords, and the keys of its JSON are
the attributes of the results. Every function also takes `store=` (a path, or `False` for none)
and `threads=`. Refused input raises `ValueError`.

>>> import findcurves
>>> [e.label for e in findcurves.curves(11)[0].curves]
['11a1', '11a2', '11a3']
"""

from . import _native, store
from ._commands import (
    brandt,
    congruences,
    curve,
    curves,
    heegner,
    lvalue,
    newforms,
    orbit_lvalues,
    orbits,
    padic_l,
    periods,
    read_curves,
    run,
    space,
    stark_heegner,
    surfaces,
    twist_summary,
    twists,
    variety,
)
from ._jobs import Note, UnprovedError
from ._query import query
from ._results import (
    AbelianVariety,
    BrandtForm,
    BrandtMatrix,
    CharacterValue,
    ClassMember,
    Congruence,
    Curve,
    CurveRow,
    GaloisOrbit,
    HeegnerPoint,
    IsogenyClass,
    LValue,
    LocalData,
    Newform,
    NewformOrbit,
    OperatorMatrix,
    OrbitLValue,
    PadicNumber,
    PadicPoint,
    PadicSeries,
    PointOrbit,
    Space,
    StarkHeegner,
    StoreCheck,
    StoreExport,
    StoreFault,
    StoreMerge,
    StoreSource,
    StoreStatus,
    Surface,
    SymbolValue,
    Twist,
    TwistBin,
    TwistCount,
    TwistDistribution,
    TwistSummary,
    TwistedLValue,
)
from ._symbol import ModularSymbol, symbol

__version__: str = _native.VERSION

__all__ = [
    "AbelianVariety",
    "BrandtForm",
    "BrandtMatrix",
    "CharacterValue",
    "ClassMember",
    "Congruence",
    "Curve",
    "CurveRow",
    "GaloisOrbit",
    "HeegnerPoint",
    "IsogenyClass",
    "LValue",
    "LocalData",
    "ModularSymbol",
    "Newform",
    "NewformOrbit",
    "Note",
    "OperatorMatrix",
    "OrbitLValue",
    "PadicNumber",
    "PadicPoint",
    "PadicSeries",
    "PointOrbit",
    "Space",
    "StarkHeegner",
    "StoreCheck",
    "StoreExport",
    "StoreFault",
    "StoreMerge",
    "StoreSource",
    "StoreStatus",
    "Surface",
    "SymbolValue",
    "Twist",
    "TwistBin",
    "TwistCount",
    "TwistDistribution",
    "TwistSummary",
    "TwistedLValue",
    "UnprovedError",
    "brandt",
    "congruences",
    "curve",
    "curves",
    "heegner",
    "lvalue",
    "newforms",
    "orbit_lvalues",
    "orbits",
    "padic_l",
    "periods",
    "query",
    "read_curves",
    "run",
    "space",
    "stark_heegner",
    "store",
    "surfaces",
    "symbol",
    "twist_summary",
    "twists",
    "variety",
]

# Pickles and tracebacks then use the public names, which never change.
for _value in map(globals().get, __all__):
    if isinstance(_value, type):
        _value.__module__ = __name__
