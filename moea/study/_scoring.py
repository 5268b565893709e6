"""From the records of runs to the table of scores, from which all tables, figures and verdicts are drawn."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from moea.core import Floats
from moea.execution import Job, Record
from moea.study._study import Trial
from moea.study._validation import within

SCORE_COLUMNS = ["protocol", "problem", "algorithm", "run", "indicator", "value"]


def scores_of(trials: Sequence[Trial], record_of: Callable[[Job], Record]) -> pd.DataFrame:
    """Return a row for each number that is taken from each run.

    The columns are `SCORE_COLUMNS`, and runs count from 1. A row's index is the place of its run among the `trials`.
    """
    rows, places = [], []
    for place, trial in enumerate(trials):
        record = trial.record(record_of)
        values = [*trial.measure(record)]
        with within(f"on {trial.case}, run {trial.run + 1} of {trial.algorithm}"):
            front = scorable_fronts(record, trial.scorers[0].signs)[-1] if trial.scorers else np.empty(0)
            scores = [(scorer.label, scorer(front)) for scorer in trial.scorers]
        for metric, value in (*values, *scores):
            rows.append((trial.protocol, trial.case, trial.algorithm, trial.run + 1, metric, float(value)))
            places.append(place)
    return pd.DataFrame(rows, index=places, columns=SCORE_COLUMNS)


def fronts_of(record: Record) -> list[Floats]:
    """Return each front that a run recorded, in the problem's own signs, with the final one last."""
    return np.split(record["F"], np.cumsum(record["sizes"])[:-1]) if "sizes" in record else [record["F"]]


def scorable_fronts(record: Record, signs: Floats | None) -> list[Floats]:
    """Return the same fronts as they are scored: minimised, without infinite points, and empty while infeasible."""
    fronts = [F if signs is None else F * signs for F in fronts_of(record)]
    feasible = record.get("feasible", [True] * len(fronts))
    return [F[np.isfinite(F).all(axis=1) & is_feasible] for F, is_feasible in zip(fronts, feasible, strict=True)]
