"""Results that another tool wrote, as a column of a study."""

import functools
import re
import sys
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import Floats, InputError, Problem, match, whole_number
from moea.io import agreed, overruled, read
from moea.study._entries import Entry, Sizes

_RUN = re.compile(r"\{run(?::(0\d{1,2})d?)?\}")
_READING = ("columns", "encoding", "decimal", "header", "table", "feasible", "skip_failed", "maximize", "run_columns")


@dataclass(frozen=True)
class Files:
    """fronts: each run's objectives in the problem's own signs, by problem. sizes: what the user says it had."""

    pattern: str
    fronts: dict[str, list[Floats]] = field(repr=False)
    sizes: Sizes


def read_files(
    entry: Entry,
    problems: dict[str, Problem],
    n_obj: dict[str, int | None],
    runs: int,
    folder: Path,
    warn: Callable[[str], None],
) -> Files:
    """The first `runs` runs on each problem, or as many as the entry says."""
    assert entry.files is not None
    options = {match("key beside files", key, ("runs", *_READING)): value for key, value in entry.options.items()}
    runs = whole_number("runs", options.pop("runs", runs), 1)
    if "{problem}" not in entry.files and len(problems) > 1:
        raise InputError(f"the files of {entry.label} need {{problem}} in their name, to tell the problems apart")
    if "generations" in entry.sizes:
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
        warn(f"{files[0]}{f' and {len(files) - 1} more' * (len(files) > 1)}: {remark}")
    return Files(entry.files, fronts, Sizes(**entry.sizes))


def _pattern_for(files: str, names: list[str], folder: Path) -> str:
    """With the problem's label or name, as it is or in capitals, as other tools spell it."""
    patterns = [files.replace("{problem}", spelling) for name in names for spelling in (name, name.upper())]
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
    """In the problem's own signs. A run of infinite points is scored as an empty one, so it must not be skipped."""
    reading = dict(options)
    maximize = reading.pop("maximize", None)
    try:
        file = read(path, warn=_warn, keep_infinite=True, runs=reading.pop("run_columns", None), **reading)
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
        file = overruled(file, maximize if isinstance(maximize, list | tuple | None) else [maximize], _warn)
        if maximize is None:
            (file,) = agreed([(file, range(len(signs)))], lambda message: None, signs)
    except InputError as error:
        raise InputError(_with_keys(str(error))) from None
    return [file.F[rows] * file.signs * signs for rows in file.runs.values()]


def _warn(message: str) -> None:
    warnings.warn(_with_keys(message), stacklevel=1)


def _with_keys(message: str) -> str:
    message = re.sub(r"--runs ([^\s;]*[^\s;,])", r'run_columns = "\1"', message).replace("--runs", "run_columns")
    return message.replace("--maximize none", "maximize = []").replace("--maximize", "maximize = [...]")
