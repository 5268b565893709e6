"""Optimisers with a loop of their own: the user's, and pymoo's."""

import importlib
import random

import numpy as np
import pymoo.optimize
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.problems import get_problem

import moea
from moea.algorithms import external
from moea.core import RunError
from moea.execution import Setting
from moea.execution.probes import final_front, repeated_parents
from moea.plugins import load_algorithm

SCH = moea.problems.get("sch")
PYMOO_ALGORITHMS = """
    age.AGEMOEA age2.AGEMOEA2 cmopso.CMOPSO ctaea.CTAEA dnsga2.DNSGA2 gde3.GDE3 moead.MOEAD mopso_cd.MOPSO_CD
    nsde.NSDE nsder.NSDER nsga2.NSGA2 nsga3.NSGA3 omni.OmniOptimizer rvea.RVEA sms.SMSEMOA spea2.SPEA2 unsga3.UNSGA3
""".split()  # noqa: SIM905


def counting(**options):
    """A problem whose front is x2 = 0, and the list of all the points that it was asked about."""
    asked = []

    def line(X):
        asked.extend(X.tolist())
        return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])

    return moea.Problem(line, [0, 0], [1, 1], **options), asked


def sampler(problem, pop_size, evaluations, seed, batch=7):
    rng = np.random.default_rng(seed)
    while True:
        try:
            problem.evaluate(rng.uniform(problem.lower, problem.upper, (batch, problem.n_var)))
        except Exception:
            continue


@pytest.mark.parametrize("batch", [1, 7, 1000])
def test_an_overspender_is_stopped_at_the_budget_and_progress_is_of_what_it_evaluated(batch):
    problem, asked = counting()
    run = external(sampler).with_options(batch=batch).solve(problem, 60, 200, 1)
    assert (run.stopped, len(asked), run.snapshots[-1].evaluations) == (True, 200, 200)
    F = problem.evaluate(asked)
    for snapshot in run.snapshots:
        seen = F[: snapshot.evaluations]
        best = [f for f in seen if not ((seen <= f).all(axis=1) & (seen < f).any(axis=1)).any()]
        assert sorted(snapshot.best.F.tolist()) == sorted(np.array(best).tolist())


def test_a_stopped_run_is_scored_on_no_more_than_a_population_with_its_ends():
    problem = moea.Problem(lambda X: np.hstack([X, -X]), [0], [1])
    F = external(sampler).solve(problem, 10, 500, 1).snapshots[-1].best.F
    drawn = np.random.default_rng(1).random(500)
    assert (len(F), F[:, 0].min(), F[:, 0].max()) == (10, drawn.min(), drawn.max())
    assert np.diff(np.sort(F[:, 0])).max() < 0.25


def test_objectives_are_minimised_and_constraints_come_free_with_them():
    problem, _ = counting(maximize=[True, False], constraints=lambda X: X[:, 0] - 0.5)

    def probe(problem, pop_size, evaluations, seed):
        X = np.array([[0.25, 0.0], [0.75, 0.0]])
        assert problem.evaluate(X).tolist() == [[-0.25, 0.75], [-0.75, 0.25]]
        assert (problem.constraints(X).tolist(), problem.evaluations) == ([[-0.25], [0.25]], 2)
        problem.constraints(X / 2)
        problem.evaluate(X)[:] = -99  # what it does to the values changes no record
        problem.evaluate(X)
        assert (problem.evaluations, problem.n_obj, seed < 2**32) == (8, 2, True)
        with pytest.raises(moea.InputError, match="not known"):
            problem.pareto_front()
        return X

    job = Setting(problem, 2, evaluations=20).job(final_front, external(probe), 1, 0)
    assert job.function(**job.arguments)["F"].tolist() == [[0.25, 0.75]]
    with pytest.raises(moea.InputError, match="loop of its own"):
        Setting(problem, 2, 5).job(repeated_parents, external(probe), 1, 0)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (lambda problem: 1 / 0, "ZeroDivisionError"),
        (lambda problem: [problem.upper + 1], "returned 1001.0 for variable 0, outside its bounds"),
        (lambda problem: problem.evaluate([problem.upper + 1]), "asked to evaluate 1001.0 for variable 0"),
        (lambda problem: [[np.nan]], "returned nan"),
        (lambda problem: problem.evaluate([[0]]), "returned shape (1, 2), not rows of 1 variables"),
        (lambda problem: None, "must return X"),
        (lambda problem: np.empty((0, 1)), "returned no points"),
    ],
)
def test_a_faulty_external_is_named_and_the_other_runs_are_kept(body, message, compare, capfd):
    faulty = external(lambda problem, pop_size, evaluations, seed: body(problem))
    with pytest.raises(RunError, match="2 of 4 runs failed"):
        compare(["sch"], {"nsga2": "nsga2", "mine": faulty}, evaluations=30)
    failure = next(line for line in capfd.readouterr().err.splitlines() if line.startswith("failed"))
    assert failure.startswith("failed: mine on sch, run 1: ") and message in failure
    compare(["sch"], ["nsga2"], evaluations=30)
    assert "0 runs to do, 2 in the store" in capfd.readouterr().err


