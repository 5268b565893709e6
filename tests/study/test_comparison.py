"""`moea.compare`: budgets, the user's classes and parts, and what is said beside a table."""

import dataclasses
import io

import numpy as np
import pandas as pd
import pytest

import moea
from moea.core import RunError
from moea.execution import run_seed
from moea.indicators import INDICATORS
from moea.study._fairness import unequal_budgets
from moea.study._histories import TARGETS
from moea.study._scores import Scores

NSGA2 = moea.algorithms.NSGA2


def test_a_score_is_that_of_the_run_that_minimize_makes(compare):
    comparison = compare(["zdt1"], ["nsga2", "nnia"], evaluations=305, seed=3)
    front = moea.problems.get("zdt1").pareto_front()
    for row in comparison.results.itertuples():
        seed = run_seed(3, "zdt1", 2, f"{row.algorithm}()", row.run - 1)
        result = moea.minimize("zdt1", row.algorithm, pop_size=10, evaluations=305, seed=seed)
        assert row.value == moea.indicators.igd(result.F, front)
    assert (comparison.runs[["wall_seconds", "cpu_seconds"]] > 0).all(axis=None)
    assert comparison.table().rows[-1] == ["evaluations", "300", "300"]


def test_unequal_budgets_stand_beside_every_table_or_do_not_arise(compare):
    algorithms = ["nsga2", {"name": "nnia", "clones": 100, "label": "nnia"}]
    said = "Unequal budgets: on zdt1, nnia spent 510 evaluations and nsga2 60."
    with pytest.warns(UserWarning, match=said):
        comparison = compare(["zdt1"], algorithms, generations=5)
    assert said in comparison.table().to_latex() and said in comparison.ranks().caption and said in repr(comparison)
    assert comparison.table().rows[-1] == ["evaluations", "60", "510"]
    assert compare(["zdt1"], algorithms, evaluations=510).remarks == []


@pytest.mark.parametrize(
    ("spent", "is_unequal"),
    [((1000, 1099), False), ((1000, 1100), True), ((100, 124), False), ((100, 125), True), ((100, 199), True)],
)
def test_a_last_batch_may_be_missing_unless_it_is_a_fifth_of_the_run(spent, is_unequal):
    runs = pd.DataFrame({"problem": "zdt1", "algorithm": ["a", "b"], "evaluations": spent, "pop_size": 100})
    assert bool(unequal_budgets(runs)) == is_unequal


@pytest.mark.parametrize(("indicator", "expected"), [("igd", [1, 2.5, 2.5]), ("hypervolume", [3, 1.5, 1.5])])
def test_mean_ranks_follow_the_indicators_direction(indicator, expected):
    values = {"algorithm": list("abcabc"), "problem": list("pppqqq"), "value": [1, 2, 3, 1, 3, 2]}
    scores = Scores(pd.DataFrame(values | {"run": 1, "indicator": indicator}), {"igd": False, "hypervolume": True})
    assert [float(row[1]) for row in scores.ranks().rows] == expected
    assert scores.critical_difference().data.mean_rank.tolist() == expected


def test_an_algorithms_sizes_go_before_a_problems_and_those_before_the_studys(compare):
    problems = ["sch", {"name": "fon", "pop_size": 20, "evaluations": 100}]
    algorithms = {
        "plain": "nsga2",
        "small": {"name": "nsga2", "pop_size": 4},
        "short": {"name": "nsga2", "generations": 1},
    }
    with pytest.warns(UserWarning, match="Unequal"):
        comparison = compare(problems, algorithms, generations=3, runs=1)
    assert comparison.runs.pop_size.tolist() == [10, 4, 10, 20, 4, 20]
    assert comparison.runs.evaluations.tolist() == [40, 16, 20, 100, 100, 40]
    assert comparison.table().rows[-1] == ["population", "10–20", "4", "10–20"]


class Stuck(NSGA2):
    def offspring(self, P, run):
        return np.full((run.pop_size, 1), 1.0)


@dataclasses.dataclass(frozen=True, kw_only=True)
class StuckAt(NSGA2):
    x: float = 1.0

    def offspring(self, P, run):
        return np.full((run.pop_size, 1), self.x)


class Handmade(moea.algorithms.Algorithm):
    def __init__(self, x=1.0):
        self.x = x

    def offspring(self, P, run):
        return np.full((run.pop_size, 1), self.x)

    def survive(self, P, Q, run):
        return Q


def test_a_subclass_runs_as_written_with_its_options(compare):
    algorithms = [Stuck, StuckAt(x=2.0), {"name": StuckAt, "x": 0.0, "sorter": "ens"}]
    algorithms += [{"name": Handmade, "x": 0.5}, Handmade(1.5), {"name": StuckAt(x=0.25), "normalize": True}]
    comparison = compare(["sch"], algorithms, generations=2, runs=1)
    found = [np.unique(histories[0].X).tolist() for histories in comparison.by_problem["sch"].histories.values()]
    assert found == [[1.0], [2.0], [0.0], [0.5], [1.5], [0.25]]


