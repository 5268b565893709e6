"""What a run returns."""

import functools
import os
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from moea.core import Columns, Floats, Ints, Population, Problem
from moea.optimizer._archive import Archive
from moea.sorting import auto
from moea.writing import header_with_directions

if TYPE_CHECKING:
    import pandas as pd

    from moea.report import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The non-dominated members of a population or an archive, in order of the first objective.

    On a problem with whole numbers, categories or a permutation, `eliminate_duplicates` lists each design once.
    Otherwise the population's copies are included.

    Attributes
    ----------
    X, F : ndarray
        The variables of the points, and their objectives in the problem's own signs, with a row per point.
    feasible : bool
        If this is False, no feasible point was found, and these points violate the constraints least.
    evaluations, generation : int
        How far the run has come. The first population is generation 0.
    seed : int
        The seed that repeats the run.
    comparisons : int or None
        The number of key comparisons spent on sorting, or None if the sorter does not count them.
    failures : int
        The number of evaluations that raised an error, with `on_error="rank-last"`.
    ended_by : str
        What ended `minimize`: "budget", "seconds", "patience", "callback", or "exhausted" if no new point was left
        to evaluate. It is empty for a run that goes on.
    """

    X: Floats
    F: Floats
    feasible: bool
    evaluations: int
    seed: int
    generation: int
    comparisons: int | None
    failures: int = 0
    ended_by: str = ""
    _columns: Columns = field(default=Columns(), kw_only=True)

    def to_frame(self) -> "pd.DataFrame":
        """Return a DataFrame with a row per point, and named columns for the objectives and then the variables.

        Objectives have their own signs, whole numbers are integers, and a choice of pymoo's is the option itself. If an
        objective is maximised, a last column `directions` says which, as in "min max", for `moea score` to read.
        """
        import pandas as pd

        columns, n_obj = self._columns, self.F.shape[1]
        values = list(map(pd.Series, self.F.T))
        for k, x in enumerate(self.X.T):
            if columns.options and k in columns.options:
                values.append(pd.Series([columns.options[k][int(number)] for number in x]))
            else:
                values.append(pd.Series(x, dtype="int64" if columns.whole is not None and columns.whole[k] else None))
        frame = pd.concat(values, axis=1).set_axis(columns.names(n_obj, self.X.shape[1]), axis=1)
        if any(columns.maximised(n_obj)):
            frame[header_with_directions(list(frame.columns))[-1]] = columns.directions(n_obj)
        return frame

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the front with the objectives' names and directions. More than three get parallel coordinates.

        The figure shows in a notebook. It is written to `path`, if that is given, as PNG, PDF or SVG.
        """
        from moea.report import front_figure

        figure = front_figure(f"{self._points()} from {self.evaluations:,} evaluations", self.F, self._columns)
        if path is not None:
            figure.save(os.fspath(path))
        return figure

    def __repr__(self) -> str:
        spent = f"{self.evaluations:,} evaluations"
        if self.failures:
            spent += f" ({self.failures:,} failed)"
        return f"<Result: {self._points()}, {self.F.shape[1]} objectives, {spent}, seed {self.seed}>"

    def _points(self) -> str:
        return f"{len(self.F)} {'' if self.feasible else 'infeasible '}point{'' if len(self.F) == 1 else 's'}"


def best_rows(P: Population) -> Ints:
    """Return the rows that are non-dominated among the feasible points, or among the least violating ones."""
    rows = np.flatnonzero(P.violation.min() == P.violation)
    return rows[auto(P.F[rows], 1)[0] == 0]


def result_of(
    best: Population,
    problem: Problem,
    evaluations: int,
    seed: int,
    generation: int = 0,
    comparisons: int | None = None,
    failures: int = 0,
) -> Result:
    """Return the `Result` that lists the points of `best`, with their objectives in the problem's own signs."""
    F = best.F if problem.signs is None else best.F * problem.signs
    order = np.lexsort(F.T[::-1])
    counts = evaluations, seed, generation, comparisons, failures
    X = problem.as_user_points(best.X[order])
    return Result(X, F[order], not best.violation.any(), *counts, _columns=problem.as_columns())


def result_of_archive(archive: Archive, problem: Problem, *counts: int | None) -> Result:
    """Return the `Result` that lists an archive, without finding its points yet. `counts` are as for `result_of`."""
    result = object.__new__(_ResultOnDemand)
    names = "evaluations", "seed", "generation", "comparisons", "failures"
    vars(result).update(zip(names, counts, strict=True), _columns=problem.as_columns())
    vars(result).update(_archive=archive, _problem=problem)
    return result


class _ResultOnDemand(Result):
    """A result that gets its points from an archive when they are first read."""

    _archive: Archive
    _problem: Problem

    @functools.cached_property
    def X(self) -> Floats:
        return self._problem.as_user_points(self._archive.front().X[self._order].copy())

    @functools.cached_property
    def F(self) -> Floats:
        F, signs = self._archive.front().F[self._order], self._problem.signs
        return F.copy() if signs is None else F * signs

    @functools.cached_property
    def feasible(self) -> bool:
        return self._archive.front().violation == 0

    @functools.cached_property
    def _order(self) -> Ints | slice:
        signs = self._problem.signs
        return slice(None) if signs is None else np.lexsort((self._archive.front().F * signs).T[::-1])

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(Result, **{each.name: getattr(self, each.name) for each in fields(self)}), ()
