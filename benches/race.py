#!/usr/bin/env python3
"""Times findcurves beside eclib: one thread each, nothing stored beforehand, CPU seconds.

    benches/race.py newforms 20020 50001    H+(N) alone
    benches/race.py curves 5077 1..1000     on to the optimal curves, which eclib finds in H(N)

Needs a release build, g++, and Debian's libec-dev, libflint-dev, libpari-dev and libntl-dev.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def build_peer() -> Path:
    peer = ROOT / "target/eclib_peer"
    if not peer.exists():
        libraries = ["-lec", "-lntl", "-lpari", "-lflint", "-lgmp", "-lpthread"]
        source = ROOT / "benches/eclib_peer.cc"
        subprocess.run(["g++", "-O2", "-o", str(peer), str(source), *libraries], check=True)
    return peer


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list[str]) -> tuple[float, list[str]]:
    """Runs in an empty folder, where eclib finds no oldforms."""
    with tempfile.TemporaryDirectory() as folder:
        before = cpu_seconds_of_children()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        return cpu_seconds_of_children() - before, done.stdout.splitlines()


def race(binary: Path, peer: Path, job: str, levels: str) -> float:
    command = [str(binary), *(["newforms"] if job == "newforms" else []), levels]
    command += ["--format", "json", "--no-store", "--threads", "1"]
    runs = [timed(command) for _ in range(3)]
    ours, classes = statistics.median(seconds for seconds, _ in runs), len(runs[0][1])
    theirs, lines = timed([str(peer), job, *levels.split("..")])
    count = sum(int(line.split()[1]) for line in lines)
    if count != classes:
        sys.exit(f"{levels}: findcurves found {classes} classes, and eclib {count}")
    ratio = theirs / max(ours, 1e-3)
    print(f"{job} {levels}: eclib {theirs:.2f} s, findcurves {ours:.3f} s, {ratio:.0f}x")
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("job", choices=["newforms", "curves"])
    parser.add_argument("levels", nargs="+", help="N or FIRST..LAST")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/findcurves")
    options = parser.parse_args()
    binary, peer = options.binary.resolve(), build_peer()
    ratios = [race(binary, peer, options.job, levels) for levels in options.levels]
    print(f"geometric mean: {statistics.geometric_mean(ratios):.0f}x eclib")


if __name__ == "__main__":
    main()
