"""LEVELS, newforms and curve."""

import math
from fractions import Fraction
from typing import Any

from . import inputs
from .case import Case, GaveUpError, equal, rational, real, require, same_keys


def check_curve(case: Case, found: Any, leading: Any) -> None:
    """The invariants of one curve, given [rank, leading coefficient] of its class or None."""
    ainvs = found["ainvs"]
    same_keys(str(ainvs), found, case.pari("invariants", ainvs))
    real("real_period", found["real_period"], case.pari("real_period", ainvs))
    spanned = case.pari("span", ainvs, found["torsion_generators"])
    equal("the group that the torsion generators span", spanned, found["torsion"])
    if leading is None:
        return
    rank, value = leading
    rational("l_ratio", found["l_ratio"], 0 if rank else case.pari("l_ratio", ainvs, value))
    if "generators" in found:
        equal("the number of generators", len(found["generators"]), rank)
        regulator, saturated, sha = case.pari("mordell_weil", ainvs, found["generators"], value)
        if rank:
            real("regulator", found["regulator"], regulator)
            real("the regulator after saturation", found["regulator"], saturated)
        else:
            equal("regulator", found["regulator"], "1")
        equal("sha", found["sha"], sha)
        check_rank(case, found, rank)


def check_rank(case: Case, found: Any, analytic: int | None) -> None:
    """The upper bound is no worse than PARI's, which has the Cassels–Tate pairing too."""
    lower, upper = found["rank_bounds"]
    equal("the lower bound", lower, len(found["generators"]))
    equal("algebraic_rank_proved", found["algebraic_rank_proved"], lower == upper)
    if analytic is not None and analytic < 2:
        equal("the upper bound", upper, analytic)
        return
    least, most = case.pari("rank_bounds", found["ainvs"])
    upper = found.get("rank_bound_under_grh", upper)
    if upper is None:
        raise GaveUpError
    require(f"the rank can be from {lower} to {upper}", lower <= most and least <= upper <= most)
    if all(order % 2 for order in found["torsion"]):
        equal("the upper bound", upper, most)


def check_newforms(case: Case, level: int, found: list[Any], count: int) -> None:
    expected = case.pari("newforms", level, count)
    equal("the number of classes", len(found), len(expected))
    for form, row in zip(found, expected, strict=True):
        row["atkin_lehner"] = {str(p): sign for p, sign in row["atkin_lehner"]}
        same_keys(row["class"], form, row)


def check_class(case: Case, found: Any) -> None:
    optimal = next(curve for curve in found["curves"] if curve["optimal"])
    same_keys(
        found["class"],
        found,
        case.pari("class_invariants", [c["ainvs"] for c in found["curves"]], optimal["ainvs"]),
    )
    for key in ("ainvs", "l_ratio", "manin_constant"):
        equal(key, found[key], optimal[key])
    leading = case.pari("leading_term", found["ainvs"])
    equal("analytic_rank", found["analytic_rank"], leading[0])
    real("l_value", found["l_value"], leading[1])
    basis = case.pari("lattice_basis", found["ainvs"], found["periods"])
    for period, expected in zip(found["periods"], basis, strict=True):
        for part, value in zip(period, expected, strict=True):
            real("a period", part, value)
    for curve in found["curves"]:
        check_curve(case, curve, leading)
        relative, manin = case.pari("from_optimal", optimal["ainvs"], curve["ainvs"])
        equal("degree", curve["degree"], relative * found["modular_degree"])
        equal("manin_constant", curve["manin_constant"], manin)
    equal("modular_degree", found["modular_degree"], case.pari("degree", found["ainvs"]))


def check_level(case: Case, level: int, *options: Any) -> None:
    found = case.findcurves(level, *options)
    check_newforms(case, level, found, 0)
    for isogeny_class, rows in zip(found, case.pari("table", level), strict=True):
        curves = isogeny_class["curves"]
        equal("the curves", [[c["label"], c["ainvs"]] for c in curves], rows)
        for curve in curves:
            equal("optimal", curve["optimal"], is_optimal(curve["label"]))
            place = sorted(row[1] for row in rows).index(curve["ainvs"]) + 1
            equal("lmfdb_label", curve["lmfdb_label"], f"{isogeny_class['lmfdb_class']}{place}")
    for isogeny_class in case.random.sample(found, min(3, len(found))):
        check_class(case, isogeny_class)


def is_optimal(label: str) -> bool:
    return label == "990h3" or (label[-2].isalpha() and label[-1] == "1" and label != "990h1")


def search(case: Case, level: int) -> list[str]:
    """A square level has no ternary forms."""
    methods = ["auto", "homology"] + ["ternary"] * (math.isqrt(level) ** 2 != level)
    return ["--search", case.random.choice(methods)]


def levels(case: Case) -> None:
    # A closed path takes about N eigenvalues, each from modular symbols.
    highest = {"auto": 100000, "direct": 3000, "twisted": 20000, "unitary": 20000}
    method = case.random.choice(list(highest))
    level = inputs.level(case, highest[method])
    check_level(
        case, level, "--periods", method, *(search(case, level) if method == "auto" else [])
    )


def generators(case: Case) -> None:
    level = inputs.level(case, case.random.choice([3000, 30000]))
    check_level(case, level, "--generators", "--points", case.random.choice(["auto", "heegner"]))


