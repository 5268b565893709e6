"""Printed numbers that cannot be right, whatever was run."""

import math

import numpy as np

from moea.replication._paper import Evidence
from moea.replication._published import Number
from moea.replication._samples import Key

_DIGIT = 1.05  # allows for the rounding of a deviation


def impossible_deviation(evidence: Evidence, key: Key, number: Number) -> str:
    """Why no runs can have the printed mean and deviation together; empty if some can."""
    n = evidence.paper.published.runs
    if evidence.paper.published.statistic != "mean" or key.metric == "epsilon" or number.value < 0 or n < 2:
        return ""
    mean, greatest = number.value + number.rounding, _greatest(evidence, key)
    # Values that are never negative deviate most when all but one are zero.
    if number.deviation > _DIGIT * mean * math.sqrt(n):
        limit = number.value * math.sqrt(n)
        return f"{n} values with this mean, none of them negative, cannot deviate by more than {limit:.3g}"
    if number.value <= greatest:
        room = greatest - number.value + number.rounding
        limit = min(math.sqrt(mean * room * n / (n - 1)), room * math.sqrt(n))  # the first is Bhatia and Davis's
        if number.deviation > _DIGIT * limit:
            return f"{n} values with this mean, none above {greatest:.3g}, cannot deviate by more than {limit:.3g}"
    return ""


def out_of_reach(evidence: Evidence, key: Key, number: Number) -> str:
    """Why no set can have the printed value, by the protocol's own measure; empty if one may."""
    if number.value < 0 and key.metric != "epsilon":
        return "this measure is never negative"
    if number.value - number.rounding > (greatest := _greatest(evidence, key)):
        return f"the whole true front has less than {greatest:.4g}"
    convention, setting = evidence.convention(key)
    runs = evidence.samples.get(key, np.empty(0))
    if convention is None or setting is None or setting.archive or not (runs > number.value).all():
        return ""
    floor = convention.floor_above(number.value + number.rounding, setting.problem, setting.pop_size)
    return f"no {setting.pop_size} points can have less than {floor:.3g}" if floor and (runs >= floor).all() else ""


def _greatest(evidence: Evidence, key: Key) -> float:
    """A bound that one of our own runs passes is none: the known front is then not the whole of it."""
    convention, setting = evidence.convention(key)
    greatest = convention.greatest(setting.problem) if convention and setting else math.inf
    return math.inf if (evidence.samples.get(key, np.empty(0)) > greatest).any() else greatest
