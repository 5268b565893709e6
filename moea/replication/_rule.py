"""The rule for one cell: could our code have given the printed number?"""

import functools
import math
from dataclasses import dataclass

import numpy as np
import scipy

from moea.core import Floats, Ints
from moea.replication._limits import usual_margin

CONFIDENCE = 0.90
STRICT_CONFIDENCE = 0.99
RESAMPLES = 2000
FEW_RUNS = 10  # fewer say too little of their own spread to settle a cell
OUTLIER_FENCE = 3  # interquartile ranges beyond a quartile: Tukey's "far out"

AGREES = "agrees"
INCONCLUSIVE = "inconclusive"
BETTER = "better"
WORSE = "worse"
DIFFERS = "differs"
NOT_JUDGED = "not judged"
APART = (BETTER, WORSE, DIFFERS)


@dataclass(frozen=True)
class Interval:
    """Where our code would put the paper's statistic. Its ends are NaN if there is only one run."""

    low: float = math.nan
    high: float = math.nan


@dataclass(frozen=True)
class Rule:
    """The rule for a printed number that is the `statistic` of `n` runs, and may be off by its `rounding`.

    `higher_is_better` is None for a metric by which a result only differs, and is neither better nor worse.
    """

    higher_is_better: bool | None
    statistic: str
    n: int
    margin: float
    rounding: float = 0.0

    def of(self, runs: Floats) -> Floats:
        """Return the paper's statistic of the runs, or of each row of them."""
        return np.median(runs, axis=-1) if self.statistic == "median" else runs.mean(axis=-1)

    def interval(self, runs: Floats, known_from: int | None = None, confidence: float = CONFIDENCE) -> Interval:
        """Return the bootstrap interval of the paper's statistic.

        Each draw resamples twice: our runs, since they are a sample too, and from those the paper's n. With
        `known_from`, the interval is what it would be if we had that many runs like these.
        """
        n_ours = known_from or len(runs)
        if len(runs) < 2:
            return Interval()
        # Percentiles of a small sample are too narrow; this is Hesterberg's (2015) correction by Student's t.
        t = scipy.special.stdtrit(n_ours - 1, (1 - confidence) / 2)
        tail = scipy.special.ndtr(t * math.sqrt(n_ours / (n_ours - 1)))
        return Interval(*np.quantile(self._draws(runs, n_ours), [tail, 1 - tail]).tolist())

    def _draws(self, runs: Floats, n_ours: int) -> Floats:
        return self.of(np.sort(runs)[_resampled_rows(len(runs), n_ours, self.n)])

    def verdict(self, interval: Interval, printed: float) -> str:
        """Return the verdict on a printed number, given the interval of our own."""
        factor = 1 + self.margin
        if printed / factor <= interval.low and interval.high <= printed * factor:
            return AGREES
        above = interval.low > (printed + self.rounding) * factor
        below = interval.high < (printed - self.rounding) / factor
        if not (above or below):
            return INCONCLUSIVE
        if self.higher_is_better is None:
            return DIFFERS
        return BETTER if above == self.higher_is_better else WORSE

    def could_be_chance(self, runs: Floats, printed: float, printed_deviation: float) -> bool:
        """Return whether a number that seems to differ is within the noise at the strict confidence.

        Where runs vary far more than the margin, the margin protects an honest number very little. And one rare run,
        such as one that loses a part of the front, can move a mean. If we have none, only its deviation shows that.
        """
        excess = printed_deviation**2 - float(runs.var(ddof=1)) if self.statistic == "mean" else 0.0
        error = math.sqrt(excess / self.n) if excess > 0 else 0.0
        allowance = self.rounding - scipy.special.ndtri((1 - STRICT_CONFIDENCE) / 2) * error
        interval = self.interval(runs, confidence=STRICT_CONFIDENCE)
        return bool(interval.low - allowance <= printed <= interval.high + allowance)

    def chance_to_agree(self, runs: Floats, most_runs: int) -> float:
        """Return the chance that the cell would agree after `most_runs`, if our own code had made its number."""
        interval, factor = self.interval(runs, most_runs), 1 + self.margin
        printed = self._draws(runs, most_runs)
        return float(np.mean((printed / factor <= interval.low) & (interval.high <= printed * factor)))


@functools.lru_cache(maxsize=128)
def _resampled_rows(n_runs: int, n_ours: int, n_theirs: int) -> Ints:
    """The draws are the same for every cell of these sizes, so that a verdict depends on its runs alone."""
    rng = np.random.default_rng([n_runs, n_ours, n_theirs])
    ours = rng.integers(n_runs, size=(RESAMPLES, n_ours))
    return np.take_along_axis(ours, rng.integers(n_ours, size=(RESAMPLES, n_theirs)), axis=1)


def is_in_doubt(verdict: str, n_runs: int) -> bool:
    """Return whether a cell should get further runs."""
    return verdict == INCONCLUSIVE or n_runs < FEW_RUNS


def count_outliers(runs: Floats) -> int:
    """Return the number of runs that lie beyond Tukey's outer fences."""
    lower, upper = np.percentile(runs, [25, 75])
    reach = OUTLIER_FENCE * (upper - lower)
    return int(np.count_nonzero((runs < lower - reach) | (runs > upper + reach)))


def outliers_drive_mean(metric: str, runs: Floats) -> bool:
    """Return whether there are outliers, and the mean is further from the median than the metric's margin."""
    median = np.median(runs)
    return count_outliers(runs) > 0 and bool(abs(runs.mean() - median) > usual_margin(metric) * abs(median))
