"""What ends a run, what it starts from and keeps, and going on with more."""

import pickle
import time
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import moea
from examples.gde3 import GDE3
from examples.smpso import SMPSO
from moea.algorithms import get
from moea.optimizer import _archive
from moea.optimizer.simulators import _checkpoint
from tests import oracles
from tests.optimizer.test_simulators import SMALL, Fragile, constr, simulator

NAMES = moea.algorithms.names()
SCHEDULED = ["adaptive-nsga2", "staged-nsga2", "ramped-nsga2", "rvea"]


@pytest.mark.parametrize("algorithm", [*(name for name in NAMES if name not in SCHEDULED), GDE3, SMPSO])
@pytest.mark.parametrize("first_budget", [10, 35])
def test_a_longer_budget_gives_the_unbroken_run(algorithm, first_budget, tmp_path):
    run = {"pop_size": 10, "seed": 4, "initial": [[0.5, 2], [0.9, 0]], "checkpoint": tmp_path / "run", "reuse": True}
    function = Fragile()
    for budget in (first_budget, 52, 90):
        extended = moea.minimize(constr(function), algorithm, evaluations=budget, **run)
    unbroken = moea.minimize(constr(), algorithm, evaluations=90, **run | {"checkpoint": None})
    assert np.array_equal(extended.X, unbroken.X)
    assert (len(function.calls), extended.generation, extended.comparisons) == (90, 8, unbroken.comparisons)


@pytest.mark.parametrize("name", NAMES)
def test_an_algorithm_says_truly_whether_it_has_a_schedule(name):
    def at_the_fifth(generations):
        stop = {"callback": lambda result: result.generation == 5}
        return moea.minimize("zdt1", name, pop_size=20, generations=generations, seed=1, **stop).X

    assert get(name).has_a_schedule == (name in SCHEDULED) != np.array_equal(at_the_fifth(6), at_the_fifth(600))


def test_a_schedule_goes_on_from_its_place_in_the_new_budget(tmp_path):
    class Watched(type(get("rvea"))):
        def offspring(self, P, run):
            seen.append((run.generation, run.generations, run.progress))
            return super().offspring(P, run)

    seen, run = [], {"pop_size": 10, "seed": 1, "checkpoint": tmp_path / "run"}
    moea.minimize("zdt1", Watched, generations=2, **run)
    with pytest.warns(UserWarning, match="has a schedule, which went by a budget of 30 so far and now goes by 50"):
        moea.minimize("zdt1", Watched, generations=4, **run)
    assert seen == [(0, 2, 0), (1, 2, 0.5), (2, 4, 0.5), (3, 4, 0.75)]


@pytest.fixture
def clock(monkeypatch):
    """Each evaluation of the simulator takes a second."""
    function = Fragile()
    monkeypatch.setattr(time, "perf_counter", lambda: len(function.calls))
    return function


@pytest.mark.parametrize("algorithm", [*NAMES, SMPSO])
def test_no_evaluation_is_begun_after_the_time_and_the_next_call_goes_on(algorithm, clock, tmp_path):
    run = SMALL | {"checkpoint": tmp_path / "run", "reuse": True}
    results = [moea.minimize(constr(clock), algorithm, seconds=seconds, **run) for seconds in (0, 23.5, 99)]
    assert [(each.evaluations, each.ended_by) for each in results] == [(1, "seconds"), (25, "seconds"), (70, "budget")]
    assert np.array_equal(results[-1].X, moea.minimize(constr(), algorithm, **SMALL).X)
    assert len(clock.calls) == 70


@pytest.mark.parametrize(("algorithm", "spent"), [("nsga2", 601), ("ramped-nsga2", 502), (GDE3, 1004)])
def test_seconds_alone_set_no_budget_unless_a_schedule_may_need_one(algorithm, spent, clock):
    pop_size = 4 if algorithm is GDE3 else 2
    assert moea.minimize(constr(clock), algorithm, pop_size=pop_size, seconds=300 * pop_size).evaluations == spent


