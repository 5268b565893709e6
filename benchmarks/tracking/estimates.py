"""Estimates with confidence intervals, from times that were measured in several repetitions.

Each process has a bias that no number of rounds within it would show, so each repetition starts new processes and gives
one number. The interval is Student's, over the logarithms of those numbers.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

Times = list[list[float]]  # seconds, by repetition and by round
CONFIDENCE = 0.99
MARGIN = 1.01  # no ratio's interval is closer: a few repetitions can agree by chance


class Estimate(NamedTuple):
    """A value with its confidence interval."""

    value: float
    low: float
    high: float

    @classmethod
    def exact(cls, value: float) -> "Estimate":
        return cls(value, value, value)

    def inverse(self) -> "Estimate":
        return Estimate(1 / self.value, 1 / self.high, 1 / self.low)

    @property
    def differs_from_1(self) -> bool:
        return self.low > 1 or self.high < 1


UNKNOWN = Estimate.exact(math.nan)


def mean_of(values: Sequence[float]) -> Estimate:
    """Return the mean of the values with Student's interval."""
    count = len(values)
    if count < 2:
        return Estimate(values[0], -math.inf, math.inf) if count else UNKNOWN
    mean, error = float(np.mean(values)), float(np.std(values, ddof=1)) / math.sqrt(count)
    half_width = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * error
    return Estimate(mean, mean - half_width, mean + half_width)


def _from_logarithms(values: Sequence[float], margin: float) -> Estimate:
    with np.errstate(over="ignore"):
        value, low, high = map(float, np.exp(mean_of(values)))
    return Estimate(value, min(low, value / margin), max(high, value * margin))


def typical(times: Times) -> Estimate:
    """Return the geometric mean of the repetitions' median times."""
    return _from_logarithms([math.log(np.median(rounds)) for rounds in times], 1)


def paired_log_ratios(rounds: list[float], base: list[float]) -> NDArray[np.float64]:
    """Return the mean log ratio of the times in each two consecutive rounds, in which each has gone first once."""
    logarithms = np.log(np.divide(rounds, base))
    return (logarithms[1:] + logarithms[:-1]) / 2 if len(logarithms) > 1 else logarithms


def ratio(times: Times, base: Times) -> Estimate:
    """Return the ratio of two interleaved times. Each repetition contributes the median over its rounds."""
    repetitions = zip(times, base, strict=True)
    return _from_logarithms([float(np.median(paired_log_ratios(*repetition))) for repetition in repetitions], MARGIN)


def ratio_of_samples(samples: list[float], base: list[float]) -> Estimate:
    """Return the ratio of two times that were each measured once in each of the same repetitions."""
    return ratio([[each] for each in samples], [[each] for each in base])


def milliseconds(seconds: float) -> str:
    return "–" if math.isnan(seconds) else f"{1000 * seconds:{',.0f' if seconds >= 0.1 else '.3g'}}"


def as_factor(estimate: Estimate) -> str:
    """Format an estimate as in "1.75× (1.70 to 1.81)"."""
    if math.isnan(estimate.value):
        return "–"
    digits = 0 if estimate.value >= 100 else 1 if estimate.value >= 10 else 2 if estimate.value >= 0.1 else 3
    value, low, high = (f"{each:,.{digits}f}" for each in estimate)
    return f"{value}×" if estimate.low == estimate.high else f"{value}× ({low} to {high})"
