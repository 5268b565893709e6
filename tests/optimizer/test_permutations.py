import itertools
import pickle

import numba
import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2 as PymooNSGA2
from pymoo.constraints.as_penalty import ConstraintsAsPenalty
from pymoo.problems.single.flowshop_scheduling import create_random_flowshop_problem
from pymoo.problems.single.traveling_salesman import TravelingSalesman

import moea
from moea import InputError, Problem, minimize
from moea.algorithms import NSGA2, Algorithm, get, polynomial_mutation, sbx_and_mutation
from tests import oracles

TSP = moea.problems.get("tsp", cities=8)
REPEATING = get("nsga2", eliminate_duplicates=False)
SMALL = {"pop_size": 12, "generations": 6, "seed": 1}
OPERATORS = list(itertools.product(["order", "partially-mapped", "edge"], ["inversion", "swap", "insertion"]))


def are_orders(X):
    return X.dtype == np.int64 and (np.sort(X, axis=-1) == np.arange(X.shape[-1])).all()


def watched(**options):
    """A tour whose function fails on anything but orders."""

    def tour(X):
        assert are_orders(X)
        return TSP.costs[:, X, np.roll(X, 1, axis=-1)].sum(axis=-1).T

    return Problem.of_permutations(tour, 8, **options)


@pytest.mark.parametrize("name", [name for name in moea.algorithms.names() if name != "hsnsga2"])
@pytest.mark.parametrize(("crossover", "mutation"), [(None, None), ("edge", "swap"), ("partially-mapped", "insertion")])
def test_every_algorithm_evaluates_only_orders_and_improves_on_them(name, crossover, mutation):
    algorithm, sizes = get(name, crossover=crossover, mutation=mutation), {"pop_size": 13, "seed": 1, "compiled": False}
    first, last = (minimize(watched(), algorithm, generations=count, **sizes) for count in (0, 12))
    assert are_orders(last.X)
    assert np.array_equal(last.F, TSP.evaluate(last.X))
    assert moea.indicators.hypervolume(last.F, [8, 8]) > moea.indicators.hypervolume(first.F, [8, 8])


def test_each_choice_of_operators_is_a_run_of_its_own_and_the_same_when_compiled():
    def run(crossover, mutation, compiled):
        optimizer = moea.Optimizer(
            "tsp", get("nsga2", crossover=crossover, mutation=mutation), compiled=compiled, **SMALL
        )
        optimizer.run()
        assert (optimizer._compiling.loop is not None) == compiled
        return optimizer.population.X.tobytes()

    plain = [run(*pair, False) for pair in OPERATORS]
    assert len(set(plain)) == 9
    assert [run(*pair, True) for pair in OPERATORS] == plain
    assert run(None, None, True) == plain[0]


@pytest.mark.parametrize(("n_obj", "cities", "correlation"), [(2, 8, 0), (2, 8, -0.4), (3, 7, 0)])
@pytest.mark.parametrize("instance", range(1, 6))
def test_nsga2_finds_the_front_that_enumeration_gives(n_obj, cities, correlation, instance):
    problem = moea.problems.get("tsp", n_obj=n_obj, cities=cities, correlation=correlation, instance=instance)
    tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, cities))])
    F = np.unique(problem.costs[:, tours, np.roll(tours, 1, axis=1)].sum(axis=2).T, axis=0)
    front = F[~oracles.dominance(F).any(axis=0)]
    assert np.array_equal(problem.pareto_front(1000), front)
    found = minimize(problem, pop_size=200, generations=250, seed=instance).F
    assert np.array_equal(np.unique(found, axis=0), front)


def test_the_first_orders_are_all_as_likely():
    X = moea.Optimizer(Problem.of_permutations(None, 3), REPEATING, pop_size=6000, seed=1).ask()
    assert are_orders(X)
    assert np.unique(X, axis=0, return_counts=True)[1] == pytest.approx([1000] * 6, abs=100)


