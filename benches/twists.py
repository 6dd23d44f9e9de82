#!/usr/bin/env python3
"""Times `findcurves twists` beside PARI/GP on one thread, and checks that their answers agree.

Usage: benches/twists.py [BINARY]     (default: target/release/findcurves; needs `gp`)

Times are processor seconds. Those of findcurves are for the whole process, and the least of five;
those of PARI are for the computation alone.
"""

import json
import resource
import subprocess
import sys
from typing import Any

CURVE = "[0,-1,1,-10,-20]"

EACH_TWIST = f"""
E = ellinit({CURVE}); D = [d | d <- [-4999..-1], isfundamental(d)]; gettime();
L = [ellL1(ellinit(elltwist(E, d))) | d <- D]; print(gettime() / 1000.);
for(i = 1, #D, printf("%d %.14f\\n", D[i], L[i]));
"""

TWO_FORMS = """
gettime(); g = Vec(qfrep([3,1,1; 1,15,-7; 1,-7,15], 10^6)); \
h = Vec(qfrep([4,0,2; 0,11,0; 2,0,12], 10^6)); print(gettime() / 1000.);
for(n = 3, 10^6, if(isfundamental(-n), print(-n, " ", g[n] - h[n])));
"""


def pari(script: str) -> tuple[float, dict[int, float]]:
    """The seconds that a script reports, and its value at each discriminant."""
    command = ["gp", "-q", "-f", "-s", "1G", "-D", "nbthreads=1"]
    done = subprocess.run(command, input=script, text=True, capture_output=True, check=True)
    seconds, *rows = done.stdout.splitlines()
    return float(seconds), {int(d): float(value) for d, value in map(str.split, rows)}


def findcurves(binary: str, least: int, *flags: str) -> tuple[float, list[dict[str, Any]]]:
    """The seconds and the output of the twists of 11a with least ≤ d < 0."""
    command = [binary, "twists", CURVE, "--from", str(least), "--to", "-1", *flags]
    command += ["--format", "json", "--threads", "1", "--no-store"]
    times = []
    for _ in range(5):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        output = subprocess.run(command, capture_output=True, check=True).stdout
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times), [json.loads(line) for line in output.splitlines()]


def report(job: str, ours: float, theirs: float) -> None:
    print(f"{job:<44} {ours:8.4f} s   PARI {theirs:6.2f} s   {theirs / ours:6.0f}×", flush=True)


def main() -> None:
    binary = sys.argv[1] if len(sys.argv) > 1 else "target/release/findcurves"

    theirs, values = pari(EACH_TWIST)
    for method in ["theta", "symbols", "analytic"]:
        ours, rows = findcurves(binary, -4999, "--method", method)
        errors = [abs(float(row["value"]) - values[row["d"]]) for row in rows]
        if len(rows) != len(values) or max(errors) > 1e-11:
            sys.exit(f"{method} disagrees with ellL1")
        report(f"-5000 < d < 0 by {method}, beside ellL1", ours, theirs)

    theirs, coefficients = pari(TWO_FORMS)
    _, rows = findcurves(binary, -(10**6), "--method", "theta")
    if {row["d"]: row["coefficient"] for row in rows} != coefficients:
        sys.exit("the coefficients disagree with qfrep")
    ours, _ = findcurves(binary, -(10**6), "--method", "theta", "--summary")
    report("series and summary to 10^6, beside qfrep", ours, theirs)


if __name__ == "__main__":
    main()
