"""On a user's discrete problem no point is evaluated twice."""

import itertools
import pickle

import numpy as np
import pytest

import moea
from examples.gde3 import GDE3
from moea.algorithms import get
from tests.oracles import ranks

NAMES = moea.algorithms.names()


def gears(X):
    return np.column_stack([np.abs(6.931 - X[:, 2] * X[:, 3] / (X[:, 0] * X[:, 1])), X.max(axis=1)])


def watched(function, seen):
    def evaluate(X):
        seen.extend(map(tuple, X.tolist()))
        return function(X)

    return evaluate


def front_of(F):
    return set(map(tuple, F[ranks(F) == 0].tolist()))


@pytest.mark.parametrize("algorithm", [*NAMES, GDE3])
def test_the_whole_budget_goes_to_new_points_and_the_result_has_each_once(algorithm):
    seen = []
    problem = moea.Problem(watched(gears, seen), 12, [20] * 4, integer=True)
    result = moea.minimize(problem, algorithm, pop_size=20, evaluations=1000, seed=1)
    assert len(set(seen)) == len(seen) == result.evaluations == 1000 and result.ended_by == "budget"
    assert len(np.unique(result.X, axis=0)) == len(result.X)


def test_the_earlier_behaviour_is_a_setting_and_a_test_problem_keeps_it():
    seen = []
    problem = moea.Problem(watched(gears, seen), 12, [20] * 4, integer=True)
    moea.minimize(problem, get("nsga2", eliminate_duplicates=False), pop_size=20, evaluations=1000, seed=1)
    assert len(set(seen)) < 700
    assert not any(moea.Optimizer(name).algorithm.eliminate_duplicates for name in ("zdt5", "tsp", "re21"))


@pytest.mark.parametrize("algorithm", [*(name for name in NAMES if name != "hsnsga2"), "nsga2"])
def test_the_orders_of_three_items_end_the_run_after_six_evaluations(algorithm):
    def times(X):
        return np.array([4.0, 1, 2])[X].cumsum(axis=1)[:, :2] * [1, -1]

    result = moea.minimize(moea.Problem.of_permutations(times, 3), algorithm, evaluations=5000, seed=1)
    assert (result.evaluations, result.ended_by) == (6, "exhausted")
    assert len(np.unique(result.X, axis=0)) == len(result.X)
    assert set(map(tuple, result.F.tolist())) == front_of(times(np.array(list(itertools.permutations(range(3))))))


@pytest.mark.parametrize("algorithm", ["nsga2", "moead", GDE3])
@pytest.mark.parametrize(
    ("options", "count"),
    [
        ({"integer": True}, 7**3),
        ({"categorical": True}, 7**3),
        ({"integer": True, "repair": lambda X: np.sort(X, axis=1)}, 84),
        ({"integer": [True, True, False], "repair": np.round}, 7**3),
    ],
    ids=["integers", "categories", "sorted by a repair", "rounded by a repair"],
)
def test_a_run_is_exhausted_only_once_every_point_is_evaluated(algorithm, options, count):
    seen = []
    problem = moea.Problem(watched(lambda X: np.c_[X.sum(axis=1), (6 - X).prod(axis=1)], seen), 0, [6] * 3, **options)
    result = moea.minimize(problem, algorithm, pop_size=20, evaluations=5000, seed=2)
    assert (len(seen), len(set(seen)), result.evaluations, result.ended_by) == (count, count, count, "exhausted")


def test_what_was_evaluated_is_remembered_across_a_checkpoint_a_pickle_and_tell(tmp_path):
    problem, run = moea.Problem(gears, 12, [15] * 4, integer=True), {"pop_size": 10, "seed": 3}
    unbroken = moea.minimize(problem, evaluations=200, **run, archive=True)
    for evaluations in (50, 200):
        resumed = moea.minimize(problem, evaluations=evaluations, **run, archive=True, checkpoint=tmp_path / "run")
    optimizer, asked = moea.Optimizer(problem, evaluations=200, **run, archive=True), []
    while not optimizer.done:
        optimizer = pickle.loads(pickle.dumps(optimizer))
        optimizer.tell(watched(gears, asked)(optimizer.ask()))
    assert len(set(asked)) == 200
    assert np.array_equal(resumed.X, unbroken.X) and np.array_equal(optimizer.result().X, unbroken.X)