def newforms(case: Case) -> None:
    level = inputs.level(case, case.random.choice([1000, 20000, 150000]), low=1)
    count = inputs.size(case, 1, 3000)
    found = case.findcurves("newforms", level, "--coefficients", count, *search(case, level))
    check_newforms(case, level, found, count)


def support(case: Case) -> None:
    """All curves with good reduction outside a few primes, at levels that the tables reach."""

    def largest(primes: list[int]) -> int:
        return math.prod(p ** {2: 8, 3: 5}.get(p, 2) for p in primes)

    primes = inputs.until(
        lambda: case.random.sample(inputs.PRIMES, case.random.randint(1, 2)),
        lambda primes: largest(primes) < 100000,
    )
    found = case.findcurves("--support", ",".join(map(str, primes)))
    curves = [[[c["label"], c["ainvs"]] for c in row["curves"]] for row in found]
    levels = case.pari("divisors", largest(primes))
    equal("the curves", curves, [rows for n in levels if n > 10 for rows in case.pari("table", n)])


def check_alone(case: Case, given: inputs.Curve, found: Any) -> None:
    """What `curve` prints, whichever way it was found."""
    same_keys("the curve", found, {"ainvs": given.ainvs, "conductor": given.conductor})
    discriminant, j = case.pari("discriminant_and_j", given.ainvs)
    equal("discriminant", found["discriminant"], discriminant)
    rational("j_invariant", found["j_invariant"], j)
    leading = None
    if given.conductor < 10**9:
        leading = case.pari("leading_term", given.ainvs)
        equal("analytic_rank", found["analytic_rank"], leading[0])
        real("l_value", found["l_value"], leading[1])
    check_curve(case, found, leading)


def curve(case: Case) -> None:
    """A curve of the tables, by an equation or either label."""
    given = inputs.curve(case, 20000)
    found = case.one("curve", inputs.spelling(case, given), "--generators")
    label, optimal = case.pari("identify", given.ainvs)
    relative, manin = case.pari("from_optimal", optimal, given.ainvs)
    degree = relative * case.pari("degree", optimal)
    expected = {"label": label, "optimal": relative == 1, "manin_constant": manin, "degree": degree}
    same_keys(label, found, expected)
    check_alone(case, given, found)
    name = found[case.random.choice(["label", "lmfdb_label"])]
    equal(f"the curve {name}", case.one("curve", name)["ainvs"], given.ainvs)


def degree(case: Case) -> None:
    """The degree from the symmetric square, with no homology."""
    given = inputs.curve(case, case.random.choice([10**4, 10**5, 10**6]))
    found = case.one("curve", given.ainvs, "--search-limit", 1)
    check_alone(case, given, found)
    if given.conductor < 400000:
        relative, manin = case.pari(
            "from_optimal", case.pari("identify", given.ainvs)[1], given.ainvs
        )
        same_keys("the curve", found, {"optimal": relative == 1, "manin_constant": manin})
    ratio = Fraction(found["degree"], found["manin_constant"] ** 2)
    equal("degree/c²", ratio, Fraction(case.pari("degree", given.ainvs)))


def large_curve(case: Case) -> None:
    """Local data and torsion at any conductor, and the L-series where PARI can follow."""
    given = inputs.curve(case, case.random.choice([10**8, 10**9, 10**20, 10**30]))
    spelling = inputs.spelling(case, given)
    limits = ["--search-limit", 1, "--time-limit", 1 if given.conductor >= 10**9 else 20]
    check_alone(case, given, case.one("curve", spelling, *limits))


def ranks(case: Case) -> None:
    """Points and descent at any conductor."""
    given = inputs.curve(case, 10 ** case.random.randint(9, 26))
    case.may_give_up = True
    words = ["curve", given.ainvs, "--generators", "--search-limit", 1, "--time-limit"]
    found = case.one(*words, 1)
    # A second by the clock can end before the pairing does, which leaves the bound 2 or more too high.
    upper = found.get("rank_bound_under_grh", found["rank_bounds"][1]) or 0
    if upper >= 2 and upper >= case.pari("rank_bounds", found["ainvs"])[1] + 2:
        found = case.one(*words, 20)
    check_rank(case, found, found["analytic_rank"])
    if found["generators"]:
        for regulator in case.pari("regulators", given.ainvs, found["generators"]):
            real("regulator", found["regulator"], regulator)


def high_points(case: Case) -> None:
    """The hardest generators that are within reach at a level of the tables."""
    rank = case.random.choice([1, 2, 2])
    ainvs, conductor = inputs.until(
        lambda: case.pari("highest_curve", inputs.level(case, 499999, low=20000), rank), bool
    )
    found = case.one("curve", ainvs, "--search-limit", 1, "--generators", "--time-limit", 3600)
    check_alone(case, inputs.Curve(ainvs, conductor), found)


def points(case: Case) -> None:
    """Generators beyond the search limit, where a twist makes them high."""
    given = inputs.curve(case, case.random.choice([10**5, 10**6, 10**7]))
    case.may_give_up = given.conductor >= 10**6
    limits = ["--search-limit", 1, "--time-limit", 5 if case.may_give_up else 3600]
    found = case.one("curve", given.ainvs, "--generators", *limits)
    require("there are generators", found["generators"] is not None)
    check_alone(case, given, found)
