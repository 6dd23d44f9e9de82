#!/usr/bin/env python3
"""Times numerical symbols beside Sage and the modular degree beside sympow, on one thread, and
checks that the answers agree.

Usage: benches/symbols.py [--binary PATH] [--sage PYTHON] [JOB...]    (jobs: symbols, large, degree)

Times are processor seconds. Those of findcurves are for the whole process, and the least of three;
those of Sage are for the computation alone.
"""

import argparse
import json
import re
import resource
import subprocess
import sys
from typing import Any

RANK_FOUR = "[1,-1,0,-79,289]"
EIGHT_DIGITS = "[0,0,0,101,103]"
TEN_DIGITS = ["[0,0,1,-541,9]", "[0,0,1,7,4810]"]

SAGE = """
import json, time
from sage.all__sagemath_schemes import QQ, EllipticCurve
from sage.schemes.elliptic_curves.mod_sym_num import ModularSymbolNumerical
curve = EllipticCurve({curve})
start = time.process_time()
symbol = ModularSymbolNumerical(curve)
values = {call}
seconds = time.process_time() - start
print(json.dumps([seconds, {{str(r): str(value) for r, value in values.items()}}]))
"""


def timed(command: list[str]) -> tuple[float, str]:
    """The processor seconds and the output of a command."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def findcurves(binary: str, *words: str) -> tuple[float, list[dict[str, Any]]]:
    command = [binary, *words, "--format", "json", "--threads", "1", "--no-store"]
    seconds, output = min(timed(command) for _ in range(3))
    return seconds, [json.loads(line) for line in output.splitlines()]


def report(job: str, ours: float, peer: str, theirs: float) -> None:
    print(f"{job:<46} {ours:7.3f} s   {peer} {theirs:5.1f} s   {theirs / ours:4.0f}×", flush=True)


def race_sage(binary: str, python: str) -> None:
    jobs = [
        (RANK_FOUR, ["--denominator", "3125"], "symbol.all_values_for_one_denominator(3125)"),
        (EIGHT_DIGITS, ["1/107"], "{'1/107': symbol(QQ(1) / 107)}"),
    ]
    for curve, cusps, call in jobs:
        theirs, values = json.loads(timed([python, "-c", SAGE.format(curve=curve, call=call)])[1])
        ours, rows = findcurves(binary, "symbol", curve, *cusps, "--engine", "numerical")
        if {row["cusp"]: row["plus"] for row in rows} != values:
            sys.exit(f"the symbols of {curve} disagree with Sage")
        report(f"symbol {curve} {' '.join(cusps)}", ours, "Sage", theirs)


def time_large_conductors(binary: str) -> None:
    for curve in TEN_DIGITS:
        seconds, _ = findcurves(binary, "symbol", curve, "1/7")
        print(f"{f'symbol {curve} 1/7':<46} {seconds:7.3f} s", flush=True)


def race_sympow(binary: str) -> None:
    theirs, output = timed(["sympow", "-curve", EIGHT_DIGITS, "-moddeg"])
    ours, [row] = findcurves(binary, "curve", EIGHT_DIGITS)
    if re.findall(r"Modular Degree is (\d+)", output) != [str(row["degree"])]:
        sys.exit("the degree disagrees with sympow")
    report(f"curve {EIGHT_DIGITS}", ours, "sympow", theirs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", default=["symbols", "large", "degree"])
    parser.add_argument("--binary", default="target/release/findcurves")
    parser.add_argument("--sage", default="python3", help="a Python that has passagemath")
    arguments = parser.parse_args()
    jobs = {
        "symbols": lambda: race_sage(arguments.binary, arguments.sage),
        "large": lambda: time_large_conductors(arguments.binary),
        "degree": lambda: race_sympow(arguments.binary),
    }
    for job in arguments.jobs:
        jobs.get(job, lambda: parser.error(f"the jobs are {', '.join(jobs)}"))()


if __name__ == "__main__":
    main()
