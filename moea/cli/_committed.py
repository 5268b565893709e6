"""The comparison that ends `moea replicate`: with the committed report, or with one that the user names."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import moea
from moea.cli._output import show, tell
from moea.core import InputError
from moea.folders import ReportFolder
from moea.replication import StoredReport, read_report, repetition
from moea.report import csv_text

_PLACES = (Path(moea.__file__).parents[1] / "figures", Path("figures"))  # the second, if a clone was installed by pip


class Earlier(NamedTuple):
    title: str
    report: StoredReport


def report_to_compare_with(folder: Path | None, quick: bool) -> Earlier | None:
    if folder is None:
        return None if quick else _committed()
    report = read_report(folder)
    if report is None:
        raise InputError(f"--against {folder}: there is no report of moea replicate in that folder")
    if report.quick != quick:
        raise InputError(f"--against {folder}: a preview and a full replication cannot be compared")
    return Earlier(f"the report in {folder}", report)


def _committed() -> Earlier | None:
    """Return the report as git has it, since an earlier command may have rewritten the folder, or else as it is."""
    try:
        for folder in _PLACES:
            if (report := read_report(folder, _at_head)) and not report.quick:
                return Earlier("the committed report", report)
            if (report := read_report(folder)) and not report.quick:
                return Earlier(f"the report that was in {folder}", report)
    except InputError as error:
        tell(f"{error}; the numbers will not be compared with it")
        return None
    tell("the committed report is not here, so the numbers will not be compared; --against names a clone's figures")
    return None


def _at_head(file: Path) -> bytes:
    command = ["git", "-C", str(file.parent), "show", f"HEAD:./{file.name}"]
    shown = subprocess.run(command, capture_output=True)
    if shown.returncode:
        raise FileNotFoundError(0, "it is not committed")
    return shown.stdout


def show_comparison(names: Sequence[str], out: Path, earlier: Earlier) -> None:
    report = read_report(out)
    assert report is not None
    lines, moved = repetition([report.papers[name] for name in names], earlier.report.papers)
    if moved is not None:
        ReportFolder(out, "replication").add({"moved.csv": csv_text(moved)})
        lines.append(f"{out / 'moved.csv'} lists every number that moved.")
    show(f"\nCompared with {earlier.title}:\n" + "".join(f"  {line}\n" for line in lines))
    sys.stdout.flush()
