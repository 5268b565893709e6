"""The command `moea rank`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from moea import sorting
from moea.cli._output import show, tell
from moea.cli._result_files import FileFlags
from moea.core import Columns, Floats, Ints
from moea.diversity import crowding_by_front
from moea.io import ResultFile, share_directions
from moea.writing import as_csv, escape_formula


def rank(path: Path, flags: FileFlags) -> None:
    """Print the rows of a file as CSV, with each one's rank and crowding distance within its run."""
    as_read = flags.read(path)
    file = flags.override_directions(as_read)
    tell(file.summary)
    if not flags.maximize:
        (file,) = share_directions([(file, range(len(file.chosen)))], tell)
    ranks = np.empty(len(file.F), np.int64)
    crowding = np.empty(len(file.F))
    runs = np.empty(len(file.F), object)
    for label, rows in file.all_rows.items():
        if not len(rows):
            continue
        F = file.F[rows] * file.signs
        ranks[rows] = _constrained_ranks(F, file.violation[rows])
        crowding[rows] = crowding_by_front(F, ranks[rows], int(ranks[rows].max()) + 1)
        runs[rows] = escape_formula(label)
    names = [
        f"input_{name}" if name.lower().rpartition("input_")[2] in ("rank", "crowding") else name for name in file.names
    ]
    columns: list[Sequence[object]] = []
    for k, cells in enumerate(file.columns):
        if isinstance(cells, np.ndarray):
            columns.append(cells.tolist())
        else:
            columns.append(cells if k in file.chosen else list(map(escape_formula, cells)))
    n_labels = len(set(zip(*(columns[k] for k in file.dividing), strict=True)))
    if len(file.runs) > max(n_labels, 1):  # no column shows where the runs were divided
        names.append("run")
        columns.append(runs.tolist())
    # What the file said outside its columns must hold when the output is read again.
    if file.has_stated_bounds and file.violation.any():
        names += ["feasible", "constraint_violation"]
        columns += [(file.violation == 0).tolist(), file.violation.tolist()]
    names += ["rank", "crowding"]
    columns += [ranks.tolist(), crowding.tolist()]
    is_stated = "directions" in names and as_read.maximised == file.maximised
    if (file.maximised or as_read.maximised or as_read.doubt) and not is_stated:
        names = [f"input_{name}" if name.rpartition("input_")[2] == "directions" else name for name in names]
        names.append("directions")
        columns.append([_directions(file)] * len(ranks))
    show(as_csv(list(map(escape_formula, names)), zip(*columns, strict=True)))


def _directions(file: ResultFile) -> str:
    """Return "min max" if the objectives are the first columns, and otherwise the names of the maximised ones."""
    if file.chosen == list(range(len(file.chosen))):
        return Columns(signs=file.signs).directions(len(file.chosen))
    return "maximize: " + (", ".join(name if name.isidentifier() else f'"{name}"' for name in file.maximised) or "none")


def _constrained_ranks(F: Floats, violation: Floats) -> Ints:
    """Rank infeasible rows after all feasible ones, the least violation first (Deb et al., 2002, section VI)."""
    feasible = violation == 0
    ranking = sorting.rank(F[feasible])
    ranks = np.empty(len(F), np.int64)
    ranks[feasible] = ranking.ranks
    ranks[~feasible] = ranking.n_fronts + np.unique(violation[~feasible], return_inverse=True)[1]
    return ranks
