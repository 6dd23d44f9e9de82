"""The coefficients, twists, congruences, varieties and central values of orbits of newforms."""

from fractions import Fraction
from typing import Any

from . import inputs
from .case import Case, equal, is_near, real, require
from .forms import check_field, random_space
from .programs import NoOracleError

Space = tuple[int, int, int]


def named(case: Case, space: Space, orbit: Any) -> list[int]:
    """PARI's name for one of our orbits, which it numbers in another order."""
    count = len(orbit["traces"])
    traces = case.pari("orbit_traces", *space, count)
    require(f"PARI has {orbit['label']}", orbit["traces"] in traces)
    if traces.count(orbit["traces"]) > 1:
        raise NoOracleError
    return [*space, traces.index(orbit["traces"]) + 1]


def with_newforms(case: Case, budget: int) -> Space:
    space: Space = inputs.until(
        lambda: random_space(case, budget), lambda space: case.pari("dimensions", *space)[1]
    )
    return space


def orbits(case: Case, space: Space, *options: Any) -> list[Any]:
    return case.findcurves(
        "orbits", space[0], "--weight", space[1], "--character", space[2], *options
    )


def charpolys(case: Case) -> None:
    space, count = (
        with_newforms(case, case.random.choice([50, 130, 300])),
        inputs.size(case, 30, 300),
    )
    primes = sorted(case.random.sample(inputs.PRIMES[:25], 4))
    options = ["--coefficients", count, "--charpoly", ",".join(map(str, primes))]
    for orbit in orbits(case, space, *options):
        expected = case.pari("orbit_charpolys", named(case, space, orbit), primes)
        equal("the polynomials", [*orbit["charpolys"].values()], expected)
        check_field(case, orbit)
        an = orbit["q_expansion"]
        equal("the number of coefficients", len(an), count)
        known = [an[p - 1] for p in primes if p <= count]
        of_expansion = case.pari("field_charpolys", orbit["hecke_field"], known)
        equal("those of the q-expansion", of_expansion, expected[: len(known)])
        products = case.pari("times_basis", orbit["coefficients"], orbit["basis"])
        equal("the basis", *([[*map(Fraction, a)] for a in rows] for rows in (products, an)))


def inner_twists(case: Case) -> None:
    space = with_newforms(case, case.random.choice([50, 130, 300]))
    for orbit in orbits(case, space, "--twists"):
        cm, names = case.pari("inner_twists", named(case, space, orbit))
        equal(f"the CM of {orbit['label']}", orbit["cm"], cm)
        equal(f"the inner twists of {orbit['label']}", orbit["inner_twists"], names)
        equal("their number", orbit["inner_twist_count"], len(names))
        require("they are proved", orbit["twists_proved"])


def minimal_twists(case: Case) -> None:
    space = with_newforms(case, case.random.choice([50, 130]))
    orbit = case.random.choice(orbits(case, space, "--twists"))
    level, traces = case.pari("least_twists", named(case, space, orbit))
    equal("is_twist_minimal", orbit["is_twist_minimal"], level == space[0])
    least = case.one("orbits", orbit["minimal_twist"])
    equal(f"the least level of a twist of {orbit['label']}", least["level"], level)
    require(f"{least['label']} is a twist of {orbit['label']}", least["traces"] in traces)


def compare_congruences(case: Case, space: Space, orbit: Any, level: int) -> None:
    target = (level, *space[1:])
    found = case.findcurves("congruences", orbit["label"], "--levels", level)
    expected = case.pari("congruences_at", named(case, space, orbit), level)
    by_label = {f["label"]: expected[named(case, target, f)[3] - 1] for f in orbits(case, target)}
    equal(
        f"the congruences of {orbit['label']}",
        {other["label"]: other["primes"] for other in found},
        {label: primes for label, primes in by_label.items() if primes},
    )


def congruent_forms(case: Case) -> None:
    k = case.random.choice([2, 2, 2, 4, 6])

    def level() -> int:
        return inputs.level(case, 200 // (k - 1), low=3)

    n = inputs.until(level, lambda n: case.pari("dimensions", n, k, 1)[1])
    orbit = case.random.choice(orbits(case, (n, k, 1)))
    related = case.random.choice([*case.pari("divisors", n), 2 * n])
    compare_congruences(case, (n, k, 1), orbit, case.random.choice([n, related, level()]))


def variety(case: Case) -> None:
    """The product checks dimension 1 against the curves. PARI has no component groups."""
    n = inputs.until(lambda: inputs.level(case, 300), lambda n: case.pari("dimensions", n, 2, 1)[1])
    found = case.random.choice(case.findcurves("variety", n))
    orbit, rank = named(case, (n, 2, 1), found), found["analytic_rank"]
    equal("the rank", rank, case.pari("orbit_rank", *orbit))
    real("the leading term", found["leading_term"], case.pari("leading_term_of", orbit, rank))
    number = case.pari("orbit_congruence_number", orbit)
    equal("the congruence number", found["congruence_number"], number)
    for low, high in (found["torsion_bounds"], found["dual_torsion_bounds"]):
        require(
            "the torsion injects", case.pari("torsion_multiple", orbit) % high == 0 == high % low
        )


def orbit_lvalue(case: Case) -> None:
    space, r = with_newforms(case, 60), case.random.randint(0, 3)
    orbit = case.random.choice(orbits(case, space))
    rows = case.findcurves("lvalue", orbit["label"], "--derivative", r)
    equal("the number of embeddings", len(rows), orbit["dimension"])
    for value in case.pari("central_derivatives", named(case, space, orbit), r):
        is_found = any(all(map(is_near, row["value"], value)) for row in rows)
        require(f"{orbit['label']} has the value {value}", is_found)


def surfaces(case: Case) -> None:
    """The Euler factors are compared beyond the primes that accepted the curve."""
    found = inputs.until(lambda: case.findcurves("surfaces", inputs.level(case, 3000)), bool)
    surface = case.random.choice(found)
    require("there is a curve or a reason", bool(surface["curve"]) != bool(surface["reason"]))
    if not surface["curve"]:
        raise NoOracleError
    primes = [p for p in (3, 5, 7, 11, 1013, 1019, 1021) if surface["level"] % p]
    own, least, factors = case.pari("genus_two", surface["curve"], primes)
    equal("the discriminant", [int(surface["discriminant"])] * 2, [int(own), int(least)])
    orbit = case.one("orbits", surface["label"], "--charpoly", ",".join(map(str, primes)))
    for p, factor, (norm, c, _) in zip(primes, factors, orbit["charpolys"].values(), strict=True):
        require(
            f"the Euler factor at {p} is right", factor in (0, [p * p, p * c, norm + 2 * p, c, 1])
        )
