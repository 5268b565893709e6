import functools
import sys
import threading

import pytest

import moea
from moea.execution import _worker


@pytest.fixture(autouse=True)
def runs_in_this_process(monkeypatch):
    """Jobs are still packed and unpacked, but no interpreter is started. tests/execution has the real workers."""
    one_at_a_time = threading.Lock()  # since here the workers share the global random state and the warning filters

    def run(worker, packed, compiles=None):
        with one_at_a_time:
            return _worker.execute(packed)

    monkeypatch.setattr(_worker.Worker, "run", run)
    monkeypatch.setattr(sys, "path", list(sys.path))


@pytest.fixture
def compare(tmp_path):
    """A small study, stored in tmp_path."""
    small = {"runs": 2, "pop_size": 10, "indicators": ["igd"]}
    return functools.partial(moea.compare, **small, out=tmp_path / "out", jobs=1, report=False)