def test_a_study_file_gives_a_part_its_options(tmp_path, moea_cli):
    (tmp_path / "sweep.py").write_text(
        "import numpy as np\n"
        "def to(parents, lower, upper, rng, x):\n    return np.full_like(parents, x)\n"
        "import moea\nclass Mine(moea.algorithms.NSGA2):\n"
        "    def offspring(self, P, run):\n        return np.ones((run.pop_size, 1))\n"
    )
    (tmp_path / "s.toml").write_text(
        'problems = ["sch"]\nalgorithms = [{ name = "sweep:to", x = 0.5, tournament = "replacement" },\n'
        '{ name = "spea2", variation = { name = "sweep:to", x = 1.5 }, label = "b" }, "sweep:Mine"]'
    )
    algorithms = moea.study.read_study(tmp_path / "s.toml", print).algorithms.values()
    assert list(map(repr, algorithms))[:2] == [
        "nsga2(tournament='replacement', variation=to(x=0.5))",
        "spea2(variation=to(x=1.5))",
    ]
    results = [moea.minimize("sch", algorithm, pop_size=4, generations=2, seed=1) for algorithm in algorithms]
    assert [np.unique(result.X).tolist() for result in results] == [[0.5], [1.5], [1.0]]


def test_units_change_no_score_unless_the_user_says_so(compare):
    def scaled(factor):
        return {"p": moea.Problem(lambda X: np.hstack([X, factor * (1 - X)]), [0], [1])}

    wide, plain = (compare(scaled(factor), ["nsga2", "spea2"], generations=3) for factor in (2.0**14, 1))
    assert wide.results.value.tolist() == pytest.approx(plain.results.value.tolist())
    assert "Objectives are scaled to the range of the reference." in wide.table().caption
    raw = compare(scaled(2.0**14), ["nsga2"], generations=3, normalize=False)
    assert raw.results.value.min() > 100 * wide.results.value.min() and "scaled" not in raw.table().caption


def test_a_real_design_is_scored_on_scaled_objectives_and_a_test_problem_in_its_own(compare, tmp_path):
    comparison = compare(["sch", "re24"], ["nsga2", "spea2"], generations=3, indicators=["igd"])
    for name, span in (("sch", 1), ("re24", np.ptp(moea.problems.get("re24").pareto_front(), axis=0))):
        F, front = comparison.by_problem[name].final_fronts("nsga2")[0], moea.problems.get(name).pareto_front()
        value = comparison.results.query("problem == @name").value.iloc[0]
        assert value == pytest.approx(moea.indicators.igd(F / span, front / span))
    assert "scaled to the range of the reference for re24." in comparison.table().caption


def test_the_share_of_targets_against_counting(compare):
    comparison = compare(["sch"], ["nsga2"], evaluations=600)
    front = moea.problems.get("sch").pareto_front() / 4
    for run, history in enumerate(comparison.by_problem["sch"].histories["nsga2"], start=1):
        rows = comparison.targets[comparison.targets.run == run]
        distances = [
            np.linalg.norm(np.maximum(F[:, None] / 4 - front, 0), axis=2).min(axis=0).mean() for F in history.fronts
        ]
        assert rows.igd_plus.tolist() == pytest.approx(distances, rel=0.1)  # the targets use a sample of the front
        reached = [np.mean([min(rows.igd_plus[: k + 1]) <= target for target in TARGETS]) for k in range(len(rows))]
        assert rows.share.tolist() == reached
        assert (rows.evaluations.iloc[[0, -1]].tolist(), reached[0] < reached[-1]) == ([10, 600], True)
    mean = comparison.targets.groupby("evaluations").share.mean()
    assert comparison.targets_reached().data.y.tolist() == pytest.approx(mean.tolist())


def test_an_approximate_score_is_labelled(compare):
    problems = [{"name": "dtlz2", "n_obj": 11}]
    comparison = compare(problems, ["nsga2"], pop_size=30, generations=1, runs=1, indicators=["hypervolume"])
    assert f"hypervolume {INDICATORS['hypervolume'].caveat(30, 11)}" in comparison.table().caption


def test_without_a_folder_nothing_is_left_unless_a_run_fails(compare, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    comparison = compare(["sch"], {"$a$": {"name": "nsga2", "latex": r"$\alpha$"}}, generations=1, out=None)
    assert list(tmp_path.iterdir()) == []
    assert r"& $\alpha$ " in comparison.table().to_latex()
    with pytest.raises(RunError) as raised:
        compare(["zdt1"], ["nsga2", lambda F, keep: 1 / 0], generations=5, out=None)
    (kept,) = tmp_path.iterdir()
    assert "ZeroDivisionError" in raised.value.__notes__[0] and str(kept) in raised.value.__notes__[1]


def test_a_studys_own_fronts_say_their_directions(compare, tmp_path, moea_cli):
    problem = moea.Problem(lambda X: np.hstack([X, X**2]), [0], [1], maximize=[False, True])
    compare({"gain": problem}, ["nsga2"], generations=3, report=True)
    assert moea_cli("export", tmp_path / "out", "--out", tmp_path / "runs")[0] == 0
    for path in (next((tmp_path / "runs").glob("*.csv")), tmp_path / "out/problems/gain-solutions.csv"):
        assert pd.read_csv(path).columns[:3].tolist() == ["f1", "f2", "x1"]
        assert set(pd.read_csv(io.StringIO(moea_cli("rank", path)[1]))["rank"]) == {0}
