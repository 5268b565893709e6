import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from asv.results import Results
from asv.runner import BenchmarkResult

from benchmarks.tracking import commits, history, results
from benchmarks.tracking.commits import commit_named

ROOT = Path(__file__).parents[2]
COMMITTED = ROOT / "figures" / "benchmarks"
TAGS = "first", "faster", "tidied", "worse", "broken"
COUNT, TIME = "headline.Runs.track_instructions", "headline.Runs.time_run"


def store(project, tag, values, machine="history-a", version="1"):
    """Save a commit's results as asv would, and list their benchmarks."""
    folder, commit, about = project / "benchmarks" / "results", commit_named(tag), {"machine": machine, "cpu": machine}
    stored, listing = Results(about, {}, commit.hash, 1000 * commit.timestamp, "3", "env", {}), {"version": 2}
    for name, value in values.items():
        listing[name] = {"name": name, "params": [["'work'"]], "param_names": ["work"], "version": version}
        stored.add_result(listing[name], BenchmarkResult([value], [None], [None], 0, "", None))
    stored.save(str(folder))
    (folder / machine / "machine.json").write_text(json.dumps(about | {"version": 1}))
    (folder / "benchmarks.json").write_text(json.dumps(listing))


@pytest.fixture
def asv_runs(project, monkeypatch):
    """The commits that asv has run. It uses this interpreter, since building an environment needs the network."""
    hashes, run = [], subprocess.run

    def in_this_environment(command, **options):
        if "asv" in command:
            commit = commit_named(command.pop().removesuffix("^!"))
            hashes.append(commit.subject)
            chosen = [] if any(word.startswith("--bench") for word in command) else ["--bench=Runs|ByPopulation"]
            command += ["--python=same", f"--set-commit-hash={commit.hash}", *chosen]
            options["env"] |= {"ASV_PYTHONPATH": str(commits.exported(commit))}
        return run(command, **options)

    monkeypatch.setenv("HOME", str(project))
    monkeypatch.setattr(subprocess, "run", in_this_environment)
    return hashes


def test_the_history_measures_what_it_lacks_and_draws_the_newest_sweeps(project, asv_runs):
    out, configuration = project / "report", project / "asv.conf.json"
    thresholds = {"regressions_thresholds": {".*track_comparisons": 0.04}}  # the commit "worse" adds 5%
    configuration.write_text(json.dumps(json.loads(configuration.read_text()) | thresholds))
    subprocess.run(["git", "checkout", "-q", "worse"], cwd=project, check=True)
    assert history.main(["--repetitions", "3", "--out", str(out)]) == 0
    assert asv_runs == ["worse", "worse"]
    assert history.main(["faster", "worse", "--repetitions", "3", "--out", str(out)]) == 0
    assert asv_runs[2:] == ["faster"]

    fits = pd.read_csv(out / "sorters" / "by-population.csv", index_col="series")
    assert fits.seconds_exponent.to_dict() == pytest.approx({"fnsa": 2, "ens": 1})
    assert fits.seconds_speed_up.to_dict() == pytest.approx({"fnsa": 1, "ens": 400})
    assert fits.comparisons.tolist() == [42_000, 42_000]
    times, counts = (pd.read_csv(out / "grid" / f"{name}.csv") for name in ("time", "comparisons"))
    assert times.speed_up.tolist() == pytest.approx(times.pop_size.tolist())
    assert counts.speed_up.tolist() == pytest.approx(counts.generations.tolist())
    steps = pd.read_csv(out / "commits" / "other-changes.csv", dtype={"commit": str})
    assert set(steps.commit) == {str(commit_named("worse"))}
    assert steps.gain.tolist() == pytest.approx([100 / 105] * 4)
    assert "GridOfSorters" not in (project / "benchmarks" / "results" / "benchmarks.json").read_text()


