"""space, orbits, periods and brandt."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from . import inputs
from .case import Case, equal, is_near, real, require, same_keys, units_apart


def random_space(case: Case, budget: int) -> tuple[int, int, int]:
    """A level, weight and character, of the right parity nine times in ten."""
    while True:
        k = case.random.choice([2, 2, 2, 3, 3, 4, 4, 5, 6, inputs.size(case, 7, 30)])
        n = inputs.level(case, max(4, budget // (k - 1)), low=1)
        c = inputs.character(case, n) if case.chance(0.6) else 1
        degree, is_odd = case.pari("character_shape", n, c)
        if n * (k - 1) * degree <= 2 * budget and (is_odd == k % 2 or case.chance(0.1)):
            return n, k, c


def space(case: Case) -> None:
    n, k, c = random_space(case, 300)
    sign = case.random.choice([-1, 0, 1])
    start = ["space", n, "--weight", k, "--character", c, "--sign"]
    names = {-1: "minus", 0: "both", 1: "plus"}
    p = case.random.choice([q for q in inputs.PRIMES if q < 8 or n % q == 0 or case.chance(0.2)])
    found = case.one(*start, names[sign], "--hecke", p)
    cuspidal, new, eisenstein = case.pari("dimensions", n, k, c)
    copies = 1 if sign else 2
    same_keys(
        "the space", found, {"cuspidal_dimension": copies * cuspidal, "new_dimension": copies * new}
    )
    equal("the length of the basis", len(found["basis"]), found["dimension"])
    other = case.one(*start, names[-sign])["dimension"] if sign else 0
    equal("the dimension of both signs", found["dimension"] + other, 2 * cuspidal + eisenstein)
    polynomials = case.pari("hecke_polynomials", n, k, c, p, copies, found["matrix"])
    equal(f"the characteristic polynomial of T_{p}", *polynomials)

    q = case.random.choice([d for d in case.pari("divisors", n) if math.gcd(d, n // d) == 1])
    if cuspidal and case.pari("keeps_space", n, c, q, sign):
        matrix = case.one(*start, names[sign], "--atkin-lehner", q)["matrix"]
        equal(f"W_{q}'s invariants", *case.pari("atkin_lehner", n, k, c, q, copies, matrix))

    a, b, d = (inputs.cusp(case, n, 1000) for _ in range(3))
    monomial = ["--monomial", case.random.randint(0, k - 2)]
    sides = [(a, b), (b, d), (d, a)]
    paths = [case.one(*start, names[sign], "--path", *side, *monomial)["path"] for side in sides]
    require("a triangle is a boundary", case.pari("add_to_zero", paths))
    if (k, c) == (2, 1) and n > 1:
        symbols = [name.strip("()").split(":") for name in found["basis"]]
        equal(
            "a random symbol on the path", *case.pari("on_path", n, sign, symbols, paths[0], a, b)
        )


def check_field(case: Case, orbit: Any) -> None:
    field = orbit["hecke_field"]
    if orbit["field_polynomial"] is not None:
        found = [orbit["field_polynomial"], orbit["field_discriminant"]]
        equal("the reduced field", found, case.pari("reduced_field", field))
    traces = case.pari("field_traces", field, orbit["q_expansion"])
    equal("the traces of the q-expansion", traces, orbit["traces"][: len(traces)])


def orbits(case: Case) -> None:
    n, k, c = random_space(case, case.random.choice([50, 130, 400]))
    found = case.findcurves("orbits", n, "--weight", k, "--character", c)
    traces = case.pari("orbit_traces", n, k, c, 100)
    equal("the traces", [orbit["traces"] for orbit in found], sorted(traces))
    for orbit in found:
        if orbit["dimension"] <= 6:
            check_field(case, orbit)
    orbit = case.random.choice(found) if found else None
    if orbit and orbit["dimension"] <= 8 and traces.count(orbit["traces"]) == 1:
        i = traces.index(orbit["traces"]) + 1
        equal("the rank", orbit["analytic_rank"], case.pari("orbit_rank", n, k, c, i))
        if c == 1:
            equal("the signs", [*orbit["atkin_lehner"].values()], case.pari("orbit_signs", n, k, i))


def small_orbits(case: Case) -> None:
    """Both searches against the whole space, which `orbits` compares with PARI's."""
    n, largest = inputs.level(case, 4000, low=11), case.random.randint(1, 6)
    expected = [orbit for orbit in case.findcurves("orbits", n) if orbit["dimension"] <= largest]
    for search in ("ternary", "homology"):
        found = case.findcurves("orbits", n, "--dimension", largest, "--search", search)
        equal("the number of orbits", len(found), len(expected))
        for orbit, whole in zip(found, expected, strict=True):
            check_field(case, orbit)
            same_keys(orbit["label"], orbit, whole)


def distance(found: list[str], expected: list[Any]) -> Fraction:
    return max(units_apart(x, y) for x, y in zip(found, expected, strict=True))


