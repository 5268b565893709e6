import dataclasses
import os
import pickle
import platform
import subprocess
import sys

import numpy as np
import pytest
from pymoo.problems import get_problem

import moea
from moea.algorithms import get
from tests import oracles

SMALL = {"pop_size": 12, "generations": 15, "seed": 4}


def test_nsga2_is_level_with_its_peers_on_zdt1():
    reference = moea.problems.get("zdt1").pareto_front(1000)
    scores = [moea.indicators.igd(moea.minimize("zdt1", seed=seed).F, reference) for seed in range(30)]
    assert 0.0047 <= np.mean(scores) <= 0.0052


@pytest.mark.parametrize("problem", ["zdt4", "sch", "tnk"])
@pytest.mark.parametrize("name", ["nsga2", "adaptive-nsga2", "pesa2"])
def test_the_sorter_never_changes_a_result(problem, name):
    expected = moea.minimize(problem, name, **SMALL).X
    for sorter in [*moea.sorting.names(), oracles.ranks]:
        assert np.array_equal(moea.minimize(problem, get(name, sorter=sorter), **SMALL).X, expected)


def test_comparisons_add_up():
    assert moea.minimize("zdt1", get("nsga2", sorter="fnsa"), **SMALL).comparisons == 66 + 15 * 276
    assert moea.minimize("zdt1", **SMALL).comparisons is None


@pytest.mark.parametrize("method", ["crowding", "spanning-tree"])
def test_a_plain_function_drops_in_as_the_truncation(method):
    own, built_in = (get("nsga2", truncation=part) for part in (oracles.CUTS[method], method))
    assert np.array_equal(moea.minimize("kur", own, **SMALL).X, moea.minimize("kur", built_in, **SMALL).X)


def test_a_plain_function_drops_in_as_the_variation():
    def jitter(parents, lower, upper, rng):
        return np.clip(parents + rng.normal(0, 0.1, parents.shape), lower, upper)

    result = moea.minimize("fon", get("nsga2", variation=jitter), pop_size=25, generations=100, seed=1)
    assert moea.indicators.gamma(result.F, moea.problems.get("fon").pareto_front()) < 0.02


@pytest.mark.parametrize("answer", [lambda X: X[1:], lambda X: X + 99, lambda X: X * np.nan, lambda X: None])
def test_a_variation_that_returns_nonsense_is_named(answer):
    def mine(parents, lower, upper, rng):
        return answer(parents)

    with pytest.raises(ValueError, match="variation 'mine'"):
        moea.minimize("fon", get("nsga2", variation=mine), **SMALL)


def test_one_point_at_a_time_and_functions_that_change_their_arguments():
    buffer = np.empty(2)

    def one(x):
        buffer[:], x[:] = (x[0] ** 2, (x[0] - 2) ** 2), np.nan
        return buffer

    problem = moea.Problem(one, [-1000], [1000], vectorized=False, constraints=lambda x: -1)
    assert pytest.approx(moea.minimize("sch", **SMALL).F) == moea.minimize(problem, **SMALL).F


@pytest.mark.parametrize(("name", "options"), [("wfg4", {"n_var": 6, "n_obj": 3}), ("bnh", {})])
def test_a_pymoo_problem_is_accepted(name, options):
    problem = get_problem(name, **options)
    result = moea.minimize(problem, **SMALL)
    F, G = problem.evaluate(result.X, return_values_of=["F", "G"])
    assert pytest.approx(F) == result.F
    assert (G <= 0).all()


def test_a_callback_watches_and_stops():
    seen = []
    result = moea.minimize("sch", **SMALL, callback=lambda now: seen.append(now.generation) or now.generation == 3)
    assert (seen, result.evaluations) == ([0, 1, 2, 3], 48)


@pytest.mark.parametrize("spoil", [lambda F: F * np.nan, lambda F: F[1:], lambda F: F[:, 0], lambda F: F[:, :1]])
def test_a_bad_value_mid_run_names_the_generation_and_the_point(spoil):
    seen = []

    def function(X):
        seen.append(X)
        return spoil(np.hstack([X, -X])) if len(seen) == 4 else np.hstack([X, -X])

    with pytest.raises(ValueError, match="generation 3") as error:
        moea.minimize(moea.Problem(function, [0], [1]), **SMALL)
    assert f"x = {seen[-1][0].tolist()}" in str(error.value)


