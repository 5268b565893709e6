"""Read files that hold several snapshots of each run, of which only the last counts."""

import re
from dataclasses import dataclass, field

from moea.core import InputError
from moea.io._decoding import Warn
from moea.io._tools import Tool

EVERY_SNAPSHOT = "snapshot"  # as the value of --runs


@dataclass
class _PointSet:
    start: int  # lines count from 0 here
    headers: int  # how many lines of header are above it, which grows where files were joined
    rows: list[int] = field(default_factory=list)
    notes: str = ""
    is_closed: bool = False

    def said(self, pattern: str) -> str:
        found = re.search(pattern, self.notes, re.IGNORECASE)
        return found[1] if found else ""


def final_sets(text: str, tool: Tool, keep_all: bool, warn: Warn) -> tuple[str, list[int]]:
    """Return the text with earlier snapshots blanked out, and the line at which each remaining set begins."""
    lines = text.split("\n")
    sets = _sets(lines, tool.comment)
    if len(sets) > 1 and sets[-2].is_closed and not sets[-1].is_closed:
        raise InputError(f"the set from line {sets[-1].start + 1} on has no closing #; the file may be cut short")
    runs = [[each] for each in sets] if keep_all else _runs(sets, tool)
    if earlier := [each for run in runs for each in run[:-1]]:
        if not any(run[-1].rows for run in runs):
            raise InputError(f"its last snapshot holds no points; --runs {EVERY_SNAPSHOT} reads the earlier ones")
        last = f"the last, at {sets[-1].said(tool.snapshot)} evaluations," if len(runs) == 1 else "each run's last"
        warn(f"of its {len(sets):,} snapshots only {last} is taken; --runs {EVERY_SNAPSHOT} takes each as a run")
    for row in (row for each in earlier for row in each.rows):
        lines[row] = ""
    return "\n".join(lines), [run[-1].start + 1 for run in runs]


def _sets(lines: list[str], comment: str) -> list[_PointSet]:
    """Find the sets of points. Each has its notes, then its rows, and then a line with #."""
    sets: list[_PointSet] = []
    headers = 0
    for number, line in enumerate(map(str.strip, lines)):
        if line.startswith("#"):
            headers += "=" in line
            if sets:
                sets[-1].is_closed = True
        elif line:
            is_note = line.startswith(comment)
            if not sets or sets[-1].is_closed or (is_note and sets[-1].rows and comment in lines[sets[-1].start]):
                sets.append(_PointSet(number, headers))
            if is_note:
                sets[-1].notes += f"{line}\n"
            else:
                sets[-1].rows.append(number)
    return sets


def _runs(sets: list[_PointSet], tool: Tool) -> list[list[_PointSet]]:
    """Group the sets into runs. A run goes on while the count of evaluations rises."""
    runs: list[list[_PointSet]] = []
    last_count, last_origin = None, None
    for each in sets:
        count = int(said) if (said := each.said(tool.snapshot)[:18]) else None
        origin = each.headers, each.said(tool.seed)
        if count is None or last_count is None or count <= last_count or origin != last_origin:
            runs.append([])
        runs[-1].append(each)
        last_count, last_origin = count, origin
    # Runs of unequal budgets rise and fall too, whereas snapshots begin alike.
    starts = {run[0].said(tool.snapshot) for run in runs}
    if len(starts) > 1 and min(map(len, runs)) == 1 < max(map(len, runs)):
        raise InputError(
            f"its sets may be runs, or snapshots of runs; --runs {EVERY_SNAPSHOT} takes each as a run, "
            "or give each run a file"
        )
    return runs
