"""The content of a result file, as the reader has understood it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from moea.core import Floats, Ints
from moea.io._table import Column


@dataclass(frozen=True, kw_only=True)
class ResultFile:
    """Every column of a file, its objectives as numbers, and the rows of each run by the run's label."""

    source: str
    where: Callable[[int], str]  # gives a row's place in the file, such as "line 7"
    names: list[str]
    columns: list[Column]
    chosen: list[int]  # the columns that F holds
    F: Floats
    directions: Floats  # for each objective 1 if it is minimised, -1 if maximised, 0 if that is not stated
    doubt: str  # why the user must give the directions, or empty if there is no need
    runs: dict[str, Ints]  # the feasible rows, of which a run may have none
    all_rows: dict[str, Ints]  # the feasible and the infeasible rows
    violation: Floats  # 0 in feasible rows
    has_stated_bounds: bool  # whether the violation follows from bounds that no column shows
    dividing: list[int]  # the columns that label the runs
    has_header: bool
    is_named: bool  # whether the objectives' names are the file's own
    has_chosen_columns: bool  # whether the user has named the objectives, and so given their order
    summary: str  # how the file was understood, for the user

    @property
    def objectives(self) -> list[str]:
        """The names of F's columns."""
        return [self.names[k] for k in self.chosen]

    @property
    def signs(self) -> Floats:
        """The factors, 1 or -1, that make all objectives minimised."""
        return np.where(self.directions < 0, -1.0, 1.0)

    @property
    def maximised(self) -> list[str]:
        """The names of the maximised objectives."""
        return [name for name, sign in zip(self.objectives, self.signs, strict=True) if sign < 0]

    def with_objectives(self, order: list[int]) -> "ResultFile":
        """Return the file with these columns of F, in this order."""
        F = np.ascontiguousarray(self.F[:, order])
        return replace(self, chosen=[self.chosen[k] for k in order], F=F, directions=self.directions[order])
