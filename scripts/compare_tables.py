"""Compares findcurves with John Cremona's published tables, and exits with 1 at a new difference.

    python3 -m scripts.compare_tables 1..20000
    python3 -m scripts.compare_tables 20001..499999 --random 200 --seed 1
    python3 -m scripts.compare_tables 1..1000 --generators -- --threads 1

Whatever follows `--` goes to findcurves. No store is used unless it is named there.
"""

import argparse
import json
import math
import random
import sqlite3
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .cremona import LAST_LEVEL, NoTablesError, add_database_option, open_tables

Record = dict[str, Any]
# The name of a figure, what findcurves gives for it, and what the tables give.
Figure = tuple[str, Any, Any]

# The one class in which the tables call another curve than number 1 optimal.
OPTIMAL_CURVE = {"990h": "990h3"}
# Here the tables are wrong, as `docs/tables.md` shows. Any other value of ours still fails.
ERRATA = {
    "120054bc: regulator of 120054bc1 is 1, published 1.00001486189",
    "190096b: modular_degree is 93312, published 279936",
    "333270bu: modular_degree is 5412814848, published 21651259392",
    "359282a: modular_degree is 2564352, published 10257408",
    "369194a: modular_degree is 1800560, published 7202240",
    "375410g: modular_degree is 58195968, published 232783872",
    "377034t: modular_degree is 80769024, published 323076096",
    "389774b: modular_degree is 1422592, published 5690368",
    "390150gy: ainvs is [1, -1, 1, -217743149855, -39107871633311353], "
    "published [1, -1, 1, -249093869855, -27113903499551353]",
    "390150gy: modular_degree is 1881169920, published 5643509760",
    "457226e: modular_degree is 12496320, published 49985280",
    "461342l: modular_degree is 48743424, published 194973696",
    "463834b: modular_degree is 10483200, published 41932800",
    "495198m: regulator of 495198m3 is 55.0308626032878, published 55.0312869554218",
}
RELATIVE_TOLERANCE = 1e-9
DIFFERENCES_SHOWN = 40


def agree(found: Any, published: Any) -> bool:
    if isinstance(published, float) and found is not None:
        return math.isclose(float(found), published, rel_tol=RELATIVE_TOLERANCE)
    return bool(found == published)


def sha(curve: sqlite3.Row) -> int:
    """The tables give it as a real when the rank is positive."""
    return round(float(curve["sha"]))


def curve_figures(found: Record, published: sqlite3.Row, generators: bool) -> Iterator[Figure]:
    yield "label", found["label"], published["curve"]
    yield "torsion order", math.prod(found["torsion"]), published["tors"]
    yield "tamagawa_product", found["tamagawa_product"], published["cp"]
    yield "real_period", found["real_period"], published["om"]
    if generators:
        points = found["generators"]
        count = None if points is None else len(points)
        yield "number of generators", count, len(json.loads(published["gens"]))
        yield "regulator", found["regulator"], published["reg"]
        yield "sha", found["sha"], sha(published)


def class_figures(
    found: Record, published: sqlite3.Row, curves: list[sqlite3.Row], generators: bool
) -> Iterator[Figure]:
    name = published["class"]
    [optimal] = [row for row in curves if row["curve"] == OPTIMAL_CURVE.get(name, f"{name}1")]
    # The tables have no L-ratio, but their Sha is defined from it.
    l_ratio = Fraction(sha(optimal) * optimal["cp"], optimal["tors"] ** 2)
    yield "class", found["class"], name
    yield "ainvs", found["ainvs"], json.loads(optimal["eqn"])
    yield "analytic_rank", found["analytic_rank"], published["rank"]
    yield "modular_degree", found["modular_degree"], published["deg"]
    yield "l_ratio", found["l_ratio"], "0" if published["rank"] else str(l_ratio)
    yield "l_value", found["l_value"], published["L"]

    models = sorted(curve["ainvs"] for curve in found["curves"])
    yield "the list of curves", models, sorted(json.loads(row["eqn"]) for row in curves)
    for row in curves:
        for curve in found["curves"]:
            if curve["ainvs"] == json.loads(row["eqn"]):
                for key, ours, theirs in curve_figures(curve, row, generators):
                    yield f"{key} of {row['curve']}", ours, theirs


