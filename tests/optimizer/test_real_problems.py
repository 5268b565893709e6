"""Units, whole numbers and constraints as real problems have them."""

import warnings

import numpy as np
import pytest

import moea
from moea.algorithms import get
from moea.variation._integers import two_point_crossover, whole_number_mutation

SMALL = {"pop_size": 12, "generations": 15, "seed": 4}


def dtlz2_times(factors):
    dtlz2 = moea.problems.get("dtlz2")
    return moea.Problem(lambda X: dtlz2.evaluate(X) * factors, dtlz2.lower, dtlz2.upper)


@pytest.mark.parametrize("name", moea.algorithms.names())
def test_by_default_units_do_not_matter(name):
    """The factors are powers of 2, about 1e6 and 1e-3, which change no rounding."""
    with warnings.catch_warnings(action="error"):
        plain, scaled = (
            moea.minimize(dtlz2_times(factors), name, pop_size=16, generations=60, seed=1)
            for factors in (1, [2.0**20, 1, 2.0**-10])
        )
    assert np.array_equal(plain.X, scaled.X)


@pytest.mark.parametrize("name", moea.algorithms.names())
@pytest.mark.parametrize("normalize", [False, True])
def test_a_penalty_value_overflows_nothing(name, normalize):
    problem = moea.Problem(
        lambda X: np.where(X[:, 1:] > 0.8, 1e300, np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])), [0, 0], [1, 1]
    )
    F = moea.minimize(problem, get(name, normalize=normalize), pop_size=20, generations=40, seed=1).F
    assert moea.indicators.igd(F, np.linspace([0, 1], [1, 0], 50)) < 0.15


@pytest.mark.parametrize("width", [2.0**-47, 2.0**-500, 2.0**200])
def test_the_range_of_the_variables_does_not_matter(width):
    zdt1 = moea.problems.get("zdt1")
    narrow = moea.Problem(lambda X: zdt1.evaluate(X / width), 0, np.full(30, width))
    assert np.array_equal(moea.minimize(narrow, **SMALL).F, moea.minimize(zdt1, **SMALL).F)


def one_min_max(X):
    return np.column_stack([X.sum(axis=1), 30 - X.sum(axis=1)])


def leading_ones_trailing_zeros(X):
    return np.column_stack([X.cumprod(axis=1).sum(axis=1), (1 - X[:, ::-1]).cumprod(axis=1).sum(axis=1)])


@pytest.mark.parametrize("function", [one_min_max, leading_ones_trailing_zeros])
@pytest.mark.parametrize("seed", range(3))
def test_nsga2_finds_the_whole_front_on_30_bits(function, seed):
    problem = moea.Problem(function, 0, np.ones(30), integer=[True] * 30, maximize=[True, True])
    F = moea.minimize(problem, generations=1000, seed=seed).F
    assert set(map(tuple, F)) == {(k, 30 - k) for k in range(31)}


@pytest.mark.parametrize("algorithm", [*moea.algorithms.names(), get("moead", variation="de")], ids=str)
def test_mixed_variables(algorithm):
    """The optimum needs a bit set, a narrow integer at 3 and a wide one at -70; the real variable spans the front."""
    seen = []

    def function(X):
        seen.append(X)
        g = (1 - X[:, 1]) + np.abs(X[:, 2] - 3) + np.abs(X[:, 3] + 70) / 50
        return np.column_stack([X[:, 0] + g, 1 - X[:, 0] + g])

    problem = moea.Problem(function, [0, 0, 0.5, -100], [1, 1, 4.5, 100], integer=[False, True, True, True])
    result = moea.minimize(problem, algorithm, pop_size=20, generations=60, seed=1)
    X = np.vstack(seen)
    assert np.array_equal(X[:, 1:], X[:, 1:].round())
    assert set(X[:, 2]) == {1, 2, 3, 4}
    assert len(set(X[:, 0])) > 100
    assert np.median(result.X[:, 1:], axis=0) == pytest.approx([1, 3, -70], rel=0.03)


