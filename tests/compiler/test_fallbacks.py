"""A numba that has changed costs speed, one line on standard error, and nothing else."""

import functools
import os
import subprocess
import sys

import numpy as np
import pytest

import moea
from moea.compiler import _optional
from moea.compiler._optional import FALLBACKS

IMPORTS = """
import contextlib, sys, numba
from numba.core import caching, codegen, compiler_lock, dispatcher, event, lowering, serialize, typed_passes
from numba.experimental import structref
from numba.core.registry import cpu_target
cpu_target.target_context.refresh()
def hide(module, name):  # from later importers; numba itself has what it needs
    sys.modules[module.__name__] = copy = type(sys)(module.__name__)
    vars(copy).update({key: value for key, value in vars(module).items() if key != name})
def kept_to_itself(cls, name, default=None):
    get = lambda self: vars(self)["own"] if default is None else default.__get__(self)
    setattr(cls, name, property(get, lambda self, value: vars(self).setdefault("own", value)))
"""
REMOVED = {
    "cache": "hide(serialize, 'dumps')",
    "loading": "hide(caching, 'FunctionCache')",
    "turns": "hide(compiler_lock, 'global_compiler_lock')",
    "borrowing": "hide(typed_passes, 'NativeLowering')",
    "inlining": "njit = numba.njit; numba.njit = lambda *a, **o: {}['_nrt'] if '_nrt' in o else njit(*a, **o)",
    "linking": "hide(codegen, 'JITCodeLibrary')",
    "loop": "del structref.register",
    "stopwatch": "sys.modules['moea.compiler.extensions.stopwatch'] = None",
}
# These raise nothing where they are set up, so only a self-check can tell.
CHANGED = {
    "cache": "kept_to_itself(caching.Cache, '_cache_file')",
    "loading": "C = caching.Cache; C.load_overload, C._load_overload = C._load_overload, lambda *_: None",
    "turns": "kept_to_itself(dispatcher.Dispatcher, 'compile', dispatcher.Dispatcher.compile)",
    "borrowing": "lowering.Lower.decref = lambda *_: None",
    "inlining": "njit = numba.njit; numba.njit = lambda *a, **o: (lambda f: len) if '_nrt' in o else njit(*a, **o)",
    "linking": "codegen.JITCodeLibrary.__init_subclass__ = classmethod(lambda c: delattr(c,'_get_module_for_linking'))",
    "loop": "structref.new = lambda typ: None",
    "stopwatch": "event.install_listener = lambda *_: contextlib.nullcontext()",
}
DISABLED_EXTENSIONS = (
    f"from moea.compiler._optional import extension; print(*(n for n in {list(FALLBACKS)} if not extension(n)))\n"
)
RUNS = """
import moea, warnings
warnings.simplefilter("ignore")
for name, problem, compiled in {}:
    print(moea.minimize(problem, name, pop_size=20, generations=20, seed=3, compiled=compiled).X.tobytes().hex())
"""
SOME_KERNELS = """
import moea.sorting, numpy
F = numpy.random.default_rng(3).random((99, 2))
print(moea.sorting.rank(F, "fnsa").ranks.tolist())
"""
LOOPED = ("nsga2", "moead", "sms-emoa")
ALL_RUNS = RUNS.format([(a, p, a in LOOPED) for a in moea.algorithms.names() for p in ("zdt1", "tnk", "dtlz2")])


def output(program, **variables):
    done = subprocess.run([sys.executable, "-c", program], env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines(), [line.split()[1] for line in done.stderr.splitlines() if "cannot be used" in line]


@functools.cache
def with_every_extension(program):
    return output(program)[0]


def after(changes, program, tmp_path):
    return output("\n".join([IMPORTS, *changes, program]), NUMBA_CACHE_DIR=str(tmp_path))


def test_every_extension_works_with_the_pinned_numba():
    assert REMOVED.keys() == CHANGED.keys() == FALLBACKS.keys()
    assert [name for name in FALLBACKS if not _optional.extension(name)] == []


def test_kernels_run_without_any_extension(tmp_path):
    (disabled, ranks), reported = after(REMOVED.values(), DISABLED_EXTENSIONS + SOME_KERNELS, tmp_path)
    assert sorted(reported) == sorted(disabled.split()) == sorted(FALLBACKS)
    assert ranks == str(moea.sorting.rank(np.random.default_rng(3).random((99, 2))).ranks.tolist())


def test_each_self_check_notices_a_change_that_raises_nothing(tmp_path):
    (disabled,), reported = after(CHANGED.values(), DISABLED_EXTENSIONS, tmp_path)
    assert sorted(reported) == sorted(disabled.split()) == sorted(FALLBACKS)
    assert not list(tmp_path.rglob("*.passed"))


def test_a_check_that_always_fails_on_a_system_is_reported_by_the_first_command_only(tmp_path):
    program = "from moea.compiler._optional import extension; print(extension('stopwatch'))"
    first, second = (after([CHANGED["stopwatch"]], program, tmp_path) for _ in range(2))
    assert (first, second) == ((["None"], ["stopwatch"]), (["None"], []))


def test_a_loop_that_cannot_be_compiled_leaves_the_run_to_python(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(_optional, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(_optional, "_failed", set())
    monkeypatch.setenv("MOEA_PLAIN_REPORTED", "")
    monkeypatch.setattr("moea.compiler.extensions.loop._entry_point", lambda *_: {}["renamed"])
    runs = [moea.minimize("zdt1", pop_size=8, generations=9, seed=1, compiled=each) for each in (True, True, False)]
    assert np.array_equal(runs[0].X, runs[2].X)
    assert capsys.readouterr().err.count("loop cannot be used") == 1


@pytest.mark.slow
@pytest.mark.parametrize("changes", [REMOVED, CHANGED], ids=["removed", "changed"])
@pytest.mark.parametrize("name", FALLBACKS)
def test_every_algorithm_gives_the_same_bits_when_one_extension_fails(name, changes, tmp_path):
    (disabled, *bits), reported = after([changes[name]], DISABLED_EXTENSIONS + ALL_RUNS, tmp_path)
    assert reported == disabled.split() == [name]
    assert bits == with_every_extension(ALL_RUNS)


@pytest.mark.slow
def test_every_algorithm_gives_the_same_bits_without_any_extension(tmp_path):
    assert after(REMOVED.values(), ALL_RUNS, tmp_path)[0] == with_every_extension(ALL_RUNS)
