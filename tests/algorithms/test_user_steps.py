"""What SMPSO and an epsilon-constraint method need, and reference directions of one's own."""

import dataclasses
import itertools

import numpy as np
import pytest

import moea
from examples.epsilon_nsga2 import EpsilonNSGA2
from examples.smpso import SMPSO
from moea.algorithms import (
    NSGA2,
    Population,
    bounded_archive,
    dominates,
    get,
    non_dominated,
    polynomial_mutation,
    sbx_and_mutation,
    sort_into_fronts,
    tournament,
)
from tests import oracles
from tests.steps import population, rows, run_of

SMALL = {"pop_size": 12, "generations": 10, "seed": 4}
TNK = moea.problems.get("tnk")


@pytest.mark.parametrize(("problem", "jmetalpy"), [("zdt1", 0.00370), ("zdt4", 0.00378)])
def test_smpso_is_level_with_its_authors_library(problem, jmetalpy):
    """`make quality-peers` measures the peer's median."""
    reference = moea.problems.get(problem).pareto_front(1000)
    runs = [moea.minimize(problem, SMPSO, evaluations=25_000, seed=seed) for seed in range(3)]
    assert np.median([moea.indicators.igd(run.F, reference) for run in runs]) == pytest.approx(jmetalpy, rel=0.03)


def test_the_epsilon_method_keeps_infeasible_members_and_reports_none():
    optimizer, violating = moea.Optimizer(TNK, EpsilonNSGA2(tolerated=0.6), generations=40, seed=1), []
    while not optimizer.done:
        violating.append((optimizer.step().violation > 0).mean())
        assert (TNK.constraints(optimizer.result().X) <= 0).all()
    assert (violating[10] > 0.9, violating[-1]) == (True, 0)
    assert moea.indicators.igd(optimizer.result().F, TNK.pareto_front()) < 0.03


class Recalls(NSGA2):
    """Reports the first population, as it alters it, and draws numbers to do so."""

    def start(self, P, run):
        run.state = P[:]
        return P

    def answer(self, P, run):
        run.rng.random()
        return Population(run.state.X, run.state.F, 0 * run.state.violation)


def test_the_answer_is_reported_with_its_true_values_and_looking_changes_no_run():
    first = moea.minimize(TNK, **SMALL | {"generations": 0})
    watched, unwatched = (moea.Optimizer(TNK, Recalls, **SMALL) for _ in range(2))
    while not watched.done:
        watched.step()
        assert np.array_equal(watched.result().F, first.F)
    unwatched.run()
    assert np.array_equal(watched.population.X, unwatched.population.X)


@pytest.mark.parametrize(
    ("answer", "message"),
    [(lambda P: P.X, "must return a Population"), (lambda P: Population(P.X / 2, P.F, P.violation), "never evaluated")],
)
def test_a_false_answer_is_refused_and_the_population_is_not_lost(answer, message):
    with pytest.raises(moea.InputError, match=rf"Mine.answer\(\) .*{message}") as caught:
        moea.minimize(TNK, type("Mine", (NSGA2,), {"answer": lambda self, P, run: answer(P)}), **SMALL)
    silent = type("Silent", (NSGA2,), {"answer": lambda self, P, run: P[:0]})
    for result in (caught.value.result, moea.minimize(TNK, silent, **SMALL)):
        assert np.array_equal(result.X, moea.minimize(TNK, **SMALL).X)


