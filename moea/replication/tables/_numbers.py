"""The numbers that a paper prints."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class CellKey(NamedTuple):
    """A place in a paper's tables. The case is the label of a problem, as it heads a row."""

    case: str
    algorithm: str
    metric: str


@dataclass(frozen=True)
class PublishedNumber:
    """What is printed in one cell. NaN stands for anything that is not printed.

    Attributes
    ----------
    deviation : float
        A standard deviation, even if the paper prints variances.
    legibility : str
        "clear", "realigned", "lost" or "misprint", from the table's column `reading`.
    rounding : float
        Half a unit of the value's last digit.
    """

    table: int
    problem: str
    n_obj: int
    value: float
    deviation: float = math.nan
    best: float = math.nan
    worst: float = math.nan
    legibility: str = "clear"
    rounding: float = 0.0


@dataclass(frozen=True)
class Published:
    """A paper's tables. Each number is the `statistic` of so many `runs`: their mean or their median.

    Attributes
    ----------
    on_unknown_instances : collection of str
        The cases whose runs were all made on one random instance, which the paper does not give.
    left_out : tuple of str
        A sentence for each kind of thing that the tables have and the paper file does not, or the other way round.
    columns_left_out : tuple of str
        The tables' algorithms that have no entry in the paper file.
    sizes : mapping
        The sizes that the tables' own columns give, such as n_var, by case and algorithm.
    """

    numbers: Mapping[CellKey, PublishedNumber]
    runs: int
    statistic: str = "mean"
    on_unknown_instances: Collection[str] = ()
    left_out: tuple[str, ...] = ()
    columns_left_out: tuple[str, ...] = ()
    sizes: Mapping[tuple[str, str], Mapping[str, int]] = field(default_factory=dict)

    def value(self, case: str, algorithm: str, metric: str) -> float:
        """Return the printed mean or median, or NaN if the paper has none."""
        number = self.numbers.get(CellKey(case, algorithm, metric))
        return number.value if number else math.nan