def test_a_machine_that_is_new_to_the_history_begins_with_its_newest_commit(project):
    def due(machine):
        return [commit.subject for commit in history.to_measure(results.History(), [], machine)]

    assert due("history-a") == ["broken"]
    store(project, "tidied", {COUNT: 1})
    store(project, "worse", {COUNT: 1}, machine="laptop")  # by a plain `asv run`, which may have chosen a few cases
    assert (due("history-a"), due("history-b")) == (["worse", "broken"], ["tidied", "worse", "broken"])
    store(project, "broken", {COUNT: 1})
    assert due("history-a") == due("history-b") == []


def test_a_step_is_a_change_on_one_machine_and_never_a_change_of_machine_or_of_time(project):
    for tag, count, time in zip(TAGS[:3], (200, 100, 101), (1, 3, 1), strict=True):
        store(project, tag, {COUNT: count, TIME: time})
    for tag, count in (("tidied", 1000), ("worse", 1100)):
        store(project, tag, {COUNT: count}, machine="history-b")
    store(project, "broken", {COUNT: 5000}, machine="history-b", version="2")
    assert history.main(["--draw-only", "--out", str(project / "report")]) == 0
    steps = pd.read_csv(project / "report" / "commits" / "changes.csv", dtype={"commit": str})
    expected = {str(commit_named("faster")): 2, str(commit_named("worse")): 1 / 1.1}
    assert dict(zip(steps.commit, steps.speed_up, strict=True)) == pytest.approx(expected)

    subprocess.run(["git", "checkout", "-q", "worse"], cwd=project, check=True)
    assert history.main(["--draw-only", "--out", str(project / "report")]) == 0
    series = pd.read_csv(project / "report" / "commits" / "runs.csv").relative_instructions
    assert series.tolist() == pytest.approx(np.array([200, 100, 101, 111.1]) / 111.1)


@pytest.mark.parametrize("planted", [1, 4])
def test_asv_lists_five_percent_more_instructions_and_neither_noise_nor_times(planted, project, rng):
    for place, tag in enumerate(TAGS):
        is_after = place >= planted
        values = {COUNT: 1.05**is_after, "headline.Ranks.track_instructions": 1, TIME: 1.5**is_after}
        store(project, tag, {name: 1e8 * value * rng.uniform(0.997, 1.003) for name, value in values.items()})
    subprocess.run([sys.executable, "-m", "asv", "publish", "--no-pull"], cwd=project, check=True)
    site = project / ".asv" / "html"
    ((name, *_, jumps),) = json.loads((site / "regressions.json").read_text())["regressions"]
    hashes = json.loads((site / "index.json").read_text())["revision_to_hash"]
    assert name == f"{COUNT}('work')"
    assert [hashes[str(jump[1])] for jump in jumps] == [commit_named(TAGS[planted]).hash]


def test_the_committed_results_are_small_and_belong_to_the_suite_that_the_dashboard_lists():
    folder = ROOT / "benchmarks" / "results"
    listing, files = json.loads((folder / "benchmarks.json").read_text()), list(folder.glob("history-*/*-*.json"))
    assert len(files) >= 10
    assert sum(file.stat().st_size for file in files) < 2e6
    shown = {name for file in files for name in Results.load(str(file)).get_result_keys(listing)}
    assert shown == listing.keys() - {"version"}


@pytest.mark.parametrize("folder", ["algorithms", "sorters"])
def test_in_the_committed_sweeps_more_work_is_never_shown_to_take_less_time(folder):
    times = pd.read_csv(COMMITTED / folder / "time.csv").sort_values("size")
    assert times.sweep.nunique() == 3
    for name, rows in times.groupby(["series", "sweep"]):
        assert len(rows) == 5
        assert (rows.high.iloc[1:].to_numpy() > rows.value.iloc[:-1].to_numpy()).all(), name
        assert math.log(rows.value.iloc[-1] / rows.value.iloc[0], 5) > 0.6, name
