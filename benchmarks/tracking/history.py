"""Measures commits into asv's results, and draws those: the headline cases of each, and the sweeps of the newest."""

import argparse
import itertools
from pathlib import Path

from moea.folders import PAGES, ReportFolder

from .. import _callgrind
from . import pages, runner, turns
from .archive import Archive
from .cases import Case, by_subject, cases_of, discover, matching, of_kind
from .commits import Commit, commits_named, lend_kernels
from .turns import Effort, Entry, Timings

# Without the counts that take longest: those of the two largest cases, and of the sweeps.
HEADLINE = r"^(headline|startup\.Commands)\.(?!.*instructions.*(10000 x|10,000,000))"
SWEEPS = r"^sweeps\.By(?!.*instructions)"
SITTINGS = 5
_OVER_COMMITS = Effort(0.15)
_OVER_SIZES = Effort(0.3)  # no sample is paused there, so it takes more rounds to share the machine's moods


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commits", nargs="+", metavar="COMMIT", help="commits, or ranges such as HEAD~3..HEAD")
    parser.add_argument("--bench", default=HEADLINE, metavar="REGEX", help="the cases to measure on every commit")
    parser.add_argument("--newest", default=SWEEPS, metavar="REGEX", help="further cases for the newest commit")
    parser.add_argument("--sittings", default=SITTINGS, type=int, metavar="N", help="more give closer intervals")
    parser.add_argument("--out", default=Path("figures/benchmarks"), type=Path, metavar="DIR")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--compile-only", action="store_true", help="do all that is not timed, and stop")
    only.add_argument("--draw-only", action="store_true", help="measure nothing")
    options = parser.parse_args(arguments)
    if options.sittings < 3:
        parser.error("an interval needs 3 sittings or more")
    return options


def _compile_and_count(plan: dict[Commit, list[Case]], archive: Archive) -> None:
    lender = next(iter(plan))
    for commit, cases in plan.items():
        lend_kernels(lender, commit)
        runner.compile_for(commit, cases)
        lender = commit
    if not _callgrind.is_installed() and any(of_kind("instructions", cases) for cases in plan.values()):
        runner.tell(_callgrind.MISSING)
    jobs = []
    for commit, cases in reversed(plan.items()):  # the newest has the most, and is shared between the cores
        lacking = [case for case in archive.lacking(commit, cases) if case.kind != "time"]
        hands = runner.CORES if commit == lender else 1
        jobs += [(commit, list(itertools.chain(*by_subject(lacking)[k::hands]))) for k in range(hands)]
    runner.measure(jobs, archive.record)


def _time(commits: list[Commit], groups: list[list[Entry]], sittings: int, effort: Effort, archive: Archive) -> None:
    """Adds sittings to those that are stored, so that an interrupted history goes on."""
    timings: Timings = archive.times(commits, [case for group in groups for _, case in group])

    def sittings_of(group: list[Entry]) -> int:
        return max(len(timings.get(entry) or []) for entry in group)

    for group in groups:  # entries are paired by sitting, so none can join the others late
        if any(timings.get(entry) is None for entry in group):
            timings |= {entry: [] for entry in group}
    for number in range(sittings):
        if due := [group for group in groups if sittings_of(group) == number]:
            runner.tell(f"timing {', '.join(map(str, commits))}: sitting {number + 1} of {sittings}")
            turns.sitting(due[::-1] if number % 2 else due, effort, timings)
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
        _time(commits, over_commits, options.sittings, _OVER_COMMITS, archive)
        # The sizes of one algorithm take turns with each other, and the algorithms do so from sitting to sitting.
        sweeps = [[(newest, case) for case in own] for own in by_subject(of_kind("time", further))]
        _time([newest], sweeps, options.sittings, _OVER_SIZES, archive)
    pages.write(archive, commits, shared, further, options.out)
    runner.tell(f"the report is {options.out / 'index.html'}")
    failures = [(commit, case) for commit in commits for case in plan[commit] if archive.value(commit, case) is None]
    for commit, case in failures:
        print(f"failed: {case.name} at {commit}")
    return 1 if failures else 0
