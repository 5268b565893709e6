"""Where a slower case spends what it has gained."""

import statistics
from dataclasses import dataclass
from operator import methodcaller

from .. import _callgrind
from .._live import Counter, Failed, Live
from . import reach, runner
from .cases import Case
from .changes import Change
from .commits import Commit

_MOST_CASES = 3
_MOST_FUNCTIONS = 4
_LONGEST_CALL = 0.5  # seconds: a longer one is profiled only if no other is slower, since valgrind takes 50 times that
_PROFILES = 9
Profile = dict[str, float]


@dataclass(frozen=True)
class Cause:
    """`gains` are by function, each as a share of the whole case at the base, in that `measure`."""

    case: Case
    measure: str
    gains: dict[str, float]
    in_all: float

    @property
    def files(self) -> set[str]:
        """Those of the functions that gained."""
        return {name.rpartition(".")[0].replace(".", "/") + ".py" for name in self.gains}


def explain(base: Commit, head: Commit, slower: list[Change]) -> list[Cause]:
    """Profiles the case that slowed most, where a cause shows best, and then others that it cannot account for."""
    calls = sorted((change for change in slower if change.case.is_a_call), key=lambda change: -change.ratio.low)
    waiting = [change for change in calls if (change.after or 0) < _LONGEST_CALL] or calls[:1]
    if not waiting:
        return []
    if not _callgrind.is_installed():
        runner.tell(f"only Python's functions can be named: {_callgrind.MISSING}")
    files = reach.files_reaching([change.case for change in waiting], base, head)
    causes = []
    with runner.workshop() as shop:
        counters, lives = [shop.counter(base), shop.counter(head)], [shop.live(base), shop.live(head)]
        for _ in range(_MOST_CASES):
            worst = waiting[0]
            runner.tell(f"profiling {worst.case.name}")
            try:
                causes += _profiled(worst.case, shop, counters, lives)
            except Failed as error:
                runner.tell(f"it could not be profiled:\n{error}")
            blamed = {file for cause in causes for file in cause.files} & files[worst.case] or files[worst.case]
            waiting = [each for each in waiting[1:] if not files[each.case] & blamed]
            if not waiting:
                break
    return causes


def _profiled(case: Case, shop: runner.Workshop, counters: list[Counter], lives: list[Live]) -> list[Cause]:
    """By instructions, which see inside compiled code. By Python's profiler if those leave the slowdown unexplained."""
    causes = []
    if _callgrind.is_installed():
        causes.append(
            cause_of(case, "instructions", *shop.side_by_side(methodcaller("by_function", case.id), counters))
        )
        if _is_in_a_kernel(causes[0]):
            return causes
    shop.side_by_side(methodcaller("ask", "rehearse", case.id), lives)
    return [*causes, cause_of(case, "time under Python's profiler", *_profiles(lives, case))]


def cause_of(case: Case, measure: str, before: Profile, after: Profile) -> Cause:
    whole = sum(before.values())
    gains = {name: (cost - before.get(name, 0)) / whole for name, cost in after.items()}
    largest = sorted(gains.items(), key=lambda item: -item[1])[:_MOST_FUNCTIONS]
    notable = {name: gain for name, gain in largest if gain >= max(0.005, largest[0][1] / 10)}
    return Cause(case, measure, notable, sum(after.values()) / whole - 1)


def _is_in_a_kernel(cause: Cause) -> bool:
    """Not so for a wait, which has no instructions, or for Python, whose own C functions they fall in."""
    name, gain = next(iter(cause.gains.items()), ("", 0))
    return name.startswith("moea.") and gain >= 0.01


def _profiles(lives: list[Live], case: Case) -> list[Profile]:
    """Each function's median time, with the commits taking turns."""
    taken: list[list[Profile]] = [[], []]
    for turn in range(_PROFILES):
        for side in (0, 1) if turn % 2 else (1, 0):
            taken[side].append(lives[side].ask("seconds_by_function", case.id))
    return [{name: statistics.median(each.get(name, 0) for each in own) for name in own[-1]} for own in taken]
