"""The numbers that a paper prints."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Entry(NamedTuple):
    """A place in a paper's tables. The case is the label of its row."""

    case: str
    algorithm: str
    metric: str


@dataclass(frozen=True)
class Number:
    """What is printed at an entry; NaN stands for what is not.

    `deviation` is a standard deviation, and `rounding` half a unit of the value's last digit.
    """

    table: int
    problem: str
    n_obj: int
    value: float
    deviation: float = math.nan
    best: float = math.nan
    worst: float = math.nan
    reading: str = "clear"  # or realigned, lost, misprint
    rounding: float = 0.0


@dataclass(frozen=True)
class Published:
    """A paper's tables. Each number is the `statistic` of `runs` runs: their mean or their median.

    Attributes:
        on_unknown_instances: the cases whose runs were all on one random instance, which the paper does not give.
        left_out: what the tables have and the paper's file does not, in a sentence each.
        columns_left_out: the algorithms among that.
    """

    numbers: Mapping[Entry, Number]
    runs: int
    statistic: str = "mean"
    on_unknown_instances: Collection[str] = ()
    left_out: tuple[str, ...] = ()
    columns_left_out: tuple[str, ...] = ()

    def value(self, case: str, algorithm: str, metric: str) -> float:
        """The printed mean or median, or NaN if the paper has none."""
        number = self.numbers.get(Entry(case, algorithm, metric))
        return number.value if number else math.nan
