import gc
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import settings

from moea.cli import main

gc.set_threshold(20_000, 20, 20)  # a tenth of compiling otherwise goes to searching numba's objects for cycles
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or each process that a test starts has threads that spin at first
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture
def rng():
    return np.random.default_rng(12345)


@pytest.fixture
def moea_cli(capfd):
    """Runs a command in this process: its exit status, standard output and standard error."""

    def run(*arguments):
        return main(list(map(str, arguments))), *capfd.readouterr()

    return run


@pytest.fixture
def moea_process(tmp_path):
    """Runs a command as a user does, in tmp_path."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "moea", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=500, **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done.returncode, done.stdout, done.stderr

    return run
