"""Reproduces John Cremona's tables, and records each block of 10000 conductors.

    python3 -m scripts.reproduce                     every block that is not recorded yet
    python3 -m scripts.reproduce 1..49999 --again    recorded ones too, which must come out the same
    python3 -m scripts.reproduce --samples           the slower checks, on one level in a hundred

Stop it at any time: the same command goes on from the last thousand levels that it finished. It
builds the commit that the record names, so that the whole run has one version. It exits with 1 if
anything differs, other than the known errors of the tables.
"""

import argparse
import hashlib
import json
import os
import random
import re
import resource
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .compare_tables import ERRATA, Record, level_differences, level_range
from .cremona import LAST_LEVEL, NoTablesError, add_database_option, open_tables
from .digests import FILES, Block, Digests

ROOT = Path(__file__).resolve().parent.parent
BLOCK = 10_000
# The levels of one process. What they came to is kept, so that no more than these are ever lost.
PART = 1000
# A level is noted if it takes this many seconds by the clock.
SLOW = 10
SAMPLED = 100
DEEP_SECONDS = 60
# Where there are curves, a deep check grows as the square of the index, and takes a minute at about this.
DEEP_INDEX = 350_000


@dataclass
class Part:
    """What some levels came to."""

    counts: list[int]
    seconds: float
    differences: list[str]
    remarks: list[str] = field(default_factory=list)


@dataclass
class Program:
    """One version of findcurves, with a store of its own."""

    folder: Path
    threads: int | None

    def output(
        self, *words: str, store: Path | None = None, limit: float | None = None
    ) -> tuple[str, str]:
        command = [str(self.folder / "findcurves"), *words]
        command += ["--store", str(store or self.folder / "store.db")]
        command += ["--threads", str(self.threads)] if self.threads else []
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit)
        if done.returncode:
            last = (done.stdout + done.stderr)[-600:]
            raise ChildProcessError(f"{' '.join(words)} ended with {done.returncode}: {last}")
        return done.stdout, done.stderr

    def build(self, commit: str) -> None:
        if (self.folder / "findcurves").exists():
            return
        with tempfile.TemporaryDirectory(dir=self.folder) as source:
            archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
            subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
            subprocess.run(["scripts/build-tuned.sh"], cwd=source, check=True)
            shutil.move(Path(source, "target/tuned/findcurves"), self.folder)


def span(levels: range) -> str:
    return f"{levels[0]}..{levels[-1]}"


def pieces(levels: range, size: int) -> list[range]:
    """The runs that start at multiples of `size`, and meet the levels."""
    starts = range(levels[0] - levels[0] % size, levels[-1] + 1, size)
    return [range(max(start, 1), start + size) for start in starts]


def index(level: int) -> int:
    """That of Γ0(N) in the modular group."""
    product, rest = level, level
    for q in range(2, level + 1):
        if rest % q == 0:
            product = product // q * (q + 1)
            while rest % q == 0:
                rest //= q
    return product


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def compared(
    tables: sqlite3.Connection, levels: range, classes: list[Record], generators: bool
) -> list[str]:
    by_level = defaultdict(list)
    for found in classes:
        by_level[found["conductor"]].append(found)
    return [text for n in levels for text in level_differences(tables, n, by_level[n], generators)]


def stage_remarks(explanation: str) -> Iterator[str]:
    """The levels that fell back to the book's route, and the slow ones."""
    for level, stages in re.findall(
        r"^Level (\d+), step(.*?)(?=^Level|\Z)", explanation, re.M | re.S
    ):
        if "Falling back" in stages:
            yield f"{level} fell back to the book's route"
        seconds = sum(map(float, re.findall(r"^\d+\. .* \(([\d.]+) s\)$", stages, re.M)))
        if seconds > SLOW:
            yield f"{level} took {seconds:.0f} s by the clock"


def optimality_remarks(classes: list[Record]) -> Iterator[str]:
    for found in classes:
        optimal = next(curve for curve in found["curves"] if curve["optimal"])
        if optimal is not found["curves"][0] or optimal["manin_constant"] != 1:
            yield f"{optimal['label']} is optimal, with Manin constant {optimal['manin_constant']}"


