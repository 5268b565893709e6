"""Studies in which some runs find no feasible point."""

import math

import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem
from scipy.stats import mannwhitneyu

import moea
from moea.execution.probes import final_front
from moea.replication import TableSettings, read_table
from moea.report import in_journal_form
from moea.report._tables import as_markdown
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


@pytest.mark.parametrize("conventions", ["platemo", "none"])
def test_a_table_that_we_wrote_with_rates_is_read_again(conventions, tmp_path):
    algorithms, problems = ["nsga2", "spea2", "ctaea", "ccmo"], ["mw1", "c2-dtlz2", "dc2-dtlz1"]
    values = {"mw1": RUNS["lucky"], "c2-dtlz2": RUNS["steady"], "dc2-dtlz1": [1.5e-6, *RUNS["never"][1:]]}
    rows = [(p, a, run, "igd", value) for p in problems for a in algorithms for run, value in enumerate(values[p])]
    scores = Scores(pd.DataFrame(rows, columns=["problem", "algorithm", "run", "indicator", "value"]), {"igd": False})
    table = scores.table()
    if conventions == "platemo":
        table = in_journal_form(
            table, {"mw1": ("MW1", 2, 15), "c2-dtlz2": ("C2-DTLZ2", 3, 12), "dc2-dtlz1": ("DC2-DTLZ1", 3, 7)}
        )
    assert table.to_latex().count(r"{[}33\%{]}") == 4
    expected = np.repeat([(2.25, 0.187), (1.5e-6, NAN), (1.1, 0.14)], 4, axis=0)
    for name, text in (("igd.tex", table.to_latex()), ("igd.md", as_markdown(table))):
        (tmp_path / name).write_text(text, "utf-8")
        paper = read_table(tmp_path / name, TableSettings(runs=6, evaluations=1000, indicator="igd"), print)
        read = [(number.value, number.deviation) for _, number in sorted(paper.published.numbers.items())]
        assert np.array(read) == pytest.approx(expected, rel=0.02, nan_ok=True)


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
