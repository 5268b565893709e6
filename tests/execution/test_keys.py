import dataclasses
import functools
import hashlib
import importlib
import os
import subprocess
import sys

import numpy as np
import pytest

import moea
from moea.execution import Setting, _job
from moea.execution.probes import final_front, timed_front
from moea.fingerprints import is_users, module_digest
from moea.plugins import load_algorithm

OTHER_VALUES = [
    True,
    False,
    0.25,
    2.5,
    7,
    "clipped-sbx",
    "clipped-polynomial",
    "ens",
    "spea2",
    "replacement",
    "shuffle",
]
OTHER_VALUES += ["child", "pbi", "de"]


def job(problem="zdt1", algorithm="nsga2", pop_size=10, budget=(5, None), seed=1, run=0, probe=final_front, **options):
    algorithm = load_algorithm(algorithm, options)
    return Setting(moea.problems.as_problem(problem), pop_size, *budget).job(probe, algorithm, seed, run)


def assert_all_differ(jobs):
    """Also with one seed, which would otherwise tell most of them apart by itself."""
    jobs = [dataclasses.replace(one, arguments=one.arguments | {"seed": 0}) for one in jobs]
    assert len({one.key for one in jobs}) == len({one.configuration for one in jobs}) == len(jobs)


def scaled(factors, **options):
    return moea.Problem(lambda X: X * factors, [0, 0], [1, 1], **options)


def shrink(parents, lower, upper, rng, by=0.5):
    return parents * by


class Handmade(moea.algorithms.NSGA2):
    def __init__(self, x):
        self.x = x


def test_the_budget_the_probe_and_the_users_data_are_in_both_keys():
    def jobs():
        changes = [{}, {"pop_size": 12}, {"budget": (6, None)}, {"budget": (None, 60)}, {"budget": (None, 70)}]
        changes += [{"probe": timed_front}, {"algorithm": Handmade(1)}, {"algorithm": Handmade(2)}]
        changes += [{"variation": functools.partial(shrink, by=by)} for by in (0.1, 0.2)]
        changes += [{"truncation": lambda F, keep: range(keep)}, {"truncation": lambda F, keep: range(1, keep + 1)}]
        changes += [{"algorithm": moea.algorithms.external(shrink), "by": by} for by in (0.1, 0.2)]
        changes += [{"problem": scaled(np.array([1, factor]))} for factor in (2, 3)]
        ways = [{}, {"vectorized": False}, {"maximize": [True, False]}, {"integer": [True, False]}]
        ways += [{"on_nan": "rank-last"}, {"constraints": np.sin}, {"constraints": np.cos}, {"constraints": True}]
        return [job(**change) for change in changes + [{"problem": scaled(1, **way)} for way in ways]]

    assert_all_differ(jobs())
    assert [(one.key, one.configuration) for one in jobs()] == [(one.key, one.configuration) for one in jobs()]


def test_the_seed_is_in_both_keys_and_the_source_in_one(monkeypatch):
    jobs = [job(), job(seed=2), job(run=1)]
    assert len({one.key for one in jobs}) == len({one.configuration for one in jobs}) == 3
    for owner, name, value in ((_job, "numeric_digest", lambda: "edited"), (np, "__version__", "0")):
        with monkeypatch.context() as patch:
            patch.setattr(owner, name, value)
            assert (job().key == jobs[0].key, job().configuration == jobs[0].configuration) == (False, True)


def test_the_processor_is_in_both_keys_of_a_timing_and_in_no_other(monkeypatch):
    def keys_on(processor, timed):
        monkeypatch.setattr(_job, "processor", lambda: processor)
        one = dataclasses.replace(job(), timed=timed)
        return {one.key, one.configuration}

    assert not keys_on("one", timed=True) & keys_on("another", timed=True)
    assert keys_on("one", timed=False) == keys_on("another", timed=False)


def accepted(make, **option):
    try:
        return make(**option)
    except moea.InputError:
        return None


