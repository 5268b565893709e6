"""A paper's measurements, and tests between them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from moea.core import Floats
from moea.execution.statistics import Comparison, compare, compare_in_rounds
from moea.replication._metrics import TIMES, higher_is_better


class Key(NamedTuple):
    """Names a sample: one number from each run."""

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
    """Each of the `firsts` against each of the `seconds`, on each of the `cases`."""
    return [Pair(case, first, second) for case in cases for first in firsts for second in seconds]


class MissingEvidence(LookupError):
    """Something was asked for that was not measured."""


class Samples:
    """What can be asked of the numbers alone."""

    samples: Mapping[Key, Floats]

    def runs(self, protocol: str, case: str, algorithm: str, metric: str) -> Floats:
        """One sample, in the order of its runs."""
        key = Key(protocol, case, algorithm, metric)
        if key not in self.samples:
            raise MissingEvidence(f"there is no {key}")
        return self.samples[key]

    def mean(self, protocol: str, case: str, algorithm: str, metric: str) -> float:
        """Of one sample."""
        return float(self.runs(protocol, case, algorithm, metric).mean())

    def median(self, protocol: str, case: str, algorithm: str, metric: str) -> float:
        """Of one sample."""
        return float(np.median(self.runs(protocol, case, algorithm, metric)))

    def keys(self, protocol: str, metric: str) -> list[Key]:
        """The samples of a `metric` under a `protocol`."""
        return [key for key in self.samples if key.protocol == protocol and key.metric == metric]

    def cases(self, protocol: str) -> list[str]:
        """Those that were measured under a `protocol`."""
        return list(dict.fromkeys(key.case for key in self.samples if key.protocol == protocol))

    def algorithms(self, protocol: str, metric: str) -> list[str]:
        """Those with a sample of the `metric` under a `protocol`, guests included."""
        return list(dict.fromkeys(key.algorithm for key in self.keys(protocol, metric)))

    def ratio_of_means(self, protocol: str, metric: str, pair: Pair) -> float:
        """The first algorithm's mean over the second's."""
        first, second = self._both(protocol, metric, pair)
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(first.mean() / second.mean())

    def typical_ratio(self, protocol: str, metric: str, pair: Pair) -> float:
        """The first's median over the second's, which a stray run does not move. Times are paired by round."""
        first, second = self._both(protocol, metric, pair)
        with np.errstate(divide="ignore", invalid="ignore"):  # a front of two points has a spacing of zero
            return float(np.median(first / second) if metric in TIMES else np.median(first) / np.median(second))

    def test(self, protocol: str, metric: str, family: Iterable[Pair]) -> dict[Pair, Comparison]:
        """Whether the first of each pair beats the second, corrected as one `family`. Times are paired by round."""
        samples = {pair: self._both(protocol, metric, pair) for pair in family}
        return compare_in_rounds(samples) if metric in TIMES else compare(samples, higher_is_better(metric))

    def _both(self, protocol: str, metric: str, pair: Pair) -> tuple[Floats, Floats]:
        return self.runs(protocol, pair.case, pair.first, metric), self.runs(protocol, pair.case, pair.second, metric)
