#!/usr/bin/env python3
"""Times generators beside PARI's `ellheegner` on one thread, over the rank 1 classes of 5000..5050.

Usage: benches/heegner.py [BINARY]     (default: target/release/findcurves; needs `gp`)

Times are processor seconds. PARI's is for one point on each optimal curve. That of findcurves is for
the whole process, which reads the levels from a store, and gives proved generators, the regulator
and Sha of every curve of every rank; it is the least of three.
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

LEVELS = "5000..5050"

SCRIPT = """
curves = [ellinit(a) | a <- %s]; gettime();
points = [ellheegner(E) | E <- curves]; print(gettime() / 1000.);
for(i = 1, #curves, printf("%%.15f\\n", ellheight(curves[i], points[i])));
"""


def findcurves(binary: str, store: Path, *flags: str) -> tuple[float, list[dict[str, Any]]]:
    """The seconds of a run, and its classes of rank 1."""
    command = [binary, LEVELS, "--format", "json", "--threads", "1", "--store", str(store), *flags]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, capture_output=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, [
        row for row in map(json.loads, output.splitlines()) if row["analytic_rank"] == 1
    ]


def agrees(row: dict[str, Any], height: float) -> bool:
    """Whether a point of this height is a multiple of the generator of the optimal curve."""
    regulator = next(float(curve["regulator"]) for curve in row["curves"] if curve["optimal"])
    multiple: float = (height / regulator) ** 0.5
    return multiple > 0.5 and abs(multiple - round(multiple)) < 1e-9


def main() -> None:
    binary = sys.argv[1] if len(sys.argv) > 1 else "target/release/findcurves"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _, rows = findcurves(binary, folder / "levels.db")
        script = SCRIPT % [row["ainvs"] for row in rows]
        command = ["gp", "-q", "-f", "-s", "1G", "-D", "nbthreads=1"]
        done = subprocess.run(command, input=script, text=True, capture_output=True, check=True)
        theirs, *heights = map(float, done.stdout.split())
        print(f"{len(rows)} classes of rank 1; ellheegner takes {theirs:.2f} s")

        for method in ["heegner", "auto"]:
            stores = [
                shutil.copy(folder / "levels.db", folder / f"{method}{i}.db") for i in range(3)
            ]
            runs = [findcurves(binary, Path(store), "--points", method) for store in stores]
            ours, rows = min(runs, key=lambda run: run[0])
            if len(rows) != len(heights) or not all(map(agrees, rows, heights)):
                sys.exit(f"--points {method} disagrees with ellheegner")
            print(f"--points {method:<8} {ours:6.3f} s {theirs / ours:6.1f}×")


if __name__ == "__main__":
    main()
