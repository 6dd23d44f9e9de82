"""Prints the licence notices of the crates that go into the command and the Python module."""

import json
import subprocess
from collections import defaultdict
from pathlib import Path

NOTICES = ("LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE")


def cargo(*words: str) -> str:
    return subprocess.check_output(["cargo", *words, "--locked"], text=True)


def main() -> None:
    tree = cargo("tree", "--workspace", "--edges", "normal", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    holders: dict[str, list[str]] = defaultdict(list)
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        if crate["source"] is None or (crate["name"], "v" + crate["version"]) not in linked:
            continue
        # A crate that carries C code, as libmimalloc-sys does, has that code's notice deeper down.
        files = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
        notices = [f for f in files if f.is_file() and f.name.upper().startswith(NOTICES)]
        authors = ", ".join(crate["authors"]) or "its authors"
        texts = [notice.read_text(errors="replace") for notice in notices]
        for text in texts or [f"Licensed as {crate['license']} by {authors}."]:
            holders[text.strip()].append(f"{crate['name']} {crate['version']}")
    for text, names in holders.items():
        print("=" * 80, *names, "", text, "", sep="\n")


if __name__ == "__main__":
    main()
