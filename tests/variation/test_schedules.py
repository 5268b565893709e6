import numpy as np
import pytest

import moea
from moea.variation._schedules import boosted_mutation_rate
from tests.steps import population, run_of


def rates(name, t, n_var=20, ranks=(0,), r=0, **options):
    """Return the algorithm's rates at generation t of 1000, so that T1 = 382 and T2 = 618."""
    run, algorithm = run_of(100, n_var, generations=1000), moea.algorithms.get(name, **options)
    run.generation = t
    P = population(np.zeros((len(ranks), 2)), n_var=n_var)
    P.rank, P.crowding, P.n_non_dominated = np.array(ranks), np.zeros(len(ranks)), r
    return np.squeeze(algorithm.rates(P, np.arange(len(ranks)), run))


@pytest.mark.parametrize(
    ("t", "pc", "pm", "eta"),
    [
        (0, 1, 0.1, 1),
        (191, 0.875, 0.075, 6.539),
        (382, 0.75, 0.05, 12.078),
        (618, 0.5, 0.025, 18.922),
        (809, 0.35, 0.0175, 24.461),
        (1000, 0.2, 0.01, 30),
    ],
)
def test_eqs_1_2_7_and_8(t, pc, pm, eta):
    assert rates("adaptive-nsga2", t) == pytest.approx([pc, pm, eta, eta])


@pytest.mark.parametrize("t", [382, 618])
def test_the_schedules_are_continuous(t):
    assert rates("adaptive-nsga2", t - 1e-7) == pytest.approx(rates("adaptive-nsga2", t + 1e-7))


def test_eq_3_holds_the_rate_through_the_first_stage():
    assert [rates("adaptive-nsga2", t, n_var=3)[1] for t in (0, 200, 382, 618)] == pytest.approx([0.1] * 3 + [0.05])


def test_eq_4():
    boosted = [boosted_mutation_rate(0.02, r, 100, 1.5) for r in (99, 100, 149, 150, 200)]
    assert boosted == pytest.approx([0.02, 0.06, 0.06, 0.1, 0.1])
    assert rates("adaptive-nsga2", 382, r=120)[1] == pytest.approx(0.075)


def test_eqs_5_6_9_and_10():
    expected = [[0.2, 0.6, 1], [0.01, 0.055, 0.1], [30, 15.5, 1], [30, 15.5, 1]]
    assert rates("adaptive-nsga2", 1000, ranks=(0, 1, 2)) == pytest.approx(np.array(expected))


def test_the_rivals():
    staged = [rates("staged-nsga2", t)[:2].tolist() for t in (0, 382, 383, 618, 619, 999)]
    assert staged == [[1, 0.1]] * 2 + [[0.75, 0.05]] * 2 + [[0.5, 0.025]] * 2
    assert rates("ramped-nsga2", 500).tolist() == [0.9, 0.05, 20, 15.5]


def test_options_reach_the_schedules():
    options = {"stage_split": 0.25, "mutation_decay": 0.1}
    assert rates("adaptive-nsga2", 750, **options)[:2] == pytest.approx([0.5, 0.005])
    assert rates("adaptive-nsga2", 1000, beta=0.8)[:2] == pytest.approx([0.4, 0.02])
    assert rates("adaptive-nsga2", 382, r=120, diversity_threshold=1.1)[1] == pytest.approx(0.1)
    indices = {"crossover_index": 3, "mutation_index": 4}
    assert rates("staged-nsga2", 751, **options, **indices) == pytest.approx([0.5, 0.005, 3, 4])
    assert rates("ramped-nsga2", 0, crossover_rate=0.2, mutation_rate=0.3, crossover_index=4).tolist() == [
        0.2,
        0.3,
        4,
        1,
    ]
