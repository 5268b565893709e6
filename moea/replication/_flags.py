"""Printed numbers that cannot be right, whatever was run and whichever library's conventions they follow."""

import functools
import math
from collections.abc import Callable

import numpy as np

from moea.replication._evidence import Evidence
from moea.replication._keys import SampleKey
from moea.replication._limits import floor_above, greatest_score
from moea.replication._paper import Paper
from moea.replication.tables import PublishedNumber
from moea.study.conventions import LIBRARIES, NO_CONVENTIONS

_DIGIT = 1.05  # allows for the rounding of a deviation


Check = Callable[[Evidence, SampleKey, PublishedNumber], str]


def _under_all_conventions(check: Check) -> Check:
    """Return a check that objects to a number only if it would do so under any known conventions."""

    @functools.wraps(check)
    def checked(evidence: Evidence, key: SampleKey, number: PublishedNumber) -> str:
        if not (objection := check(evidence, key, number)) or not evidence.scored_by(key):
            return objection
        papers = filter(None, map(evidence.paper.under, (NO_CONVENTIONS, *LIBRARIES)))
        others = (other for other in map(_without_runs, papers) if other.scored_by(key))
        return objection if all(check(other, key, number) for other in others) else ""

    return checked


@functools.lru_cache(maxsize=8)
def _without_runs(paper: Paper) -> Evidence:
    return Evidence.of_samples(paper, {})


@_under_all_conventions
def impossible_deviation(evidence: Evidence, key: SampleKey, number: PublishedNumber) -> str:
    """Return why no runs can have the printed mean and deviation together, or an empty string if some can."""
    n = evidence.paper.published.runs
    if evidence.paper.published.statistic != "mean" or _can_be_negative(evidence, key) or number.value < 0 or n < 2:
        return ""
    mean, greatest = number.value + number.rounding, _greatest(evidence, key)
    # Values that are never negative deviate most when all but one are zero.
    if number.deviation > _DIGIT * mean * math.sqrt(n):
        limit = number.value * math.sqrt(n)
        return f"{n} values with this mean, none of them negative, cannot deviate by more than {limit:.3g}"
    if number.value <= greatest:
        gap = greatest - number.value + number.rounding
        limit = min(math.sqrt(mean * gap * n / (n - 1)), gap * math.sqrt(n))  # the first is Bhatia and Davis's
        if number.deviation > _DIGIT * limit:
            return f"{n} values with this mean, none above {greatest:.3g}, cannot deviate by more than {limit:.3g}"
    return ""


@_under_all_conventions
def out_of_reach(evidence: Evidence, key: SampleKey, number: PublishedNumber) -> str:
    """Return why no set can have the printed value by the protocol's own measure, or an empty string if one may."""
    if number.value < 0 and not _can_be_negative(evidence, key):
        return "this measure is never negative"
    if number.value - number.rounding > (greatest := _greatest(evidence, key)):
        return f"the whole true front has less than {greatest:.4g}"
    runs = evidence.samples.get(key, np.empty(0))
    if not (found := evidence.scored_by(key)) or not (runs > number.value).all():
        return ""
    scorer, setting = found[0], found[1].setting
    floor = None if setting.archive else floor_above(number.value + number.rounding, scorer, setting.pop_size)
    return f"no {setting.pop_size} points can have less than {floor:.3g}" if floor and (runs >= floor).all() else ""


def _can_be_negative(evidence: Evidence, key: SampleKey) -> bool:
    """A user's indicator may be. Counts and times are not."""
    indicator = evidence.paper.indicators.get(key.metric)
    return indicator is not None and not indicator.non_negative


def _greatest(evidence: Evidence, key: SampleKey) -> float:
    """If one of our own runs passes the bound, the known front is not the whole front, and there is no bound."""
    found = evidence.scored_by(key)
    greatest = greatest_score(found[0], found[1].problem) if found else math.inf
    return math.inf if (evidence.samples.get(key, np.empty(0)) > greatest).any() else greatest
