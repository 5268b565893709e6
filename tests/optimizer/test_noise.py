"""A noisy function gets fresh numbers for every point, wherever it is evaluated and its generator lives."""

import importlib
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import moea

RUN = {"pop_size": 12, "generations": 8, "seed": 4}
SIMULATOR = """
import random

import numpy as np

GENERATOR, LEGACY, PYTHONS = np.random.default_rng(1), np.random.RandomState(2), random.Random(3)


class Model:
    def __init__(self):
        self.rng = np.random.Generator(np.random.Philox(4))

    def __call__(self, x):
        draws = GENERATOR.normal(), LEGACY.normal(), PYTHONS.gauss(), self.rng.normal(), np.random.normal()
        return *draws, random.random()
"""
LAZY = """
import functools

import numpy as np

GENERATOR = np.random.default_rng(1)
loads = functools.cache(lambda: GENERATOR.random(5))


def simulate(x):
    return x[0], loads().sum() - x[0]
"""
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def every_value(function, **options):
    """The objectives of all evaluations."""
    seen = []

    class Watching(moea.algorithms.NSGA2):
        def survive(self, P, Q, run):
            seen.append(Q.F)
            return super().survive(P, Q, run)

    problem = moea.Problem(function, [0], [1], vectorized=options.pop("vectorized", False))
    moea.minimize(problem, Watching, **RUN | options)
    return np.vstack(seen)


def in_a_script():
    """Its function cannot be imported, so that the generators travel with every task."""
    exec(SIMULATOR, script := {"__name__": "__main__"})
    return script["Model"]()


@pytest.fixture
def in_a_module(tmp_path, monkeypatch):
    (tmp_path / "noisy_simulator.py").write_text(SIMULATOR)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("noisy_simulator").Model()
    del sys.modules["noisy_simulator"]


def are_fresh(F):
    correlations = np.corrcoef(F.T)[np.triu_indices(F.shape[1], 1)]
    return len(np.unique(F)) == F.size == 108 * 6 and np.abs(correlations).max() < 0.4


def test_on_workers_of_its_own_and_the_seed_repeats_the_run():
    F = every_value(in_a_script(), jobs=2)
    assert are_fresh(F)
    assert np.array_equal(F, every_value(in_a_script(), jobs=3))


def test_from_a_module_that_each_worker_imports_and_in_shares_of_a_batch(in_a_module):
    assert are_fresh(every_value(lambda X: np.array([in_a_module(x) for x in X]), vectorized=True, jobs=2))


@pytest.mark.filterwarnings("ignore:.*use of fork")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="forks")
def test_on_forked_workers_and_another_seed_gives_other_noise(in_a_module):
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        first, second = (every_value(in_a_module, executor=pool, seed=seed) for seed in (1, 2))
    assert are_fresh(first)
    assert not np.isin(first, second).any()


def test_threads_leave_the_generators_as_they_are():
    with ThreadPoolExecutor(1) as thread:
        assert np.array_equal(every_value(in_a_script(), executor=thread)[:, :4], every_value(in_a_script())[:, :4])


def test_a_function_that_seeds_itself_gives_the_serial_result():
    def with_common_numbers(x):
        noise = np.random.default_rng(7).normal(size=2)
        return x[0] + noise[0], noise[1] - x[0]

    assert np.array_equal(every_value(with_common_numbers, jobs=2), every_value(with_common_numbers))


def test_data_that_is_drawn_at_the_first_call_is_refused(tmp_path, monkeypatch):
    (tmp_path / "lazy_simulator.py").write_text(LAZY)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(moea.InputError, match="drew random numbers at its first call in a worker, and not since"):
        every_value(importlib.import_module("lazy_simulator").simulate, jobs=2)
