"""padic-l: branches, λ and μ, regulators and Sha."""

from fractions import Fraction

from . import inputs
from .case import Case, equal, require
from .programs import NoOracleError, PariError


def good_prime(case: Case, given: inputs.Curve, primes: list[int]) -> int:
    return case.random.choice([p for p in primes if given.conductor % p] or [23])


def branches(case: Case) -> None:
    given = inputs.curve(case, 250)
    p = good_prime(case, given, [3, 5, 7, 11])
    branch, method = case.random.randrange(p - 1), case.random.choice(["auto", "overconvergent"])
    options = ["--branch", branch, "--terms", 2, "--precision", 3, "--method", method]
    found = case.one("padic-l", given.ainvs, p, *options, "--invariants")
    if found["reduction"] == "ordinary":
        ours = [Fraction(term["value"]) % p**3 for term in found["coefficients"]]
        theirs = case.pari("branch_terms", given.ainvs, p, branch, 3)
        equal("the first terms", ours, [Fraction(term) for term in theirs])
    try:
        expected = case.pari("lambda_mu", given.ainvs, p, branch)
    except PariError as error:
        raise NoOracleError from error
    # PARI lists the minus series first.
    expected = [x[::-1] if isinstance(x, list) else x for x in expected]
    equal("λ and μ", [found["lambda"], found["mu"]], expected)
    equal("invariants_proved", found["invariants_proved"], True)


def invariants_at_two(case: Case) -> None:
    given = inputs.until(lambda: inputs.curve(case, 500), lambda curve: curve.conductor % 4 != 0)
    words = ["padic-l", given.ainvs, 2, "--terms", 1, "--invariants"]
    found, other = (
        case.one(*words, "--engine", engine, "--precision", case.random.randrange(1, 9))
        for engine in ["exact", case.random.choice(["auto", "numerical"])]
    )
    keys = ["lambda", "mu", "invariants_proved"]
    equal("the other engine's invariants", [other[k] for k in keys], [found[k] for k in keys])
    is_signed = found["reduction"] == "supersingular"
    terms, places = (0, 0) if is_signed else (found["lambda"] + 6, found["mu"] + 2)
    try:
        expected = case.pari("lambda_mu_at_two", given.ainvs, terms, places)
    except PariError as error:
        raise NoOracleError from error
    equal("λ and μ", [found["lambda"], found["mu"]], expected)


def sha_in_rank_zero(case: Case) -> None:
    given = inputs.until(
        lambda: inputs.curve(case, case.random.choice([300, 3000])),
        lambda curve: case.pari("has_rank_zero", curve.ainvs),
    )
    bad = case.pari("prime_divisors", given.conductor)
    p = case.random.choice([3, 3, 5, 7, *bad])
    is_refused = p == 2 or given.conductor % p**2 == 0
    found = case.one("padic-l", given.ainvs, p, "--sha", "--terms", 2, refused=is_refused)
    order, sha, has_isogeny = case.pari("sha_in_rank_zero", given.ainvs, p)
    keys = ["rank", "order_of_vanishing", "sha_valuation"]
    equal("the rank, the order and Sha", [found[key] for key in keys], [0, order, sha])
    require(
        "no bound is claimed beside an isogeny",
        not (has_isogeny and found["sha_valuation_is_bound"]),
    )
    if p == 3:
        equal(
            "the bound at 3",
            found["sha_valuation_is_bound"],
            bool(case.pari("is_onto_at_three", given.ainvs)),
        )


def padic_sha(case: Case) -> None:
    given = inputs.curve(case, 700)
    p = good_prime(case, given, [5, 7, 11, 13])
    is_ordinary = case.pari("trace_of_frobenius", given.ainvs, p) % p != 0
    if not is_ordinary and case.pari("has_rank_zero", given.ainvs):
        raise NoOracleError
    found = case.one("padic-l", given.ainvs, p, "--sha", refused=not is_ordinary)
    points = case.one("curve", given.ainvs, "--generators")["generators"]
    regulator = found["regulator"]
    rank, value, sha = case.pari("padic_sha", given.ainvs, p, points, regulator["precision"])
    equal("the regulator", Fraction(regulator["value"]), Fraction(value))
    equal("the order and Sha", [found["order_of_vanishing"], found["sha_valuation"]], [rank, sha])
