"""One random case: its calls of the two programs, and the comparisons of their answers."""

import copy
import json
import random
import shlex
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .programs import Pari, literal, run

# An exact zero has no last place; PARI's value must then be this close.
NOISE = Fraction(1, 10**24)


class MismatchError(Exception):
    """findcurves failed, or its answer is not PARI's."""


class RefusedError(Exception):
    """findcurves refused what its manual says that it refuses."""


class GaveUpError(Exception):
    """findcurves said that it found no generators within a short `--time-limit`."""


class Case:
    """Answers are remembered, so that the case can be replayed with one of them changed."""

    def __init__(self, name: str, binary: str, seconds: int, pari: Pari) -> None:
        self.name, self.binary, self.seconds, self.gp = name, binary, seconds, pari
        self.answers: list[list[Any]] = []
        self.values: dict[str, Any] = {}
        self.may_give_up = False
        self.rewind()

    def rewind(self) -> None:
        self.random = random.Random(self.name)
        self.commands: list[str] = []
        self.is_replay = bool(self.answers)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pari(self, function: str, *arguments: Any) -> Any:
        code = f"{function}({','.join(map(literal, arguments))})"
        if code not in self.values:
            self.values[code] = self.gp.evaluate(code)
        return copy.deepcopy(self.values[code])

    def findcurves(self, *arguments: Any, refused: bool = False) -> list[Any]:
        """The lines of output. The input must be refused if, and only if, `refused` is true."""
        words = [literal(argument) for argument in arguments]
        words += [] if "--store" in words else ["--no-store"]
        words += [] if "--format" in words else ["--format", "json"]
        words += [] if "--threads" in words else ["--threads", "1"]
        self.commands.append(shlex.join(["findcurves", *words]))
        if len(self.commands) > len(self.answers):
            done = run([self.binary, *words], self.seconds)
            if done.returncode == 2 and refused:
                raise RefusedError
            if done.returncode == 1 and "not found in time" in done.stderr and self.may_give_up:
                raise GaveUpError
            if done.returncode != 0 or refused:
                raise MismatchError(f"exit status {done.returncode}: {done.stderr.strip()[:600]}")
            is_json = words[words.index("--format") + 1] == "json"
            lines = done.stdout.splitlines()
            self.answers.append([json.loads(line) if is_json else line for line in lines])
        return copy.deepcopy(self.answers[len(self.commands) - 1])

    def one(self, *arguments: Any, refused: bool = False) -> Any:
        lines = self.findcurves(*arguments, refused=refused)
        equal("the number of lines", len(lines), 1)
        return lines[0]


def require(what: str, holds: object) -> None:
    if not holds:
        raise MismatchError(f"it is false that {what}")


def equal(what: str, found: Any, expected: Any) -> None:
    if found != expected:
        raise MismatchError(f"{what} is {str(found)[:400]}, not {str(expected)[:400]}")


def rational(what: str, found: Any, expected: Any) -> None:
    equal(what, found, str(Fraction(expected)))


def units_apart(found: str, expected: Any) -> Fraction:
    """The error of a printed real, in units of its last place."""
    unit = NOISE if found == "0" else Fraction(10) ** int(Decimal(found).as_tuple().exponent)
    return abs(Fraction(found) - Fraction(expected)) / unit


def is_near(found: str, expected: Any) -> bool:
    return units_apart(found, expected) <= 1


def real(what: str, found: str, expected: Any, digits: int = 15) -> None:
    if not is_near(found, expected):
        raise MismatchError(f"{what} is {found}, not {expected}")
    if Fraction(found):
        require(f"{found} has {digits} digits", len(Decimal(found).as_tuple().digits) >= digits)


def same_keys(what: str, found: dict[str, Any], expected: dict[str, Any]) -> None:
    """Compares the exact values under each key that PARI gives."""
    for key, value in expected.items():
        equal(f"{key} of {what}", found[key], value)
