#!/usr/bin/env python3
"""Times `variety` beside Sage on one thread, and checks that the answers agree. The job `budgets`
times three commands against their limits.

Usage: benches/newforms.py [--binary PATH] [--sage PYTHON] [--levels A B] [JOB...]
       (jobs: variety, budgets)

Times are processor seconds. Those of findcurves are for the whole process, and the least of three.
Those of Sage are for the computation alone, which leaves out congruence numbers and derivatives.
"""

import argparse
import json
import sys
from typing import Any

from symbols import findcurves, report, timed

BUDGETS = [("orbits 6752 --coefficients 1000", 5), ("variety 389", 2), ("periods 171713.2.a.a", 30)]
PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]

SAGE = """
import json, time
from sage.all__sagemath_schemes import prime_divisors
from sage.modular.abvar.constructor import J0
def tried(job):
    try:
        return job()
    except Exception:  # It has no answer at an additive prime, and fails at a few others.
        return None
rows, start = [], time.process_time()
for N in range({first}, {last} + 1):
    for A in J0(N).new_subvariety().decomposition():
        torsion, bad = A.rational_torsion_subgroup(), prime_divisors(N)
        tried(lambda: (A.lseries().rational_part(), A.lseries()(1)))
        rows.append(dict(
            level=N,
            traces=[A.dimension(), *(A.hecke_operator(p).matrix().trace() / 2 for p in {primes})],
            kernel=A.modular_kernel().invariants(),
            components=[tried(lambda: A.component_group_order(p)) for p in bad],
            tamagawa=[tried(lambda: A.tamagawa_number_bounds(p)[:2]) for p in bad if N % p**2],
            torsion=tried(lambda: [torsion.divisor_of_order(), torsion.multiple_of_order()]),
        ))
print(json.dumps([time.process_time() - start, rows], default=lambda x: int(x)))
"""


def overlap(ours: list[int], theirs: list[int] | None) -> bool:
    """Whether two pairs of a divisor and a multiple can hold of one number."""
    return theirs is None or ours[1] % theirs[0] == 0 == theirs[1] % ours[0]


def agrees(ours: dict[str, Any], theirs: dict[str, Any]) -> bool:
    orders = zip(ours["component_groups"].values(), theirs["components"], strict=True)
    bounds = [at for p, at in ours["tamagawa_bounds"].items() if ours["level"] % int(p) ** 2]
    return (
        ours["modular_kernel"] == theirs["kernel"]
        and all(other in (None, order) for order, other in orders)
        and all(map(overlap, bounds, theirs["tamagawa"]))
        and overlap(ours["dual_torsion_bounds"], theirs["torsion"])
    )


def race(options: argparse.Namespace) -> None:
    first, last = options.levels
    script = SAGE.format(first=first, last=last, primes=PRIMES)
    theirs, rows = json.loads(timed([options.sage, "-c", script])[1].splitlines()[-1])
    ours, found = findcurves(options.binary, "variety", f"{first}..{last}")
    by_traces = {(a["level"], *(a["traces"][n - 1] for n in [1, *PRIMES])): a for a in found}
    report(f"variety {first}..{last}, {len(found)} of them", ours, "Sage", theirs)
    wrong = [row for row in rows if not agrees(by_traces[row["level"], *row["traces"]], row)]
    if wrong or len(rows) != len(found):
        sys.exit(f"Sage has {len(rows)}, of which these disagree: {wrong}")


def budgets(options: argparse.Namespace) -> None:
    for command, allowed in BUDGETS:
        seconds = findcurves(options.binary, *command.split())[0]
        print(f"{command:<46} {seconds:7.3f} s, of {allowed} s allowed", flush=True)
        if seconds > allowed:
            sys.exit("that is too slow")


def main() -> None:
    jobs = {"variety": race, "budgets": budgets}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", default=list(jobs), metavar="JOB")
    parser.add_argument("--binary", default="target/release/findcurves")
    parser.add_argument("--sage", default="python3", help="a Python that has Sage")
    parser.add_argument("--levels", type=int, nargs=2, default=[100, 200])
    options = parser.parse_args()
    for job in options.jobs:
        jobs[job](options)


if __name__ == "__main__":
    main()