def from_the_depot(X):
    assert are_orders(X)
    return np.array([np.roll(x, -x.argmin()) for x in X])


@pytest.mark.parametrize(
    "options",
    [
        {"vectorized": False},
        {"constraints": lambda X: np.where(are_orders(X), X[:, 0], np.nan)},
        {"repair": from_the_depot},
        {"maximize": [True, False], "objective_names": ["scenery", "hours"]},
    ],
    ids=lambda options: next(iter(options)),
)
def test_the_options_of_any_problem_work(options):
    result = minimize(watched(**options), get("nsga2", eliminate_duplicates=True), pop_size=20, generations=20, seed=1)
    assert np.array_equal(result.F, TSP.evaluate(result.X))
    assert np.array_equal(result.to_frame().iloc[:, 2:10], result.X)
    assert not {"constraints", "repair"} & options.keys() or not result.X[:, 0].any()


def test_a_function_compiled_with_numba_can_index_by_its_orders():
    weights = np.arange(8.0) ** 2
    problem = Problem.of_permutations(numba.njit(lambda x: (weights[x[0]], weights[x[1]] - x[0])), 8, vectorized=False)
    optimizer = moea.Optimizer(problem, REPEATING, compiled=True, **SMALL)
    optimizer.run()
    assert optimizer._compiling.loop and not optimizer._compiling.calls_python
    assert np.array_equal(optimizer.result().F, minimize(problem, REPEATING, compiled=False, **SMALL).F)


def test_a_run_goes_on_from_its_checkpoint_its_log_and_its_pickle(tmp_path):
    whole = minimize(watched(), **SMALL | {"generations": 12})
    for kept in ({"checkpoint": tmp_path / "run"}, {"log": tmp_path / "log.csv"}):
        minimize(watched(), **SMALL, **kept)
        assert np.array_equal(minimize(watched(), **SMALL | {"generations": 12}, **kept).X, whole.X)
    optimizer = pickle.loads(
        pickle.dumps(moea.Optimizer(Problem.of_permutations(None, 8), **SMALL | {"generations": 12}))
    )
    while not optimizer.done:
        optimizer.tell(watched().evaluate(optimizer.ask()))
    assert np.array_equal(optimizer.result().X, whole.X)


class Shuffler(Algorithm):
    def offspring(self, P, run):
        assert run.is_permutation
        return polynomial_mutation(sbx_and_mutation(P.X, run), run)

    def survive(self, P, Q, run):
        return Q


class Averager(Shuffler):
    def offspring(self, P, run):
        return (P.X + P.X[::-1]) / 2


class ByEdges(NSGA2):
    crossover = "edge"


def reversed_tours(X, lower, upper, rng):
    return X[:, ::-1]


def one_point(X, lower, upper, rng):
    return np.hstack([X[:, :4], X[::-1, 4:]])


@pytest.mark.parametrize(
    "algorithm",
    [Shuffler, *(get("nsga2", **{part: reversed_tours}) for part in ("variation", "crossover", "mutation"))],
)
def test_ones_own_algorithms_and_operators_work(algorithm):
    assert are_orders(minimize(watched(), algorithm, **SMALL).X)


def test_a_subclass_keeps_the_operator_that_it_names():
    assert np.array_equal(minimize(TSP, ByEdges, **SMALL).X, minimize(TSP, get("nsga2", crossover="edge"), **SMALL).X)


def told(X):
    optimizer = moea.Optimizer(watched(), pop_size=2)
    optimizer.tell(np.zeros_like(optimizer.ask()[:, :2]), X=X)


