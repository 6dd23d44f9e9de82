"""Compares every command of findcurves with PARI/GP on seeded random input."""

import argparse
import shutil
import signal
import sys
import tempfile
import traceback
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from . import columns, curves, forms, iwasawa, newforms, points, ranges, store, symbols
from .case import Case, GaveUpError, MismatchError, RefusedError
from .perturb import perturb
from .programs import NoOracleError, OutOfTimeError, Pari, PariError

CHECKS: list[Callable[[Case], None]] = [
    *(curves.levels, curves.generators, curves.newforms, curves.curve, curves.degree),
    *(curves.large_curve, curves.points, curves.high_points, curves.ranks),
    *(symbols.symbol, symbols.large_symbol, symbols.lvalue, symbols.padic_methods),
    *(symbols.character, symbols.padic_l, symbols.twists, symbols.root_numbers, forms.space),
    *(iwasawa.invariants_at_two, iwasawa.sha_in_rank_zero, points.quadratic_heegner),
    *(iwasawa.branches, iwasawa.padic_sha, forms.orbits, forms.small_orbits),
    *(forms.periods, forms.brandt, points.heegner, points.stark_heegner, store.store),
    *(curves.support, forms.brandt_form, ranges.characters, ranges.primes, ranges.discriminants),
    *(columns.invariants, columns.digits, columns.integral_points, columns.galois_images),
    *(columns.congruences, newforms.charpolys, newforms.inner_twists, newforms.minimal_twists),
    *(newforms.congruent_forms, newforms.variety, newforms.orbit_lvalue, newforms.surfaces),
]
OUTCOMES = ["compared", "refused", "gave up", "no oracle", "too slow", "failed"]


@dataclass
class Tally:
    check: Callable[[Case], None]
    seconds: float = 0
    outcomes: Counter[str] = field(default_factory=Counter)
    caught: dict[str, bool] = field(default_factory=dict)


def attempt(case: Case, check: Callable[[Case], None]) -> tuple[str, str]:
    """The outcome, and what to say of it."""
    try:
        check(case)
    except RefusedError:
        return "refused", ""
    except GaveUpError:
        return "gave up", ""
    except NoOracleError:
        return "no oracle", ""
    except OutOfTimeError as error:
        return "too slow", str(error)
    except (MismatchError, PariError) as error:
        return "failed", str(error)[:1500]
    except Exception:
        return "failed", traceback.format_exc(limit=-2)
    return "compared", ""


def report(tallies: dict[str, Tally]) -> None:
    print(f"\n{'':14}" + "".join(f"{name:>11}" for name in [*OUTCOMES, "seconds"]))
    everything = sum((tally.outcomes for tally in tallies.values()), Counter[str]())
    total = Tally(CHECKS[0], sum(tally.seconds for tally in tallies.values()), everything)
    for name, tally in {**tallies, "all": total}.items():
        counts = [*(tally.outcomes[outcome] for outcome in OUTCOMES), round(tally.seconds)]
        print(f"{name:14}" + "".join(f"{count:11}" for count in counts))
    for name, tally in tallies.items():
        if tally.caught:
            missed = [path[1:] for path, is_caught in tally.caught.items() if not is_caught]
            print(f"{name}: noticed {len(tally.caught) - len(missed)} keys; not", *missed or ["-"])


def main() -> int:
    checks = {check.__name__.replace("_", "-"): check for check in CHECKS}
    parser = argparse.ArgumentParser(prog="python3 -m scripts.differential", description=__doc__)
    parser.add_argument("--binary", default="target/release/findcurves")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--minutes", type=float, default=5, help="of processor time")
    parser.add_argument("--only", nargs="+", choices=checks, default=list(checks), metavar="CHECK")
    parser.add_argument("--index", type=int, help="run only this case of each check")
    parser.add_argument("--limit", type=int, default=30, help="processor seconds for a command")
    parser.add_argument("--pari-limit", type=int, default=5, help="the same for a call of PARI")
    parser.add_argument("--perturb", action="store_true", help="see that wrong answers are noticed")
    options = parser.parse_args()
    for program in (options.binary, "gp"):
        if shutil.which(program) is None:
            parser.error(f"{program} is not a program")
    pari = Pari(options.pari_limit)
    try:
        pari.evaluate("#ellsearch(11)")
    except PariError as error:
        parser.error(f"gp cannot read its package elldata (on Debian, pari-elldata): {error}")
    sys.set_int_max_str_digits(0)
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    # A copy, so that a new build cannot change the program in the middle of a run.
    folder = tempfile.TemporaryDirectory(prefix="differential-")
    binary = shutil.copy(str(shutil.which(options.binary)), folder.name)
    tallies = {name: Tally(checks[name]) for name in options.only}

    def run_case(name: str, index: int) -> None:
        tally, start = tallies[name], pari.clock()
        case = Case(f"{options.seed} {name} {index}", binary, options.limit, pari)
        outcome, message = attempt(case, tally.check)
        if message:
            print(f"{outcome}: --seed {options.seed} --only {name} --index {index}")
            print(*case.commands[-3:], message, "", sep="\n", flush=True)
        elif options.perturb and outcome == "compared":
            perturb(case, tally.check, tally.caught)
        tally.outcomes[outcome] += 1
        tally.seconds += pari.clock() - start

    try:
        if options.index is not None:
            for name in tallies:
                run_case(name, options.index)
        while options.index is None and pari.clock() < 60 * options.minutes:
            name = min(tallies, key=lambda name: tallies[name].seconds)
            run_case(name, tallies[name].outcomes.total())
    except KeyboardInterrupt:
        print("interrupted")
    finally:
        pari.close()
        folder.cleanup()
    report(tallies)
    return int(any(t.outcomes["failed"] or t.outcomes["too slow"] for t in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
