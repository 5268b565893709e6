"""A result file once it is understood."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from moea.core import Floats, Ints
from moea.io._table import Column


@dataclass(frozen=True, kw_only=True)
class ResultFile:
    """Every column as it stands, the objectives as numbers, and the rows of each run by its label."""

    source: str
    where: Callable[[int], str]  # a row's place in the file
    names: list[str]
    columns: list[Column]
    chosen: list[int]  # the columns that F holds
    F: Floats
    directions: Floats  # for each objective 1 if it is minimised, -1 if maximised, 0 if nothing says
    doubt: str  # why the directions must be asked for, if they must
    runs: dict[str, Ints]  # the feasible rows, of which a run may have none
    all_rows: dict[str, Ints]  # the infeasible ones too
    violation: Floats  # 0 in feasible rows
    has_stated_bounds: bool  # whether the violation follows from bounds that no column shows
    dividing: list[int]  # the columns that label the runs
    has_header: bool
    is_named: bool  # if not, the objectives' names are made up
    has_chosen_columns: bool  # whether the user has named the objectives, and so given their order
    summary: str  # how the file was understood, for the user

    @property
    def objectives(self) -> list[str]:
        """The names of F's columns."""
        return [self.names[k] for k in self.chosen]

    @property
    def signs(self) -> Floats:
        """Those that make the objectives minimised."""
        return np.where(self.directions < 0, -1.0, 1.0)

    @property
    def maximised(self) -> list[str]:
        return [name for name, sign in zip(self.objectives, self.signs, strict=True) if sign < 0]

    def with_objectives(self, order: list[int]) -> "ResultFile":
        """With these columns of F, in this order."""
        F = np.ascontiguousarray(self.F[:, order])
        return replace(self, chosen=[self.chosen[k] for k in order], F=F, directions=self.directions[order])
