"""The report of `make bench-history`."""

from pathlib import Path

from moea.folders import ReportFolder
from moea.report import Report, Section, links_back, report_files

from . import grid, growth, over_commits
from .estimates import CONFIDENCE
from .results import History


def write(history: History, out: Path) -> None:
    sections = over_commits.sections(history)
    method = [
        "make bench-history made this page from asv's results in benchmarks/results. The commits were measured on: "
        f"{'; '.join(history.processors())}. Key comparisons and indicators are the same in every run. Instructions "
        "were counted by valgrind, without AVX-512. They repeat within 1 or 2%, and are blind to caches and "
        "mispredicted branches. The times of different commits were taken minutes apart, and a shared machine can "
        "change its speed by half in that time."
    ]
    for commit in reversed(history.commits):
        if samples := history.samples(commit):
            values = history.values(commit)
            sections += [*growth.sections(commit, values, samples), *grid.sections(commit, values, samples)]
            method.append(
                f"The sweeps and the grid were timed at {commit} on {history.processor_of(commit)}, one run at a "
                f"time, after compiling. asv went through all of them {max(map(len, samples.values()))} times. A time "
                f"is the geometric mean of those repetitions, and bands and brackets are {CONFIDENCE:.0%} intervals."
            )
            break
    report = Report("Benchmarks", [*sections, Section("", "Method", [*method])], links=links_back(out))
    ReportFolder(out, "benchmarks").replace(report_files(report))
