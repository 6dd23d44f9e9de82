#!/usr/bin/env python3
"""How time and memory grow with the level.

    benches/scaling.py time 10007 100003 > primes.csv     CPU seconds and peak memory of each level
    benches/scaling.py sample 20000 500000 300 > sample.csv      the same at random levels
    benches/scaling.py fit primes.csv                     the exponents of time and memory
    benches/scaling.py total sample.csv 500000 1000000    core-hours for all levels below each bound
    benches/scaling.py plot sample.csv primes.csv eclib.csv out.svg      needs matplotlib
    benches/scaling.py searches ternary.csv filter.csv out.svg           and so does this

Arguments after `--` go to findcurves in place of `--no-store`: `-- newforms --search filter`, say.
"""

import csv
import math
import os
import random
import statistics
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

BINARY = os.environ.get("FINDCURVES", str(Path(__file__).parent / "../target/release/findcurves"))
SEED = 2026
RED, BLUE, PALE_BLUE = "#b2182b", "#14396b", "#92a8c4"

Row = dict[str, float]


def cost(arguments: list[str]) -> tuple[float, float]:
    """The processor seconds and the peak megabytes of one run, on one thread."""
    child = subprocess.Popen([BINARY, *arguments, "--threads", "1"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"findcurves {' '.join(arguments)} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure(levels: Iterable[int], options: list[str]) -> None:
    print("level,seconds,megabytes")
    for level in levels:
        seconds, megabytes = cost([*(options or ["--no-store"]), str(level)])
        print(f"{level},{seconds:.4f},{megabytes:.1f}", flush=True)


def read(path: str) -> list[Row]:
    with open(path) as lines:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(lines)]


def exponent(rows: list[Row], key: str) -> float:
    """The slope of the least-squares line through the logarithms."""
    logarithms = [[math.log(row[column]) for row in rows] for column in ("level", key)]
    return statistics.linear_regression(*logarithms).slope


def core_hours(rows: list[Row], bound: int) -> float:
    """Takes the mean time at level N to be c·N², with c from the whole sample."""
    c = sum(row["seconds"] for row in rows) / sum(row["level"] ** 2 for row in rows)
    return c * float(bound) ** 3 / 3 / 3600


def plot(series: list[tuple[str, str, str, str]], picture: str) -> None:
    """Each series has a path, a label, a style and a colour."""
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7, 4.2), layout="constrained")
    for path, label, style, colour in series:
        rows = [row for row in read(path) if row["seconds"] > 0.01]
        points = ([row[key] for row in rows] for key in ("level", "seconds"))
        axes.loglog(*points, style, label=label, color=colour)
    axes.set(xlabel="level N", ylabel="CPU seconds, one thread")
    axes.grid(alpha=0.3)
    axes.legend()
    pyplot.rcParams["svg.fonttype"] = "none"
    figure.savefig(picture)


def main(words: list[str]) -> None:
    split = words.index("--") if "--" in words else len(words)
    options = words[split + 1 :]
    match words[:split]:
        case ["time", *levels]:
            measure(map(int, levels), options)
        case ["sample", first, last, count]:
            drawn = random.Random(SEED).sample(range(int(first), int(last)), int(count))
            measure(sorted(drawn), options)
        case ["fit", path]:
            for key in ("seconds", "megabytes"):
                print(f"{key} grow as N^{exponent(read(path), key):.2f}")
        case ["total", path, *bounds]:
            for bound in bounds:
                print(f"below {bound}: {core_hours(read(path), int(bound)):.0f} core-hours")
        case ["plot", sample, primes, eclib, picture]:
            series = [
                (eclib, "eclib, newforms only", "s", RED),
                (sample, "findcurves, random levels", ".", PALE_BLUE),
                (primes, "findcurves, prime levels", "o-", BLUE),
            ]
            plot(series, picture)
        case ["searches", ternary, filtered, picture]:
            series = [(ternary, "with a certificate", "s-", RED), (filtered, "filter", "o-", BLUE)]
            plot(series, picture)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
