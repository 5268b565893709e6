"""Jobs on schedulers that the tests start on loopback."""

import asyncio
import gc
import os
import subprocess
import sys
import threading
import time

import distributed
import pytest

from moea.core import InputError, RunError
from moea.execution import Job, Runner, Store, _cluster

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}


def start_cluster(n_workers):
    gc.collect()  # now, and not in the ten seconds that Dask gives its thread to start
    return distributed.LocalCluster(
        n_workers=n_workers,
        threads_per_worker=2,
        processes=False,
        protocol="tcp://",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        **LOOPBACK,
    )


@pytest.fixture(scope="module")
def cluster():
    with start_cluster(1) as cluster:
        yield cluster


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "runs.sqlite") as store:
        yield store


def square(number, seconds=0.0):
    time.sleep(seconds)
    return {"square": number**2}


def squares(store, cluster, count=1, **arguments):
    runner = Runner(store, scheduler=cluster.scheduler_address)
    jobs = [Job(f"square {k}", square, {"number": k, **arguments}) for k in range(count)]
    runner.run("squares", jobs)
    return [runner.record(job)["square"] for job in jobs]


def test_a_slow_transfer_arrives(cluster, store, monkeypatch):
    (worker,) = cluster.workers.values()

    async def slowly(comm, **request):
        await asyncio.sleep(5.5)
        return await worker.get_data(comm, **request)

    monkeypatch.setitem(worker.handlers, "get_data", slowly)
    assert squares(store, cluster) == [0]


def test_a_crash_on_a_threaded_worker_is_blamed_on_the_culprit_alone(cluster, store, capfd, monkeypatch):
    monkeypatch.setattr(_cluster, "_MAX_ATTEMPTS", 2)
    jobs = [Job("culprit", lambda: os._exit(3), {})]
    jobs += [Job(f"harmless {k}", square, {"number": k, "seconds": 0.3}) for k in range(4)]
    with pytest.raises(RunError, match="1 of 5 runs failed"):
        Runner(store, scheduler=cluster.scheduler_address).run("crash", jobs)
    err = capfd.readouterr().err
    assert (err.count("trying again"), "failed: culprit: its worker" in err, "harmless" in err) == (1, True, False)
    assert len(store.labels()) == 4


def test_the_first_worker_is_waited_for(store, capfd, monkeypatch):
    monkeypatch.setattr(_cluster, "_WORKER_TIMEOUT", 0)
    with start_cluster(0) as cluster:
        threading.Timer(2.5, cluster.scale, [1]).start()
        assert squares(store, cluster) == [0]
    assert capfd.readouterr().err.count("waiting for the first worker") == 1


def worker_process(cluster, *options):
    command = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address, "--nthreads", "1", "--no-nanny"]
    command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", *options]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(len(cluster.workers) + 1, timeout=120)
    return process


def test_the_runs_of_a_lost_worker_go_to_the_others(cluster, store, capfd):
    process = worker_process(cluster)
    try:
        threading.Timer(1.5, process.kill).start()
        assert squares(store, cluster, 6, seconds=1.5) == [0, 1, 4, 9, 16, 25]
    finally:
        process.kill()
        process.wait()
    err = capfd.readouterr().err
    assert "was lost; its unfinished runs" in err and "rounded differently" not in err


def test_a_worker_that_rounds_differently_is_named_and_one_with_another_python_or_source_refused(store, capfd):
    with start_cluster(0) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        process = worker_process(cluster)
        try:
            (address,) = client.nthreads()
            client.run(exec, "import numpy; numpy.cos = lambda x, cos=numpy.cos, up=numpy.nextafter: up(cos(x), 2)")
            assert squares(store, cluster) == [0]
            assert f"rounded differently on {address}" in capfd.readouterr().err
            for change, found in (
                ("_PYTHON = '3.99'", "Python 3.99"),
                (f"_PYTHON = '{_cluster._PYTHON}'; c.package_digest = lambda: 'edited'", "Python .* source edited"),
            ):
                client.run(exec, f"import moea.execution._cluster as c; c.{change}")
                with pytest.raises(InputError, match=f"refused worker {address}: it has {found}"):
                    squares(store, cluster, 2)
        finally:
            process.kill()
            process.wait()


def test_tls_without_settings_names_them(cluster, store):
    runner = Runner(store, scheduler=cluster.scheduler_address.replace("tcp", "tls"))
    with pytest.raises(InputError, match="tls:// needs certificates"):
        runner.run("tls", [Job("one", square, {"number": 1})])