def test_what_is_irregular_is_said_beside_the_table_and_global_state_repeats(compare):
    def globally(problem, pop_size, evaluations, seed):
        X = np.random.rand(evaluations, 1) * random.random()  # noqa: NPY002
        problem.evaluate(X)
        return X

    with pytest.warns(UserWarning):
        first, second = (compare(["sch"], ["nsga2", globally, sampler], evaluations=40, force=True) for _ in range(2))
    assert first.results.equals(second.results)
    assert first.results.value.nunique() == 6
    caption = first.table().caption
    assert "globally drew from the global random state" in caption and "nsga2 drew" not in caption
    assert "globally is scored on up to 40 points" in caption
    assert "sampler asked for more than its budget in 2 of 2 runs" in caption


def test_what_it_returns_is_scored_by_the_suites_own_evaluation(compare):
    X = np.array([[0.0], [1.0], [2.0], [50.0]])
    comparison = compare(["sch"], [lambda problem, pop_size, evaluations, seed: X], evaluations=40)
    expected = moea.indicators.igd([[0, 4], [1, 1], [4, 0]], SCH.pareto_front())
    assert comparison.results.value.tolist() == pytest.approx([expected] * 2)
    assert comparison.runs.evaluations.tolist() == [0, 0]


@pytest.mark.parametrize(("name", "theirs"), [("zdt1", NSGA2(pop_size=12)), ("tnk", NSGA2(pop_size=12))])
def test_a_pymoo_algorithm_runs_as_it_does_in_pymoo_but_never_overspends(name, theirs):
    problem = get_problem(name)
    expected = pymoo.optimize.minimize(problem, theirs, ("n_eval", 96), seed=5)
    run = external(theirs).solve(moea.problems.as_problem(problem), 99, 100, 5)
    final = run.snapshots[-1]
    assert (final.evaluations, run.stopped) == (96, False)
    assert sorted(final.best.X.tolist()) == sorted(expected.X.tolist())


@pytest.mark.parametrize("name", PYMOO_ALGORITHMS)
def test_a_pymoo_class_does_not_remember_what_ran_before(name):
    def run(problem):
        final = external(pymoo_class).solve(moea.problems.as_problem(problem), 12, 60, 5).snapshots[-1]
        return final.best.X.tolist()

    module, _, cls = name.partition(".")
    pymoo_class = getattr(importlib.import_module(f"pymoo.algorithms.moo.{module}"), cls)
    first = run("zdt4")
    run("zdt1")
    run("dtlz2")
    assert run("zdt4") == first


def test_pymoo_classes_get_the_population_and_directions_of_each_problem(compare):
    comparison = compare(["zdt1", "dtlz2"], [NSGA3, {"name": MOEAD, "n_neighbors": 4}], evaluations=45, runs=1)
    assert comparison.algorithms == ["pymoo NSGA3", "pymoo MOEAD(n_neighbors=4)"]
    assert comparison.runs.evaluations.tolist() == [40, 45, 40, 45]
    with pytest.raises(moea.InputError, match="on zdt1: pymoo NSGA3 has reference directions for 3 objectives"):
        compare(["zdt1"], [NSGA3(np.eye(3))])
    with pytest.raises(moea.InputError, match="own population of 12"):
        compare(["zdt1"], [{"name": NSGA2(pop_size=12), "pop_size": 20}])


def test_a_whole_algorithm_is_never_taken_for_a_part():
    assert repr(load_algorithm(sampler, {"batch": 3})) == "sampler(batch=3)"
    assert repr(load_algorithm(NSGA3(np.eye(3)), {})) == "pymoo NSGA3()"
    assert repr(load_algorithm(lambda parents, lower, upper, rng: parents, {})) == "nsga2(variation=<lambda>)"
    with pytest.raises(moea.InputError, match="pymoo NSGA2 has a loop of its own"):
        moea.Optimizer("sch", NSGA2())
    with pytest.raises(moea.InputError, match="marked with moea"):
        load_algorithm(lambda p, n, e, s: None, {})
    with pytest.raises(moea.InputError, match="cannot be called as"):
        load_algorithm(lambda problem, seed: None, {}).check(10, 2)
    with pytest.raises(moea.InputError, match="did you mean 'batch'"):
        load_algorithm(sampler, {"bach": 3})