TWICE = [0, 1, 2, 3, 4, 5, 6, 6]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: moea.Optimizer(TSP, "hsnsga2"), "hsnsga2 crosses by arithmetic, which would not keep"),
        (lambda: moea.Optimizer(TSP, get("moead", variation="de")), "variation 'de' is for numbers.*order, partially"),
        (lambda: moea.Optimizer(TSP, get("nsga2", variation="de")), "variation 'de' is for numbers"),
        (lambda: moea.Optimizer(TSP, get("rvea", variation="clipped-sbx")), "'clipped-sbx' is for numbers"),
        (lambda: moea.Optimizer(TSP, get("spea2", crossover="sbx")), "crossover 'sbx' is for numbers"),
        (lambda: moea.Optimizer(TSP, get("nnia", mutation="polynomial")), "mutation 'polynomial' is for numbers"),
        (lambda: moea.Optimizer("zdt1", get("nsga2", crossover="edge")), "'edge' is for permutations.*of zdt1 are not"),
        (lambda: moea.Optimizer("zdt5", get("hsnsga2", mutation="swap")), "'swap' is for permutations"),
        (lambda: moea.compare(["zdt1", "tsp"], ["nsga2", "hsnsga2"]), "on tsp: hsnsga2 crosses by arithmetic"),
        (lambda: minimize(watched(), Averager), r"Averager.offspring\(\) returned \[.*not a permutation of 0 to 7"),
        (lambda: minimize(watched(), get("nsga2", crossover=one_point)), r"variation of nsga2\(crossover=one_point"),
        (
            lambda: minimize(watched(), get("moead", mutation=lambda X, *_: 0 * X)),
            "not a permutation of 0 to 7: it lacks 1",
        ),
        (lambda: minimize(watched(repair=lambda X: X // 2)), "repair '<lambda>' returned"),
        (lambda: minimize(watched(), initial=[range(8), TWICE]), r"initial has \[0, .*6, 6\] in row 1.*lacks 7"),
        (lambda: minimize(watched(), initial=[range(1, 9)]), "it lacks 0"),
        (lambda: told([TWICE, TWICE]), "X has .* not a permutation"),
        (lambda: TSP.evaluate([TWICE]), "X has .* not a permutation"),
        (lambda: TSP.objectives_and_constraints(np.full((1, 8), 1e9)), "X has .* not a permutation"),
        (lambda: watched(categorical=True), "unknown option of a permutation 'categorical'"),
        (lambda: TSP.redeclared(categorical=True), "none can be categorical"),
        (lambda: Problem.of_permutations(None, 1), "n must be a whole number of at least 2"),
    ],
)
def test_what_would_break_an_order_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


class FromTheDepot(TravelingSalesman):
    def _evaluate(self, x, out, *arguments, **options):
        out["F"], out["G"] = self.get_route_length(x), x[0]


CITIES = np.random.default_rng(1).random((6, 2))


@pytest.mark.parametrize(
    "theirs",
    [
        TravelingSalesman(CITIES),
        ConstraintsAsPenalty(FromTheDepot(CITIES, n_ieq_constr=1)),
        create_random_flowshop_problem(3, 6, seed=1),
    ],
    ids=lambda problem: type(problem).__name__,
)
def test_pymoos_own_permutations_are_solved_as_such(theirs):
    result = minimize(theirs, get("nsga2", eliminate_duplicates=True), pop_size=30, generations=30, seed=1)
    assert are_orders(result.X)
    F = moea.problems.as_problem(theirs).evaluate(list(itertools.permutations(range(6))))
    assert result.F.min() == pytest.approx(F.min())


def test_a_study_gives_a_pymoo_class_the_operators_of_orders_and_stops_one_that_has_others(tmp_path):
    sizes = {"runs": 1, "pop_size": 10, "generations": 3, "indicators": ["igd"], "jobs": 1, "report": False}
    comparison = moea.compare({"ours": TSP, "own": watched()}, ["nsga2", PymooNSGA2], out=tmp_path / "a", **sizes)
    assert comparison.results.value.notna().sum() == 4
    with pytest.raises((InputError, moea.core.RunError), match=r"pymoo NSGA2 asked to evaluate .* not a permutation"):
        moea.compare([TSP], [PymooNSGA2(pop_size=10)], out=tmp_path / "b", **sizes)