def test_a_refused_tell_loses_nothing():
    optimizer = moea.Optimizer(moea.Problem(None, [0], [1]), **SMALL)
    with pytest.raises(ValueError, match="needs an ask"):
        optimizer.tell(np.zeros((12, 2)))
    X = optimizer.ask()
    with pytest.raises(ValueError, match="shape"):
        optimizer.tell(np.zeros((3, 2)))
    assert np.array_equal(optimizer.ask(), X)
    optimizer.tell(np.hstack([X, -X]), X - 0.5)
    assert sorted(optimizer.result().X.ravel()) == sorted(X[X <= 0.5])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: get("nsga-2"), "did you mean 'nsga2'"),
        (lambda: get("nsga2", sorters="bnsa"), "did you mean 'sorter'"),
        (lambda: get("nsga2", truncation="tree"), "unknown truncation"),
        (lambda: get("spea2", sorter="bnsa"), "unknown spea2 option"),
        (lambda: get("nsga2", crossover_rate=1.5), "between 0 and 1, not 1.5"),
        (lambda: get("nsga2", variation=abs, mutation_index=5), "mutation_index has no effect"),
        (lambda: moea.minimize("zdt1", pop_size=1), "pop_size must be"),
        (lambda: moea.minimize("zdt1", generations=-1), "generations must be"),
        (lambda: moea.minimize("zdt1", seed=-1), "seed must be"),
        (lambda: moea.minimize(abs), "a problem is a name"),
        (lambda: moea.Optimizer("dtlz2", get("nsga2", sorter="bnsa")), "needs 2 objectives"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_configuration_is_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        get("nsga2").sorter = "bnsa"


WITH_POWERS = """
import moea
for problem in ("dtlz4", "dtlz6", "kur", "fon"):
    for name in ("nsga2", "hsnsga2"):
        print(moea.minimize(problem, name, pop_size={}, generations={}, seed=1, compiled={}).F.tolist())
"""
WITHOUT_AVX_512 = {"NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR"}


def printed(script, **variables):
    return subprocess.check_output([sys.executable, "-c", script], env=os.environ | variables, text=True)


def test_the_kernels_give_the_same_bits_as_plain_python_without_avx_512(capsys):
    script = WITH_POWERS.format(8, 12, False) + (
        "for name in moea.algorithms.names():\n"
        "    print(moea.minimize('dtlz2', name, pop_size=8, generations=12, seed=1).F.tolist())\n"
        "for name in moea.sorting.names():\n"
        "    algorithm = moea.algorithms.get('nsga2', sorter=name)\n"
        "    print(moea.minimize('zdt1', algorithm, pop_size=20, generations=2, seed=1))\n"
        "print(moea.minimize(moea.problems.get('dtlz2', n_obj=5), pop_size=20, generations=2, seed=1))\n"
    )
    exec(script, {})
    assert printed(script, NUMBA_DISABLE_JIT="1", **WITHOUT_AVX_512) == capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names x86 processors")
def test_code_for_the_oldest_x86_processors_gives_the_same_bits(tmp_path):
    script = WITH_POWERS.format(100, 250, True)
    oldest = {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": str(tmp_path)}
    assert printed(script, **oldest, **WITHOUT_AVX_512) == printed(script)


# A loop takes ten seconds to compile, so these wait for test-slow.
SELDOM_LOOPED = ("adc-nsga2", "staged-nsga2", "ramped-nsga2", "nnia", "pesa2")
SELDOM_LOOPED += ("ibea", "ar-moea", "knea", "grea", "moeadd", "ctaea", "ccmo")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SELDOM_LOOPED)) for name in moea.algorithms.names()]
)
def test_the_compiled_run_is_the_same(name):
    optimizer = moea.Optimizer("zdt1", name, seed=1, compiled=True)
    optimizer.run()
    assert optimizer._compiling.loop is not None
    for problem in ("zdt4", "tnk"):
        compiled, plain = (
            moea.minimize(problem, name, pop_size=30, generations=40, seed=2, compiled=c) for c in (True, False)
        )
        assert pickle.dumps(vars(compiled)) == pickle.dumps(vars(plain))