@pytest.mark.filterwarnings("ignore:.*measures distances")
@pytest.mark.parametrize("name", moea.algorithms.names())
def test_constraints_and_data_follow_the_members_of_every_algorithm(name, tmp_path):
    class Tagging(type(get(name))):
        def start(self, P, run):
            return super().start(P.with_data(twice=2 * P.X, label=list(map(str, P.X[:, 0]))), run)

        def survive(self, P, Q, run):
            P = super().survive(P, Q.with_data(twice=2 * Q.X, label=list(map(str, Q.X[:, 0]))), run)
            assert np.array_equal(P.G, TNK.constraints(P.X))
            assert np.array_equal(P.data["twice"], 2 * P.X)
            assert P.data["label"].astype(float).tolist() == P.X[:, 0].tolist()
            return P

    moea.minimize(TNK, Tagging, checkpoint=tmp_path / "run", callback=lambda result: result.generation == 4, **SMALL)
    resumed = moea.minimize(TNK, Tagging, checkpoint=tmp_path / "run", **SMALL)
    optimizer = moea.Optimizer(TNK, name, compiled=name in ("nsga2", "moead"), **SMALL)
    optimizer.run()
    assert np.array_equal(resumed.X, optimizer.result().X)
    assert np.array_equal(optimizer.population.G, TNK.constraints(optimizer.population.X))


