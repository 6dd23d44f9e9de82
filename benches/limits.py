#!/usr/bin/env python3
"""Runs each kind of job at a usual size and at ten times that, and prints docs/limits.md's table.

Usage: benches/limits.py [WORD...]     (only the jobs with one of these words; all by default)

The binary is $FINDCURVES, or target/release/findcurves. Times are processor seconds on one thread.
"""

import sys

from scaling import cost

# A command with @ for its size, the usual size, and about ten times that.
JOBS = [
    ("@", "100003", "1000003"),
    ("newforms @", "510510", "4849845"),
    ("orbits @ --dimension 6", "100003", "1000003"),
    ("orbits @", "503", "5003"),
    ("orbits 1 --weight @", "40", "400"),
    ("periods @", "199", "2003"),
    ("1..@ --generators", "1000", "10000"),
    ("lvalue 37a1 --character @", "101", "1009"),
    ("padic-l 37a1 3 --precision @", "30", "300"),
    ("padic-l 11a1 @ --invariants", "101", "1009"),
    ("padic-l 389a1 @ --sha", "23", "233"),
    ("padic-l 37a1 @ --invariants", "19", "257"),
    ("twists 32a --from -@ --to -1 --summary", "10^7", "10^8"),
    ("brandt @ --hecke 2", "1100", "11000"),
    ("brandt 389a --terms @", "10^5", "10^6"),
    ("stark-heegner 11a --from 1 --to @", "50", "500"),
]


def main() -> None:
    print("| job | usual size | seconds | MB | tenfold | seconds | MB |\n" + "| --- " * 7 + "|")
    for command, *sizes in JOBS:
        if sys.argv[1:] and not set(sys.argv[1:]) & set(command.split()):
            continue
        cells = [f"`{command}`"]
        for size in sizes:
            seconds, megabytes = cost([*command.replace("@", size).split(), "--no-store"])
            cells += [size, f"{float(f'{seconds:.2g}'):g}", f"{megabytes:.0f}"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
