"""Times by taking turns: sample by sample, on one core, in an order that is reversed after every round.

A shared machine changes speed for seconds on end, and slows each kind of work differently. Only the same work, done a
moment before or after, says how fast it was just then.
"""

import collections
import math
import random
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .._live import Failed, Live
from . import runner
from .cases import Case
from .commits import Commit
from .estimates import Times

Entry = tuple[Commit, Case]
Timings = dict[Entry, Times | None]  # None if the case failed, and empty if the commit skips it
Rounds = dict[Entry, list[float]]
_SHORTEST_SAMPLE = 0.002  # seconds: a quicker case is called several times in a sample
_LONG_SAMPLE = 0.03  # seconds: beyond this a first sample is hardly slower than the rest, and is kept
_TURN = 0.02  # seconds: short beside the machine's moods, and long beside the filling of a core's caches
_MOST_ROUNDS = 60


@dataclass(frozen=True)
class Effort:
    """Rounds go on for `seconds` an entry, and then until it is `enough`, or for `most_seconds` an entry."""

    seconds: float
    most_seconds: float = 0
    enough: Callable[[Rounds], bool] = lambda rounds: True


def sitting(groups: Iterable[list[Entry]], effort: Effort, timings: Timings) -> None:
    """Adds a sitting in new processes to the timings. The entries of a group, compiled before, take turns."""
    with runner.workshop() as shop:
        lives: dict[Commit, Live] = {}
        for group in groups:
            lives |= {commit: shop.live(commit, compiled=True) for commit, _ in group if commit not in lives}
            ready = _prepared(shop, lives, group, timings)
            # So that a case that has time for one round only is not always led by the same entry.
            is_reversed = any(len(timings[entry] or []) % 2 for entry in ready)
            for entry, samples in _rounds(lives, ready[::-1] if is_reversed else ready, effort, timings).items():
                timings[entry] = [*(timings[entry] or []), samples]


def _prepared(shop: runner.Workshop, lives: dict[Commit, Live], group: list[Entry], timings: Timings) -> list[Entry]:
    """The entries that can be timed. The commits set theirs up side by side."""
    ready = set()

    def prepare(commit: Commit) -> None:
        lives[commit].ask("release")
        for entry in group:
            if entry[0] == commit and timings.setdefault(entry, []) is not None:
                if outcome := runner.attempt(lives[commit], "prepare", *entry):
                    ready.add(entry)
                elif outcome is None:
                    timings[entry] = None

    shop.side_by_side(prepare, {commit for commit, _ in group})
    return [entry for entry in group if entry in ready]


def _rounds(lives: dict[Commit, Live], order: list[Entry], effort: Effort, timings: Timings) -> Rounds:
    rounds: Rounds = {entry: [] for entry in order}

    def take_turns(calls: int) -> list[float]:
        # Whoever is at an end of the order runs twice in a row, on warm caches. Of two, both are.
        if len(order) > 2 and len(rounds[order[0]]) % 2 == 0:
            random.shuffle(order)
        for entry, seconds in _one_round(lives, order, calls).items():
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
    while order and len(rounds[order[0]]) < _MOST_ROUNDS:
        spent = calls * sum(map(sum, rounds.values())) / len(rounds)
        is_even = len(rounds[order[0]]) % 2 == 0 or spent > 5 * _TURN * len(rounds[order[0]])
        if spent >= effort.seconds and is_even and (spent >= effort.most_seconds or effort.enough(rounds)):
            break
        take_turns(calls)
    return rounds


def _one_round(lives: dict[Commit, Live], order: list[Entry], calls: int) -> dict[Entry, float | None]:
    """A sample of each entry. One that outlasts its turn is paused, and goes on when the others have had theirs."""
    seconds: dict[Entry, float | None] = {}
    pauses: dict[Entry, list[float]] = {}  # the moments at which an entry was paused and resumed, alternately
    can_pause = len({commit for commit, _ in order}) == len(order) > 1  # each has a process of its own
    waiting = collections.deque(order)
    while waiting:
        commit, case = entry = waiting.popleft()
        live = lives[commit]
        if entry in pauses:
            pauses[entry].append(time.monotonic())
            live.resume()
        else:
            live.request("sample", case.id, calls)
        if can_pause and waiting and not live.has_answered(within=_TURN):
            live.pause()
            pauses.setdefault(entry, []).append(time.monotonic())
            waiting.append(entry)
            continue
        try:
            seconds[entry] = live.answer().seconds(pauses.get(entry, []))
        except Failed as error:
            runner.tell_failure(commit, case, error)
            seconds[entry] = None
    return seconds
