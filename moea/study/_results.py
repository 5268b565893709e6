"""The tables and figures of a finished study."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from moea.algorithms import Algorithm, External
from moea.core import InputError, match
from moea.indicators import INDICATORS
from moea.report import Block, Figure, Table
from moea.study import _fairness, _figures
from moea.study._files import Files
from moea.study._measurement import Outcome, share_of_targets
from moea.study._scores import COLUMNS, Scores
from moea.study._specification import Study


class Results(Scores):
    """A study's scores, with what its runs spent and how they went."""

    def __init__(self, study: Study, outcomes: dict[str, Outcome]) -> None:
        self.study = study
        self.outcomes = outcomes
        results = [
            (problem, algorithm, run, indicator, outcome.score(indicator, front))
            for problem, outcome in outcomes.items()
            for algorithm in study.columns
            for run, front in enumerate(outcome.finals(algorithm), start=1)
            for indicator in study.indicators
        ]
        higher_is_better = {name: INDICATORS[name].higher_is_better for name in study.indicators}
        super().__init__(pd.DataFrame(results, columns=COLUMNS), higher_is_better)
        self.runs = pd.DataFrame(self._runs())

    @functools.cached_property
    def targets(self) -> pd.DataFrame:
        """The share of the targets that each run had reached, by evaluations.

        Its columns are problem, algorithm, run, evaluations, igd_plus (what the targets are set on) and share.
        """
        rows = []
        for problem, outcome in self.outcomes.items():
            for algorithm in self.study.algorithms:
                for run, trace in enumerate(outcome.traces[algorithm], start=1):
                    assert trace.evaluations is not None
                    distances = outcome.distances(trace)
                    snapshots = zip(trace.evaluations, distances, share_of_targets(distances), strict=True)
                    rows += [(problem, algorithm, run, *snapshot) for snapshot in snapshots]
        return pd.DataFrame(rows, columns=["problem", "algorithm", "run", "evaluations", "igd_plus", "share"])

    @functools.cached_property
    def unequal_budgets(self) -> str:
        """A sentence on the greatest difference in evaluations; empty if there is none to speak of."""
        return _fairness.unequal_budgets(self.runs)

    @functools.cached_property
    def remarks(self) -> list[str]:
        """What was irregular about the runs. Every table repeats it."""
        return list(filter(None, [self.unequal_budgets, *_fairness.remarks_on_runs(self.runs)]))

    def convergence(self, indicator: str | None = None) -> Figure:
        """The mean of an indicator by evaluations, which scores every snapshot of every run."""
        self._need_runs_of_our_own()
        shown = {algorithm: self._shown(algorithm) for algorithm in self.study.algorithms}
        return _figures.convergence(self._indicator(indicator), self.outcomes, shown)

    def targets_reached(self, by_problem: bool = False) -> Figure:
        """The mean share of the targets reached, by evaluations: over all problems, or on each."""
        self._need_runs_of_our_own()
        return _figures.targets(self.targets.assign(algorithm=self.targets.algorithm.map(self._shown)), by_problem)

    def fronts(self, problem: str | None = None) -> Figure:
        """Each algorithm's median run by the first indicator, on one problem; by default the first."""
        if problem is None or problem not in self.problems:
            problem = self.problems[0] if problem is None else match("problem", problem, self.problems)
        samples = self._samples(self.indicators[0])
        shown = {algorithm: self._shown(algorithm) for algorithm in self.algorithms}
        scores = {algorithm: samples[problem, label] for algorithm, label in shown.items()}
        return _figures.median_fronts(problem, self.outcomes[problem], shown, self.indicators[0], scores)

    def attainment(self, problem: str) -> Figure:
        """Attainment surfaces on a problem with two objectives."""
        problem = problem if problem in self.problems else match("problem", problem, self.problems)
        shown = {algorithm: self._shown(algorithm) for algorithm in self.algorithms}
        return _figures.attainment(problem, self.outcomes[problem], shown)

    def spent(self) -> Table:
        """The population and the evaluations of each algorithm on each problem, and the median seconds of a run."""
        rows = [
            [problem, self._shown(algorithm), _fairness.span(own.pop_size), _fairness.span(own.evaluations)]
            + [
                "–" if own[kind].isna().all() else f"{own[kind].median():.3g}"
                for kind in ("wall_seconds", "cpu_seconds")
            ]
            for (problem, algorithm), own in self.runs.groupby(["problem", "algorithm"], sort=False)
        ]
        header = ["problem", "algorithm", "population", "evaluations", "wall seconds", "CPU seconds"]
        caption = "What a run spent. Seconds are medians, taken while other runs shared the machine."
        return Table("spent", caption, header, rows, folded=len(rows) > 12, key_columns=2, latex_names=self.study.latex)

    def ranks(self, indicator: str | None = None) -> Table:
        """Friedman's mean ranks of the mean scores, with the evaluations that each algorithm spent."""
        table = super().ranks(indicator)
        assert table.data is not None
        spent = self._by_algorithm("evaluations")
        return replace(
            table,
            caption=" ".join([table.caption, *self.remarks]),
            header=[*table.header, "evaluations"],
            rows=[[*row, evaluations] for row, evaluations in zip(table.rows, spent, strict=True)],
            latex_names=self.study.latex,
        )

    def blocks(self, indicator: str) -> Iterator[Block]:
        yield from super().blocks(indicator)
        too_slow = indicator == "hypervolume" and any(outcome.n_obj > 3 for outcome in self.outcomes.values())
        shown = {algorithm: self._shown(algorithm) for algorithm in self.study.algorithms}
        traced = {name: outcome for name, outcome in self.outcomes.items() if not too_slow or outcome.n_obj <= 3}
        if shown and traced:
            yield _figures.convergence(indicator, traced, shown)
        if too_slow:
            yield "Beyond three objectives, hypervolume is too slow to be followed along each run."

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.remarks])

    def _shown(self, algorithm: str) -> str:
        column = self.study.columns[algorithm]
        return f"{algorithm}†" if isinstance(column, Algorithm) and column.reconstructed else algorithm

    def _annotated(self, table: Table, indicator: str) -> Table:
        assert table.data is not None
        remarks = _fairness.remarks_on_scores(indicator, self.outcomes)
        rows = [*table.rows, ["evaluations", *self._by_algorithm("evaluations")]]
        if (self.runs.groupby("problem").pop_size.nunique() > 1).any():
            rows.append(["population", *self._by_algorithm("pop_size")])
        spent = self.runs.groupby(["problem", "algorithm"], sort=False).evaluations.mean()
        return replace(
            table,
            caption=" ".join([table.caption, *self.remarks, *remarks]),
            rows=rows,
            data=table.data.assign(evaluations=spent.to_numpy()),
            latex_names=self.study.latex,
        )

    def _by_algorithm(self, column: str) -> list[str]:
        return [_fairness.span(values) for _, values in self.runs.groupby("algorithm", sort=False)[column]]

    def _need_runs_of_our_own(self) -> None:
        if not self.study.algorithms:
            raise InputError("results from files hold only the final front, so there is no progress to draw")

    def _runs(self) -> Iterator[dict[str, object]]:
        for problem, outcome in self.outcomes.items():
            for algorithm, column in self.study.columns.items():
                if isinstance(column, Files):
                    pop_size, stated = column.sizes.pop_size or np.nan, column.sizes.evaluations or np.nan
                else:
                    pop_size = self.study.settings[problem][algorithm].pop_size
                    pop_size = column.own_population(pop_size) if isinstance(column, External) else pop_size
                for run, trace in enumerate(outcome.traces[algorithm], start=1):
                    yield {
                        "problem": problem,
                        "algorithm": algorithm,
                        "run": run,
                        "pop_size": pop_size,
                        "evaluations": stated if trace.evaluations is None else trace.evaluations[-1],
                        "points": len(trace.fronts[-1]),
                        "wall_seconds": trace.details.wall_seconds or np.nan,
                        "cpu_seconds": np.nan if trace.details.cpu_seconds is None else trace.details.cpu_seconds,
                        "stopped": trace.stopped,
                        "drew_globally": trace.drew_globally,
                        "other_code": trace.other_code,
                        "failures": trace.failures,
                    }
