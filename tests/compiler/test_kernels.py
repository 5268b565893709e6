import functools
import os
import platform
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import moea
from moea.algorithms.steps import _mating, _survival
from moea.compiler._kernels import STEP_OPTIONS
from moea.compiler.extensions._records import register_record
from moea.core import Run
from moea.diversity._distances import first_smallest, squared_distances
from moea.optimizer._precompile import precompile
from moea.sorting._signatures import _last_match
from moea.variation import _mutation, _sbx
from tests import steps

OUTER = "from moea.compiler import kernel\nfrom inner import inner\n@kernel\ndef outer():\n    return inner()\n"
INNER = "from moea.compiler import kernel\n@kernel\ndef inner():\n    return {}\n"
CALL = "from outer import outer; print(outer(), len(outer.stats.cache_misses))"


def start(folder, prelude=""):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", prelude + CALL], cwd=folder, env=environment, **pipes)


@pytest.fixture
def kernels(tmp_path):
    (tmp_path / "outer.py").write_text(OUTER)
    (tmp_path / "inner.py").write_text(INNER.format(1))
    return tmp_path


def test_the_cache_notices_an_edit_in_another_file(kernels):
    assert start(kernels).communicate() == (
        "1 1\n",
        "moea: compiling kernels for this machine; later calls reuse them\n",
    )
    assert start(kernels).communicate() == ("1 0\n", "")
    (kernels / "inner.py").write_text(INNER.format(2))
    assert start(kernels).communicate()[0] == "2 1\n"


FAILING_WRITES = {
    "a full disk": "raise OSError(28, 'No space left on device')",
    "a kill": "os._exit(9)",
    "a power loss": "open(files._data_path(name), 'wb').close()",
}


def test_a_failed_write_after_an_edit_costs_the_cache_and_never_brings_old_code(kernels):
    assert start(kernels).communicate()[0] == "1 1\n"
    for value, (failure, statement) in enumerate(FAILING_WRITES.items(), start=2):
        failing = (
            "import os\nfrom numba.core import caching\n"
            f"def fail(files, name, data): {statement}\n"
            "caching.IndexDataCacheFile._save_data = fail\n"
        )
        (kernels / "inner.py").write_text(INNER.format(value))
        assert start(kernels, failing).communicate()[0] == ("" if failure == "a kill" else f"{value} 1\n")
        assert start(kernels).communicate()[0] == f"{value} 1\n", failure
    for index in kernels.glob("cache/*/*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert [start(kernels).communicate()[0] for _ in range(2)] == ["4 1\n", "4 0\n"]


def test_environments_with_other_libraries_share_a_cache_but_no_code(kernels):
    unlike = "import numpy\nnumpy.__version__ += '.1'\n"
    assert [start(kernels, prelude).communicate()[0] for prelude in ("", unlike, "")] == ["1 1\n", "1 1\n", "1 0\n"]


def test_processes_that_start_together_compile_once(kernels):
    processes = [start(kernels) for _ in range(3)]
    assert sorted(process.communicate()[0] for process in processes) == ["1 0\n", "1 0\n", "1 1\n"]


SLOW_TO_SAVE = """
import time
from numba.core.caching import IndexDataCacheFile as Files
def slowly(files, name, data, save=Files._save_data):
    if name.startswith("outer"):
        open("indexed", "w").close()
        time.sleep(1)
    save(files, name, data)
Files._save_data = slowly
"""
AFTER_THE_INDEX = "import os, time, outer\nwhile not os.path.exists('indexed'): time.sleep(0.01)\n"


def test_a_process_waits_for_code_whose_index_has_been_written_already(kernels):
    processes = [start(kernels, prelude) for prelude in (SLOW_TO_SAVE, AFTER_THE_INDEX)]
    assert [process.communicate()[0] for process in processes] == ["1 1\n", "1 0\n"]


BACKGROUND = """
import loky, pathlib, time, psutil, inner, warm_up
from moea.compiler import compiling_in_background
loky.cpu_count = lambda: {}
with compiling_in_background(warm_up.call_kernels, unless_cached=inner.inner):
    helpers = len(psutil.Process().children())
    while helpers and not pathlib.Path("compiled").exists():
        time.sleep(0.05)
print(helpers, len(psutil.Process().children()), end=" ")
"""
WARM_UP = "import outer, time\ndef call_kernels():\n    outer.outer(); open('compiled', 'w'); time.sleep(300)\n"


def test_a_second_core_compiles_the_first_time_and_its_process_is_ended(kernels):
    (kernels / "warm_up.py").write_text(WARM_UP)
    assert start(kernels, BACKGROUND.format(1) + "raise SystemExit\n").communicate()[0] == "0 0 "
    assert start(kernels, BACKGROUND.format(2)).communicate() == ("1 0 1 0\n", "")
    assert start(kernels, BACKGROUND.format(2)).communicate() == ("0 0 1 0\n", "")


def test_precompiling_calls_the_kernels_as_a_run_does(monkeypatch):
    """Its process is silent, so an error there, or an argument of another type, would only cost time."""
    calls = []

    def spy(kernel, *arguments):
        calls.append((kernel, *map(numba.typeof, arguments)))
        return kernel(*arguments)

    for module, name in [(_mating, "tournament_winners"), (_survival, "least_crowded"), (_survival, "_survivors")]:
        monkeypatch.setattr(module, name, functools.partial(spy, getattr(module, name)))
    precompile()
    precompiled = set(calls)
    moea.minimize("zdt1", generations=2, seed=1, compiled=False)
    assert set(calls) == precompiled
    assert len(precompiled) == 3


def test_nowhere_to_cache(kernels):
    read_only = "import os\ndef refuse(*a, **k): raise PermissionError\nos.makedirs = refuse\n"
    assert start(kernels, read_only).communicate()[0] == "1 1\n"


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="reads x86 assembly")
@pytest.mark.parametrize(
    ("kernel", "arguments", "instruction"),
    [
        (_sbx._spread_factors, (np.ones(1, np.float32), np.ones(1, np.uint32), np.ones(1, np.float32)), "divps"),
        (_mutation._mutate_listed, (np.ones((1, 1)), True, np.ones((7, 1)), 0), "divps"),
        (squared_distances, (np.ones((1, 1)), 0, np.ones(1), 1), "mulpd"),
        (first_smallest, (np.ones(1), 1), "pminsq|pcmpgtq"),
        (_last_match, (np.ones(1, np.int64), 0, 1, 1, 1), "psubq"),
    ],
)
def test_hot_loops_are_vector_code(kernel, arguments, instruction):
    fresh = numba.njit(kernel.py_func, error_model="numpy")  # a cached kernel has no assembly to show
    fresh(*arguments)
    assert re.search(instruction, fresh.inspect_asm(fresh.signatures[0]))


