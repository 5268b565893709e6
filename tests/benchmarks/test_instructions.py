import contextlib
import json
import math
import os
import subprocess
import sys
import time

import numpy as np
import pytest
from asv_runner.benchmarks.mark import SkipNotImplemented

import moea
from benchmarks import _callgrind, _processes, headline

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


@pytest.mark.skipif(not _callgrind.is_installed(), reason=_callgrind.MISSING)
def test_plain_asv_counts_twice_the_instructions_for_twice_the_work_and_leaves_nothing_behind(
    project, tmp_path_factory
):
    scratch = tmp_path_factory.mktemp("t")
    variables = os.environ | {"HOME": str(project), "ASV_PYTHONPATH": str(project), "TMPDIR": str(scratch)}
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=project, text=True).strip()
    for arguments in ("machine --yes", f"run --python=same -e -b instructions --set-commit-hash {commit}"):
        subprocess.run([sys.executable, "-m", "asv", *arguments.split()], cwd=project, env=variables, check=True)
    (results,) = project.glob(f".asv/results/*/{commit[:8]}*.json")
    once, twice, uncovered = json.loads(results.read_text())["results"]["counted.Sums.track_instructions"][0]
    assert twice / once == pytest.approx(2, rel=0.01)
    assert 20 < once / 105_000 < 500
    assert math.isnan(uncovered)
    deadline = time.monotonic() + 30
    while any(scratch.iterdir()) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not list(scratch.iterdir())


def test_without_valgrind_a_count_is_skipped_with_the_command_that_installs_it(monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SkipNotImplemented):
        headline.Runs().track_instructions(next(iter(headline.RUNS)))
    assert "apt-get install valgrind" in capsys.readouterr().out


@pytest.mark.parametrize("case", [0, 2], ids=["valgrind is missing", "too long to count"])
def test_a_history_skips_a_count_that_cannot_be_made(case, project):
    with contextlib.closing(
        _processes.BenchmarkProcess(project / "benchmarks", {"PYTHONPATH": str(project), "PATH": ""})
    ) as process:
        assert math.isnan(process.ask("value", f"counted.Sums.track_instructions-{case}"))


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
