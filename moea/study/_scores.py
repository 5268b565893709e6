"""Tables, plots and a summary of final scores, wherever those came from."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from moea.core import Floats, InputError, match
from moea.execution import statistics
from moea.report import Block, Figure, Table, boxes, critical_difference, file_name, frame_table, number, score_table

COLUMNS = ["problem", "algorithm", "run", "indicator", "value"]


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
            The default is the first.
        baseline : str, optional
            The algorithm that the others are tested against. The default is the first, or the last under PlatEMO's
            conventions.
        """
        indicator = self._indicator(indicator)
        higher = self.higher_is_better[indicator]
        if baseline is not None and baseline not in self.algorithms:
            baseline = match("algorithm", baseline, self.algorithms)
        against = self._shown(baseline or self._baseline)
        samples = self._samples(indicator)
        tests = statistics.against_baseline(samples, against, higher, self._is_corrected)
        caption = f"{indicator}; {'higher' if higher else 'lower'} is better."
        if any(np.isnan(runs).any() for runs in samples.values()):
            caption += " A dash stands where some run has no score; such runs rank last."
        table = score_table(file_name(indicator), caption, samples, against, tests, higher)
        return self._annotated(table, indicator)

    def ranks(self, indicator: str | None = None) -> Table:
        """Return the table of Friedman's mean ranks of the mean scores, over the problems that all algorithms have."""
        indicator = self._indicator(indicator)
        means = self._complete_means(indicator)
        test = self._friedman(indicator)
        caption = f"Friedman ranks of the mean {indicator} over {len(means)} problems; p = {number(test.p, 2)} by "
        caption += "chi-square. That is rough with so few problems." if len(means) < 10 else "chi-square."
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
        data = pd.DataFrame({"series": self._complete_means(indicator).columns, "mean_rank": test.mean_ranks})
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
        higher = self.higher_is_better[indicator]
        means = self._means(indicator)
        if len(means.columns) == 1:
            return f"By {indicator}, {means.columns[0]} has nothing to be compared with."
        won = defaultdict(list)
        for problem, row in means.dropna(how="all").iterrows():
            won[listed(row.index[row == (row.max() if higher else row.min())].tolist())].append(problem)
        if not won:
            return f"By {indicator}, no algorithm has a score in every run."
        leaders = [f"{winners} on {listed(won[winners])}" for winners in sorted(won, key=lambda w: -len(won[w]))]
        return f"The best mean {indicator} is that of {'; '.join(leaders)}.{self._against_baseline(indicator)}"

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

    def _means(self, indicator: str) -> pd.DataFrame:
        """Return a row for each problem and a column for each algorithm, with NaN where a score is missing."""
        by_algorithm: dict[str, dict[str, float]] = defaultdict(dict)
        for (problem, algorithm), runs in self._samples(indicator).items():
            by_algorithm[algorithm][problem] = runs.mean()
        return pd.DataFrame(by_algorithm)

    def _complete_means(self, indicator: str) -> pd.DataFrame:
        means = self._means(indicator)
        entrants = self.results[self.results.indicator == indicator].groupby("problem").algorithm.nunique()
        return means[entrants[means.index] == len(means.columns)]

    def _can_rank(self, indicator: str) -> bool:
        n_problems, n_algorithms = self._complete_means(indicator).shape
        return n_problems > 0 and n_algorithms > 1

    def _friedman(self, indicator: str) -> statistics.Friedman:
        if not self._can_rank(indicator):
            raise InputError("ranks need two algorithms or more, and a problem on which all of them were run")
        means = self._complete_means(indicator).to_numpy()
        return statistics.friedman(np.negative(means) if self.higher_is_better[indicator] else means)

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