@pytest.mark.parametrize("problem", ["tnk", "fon"])
def test_a_population_that_is_made_by_hand_is_given_its_constraints(problem):
    class ByHand(NSGA2):
        def survive(self, P, Q, run):
            assert np.array_equal(np.maximum(P.G, 0).sum(axis=1), P.violation)
            longer = dataclasses.replace(Q, X=(P + Q).X, F=(P + Q).F, violation=(P + Q).violation)
            R = Q[:1] + longer[len(Q) // 2 :]
            assert not len(P) or np.isnan(R.G[1:]).all()
            return super().survive(P[:0], R, run)

    assert moea.minimize(problem, ByHand, **SMALL).evaluations == 132


def test_data_is_copied_and_checked():
    P, V = population(np.eye(3)), np.arange(3.0)
    tagged = P.with_data(velocity=V)
    V[0] = 9
    assert (P.data, (P[:0] + tagged)[[2, 0]].data["velocity"].tolist()) == ({}, [2, 0])
    for wrong, message in [
        (lambda: P.with_data(velocity=V[:2]), "'velocity' needs a row for each of the 3 points"),
        (lambda: tagged + P, "only one of two populations that are joined has the data 'velocity'"),
        (lambda: tagged + P.with_data(velocity=np.eye(3)), "cannot be joined"),
    ]:
        with pytest.raises(moea.InputError, match=message):
            wrong()


def test_a_relaxed_violation_sorts_as_a_true_one_would_and_changes_nothing(rng):
    F, violation = rng.integers(0, 5, (60, 2)), rng.integers(0, 4, 60)
    R, relaxed = population(F, violation), population(F, np.maximum(violation - 1, 0))
    for needed in (1, 30, 60):
        expected = sort_into_fronts(relaxed, needed, run_of(4))
        assert np.array_equal(sort_into_fronts(R, needed, run_of(4), violation=violation - 1), expected)
    front = non_dominated(R, run_of(4), violation=violation - 1)
    assert (rows(front), front.violation.tolist()) == (
        rows(non_dominated(relaxed, run_of(4))),
        [*violation[rows(front)]],
    )
    for wrong in (violation[1:], violation * np.nan):
        with pytest.raises(moea.InputError, match="violation"):
            sort_into_fronts(R, 5, run_of(4), violation=wrong)


def test_one_point_dominates_another_if_it_is_sorted_before_it(rng):
    P = population(rng.integers(0, 3, (25, 2)), rng.choice([0, 0, 1, 2], 25))
    for i, j in itertools.product(range(25), repeat=2):
        first, second = sort_into_fronts(P[[i, j]], 2, run_of(2))
        is_alike = P.violation[i] == P.violation[j] and (P.violation[i] > 0 or (P.F[i] == P.F[j]).all())
        assert dominates(P[i], P)[j] == (first < second)
        assert dominates(P, P[j], weakly=True)[i] == (first < second or is_alike)
    with pytest.raises(moea.InputError, match="not 2 with 25"):
        dominates(P[:2], P)


def test_a_tournament_is_won_as_often_as_chance_has_it(rng):
    fitness = [[1, 5], [0, np.inf], [1, -1], [7, 0]]
    shares = np.bincount(tournament(fitness, 40_000, rng, replacement=True)) / 40_000
    assert shares == pytest.approx(np.array([3, 7, 5, 1]) / 16, abs=0.01)
    assert np.bincount(tournament([3, 1, 2, 4], 4, rng), minlength=4)[[1, 3]].tolist() == [2, 0]
    with pytest.raises(moea.InputError, match="fitness contains NaN"):
        tournament([1, np.nan], 2, rng)


def test_mutation_alone_is_that_of_the_usual_variation(rng):
    X = rng.uniform(0, 1000, (1, 400))
    alone = polynomial_mutation(X, run_of(4, 400), mutation_rate=0.3, mutation_index=5)
    assert np.array_equal(alone, sbx_and_mutation(X, run_of(4, 400), mutation_rate=0.3, mutation_index=5))
    assert 90 < (alone != X).sum() < 150
    assert polynomial_mutation(X[:0], run_of(4, 400)).shape == (0, 400)


@pytest.mark.parametrize("n_obj", [2, 3])
def test_a_bounded_archive_lets_points_in_one_by_one(n_obj, rng):
    F = rng.dirichlet(np.ones(n_obj), 60)
    R = population(np.vstack([F, F[:9], F[:9] + 1, F[:9] - 1]), [0] * 78 + [1] * 9).with_data(tag=np.arange(87))
    kept = []
    for row in range(60):
        kept.append(row)
        if len(kept) > 15:
            del kept[np.argmin(oracles.crowding(F[kept]))]
    archive = bounded_archive(R, 15, run_of(4))
    assert rows(archive) == archive.data["tag"].tolist() == kept
    assert archive.crowding == pytest.approx(oracles.crowding(F[kept]))
    assert rows(bounded_archive(R, 99, run_of(4))) == list(range(60))
    assert rows(bounded_archive(R, 15, run_of(4), "spea2")) == moea.diversity.truncate(F, 15, "spea2").tolist()


@pytest.mark.parametrize("name", ["nsga3", "moead", "rvea"])
def test_a_lattice_as_directions_gives_the_run_of_its_divisions(name):
    own, lattice = get(name, directions=moea.diversity.reference_directions(3, 7)), get(name, divisions=7)
    runs = [moea.minimize("dtlz2", algorithm, generations=10, seed=1) for algorithm in (own, lattice)]
    assert np.array_equal(runs[0].X, runs[1].X)
    assert len(repr(own)) < 45


@pytest.mark.parametrize(
    ("name", "options"), [("nsga3", {}), ("moead", {"decomposition": "pbi"}), ("rvea", {"adaptation_frequency": 0})]
)
def test_the_points_end_on_directions_of_any_length(name, options, rng):
    directions = moea.diversity.reference_directions(3, 5) * [1, 2, 1.5] * rng.uniform(1, 50, (21, 1))
    F = moea.minimize("dtlz2", get(name, directions=directions, **options), generations=600, seed=1).F
    assert moea.indicators.igd(F, directions / np.linalg.norm(directions, axis=1, keepdims=True)) < 0.02


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"directions": [1, 0, 0]}, "a row per direction"),
        ({"directions": [[1, 0, 0], [0, 0, 0]]}, "row 1 of directions must be finite, not negative and not all 0"),
        ({"directions": [[1, -1, 3], [0, 1, 0]]}, "row 0 of directions"),
        ({"directions": [[1, 2, 3], [0, 1, 0], [2, 4, 6]]}, "row 2 of directions has the direction of an earlier"),
        ({"directions": np.eye(4)}, "are for 4 objectives, not 3"),
        ({"directions": [[1, 1, 1]]}, "needs at least 2"),
        ({"directions": np.eye(3), "divisions": 4}, "divisions has no effect beside directions"),
    ],
)
def test_bad_directions(options, message):
    with pytest.raises(moea.InputError, match=message):
        moea.minimize("dtlz2", get("moead", **options), generations=1)
