"""Times cases by interleaving their samples on one core, in an order that is reversed after every round.

A shared machine changes speed for seconds at a time, and slows each kind of work differently. A time can therefore be
compared only with that of the same work a moment before or after.
"""

import collections
import math
import random
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .._processes import BenchmarkProcess, Failed
from . import runner
from .cases import Case
from .commits import Commit
from .estimates import Times

Entry = tuple[Commit, Case]
Timings = dict[Entry, Times | None]  # None if the case failed, and empty if the commit skips it
Rounds = dict[Entry, list[float]]
_SHORTEST_SAMPLE = 0.002  # seconds: a quicker case is called several times in a sample
_LONG_SAMPLE = 0.03  # seconds: beyond this a first sample is hardly slower than the rest, and is kept
_TIME_SLICE = 0.02  # seconds: shorter than the machine's changes of speed, and longer than caches take to fill
_MAX_ROUNDS = 60


@dataclass(frozen=True)
class TimeBudget:
    """Rounds continue for `seconds` per entry, and then until they are `enough` or have taken `max_seconds`."""

    seconds: float
    max_seconds: float = 0
    enough: Callable[[Rounds], bool] = lambda rounds: True


def add_repetition(groups: Iterable[list[Entry]], budget: TimeBudget, timings: Timings) -> None:
    """Time each group of compiled entries in new processes, interleaved, and append the samples to `timings`."""
    with runner.process_pool() as pool:
        processes: dict[Commit, BenchmarkProcess] = {}
        for group in groups:
            processes |= {commit: pool.process(commit, compiled=True) for commit, _ in group if commit not in processes}
            ready = _prepared(pool, processes, group, timings)
            # Otherwise the same entry would always go first in a case that has time for only one round.
            is_reversed = any(len(timings[entry] or []) % 2 for entry in ready)
            for entry, samples in _rounds(processes, ready[::-1] if is_reversed else ready, budget, timings).items():
                timings[entry] = [*(timings[entry] or []), samples]


def _prepared(
    pool: runner.ProcessPool, processes: dict[Commit, BenchmarkProcess], group: list[Entry], timings: Timings
) -> list[Entry]:
    """Set up the entries, with the commits in parallel, and return those that can be timed."""
    ready = set()

    def prepare(commit: Commit) -> None:
        processes[commit].ask("release")
        for entry in group:
            if entry[0] == commit and timings.setdefault(entry, []) is not None:
                if outcome := runner.attempt(processes[commit], "prepare", *entry):
                    ready.add(entry)
                elif outcome is None:
                    timings[entry] = None

    pool.map(prepare, {commit for commit, _ in group})
    return [entry for entry in group if entry in ready]


def _rounds(
    processes: dict[Commit, BenchmarkProcess], order: list[Entry], budget: TimeBudget, timings: Timings
) -> Rounds:
    rounds: Rounds = {entry: [] for entry in order}

    def take_turns(calls: int) -> list[float]:
        # An entry at either end of the order runs twice in a row, on warm caches. With two entries that is fair.
        if len(order) > 2 and len(rounds[order[0]]) % 2 == 0:
            random.shuffle(order)
        for entry, seconds in _one_round(processes, order, calls).items():
            if seconds is None:
                timings[entry] = None
                order.remove(entry)
                del rounds[entry]
            else:
                rounds[entry].append(seconds / calls)
        order.reverse()
        return [samples[-1] for samples in rounds.values()]

    calls, first = 1, take_turns(1)
    if first and sum(first) / len(first) < _LONG_SAMPLE:
        warm = take_turns(2) if max(first) < _SHORTEST_SAMPLE else first
        calls = math.ceil(_SHORTEST_SAMPLE / max(min(warm, default=1), 1e-6))
        for samples in rounds.values():
            samples.clear()
    while order and len(rounds[order[0]]) < _MAX_ROUNDS:
        spent = calls * sum(map(sum, rounds.values())) / len(rounds)
        is_even = len(rounds[order[0]]) % 2 == 0 or spent > 5 * _TIME_SLICE * len(rounds[order[0]])
        if spent >= budget.seconds and is_even and (spent >= budget.max_seconds or budget.enough(rounds)):
            break
        take_turns(calls)
    return rounds


def _one_round(processes: dict[Commit, BenchmarkProcess], order: list[Entry], calls: int) -> dict[Entry, float | None]:
    """Take one sample of each entry. A sample that outlasts its time slice is paused while the others run."""
    seconds: dict[Entry, float | None] = {}
    pauses: dict[Entry, list[float]] = {}  # the moments at which an entry was paused and resumed, alternately
    can_pause = len({commit for commit, _ in order}) == len(order) > 1  # each has a process of its own
    waiting = collections.deque(order)
    while waiting:
        commit, case = entry = waiting.popleft()
        process = processes[commit]
        if entry in pauses:
            pauses[entry].append(time.monotonic())
            process.resume()
        else:
            process.request("sample", case.id, calls)
        if can_pause and waiting and not process.has_answered(within=_TIME_SLICE):
            process.pause()
            pauses.setdefault(entry, []).append(time.monotonic())
            waiting.append(entry)
            continue
        try:
            seconds[entry] = process.answer().seconds(pauses.get(entry, []))
        except Failed as error:
            runner.log_failure(commit, case, error)
            seconds[entry] = None
    return seconds