@pytest.mark.parametrize("way", [{"compiled": True}, {"jobs": 2}], ids=str)
def test_the_time_also_ends_a_compiled_loop_and_workers(way):
    result = moea.minimize("zdt1" if "compiled" in way else constr(), pop_size=10, seconds=0.05, **way)
    assert (result.ended_by, result.evaluations > 0) == ("seconds", True)


@pytest.mark.parametrize("algorithm", [*NAMES, SMPSO])
def test_patience_counts_from_the_last_improvement(algorithm, tmp_path):
    def improving_until_the_fourth_generation(X):
        spent.append(len(X))
        return np.full((len(X), 2), -min((sum(spent) - 1) // 10, 4))

    spent, problem = [], moea.Problem(improving_until_the_fourth_generation, [0], [1])
    run = {"pop_size": 10, "seed": 1, "patience": 3, "checkpoint": tmp_path / "run", "reuse": True}
    moea.minimize(problem, algorithm, **run, callback=lambda result: result.generation == 5)
    for _ in range(2):
        result = moea.minimize(problem, algorithm, **run)
        assert (result.generation, result.ended_by, sum(spent)) == (7, "patience", 80)


@pytest.mark.parametrize(("name", "n_obj"), [("zdt1", 2), ("dtlz2", 5)])
def test_patience_ends_a_continuous_run_once_it_has_converged_in_any_units(name, n_obj):
    problem = moea.problems.get(name, **({"n_obj": n_obj} if n_obj > 2 else {}))
    run = {"algorithm": "nsga2" if n_obj == 2 else "nsga3", "pop_size": 40, "generations": 1500, "seed": 2}
    patient, whole = (moea.minimize(problem, **run, patience=patience) for patience in (40, None))
    assert patient.generation < 750
    igd = [moea.indicators.igd(result.F, problem.pareto_front()) for result in (patient, whole)]
    assert igd[0] < 1.2 * igd[1]
    if n_obj == 2:
        scaled = moea.Problem(lambda X: problem.evaluate(X) * [2**20, -1], [0] * 30, 1, maximize=[False, True])
        assert moea.minimize(scaled, **run, patience=40).generation == patient.generation


def test_while_nothing_is_feasible_a_smaller_violation_is_an_improvement():
    far = moea.Problem(lambda X: 0 * X[:, :2], [0] * 20, 1, constraints=lambda X: X.sum(axis=1) - 0.5)
    assert moea.minimize(far, pop_size=30, patience=12, seed=1).feasible


@pytest.mark.parametrize("algorithm", [*NAMES, SMPSO])
def test_the_archive_is_the_best_of_all_that_was_evaluated(algorithm, monkeypatch):
    monkeypatch.setattr(_archive, "_FEWEST_TO_SIFT", 7)
    watched, plain, run = Fragile(), Fragile(), SMALL | {"generations": 14}
    result = moea.minimize(constr(watched), algorithm, archive=True, **run)
    moea.minimize(constr(plain), algorithm, **run)
    assert np.array_equal(watched.calls, plain.calls)
    F = np.array([f for f, g in map(simulator, watched.calls) if max(g) <= 0])
    assert np.array_equal(result.F, np.unique(F[np.array(oracles.ranks(F)) == 0], axis=0))
    assert np.array_equal(result.F, [simulator(x)[0] for x in result.X])


@pytest.mark.parametrize("n_obj", [2, 3])
@pytest.mark.parametrize("read_at_once", ["", "F", "X"])
@pytest.mark.parametrize("maximize", [False, True])
def test_a_callback_gets_the_archive_of_its_generation_whenever_it_reads_it(n_obj, read_at_once, maximize, monkeypatch):
    def coarse(X):
        return np.column_stack([X[:, : n_obj - 1], X[:, -1] - X[:, : n_obj - 1].sum(axis=1)]).round(1)

    def function(X):
        evaluated.extend(X)
        return coarse(X) * signs, 0.9 - X[:, -2:-1].round(1) * (len(evaluated) > 24)

    def keep(result):
        results.append(result)
        if read_at_once:
            getattr(result, read_at_once)

    monkeypatch.setattr(_archive, "_FEWEST_TO_SIFT", 30)
    evaluated, results, signs = [], [], np.resize([1 - 2 * maximize, 1], n_obj)
    problem = moea.Problem(function, [0] * 4, [3, 3, 1, 1], constraints=True, maximize=(signs < 0).tolist())
    moea.minimize(problem, pop_size=12, generations=40, seed=1, archive=True, callback=keep)
    X = np.array(evaluated)
    violation = np.maximum(0.9 - X[:, -2].round(1) * (np.arange(len(X)) >= 24), 0)
    for result in [*results[::-2], *pickle.loads(pickle.dumps(results))]:
        least = violation[: result.evaluations].min()
        candidates = X[: result.evaluations][violation[: result.evaluations] == least]
        candidates = candidates[np.array(oracles.ranks(coarse(candidates))) == 0]
        F, first = np.unique(coarse(candidates) * signs, axis=0, return_index=True)
        assert np.array_equal(result.F, F)
        assert np.array_equal(result.X, candidates[first])
        assert result.feasible == (least == 0)
    assert (results[0].feasible, results[-1].feasible) == (False, True)


def test_the_archive_holds_no_more_than_its_front():
    def peak(generations):
        tracemalloc.start()
        result = moea.minimize("zdt5", pop_size=100, generations=generations, seed=1, archive=True)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert len(result.F) <= 31
        return most

    peak(1)
    assert peak(300) < 1.2 * peak(30)


@pytest.mark.parametrize("algorithm", [*NAMES, SMPSO])
def test_of_more_initial_points_than_the_population_the_best_stay(algorithm, rng, tmp_path):
    front = np.column_stack([np.linspace(0, 1, 200), np.zeros((200, 29))])
    initial = rng.permutation(np.vstack([front, rng.random((50, 30))]))
    optimizer = moea.Optimizer("zdt1", algorithm, pop_size=20, generations=0, initial=initial)
    P = optimizer.step()
    assert (optimizer.evaluations, optimizer.done, len(P)) == (250, True, 20)
    assert moea.indicators.igd(P.F, moea.problems.get("zdt1").pareto_front()) < 0.03
    result = moea.minimize("zdt1", algorithm, pop_size=20, generations=2, initial=initial, log=tmp_path / "log")
    assert (result.evaluations, result.generation, len(pd.read_csv(tmp_path / "log"))) == (290, 2, 290)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seconds": -1}, "seconds must be at least 0"),
        ({"seconds": "1h"}, "seconds must be a finite number"),
        ({"patience": 0}, "patience must be a whole number of at least 1"),
        ({"archive": 100}, "archive must be true or false"),
        ({"log": True}, "log must be the path of a file"),
        ({"log": "."}, "must be a file"),
        ({"log": "same", "checkpoint": "same"}, "must name different files"),
        ({"pop_size": 2, "evaluations": 3, "initial": np.zeros((4, 1))}, "does not pay for the first population of 4"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(moea.InputError, match=message):
        moea.minimize("sch", **arguments)


def test_a_large_checkpoint_is_written_seldom_and_still_loses_nothing(tmp_path, monkeypatch):
    def line(X):
        if sum(spent) == 9000 and not (tmp_path / "mended").exists():
            raise ZeroDivisionError
        spent.append(len(X))
        return np.column_stack([X.sum(axis=1), -X.sum(axis=1)])

    written, write_file = [], _checkpoint.write_file
    monkeypatch.setattr(_checkpoint, "write_file", lambda *a, **o: written.append(len(a[1])) or write_file(*a, **o))
    monkeypatch.setattr(_checkpoint, "_QUICKLY_WRITTEN", 0)
    spent, problem, run = [], moea.Problem(line, [0] * 10, 1), {"evaluations": 12_000, "seed": 1, "archive": True}
    with pytest.raises(ZeroDivisionError):
        moea.minimize(problem, checkpoint=tmp_path / "run", **run)
    assert sum(written) < 5 * written[-1]
    (tmp_path / "mended").touch()
    resumed = moea.minimize(problem, checkpoint=tmp_path / "run", **run)
    assert sum(spent) == 12_000 + 3
    assert np.array_equal(resumed.X, moea.minimize(problem, **run).X)
