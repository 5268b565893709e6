"""Repair, categories and names, in every algorithm and wherever a result goes."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2 as PymooNSGA2
from scipy import stats

import moea
from examples.smpso import SMPSO
from moea.algorithms import external, get, polynomial_mutation, sbx_and_mutation
from moea.core import new_run
from moea.io import read_designs
from moea.writing import front_as_csv

pytestmark = pytest.mark.filterwarnings("ignore:.*measures distances", "ignore:an evaluation raised")
SMALL = {"pop_size": 12, "generations": 8, "seed": 2}
BUILT_IN = [*moea.algorithms.names(), get("moead", variation="de"), get("hsnsga2", three_parents=False)]


def shares(X):
    assert np.allclose(X.sum(axis=-1), 1)
    return X[..., :2] ** 2 - X[..., 2:]


def mixture(**options):
    return moea.Problem(
        shares, [0.01] * 3, 1, **{"repair": lambda X: 0.01 + 0.97 * X / X.sum(1, keepdims=True)} | options
    )


@pytest.mark.parametrize("algorithm", [*BUILT_IN, SMPSO], ids=str)
def test_only_repaired_points_are_evaluated_and_kept(algorithm):
    result = moea.minimize(mixture(), algorithm, initial=[[1, 1, 1]], compiled=True, **SMALL)
    assert np.array_equal(result.F, shares(result.X))
    assert np.array_equal(moea.minimize(mixture(vectorized=False), algorithm, initial=[[1, 1, 1]], **SMALL).X, result.X)


def test_a_repair_beside_a_simulator_of_one_point_gets_one_point():
    def coarse(x):
        x[0] = np.round(x[0], 1)
        return x

    X = moea.minimize(moea.Problem(np.copy, [0, 0], 1, vectorized=False, repair=coarse), **SMALL | {"generations": 0}).X
    assert (X.round(1) == X).all(axis=0).tolist() == [True, False]


def test_ask_gives_repaired_points_and_copies_are_dropped_after_the_repair():
    coarse = moea.Problem(None, [0, 0], [1, 1], repair=lambda X: X.round(1))
    optimizer = moea.Optimizer(coarse, get("nsga2", eliminate_duplicates=True), **SMALL)
    optimizer.tell(optimizer.ask())
    X = optimizer.ask()
    assert np.array_equal(X, X.round(1))
    assert not set(map(tuple, X)) & set(map(tuple, optimizer.population.X))


@pytest.mark.parametrize("archive", [False, True])
def test_an_external_algorithm_gets_the_repair_and_its_failures_are_counted(archive):
    def fragile(X):
        seen.extend(X)
        assert (X[:, 0] < 0.5).all()
        return shares(X)

    seen, problem = [], moea.Problem(fragile, [0.01] * 3, 1, repair=mixture()._repair_function, on_error="rank-last")
    run = external(PymooNSGA2).solve(problem, 12, 120, 1, archive)
    best = run.snapshots[-1].best
    assert np.array_equal(best.F, shares(best.X))
    assert run.failures == len({tuple(x) for x in seen if x[0] >= 0.5}) > 0


def catalogue(X):
    """Category 0 and category 8 are good, and all between them bad."""
    return np.column_stack([X[:, 0], 1 - X[:, 0]]) + (X[:, 1:] % 8 != 0).sum(axis=1, keepdims=True)


CATALOGUE = moea.Problem(catalogue, [0] * 4, [1, 8, 8, 8], categorical=[False, True, True, True])


@pytest.mark.parametrize("algorithm", BUILT_IN, ids=str)
def test_without_mutation_a_childs_category_is_a_parents(algorithm, rng):
    algorithm = moea.algorithms.as_algorithm(algorithm)
    mutates = "mutation_rate" not in algorithm.settings()
    initial = np.column_stack([rng.random(12), 8 * rng.integers(0, 2, (12, 3))])
    optimizer = moea.Optimizer(
        CATALOGUE, algorithm.with_defaults(mutation_rate=0, eliminate_duplicates=False), initial=initial, **SMALL
    )
    optimizer.step()
    if algorithm.name == "ccmo":  # its second population is random, so it is told the first once more
        optimizer.ask()
        optimizer.tell(catalogue(initial), X=initial)
    children = []
    optimizer.run(evaluate=lambda X: children.extend(X) or (catalogue(X), None))
    between = np.array(children)[:, 1:] % 8 != 0
    assert between.mean() < 0.15 if mutates else not between.any()


def test_a_category_mutates_to_any_other_alike_and_crosses_by_a_coin():
    run = new_run(CATALOGUE, 2, 2, 4, seed=1)
    X = polynomial_mutation(np.tile([0.5, 0, 3, 8], (8000, 1)), run, mutation_rate=0.5)
    for column, own in ((1, 0), (2, 3), (3, 8)):
        expected = np.where(np.arange(9) == own, 4000, 500)
        assert stats.chisquare(np.bincount(X[:, column].astype(int)), expected).pvalue > 1e-3
    X = sbx_and_mutation(np.tile([[0, 1, 1, 1], [0, 7, 7, 7]], (4000, 1)), run, crossover_rate=1, mutation_rate=0)
    assert (X[::2, 1:] + X[1::2, 1:] == 8).all()
    assert stats.chisquare(np.unique(X[::2], axis=0, return_counts=True)[1], [500] * 8).pvalue > 1e-3


def test_categories_are_the_same_in_the_compiled_loop():
    runs = [moea.minimize(CATALOGUE, compiled=compiled, **SMALL) for compiled in (False, True)]
    assert np.array_equal(runs[0].X, runs[1].X)


def named(objectives=("mass", "stiffness"), variables=("depth", "ribs")):
    return moea.Problem(
        lambda X: np.column_stack([X.sum(axis=1), X.prod(axis=1)]),
        [1, 1],
        [2, 5],
        constraints=lambda X: X.sum(axis=1) - 6,
        maximize=[False, True],
        integer=[False, True],
        objective_names=objectives,
        variable_names=variables,
    )


def test_a_result_is_a_table_and_a_picture_by_name(tmp_path):
    result = pickle.loads(pickle.dumps(moea.minimize(named(("cost in $ or $", "stiffness")), **SMALL)))
    frame = result.to_frame()
    assert list(frame) == ["cost in $ or $", "stiffness", "depth", "ribs", "directions"]
    assert (frame.ribs.dtype, frame.stiffness.tolist()) == (np.int64, (frame.depth * frame.ribs).tolist())
    figure = result.plot(tmp_path / "front.png")
    (ax,) = figure.draw(figure.data).axes
    assert (ax.get_xlabel(), ax.get_ylabel()) == (r"cost in \$ or \$ (minimised)", "stiffness (maximised)")
    assert np.array_equal(ax.collections[-1].get_offsets(), result.F)
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")
    assert list(moea.minimize("sch", **SMALL).to_frame()) == ["f1", "f2", "x1"]


@pytest.mark.parametrize("text", ["directions,a,b,c\nmin max,1,2,3", "a,b,c,directions\n1,2,3,min max\n3,2,1,max min"])
def test_a_column_of_directions_that_is_out_of_place_or_varies_is_asked_about(text, tmp_path):
    (tmp_path / "front.csv").write_text(text)
    with pytest.raises(moea.InputError, match="name the objectives with --columns"):
        moea.read_fronts(tmp_path / "front.csv")
    assert moea.read_fronts(tmp_path / "front.csv", columns=["a", "b"])[0][0].tolist() == [1, 2]


def test_a_table_is_taken_by_its_names():
    result = moea.minimize(named(), **SMALL)
    backwards = result.to_frame().iloc[:, ::-1]
    optimizer = moea.Optimizer(named(), pop_size=len(backwards), initial=backwards)
    assert np.array_equal(optimizer.ask(), result.X)
    optimizer.tell(backwards, X=backwards[["ribs", "depth"]])
    assert np.array_equal(optimizer.result().F, result.F)


@pytest.mark.parametrize(
    ("objectives", "variables"),
    [
        (("mass", "stiffness"), None),
        (None, ("f_max", "objective")),
        (("error", "run"), ("seed", "feasible")),
        (("failure", "g1"), ("directions", "evaluation")),
        (("=cost()", 'a, "b"'), ("-x", "problem")),
        (("# parts", "% yield (max)"), ("time", "rank")),
        (("质量", "2nd"), ("x2", "x1")),
    ],
    ids=str,
)
def test_whatever_the_names_our_files_are_read_back_as_they_were_meant(objectives, variables, tmp_path, moea_cli):
    problem, front, log = named(objectives, variables), tmp_path / "front.csv", tmp_path / "log.csv"
    result = moea.minimize(problem, archive=True, log=log, **SMALL)
    front.write_text(front_as_csv(result.F, result.X, problem.as_columns()), encoding="utf-8")
    assert not any(name[0] in "=-" for name in pd.read_csv(front))
    assert np.array_equal(read_designs(front, problem, print), result.X)
    for file in (front, log):
        status, out, _ = moea_cli("rank", file)
        ranked = pd.read_csv(io.StringIO(out))
        assert status == 0
        assert np.array_equal(np.unique(ranked[ranked["rank"] == 0].iloc[:, :2].astype(float), axis=0), result.F)
    assert np.array_equal(moea.minimize(problem, archive=True, log=log, **SMALL).F, result.F)
    assert len(pd.read_csv(log)) == result.evaluations


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"repair": "round"}, "repair must be callable"),
        ({"repair": lambda X: None}, "result of repair '<lambda>' must be a rectangular array"),
        ({"repair": lambda X: X[1:]}, r"must return the points, in shape \(12, 3\)"),
        ({"repair": lambda X: X + 1}, "repair '<lambda>' returned .* outside its bounds"),
        ({"repair": lambda X: X * np.nan}, "returned nan"),
        ({"categorical": [0, 2]}, "categorical must be a list of one bool for each of the 3"),
        ({"on_error": "ignore"}, "unknown on_error value"),
        ({"variable_names": "abc"}, "must be a list of names"),
        ({"variable_names": ["a", "b"]}, "needs 3 names, not 2"),
        ({"variable_names": ["a", "b", "f2"]}, "two of the objectives and variables are called 'f2'"),
        ({"variable_names": ["a", "b", "1e3"]}, "would take for a value"),
        ({"objective_names": ["a", "b\nc"]}, "one line of text"),
        ({"objective_names": ["a", "b", "c"]}, r"objectives have shape \(12, 2\), not \(12, 3\)"),
        ({"objective_names": ["a", "b", "c"], "maximize": [True, False]}, "needs 2 names, not 3"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(moea.InputError, match=message):
        moea.minimize(mixture(**options), **SMALL)


def test_the_constraints_take_rows_in_any_form_as_the_objectives_do():
    problem = moea.Problem(lambda X: X, [0, 0], [1, 1], constraints=lambda X: X[:, :1] - 1)
    assert problem.constraints([[0.75, 1]]).tolist() == [[-0.25]]
    with pytest.raises(moea.InputError, match=r"X must have shape \(N, 2\)"):
        problem.constraints([0.75, 1])
