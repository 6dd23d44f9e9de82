"""The record of a reproduction of the tables, `data/table_digests.txt`."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

FILES = ["allcurves", "alldegphi", "opt_man"]
NUMBERS = "classes curves several differences seconds with_generators deeply_checked".split()


@dataclass
class Block:
    """One line, and the remarks under it. `data/README.md` explains the numbers."""

    levels: str
    classes: int
    curves: int
    several: int
    differences: int
    seconds: int
    with_generators: int = 0
    deeply_checked: int = 0
    digests: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        numbers = (str(getattr(self, name)) for name in NUMBERS)
        return "\n# ".join([" ".join([self.levels, *numbers, *self.digests]), *self.remarks])


@dataclass
class Digests:
    commit: str
    blocks: dict[str, Block] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> Self:
        title, _, *lines = path.read_text().splitlines()
        record = cls(title.split()[-1])
        for entry in re.findall(r"^[^#\n].*(?:\n# .*)*", "\n".join(lines), re.M):
            line, *remarks = entry.split("\n# ")
            levels, *words = line.split()
            numbers = dict(zip(NUMBERS, map(int, words[: -len(FILES)]), strict=True))
            digests = words[-len(FILES) :]
            record.blocks[levels] = Block(levels, **numbers, digests=digests, remarks=remarks)
        return record

    def write(self, path: Path) -> None:
        blocks = sorted(self.blocks.values(), key=lambda block: int(block.levels.split(".")[0]))
        head = [f"# findcurves at commit {self.commit}", " ".join(["# levels", *NUMBERS, *FILES])]
        draft = path.with_suffix(".draft")
        draft.write_text("".join(f"{line}\n" for line in [*head, *blocks]))
        draft.replace(path)

    def totals(self) -> str:
        sums = {name: sum(getattr(b, name) for b in self.blocks.values()) for name in NUMBERS}
        return f"{len(self.blocks)} blocks: " + ", ".join(f"{n} {name}" for name, n in sums.items())
