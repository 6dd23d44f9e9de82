#!/usr/bin/env python3
"""Times overconvergent symbols beside PARI/GP's `mspadicmoments`, on one thread.

Usage: benches/overconvergent.py [BINARY]     (default: target/release/findcurves; needs `gp`)

Times are processor seconds. Those of findcurves are for the whole process, with no stored moments
at the start; those of PARI are for the lift and the moments alone.
"""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

CURVE = "[0,-1,1,-10,-20]"
ROWS = Path(__file__).parent.parent / "tests/data/stark_heegner.jsonl"

MOMENTS = f"""
[M, phi] = msfromell(ellinit({CURVE}), 1); gettime();
mu = mspadicmoments(mspadicinit(M, 11, 100, 0), phi); print(gettime() / 1000.);
print(truncate(polcoef(mspadicseries(mu), 1) + O(11^90)));
"""


def findcurves(binary: str, *words: str) -> tuple[float, dict[str, Any]]:
    """The seconds and the output of one command."""
    command = [binary, *words, "--format", "json", "--threads", "1"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, capture_output=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, json.loads(output)


def series(binary: str, digits: int) -> tuple[float, int]:
    """The seconds for the 11-adic L-series of 11a, and its coefficient of T."""
    flags = ["--method", "overconvergent", "--precision", str(digits), "--no-store"]
    seconds, row = findcurves(binary, "padic-l", CURVE, "11", *flags)
    return seconds, int(row["coefficients"][1]["value"])


def table_1(binary: str) -> float:
    """The seconds for the 23 polynomials of 37a, one process for each and one store for all."""
    total = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for row in map(json.loads, ROWS.read_text().splitlines()[:23]):
            flags = ["--discriminant", str(row["d"]), "--store", f"{folder}/store.db"]
            seconds, found = findcurves(binary, "stark-heegner", str(row["ainvs"]), *flags)
            if found["polynomial"] != row["polynomial"]:
                sys.exit(f"D = {row['d']} disagrees with the table")
            total += seconds
    return total


def main() -> None:
    binary = sys.argv[1] if len(sys.argv) > 1 else "target/release/findcurves"
    command = ["gp", "-q", "-f", "-s", "1G", "-D", "nbthreads=1"]
    done = subprocess.run(command, input=MOMENTS, text=True, capture_output=True, check=True)
    theirs, expected = done.stdout.split()
    ours, coefficient = min(series(binary, 100) for _ in range(3))
    if coefficient % 11**90 != int(expected):
        sys.exit("the series disagrees with mspadicseries")
    ratio = float(theirs) / ours
    print(f"11a, 100 digits {ours:8.3f} s   PARI {float(theirs):.2f} s   {ratio:.0f}×", flush=True)
    print(f"11a, 400 digits {series(binary, 400)[0]:8.3f} s", flush=True)
    print(f"Table 1         {table_1(binary):8.3f} s")


if __name__ == "__main__":
    main()
