"""Measures the compiler extensions: how much more time and how many more instructions HEAD needs without each."""

import argparse
import dataclasses

from . import changes, runner
from .cases import Case, cases_of, discover, matching, of_kind
from .commits import Commit, commit_named

FOR_SPEED = ("loop", "borrowing", "inlining")  # the others save compiling, or time it
_CASES = r"headline\..*'(.*, ZDT1, 100 x|[23] objectives, (200|20,000) points(, 100 times)?')"


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extensions", nargs="*", default=FOR_SPEED, metavar="EXTENSION")
    parser.add_argument("--bench", default=_CASES, metavar="REGEX", help="these cases in place of the usual ones")
    options = parser.parse_args(arguments)
    head = commit_named("HEAD")
    cases = of_kind("time", matching(options.bench, cases_of(discover())))
    fallbacks = [dataclasses.replace(head, without=name) for name in options.extensions]
    for commit in [head, *fallbacks]:
        runner.compile_for(commit, cases)
    counts = _instructions([head, *fallbacks], cases)
    print("| Without | Case | Instructions | Time | Its interval |\n|---|---|---|---|---|")
    for commit in fallbacks:
        for change in changes.compare_times(head, commit, cases):
            more = counts[commit, change.case] / counts[head, change.case]
            longer, low, high = change.ratio
            name = change.case.parameters[0].strip("'")
            print(f"| {commit.without} | {name} | {more:.3f} | {longer:.3f} | {low:.3f} to {high:.3f} |", flush=True)
    return 0


def _instructions(commits: list[Commit], cases: list[Case]) -> dict[tuple[Commit, Case], float]:
    def count(commit: Commit) -> dict[tuple[Commit, Case], float]:
        runner.log(f"counting instructions at {commit}")
        counter = pool.counter(commit)
        counts = {(commit, case): counter.total(case.id) for case in cases}
        counter.close()
        return counts

    with runner.process_pool() as pool:
        return {key: value for counts in pool.map(count, commits) for key, value in counts.items()}
