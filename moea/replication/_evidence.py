"""A paper's measurements, and tests between them."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moea.core import Floats, Problem
from moea.experiment import Job, Record
from moea.experiment.statistics import Comparison, Equivalence, compare, compare_in_rounds, equivalence, median_run
from moea.replication._metrics import TIMES, higher_is_better, margin_of
from moea.replication._paper import Paper
from moea.replication._protocol import Protocol, Request, Trial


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


@dataclass(frozen=True, eq=False)
class Evidence:
    """What was measured for a paper. `Evidence(paper, samples)` is all that cells and claims need.

    Figures may also read the records, which `record_of` fetches for the jobs of the `trials`.
    """

    paper: Paper
    samples: Mapping[Key, Floats]
    request: Request = Request(seed=1)
    trials: Sequence[Trial] = ()
    record_of: Callable[[Job], Record] | None = None

    @classmethod
    def measured(
        cls, paper: Paper, request: Request, trials: Sequence[Trial], record_of: Callable[[Job], Record]
    ) -> "Evidence":
        """Measures the record of each of the `trials`, which must have been run."""
        by_run: dict[Key, dict[int, float]] = defaultdict(dict)
        for trial in trials:
            for measurement in trial.measure(record_of(trial.job)):
                key = Key(trial.protocol, trial.case, measurement.column or trial.algorithm, measurement.metric)
                if trial.run in by_run[key]:
                    raise ValueError(f"{paper.name} measures {key} twice in run {trial.run + 1}")
                by_run[key][trial.run] = measurement.value
        samples = {key: np.array(list(values.values()), float) for key, values in by_run.items()}
        joint = paper.joint_samples(cls(paper, samples, request, trials, record_of))
        return cls(paper, {**samples, **joint}, request, trials, record_of)

    @functools.cached_property
    def protocols(self) -> list[Protocol]:
        return self.paper.protocols(self.request)

    def runs(self, protocol: str, case: str, algorithm: str, metric: str) -> Floats:
        """One sample, in the order of its runs."""
        key = Key(protocol, case, algorithm, metric)
        if key not in self.samples:
            raise MissingEvidence(f"{self.paper.name} has no {key}")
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
        return self.mean(protocol, pair.case, pair.first, metric) / self.mean(protocol, pair.case, pair.second, metric)

    def typical_ratio(self, protocol: str, metric: str, pair: Pair) -> float:
        """The first's median over the second's, which a stray run does not move. Times are paired by round."""
        first, second = self._both(protocol, metric, pair)
        with np.errstate(divide="ignore", invalid="ignore"):  # a front of two points has a spacing of zero
            return float(np.median(first / second) if metric in TIMES else np.median(first) / np.median(second))

    def test(self, protocol: str, metric: str, family: Iterable[Pair]) -> dict[Pair, Comparison]:
        """Whether the first of each pair beats the second, corrected as one `family`. Times are paired by round."""
        samples = {pair: self._both(protocol, metric, pair) for pair in family}
        return compare_in_rounds(samples) if metric in TIMES else compare(samples, higher_is_better(metric))

    def test_as_good(
        self, protocol: str, metric: str, family: Iterable[Pair], margin: float | None = None, both_ways: bool = False
    ) -> dict[Pair, Equivalence]:
        """Whether the first of each pair is as good as the second, corrected as one `family`.

        The `margin` is that of the metric's cells unless given. With `both_ways` the first may be no better either.
        """
        samples = {pair: self._both(protocol, metric, pair) for pair in family}
        margin = margin_of(metric) if margin is None else margin
        return equivalence(samples, margin, higher_is_better(metric), both_ways)

    def _both(self, protocol: str, metric: str, pair: Pair) -> tuple[Floats, Floats]:
        return self.runs(protocol, pair.case, pair.first, metric), self.runs(protocol, pair.case, pair.second, metric)

    def problem(self, protocol: str, case: str) -> Problem:
        """The problem that a `protocol` runs for a `case`."""
        for part in self.protocols:
            for setting in part.settings:
                if part.name == protocol and part.case(setting) == case:
                    return setting.problem
        raise MissingEvidence(f"{self.paper.name} does not run {case} under {protocol}")

    def records(self, protocol: str, case: str, algorithm: str) -> list[Record]:
        """What each run recorded, in order. Timed runs are left out."""
        jobs = [
            trial.job
            for trial in self.trials
            if trial.protocol == protocol and trial.case == case and trial.algorithm == algorithm
        ]
        if not jobs or self.record_of is None:
            raise MissingEvidence(f"{self.paper.name} has no records of {algorithm} on {case} under {protocol}")
        return [self.record_of(job) for job in jobs if not job.timed]

    def median_front(self, protocol: str, case: str, algorithm: str, metric: str) -> Floats:
        """The final front of the run that is in the middle by the `metric`."""
        run = median_run(self.runs(protocol, case, algorithm, metric))
        return self.records(protocol, case, algorithm)[run]["F"]

    def is_reconstructed(self, algorithm: str) -> bool:
        """Whether some of the `algorithm`'s definition was not available."""
        return any(getattr(part.algorithms.get(algorithm), "reconstructed", False) for part in self.protocols)

    def marked(self, algorithm: str) -> str:
        """The `algorithm`'s label, with a dagger if it is reconstructed."""
        return f"{algorithm}†" if self.is_reconstructed(algorithm) else algorithm
