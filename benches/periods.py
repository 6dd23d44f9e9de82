#!/usr/bin/env python3
"""Races `findcurves periods` against PARI/GP, or compares their answers on random spaces.

benches/periods.py race
benches/periods.py compare --spaces 200 --seed 1
"""

import argparse
import json
import math
import random
import resource
import subprocess
import sys
from typing import Any

COEFFICIENTS = 30

# For each orbit: the traces to Q of a_1 to a_B, and perhaps the L-values at each embedding.
ORBITS = """
orbits(N, k, c, B, values) = {
  my(G = znstar(N, 1), mf = mfinit([N, k, [G, znconreylog(G, c)]], 0));
  my(forms = mfeigenbasis(mf), fields = mffields(mf));
  vector(#forms, i,
    my(base = mfparams(forms[i])[5], an = mfcoefs(forms[i], B)[2..B+1], L = []);
    my(down(a) = trace(Mod(liftpol(trace(Mod(liftpol(a) * Mod(1, base), fields[i]))), base)));
    if(values, L = lfunmf(mf, forms[i]); if(poldegree(fields[i]) == 1, L = [L]));
    my(parts(z) = [Strprintf("%.17g", real(z)), Strprintf("%.17g", imag(z))]);
    [apply(down, an), [vector(k - 1, j, parts(lfun(l, j))) | l <- L]])
};
"""

RACES = [
    (125, "mfsymbol", 20, "[mfsymbol(mf, f) | f <- mfeigenbasis(mf)]"),
    (389, "lfunmf", 10, "[[lfun(l, 1) | l <- v] | v <- lfunmf(mf)]"),
]
BUDGETS = [(389, 2.0), (2003, 60.0)]


def run(command: list[str], script: str = "") -> tuple[str, float]:
    """A command's output, and its seconds of processor time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if "***" in done.stderr:
        sys.exit(done.stderr)
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def pari(script: str) -> tuple[str, float]:
    return run(["gp", "-qf", "-s", "1G", "-D", "nbthreads=1"], script)


def periods(binary: str, *words: object) -> tuple[list[Any], float]:
    options = ["--format", "json", "--threads", "1", "--no-store"]
    text, seconds = run([binary, "periods", *map(str, words), *options])
    return [json.loads(line) for line in text.splitlines()], seconds


def race(binary: str) -> bool:
    """Times both at 38 digits. findcurves always gives the periods and the L-values together."""
    passed = True
    for level, name, target, work in RACES:
        theirs = pari(f"mf = mfinit([{level}, 2], 0); {work};\n")[1]
        ours = periods(binary, level, "--digits", 38)[1]
        ratio = theirs / ours
        print(f"level {level}: {name} {theirs:.2f} s, findcurves {ours:.3f} s, {ratio:.0f}x")
        passed &= ratio >= target
    for level, budget in BUDGETS:
        ours = periods(binary, level, "--digits", 38)[1]
        print(f"level {level}: all periods in {ours:.2f} s, of {budget:.0f} s allowed")
        passed &= ours <= budget
    return passed


def same_values(ours: list[Any], theirs: list[Any]) -> bool:
    """Whether each of PARI's embeddings has the L-values of one of ours."""

    def number(parts: list[str]) -> complex:
        return complex(*(float(part.replace(" ", "")) for part in parts))

    def near(row: list[Any], other: list[Any]) -> bool:
        pairs = zip(map(number, row), map(number, other), strict=True)
        return all(abs(z - w) <= 1e-12 * (1 + abs(z)) for z, w in pairs)

    return len(ours) == len(theirs) and all(any(near(a, b) for b in ours) for a in theirs)


def compare(binary: str, spaces: int, seed: int, largest: int) -> bool:
    """Compares traces on spaces with newforms of dimension up to `largest` over Q, and L-values on
    those up to a third of that."""
    draw = random.Random(seed)
    seen: set[tuple[int, int, int]] = set()
    orbits = with_values = faults = 0
    while len(seen) < spaces:
        k = draw.choice([2, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 12])
        n = draw.randint(1, 400 // k)
        c = 1 if draw.random() < 0.1 else draw.randint(1, n)
        if math.gcd(c, n) > 1 or (n, k, c) in seen:
            continue
        words = [str(n), "--weight", str(k), "--character", str(c)]
        space = json.loads(run([binary, "space", *words, "--sign", "plus", "--format", "json"])[0])
        order = space["character_order"]
        size = space["new_dimension"] * sum(math.gcd(j, order) == 1 for j in range(order))
        if not 0 < size <= largest:
            continue
        seen.add((n, k, c))
        values = 3 * size <= largest
        ours = periods(binary, *words)[0]
        text = pari(f"{ORBITS}\nprint(orbits({n}, {k}, {c}, {COEFFICIENTS}, {int(values)}))\n")[0]
        theirs = sorted(json.loads(text))
        agrees = [f["traces"][:COEFFICIENTS] for f in ours] == [traces for traces, _ in theirs]
        if agrees and values:
            agrees = all(any(same_values(f["l_values"], g[1]) for f in ours) for g in theirs)
        if not agrees:
            print(f"level {n}, weight {k}, character {c} differs", flush=True)
            faults += 1
        orbits += len(ours)
        with_values += values
    print(f"{spaces} spaces, {orbits} orbits, L-values in {with_values} spaces: {faults} differ")
    return faults == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["race", "compare"])
    parser.add_argument("--binary", default="target/release/findcurves")
    parser.add_argument("--spaces", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--largest", type=int, default=48, help="new dimension over Q")
    given = parser.parse_args()
    if given.task == "race":
        sys.exit(not race(given.binary))
    sys.exit(not compare(given.binary, given.spaces, given.seed, given.largest))


if __name__ == "__main__":
    main()
