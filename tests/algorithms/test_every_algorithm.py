"""One suite for every registered algorithm."""

import pickle
import random

import numpy as np
import pytest

import moea
from tests import oracles

pytestmark = pytest.mark.parametrize("name", moea.algorithms.names())
STEADY_STATE = ("moead", "moeadd", "sms-emoa")


def close_enough(name):
    """With two objectives RVEA's angle penalty outweighs convergence late in a run: 0.03 on ZDT1 and TNK is usual."""
    return 0.05 if name == "rvea" else 0.02


def two_bowls(X):
    return np.column_stack([(X**2).sum(axis=1), ((X - 1) ** 2).sum(axis=1)])


def test_a_seed_repeats_and_global_random_state_is_untouched(name):
    before = pickle.dumps((random.getstate(), np.random.get_state()))  # noqa: NPY002
    first = moea.minimize("kur", name, pop_size=20, generations=20)
    again, other = (moea.minimize("kur", name, pop_size=20, generations=20, seed=s) for s in (first.seed, 5))
    assert np.array_equal(first.X, again.X)
    assert not np.array_equal(first.X, other.X)
    assert pickle.dumps((random.getstate(), np.random.get_state())) == before  # noqa: NPY002


@pytest.mark.parametrize("pop_size", [2, 9, 25])
def test_counts_are_exact_and_bounds_hold(name, pop_size):
    batches = []
    problem = moea.Problem(lambda X: two_bowls(batches.append(X) or X), [0, 0.5, -3], [1, 0.5, 0.25])
    result = moea.minimize(problem, name, pop_size=pop_size, generations=30, seed=1)
    children = [1] * 30 * pop_size if name in STEADY_STATE else [pop_size] * 30
    assert [len(X) for X in batches] == [pop_size, *children]
    assert result.evaluations == 31 * pop_size
    assert all(((problem.lower <= X) & (problem.upper >= X)).all() for X in batches)
    assert 1 <= len(result.F) <= pop_size
    assert np.array_equal(result.F, two_bowls(result.X))


@pytest.mark.parametrize("n_obj", [2, 3, 4, 5])
def test_two_to_five_objectives(name, n_obj):
    F = moea.minimize(moea.problems.get("dtlz2", n_obj=n_obj), name, pop_size=24, generations=25, seed=1).F
    assert F.shape[1] == n_obj
    assert not oracles.dominance(F).any()


def test_zdt1_converges(name):
    F = moea.minimize("zdt1", name, seed=1, compiled=name in ("moead", "sms-emoa")).F
    assert moea.indicators.igd(F, moea.problems.get("zdt1").pareto_front()) < close_enough(name)


def test_a_budget_in_evaluations_gives_the_run_of_as_many_generations(name):
    by_generations = moea.minimize("kur", name, pop_size=12, generations=9, seed=1)
    assert np.array_equal(moea.minimize("kur", name, pop_size=12, evaluations=120, seed=1).X, by_generations.X)
    assert moea.minimize("kur", name, pop_size=12, evaluations=131).evaluations == (
        131 if name in STEADY_STATE else 120
    )


@pytest.mark.parametrize("constrained", ["constr", "srn", "tnk"])
@pytest.mark.filterwarnings("ignore:moead measures distances")
def test_constraints(name, constrained, reference_front):
    problem, front = moea.problems.get(constrained), reference_front(constrained)
    result = moea.minimize(problem, name, pop_size=60, generations=150, seed=1)
    assert result.feasible
    assert (problem.constraints(result.X) <= 0).all()
    # On TNK, C-TAEA breeds mostly from infeasible points at the origin. pymoo's ends 0.04 to 0.07 from the front too.
    limit = 0.1 if (name, constrained) == ("ctaea", "tnk") else close_enough(name)
    assert moea.indicators.gamma(result.F / np.ptp(front, axis=0), front / np.ptp(front, axis=0)) < limit


def test_nothing_feasible_gives_the_least_violation(name):
    problem = moea.Problem(two_bowls, [0, 0], [1, 1], constraints=lambda X: 1 + X[:, 0].round(1))
    result = moea.minimize(problem, name, pop_size=20, generations=30, seed=1)
    assert not result.feasible
    assert (result.X[:, 0] <= 0.05).all()
    assert not oracles.dominance(result.F).any()


def test_maximising_is_minimising_the_negative(name):
    turned = moea.Problem(lambda X: two_bowls(X) * [1, -1], [0, 0], [1, 1], maximize=[False, True])
    plain = moea.Problem(two_bowls, [0, 0], [1, 1])
    a, b = (moea.minimize(problem, name, pop_size=12, generations=12, seed=1) for problem in (turned, plain))
    assert np.array_equal(a.F * [1, -1], b.F)


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_failed_and_infinite_points(name, value):
    problem = moea.Problem(lambda X: np.where(X > 0.7, value, two_bowls(X)), [0, 0], [1, 1], on_nan="rank-last")
    result = moea.minimize(problem, name, pop_size=16, generations=20, seed=1)
    assert result.feasible
    assert not np.isnan(result.F).any()
    assert np.isfinite(result.F).all(axis=1).any()


def test_a_constant_function(name):
    problem = moea.Problem(lambda X: np.zeros((len(X), 2)), [0], [1])
    assert len(moea.minimize(problem, name, pop_size=10, generations=5, seed=1).F) == (1 if name == "rvea" else 10)


def test_ask_and_tell_through_pickle_is_minimize(name):
    problem, optimizer = (moea.problems.get("srn"), moea.Optimizer("srn", name, pop_size=10, generations=6, seed=2))
    while not optimizer.done:
        X = optimizer.ask()
        F = problem.evaluate(X)
        optimizer = pickle.loads(pickle.dumps(optimizer))
        optimizer.tell(F)
        X[:], F[:] = np.nan, np.nan
    assert np.array_equal(optimizer.result().X, moea.minimize("srn", name, pop_size=10, generations=6, seed=2).X)
