"""heegner and stark-heegner."""

from . import inputs
from .case import Case, equal, real, require, same_keys

PRIME_CONDUCTORS = [11, 17, 19, 37, 43, 53, 61, 67, 73, 79, 83, 89, 101, 109, 113, 131, 139]


def heegner(case: Case) -> None:
    curve = inputs.until(
        lambda: inputs.curve(case, case.random.choice([500, 6000])),
        lambda curve: case.pari("root_number", curve.ainvs) == -1,
    )
    suitable = case.pari("heegner_discriminants", curve.conductor, 12)
    first = case.random.randrange(len(suitable))
    chosen = sorted(suitable[first : first + 2])
    spelling = inputs.spelling(case, curve)
    rows = case.findcurves("heegner", spelling, "--from", chosen[0], "--to", chosen[-1])
    equal("the discriminants", [row["d"] for row in rows], chosen)
    basis = case.one("curve", curve.ainvs, "--generators")["generators"]
    manin = case.pari("from_optimal", case.pari("identify", curve.ainvs)[1], curve.ainvs)[1]
    for row in rows:
        point = row["point"] or [0]
        is_trace = case.pari("is_heegner_trace", curve.ainvs, row["d"], manin, point)
        require(f"{point} is the trace for {row['d']}", is_trace)
        is_multiple = case.pari("is_multiple", curve.ainvs, point, row["index"], basis[0])
        require(f"the index for {row['d']} is {row['index']}", is_multiple)


def quadratic_heegner(case: Case) -> None:
    curve = inputs.until(
        lambda: inputs.curve(case, case.random.choice([100, 1000])),
        lambda curve: case.pari("root_number", curve.ainvs) == 1,
    )
    d = case.random.choice(case.pari("heegner_discriminants", curve.conductor, 6))
    found = case.one("heegner", curve.ainvs, "--discriminant", d)
    manin = case.pari("from_optimal", case.pari("identify", curve.ainvs)[1], curve.ainvs)[1]
    point, generator = found["point"] or [], found["generator"] or []
    is_trace, height, is_multiple, is_primitive = case.pari(
        "quadratic_heegner", curve.ainvs, d, manin, point, found["index"], generator
    )
    require(f"{point} is the trace", is_trace)
    real("the height", found["height"], height)
    require(f"the index is {found['index']}", is_multiple and is_primitive)


def stark_heegner(case: Case) -> None:
    """PARI has no such points, but it can check what is claimed of them."""
    p = case.random.choice(PRIME_CONDUCTORS[: case.random.choice([5, None])])
    curve = inputs.tabulated(case, p)
    assert curve
    d = inputs.until(
        lambda: inputs.size(case, 5, 400),
        lambda d: d % 4 < 2 and case.pari("kronecker", d, p) == -1,
    )
    sign = case.random.choice(["plus", "minus"])
    options = ["--discriminant", d, "--sign", sign, "--digits", inputs.size(case, 6, 60)]
    found = case.one("stark-heegner", curve.ainvs, *options)
    wide, narrow = case.pari("class_numbers", d)
    same_keys("the order", found, {"class_number": wide, "narrow_class_number": narrow})
    forms = [point["form"] for point in found["points"]]
    equal("the number of points", len(forms), wide if sign == "plus" else narrow)
    require("the forms are of distinct classes", case.pari("are_distinct_classes", d, forms))
    local = [
        [[f"{c['value']}+O({p}^{c['precision']})" for c in point[name]] for name in "xy"]
        for point in found["points"]
        if point["x"] is not None
    ]
    require("the p-adic points are on the curve", case.pari("are_on_curve", curve.ainvs, d, local))
    if found["trace"]:
        require(
            "the trace is on the curve", case.pari("are_on_curve", curve.ainvs, d, [found["trace"]])
        )
        is_sum = case.pari("is_sum", curve.ainvs, d, local, found["trace"])
        require("the trace is the sum of the points", is_sum)
    if found["verified"]:
        polynomial = found["polynomial"]
        require("the points are roots of h_D", case.pari("are_roots", d, local, polynomial))
        require("h_D splits in the class field", case.pari("splits_in_class_field", d, polynomial))
        orbits = [[o["polynomial"], o["multiplicity"], o["y"] or []] for o in found["orbits"]]
        equal(
            "the product of the orbits",
            case.pari("orbit_product", curve.ainvs, d, orbits),
            polynomial,
        )
