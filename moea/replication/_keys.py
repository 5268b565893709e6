"""The names of samples, and of the pairs of algorithms that claims compare."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

TIMES = ("time_ms", "time_s")  # the metrics that are times


class SampleKey(NamedTuple):
    """The name of a sample, which has one number from each run. The case is the label of a problem."""

    protocol: str
    case: str
    algorithm: str
    metric: str


class Pair(NamedTuple):
    """Two algorithms on one case. A claim expects the first to win."""

    case: str
    first: str
    second: str


def pairs(cases: Iterable[str], firsts: Sequence[str], seconds: Sequence[str]) -> list[Pair]:
    """Return each of the `firsts` against each of the `seconds`, on each of the cases."""
    return [Pair(case, first, second) for case in cases for first in firsts for second in seconds]
