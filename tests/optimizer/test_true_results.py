"""A result is what the problem gave for those points, whatever a user's algorithm does to its members."""

import pickle
import warnings

import numpy as np
import pytest

import moea
from examples.gde3 import GDE3
from moea.algorithms import NSGA2, Algorithm, Population, fill_by_fronts, sort_into_fronts
from moea.optimizer import _cache

SMALL = {"pop_size": 20, "generations": 12, "seed": 4}
TNK = moea.problems.get("tnk")


def best_of(R, run):
    return fill_by_fronts(R, sort_into_fronts(R, run.pop_size, run), run.pop_size)


class Walker(Algorithm):
    def offspring(self, P, run):
        return np.clip(P.X + run.rng.normal(0, 0.1, P.X.shape), run.lower, run.upper)

    def survive(self, P, Q, run):
        return best_of(P + Q, run)


class Swarm(Walker):
    def offspring(self, P, run):
        X = P.X
        X += run.rng.normal(0, 0.1, X.shape)
        return np.clip(X, run.lower, run.upper, out=X)


class Rounder(Walker):
    def survive(self, P, Q, run):
        Q.X[:] = Q.X.round(1)
        return super().survive(P, Q, run)


class Recentred(Walker):
    def start(self, P, run):
        return Population(P.X / 2, P.F, P.violation, P.rank, P.crowding)


class Relaxing(Walker):
    """The epsilon-constraint method, with an epsilon that never shrinks."""

    def survive(self, P, Q, run):
        R = P + Q
        return best_of(Population(R.X, R.F, np.maximum(R.violation - 0.3, 0), R.rank, R.crowding), run)


class RelaxingInPlace(Walker):
    def survive(self, P, Q, run):
        Q.violation[Q.violation < 0.3] = 0
        return super().survive(P, Q, run)


class Penalising(Walker):
    def survive(self, P, Q, run):
        Q.F += Q.violation[:, None] / 10
        Q.violation[:] = 0
        return super().survive(P, Q, run)


class Normalising(Walker):
    def survive(self, P, Q, run):
        R = P + Q
        R.F -= R.F.min(axis=0)
        return best_of(R, run)


class Archiving(Walker):
    """Brings back members that left the population long ago."""

    def start(self, P, run):
        run.state = P[:]
        return P

    def survive(self, P, Q, run):
        run.state = run.state + Q
        return best_of(run.state, run) if run.generation % 4 == 3 else Q


ALTERING = [Relaxing, RelaxingInPlace, Penalising, Normalising]


def by_minimize(algorithm, _):
    seen = []
    return [moea.minimize(TNK, algorithm, callback=seen.append, **SMALL), *seen]


def by_hand_through_pickles(algorithm, _):
    optimizer = moea.Optimizer(TNK, algorithm, **SMALL)
    while not optimizer.done:
        optimizer.tell(*TNK.objectives_and_constraints(optimizer.ask()))
        optimizer = pickle.loads(pickle.dumps(optimizer))
    P = optimizer.population
    assert np.array_equal(P.violation, TNK.constraints(P.X).clip(0).sum(axis=1))
    return [optimizer.result()]


def through_a_checkpoint(algorithm, folder):
    run = {"checkpoint": folder / "run", **SMALL}
    moea.minimize(TNK, algorithm, callback=lambda result: result.generation == 6, **run)
    return [moea.minimize(TNK, algorithm, **run) for _ in range(2)]


@pytest.mark.filterwarnings("ignore:.*objectives that the problem did not give")
@pytest.mark.parametrize("path", [by_minimize, by_hand_through_pickles, through_a_checkpoint])
@pytest.mark.parametrize("algorithm", [*ALTERING, Archiving, GDE3])
def test_on_every_path_the_result_has_the_problems_own_values(algorithm, path, tmp_path):
    results = path(algorithm, tmp_path)
    for result in results:
        assert np.array_equal(result.F, TNK.evaluate(result.X))
        assert result.feasible == (TNK.constraints(result.X) <= 0).all()
    assert np.array_equal(results[0].X, moea.minimize(TNK, algorithm, **SMALL).X)


@pytest.mark.parametrize(("algorithm", "grows"), [(Relaxing, False), (Archiving, True)])
def test_a_long_runs_checkpoint_grows_only_if_the_algorithm_has_a_state(algorithm, grows, tmp_path, monkeypatch):
    monkeypatch.setattr(_cache, "_CHEAP_TO_SAVE", 50)
    resumed = through_a_checkpoint(algorithm, tmp_path)[0]
    assert np.array_equal(resumed.X, moea.minimize(TNK, algorithm, **SMALL).X)
    assert ((tmp_path / "run").stat().st_size > (tmp_path / "run.previous").stat().st_size + 500) == grows


@pytest.mark.parametrize("name", moea.algorithms.names())
def test_so_has_that_of_every_built_in_algorithm_and_of_its_subclass(name):
    built_in = moea.algorithms.get(name)
    results = [moea.minimize(TNK, each, **SMALL) for each in (built_in, type("Heir", (type(built_in),), {}))]
    for result in results:
        assert np.array_equal(result.F, TNK.evaluate(result.X))
        assert result.feasible == (TNK.constraints(result.X) <= 0).all()


