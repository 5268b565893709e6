"""Measures the headline cases of some commits and the sweeps of the newest, and writes their report."""

import argparse
import itertools
from pathlib import Path

from moea.folders import PAGES, ReportFolder

from .. import _callgrind
from . import interleaving, pages, runner
from .archive import Archive
from .cases import Case, by_subject, cases_of, discover, matching, of_kind
from .commits import Commit, commits_named, copy_kernels
from .interleaving import Entry, TimeBudget, Timings

# Without the counts that take longest: those of the two largest cases, and of the sweeps.
HEADLINE = r"^(headline|startup\.Commands)\.(?!.*instructions.*(10000 x|10,000,000))"
SWEEPS = r"^sweeps\.By(?!.*instructions)"
REPETITIONS = 5
_OVER_COMMITS = TimeBudget(0.15)
_OVER_SIZES = TimeBudget(0.3)  # these samples are not paused, so more rounds are needed to cancel drift


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commits", nargs="+", metavar="COMMIT", help="commits, or ranges such as HEAD~3..HEAD")
    parser.add_argument("--bench", default=HEADLINE, metavar="REGEX", help="the cases to measure on every commit")
    parser.add_argument("--newest", default=SWEEPS, metavar="REGEX", help="further cases for the newest commit")
    parser.add_argument(
        "--repetitions", default=REPETITIONS, type=int, metavar="N", help="more give narrower intervals"
    )
    parser.add_argument("--out", default=Path("figures/benchmarks"), type=Path, metavar="DIR")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--compile-only", action="store_true", help="do all that is not timed, and stop")
    only.add_argument("--draw-only", action="store_true", help="measure nothing")
    options = parser.parse_args(arguments)
    if options.repetitions < 3:
        parser.error("an interval needs 3 repetitions or more")
    return options


def _compile_and_count(plan: dict[Commit, list[Case]], archive: Archive) -> None:
    previous = next(iter(plan))
    for commit, cases in plan.items():
        copy_kernels(previous, commit)
        runner.compile_for(commit, cases)
        previous = commit
    if not _callgrind.is_installed() and any(of_kind("instructions", cases) for cases in plan.values()):
        runner.log(_callgrind.MISSING)
    jobs = []
    for commit, cases in reversed(plan.items()):  # the newest has the most, and is shared between the cores
        lacking = [case for case in archive.lacking(commit, cases) if case.kind != "time"]
        n_processes = runner.CORES if commit == previous else 1
        jobs += [(commit, list(itertools.chain(*by_subject(lacking)[k::n_processes]))) for k in range(n_processes)]
    runner.measure(jobs, archive.record)


def _time(
    commits: list[Commit], groups: list[list[Entry]], repetitions: int, budget: TimeBudget, archive: Archive
) -> None:
    """Add repetitions to the stored ones, so that an interrupted history resumes."""
    timings: Timings = archive.times(commits, [case for group in groups for _, case in group])

    def repetitions_of(group: list[Entry]) -> int:
        return max(len(timings.get(entry) or []) for entry in group)

    for group in groups:  # entries are paired by repetition, so none can join the others late
        if any(timings.get(entry) is None for entry in group):
            timings |= {entry: [] for entry in group}
    for number in range(repetitions):
        if due := [group for group in groups if repetitions_of(group) == number]:
            runner.log(f"timing {', '.join(map(str, commits))}: repetition {number + 1} of {repetitions}")
            interleaving.add_repetition(due[::-1] if number % 2 else due, budget, timings)
            archive.record_times(commits, timings)


def main(arguments: list[str]) -> int:
    options = _options(arguments)
    ReportFolder(options.out, "benchmarks").check(PAGES)
    commits, benchmarks = commits_named(options.commits), discover()
    newest, cases = commits[-1], cases_of(benchmarks)
    shared, further = matching(options.bench, cases), matching(options.newest, cases)
    if not shared + further:
        raise SystemExit(f"no case matches {options.bench!r} or {options.newest!r}")
    archive = Archive(commits, benchmarks)
    plan = dict.fromkeys(commits, shared) | {newest: list(dict.fromkeys(shared + further))}
    if not options.draw_only:
        _compile_and_count(plan, archive)
        if options.compile_only:
            return 0
        over_commits = [[(commit, case) for commit in commits] for case in of_kind("time", shared)]
        _time(commits, over_commits, options.repetitions, _OVER_COMMITS, archive)
        # The sizes of one algorithm take turns with each other, and the algorithms do so from repetition to repetition.
        sweeps = [[(newest, case) for case in own] for own in by_subject(of_kind("time", further))]
        _time([newest], sweeps, options.repetitions, _OVER_SIZES, archive)
    pages.write(archive, commits, shared, further, options.out)
    runner.log(f"the report is {options.out / 'index.html'}")
    failures = [(commit, case) for commit in commits for case in plan[commit] if archive.value(commit, case) is None]
    for commit, case in failures:
        print(f"failed: {case.name} at {commit}")
    return 1 if failures else 0
