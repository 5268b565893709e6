"""The report of `make bench-history`."""

from pathlib import Path

from moea.execution import processor
from moea.folders import ReportFolder
from moea.report import Report, Section, links_back, report_files

from . import growth, over_commits
from .archive import Archive
from .cases import Case, by_subject, of_kind
from .commits import Commit
from .estimates import CONFIDENCE, without_drift
from .interleaving import Timings


def write(archive: Archive, commits: list[Commit], shared: list[Case], further: list[Case], out: Path) -> None:
    newest = commits[-1]
    timed = [case for case in of_kind("time", shared) if not case.name.startswith("sweeps.")]
    swept = [case for case in dict.fromkeys(further + shared) if case.name.startswith("sweeps.By")]
    by_commit = archive.times(commits, timed)
    by_size = archive.times(commits, swept) | _without_drift(archive.times([newest], swept), newest)
    sections = [
        *over_commits.sections(commits, by_commit, archive.instructions(commits, shared)),
        *growth.sections(newest, {case: by_size.get((newest, case)) or archive.value(newest, case) for case in swept}),
    ]
    repetitions = sorted({len(times) for times in (by_commit | by_size).values() if times})
    method = (
        f"Made by make bench-history, on one core of this processor: {processor()}. There were "
        f"{' or '.join(map(str, repetitions)) or 'no'} repetitions, each with new processes. In each, the commits "
        "and an algorithm's sizes took turns sample by sample, and the algorithms followed one another. "
        f"Bars, bands and brackets are {CONFIDENCE:.0%} intervals over the repetitions. Kernels were compiled "
        "beforehand. Instructions were counted by valgrind, without AVX-512; they repeat within 1%, and are blind to "
        "caches and mispredicted branches."
    )
    report = Report("Benchmarks", [*sections, Section("", "Method", [method])], links=links_back(out))
    ReportFolder(out, "benchmarks").replace(report_files(report))


def _without_drift(timings: Timings, commit: Commit) -> Timings:
    """Remove the drift from the times of each algorithm's sizes, so that they are compared round by round."""
    result = Timings()
    for sizes in by_subject([case for _, case in timings]):
        own = {(commit, case): times for case in sizes if (times := timings[commit, case])}
        result |= zip(own, without_drift(list(own.values())), strict=True)
    return result