def level_differences(
    tables: sqlite3.Connection, level: int, found: list[Record], generators: bool
) -> Iterator[str]:
    # Classes are matched by equation, so that a wrong label shows as just that.
    unmatched = {tuple(record["ainvs"]): record for record in found}
    if len(unmatched) != len(found):
        yield f"{level}: a class is printed twice"
    for published in tables.execute("select * from t_class where conductor = ?", [level]):
        name = published["class"]
        curves = tables.execute("select * from t_curve where class = ?", [name]).fetchall()
        models = [tuple(json.loads(row["eqn"])) for row in curves]
        match = next((unmatched.pop(model) for model in models if model in unmatched), None)
        if match is None:
            yield f"{name}: missing"
            continue
        for key, ours, theirs in class_figures(match, published, curves, generators):
            if not agree(ours, theirs):
                yield f"{name}: {key} is {ours}, published {theirs}"
    yield from (f"{level}: {list(model)} is not in the tables" for model in unmatched)


def classes_by_level(binary: str, arguments: list[str]) -> defaultdict[int, list[Record]]:
    names_store = any(word.split("=")[0] in ("--store", "--no-store") for word in arguments)
    command = [binary, *arguments, "--format", "json", *([] if names_store else ["--no-store"])]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise ChildProcessError(f"{binary} ended with status {done.returncode}")
    classes = defaultdict(list)
    for record in map(json.loads, done.stdout.splitlines()):
        classes[record["conductor"]].append(record)
    return classes


def level_range(word: str) -> range:
    first, dots, last = word.partition("..")
    levels = range(int(first), int(last if dots else first) + 1)
    if not levels or levels[0] < 1 or levels[-1] > LAST_LEVEL:
        raise argparse.ArgumentTypeError(f"{word} is empty, or not within 1..{LAST_LEVEL}")
    return levels


def parse_options(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m scripts.compare_tables",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "ranges", nargs="+", type=level_range, metavar="LEVELS", help="N or FIRST..LAST"
    )
    parser.add_argument("--binary", default="target/release/findcurves", metavar="PATH")
    add_database_option(parser)
    parser.add_argument("--generators", action="store_true", help="also regulators and Sha")
    parser.add_argument("--random", type=int, metavar="COUNT", help="only so many of the levels")
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="1 unless given")
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_args(words[:end])
    options.passed_on = words[end + 1 :]
    if options.random is not None:
        levels = sorted(set().union(*options.ranges))
        if not 1 <= options.random <= len(levels):
            parser.error(f"--random must be from 1 to {len(levels)}, the number of levels")
        chosen = random.Random(options.seed).sample(levels, options.random)
        options.ranges = [range(level, level + 1) for level in chosen]
    return options


def main() -> int:
    sys.set_int_max_str_digits(0)  # Some generators have thousands of digits.
    options = parse_options(sys.argv[1:])
    arguments = [f"{levels[0]}..{levels[-1]}" for levels in options.ranges]
    arguments += ["--generators"] if options.generators else []
    try:
        tables = open_tables(options.database)
        found = classes_by_level(options.binary, arguments + options.passed_on)
    except (NoTablesError, OSError) as error:
        print(error, file=sys.stderr)
        return 1

    levels = sorted(set(found).union(*options.ranges))
    differences = [
        difference
        for level in levels
        for difference in level_differences(tables, level, found[level], options.generators)
    ]
    for difference in differences[:DIFFERENCES_SHOWN]:
        print(difference + (" (a known error of the tables)" if difference in ERRATA else ""))
    count = sum(map(len, found.values()))
    print(f"{count} classes at {len(levels)} levels, {len(differences)} differences")
    return 0 if ERRATA.issuperset(differences) else 1


if __name__ == "__main__":
    sys.exit(main())
