"""symbol, lvalue, padic-l and twists."""

import math
from fractions import Fraction
from typing import Any

from . import inputs
from .case import Case, equal, rational, real, require, same_keys
from .programs import NoOracleError

# The conductor up to which PARI's exact symbols are quick.
EXACT = 1300
ENGINES = ["auto", "exact", "numerical"]


def check_symbol(what: str, found: Any, expected: list[Any]) -> None:
    rational(f"plus at {what}", found["plus"], expected[0])
    rational(f"minus at {what}", found["minus"], expected[1])


def symbol(case: Case) -> None:
    base = inputs.curve(case, EXACT)
    curve, twist = inputs.twisted(case, base, EXACT)
    n, kind = curve.conductor, case.random.random()
    start = ["symbol", inputs.spelling(case, base), *twist, "--engine"]
    engines = ENGINES[1:]
    if kind < 0.15 and n < 400:
        for engine in engines:
            rows = case.findcurves(*start, engine, "--all-manin")
            pairs = [row["manin_symbol"] for row in rows]
            require("the symbols are all of P¹(N)", case.pari("is_projective_line", n, pairs))
            for row, value in zip(
                rows, case.pari("manin_symbols", curve.ainvs, pairs), strict=True
            ):
                check_symbol(row["manin_symbol"], row, value)
        return
    if kind < 0.4:
        m = min(inputs.cusp(case, n, 30).denominator, n)
        cusps = [Fraction(a, m) for a in range(m) if math.gcd(a, m) == 1]
        request: list[Any] = ["--denominator", m]
    else:
        request = cusps = [inputs.cusp(case, n, 10**e) for e in (0, 0, 1, 1, 2, 4, 9, 14)]
    for engine in engines:
        rows = case.findcurves(*start, engine, *request)
        equal("the cusps", [row["cusp"] for row in rows], list(map(str, cusps)))
        for row, value in zip(rows, case.pari("symbols", curve.ainvs, cusps), strict=True):
            check_symbol(row["cusp"], row, value)


def large_symbol(case: Case) -> None:
    """Unitary cusps against a q-series summed by PARI, and the others between the two engines."""
    base = inputs.curve(case, case.random.choice([2000, 30000, 10**7]))
    curve, twist = inputs.twisted(case, base, 10**7)
    n = curve.conductor
    drawn = [inputs.cusp(case, n, 20) for _ in range(8)] + [Fraction(0)]
    unitary = [r for r in drawn if case.pari("series_length", n, r) < 10**5]
    cusps = unitary + (drawn if n <= 30000 else [])
    start = ["symbol", base.ainvs, *cusps, *twist, "--engine"]
    rows = case.findcurves(*start, "numerical")
    for row, r in zip(rows, unitary, strict=False):
        check_symbol(str(r), row, case.pari("summed_symbol", curve.ainvs, r))
    if n <= 30000:
        for row, exact in zip(rows, case.findcurves(*start, "exact"), strict=True):
            check_symbol(row["cusp"], row, [exact["plus"], exact["minus"]])


def lvalue(case: Case) -> None:
    curve = inputs.curve(case, case.random.choice([1000, 10**4, 10**6]))
    order = case.random.choice([0, 0, 1, 1, 2, 3, inputs.size(case, 4, 30)])
    digits = inputs.size(case, 1, 150 if curve.conductor < 10**4 else 30)
    found = case.one(
        "lvalue", inputs.spelling(case, curve), "--derivative", order, "--digits", digits
    )
    value = case.pari("derivative", curve.ainvs, order, digits)
    real("value", found["value"], value, digits)
    real(
        "taylor_coefficient",
        found["taylor_coefficient"],
        Fraction(value) / math.factorial(order),
        digits,
    )
    if order == 0:
        rational(
            "algebraic_part", found["algebraic_part"], case.pari("l_ratio", curve.ainvs, value)
        )


def character(case: Case) -> None:
    """L(E,χ,1), with χ perhaps imprimitive, and perhaps sharing primes with the conductor."""
    curve = inputs.curve(case, EXACT)
    q = inputs.until(lambda: inputs.cusp(case, curve.conductor, 40).denominator, lambda q: q < 400)
    c, digits = inputs.character(case, q), inputs.size(case, 1, 60)
    options = [
        "--character",
        f"{q}.{c}",
        "--digits",
        digits,
        "--engine",
        case.random.choice(ENGINES),
    ]
    found = case.one("lvalue", curve.ainvs, *options)
    keys, algebraic, values = case.pari("twisted_value", curve.ainvs, q, c, digits)
    same_keys("the character", found, keys)
    equal("algebraic_part", found["algebraic_part"], list(map(str, algebraic)))
    for value in values:
        for part, expected in zip(found["value"], value, strict=True):
            real("value", part, expected, digits)


