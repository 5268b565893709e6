"""Whom each algorithm breeds from, and at what rates, against oracles that are given the same random numbers."""

import copy

import numpy as np
import pytest

from moea.algorithms import get
from moea.variation import levy_steps, sbx_beta
from tests import oracles, steps

N = 60
WITH_FIXED_RATES = [
    "nsga2",
    "st-nsga2",
    "c-nsga2",
    "adc-nsga2",
    "spea2",
    "pesa2",
    "nnia",
    "moea-igd-ns",
    "nsga3",
    "rvea",
]


class Mating:
    """The `parents` and `rates` with which an algorithm first breeds from `P`. `twin` repeats its random numbers."""

    def __init__(self, algorithm, F, violation=None):
        run = steps.run_of(N, n_var=4)
        self.P = algorithm.start(steps.population(F, violation, n_var=4), run)
        self.state, self.twin = run.state, copy.deepcopy(run.rng)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(f"{algorithm.offspring.__module__}.breed", self._breed)
            algorithm.offspring(self.P, run)

    def _breed(self, P, parents, operators, rates, run):
        self.parents, self.rates = parents.tolist(), rates
        return P.X[parents]


@pytest.mark.parametrize("name", ["nsga2", "st-nsga2", "c-nsga2", "adaptive-nsga2", "staged-nsga2", "ramped-nsga2"])
@pytest.mark.parametrize(("options", "replacement"), [({}, False), ({"tournament": "replacement"}, True)])
def test_crowded_tournaments(name, options, replacement, rng):
    mating = Mating(get(name, **options), rng.random((N, 2)))
    assert mating.parents == oracles.tournament(
        mating.P.rank, mating.P.crowding, mating.twin.random(2 * N), replacement
    )


def test_spea2s_tournaments_go_to_the_lower_fitness(rng):
    mating = Mating(get("spea2"), rng.random((N, 4)))
    fitness = mating.state.raw + mating.state.density
    assert mating.parents == oracles.tournament(fitness, np.zeros(N), mating.twin.random(2 * N), True)


def test_nsga3s_tournaments_go_to_the_less_violating(rng):
    violation = rng.choice([0.0, 0, 1, 2], N)
    mating = Mating(get("nsga3"), rng.random((N, 2)), violation)
    assert mating.parents == oracles.tournament(violation, np.zeros(N), mating.twin.random(2 * N), True)


@pytest.mark.parametrize(("options", "divisions"), [({}, 10), ({"divisions": 4}, 4)])
def test_pesa2_selects_by_region(options, divisions, rng):
    mating = Mating(get("pesa2", **options), oracles.front(rng, N, 3))
    assert mating.parents == oracles.select_by_region(mating.P.F, divisions, mating.twin.random((N, 3)))


@pytest.mark.parametrize(("options", "n_groups"), [({}, 5), ({"groups": 3}, 3)])
def test_adcs_tournaments_stay_in_a_group_and_go_to_the_farther_from_it(options, n_groups, rng):
    mating = Mating(get("adc-nsga2", **options), oracles.front(rng, N, 2))
    mating.twin.integers(0, n_groups)  # which group is served first: no matter, as all have equal shares here
    expected = []
    for group in oracles.even_groups(mating.P.F, n_groups):
        spread = oracles.distances(mating.P.F[group]).sum(axis=1)
        winners = oracles.tournament(mating.P.rank[group], spread, mating.twin.random(2 * len(group)), False)
        expected += [group[winner] for winner in winners]
    assert mating.parents == expected


@pytest.mark.parametrize("name", WITH_FIXED_RATES)
def test_the_rates_are_the_papers_unless_options_say_otherwise(name, rng):
    def rates(**options):
        return np.unique(Mating(get(name, **options), rng.random((N, 2))).rates, axis=1).ravel().tolist()

    assert rates() == ([1, 1 / 4, 30, 20] if name in ("nsga3", "rvea") else [0.9, 1 / 4, 20, 20])
    assert rates(crossover_rate=0.7, mutation_rate=0.2, crossover_index=3, mutation_index=4) == [0.7, 0.2, 3, 4]


@pytest.mark.parametrize(
    ("options", "n_parents", "steps_per_child"),
    [
        ({}, 3, 4),
        ({"levy_per": "child"}, 3, 1),
        ({"levy": False}, 3, 0),
        ({"sbx": "unbounded"}, 3, 4),
        ({"three_parents": False}, 2, 4),
        ({"levy": False, "three_parents": False}, 2, 0),
    ],
)
def test_hsnsga2_crosses_by_eq_5_or_6_as_its_switches_say(options, n_parents, steps_per_child, rng):
    algorithm, run = get("hsnsga2", mutation_rate=0, crossover_index=7, **options), steps.run_of(N, n_var=4)
    P = algorithm.start(steps.population(rng.random((N, 2)), n_var=4), run)
    twin = copy.deepcopy(run.rng)
    winners = oracles.tournament(P.rank, P.crowding, twin.random(2 * n_parents * N), True)
    first, *others = P.X[winners].reshape(n_parents, N, 4)
    L = levy_steps((N, steps_per_child), twin) if steps_per_child else 1
    beta = sbx_beta(np.full(N, 7.0), 4, "sbx" not in options, twin)
    expected = (first + sum(others) + L * beta * (first - sum(others))) / n_parents
    assert algorithm.offspring(P, run) == pytest.approx(np.clip(expected, run.lower, run.upper))


@pytest.mark.parametrize("name", ["nsga2", "st-nsga2", "c-nsga2"])
def test_differential_evolution_takes_three_winners_for_each_child(name, rng):
    algorithm = get(name, variation="de", mutation_rate=0, scale_factor=0.3, crossover_rate=0.6)
    run, P = steps.run_of(N, n_var=4), steps.population(rng.random((N, 2)), n_var=4)
    P.X += 500  # far from the bounds
    P, twin = algorithm.start(P, run), copy.deepcopy(run.rng)
    x1, x2, x3 = P.X[oracles.tournament(P.rank, P.crowding, twin.random(6 * N), False)].reshape(3, N, 4)
    expected = np.where(twin.random((N, 4, 2))[..., 0] < 0.6, x1 + 0.3 * (x2 - x3), x1)
    assert algorithm.offspring(P, run) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("nsga2", {"scale_factor": 0.4}, "no effect without variation='de'"),
        ("nsga2", {"variation": "de", "crossover_index": 5}, "no effect with variation='de'"),
        ("adc-nsga2", {"variation": "de"}, "unknown variation 'de'"),
    ],
)
def test_options_without_effect_on_differential_evolution_are_refused(name, options, message):
    with pytest.raises(ValueError, match=message):
        get(name, **options)
