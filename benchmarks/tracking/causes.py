"""Profiles a slower case on both commits to find the functions that cost more."""

import statistics
from dataclasses import dataclass
from operator import methodcaller

from .. import _callgrind
from .._processes import BenchmarkProcess, Failed, InstructionCounter
from . import reach, runner
from .cases import Case
from .changes import Change
from .commits import Commit

_MAX_CASES = 3
_MAX_FUNCTIONS = 4
_LONGEST_CALL = 0.5  # seconds: a longer one is profiled only if no other is slower, since valgrind takes 50 times that
_PROFILES = 9
Profile = dict[str, float]


@dataclass(frozen=True)
class Cause:
    """The increase of each function's cost in some `measure`, as a share of the whole case's cost at the base."""

    case: Case
    measure: str
    gains: dict[str, float]
    total: float

    @property
    def files(self) -> set[str]:
        """The files of the functions that cost more."""
        return {name.rpartition(".")[0].replace(".", "/") + ".py" for name in self.gains}


def explain(base: Commit, head: Commit, slower: list[Change]) -> list[Cause]:
    """Profile the case that slowed most, and then others that its cause cannot account for."""
    calls = sorted((change for change in slower if change.case.is_a_call), key=lambda change: -change.ratio.low)
    waiting = [change for change in calls if (change.after or 0) < _LONGEST_CALL] or calls[:1]
    if not waiting:
        return []
    if not _callgrind.is_installed():
        runner.log(f"only Python's functions can be named: {_callgrind.MISSING}")
    files = reach.files_reaching([change.case for change in waiting], base, head)
    causes = []
    with runner.process_pool() as pool:
        counters, processes = [pool.counter(base), pool.counter(head)], [pool.process(base), pool.process(head)]
        for _ in range(_MAX_CASES):
            worst = waiting[0]
            runner.log(f"profiling {worst.case.name}")
            try:
                causes += _profiled(worst.case, pool, counters, processes)
            except Failed as error:
                runner.log(f"it could not be profiled:\n{error}")
            blamed = {file for cause in causes for file in cause.files} & files[worst.case] or files[worst.case]
            waiting = [each for each in waiting[1:] if not files[each.case] & blamed]
            if not waiting:
                break
    return causes


def _profiled(
    case: Case, pool: runner.ProcessPool, counters: list[InstructionCounter], processes: list[BenchmarkProcess]
) -> list[Cause]:
    """Profile by instructions, which covers compiled code, and by Python's profiler if that explains nothing."""
    causes = []
    if _callgrind.is_installed():
        causes.append(cause_of(case, "instructions", *pool.map(methodcaller("by_function", case.id), counters)))
        if _is_in_a_kernel(causes[0]):
            return causes
    pool.map(methodcaller("ask", "warm_up", case.id), processes)
    return [*causes, cause_of(case, "time under Python's profiler", *_profiles(processes, case))]


def cause_of(case: Case, measure: str, before: Profile, after: Profile) -> Cause:
    """Return the functions whose cost rose most between two profiles."""
    whole = sum(before.values())
    gains = {name: (cost - before.get(name, 0)) / whole for name, cost in after.items()}
    largest = sorted(gains.items(), key=lambda item: -item[1])[:_MAX_FUNCTIONS]
    notable = {name: gain for name, gain in largest if gain >= max(0.005, largest[0][1] / 10)}
    return Cause(case, measure, notable, sum(after.values()) / whole - 1)


def _is_in_a_kernel(cause: Cause) -> bool:
    """Return whether a kernel explains the slowdown. Waiting has no instructions, and Python's fall in C functions."""
    name, gain = next(iter(cause.gains.items()), ("", 0))
    return name.startswith("moea.") and gain >= 0.01


def _profiles(processes: list[BenchmarkProcess], case: Case) -> list[Profile]:
    """Return each function's median time on both commits, which run alternately."""
    taken: list[list[Profile]] = [[], []]
    for number in range(_PROFILES):
        for side in (0, 1) if number % 2 else (1, 0):
            taken[side].append(processes[side].ask("seconds_by_function", case.id))
    return [{name: statistics.median(each.get(name, 0) for each in own) for name in own[-1]} for own in taken]
