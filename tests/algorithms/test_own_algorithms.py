"""A user's subclass of Algorithm, and budgets in evaluations."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest

import moea
from examples.gde3 import GDE3
from moea.algorithms import (
    NSGA2,
    Algorithm,
    crowded_tournament,
    fill_by_fronts,
    get,
    sbx_and_mutation,
    sort_into_fronts,
)
from tests.algorithms.watching import watched

SMALL = {"pop_size": 12, "generations": 15, "seed": 4}


class OnPublicNames(Algorithm):
    def offspring(self, P, run):
        return sbx_and_mutation(P.X[crowded_tournament(P, run.pop_size, run.rng)], run)

    def survive(self, P, Q, run):
        R = P + Q
        return fill_by_fronts(R, sort_into_fronts(R, run.pop_size, run), run.pop_size)


@dataclass(frozen=True, kw_only=True)
class Batches(OnPublicNames):
    size: int = 1

    def start(self, P, run):
        run.state = []
        return P

    def offspring(self, P, run):
        run.state.append(run.progress)
        return run.rng.uniform(run.lower, run.upper, (self.size, len(run.lower)))


@pytest.mark.parametrize("problem", ["zdt1", "tnk", "zdt5"])
def test_the_public_steps_make_nsga2(problem):
    assert np.array_equal(moea.minimize(problem, OnPublicNames, **SMALL).X, moea.minimize(problem, **SMALL).X)


@pytest.mark.parametrize(("problem", "most"), [("zdt1", 0.01), ("constr", 0.04)])
def test_the_example_converges(problem, most, reference_front):
    result = moea.minimize(problem, GDE3(), evaluations=20_000, seed=1)
    assert moea.indicators.igd(result.F, reference_front(problem)) < most


def test_a_subclass_of_a_built_in_algorithm_runs_as_written():
    class Stuck(NSGA2):
        def survive(self, P, Q, run):
            return P if len(P) else super().survive(P, Q, run)

    first = moea.minimize("zdt1", generations=0, seed=1)
    assert np.array_equal(moea.minimize("zdt1", Stuck(), seed=1, compiled=True).X, first.X)
    assert repr(Stuck(crossover_rate=0.5)) == "Stuck(crossover_rate=0.5)"


def test_a_subclass_may_set_a_default_in_either_way():
    class Plainly(NSGA2):
        crossover_rate = 0.5

    @dataclass(frozen=True, kw_only=True)
    class AsAField(NSGA2):
        crossover_rate: float = 0.5

    expected = moea.minimize("kur", get("nsga2", crossover_rate=0.5), **SMALL).X
    for cls in (Plainly, AsAField):
        assert np.array_equal(moea.minimize("kur", cls, **SMALL).X, expected)
        assert cls().with_defaults(crossover_rate=1.0).crossover_rate == 0.5
        with pytest.raises(ValueError, match="between 0 and 1"):
            cls(crossover_rate=2)


def test_a_papers_values_apply_only_to_options_that_the_user_did_not_set():
    paper = {"crossover_rate": 1.0, "variation": "clipped-sbx", "clones": 100}
    assert repr(get("nsga2").with_defaults(**paper)) == "nsga2(crossover_rate=1.0, variation='clipped-sbx')"
    said = pickle.loads(pickle.dumps(get("nsga2", crossover_rate=0.9))).with_options(mutation_index=5)
    assert repr(said.with_defaults(**paper)) == "nsga2(mutation_index=5.0, variation='clipped-sbx')"
    assert repr(get("nsga2", variation=abs).with_defaults(**paper)) == "nsga2(variation=abs)"


@pytest.mark.parametrize(("size", "spent"), [(1, 105), (7, 101), (40, 90), (96, 10)])
def test_a_budget_is_spent_to_within_a_batch_and_never_exceeded(size, spent):
    seen = []
    problem = moea.Problem(lambda X: seen.append(len(X)) or np.hstack([X, -X]), [0], [1])
    assert moea.minimize(problem, Batches(size=size), pop_size=10, evaluations=105).evaluations == sum(seen) == spent


def test_a_generation_of_single_children_is_a_populations_worth():
    seen = []
    moea.minimize(
        "sch", Batches(), pop_size=10, generations=3, callback=lambda r: seen.append((r.generation, r.evaluations))
    )
    assert seen == [(0, 10), (1, 20), (2, 30), (3, 40)]


def test_progress_is_the_share_of_the_budget():
    algorithm, current_state = watched(Batches(size=5))
    optimizer = moea.Optimizer("sch", algorithm, pop_size=10, evaluations=30)
    optimizer.run()
    assert current_state() == [0, 0.25, 0.5, 0.75]
    with pytest.raises(ValueError, match="the run is done"):
        optimizer.ask()


@pytest.mark.parametrize(
    ("step", "answer", "message"),
    [
        ("offspring", lambda P: P.X + 9, r"Faulty.offspring\(\) returned .* outside its bounds"),
        ("offspring", lambda P: P.X * np.nan, "returned nan"),
        ("offspring", lambda P: P.X[:, :1], "rows of 3 variables"),
        ("offspring", lambda P: P.X[:0], "one or more rows"),
        ("offspring", lambda P: None, "it is None"),
        ("survive", lambda P: P.X, "must return a Population"),
        ("survive", lambda P: P[:0], "an empty one"),
        ("survive", lambda P: P[:], "needs ranks"),
    ],
)
def test_a_faulty_step_is_named(step, answer, message):
    Faulty = type("Faulty", (OnPublicNames,), {step: lambda self, P, *_: answer(P)})
    with pytest.raises(moea.InputError, match=message):
        moea.minimize("fon", Faulty, **SMALL)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"generations": 5, "evaluations": 500}, "not both"),
        ({"evaluations": 99}, "does not pay for the first population of 100"),
        ({"evaluations": 1e4}, "whole number"),
        ({"algorithm": Algorithm}, r"needs a method offspring\(\)"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(moea.InputError, match=message):
        moea.minimize("sch", **options)


def test_crossover_and_mutation_are_chosen_apart():
    def run(**options):
        return moea.minimize("zdt4", get("nsga2", **options), **SMALL).X.tobytes()

    assert run(crossover="unbounded-sbx", mutation="clipped-polynomial") == run(variation="unbounded-sbx")
    assert run(variation="unbounded-sbx", mutation="polynomial") == run(crossover="unbounded-sbx")
    assert (
        len({run(), run(crossover="unbounded-sbx"), run(mutation="clipped-polynomial"), run(variation="unbounded-sbx")})
        == 4
    )
    still = get("nsga2", crossover=lambda X, *_: X, mutation=lambda X, *_: X)
    first = moea.Optimizer("zdt4", **SMALL).ask()
    assert all((x == first).all(axis=1).any() for x in moea.minimize("zdt4", still, **SMALL).X)