@pytest.mark.parametrize(("algorithm", "step"), [(Swarm, "survive"), (Rounder, "survive"), (Recentred, "start")])
def test_a_point_that_was_never_evaluated_is_refused_by_name(algorithm, step):
    class Careless(algorithm):
        def offspring(self, P, run):
            return super().offspring(P, run)[:-1]  # the last member moves, and is not evaluated

        def survive(self, P, Q, run):
            return super().survive(P, Q, run) + P[-1:]

    with pytest.raises(moea.InputError, match=rf"Careless.{step}\(\) returned a point that was never evaluated"):
        moea.minimize("fon", Careless, **SMALL)


def test_a_swarm_that_moves_its_members_in_place_gets_their_true_values_and_a_warning():
    with pytest.warns(UserWarning, match=r"Swarm.survive\(\).*X = P.X; X \+= step") as said:
        result = moea.minimize("fon", Swarm, **SMALL)
    assert len(said) == 1
    assert np.array_equal(result.F, moea.problems.get("fon").evaluate(result.X))


def test_the_algorithm_keeps_its_relaxed_view_and_nothing_is_evaluated_again():
    views, evaluated = [], []

    class Watched(Relaxing):
        def offspring(self, P, run):
            views.append((P.violation, TNK.constraints(P.X).clip(0).sum(axis=1)))
            return super().offspring(P, run)

    def function(X):
        evaluated.append(len(X))
        return TNK.objectives_and_constraints(X)

    with warnings.catch_warnings(action="error"):
        result = moea.minimize(moea.Problem(function, TNK.lower, TNK.upper, constraints=True), Watched, **SMALL)
    relaxed, true = views[-1]
    assert (relaxed < true).any()
    assert sum(evaluated) == result.evaluations == 260


def test_a_study_scores_by_the_true_violation(tmp_path):
    study = {"runs": 2, "pop_size": 30, "generations": 60, "jobs": 1, "report": False, "out": tmp_path}
    scores = moea.compare(["tnk"], [Relaxing, "nsga2"], indicators=["hypervolume"], **study).results
    relaxing, plain = (scores[scores.algorithm == name].value for name in scores.algorithm.unique())
    assert relaxing.fillna(0).max() < plain.min()


def test_a_noisy_point_that_is_evaluated_twice_keeps_either_value(rng):
    class Again(Algorithm):
        def offspring(self, P, run):
            return P.X

        def survive(self, P, Q, run):
            return best_of(P + Q, run)

    given = []

    def noisy(X):
        given.extend(F := np.hstack([X, -X]) + rng.normal(0, 0.1, (len(X), 2)))
        return F

    with warnings.catch_warnings(action="error"):
        F = moea.minimize(moea.Problem(noisy, [0], [1]), Again, **SMALL).F
    every = np.array(given)
    assert F.min(axis=0).tolist() == every.min(axis=0).tolist()


def test_many_similar_points_each_keep_their_own_values(rng):
    """Whole numbers and rows in another order are what a weak hash confuses. A sign on a zero changes no point."""

    class Forgetful(Walker):
        def start(self, P, run):
            return Population(np.where(P.X == 0, -0.0, P.X), P.F, 0 * P.violation)

    X = np.unique(np.vstack([rng.integers(0, 2, (10_000, 24)), rng.integers(-3, 4, (10_000, 24))]), axis=0) * 1.0
    weights = rng.random(24)
    problem = moea.Problem(lambda X: X[:, :2], [-3] * 24, 3, constraints=lambda X: 99 + (X * weights).sum(axis=1))
    P = moea.Optimizer(problem, Forgetful, pop_size=len(X), generations=0, initial=X).step()
    assert len(P) == len(X)
    assert np.array_equal(P.violation, problem.constraints(P.X).ravel())


@pytest.mark.parametrize("array", ["X", "F", "violation"])
def test_what_is_handed_out_is_a_copy(array):
    optimizer = moea.Optimizer(TNK, **SMALL)
    while not optimizer.done:
        getattr(optimizer.step(), array)[:] = 0
    assert np.array_equal(optimizer.result().F, moea.minimize(TNK, **SMALL).F)


def test_an_algorithm_cannot_widen_the_bounds():
    class Widening(NSGA2):
        def offspring(self, P, run):
            run.upper = run.upper + 9
            return P.X + 9

    with pytest.raises(moea.InputError, match="outside its bounds"):
        moea.minimize("fon", Widening, **SMALL)


@pytest.mark.parametrize(("first", "later"), [(1, 0), (0, 1), (2, 1)])
@pytest.mark.parametrize("kept_in", ["memory", "pickle"])
def test_tell_needs_the_same_constraints_every_time(first, later, kept_in):
    def tell(count):
        X = optimizer.ask()
        optimizer.tell(np.hstack([X, -X]), np.tile(X - 0.5, count) if count else None)

    optimizer = moea.Optimizer(moea.Problem(None, [0], [1]), **SMALL)
    tell(first)
    optimizer = pickle.loads(pickle.dumps(optimizer)) if kept_in == "pickle" else optimizer
    with pytest.raises(moea.InputError, match=f"number of constraints was {first}, and is {later}"):
        tell(later)
    tell(first)
    assert optimizer.evaluations == 40


@pytest.mark.parametrize("compiled", [False, True])
def test_so_does_a_function(compiled):
    calls = []

    def forgetful(X):
        calls.append(X)
        return TNK.constraints(X)[:, : 2 if len(calls) < 9 else 1]

    problem = moea.Problem(TNK.evaluate, TNK.lower, TNK.upper, constraints=forgetful)
    with pytest.raises(moea.InputError, match="generation 8: the number of constraints was 2, and is 1"):
        moea.minimize(problem, compiled=compiled, **SMALL)