def padic_l(case: Case) -> None:
    base = inputs.curve(case, 150)
    curve, twist = inputs.twisted(case, base, 300)
    bad = [p for p in inputs.PRIMES if curve.conductor % p == 0]
    p = case.random.choice([2, 2, 3, 3, 5, 7, *(p for p in bad if p < 20)])
    reduction = case.pari("reduction", curve.ainvs, p)
    if reduction == "additive" and case.chance(0.9):
        return padic_l(case)
    method = case.random.choice(["auto", "riemann", "overconvergent"])
    terms = case.random.randint(1, 6)
    if reduction == "supersingular":
        precision = case.random.randint(1, {2: 3, 3: 2}.get(p, 1))
    else:
        most = int(math.log(20000, p)) - 1 if method == "riemann" else 40 // (p + 1)
        precision = case.random.randint(1, max(1, most - 3 * (p == 2)))
    options = ["--terms", terms, "--method", method]
    options += ["--engine", case.random.choice(ENGINES)] if method == "riemann" else []
    is_asked = case.chance(0.8) or (method == "overconvergent" and p > 3)
    options += ["--precision", precision] if is_asked else []
    if reduction == "additive" and twist:
        return twist_as_branch(case, [base.ainvs, p, *twist], curve.ainvs, p)
    found = case.one("padic-l", base.ainvs, p, *twist, *options, refused=reduction == "additive")
    same_keys("the series", found, {"p": p, "reduction": reduction})
    series = [found["coefficients"]]
    series += [found["alpha_coefficients"]] if reduction == "supersingular" else []
    claims = [[[c["value"], c["precision"]] for c in part] for part in series]
    for part in claims:
        equal("the number of terms", len(part), terms)
        require("the precision is as asked", not is_asked or all(k >= precision for _, k in part))
    precisions = [[k for _, k in part] for part in claims]
    expected = case.pari("padic_series", curve.ainvs, p, precisions)
    if not expected:
        raise NoOracleError("PARI's constant term is wrong")
    values = [[value for value, _ in part] for part in claims]
    equal(f"the series to {precisions}", values, [list(map(str, part)) for part in expected])


def twist_as_branch(case: Case, arguments: list[Any], ainvs: list[int], p: int) -> None:
    """A twist that is additive at p is a branch of its own twist by ±p, unless that is additive."""
    untwisted = case.pari("minimal", ainvs, {2: -4}.get(p, p if p % 4 == 1 else -p))[0]
    is_additive = case.pari("reduction", untwisted, p) == "additive"
    found = case.one("padic-l", *arguments, "--terms", 2, refused=is_additive)
    branch = case.one("padic-l", untwisted, p, "--branch", p // 2, "--terms", 2)
    equal("the series of the twist", found, branch)


def all_coefficients(series: dict[str, Any]) -> list[Any]:
    return [*series["coefficients"], *(series.get("alpha_coefficients") or [])]


def padic_methods(case: Case) -> None:
    """Beyond PARI's reach: Riemann sums on a twist's own equation, against the twisted lift."""
    base = inputs.curve(case, 3000)
    curve, twist = inputs.twisted(case, base, 10**5)
    p = case.random.choice([2, 3, 5, *(p for p in inputs.PRIMES if curve.conductor % p == 0)])
    if case.pari("reduction", curve.ainvs, p) == "additive":
        return padic_methods(case)
    options = ["--terms", case.random.randint(2, 10), "--method"]
    summed = all_coefficients(case.one("padic-l", curve.ainvs, p, *options, "riemann"))
    precision = ["--precision", max(1, *(c["precision"] for c in summed))]
    lift = case.one("padic-l", base.ainvs, p, *twist, *precision, *options, "overconvergent")
    for one, other in zip(summed, all_coefficients(lift), strict=True):
        difference = Fraction(one["value"]) - Fraction(other["value"])
        quotient = difference / Fraction(p) ** one["precision"]
        require(f"{one} agrees with {other}", quotient.denominator % p)


def twists(case: Case) -> None:
    curve = inputs.curve(case, case.random.choice([300, 5000]))
    if case.chance(0.5):
        level = inputs.until(
            lambda: inputs.level(case, 5000),
            lambda n: case.pari("issquarefree", n) and case.pari("table", n),
        )
        curve = inputs.tabulated(case, level) or curve
    middle = inputs.signed(case, 3000)
    low, high = middle - inputs.size(case, 5, 150), middle + inputs.size(case, 5, 150)
    request = ["twists", inputs.spelling(case, curve), "--from", low, "--to", high]
    methods = ["analytic", "symbols", "auto"] + ["theta"] * case.pari(
        "issquarefree", curve.conductor
    )
    keys = ("d", "root_number", "value", "l_ratio")
    tables = [case.findcurves(*request, "--method", method) for method in methods]
    rows = [[row[key] for key in keys] for row in tables[0]]
    equal("the signs", [row[:2] for row in rows], case.pari("twist_signs", curve.ainvs, low, high))
    for method, table in zip(methods, tables, strict=True):
        for row, other in zip(rows, table, strict=True):
            equal(f"the row by {method}", [other[key] for key in keys], row)
            if other.get("coefficient") is not None:
                equal("whether the coefficient is 0", other["coefficient"] == 0, row[3] == "0")
    even = [row for row in rows if row[1] == 1]
    require("odd twists vanish", all(row[2:] == ["0", "0"] for row in rows if row[1] == -1))
    cheap = [row for row in even if row[0] ** 2 * curve.conductor < 10**9]
    for d, _, value, ratio in case.random.sample(cheap, min(3, len(cheap))):
        twist = case.pari("minimal", curve.ainvs, d)[0]
        expected = case.pari("central_value", twist)
        real(f"the value at {d}", value, expected)
        rational(f"l_ratio at {d}", ratio, case.pari("l_ratio", twist, expected))
    counts = {"count": len(rows), "even": len(even), "odd": len(rows) - len(even)}
    counts["vanishing"] = sum(row[3] == "0" for row in even)
    same_keys("the summary", case.one(*request, "--summary"), counts)


def root_numbers(case: Case) -> None:
    """Many small twists of a curve with deep additive reduction at 2 and 3."""
    curve = inputs.curve(case, 10**10)
    rows = case.findcurves("twists", curve.ainvs, "--from", -8, "--to", 12, "--method", "analytic")
    signs = [[row["d"], row["root_number"]] for row in rows]
    equal("the signs", signs, case.pari("twist_signs", curve.ainvs, -8, 12))
