"""Finds the commit at which a case got worse, by halving a range.

`asv find` cannot blame the first commit of a range, and names one even if nothing got worse.
"""

import argparse
import functools
import itertools
import math
from collections.abc import Callable

from .. import _callgrind
from .._processes import Failed
from . import causes, changes, findings, reach, runner
from .cases import Case, cases_of, discover, matching
from .causes import Cause
from .changes import Change
from .commits import Commit, commit_named, commits_named, copy_kernels

CompareCommits = Callable[[Commit, Commit], Change]


class Counts:
    """A case's instructions by function, counted once at each commit that is asked for."""

    def __init__(self, case: Case) -> None:
        self._case, self._known = case, dict[Commit, dict[str, float] | None]()

    def change(self, base: Commit, head: Commit) -> Change:
        with runner.process_pool() as pool:
            unknown = [commit for commit in (base, head) if commit not in self._known]
            for commit in unknown:
                for known in self._known:
                    copy_kernels(known, commit)
            counters = {commit: pool.counter(commit) for commit in unknown}
            pool.map(lambda commit: self._count(commit, counters[commit].by_function), unknown)
        before, after = (
            None if counts is None else sum(counts.values()) or math.nan
            for counts in map(self._known.get, (base, head))
        )
        return Change.between(self._case.counted, before, after)

    def _count(self, commit: Commit, by_function: Callable[[str], dict[str, int]]) -> None:
        runner.log(f"counting at {commit}")
        try:
            self._known[commit] = dict(by_function(self._case.id))
        except Failed as error:
            runner.log_failure(commit, self._case, error)
            self._known[commit] = None

    def cause(self, base: Commit, head: Commit) -> list[Cause]:
        before, after = self._known[base], self._known[head]
        return [causes.cause_of(self._case, "instructions", before, after)] if before and after else []


def first_worse(commits: list[Commit], whole: Change, compare: CompareCommits) -> tuple[Commit, Commit]:
    """Return the last good commit and the first bad one, at which half of the `whole` change has happened."""
    good, bad, halfway = 0, len(commits) - 1, math.sqrt(whole.ratio.value)
    candidates = list(commits)
    while bad - good > 1:
        middle = (good + bad) // 2
        change = compare(candidates[0], candidates[middle])
        if math.isnan(halfway):  # the case has stopped running
            is_bad = not runner.is_number(change.after)
        elif math.isnan(change.ratio.value):
            runner.log(f"{candidates.pop(middle)} cannot run the case, and is skipped")
            bad -= 1
            continue
        else:
            is_bad = change.ratio.value > halfway
        runner.log(f"{candidates[middle]} is {'bad' if is_bad else 'good'}")
        good, bad = (good, middle) if is_bad else (middle, bad)
    return candidates[good], candidates[bad]


def _one_case(pattern: str, cases: list[Case]) -> Case:
    """Return the one case that matches. An instruction count stands for the timed case that it counts."""
    by_name = {case.name: case for case in cases}
    found = dict.fromkeys(by_name[case.timed_name] for case in matching(pattern, cases))
    if len(found) != 1:
        listed = "".join(f"\n  {case.name}" for case in list(found)[:20])
        raise SystemExit(f"{pattern!r} must name one case, and matches {len(found)}.{listed}")
    return next(iter(found))


def _candidates(span: str, case: Case) -> list[Commit]:
    """Return the start of the range, followed by its commits that can affect the case."""
    start, dots, _ = span.partition("..")
    if not (start and dots) or "..." in span:
        raise SystemExit(f"the range must be GOOD..BAD, not {span!r}")
    commits = [commit_named(start), *commits_named([span])]
    steps = itertools.pairwise(commits)
    return [commits[0], *(head for base, head in steps if reach.files_reaching([case], base, head)[case])]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description="Finds the commit at which a case got worse.")
    parser.add_argument("range", metavar="GOOD..BAD")
    parser.add_argument("case", metavar="CASE", help="its name as the gate prints it, or a regular expression")
    options = parser.parse_args(arguments)
    case = _one_case(options.case, cases_of(discover()))
    commits = _candidates(options.range, case)
    if len(commits) == 1:
        print(f"No commit in {options.range} can reach {case.name}.")
        return 1

    @functools.cache
    def measured(base: Commit, head: Commit) -> Change:
        return changes.compare(base, head, [case])[0]

    counts = Counts(case)
    methods: list[CompareCommits] = [measured]
    if case.is_a_call and _callgrind.is_installed():
        methods.insert(0, counts.change)  # a time can still have risen where the count has not
    elif case.is_a_call:
        runner.log(f"searching by time: {_callgrind.MISSING}")
    wholes = []
    for compare in methods:
        wholes.append(whole := compare(commits[0], commits[-1]))
        if whole.before is None or math.isnan(whole.before):
            raise SystemExit(f"{commits[0]} cannot run {case.name}; begin the range at a commit that can")
        if whole.regression:
            good, bad = first_worse(commits, whole, compare)
            step = compare(good, bad)
            print(findings.as_markdown([step], counts.cause(good, bad) if compare is not measured else []))
            print(f"Over the whole range: {findings.in_words(whole)}.")
            print(f"{case.name} got worse at {bad}: {bad.subject}")
            return 0
    print(f"{case.name} is not worse at the end of {options.range}: {'; '.join(map(findings.in_words, wholes))}.")
    return 1
