"""Results that another tool wrote, as a column of a study."""

import functools
import re
import sys
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import Floats, InputError, Problem, match, whole_number
from moea.execution import Record
from moea.io import override_directions, read_result_file, share_directions
from moea.sorting import rank
from moea.study._entries import AlgorithmEntry
from moea.study._source import Source, with_problem_filled_in

_RUN = re.compile(r"\{run(?::(0\d{1,2})d?)?\}")
_KEYS = ("columns", "encoding", "decimal", "header", "table", "feasible", "skip_failed", "maximize", "run_columns")


@dataclass(frozen=True, eq=False)
class ImportedRuns:
    """Another tool's final sets on one problem, in the problem's own signs, and the sizes that the user states."""

    pattern: str
    fronts: list[Floats]
    pop_size: int | None
    evaluations: int | None

    def __repr__(self) -> str:
        return f"{len(self.fronts)} runs from the files {self.pattern}"

    def record(self, run: int, problem: Problem) -> Record:
        """Return a record like that of a run of our own, whose front holds only the non-dominated points."""
        as_read = self.fronts[run]
        F = as_read[np.isfinite(as_read).all(axis=1)]
        if len(F):
            F = F[rank(F if problem.signs is None else F * problem.signs, needed=1).ranks == 0]
        return {"F": F, "as_read": as_read}


def read_runs(
    entry: AlgorithmEntry, problems: dict[str, Problem], n_obj: dict[str, int | None], runs: int, source: Source
) -> dict[str, ImportedRuns]:
    """Return the first `runs` runs on each problem, or as many as the entry says, by the problem's label."""
    assert entry.files is not None
    folder = source.folder
    options = {match("key beside files", key, ("runs", *_KEYS)): value for key, value in entry.options.items()}
    runs = whole_number("runs", options.pop("runs", runs), 1)
    if "{problem}" not in entry.files and len(problems) > 1:
        raise InputError(f"the files of {entry.label} need {{problem}} in their name, to tell the problems apart")
    if entry.generations is not None:
        raise InputError(f"give the budget of {entry.label} in evaluations, since its generations cannot be counted")
    fronts = {}
    owners: dict[str, str] = {}
    files_by_remark = defaultdict(list)
    for label, problem in problems.items():
        pattern = _pattern_for(entry.files, [label, problem.name], folder)
        if owners.setdefault(pattern, label) != label:
            raise InputError(f"{pattern} would stand for both {owners[pattern]} and {label}; name files by label")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            fronts[label] = _runs_in(pattern, runs, functools.partial(_sets_in, problem, n_obj[label], options), folder)
        for warning in caught:
            file, _, remark = str(warning.message).partition(": ")
            files_by_remark[remark].append(file)
    for remark, files in files_by_remark.items():
        others = f" and {len(files) - 1} more" if len(files) > 1 else ""
        source.warn(f"{files[0]}{others}: {remark}")
    return {case: ImportedRuns(entry.files, each, entry.pop_size, entry.evaluations) for case, each in fronts.items()}


def _pattern_for(files: str, names: list[str], folder: Path) -> str:
    """Fill in the problem's label or name, as it is or in capitals, whichever the files have."""
    patterns = with_problem_filled_in(files, names)
    for pattern in patterns:
        if any(_path(pattern, run, folder).is_file() for run in (0, 1)):
            return pattern
    raise InputError(f"there is no file {_path(patterns[0], 1, folder)}")


def _path(pattern: str, run: int, folder: Path) -> Path:
    return folder / Path(_RUN.sub(lambda field: format(run, field[1] or ""), pattern)).expanduser()


def _runs_in(pattern: str, runs: int, sets_in: Callable[[Path, bool], list[Floats]], folder: Path) -> list[Floats]:
    advice = "runs = N beside files takes another number"
    if not _RUN.search(pattern):
        fronts = sets_in(_path(pattern, 0, folder), False)
        if len(fronts) < runs:
            raise InputError(f"{pattern} holds {len(fronts)} of the {runs} runs; {advice}")
        has_more = len(fronts) > runs
    else:
        first = 0 if _path(pattern, 0, folder).is_file() else 1
        fronts = []
        for path in (_path(pattern, run, folder) for run in range(first, first + runs)):
            if not path.is_file():
                raise InputError(f"there is no file {path}, and the study has {runs} runs; {advice}")
            sets = sets_in(path, bool(fronts))
            if len(sets) != 1:
                raise InputError(f"{path} holds {len(sets)} sets of points, but its name stands for one run")
            fronts += sets
        has_more = _path(pattern, first + runs, folder).is_file()
    if has_more:
        warnings.warn(f"{pattern}: there are more runs than the first {runs}, which are taken; {advice}", stacklevel=1)
    return fronts[:runs]


def _sets_in(problem: Problem, n_obj: int | None, options: dict[str, Any], path: Path, quiet: bool) -> list[Floats]:
    """Return a file's runs in the problem's own signs. A run of infinite points stays, and is scored as empty."""
    options = dict(options)
    maximize = options.pop("maximize", None)
    try:
        file = read_result_file(path, warn=_warn, keep_infinite=True, runs=options.pop("run_columns", None), **options)
    except InputError as error:
        raise InputError(_with_keys(str(error))) from None
    if not quiet:
        print(f"moea: {file.summary}", file=sys.stderr)
    if n_obj and len(file.chosen) != n_obj:
        raise InputError(f"{path} has {len(file.chosen)} objectives, not {n_obj}; columns = [...] chooses among them")
    if (infinite := np.flatnonzero(np.isinf(file.F).any(axis=1) & (file.violation == 0))).size:
        _warn(f"{file.source}: rows with an infinite value are not scored, the first at {file.where(infinite[0])}")
    signs = np.ones(len(file.chosen)) if problem.signs is None else problem.signs
    try:
        file = override_directions(file, maximize if isinstance(maximize, list | tuple | None) else [maximize], _warn)
        if maximize is None:
            (file,) = share_directions([(file, range(len(signs)))], lambda message: None, signs)
    except InputError as error:
        raise InputError(_with_keys(str(error))) from None
    return [file.F[rows] * file.signs * signs for rows in file.runs.values()]


def _warn(message: str) -> None:
    warnings.warn(_with_keys(message), stacklevel=1)


def _with_keys(message: str) -> str:
    """Replace the flags that a message of the reader names with the keys of an entry."""
    message = re.sub(r"--runs ([^\s;]*[^\s;,])", r'run_columns = "\1"', message).replace("--runs", "run_columns")
    return message.replace("--maximize none", "maximize = []").replace("--maximize", "maximize = [...]")
