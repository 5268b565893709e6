"""The tables and figures of a finished study."""

import functools
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from moea.algorithms import Algorithm, External
from moea.core import Floats, InputError, match
from moea.report import Block, Figure, Table, as_written, in_journal_form, label_name
from moea.study import _fairness, _figures
from moea.study._histories import ProblemRuns, share_of_targets
from moea.study._imported import ImportedRuns
from moea.study._scores import COLUMNS, Scores
from moea.study._study import Study


class Results(Scores):
    """A study's scores, with what its runs spent and how they went."""

    def __init__(self, study: Study, scores: pd.DataFrame, by_problem: dict[str, ProblemRuns]) -> None:
        super().__init__(scores[COLUMNS].reset_index(drop=True), study.higher_is_better)
        self.study = study
        self.by_problem = by_problem
        self.runs = pd.DataFrame(self._runs())
        self.has_journal_tables = bool(study.conventions and study.conventions.journal_tables)
        if self.has_journal_tables:
            self._baseline, self._is_corrected = self.algorithms[-1], False

    @functools.cached_property
    def targets(self) -> pd.DataFrame:
        """The share of the targets that each run had reached, by evaluations.

        Its columns are problem, algorithm, run, evaluations, igd_plus (what the targets are set on) and share.
        """
        rows = []
        for setup in self.study.run_here:
            runs = self.by_problem[setup.case]
            for run, history in enumerate(runs.histories[setup.label], start=1):
                assert history.evaluations is not None
                distances = runs.distances(history)
                snapshots = zip(history.evaluations, distances, share_of_targets(distances), strict=True)
                rows += [(setup.case, setup.label, run, *snapshot) for snapshot in snapshots]
        return pd.DataFrame(rows, columns=["problem", "algorithm", "run", "evaluations", "igd_plus", "share"])

    @functools.cached_property
    def unequal_budgets(self) -> str:
        """A sentence on the greatest difference in evaluations, or an empty string if the budgets are equal."""
        return _fairness.unequal_budgets(self.runs)

    @functools.cached_property
    def remarks(self) -> list[str]:
        """A sentence for each thing that was irregular about the runs. Every table repeats them."""
        return list(filter(None, [self.unequal_budgets, *_fairness.remarks_on_runs(self.runs)]))

    def convergence(self, indicator: str | None = None) -> Figure:
        """Return the figure of an indicator's mean by evaluations. It scores every snapshot of every run.

        Parameters
        ----------
        indicator : str, optional
            The default is the first.
        """
        indicator = self._indicator(indicator)
        return self._convergence(indicator, self._scored_by(indicator))

    def targets_reached(self, by_problem: bool = False) -> Figure:
        """Return the figure of the mean share of targets reached, by evaluations.

        Parameters
        ----------
        by_problem : bool
            Whether to draw a panel for each problem, in place of one for all.
        """
        shown = self._shown_with_progress()
        return _figures.targets(self.targets.assign(algorithm=self.targets.algorithm.map(shown)), by_problem)

    def fronts(self, problem: str | None = None) -> Figure:
        """Return the figure of each algorithm's median run, by the first of the problem's indicators.

        Parameters
        ----------
        problem : str, optional
            A problem's label. The default is the first.
        """
        problem = self._problem(problem)
        runs = self.by_problem[problem]
        indicator = next(iter(runs.scorers))
        samples = self._samples(indicator)
        shown = {algorithm: self._shown(algorithm) for algorithm in self.algorithms}
        scores = {algorithm: samples[problem, label] for algorithm, label in shown.items()}
        return _figures.median_fronts(problem, runs, shown, indicator, scores)

    def attainment(self, problem: str) -> Figure:
        """Return the figure of the regions that some, half and all of each algorithm's runs dominate.

        Parameters
        ----------
        problem : str
            The label of a problem with two objectives.
        """
        problem = self._problem(problem)
        shown = {algorithm: self._shown(algorithm) for algorithm in self.algorithms}
        return _figures.attainment(problem, self.by_problem[problem], shown)

    def spent(self) -> Table:
        """Return the table of each algorithm's population, evaluations and median seconds on each problem."""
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
        """Return the table of Friedman's mean ranks of the mean scores, with the evaluations that were spent.

        Parameters
        ----------
        indicator : str, optional
            The default is the first.
        """
        table = super().ranks(indicator)
        assert table.data is not None
        spent = _by_algorithm(self.runs, "evaluations")
        return replace(
            table,
            caption=" ".join([table.caption, *self.remarks]),
            header=[*table.header, "evaluations"],
            rows=[[*row, evaluations] for row, evaluations in zip(table.rows, spent, strict=True)],
            latex_names=self.study.latex,
        )

    def blocks(self, indicator: str) -> Iterator[Block]:
        yield from super().blocks(indicator)
        scored = self._scored_by(indicator)
        too_slow = [
            problem
            for problem, runs in scored.items()
            if runs.n_obj > 3 and runs.scorers[indicator].indicator.name == "hypervolume"
        ]
        if self.study.run_here and len(too_slow) < len(scored):
            yield self._convergence(indicator, {name: runs for name, runs in scored.items() if name not in too_slow})
        if too_slow:
            yield "Beyond three objectives, hypervolume is too slow to be followed along each run."

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.remarks])

    def _feasible_runs(self) -> dict[tuple[str, str], Floats]:
        cells = self.runs.groupby(["problem", "algorithm"], sort=False).feasible
        return {(problem, self._shown(algorithm)): runs.to_numpy(float) for (problem, algorithm), runs in cells}

    def _feasible_rates(self, against: str) -> Table:
        return replace(super()._feasible_rates(against), latex_names=self.study.latex)

    def _problem(self, name: str | None) -> str:
        if name in self.problems:
            return name
        return self.problems[0] if name is None else match("problem", name, self.problems)

    def _scored_by(self, indicator: str) -> dict[str, ProblemRuns]:
        return {problem: runs for problem, runs in self.by_problem.items() if indicator in runs.scorers}

    def _convergence(self, indicator: str, by_problem: dict[str, ProblemRuns]) -> Figure:
        return _figures.convergence(
            indicator, by_problem, self._shown_with_progress(), self.higher_is_better[indicator]
        )

    def _shown(self, algorithm: str) -> str:
        definition = self.study.algorithms[algorithm]
        return f"{algorithm}†" if isinstance(definition, Algorithm) and definition.reconstructed else algorithm

    def _shown_with_progress(self) -> dict[str, str]:
        if not self.study.run_here:
            raise InputError("results from files hold only the final front, so there is no progress to draw")
        return {setup.label: self._shown(setup.label) for setup in self.study.run_here}

    def _annotated(self, table: Table, indicator: str) -> Table:
        assert table.data is not None
        runs = self.runs[self.runs.problem.isin(self._scored_by(indicator))]
        spent = runs.groupby(["problem", "algorithm"], sort=False).evaluations.mean()
        remarks = _fairness.remarks_on_scores(indicator, self.by_problem, self.study.conventions)
        table = replace(
            table,
            caption=" ".join([table.caption, *self.remarks, *remarks]),
            data=table.data.assign(evaluations=spent.to_numpy()),
            latex_names=self.study.latex,
        )
        if self.has_journal_tables:
            return self._for_a_journal(table)
        rows = [*table.rows, ["evaluations", *_by_algorithm(runs, "evaluations")]]
        if (runs.groupby("problem").pop_size.nunique() > 1).any():
            rows.append(["population", *_by_algorithm(runs, "pop_size")])
        return replace(table, rows=rows)

    def _for_a_journal(self, table: Table) -> Table:
        """Such a table has no rows of what was spent. Its p is not corrected, so its CSV column is not p_holm."""
        assert table.data is not None
        sizes = {
            label: (self._name_beside_sizes(label), self.by_problem[label].n_obj, problem.n_var)
            for label, problem in self.study.problems.items()
        }
        test = (
            " The signs are those of a rank-sum test at 0.05, with no correction." if len(self.algorithms) > 1 else ""
        )
        caption = as_written(table.caption, keep=self.study.latex) + test
        table = replace(table, caption=caption, data=table.data.rename(columns={"p_holm": "p"}))
        table = in_journal_form(table, sizes)
        return replace(table, header=[each if each in self.study.latex else label_name(each) for each in table.header])

    def _name_beside_sizes(self, label: str) -> str:
        """Return a problem's label without the sizes that have columns of their own."""
        return (
            label if label in self.study.latex else label_name(re.sub(r"\((?:n_(?:obj|var)=\d+(?:, )?)+\)$", "", label))
        )

    def _runs(self) -> Iterator[dict[str, object]]:
        for setup in self.study.setups:
            algorithm, pop_size = setup.algorithm, setup.setting.pop_size
            if isinstance(algorithm, External):
                pop_size = algorithm.own_population(pop_size)
            for run, history in enumerate(self.by_problem[setup.case].histories[setup.label], start=1):
                spent = setup.setting.evaluations if history.evaluations is None else history.evaluations[-1]
                yield {
                    "problem": setup.case,
                    "algorithm": setup.label,
                    "run": run,
                    "pop_size": (algorithm.pop_size or np.nan) if isinstance(algorithm, ImportedRuns) else pop_size,
                    "evaluations": np.nan if spent is None else spent,
                    "points": len(history.fronts[-1]),
                    "wall_seconds": history.details.wall_seconds or np.nan,
                    "cpu_seconds": np.nan if history.details.cpu_seconds is None else history.details.cpu_seconds,
                    "stopped": history.stopped,
                    "drew_globally": history.drew_globally,
                    "other_code": history.other_code,
                    "failures": history.failures,
                    "feasible": history.feasible and len(history.F) > 0,
                }


def _by_algorithm(runs: pd.DataFrame, column: str) -> list[str]:
    return [_fairness.span(values) for _, values in runs.groupby("algorithm", sort=False)[column]]
