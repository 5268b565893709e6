"""Values with intervals, from times that were taken in several sittings.

A sitting has processes of its own, and a process has a bias of its own, which no number of rounds in it would show.
So a sitting gives one number, and the interval is Student's over the sittings, on the logarithms.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

Times = list[list[float]]  # seconds, by sitting and by round
CONFIDENCE = 0.99
MARGIN = 1.01  # no ratio's interval is closer: a few sittings can agree by chance


class Estimate(NamedTuple):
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
    count = len(values)
    if count < 2:
        return Estimate(values[0], -math.inf, math.inf) if count else UNKNOWN
    mean, error = float(np.mean(values)), float(np.std(values, ddof=1)) / math.sqrt(count)
    reach = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * error
    return Estimate(mean, mean - reach, mean + reach)


def _from_logarithms(values: Sequence[float], margin: float) -> Estimate:
    with np.errstate(over="ignore"):
        value, low, high = map(float, np.exp(mean_of(values)))
    return Estimate(value, min(low, value / margin), max(high, value * margin))


def by_sitting(times: Times) -> list[float]:
    return [float(np.median(rounds)) for rounds in times]


def typical(times: Times) -> Estimate:
    return _from_logarithms(np.log(by_sitting(times)).tolist(), 1)


def levelled(group: list[Times]) -> list[Times]:
    """Of several that took turns: their times as if every round of a sitting had gone at the sitting's usual pace."""
    if len({tuple(map(len, times)) for times in group}) > 1:  # they were not in the same rounds after all
        return group
    sittings = []
    for sitting in zip(*group, strict=True):
        pace = np.exp(np.log(sitting).mean(axis=0))
        sittings.append((np.array(sitting) * np.median(pace) / pace).tolist())
    return [list(times) for times in zip(*sittings, strict=True)]


def there_and_back(rounds: list[float], base: list[float]) -> NDArray[np.float64]:
    """The logarithm of one's time over the other's in each two rounds on end, in which each has gone first once."""
    logarithms = np.log(np.divide(rounds, base))
    return (logarithms[1:] + logarithms[:-1]) / 2 if len(logarithms) > 1 else logarithms


def ratio(times: Times, base: Times) -> Estimate:
    """Of two that took turns. A sitting gives the median of its rounds."""
    sittings = zip(times, base, strict=True)
    return _from_logarithms([float(np.median(there_and_back(*sitting))) for sitting in sittings], MARGIN)


def ratio_of_medians(times: Times, base: Times) -> Estimate:
    """Of two that were in the same sittings, though not in the same rounds."""
    return ratio([[each] for each in by_sitting(times)], [[each] for each in by_sitting(base)])


def milliseconds(seconds: float) -> str:
    return "–" if math.isnan(seconds) else f"{1000 * seconds:{',.0f' if seconds >= 0.1 else '.3g'}}"


def as_factor(estimate: Estimate) -> str:
    """Such as 1.75× (1.70 to 1.81)."""
    if math.isnan(estimate.value):
        return "–"
    digits = 0 if estimate.value >= 100 else 1 if estimate.value >= 10 else 2 if estimate.value >= 0.1 else 3
    value, low, high = (f"{each:,.{digits}f}" for each in estimate)
    return f"{value}×" if estimate.low == estimate.high else f"{value}× ({low} to {high})"
