"""Studies in which some runs find no feasible point."""

import math

import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem
from scipy.stats import mannwhitneyu

import moea
from moea.execution.probes import final_front
from moea.io._printed_scores import read_score
from moea.study._scores import Scores
from moea.study._scoring import scorable_fronts

NAN = math.nan
RUNS = {"steady": [2, 2.1, 2.2, 2.3, 2.4, 2.5], "lucky": [1, NAN, NAN, NAN, NAN, 1.2], "never": [NAN] * 6}


def narrow(X):
    """About half of the runs below find the feasible strip, which nothing leads to."""
    return (abs(X[:, 1] - 0.5) > 0.012).astype(float)


@pytest.fixture(scope="module")
def comparison(tmp_path_factory):
    problem = moea.Problem(np.copy, [0, 0], [1, 1], constraints=narrow)
    out = tmp_path_factory.mktemp("strip")
    return moea.compare({"strip": problem}, ["nsga2", "spea2"], runs=8, pop_size=8, generations=5, out=out, jobs=1), out


def test_a_cell_has_the_score_of_the_feasible_runs_and_a_few_lucky_ones_do_not_win():
    rows = [("p", name, run, "igd", value) for name, values in RUNS.items() for run, value in enumerate(values)]
    scores = Scores(pd.DataFrame(rows, columns=["problem", "algorithm", "run", "indicator", "value"]), {"igd": False})
    table = scores.table()
    assert table.rows[0] == ["p", "2.250 ± 0.19", "1.100 ± 0.14 [33%] =", "– [0%] −"]
    assert table.bold == {(0, 1)}
    assert table.data.feasible_rate.tolist() == pytest.approx([1, 1 / 3, 0])
    ranked_last = mannwhitneyu(np.nan_to_num(RUNS["lucky"], nan=9), RUNS["steady"])
    assert table.data.effect[1] == pytest.approx(1 - ranked_last.statistic / 36)
    assert scores.ranks().data["mean rank"].tolist() == [1, 2, 3]
    assert "with infeasible runs last, is that of steady on p" in scores.summary()
    assert scores.table("feasible_rate").rows[0] == ["p", "100% (6/6)", "33% (2/6) =", "0% (0/6) −"]


def test_the_report_has_the_rates_and_curves_of_the_feasible_runs(comparison):
    comparison, out = comparison
    runs = comparison.runs[comparison.runs.algorithm == "nsga2"]
    scores = comparison.results.query("algorithm == 'nsga2' and indicator == @comparison.indicators[0]").value
    assert 0 < runs.feasible.sum() == scores.count() < 8
    assert comparison.table("feasible_rate").data.feasible_rate[0] == runs.feasible.mean()
    assert comparison.table().data["mean"][0] == pytest.approx(scores.mean())
    assert comparison.convergence().data.query("series == 'nsga2'").y.iloc[-1] == pytest.approx(scores.mean())
    assert "nsga2" in set(comparison.fronts().data.series)
    assert (out / "indicators" / "feasible_rate.tex").exists()


def test_a_table_with_rates_is_read_again():
    assert read_score("1.2345e-3 (4.56e-4) [75%] +", "", ".") == (1.2345e-3, 4.56e-4)
    assert read_score("1.100 ± 0.14 [33%] =", "", ".") == (1.1, 0.14)


def test_a_papers_infeasible_run_is_not_scored():
    for problem, is_scored in (("dc2-dtlz1", False), ("c3-dtlz1", True)):
        record = final_front(problem=problem, algorithm="nsga2", pop_size=10, generations=2, seed=1)
        assert bool(len(scorable_fronts(record, None)[-1])) == is_scored


def test_a_pymoo_problem_is_scored_against_its_own_front(tmp_path):
    problem = get_problem("bnh")
    options = {"runs": 1, "generations": 3, "indicators": ["igd"], "out": tmp_path, "jobs": 1, "report": False}
    comparison = moea.compare([problem], ["nsga2"], **options)
    (runs,) = comparison.by_problem.values()
    expected = moea.indicators.igd(runs.final_fronts("nsga2")[0], problem.pareto_front())
    assert comparison.results.value[0] == pytest.approx(expected)
