"""What a worker process can be given, through the runner."""

import resource
import sys
import time

import pytest

from moea.core import InputError
from moea.execution import Job, Runner, Store, _pool, _worker
from moea.plugins import load

POOLS = """
import concurrent.futures, multiprocessing, warnings

OFFSET = 0

def prepare():
    global OFFSET
    OFFSET = 10

def one(x):
    return x * x + OFFSET

def with_pools():
    print("chatter")
    warnings.warn("mind this")
    with multiprocessing.get_context("fork").Pool(1, prepare) as pool:
        forked = pool.map(one, [1, 2])
    with concurrent.futures.ProcessPoolExecutor(1) as pool:
        return {"forked": forked, "plain": list(pool.map(one, [1, 2]))}
"""
LOCKED = "import threading\nLOCK = threading.Lock()\ndef locked():\n    with LOCK:\n        return {'value': 7}\n"


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    with Store(tmp_path / "runs.sqlite") as store:
        yield store


def test_the_users_code_may_use_pools_and_locks_and_print(store, tmp_path, capfd):
    (tmp_path / "with_pools.py").write_text(POOLS)
    (tmp_path / "with_lock.py").write_text(LOCKED)
    pools = Job("pools", load("with_pools:with_pools", tmp_path), {})
    locked = Job("lock", load("with_lock:locked", tmp_path), {})
    sleeping = Job("sleep", lambda: time.sleep(0.3) or {}, {})
    (tmp_path / "with_pools.py").unlink()  # the code travels with the job
    runner = Runner(store, 1)
    runner.run("pools", [pools, locked, sleeping])
    assert {name: list(values) for name, values in runner.record(pools).items()} == {
        "forked": [11, 14],
        "plain": [1, 4],
    }
    assert runner.record(locked)["value"] == 7
    details = runner.details(sleeping)
    assert details.wall_seconds >= 0.3 > details.cpu_seconds >= 0
    out, err = capfd.readouterr()
    assert (out, "chatter" in err, "warning from pools, and perhaps others: mind this" in err) == ("", True, True)


def test_more_workers_than_the_limit_on_open_files_allows(store, monkeypatch):
    """Each is a real process, but a shell, since 150 interpreters would take minutes."""
    answer = store.path.with_name("answer")
    with answer.open("wb") as file:
        file.write(f"moea worker {_worker.numeric_digest()}\n".encode())
        _worker._send(file, _worker.Finished(b"done", 0, 0, {}))
    fake_python = store.path.with_name("python")
    fake_python.write_text(f"#!/bin/sh\nsleep 1; cat {answer}; sleep 1\n")
    fake_python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(fake_python))
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (300, limits[1]))
    try:
        with _pool.Pool(150) as pool:
            pool.submit([Job(str(k), dict, {}) for k in range(150)])
            outcomes = [next(pool.completions(timeout=60)) for _ in range(150)]
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert [outcome.result for _, outcome in outcomes] == [b"done"] * 150


def test_a_hard_limit_reduces_the_workers(monkeypatch, capfd):
    monkeypatch.setattr(resource, "getrlimit", lambda _: (128, 128))
    monkeypatch.setattr(resource, "setrlimit", lambda *_: None)
    fitting = _pool._within_file_limit(200)
    assert 1 <= fitting < 64
    assert f"allows {fitting} workers, not 200" in capfd.readouterr().err


def test_reuse_and_force_exclude_each_other(store):
    with pytest.raises(InputError, match="choose one"):
        Runner(store, reuse=True, force=True)