@pytest.mark.parametrize("name", moea.algorithms.names())
def test_every_option_of_an_algorithm_is_in_both_keys(name):
    plain = moea.algorithms.get(name)
    variants = {repr(plain): plain}
    for field in dataclasses.fields(plain):
        others = filter(None, (accepted(plain.with_options, **{field.name: value}) for value in OTHER_VALUES))
        variants |= {other.as_call(): other for other in others}  # on a test problem, None and False are the same
    assert len(variants) > 5
    assert_all_differ([job(algorithm=variant) for variant in variants.values()])


def test_every_option_of_a_problem_is_in_both_keys():
    get = moea.problems.get
    problems = [get("zdt1", **options) for options in ({}, {"n_var": 5}, {"shift": 1}, {"normalized": False})]
    problems += [get("zdt6"), get("zdt6", frequency=4), get("dtlz2"), get("dtlz2", n_obj=4, n_var=12)]
    assert_all_differ([job(problem) for problem in problems])


def test_what_is_cached_or_said_needlessly_is_in_neither_key():
    used = job(crossover_rate=0.9)
    used.function(**used.arguments)
    used.arguments["problem"].pareto_front(10)
    assert (used.key, used.configuration) == (job().key, job().configuration)


def test_a_seed_comes_from_what_the_run_is():
    same = [job(), job(sorter="bnsa"), job(crossover_rate=0.9), job(budget=(9, None)), job(budget=(None, 90))]
    other = [job(run=1), job(seed=2), job("zdt2"), job(truncation="spea2")]
    other += [job(moea.problems.get("dtlz2", n_obj=n_obj)) for n_obj in (3, 4)]
    assert len({one.arguments["seed"] for one in same}) == 1
    assert len({one.arguments["seed"] for one in same + other}) == 1 + len(other)


def test_a_function_that_is_redefined_in_a_notebook_gets_another_key(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", type(sys)("__main__"))
    cell = "K = {}\ndef helper(X):\n    return X {} K\ndef f(X):\n    return helper(X)\n"
    keys = []
    for text in (cell.format(2, "*"), "\n" + cell.format(2, "*"), cell.format(3, "*"), cell.format(2, "+")):
        exec(text, vars(sys.modules["__main__"]))
        keys.append(job(moea.Problem(sys.modules["__main__"].f, [0, 0], [1, 1])).key)
    assert keys[0] == keys[1]
    assert len(set(keys)) == 3


def test_the_users_code_and_data_are_in_the_key_in_every_process(tmp_path):
    files = {
        "mine.py": "import moea, pathlib\nfrom helper import power\nW = float(pathlib.Path('w.txt').read_text())\n"
        "NAMES = {'a', 'b', 'c'}\n"
        "problem = moea.Problem(lambda X: W * power(X) * len(NAMES), [0, 0], [1, 1])\n",
        "helper.py": "from constants import K\ndef power(X):\n    return X**K\n",
        "constants.py": "K = 2\n",
        "w.txt": "1",
    }
    script = (
        "import moea; from moea.execution import Setting, probes; from moea.plugins import load_problem\n"
        "setting = Setting(load_problem('mine:problem', {}), 4, 1)\n"
        "print(setting.job(probes.final_front, moea.algorithms.get('nsga2'), 1, 0).key)"
    )
    keys = []
    for edit in ({}, {}, {"constants.py": "K = 2  # edited\n"}, {"w.txt": "2"}):
        for name, content in (files | edit).items():
            (tmp_path / name).write_text(content)
        keys.append(subprocess.check_output([sys.executable, "-B", "-c", script], cwd=tmp_path))
    assert keys[0] == keys[1]
    assert len(set(keys)) == 3


def test_a_library_found_through_pythonpath_is_not_walked_for_a_key(tmp_path, monkeypatch):
    for path, text in {
        "installed/__init__.py": "",
        "installed-1.0.dist-info/RECORD": "installed/__init__.py,,\n",
        "beside_it.py": "import installed",
    }.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_text(text)
    monkeypatch.syspath_prepend(os.fspath(tmp_path))
    importlib.import_module("beside_it")
    monkeypatch.setattr(np, "__file__", str(tmp_path / "numpy.py"))  # as a copy without its metadata would be
    assert list(map(is_users, ["beside_it", "installed", "numpy"])) == [True, False, False]
    assert module_digest("beside_it") == hashlib.sha256(b"import installed").hexdigest()
