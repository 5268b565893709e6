"""Which job runs when and where, and what the user is told of the wait."""

import os
import time

import pytest

import moea
from moea.execution import Batch, Job, Runner, Store, _pinning, _pool
from moea.execution._progress import RunProgress
from moea.execution._queue import JobQueue


def record_timing(name, seconds=0.0, after=None, mark=None, algorithm=None):
    """Record where and when the job ran. It can create the file `mark`, and wait for the file `after`."""
    began = time.monotonic()
    if mark:
        mark.touch()
    while after and not after.exists() and time.monotonic() < began + 60:
        time.sleep(0.01)
    time.sleep(seconds)
    cpus = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
    return {
        "began": began,
        "ended": time.monotonic(),
        "cpus": cpus,
        "waited_in_vain": bool(after and not after.exists()),
    }


def job(name, timed=False, large=False, **arguments):
    return Job(name, record_timing, {"name": name, **arguments}, timed, large)


@pytest.fixture
def runner(tmp_path):
    with Store(tmp_path / "runs.sqlite") as store:
        yield Runner(store, 2)


def test_a_second_worker_skips_what_the_first_is_compiling():
    names = ["nsga2", "nsga2", "nsga2", "nsga2", "spea2", "spea2"]
    jobs = [Job(str(k), dict, {"algorithm": moea.algorithms.get(name)}) for k, name in enumerate(names)]
    queue = JobQueue()
    queue.add(jobs)

    def begin():
        queue.mark_started(taken := queue.take())
        return jobs.index(taken)

    assert queue.is_compiling(jobs[4:]) and not queue.is_compiling([Job("another", dict, {})])
    assert [begin(), begin()] == [0, 4]  # the first of an algorithm may have to compile
    queue.mark_ended(jobs[0]), queue.mark_ended(jobs[4])
    assert [begin(), begin()] == [1, 2]
    assert not queue.is_compiling(jobs)
    queue.mark_compiling(jobs[2])
    assert queue.is_compiling(jobs[:1]) and not queue.is_compiling(jobs[4:])
    assert [begin(), begin(), len(queue)] == [5, 3, 0]


def test_a_batch_is_handed_over_while_the_next_runs_and_an_interruption_loses_none_of_that(runner, tmp_path):
    shared, last = job("shared"), job("last", after=tmp_path / "never", mark=tmp_path / "last")
    meanwhile = job("meanwhile", after=tmp_path / "handed over")
    runner.n_workers = 1
    batches = runner.run_in_turn([Batch("first", [shared]), Batch("second", [shared, meanwhile, last])])
    assert next(batches).title == "first" and runner.is_busy
    (tmp_path / "handed over").touch()
    assert not record_timing("the caller", after=tmp_path / "last")["waited_in_vain"]
    batches.close()
    assert not runner.record(meanwhile)["waited_in_vain"]
    assert (runner.store.get(last.key), runner.computed) == (None, 3)


def overlap(first, second):
    return first["began"] < second["ended"] and second["began"] < first["ended"]


@pytest.mark.parametrize("why", ["large", "no second core"])
def test_nothing_runs_beside_a_timed_job_that_could_be_disturbed(why, runner, monkeypatch):
    if why == "no second core":
        monkeypatch.setattr(_pool, "split_cores", lambda: None)
    timed = [job(f"timed {k}", timed=True, large=why == "large", algorithm="another", seconds=0.2) for k in range(2)]
    others = [job(f"other {k}", seconds=0.05) for k in range(8)]
    runner.run("apart", others + timed)
    assert not any(overlap(runner.record(a), runner.record(b)) for a in timed for b in timed + others if a is not b)


@pytest.mark.skipif(not _pinning.split_cores(), reason="needs two cores, and Linux")
def test_one_worker_goes_on_beside_a_timed_job_on_another_core(runner, tmp_path):
    before = os.sched_getaffinity(0)
    runner.n_workers = 3
    timed = job("timed", timed=True, algorithm="another", after=tmp_path / "others", seconds=0.3)
    others = [job(f"other {k}", seconds=0.1) for k in range(5)]
    others += [job("a mark", mark=tmp_path / "others"), *(job(f"later {k}", seconds=0.1) for k in range(12))]
    runner.run("beside", [timed, *others])
    record, records = runner.record(timed), list(map(runner.record, others))
    within = [each for each in records if record["began"] < each["began"] and each["ended"] < record["ended"]]
    assert within and not record["waited_in_vain"] and len(record["cpus"]) == 1
    assert all(record["cpus"][0] not in each["cpus"] for each in within)
    assert not any(overlap(a, b) for a in within for b in within if a is not b)
    assert set(records[-1]["cpus"]) == before == os.sched_getaffinity(0)


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="needs Linux")
@pytest.mark.parametrize(("cores", "quota", "others"), [("abab", 4, {0, 2}), ("aaaa", 4, None), ("abcd", 1, None)])
def test_a_hyperthread_or_a_quota_is_no_second_core(cores, quota, others, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2, 3})
    monkeypatch.setattr(os, "sched_setaffinity", lambda *_: None)
    monkeypatch.setattr(_pinning, "_current_cpu", lambda: 1)
    monkeypatch.setattr(_pinning, "_core_of", cores.__getitem__)
    monkeypatch.setattr("loky.cpu_count", lambda: quota)
    assert _pinning.split_cores() == (others and ({1}, others))


def test_the_time_left_covers_all_batches_and_weights_jobs_by_their_evaluations(monkeypatch, capsys):
    now = [0.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    monkeypatch.setattr("rich.console.monotonic", lambda: now[0])
    short, long = ([Job(str(k), dict, {"evaluations": size}) for k in range(10)] for size in (10, 100))
    with RunProgress(short + long) as progress:
        progress.title = "short"
        for now[0], jobs in ((20, short[:5]), (70, short[5:]), (80, [])):  # one evaluation a second
            progress.advance(jobs)
    assert capsys.readouterr().err == "short; 10 of 20 runs; time left in all: 0:16:40\n"


def test_jobs_that_a_batch_calls_for_go_before_the_later_batches_even_if_one_of_those_has_them(tmp_path):
    later = [job(f"later {k}", seconds=0.1) for k in range(6)]
    further = [job("further"), later[-1]]
    with Store(tmp_path / "runs.sqlite") as store:
        runner = Runner(store, 1)
        for batch in runner.run_in_turn([Batch("first", [job("first")]), Batch("later", later)]):
            if batch.title == "first":
                runner.run_first(Batch("further", further))
                ended = max(runner.record(each)["ended"] for each in further)
        assert ended < runner.record(later[-2])["began"]
