"""A repository with a tiny package and a tiny suite."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

os.environ["MOEA_BENCH_FULL"] = "1"  # before the suite is imported, so that the tests reach all of it

from benchmarks.tracking import commits

ROOT = Path(__file__).parents[2]
# asv's timer is a clock that only the cases move, so these times are exact on a busy machine too.
SUITE = {
    "__init__.py": """
import moea

class Clocked:
    number, repeat, rounds, warmup_time, now = 1, 2, 1, 0, 0

    def timer(self):
        return self.now

from ._in_advance import prepare_asv_server
prepare_asv_server()
""",
    "headline.py": """
import os, pathlib, time
from . import Clocked as _Clocked, moea

class Runs(_Clocked):
    params = ["old", "new"]

    def setup(self, work):
        if work not in moea.SECONDS:
            raise NotImplementedError

    def time_run(self, work):
        if moea.SECONDS[work] is None:
            os.abort()
        self.now += moea.SECONDS[work]

class Long:
    def time_spinning(self):
        began, until = time.monotonic(), time.thread_time() + 0.3  # the process's clock counts other threads too
        while time.thread_time() < until:
            pass
        (pathlib.Path(__file__).parents[1] / f"{moea.COUNT}.span").write_text(f"{began} {time.monotonic()}")

class Memory:
    def setup_cache(self):
        return moea.BYTES

    def peakmem_array(self, size):
        b"x" * size

def timeraw_in_a_new_process():
    return f"import moea; assert moea.__file__ == {moea.__file__!r}"
""",
    "sweeps.py": """
from . import Clocked as _Clocked, moea
from ._tiers import in_the_full_suite

class ByPopulation(_Clocked):
    params = ["nsga2/fnsa", "nsga2/ens"], [200, 400]

    def time_run(self, variant, size):
        self.now += size**2 if "fnsa" in variant else size

    def track_comparisons(self, variant, size):
        return moea.COUNT * size

class GridOfSorters(_Clocked):
    params = [200, 400], [10], ["nsga2/fnsa", "nsga2/bnsa"]

    def time_run(self, pop_size, generations, variant):
        self.now += pop_size if "fnsa" in variant else 1

    def track_comparisons(self, pop_size, generations, variant):
        return generations if "fnsa" in variant else 1

GridOfSorters = in_the_full_suite(GridOfSorters)
""",
    "counted.py": """
import itertools, pathlib, sys
from . import moea
from ._in_advance import measured_in_advance
from ._instructions import instructions_of

class Sums:
    params = ([1, 2, 3],)

    def time_sum(self, times):
        sum(itertools.repeat(1, 1000 * moea.COUNT * times))  # allocates nothing, which would cost by the heap's state

    time_sum.version = "1"
    track_instructions = instructions_of(time_sum, skipping=[(3,)])

class Processes:
    params = (["in advance", "in its turn", "broken"],)

    def setup(self, when):
        if not (kernel := pathlib.Path(__file__).with_name("kernel")).exists():
            kernel.touch()
            print("compiling kernels")

    def track_forked(self, when):
        assert when != "broken", "a fault of its own"
        return int("run_server" in sys.argv)

    track_forked = measured_in_advance(track_forked, except_for=["in its turn"])
""",
}
PACKAGES = {
    "first": "SECONDS, COUNT, BYTES = {'old': 6}, 100, 0",
    "faster": "SECONDS, COUNT, BYTES = {'old': 2, 'new': 1}, 100, 0",
    "tidied": '"""A docstring."""\nSECONDS, COUNT, BYTES = {"old": 2, "new": 1}, 100, 0  # and a comment',
    "worse": "SECONDS, COUNT, BYTES = {'old': 2.2, 'new': 0.5}, 105, 10**8",
    "broken": "SECONDS, COUNT, BYTES = {'old': None, 'new': 0.5}, 105, 10**8",
}


@pytest.fixture
def project(tmp_path, monkeypatch):
    """It has a tagged commit for each of PACKAGES."""
    for folder in ("moea", "benchmarks"):
        (tmp_path / folder).mkdir()
    for name, source in SUITE.items():
        (tmp_path / "benchmarks" / name).write_text(source)
    shutil.copy(ROOT / "asv.conf.json", tmp_path)
    for name in ("_callgrind", "_instructions", "_processes", "_measuring", "_tiers", "_in_advance"):
        shutil.copy(ROOT / "benchmarks" / f"{name}.py", tmp_path / "benchmarks")
    shutil.copytree(ROOT / "benchmarks" / "tracking", tmp_path / "benchmarks" / "tracking")
    git = ["git", "-C", tmp_path, "-c", "user.name=A", "-c", "user.email=a@example.org"]
    subprocess.run([*git, "init", "-q"], check=True)
    for tag, source in PACKAGES.items():
        (tmp_path / "moea" / "__init__.py").write_text(source)
        for command in (["add", "moea"], ["commit", "-qm", tag], ["tag", tag]):
            subprocess.run([*git, *command], check=True)
    monkeypatch.setattr(commits, "ROOT", tmp_path)
    return tmp_path