def test_the_first_whole_numbers_are_equally_likely():
    repeating = get("nsga2", eliminate_duplicates=False)
    X = moea.Optimizer(moea.Problem(None, [0], [2], integer=[True]), repeating, pop_size=9000, seed=1).ask()
    assert np.bincount(X[:, 0].astype(int)) == pytest.approx([3000] * 3, rel=0.06)


def test_a_mutating_whole_number_always_moves(rng):
    X, n = np.tile([0.0, 1, 0, 2, 4], (20_000, 1)), 20_000
    before, upper = X.copy(), np.array([1.0, 1, 4, 4, 4])
    whole_number_mutation(X, np.arange(5), np.zeros(5), upper, np.full(n, 0.2), np.full(n, 20.0), rng.random((n, 5)))
    assert (before != X).mean(axis=0) == pytest.approx([0.2] * 5, abs=0.01)
    assert X[:, 3].mean() == pytest.approx(2, abs=0.01)
    assert ((X >= 0) & (upper >= X)).all()


def test_bits_cross_between_two_cuts():
    X = np.tile([[0.0], [1.0]], (2, 5))
    two_point_crossover(X, np.array([0, 1, 3, 4]), np.full(4, 0.5), np.array([(0.4, 0.7, 0.3), (0.6, 0.7, 0.3)]))
    assert X.tolist() == [[0, 1, 0, 1, 0], [1, 0, 1, 0, 1], [0] * 5, [1] * 5]


@pytest.mark.parametrize("name", ["nsga2", "moead", "sms-emoa"])
def test_on_a_test_problem_copies_are_dropped_before_they_are_evaluated(name):
    problem = moea.problems.get("tsp", cities=5)
    optimizer = moea.Optimizer(problem, get(name, eliminate_duplicates=True), pop_size=10, evaluations=150, seed=1)
    while not optimizer.done:
        X = optimizer.ask()
        if optimizer.evaluations:
            members = set(map(tuple, optimizer.population.X))
            assert len(set(map(tuple, X)) - members) == len(X)
        optimizer.tell(problem.evaluate(X))
    assert optimizer.evaluations > 140


def test_a_run_ends_when_only_copies_are_left():
    unvarying = get("nsga2", eliminate_duplicates=True, crossover_rate=0, mutation_rate=0)
    result = moea.minimize("sch", unvarying, pop_size=10, seed=1)
    assert (result.evaluations, result.ended_by) == (10, "exhausted")


def test_tell_takes_the_points_that_were_really_evaluated():
    def told(**repaired):
        optimizer = moea.Optimizer(moea.Problem(None, [0], [1], constraints=lambda X: X - 0.5), **SMALL)
        X = optimizer.ask()
        X[:] = X.round(1)
        optimizer.tell(np.hstack([X, -X]), **dict.fromkeys(repaired, X))
        return optimizer.result()

    with warnings.catch_warnings(action="error"):
        result = told(X=True)
    assert np.array_equal(result.X[:, 0], result.F[:, 0])
    with pytest.raises(moea.InputError, match=r"call tell\(F, X=X\)"):
        told()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: moea.Problem(None, [0, 0], [1, 1], integer=[0, 1]), "one bool for each of the 2 variables"),
        (lambda: moea.Problem(None, [0, 0], [1, 1], integer=[True]), "one bool for each"),
        (lambda: moea.Problem(None, [0.2], [0.8], integer=[True]), "no whole number within"),
        (lambda: moea.Problem(None, [0], [1e17], integer=[True]), "within 2\\^53"),
        (lambda: moea.minimize(moea.Problem(np.square, [0], [1], constraints=True)), r"the tuple \(F, G\)"),
        (lambda: moea.minimize(moea.Problem(lambda X: (np.hstack([X, -X]), X), [0], [1])), "constraints=True"),
        (lambda: moea.minimize("fon", initial=[[0, 0]]), "3 columns"),
        (lambda: moea.minimize("fon", initial=[[0, 0, 0], [0, 5, 0]]), "row 1 of initial has 5.0 for variable 1"),
        (lambda: moea.minimize("zdt5", initial=np.full(80, 0.5)), "must be a whole number"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(moea.InputError, match=message):
        call()
