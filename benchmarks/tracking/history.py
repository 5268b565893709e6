"""Runs the quick suite on the commits that have no results, and draws the report from all the results."""

import argparse
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

from moea.execution import processor
from moea.folders import PAGES, ReportFolder

from .._tiers import FULL_SUITE
from . import commits, pages, runner
from .cases import configuration
from .commits import Commit
from .results import MACHINE_PREFIX, History

_TIMED_AGAIN = r"^sweeps\.(By\w+\.time_run|GridOfSorters)"


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commits", nargs="*", metavar="COMMIT", help="commits or ranges, in place of the new ones")
    parser.add_argument("--repetitions", default=5, type=int, metavar="N", help="of the newest commit's sweeps")
    parser.add_argument("--out", default=Path("figures/benchmarks"), type=Path, metavar="DIR")
    parser.add_argument("--draw-only", action="store_true", help="measure nothing")
    options = parser.parse_args(arguments)
    if options.repetitions < 3:
        parser.error("an interval needs 3 repetitions or more")
    return options


def to_measure(history: History, names: list[str], machine: str) -> list[Commit]:
    """Return the named commits, or else those that changed the package after the newest one with results.

    Values compare only within a machine, so one that is new to the history begins with that newest commit.
    """
    if names:
        wanted = commits.commits_named(names)
    elif not history.commits:
        wanted = commits.changes_to_the_package("HEAD")[-1:]
    else:
        new = commits.changes_to_the_package(f"{history.commits[-1].hash}..HEAD")
        wanted = [history.commits[-1], *new] if new else []
    return [commit for commit in wanted if not history.has(commit, machine)]


def _asv_run(commit: Commit, machine: str, *options: str, full_suite: bool = False) -> bool:
    """Measure a commit with `asv run`, and return whether every case succeeded."""
    command = [sys.executable, "-m", "asv", "run", "--no-pull", "--show-stderr", f"--machine={machine}", *options]
    variables = os.environ | {FULL_SUITE: "1" if full_suite else "", "MOEA_BENCH_GRID": ""}
    return subprocess.run([*command, f"{commit.hash}^!"], cwd=commits.ROOT, env=variables, check=False).returncode == 0


def _register_machine() -> str:
    """Describe this machine to asv, and return its name.

    asv starts a new series when the description changes, so the host's name, its memory and its kernel are left out.
    """
    from asv.machine import MachineCollection

    name = MACHINE_PREFIX + "-".join(re.findall(r"[a-z0-9]+", processor().lower()))
    MachineCollection.save(name, {"machine": name, "cpu": processor(), "os": platform.system()})
    return name


def _measure(names: list[str], repetitions: int) -> bool:
    """Measure what the history lacks, and return whether every case succeeded."""
    machine = _register_machine()
    outcomes = [_asv_run(commit, machine) for commit in to_measure(History(), names, machine)]
    history = History()
    for newest in history.commits[-1:]:
        if history.has(newest, machine) and max(map(len, history.samples(newest).values()), default=0) < repetitions:
            outcomes.append(_repeat_sweeps(newest, machine, repetitions))
    return all(outcomes)


def _repeat_sweeps(commit: Commit, machine: str, repetitions: int) -> bool:
    """Time the sweeps and the grid in several of asv's rounds, and keep each round's time for the intervals."""
    listing = Path(configuration().results_dir, "benchmarks.json")  # the dashboard shows the benchmarks in this file
    quick_suite = listing.read_bytes()
    rounds = "--record-samples", f"--attribute=rounds={repetitions}", "--attribute=repeat=1"
    try:
        return _asv_run(commit, machine, *rounds, f"--bench={_TIMED_AGAIN}", full_suite=True)
    finally:
        listing.write_bytes(quick_suite)


def main(arguments: list[str]) -> int:
    options = _options(arguments)
    ReportFolder(options.out, "benchmarks").check(PAGES)
    has_succeeded = options.draw_only or _measure(options.commits, options.repetitions)
    if not (history := History()).commits:
        raise SystemExit("no ancestor of HEAD has results; run make bench-history without --draw-only")
    pages.write(history, options.out)
    runner.log(f"the report is {options.out / 'index.html'}")
    if not has_succeeded:
        runner.log("some cases failed, and asv has named them above")
    return 0 if has_succeeded else 1
