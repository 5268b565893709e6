"""What was measured for a paper, and the statistics that claims ask of it."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from moea.core import Floats, Problem
from moea.execution import Job, Record
from moea.execution.statistics import Difference, compare, compare_in_rounds, median_run
from moea.indicators import Scorer
from moea.replication._judgements import Judgement
from moea.replication._keys import TIMES, Pair, SampleKey
from moea.replication._limits import margin_at, usual_margin
from moea.replication._paper import PRINTED, Paper, Request
from moea.study import SCORE_COLUMNS, Setup, Study, Trial, fronts_of, scores_of

_SAMPLE_COLUMNS = ["protocol", "problem", "algorithm", "indicator"]
NO_TRIAL = -1  # the index of a score that no single run gave


class MissingEvidence(LookupError):
    """Something was asked for that was not measured."""


def samples_in(scores: pd.DataFrame) -> dict[SampleKey, Floats]:
    """Return each sample in a table of scores, in the order of its runs."""
    samples = defaultdict(list)
    for *key, value in scores[[*_SAMPLE_COLUMNS, "value"]].to_numpy().tolist():
        samples[SampleKey(*key)].append(value)
    return {key: np.array(values, float) for key, values in samples.items()}


def _table_of(samples: Mapping[SampleKey, Floats]) -> pd.DataFrame:
    rows = [
        (key.protocol, key.case, key.algorithm, run, key.metric, float(value))
        for key, values in samples.items()
        for run, value in enumerate(values, start=1)
    ]
    return pd.DataFrame(rows, index=[NO_TRIAL] * len(rows), columns=SCORE_COLUMNS)


@dataclass(frozen=True, eq=False)
class Evidence:
    """The scores of a paper's studies. Verdicts need nothing else, but figures may also read the runs' records.

    Attributes
    ----------
    scores : DataFrame
        The table that `moea.study.scores_of` makes of the `trials`, followed by the paper's joint samples.
    record_of : callable or None
        It fetches the record of a trial's job.
    enlarged : mapping
        The samples of cells in doubt, with their further runs. Only the rule for cells reads these.
    """

    paper: Paper
    scores: pd.DataFrame
    request: Request = Request(seed=1)
    trials: Sequence[Trial] = ()
    record_of: Callable[[Job], Record] | None = None
    enlarged: Mapping[SampleKey, Floats] = field(default_factory=dict)

    @classmethod
    def measured(
        cls, paper: Paper, request: Request, trials: Sequence[Trial], record_of: Callable[[Job], Record]
    ) -> "Evidence":
        """Return the evidence of the trials, which must have been run."""
        scores = scores_of(trials, record_of)
        if len(repeated := scores[scores.duplicated([*_SAMPLE_COLUMNS, "run"])]):
            raise ValueError(
                f"{tuple(repeated[_SAMPLE_COLUMNS].iloc[0])} is measured twice in run {repeated.run.iloc[0]}"
            )
        evidence = cls(paper, scores, request, trials, record_of)
        joint = paper.joint_samples(evidence)
        return replace(evidence, scores=pd.concat([scores, _table_of(joint)])) if joint else evidence

    @classmethod
    def of_samples(cls, paper: Paper, samples: Mapping[SampleKey, Floats]) -> "Evidence":
        """Return evidence that consists of these samples, and has no records."""
        return cls(paper, _table_of(samples))

    @functools.cached_property
    def samples(self) -> dict[SampleKey, Floats]:
        """The scores by sample."""
        return samples_in(self.scores)

    @property
    def studies(self) -> list[Study]:
        """The studies that were run, with the printed one first."""
        return self.paper.studies(self.request)

    def runs(self, protocol: str, case: str, algorithm: str, metric: str) -> Floats:
        """Return one sample, in the order of its runs."""
        key = SampleKey(protocol, case, algorithm, metric)
        if key not in self.samples:
            raise MissingEvidence(f"there is no {key}")
        return self.samples[key]

    def all_runs(self, key: SampleKey) -> Floats:
        """Return one sample with any further runs that its cell got."""
        return self.enlarged.get(key, self.samples[key])

    def mean(self, protocol: str, case: str, algorithm: str, metric: str) -> float:
        """Return the mean of one sample."""
        return float(self.runs(protocol, case, algorithm, metric).mean())

    def median(self, protocol: str, case: str, algorithm: str, metric: str) -> float:
        """Return the median of one sample."""
        return float(np.median(self.runs(protocol, case, algorithm, metric)))

    def keys(self, protocol: str, metric: str) -> list[SampleKey]:
        """Return the keys of a metric's samples under a protocol."""
        return [key for key in self.samples if key.protocol == protocol and key.metric == metric]

    def cases(self, protocol: str) -> list[str]:
        """Return the cases that were measured under a protocol."""
        return list(dict.fromkeys(key.case for key in self.samples if key.protocol == protocol))

    def algorithms(self, protocol: str, metric: str) -> list[str]:
        """Return the algorithms that have a sample of the metric under a protocol, with any extra ones."""
        return list(dict.fromkeys(key.algorithm for key in self.keys(protocol, metric)))

    def ratio_of_means(self, protocol: str, metric: str, pair: Pair) -> float:
        """Return the first algorithm's mean over the second's."""
        first, second = self._both(protocol, metric, pair)
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(first.mean() / second.mean())

    def typical_ratio(self, protocol: str, metric: str, pair: Pair) -> float:
        """Return the first algorithm's median over the second's. For times it is the median ratio within a round."""
        first, second = self._both(protocol, metric, pair)
        with np.errstate(divide="ignore", invalid="ignore"):  # a front of two points has a spacing of zero
            return float(np.median(first / second) if metric in TIMES else np.median(first) / np.median(second))

    def test(self, protocol: str, metric: str, family: Iterable[Pair]) -> dict[Pair, Difference]:
        """Test whether the first of each pair beats the second, with one correction for the whole family."""
        samples = {pair: self._both(protocol, metric, pair) for pair in family}
        return compare_in_rounds(samples) if metric in TIMES else compare(samples, self.paper.higher_is_better(metric))

    def _both(self, protocol: str, metric: str, pair: Pair) -> tuple[Floats, Floats]:
        return self.runs(protocol, pair.case, pair.first, metric), self.runs(protocol, pair.case, pair.second, metric)

    def judgement(self, claim: str, protocol: str = PRINTED) -> Judgement:
        """Return the judgement of the paper's claim of that name."""
        (found,) = (each for each in self.paper.claims if each.name == claim)
        return found.judge(self, protocol)

    def scored_by(self, key: SampleKey) -> tuple[Scorer, Setup] | None:
        """Return the scorer and the setup behind a sample, or None if its metric is not an indicator's."""
        return self._scorers.get(key)

    @functools.cached_property
    def _scorers(self) -> dict[SampleKey, tuple[Scorer, Setup]]:
        return {
            SampleKey(study.name, setup.case, setup.label, scorer.label): (scorer, setup)
            for study in self.studies
            for setup in study.setups
            for scorer in setup.scorers
        }

    def margin(self, key: SampleKey, value: float) -> float:
        """Return the share of a value of that sample which is too small to matter."""
        found = self.scored_by(key)
        return margin_at(value, found[0], found[1].problem) if found and value else usual_margin(key.metric)

    def has_close_margin(self, key: SampleKey) -> bool:
        """Return whether the sample's cell is judged by the close margin."""
        found = self.scored_by(key)
        return bool(self.paper.close_margin and found and found[0].margin is None and key.metric in found[1].matched)

    def mismatch(self, key: SampleKey) -> str:
        """Return why the sample is known not to match the library that the paper used, or an empty string."""
        found = self.scored_by(key)
        return found[1].mismatches.get(key.metric, "") if found else ""

    def problem(self, protocol: str, case: str) -> Problem:
        """Return the problem that a protocol runs for a case."""
        for study in self.studies:
            if study.name == protocol and case in study.problems:
                return study.problems[case]
        raise MissingEvidence(f"{self.paper.name} does not run {case} under {protocol}")

    def records(self, protocol: str, case: str, algorithm: str) -> list[Record]:
        """Return what each run recorded, in order. Timed runs are left out."""
        trials = [
            each for each in self.trials if (each.protocol, each.case, each.algorithm) == (protocol, case, algorithm)
        ]
        if not trials or self.record_of is None:
            raise MissingEvidence(f"{self.paper.name} has no records of {algorithm} on {case} under {protocol}")
        return [trial.record(self.record_of) for trial in trials if not trial.is_timed]

    def median_front(self, protocol: str, case: str, algorithm: str, metric: str) -> Floats:
        """Return the final front of the run that is in the middle by the metric."""
        run = median_run(self.runs(protocol, case, algorithm, metric))
        return fronts_of(self.records(protocol, case, algorithm)[run])[-1]

    def is_reconstructed(self, algorithm: str) -> bool:
        """Return whether a part of the algorithm's definition was not available."""
        return any(getattr(study.algorithms.get(algorithm), "reconstructed", False) for study in self.studies)

    def marked(self, algorithm: str) -> str:
        """Return the algorithm's label, with a dagger if it is reconstructed."""
        return f"{algorithm}†" if self.is_reconstructed(algorithm) else algorithm