def part(program: Program, tables: sqlite3.Connection, levels: range) -> Part:
    kept = program.folder / f"{span(levels)}.json"
    if kept.exists():
        return Part(**json.loads(kept.read_text()))
    start = processor_seconds()
    lines, explanation = program.output(span(levels), "--format", "json", "--explain")
    seconds, classes = processor_seconds() - start, [*map(json.loads, lines.splitlines())]
    sizes = [len(found["curves"]) for found in classes]
    result = Part(
        counts=[len(sizes), sum(sizes), sum(size > 1 for size in sizes)],
        seconds=seconds,
        differences=compared(tables, levels, classes, generators=False),
        remarks=[*optimality_remarks(classes), *stage_remarks(explanation)],
    )
    draft = kept.with_suffix(".draft")
    draft.write_text(json.dumps(asdict(result)))
    draft.replace(kept)
    return result


def block(program: Program, tables: sqlite3.Connection, levels: range) -> Block:
    parts = [part(program, tables, some) for some in pieces(levels, PART)]
    classes, curves, several = map(sum, zip(*(each.counts for each in parts), strict=True))
    texts = [program.output(span(levels), "--format", name)[0] for name in FILES]
    differences = [text for each in parts for text in each.differences]
    return Block(
        span(levels),
        *(classes, curves, several, len(differences), round(sum(each.seconds for each in parts))),
        digests=[hashlib.sha256(text.encode()).hexdigest()[:32] for text in texts],
        remarks=differences + [text for each in parts for text in each.remarks],
    )


def add_samples(program: Program, tables: sqlite3.Connection, levels: range, own: Block) -> None:
    """Generators and a deep check, at one random level in each hundred."""
    for hundred in pieces(levels, SAMPLED):
        level = random.Random(hundred[0]).choice(hundred)
        with tempfile.TemporaryDirectory(dir=program.folder) as scratch:
            store, words = Path(scratch, "store.db"), [str(level), "--generators"]
            lines = program.output(*words, "--format", "json", store=store)[0].splitlines()
            wrong = compared(tables, range(level, level + 1), [*map(json.loads, lines)], True)
            own.remarks += wrong
            own.differences += len(wrong)
            own.with_generators += 1
            if lines and index(level) > DEEP_INDEX:
                continue
            try:
                program.output("store", "verify", "--deep", store=store, limit=DEEP_SECONDS)
                own.deeply_checked += 1
            except subprocess.TimeoutExpired:
                pass


def agrees(own: Block) -> bool:
    return own.differences == sum(remark in ERRATA for remark in own.remarks)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m scripts.reproduce",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    whole = range(1, LAST_LEVEL + 1)
    parser.add_argument("levels", nargs="?", type=level_range, default=whole, help="FIRST..LAST")
    parser.add_argument("--again", action="store_true", help="compute recorded blocks too")
    parser.add_argument("--samples", action="store_true", help="add those to recorded blocks")
    parser.add_argument("--commit", action="store_true", help="commit the record after each block")
    parser.add_argument("--record", type=Path, default=ROOT / "data/table_digests.txt")
    parser.add_argument("--folder", type=Path, default=cache / "findcurves-tables", help="for 2 GB")
    parser.add_argument("--threads", type=int, help="all cores unless given")
    add_database_option(parser)
    return parser.parse_args()


def reproduce(options: argparse.Namespace) -> bool:
    """Whether every block agrees."""
    head = ["git", "rev-parse", "--short", "HEAD"]
    record = Digests.read(options.record) if options.record.exists() else None
    record = record or Digests(subprocess.check_output(head, cwd=ROOT, text=True).strip())
    program = Program(options.folder.resolve() / record.commit, options.threads)
    program.folder.mkdir(parents=True, exist_ok=True)
    tables, is_sound = open_tables(options.database), True
    program.build(record.commit)
    for levels in pieces(options.levels, BLOCK):
        own = record.blocks.get(span(levels))
        if own and options.again:
            again = block(program, tables, levels)
            is_same = again.digests == own.digests and agrees(again)
            print(own.levels, "is as recorded" if is_same else f"differs:\n{again}", flush=True)
            is_sound &= is_same
            continue
        if not own or (options.samples and not own.with_generators):
            own = record.blocks[span(levels)] = own or block(program, tables, levels)
            if options.samples:
                add_samples(program, tables, levels, own)
            record.write(options.record)
            print(own, flush=True)
            if options.commit:
                verb = "Sample" if options.samples else "Reproduce"
                message = f"{verb} the tables of conductor {own.levels}"
                subprocess.run(["git", "add", options.record], cwd=ROOT)
                subprocess.run(["git", "commit", "-qm", message, options.record], cwd=ROOT)
        is_sound &= agrees(own)
    print(record.totals())
    return is_sound


def main() -> int:
    sys.set_int_max_str_digits(0)  # Some generators have thousands of digits.
    try:
        return 0 if reproduce(parse_options()) else 1
    except (NoTablesError, OSError, ValueError, subprocess.CalledProcessError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
