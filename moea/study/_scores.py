"""Tables, plots and a summary of final scores, wherever those came from."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from moea.core import Floats, InputError, match
from moea.execution import statistics
from moea.report import (
    Block,
    Figure,
    Table,
    boxes,
    critical_difference,
    file_name,
    frame_table,
    number,
    percentage,
    score_table,
    standings,
)

COLUMNS = ["problem", "algorithm", "run", "indicator", "value"]
FEASIBLE_RATE = "feasible_rate"


class Scores:
    """Scores by problem, algorithm, run and indicator. The first algorithm is the baseline.

    Parameters
    ----------
    results : DataFrame
        It has the columns problem, algorithm, run, indicator and value.
    higher_is_better : mapping
        The direction of each indicator.
    """

    def __init__(self, results: pd.DataFrame, higher_is_better: Mapping[str, bool]) -> None:
        self.results = results
        self.higher_is_better = higher_is_better
        self.problems: list[str] = results.problem.unique().tolist()
        self.algorithms: list[str] = results.algorithm.unique().tolist()
        self.indicators: list[str] = results.indicator.unique().tolist()
        self._baseline = self.algorithms[0]
        self._is_corrected = True

    def table(self, indicator: str | None = None, baseline: str | None = None) -> Table:
        """Return the table of means and deviations with tests of significance. It has the method `to_latex()`.

        Parameters
        ----------
        indicator : str, optional
            The default is the first. "feasible_rate" gives the share of the runs that found a feasible point.
        baseline : str, optional
            The algorithm that the others are tested against. The default is the first, or the last under PlatEMO's
            conventions.
        """
        if baseline is not None and baseline not in self.algorithms:
            baseline = match("algorithm", baseline, self.algorithms)
        against = self._shown(baseline or self._baseline)
        if str(indicator).lower() == FEASIBLE_RATE and indicator not in self.indicators:
            return self._feasible_rates(against)
        indicator = self._indicator(indicator)
        higher = self.higher_is_better[indicator]
        samples = self._samples(indicator)
        tests = statistics.against_baseline(samples, against, higher, self._is_corrected)
        caption = f"{indicator}; {'higher' if higher else 'lower'} is better."
        table = score_table(file_name(indicator), caption, samples, against, tests, higher)
        return self._annotated(table, indicator)

    def ranks(self, indicator: str | None = None) -> Table:
        """Return the table of Friedman's mean ranks of the mean scores, over the problems that all algorithms have."""
        indicator = self._indicator(indicator)
        means = self._complete_standings(indicator)
        test = self._friedman(indicator)
        caption = f"Friedman ranks of the mean {indicator} over {len(means)} problems; p = {number(test.p, 2)} by "
        caption += "chi-square. That is rough with so few problems." if len(means) < 10 else "chi-square."
        if self._has_unscored_runs(indicator):
            caption += " Where some runs found no feasible point, the mean rank of the runs stands in for the mean."
        ranks = pd.DataFrame({"algorithm": means.columns, "mean rank": test.mean_ranks})
        return frame_table(f"{file_name(indicator)}-ranks", caption, ranks)

    def boxes(self, indicator: str | None = None) -> Figure:
        """Return the box plots of every run's final score. A figure has the method `save(path)`.

        Parameters
        ----------
        indicator : str, optional
            The default is the first.
        """
        indicator = self._indicator(indicator)
        data = pd.concat(
            pd.DataFrame({"panel": problem, "series": algorithm, "value": runs})
            for (problem, algorithm), runs in self._samples(indicator).items()
        )
        draw = functools.partial(boxes, value=indicator)
        return Figure(f"{file_name(indicator)}-runs", f"The final {indicator} of every run.", data, draw)

    def critical_difference(self, indicator: str | None = None) -> Figure:
        """Return Demšar's critical-difference diagram of the mean ranks.

        Parameters
        ----------
        indicator : str, optional
            The default is the first.
        """
        indicator = self._indicator(indicator)
        test = self._friedman(indicator)
        data = pd.DataFrame({"series": self._complete_standings(indicator).columns, "mean_rank": test.mean_ranks})
        data["critical_difference"] = test.critical_difference
        caption = "A bar joins algorithms that Nemenyi's test at 0.05 cannot tell apart."
        return Figure(f"{file_name(indicator)}-critical-difference", caption, data, critical_difference)

    def summary(self, indicator: str | None = None) -> str:
        """Return a sentence or two on which algorithm won where.

        Parameters
        ----------
        indicator : str, optional
            The default is the first.
        """
        indicator = self._indicator(indicator)
        places, samples = self._standings(indicator), self._samples(indicator)
        if len(places.columns) == 1:
            return f"By {indicator}, {places.columns[0]} has nothing to be compared with."
        won = defaultdict(list)
        for problem, row in places.iterrows():
            if not np.isnan(samples[problem, row.idxmin()]).all():
                won[listed(row.index[row == row.min()].tolist())].append(problem)
        if not won:
            return f"By {indicator}, no run has a score."
        leaders = [f"{winners} on {listed(won[winners])}" for winners in sorted(won, key=lambda w: -len(won[w]))]
        best = f"{indicator}, with infeasible runs last," if self._has_unscored_runs(indicator) else f"mean {indicator}"
        return f"The best {best} is that of {'; '.join(leaders)}.{self._against_baseline(indicator)}"

    def blocks(self, indicator: str) -> Iterator[Block]:
        """Yield an indicator's part of the report."""
        yield self.table(indicator)
        if self._can_rank(indicator):
            yield self.ranks(indicator)
            yield self.critical_difference(indicator)
        yield self.boxes(indicator)

    def __repr__(self) -> str:
        return "\n".join(map(self.summary, self.indicators))

    def _repr_html_(self) -> str:
        tables = map(self.table, self.indicators)
        return "".join(
            replace(table, caption=f"{self.summary(indicator)} {table.caption}")._repr_html_()
            for indicator, table in zip(self.indicators, tables, strict=True)
        )

    def _shown(self, algorithm: str) -> str:
        """Return an algorithm's label as tables and figures show it."""
        return algorithm

    def _annotated(self, table: Table, indicator: str) -> Table:
        """Return the table with whatever else is known of how its scores came about."""
        return table

    def _indicator(self, name: str | None) -> str:
        if name in self.indicators:
            return name
        return self.indicators[0] if name is None else match("indicator", name, self.indicators)

    def _samples(self, indicator: str) -> dict[tuple[str, str], Floats]:
        """Return the scores by problem and algorithm, as the statistics take them."""
        rows = self.results[self.results.indicator == indicator]
        found = {cell: runs.to_numpy() for cell, runs in rows.groupby(["problem", "algorithm"]).value}
        return {
            (problem, self._shown(algorithm)): found[problem, algorithm]
            for problem in self.problems
            for algorithm in self.algorithms
            if (problem, algorithm) in found
        }

    def _has_unscored_runs(self, indicator: str) -> bool:
        return bool(self.results.value[self.results.indicator == indicator].isna().any())

    def _feasible_runs(self) -> dict[tuple[str, str], Floats]:
        """Return 1 for each run that found a feasible point, and 0 for each other, by problem and algorithm."""
        has_a_score = self.results.groupby(["problem", "algorithm", "run"], sort=False).value.count() > 0
        cells = has_a_score.groupby(["problem", "algorithm"], sort=False)
        return {(problem, self._shown(algorithm)): runs.to_numpy(float) for (problem, algorithm), runs in cells}

    def _feasible_rates(self, against: str) -> Table:
        samples = self._feasible_runs()
        tests = statistics.against_baseline(samples, against, True, self._is_corrected)
        caption = "The share of the runs that found a feasible point."
        table = score_table(file_name(FEASIBLE_RATE), caption, samples, against, tests, True)
        assert table.data is not None
        rows = [list(row) for row in table.rows]
        for row in rows[: len(self.problems)]:
            for k, algorithm in enumerate(table.header):
                if k and (runs := samples.get((row[0], algorithm))) is not None:
                    sign = f" {tests[row[0], algorithm].sign}" if (row[0], algorithm) in tests else ""
                    row[k] = f"{percentage(runs.mean())} ({runs.sum():.0f}/{len(runs)}){sign}"
        data = table.data.drop(columns="std").rename(columns={"mean": FEASIBLE_RATE})
        data = data if self._is_corrected else data.rename(columns={"p_holm": "p"})
        return replace(table, rows=rows, data=data, bold=set())

    def _standings(self, indicator: str) -> pd.DataFrame:
        """Return a row for each problem and a column for each algorithm. Lower is better, and NaN was not run."""
        by_problem: dict[str, dict[str, Floats]] = defaultdict(dict)
        for (problem, algorithm), runs in self._samples(indicator).items():
            by_problem[problem][algorithm] = runs
        places = {problem: standings(own, self.higher_is_better[indicator]) for problem, own in by_problem.items()}
        return pd.DataFrame(places.values(), index=list(places))

    def _complete_standings(self, indicator: str) -> pd.DataFrame:
        return self._standings(indicator).dropna()

    def _can_rank(self, indicator: str) -> bool:
        n_problems, n_algorithms = self._complete_standings(indicator).shape
        return n_problems > 0 and n_algorithms > 1

    def _friedman(self, indicator: str) -> statistics.Friedman:
        if not self._can_rank(indicator):
            raise InputError("ranks need two algorithms or more, and a problem on which all of them were run")
        return statistics.friedman(self._complete_standings(indicator).to_numpy())

    def _against_baseline(self, indicator: str) -> str:
        baseline, higher = self._shown(self._baseline), self.higher_is_better[indicator]
        tests = statistics.against_baseline(self._samples(indicator), baseline, higher, self._is_corrected)
        if not tests:
            return ""
        if not any(test.decidable for test in tests.values()):
            return " With so few runs no difference can be significant."
        signs = defaultdict(list)
        for (_, algorithm), test in tests.items():
            signs[algorithm].append(test.sign)
        records = []
        for algorithm, own in signs.items():
            ways = {"better": own.count("+"), "worse": own.count("−")}
            if differences := [f"{way} on {count}" for way, count in ways.items() if count]:
                records.append(f"{algorithm} is {listed(differences)} of {len(own)}")
        if not records:
            return f" No algorithm differs significantly from {baseline}."
        rest = "; the others do not differ" if len(records) < len(signs) else ""
        return f" By significant differences from {baseline}, {'; '.join(records)}{rest}."


def listed(names: list[str]) -> str:
    """Return the names as a sentence lists them: a, b and c."""
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
