"""Further runs for the cells that the paper's own number of runs leaves in doubt."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from moea.replication._evidence import NO_TRIAL, Evidence, samples_in
from moea.replication._keys import SampleKey
from moea.study import Trial, scores_of

EVALUATIONS_FOR_A_CELL = 3_000_000
EVALUATIONS_TO_SETTLE_A_CELL = 20_000_000  # of a user's table; that is 200 runs of the common budget of 100,000


def most_runs(evidence: Evidence, key: SampleKey, evaluations: int = EVALUATIONS_FOR_A_CELL) -> int:
    """Return the number of runs that a cell in doubt gets in all. It is 0 if we cannot make any more of its runs."""
    jobs = [trial.job for trial in _repeatable_trials(evidence, key) if trial.job]
    if not jobs:
        return 0
    affordable = min(evidence.paper.most_runs, *(evaluations // job.evaluations for job in jobs))
    return max(affordable, len(evidence.samples[key]))


def further_trials(evidence: Evidence, sizes: Mapping[SampleKey, int]) -> list[Trial]:
    """Return the runs that bring these samples to these sizes."""
    wanted = dict.fromkeys(
        (trial.setup, trial.protocol, run)
        for key, size in sizes.items()
        for trial in _repeatable_trials(evidence, key)
        for run in range(len(evidence.samples[key]), size)
    )
    return [setup.trial(protocol, evidence.request.seed, run) for setup, protocol, run in wanted if setup]


def with_further_runs(evidence: Evidence, keys: Iterable[SampleKey], trials: Sequence[Trial]) -> Evidence:
    """Return the evidence with these samples enlarged, once their `further_trials` have been run."""
    assert evidence.record_of is not None
    further = samples_in(scores_of(trials, evidence.record_of))
    joined = {key: np.append(evidence.samples[key], runs) for key, runs in further.items()}
    joined |= evidence.paper.joint_samples(replace(evidence, trials=[*evidence.trials, *trials]))
    return replace(evidence, enlarged={key: joined[key] for key in keys if key in joined})


def _repeatable_trials(evidence: Evidence, key: SampleKey) -> list[Trial]:
    """Return the first run behind a sample, if more can be made. A joint sample rests on all the runs on its case."""
    first = _first_trials(evidence)
    trials = [first[key]] if key in first else [trial for other, trial in first.items() if other[:2] == key[:2]]
    return [trial for trial in trials if trial.setup and trial.job and not trial.is_timed]


@functools.lru_cache(maxsize=8)
def _first_trials(evidence: Evidence) -> dict[SampleKey, Trial]:
    rows = evidence.scores[(evidence.scores.run == 1) & (evidence.scores.index != NO_TRIAL)]
    return {
        SampleKey(row.protocol, row.problem, row.algorithm, row.indicator): evidence.trials[row.Index]
        for row in rows.itertuples()
    }