def test_borrowed_arguments_are_neither_leaked_nor_freed():
    @numba.njit(**STEP_OPTIONS)
    def either(kept, replaced, turns):
        for _ in range(turns):
            replaced = kept[1:]
        return replaced, kept

    a, b = np.arange(4.0), np.arange(3.0)
    either(a, b, 1)
    references = sys.getrefcount(a), sys.getrefcount(b)
    for turns in (0, 1, 5):
        assert either(a, b, turns)[0].tolist() == ([1, 2, 3] if turns else [0, 1, 2])
    assert (sys.getrefcount(a), sys.getrefcount(b)) == references


def test_views_of_an_argument_are_borrowed_and_copies_are_not():
    @numba.njit(**STEP_OPTIONS)
    def last_of_each(matrix, rows):
        kept = matrix[0]
        for k in range(len(matrix)):
            view, copy = matrix[k], matrix[rows]
            kept = view[1:] if k % 2 else copy[0]
        return kept, matrix[1]

    for n_rows, expected in ((2, [4, 5]), (3, [3, 4, 5])):
        matrix = np.arange(3.0 * n_rows).reshape(-1, 3).copy()
        references = sys.getrefcount(matrix)
        results = last_of_each(matrix, np.ones(1, int))
        assert [each.tolist() for each in results] == [expected, [3, 4, 5]]
        assert sys.getrefcount(matrix) == references + 1  # that of the views
        del results
        assert sys.getrefcount(matrix) == references


def test_compiled_code_may_not_replace_a_fixed_field():
    @numba.njit(**STEP_OPTIONS)
    def replace(run):
        run.lower = run.upper

    register_record(Run)
    with pytest.raises(Exception, match="replaces lower, which its record declares as fixed"):
        replace(steps.run_of(2))


def test_a_warm_run_loads_neither_the_compiler_nor_unneeded_packages(moea_cli):
    assert moea_cli("run", "zdt1", "--generations", 9)[0] == 0
    program = "import sys; from moea.cli import main; main('run zdt1 --generations 9'.split()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split()
    assert "moea.optimizer" in loaded
    assert not {"scipy.linalg", "pandas", "loky", "moea.io", "moea.execution"}.intersection(loaded)


@pytest.mark.parametrize(
    ("edited", "stale"),
    [
        ("algorithms/_knea.py", {"_knea"}),
        ("algorithms/_nsga2.py", {"_nsga2", "_adc_nsga2"}),
        ("algorithms/_nsga2_survival.py", {"_staged_nsga2"}),  # which imports it through another module
        ("algorithms/steps/_mating.py", {"_knea", "_nsga2", "_adc_nsga2", "_staged_nsga2"}),
        ("variation/_sbx.py", {"_knea", "_nsga2", "_adc_nsga2", "_staged_nsga2"}),
    ],
)
def test_an_edit_outdates_the_loops_of_the_algorithms_that_import_it_and_no_others(edited, stale, tmp_path):
    package = Path(shutil.copytree(moea.__path__[0], tmp_path / "moea", ignore=shutil.ignore_patterns("__pycache__")))

    def stamps():
        stamp_of_steps = runpy.run_path(str(package / "compiler" / "_stamps.py"))["stamp_of_steps"]
        names = "_knea", "_nsga2", "_adc_nsga2", "_staged_nsga2"
        return {(name, stamp_of_steps(f"moea.algorithms.{name}")) for name in names}

    before = stamps()
    (package / edited).write_bytes((package / edited).read_bytes() + b"\n")
    assert {name for name, _ in stamps() - before} == stale


def test_the_shared_steps_import_no_algorithm():
    """A loop's stamp would miss an algorithm that it reached in this way."""
    for file in Path(moea.__path__[0], "algorithms", "steps").glob("*.py"):
        assert not re.search(r"moea\.algorithms(?!\.steps)\b.* import|import moea\.algorithms", file.read_text()), file