def check_l_values(case: Case, orbit: Any, expected: list[Any], digits: int) -> None:
    """Each embedding is matched with one of PARI's, which come in another order."""
    equal("the number of embeddings", len(orbit["l_values"]), len(expected))
    for values in orbit["l_values"]:
        parts = [part for value in values for part in value]
        matches = [row for row in expected if all(map(is_near, parts, row))]
        require(f"{orbit['label']} has the L-values {values} among {expected}", matches)
        # With a digit or two, several may fit.
        nearest = min(matches, key=partial(distance, parts))
        expected.remove(nearest)
        for part, value in zip(parts, nearest, strict=True):
            real("an L-value", part, value, digits)


def periods(case: Case) -> None:
    n, k, c = random_space(case, case.random.choice([50, 130]))
    digits = case.random.choice([15, inputs.size(case, 1, 30)])
    options = ["--weight", k, "--character", c, "--digits", digits, "--coefficients", 60]
    found = case.findcurves("periods", n, *options)
    traces = case.pari("orbit_traces", n, k, c, 60)
    equal("the traces", [orbit["traces"] for orbit in found], sorted(traces))
    for orbit in found:
        d = orbit["dimension"]
        equal("dimension", d, orbit["traces"][0])
        expansion = case.pari("field_traces", orbit["hecke_field"], orbit["q_expansion"])
        equal("the traces of the q-expansion", expansion, orbit["traces"])
        if digits >= 15:
            covolume = Fraction(orbit["real_volume"]) / orbit["real_components"]
            agrees = case.pari("has_covolume", orbit["period_matrix"], covolume, digits)
            require("real_volume is that of the period matrix", agrees)
        if (k, c, d) == (2, 1, 1):
            optimal = case.pari("optimal_of_form", n, orbit["traces"])
            real("real_volume", orbit["real_volume"], case.pari("real_period", optimal), digits)
            equal("modular_degree", orbit["modular_degree"], case.pari("degree", optimal))
    if not found:
        return
    orbit = case.random.choice(found)
    if orbit["dimension"] > 8 or traces.count(orbit["traces"]) > 1:
        return
    values = case.pari("orbit_l_values", n, k, c, traces.index(orbit["traces"]) + 1, digits)
    if case.pari("character_shape", n, c)[0] <= 2:
        products = case.pari("critical_products", values, orbit["dimension"])
        for j, (ratio, product) in enumerate(zip(orbit["l_ratios"], products, strict=True)):
            if ratio == "0":
                real("a product of L-values", "0", product)
            else:
                volume = orbit["imaginary_volume" if j % 2 else "real_volume"]
                real(
                    f"the volume for l_ratios[{j}]",
                    volume,
                    Fraction(product) / Fraction(ratio),
                    digits,
                )
    check_l_values(case, orbit, values, digits)


def brandt(case: Case) -> None:
    n = inputs.until(lambda: inputs.level(case, 1200, low=2), lambda n: math.isqrt(n) ** 2 != n)
    primes = case.pari("prime_divisors", n)
    odd = [p for p in primes if case.pari("valuation", n, p) % 2]
    d = math.prod(case.random.sample(odd, case.random.randrange(1, len(odd) + 1, 2)))
    # A prime that divides the level of the order once may divide the index once.
    split = case.random.choice([1, 1, *(p for p in primes if d % p and n % p**2 and p < 50)])
    factors = case.random.choices([*inputs.PRIMES[:6], d], k=case.random.randint(0, 3))
    m = split * math.prod(
        p for p in factors if math.gcd(p, n // d) == 1 and (p < 40 or factors.count(p) == 1)
    )
    method = "graph" if primes == [n] and case.chance(0.5) else "quaternion"
    found = case.one("brandt", n, "--hecke", m, "--discriminant", d, "--method", method)
    matrix, weights = found["matrix"], found["weights"]
    equal("weights", weights, case.pari("brandt_weights", n, d))
    pairs = [(i, j) for i in range(len(weights)) for j in range(i)]
    symmetric = all(weights[i] * matrix[i][j] == weights[j] * matrix[j][i] for i, j in pairs)
    require("the matrix is self-adjoint", symmetric)
    equal("the characteristic polynomial", *case.pari("brandt_polynomials", n, d, m, matrix))


def brandt_form(case: Case) -> None:
    """A curve's eigenvector, and its series against the central values of the twists."""
    curve = inputs.until(
        lambda: inputs.curve(case, 400), lambda c: math.isqrt(c.conductor) ** 2 != c.conductor
    )
    found, n = case.one("brandt", curve.ainvs, "--terms", 150), curve.conductor
    p = case.random.choice([p for p in inputs.PRIMES if n % p])
    matrix, vector = case.one("brandt", n, "--hecke", p)["matrix"], found["eigenvector"]
    image = [sum(b * e for b, e in zip(row, vector, strict=True)) for row in matrix]
    ap = case.pari("trace_of_frobenius", curve.ainvs, p)
    equal(f"B({p})·e", image, [ap * e for e in vector])
    for form in found["forms"]:
        equal("the determinant of a form", case.pari("ternary_determinant", form), 4 * n * n)
    series = [found["discriminant"], found["auxiliary"], found["coefficients"]]
    require("Waldspurger's formula", case.pari("obeys_waldspurger", curve.ainvs, *series))
