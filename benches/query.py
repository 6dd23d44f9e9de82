#!/usr/bin/env python3
"""Times `query` and the pages of `serve` on a store, and the making of its index.

Usage: benches/query.py STORE [--binary PATH]

The store is copied first. Times are seconds by the clock, and the median of several. Those of
`query` are for the whole process.
"""

import argparse
import re
import resource
import shutil
import sqlite3
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

QUERIES = [
    "--count",
    "--rank 2 --sha 2.. --count",
    "--j-invariant 0 --count",
    "--torsion 2,8 --limit 50",
    "--sort -degree --limit 50",
    "--sort -sha --limit 50",
]
PAGES = ["/", "/EllipticCurve/Q/?rank=2", "/EllipticCurve/Q/?sort=-degree&start=5000"]
CURVES = 200


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def report(name: str, job: Callable[[], object]) -> None:
    print(f"{name:<50} {statistics.median(seconds(job) for _ in range(7)):7.3f} s", flush=True)


def query(command: list[str], words: str) -> str:
    line = [*command, "query", *words.split()]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout


def index(command: list[str], store: Path) -> None:
    with closing(sqlite3.connect(store)) as database:
        database.executescript("DROP TABLE IF EXISTS curve_index; VACUUM")
    before = store.stat().st_size
    count = int(query(command, "--count"))
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"indexing {count} curves took {usage.ru_utime + usage.ru_stime:.1f} processor seconds,")
    print(f"and added {store.stat().st_size / before - 1:.0%} to {before / 1e6:.0f} MB")


def pages(command: list[str]) -> None:
    rows = query(command, "--columns lmfdb_label --format csv").split()[1:]
    parts = (re.findall(r"\d+|[a-z]+", label) for label in rows[:: max(len(rows) // CURVES, 1)])
    curves = ["/EllipticCurve/Q/" + "/".join(part) for part in parts]
    serve = [*command, "serve", "--port", "0"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as site:
        assert site.stdout
        connection = HTTPConnection(urlsplit(site.stdout.readline().strip()).netloc)

        def fetch(path: str) -> None:
            connection.request("GET", path)
            reply = connection.getresponse()
            assert reply.read() and reply.status == 200, path

        try:
            for path in PAGES:
                report(path, partial(fetch, path))
            times = [seconds(partial(fetch, path)) for path in curves]
        finally:
            site.terminate()
    print(f"{len(times)} curves: median {statistics.median(times):.4f} s, most {max(times):.4f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("store", type=Path)
    parser.add_argument("--binary", default="target/release/findcurves")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        store = Path(shutil.copy(options.store, folder))
        command = [options.binary, "--store", str(store)]
        index(command, store)
        for words in QUERIES:
            report(f"query {words}", partial(query, command, words))
        pages(command)


if __name__ == "__main__":
    main()
