"""The programs that an objective starts end with the run."""

import contextlib
import functools
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

SIMULATOR = """
import os, subprocess
import moea

def simulate(x):
    if os.getpid() != os.getpgrp():  # a study tries one point itself, before its workers begin
        subprocess.run(["sh", "-c", "sleep 600 & echo $! >> programs; wait"])
    return x[0], -x[0]

problem = moea.Problem(simulate, [0], [1], vectorized=False)
"""
STUDY = 'problems = ["slow:problem"]\nalgorithms = ["nsga2"]\nruns = 1\nindicators = ["hypervolume"]\n'
COMMANDS = {"study": ["compare", "study.toml", "--jobs", "1"], "run": ["run", "slow:problem", "--jobs", "2"]}


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("command", "send", "how"),
    [
        ("study", os.killpg, signal.SIGINT),  # as a terminal does; `sleep &` in a script ignores it
        ("study", os.kill, signal.SIGKILL),
        ("run", os.killpg, signal.SIGINT),
        ("run", os.kill, signal.SIGKILL),
    ],
)
def test_they_end_with_the_command(command, send, how, tmp_path, capfd):
    (tmp_path / "slow.py").write_text(SIMULATOR)
    (tmp_path / "study.toml").write_text(STUDY)
    log = tmp_path / "programs"
    process = subprocess.Popen(
        [sys.executable, "-m", "moea", *COMMANDS[command]],
        cwd=tmp_path,
        start_new_session=True,
        preexec_fn=functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    )
    try:
        wait_until(lambda: log.exists() and log.read_text())
        first = psutil.Process(int(log.read_text().split()[0]))
        send(process.pid, how)
        assert process.wait(60) == (130 if how == signal.SIGINT else -how)
        wait_until(lambda: has_ended(first))
        later = [psutil.Process(pid) for pid in map(int, log.read_text().split()) if psutil.pid_exists(pid)]
        wait_until(lambda: all(map(has_ended, later)))
        assert "Traceback" not in capfd.readouterr().err
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
