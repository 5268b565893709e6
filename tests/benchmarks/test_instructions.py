import contextlib
import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from asv_runner.benchmarks.mark import SkipNotImplemented

import moea
from benchmarks import _callgrind, _processes, headline
from benchmarks.tracking import runner
from benchmarks.tracking.cases import cases_of, discover, matching
from benchmarks.tracking.commits import commit_named

DUMP = """events: Ir
summary: 57
fn=main
0 10
cfn=0x0000000004a00000
calls=2 0
0 40
12 5
fn=0x0000000004a00000
0 40
fn=0x0000000004b00000
0 2
totals: 57
"""


def asv_run(project, pattern, **variables):
    """Return the output of `asv run` on the project's last commit, and the values of each benchmark."""
    variables = os.environ | {"HOME": str(project), "ASV_PYTHONPATH": str(project)} | variables
    for arguments in ("machine --yes", f"run --python=same -e -b {pattern} --set-commit-hash HEAD"):
        command = [sys.executable, "-m", "asv", *arguments.split()]
        done = subprocess.run(command, cwd=project, env=variables, capture_output=True, text=True)
    (file,) = project.glob("benchmarks/results/*/*-*.json")
    return done.stdout, {name: row[0] for name, row in json.loads(file.read_text())["results"].items()}


def test_plain_asv_compiles_and_measures_in_advance_and_still_reports_a_failure(project):
    output, values = asv_run(project, "Processes")
    assert values == {"counted.Processes.track_forked": [0, 1, None]}
    assert (project / "benchmarks" / "kernel").exists()
    assert "compiling kernels" not in output
    assert "a fault of its own" in output


def test_cases_that_are_not_chosen_are_not_compiled(project):
    asv_run(project, "ByPopulation.track")
    assert not (project / "benchmarks" / "kernel").exists()


@pytest.mark.skipif(not _callgrind.is_installed(), reason=_callgrind.MISSING)
def test_plain_asv_counts_twice_the_instructions_for_twice_the_work_and_leaves_nothing_behind(
    project, tmp_path_factory
):
    scratch = tmp_path_factory.mktemp("t")
    _, values = asv_run(project, "instructions", TMPDIR=str(scratch))
    once, twice, skipped = values["counted.Sums.track_instructions"]
    assert twice / once == pytest.approx(2, rel=0.01)
    assert 20 < once / 105_000 < 500
    assert math.isnan(skipped)
    assert not list(scratch.iterdir())


def test_without_valgrind_a_count_is_skipped_with_the_command_that_installs_it(monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SkipNotImplemented):
        headline.Runs().track_instructions(next(iter(headline.RUNS)))
    assert "apt-get install valgrind" in capsys.readouterr().out


@pytest.mark.parametrize("times", [1, 3], ids=["valgrind is missing", "too long to count"])
def test_the_gate_skips_a_count_that_cannot_be_made(times, project, monkeypatch):
    monkeypatch.setattr(_callgrind, "is_installed", lambda: times == 3)
    cases, values = matching(f"counted.Sums.track_instructions({times})", cases_of(discover())), []
    runner.measure([(commit_named("first"), cases)], lambda commit, case, value: values.append(value))
    assert list(map(math.isnan, values)) == [True]


def test_a_process_that_dies_is_reported_where_a_signal_to_it_is_refused(project, monkeypatch):
    def as_on_macos(*arguments):
        raise PermissionError

    monkeypatch.setattr(os, "killpg", as_on_macos)
    with contextlib.closing(
        _processes.BenchmarkProcess(project / "benchmarks", {"PYTHONPATH": str(project)})
    ) as process:
        assert process.ask("prepare", "headline.Runs.time_run-0")
        process.request("sample", "headline.Runs.time_run-0", 1)  # which aborts at the last commit
        process.pause()
        process.resume()
        with pytest.raises(_processes.Failed, match="the process died"):
            process.answer()


def test_a_function_has_its_own_instructions_and_not_its_callees():
    counts = _callgrind.by_function(DUMP, {0x4A00000: "kernel"})
    assert counts == {"main": 15, "kernel": 40, "code without a name": 2}


def test_a_loaded_kernel_is_known_by_its_address():
    moea.sorting.rank(np.eye(3), "ens")
    assert "moea.sorting._ens.ens" in _callgrind._kernels_by_address().values()
