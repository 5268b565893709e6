"""`moea score`."""

import functools
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from moea import sorting
from moea.cli._output import show, show_columns, tell
from moea.cli._result_files import Reading
from moea.core import Floats, InputError, Problem, match
from moea.indicators import INDICATORS, Reference, pooled_reference, true_reference
from moea.io import ResultFile, agreed, paired, with_signs
from moea.plugins import load_problem
from moea.writing import as_csv, spreadsheet

# Scripts count on the places of these columns, so any others come after them.
_FIRST_COLUMNS = (
    *("file", "run", "points", "non_dominated"),
    *("igd", "igd_plus", "gamma", "delta", "hypervolume", "spacing", "extent", "evenness"),
)
Say = Callable[[str], None]
Row = dict[str, object]


@dataclass(frozen=True)
class Target:
    """What to measure against: a problem's true front, a file, or nothing."""

    problem: str | None
    path: Path | None
    reading: Reading


@dataclass(frozen=True)
class _Scored:
    path: Path
    file: ResultFile
    front: Floats | None = None  # the reference, minimised, in the order of the file's objectives
    problem: Problem | None = None

    @property
    def signs(self) -> Floats:
        return self.file.signs

    def sets(self) -> dict[str, Floats]:
        return {label: self.file.F[rows] * self.signs for label, rows in self.file.runs.items()}

    def kind_of(self, run: str) -> object:
        """Return what the runs on one problem share: the objectives, their directions, and any column `problem`."""
        file, rows = self.file, self.file.all_rows[run]
        naming = [k for k in file.dividing if file.names[k].lower().startswith(("problem", "instance"))]
        labels = tuple(str(file.columns[k][row]).strip() for k in naming for row in rows[:1])
        return tuple(map(str.lower, file.objectives)), tuple(self.signs), labels


@np.errstate(over="ignore", invalid="ignore")  # what overflows is said in words
def score(paths: list[Path], target: Target, style: str, reading: Reading, normalize: bool | None) -> None:
    style = match("format", style, ("table", "csv", "json"))
    if target.problem and target.path:
        raise InputError("give --problem or --reference, not both")
    if target.reading.maximize and not target.path:
        raise InputError("--reference-maximize needs --reference")
    if [*paths, target.path].count(Path("-")) > 1:
        raise InputError("standard input can be read only once")
    say = functools.cache(tell)  # each thing once
    inputs = _inputs(paths, target, reading, bool(normalize), say)
    problem = inputs[0].problem
    if problem.normalizes(normalize) if problem else normalize is not False:
        bounds_of = _scaling(inputs, all_alike=bool(normalize))
    else:
        say("the objectives are scored in their own units")
        bounds_of = {}
    _show([row for k, scored in enumerate(inputs) for row in _rows(scored, bounds_of.get(k, {}), say)], style)


def _inputs(paths: list[Path], target: Target, reading: Reading, normalize: bool, say: Say) -> list[_Scored]:
    files = [reading.read(path) for path in paths]
    is_stated = any(file.directions.any() or file.doubt for file in files)
    reference = None
    if target.path:
        reference = target.reading.read(target.path, like=files[0].objectives if files[0].is_named else ())
    by_position = not reference.is_named if reference else bool(target.problem or normalize)
    model = next((file for file in files if file.is_named), files[0])
    for k, (path, file) in enumerate(zip(paths, files, strict=True)):
        is_shuffled = sorted(map(str.lower, model.objectives)) == sorted(map(str.lower, file.objectives))
        must_agree = len(file.chosen) == len(model.chosen) and (by_position or is_shuffled)
        files[k] = reading.overruled(_paired(path, file, model, say) if must_agree else file)
        _refuse_infinite(files[k])
        say(file.summary)
    if target.path and reference:
        say(reference.summary)
        return _with_reference(paths, files, reference, target, bool(reading.maximize), say)
    problem, front, signs = _true_front(target.problem, len(files[0].chosen)) if target.problem else (None, None, None)
    if front is None:
        say("without --problem or --reference, only the indicators that need no reference are given")
    if reading.maximize and signs is not None and not (is_stated or (signs < 0).any()):
        raise InputError("--maximize does not go with --problem, whose objectives are minimised")
    if not reading.maximize:
        numbered = [(file, range(len(file.chosen))) for file in files]
        groups = [numbered] if target.problem or normalize else [[each] for each in numbered]
        files = [file for group in groups for file in agreed(group, say, signs)]
    return [_Scored(path, file, front, problem) for path, file in zip(paths, files, strict=True)]


def _with_reference(
    paths: list[Path], files: list[ResultFile], reference: ResultFile, target: Target, is_said: bool, say: Say
) -> list[_Scored]:
    """The reference goes the way that the files go, unless it has a flag of its own. `is_said`: by --maximize."""
    assert target.path
    reference = target.reading.overruled(reference)
    facing = [_reference_for(file, target.path, reference, say) for file in files]
    is_apart = bool(target.reading.maximize)
    if not is_said:
        numbered = [(file, opposite.chosen) for file, opposite in zip(files, facing, strict=True)]
        files = agreed(numbered + [(reference, reference.chosen)] * (not is_apart), say)[: len(files)]
    inputs = []
    for path, file, opposite in zip(paths, files, facing, strict=True):
        signs = (opposite if is_apart else with_signs(opposite, file.signs, say)).signs
        inputs.append(_Scored(path, file, opposite.F[opposite.violation == 0] * signs))
    return inputs


def _paired(path: Path, file: ResultFile, model: ResultFile, say: Say) -> ResultFile:
    try:
        return paired(file, model, lambda message: say(f"{path}: {message}"))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _true_front(name: str, n_obj: int) -> tuple[Problem, Floats, Floats]:
    """Return the problem, its minimised front, and its signs."""
    problem = load_problem(name, {"n_obj": n_obj} if name.lower().startswith(("dtlz", "wfg")) else {})
    if (reference := true_reference(problem)) is None:
        raise InputError(f"the true front of {name} with {n_obj} objectives is not known; give --reference")
    return problem, reference.front, np.ones(reference.front.shape[1]) if problem.signs is None else problem.signs


def _reference_for(file: ResultFile, path: Path, reference: ResultFile, say: Say) -> ResultFile:
    reference = _paired(path, reference, file, say)
    if len(reference.chosen) != len(file.chosen):
        raise InputError(
            f"{path}: a reference needs {len(file.chosen)} objectives here; it has {len(reference.chosen)}"
        )
    if reference.violation.all():
        raise InputError(f"{path}: a reference needs a feasible point, and it has none")
    _refuse_infinite(reference)
    F = reference.F[reference.violation == 0]
    if not np.isfinite(np.abs(F).max(axis=0) + 0.1 * np.ptp(F, axis=0)).all():
        raise InputError(f"{_largest(reference)}, which is too large for a reference")
    return reference


def _refuse_infinite(file: ResultFile) -> None:
    if np.isinf(file.F[file.violation == 0]).any():
        raise InputError(f"{_largest(file)}, which cannot be scored; --skip-failed skips such rows")


def _largest(file: ResultFile) -> str:
    """Where the feasible value of the greatest size stands."""
    size = np.where(file.violation[:, None] == 0, np.abs(file.F), 0)
    row, k = divmod(int(size.argmax()), size.shape[1])
    return f"{file.source}: {file.where(row)}, column {file.objectives[k]!r} is {file.F[row, k]:.4g}"


@dataclass(frozen=True)
class _Bounds:
    low: Floats
    span: Floats
    are_of_one_run: bool = False


def _bounds(front: Floats) -> _Bounds:
    return _Bounds(front.min(axis=0), np.ptp(front, axis=0))


def _scaling(inputs: list[_Scored], all_alike: bool) -> dict[int, dict[str, _Bounds]]:
    """Return the bounds to scale by, for each input by its place and each run by its label.

    Without a reference they are those of the best points of all runs on one problem, so that one rule measures these.
    `all_alike` says that the user has asked for one scale for all runs.
    """
    if inputs[0].front is not None:
        fronts = {k: _bounds(scored.front) for k, scored in enumerate(inputs) if scored.front is not None}
        return {k: dict.fromkeys(inputs[k].file.runs, bounds) for k, bounds in fronts.items()}
    if all_alike and len({len(scored.signs) for scored in inputs}) > 1:
        raise InputError("--normalize needs a reference, or files of the same objectives")
    kinds: dict[object, dict[tuple[int, str], Floats]] = {}
    for k, scored in enumerate(inputs):
        for run, F in scored.sets().items():
            kinds.setdefault(all_alike or scored.kind_of(run), {})[k, run] = F
    scaling: dict[int, dict[str, _Bounds]] = {}
    for runs in kinds.values():
        if len(points := np.vstack(list(runs.values()))):
            best = _bounds(pooled_reference([points]).front)
            span = np.where(best.span > 0, best.span, np.ptp(points, axis=0))
            bounds = _Bounds(best.low, span, are_of_one_run=sum(len(F) > 0 for F in runs.values()) == 1)
            for k, run in runs:
                scaling.setdefault(k, {})[run] = bounds
    return scaling


def _scaled(F: Floats, bounds: _Bounds | None) -> Floats:
    return (F - bounds.low) / np.where(bounds.span > 0, bounds.span, 1.0) if bounds else F


def _rows(scored: _Scored, bounds_by_run: dict[str, _Bounds], say: Say) -> list[Row]:
    """A row for each run. A run that has bounds is first scaled to them, and so is the reference."""
    file = scored.file
    if scored.front is not None and scored.front.shape[1] != len(scored.signs):
        raise InputError(
            f"{scored.path} has {len(scored.signs)} objectives, and the true front {scored.front.shape[1]}"
        )
    for each in {id(bounds): bounds for bounds in bounds_by_run.values()}.values():
        _announce_scaling(scored, each, say)
    bounds = next(iter(bounds_by_run.values()), None)
    reference = None if scored.front is None else Reference(_scaled(scored.front, bounds))
    if reference:
        corner = ", ".join(f"{value:.6g}" for value in reference.point * (1 if bounds else scored.signs))
        say(f"the reference has {len(reference.front):,} points, and hypervolume is measured to ({corner})")
    rows = []
    for run, F in scored.sets().items():
        row: Row = {"file": str(scored.path), "run": run}
        if not np.isfinite(points := _scaled(F, bounds_by_run.get(run))).all():
            raise InputError(f"{_largest(file)}, which is too large to scale; --no-normalize leaves it as it is")
        try:
            row |= _scores(points, reference, say)
        except InputError as error:
            raise InputError(f"{scored.path}, run {run}: {error}") from None
        if lost := [name for name, value in row.items() if isinstance(value, float) and not np.isfinite(value)]:
            say(f"{_largest(file)}, so these overflow and are left blank: {', '.join(lost)}")
            row |= dict.fromkeys(lost)
        if not len(F):
            say(f"{scored.path}, run {run}: no point is feasible, so it has no scores")
        elif run in bounds_by_run and bounds_by_run[run].are_of_one_run:
            say("extent is left blank for a run that is scaled by its own range; give a reference, or --no-normalize")
            row["extent"] = None
        if file.violation.any():
            row["infeasible"] = len(file.all_rows[run]) - len(F)
        for k in file.dividing:
            if file.names[k].lower() not in (*_FIRST_COLUMNS, *INDICATORS):
                row[file.names[k]] = str(file.columns[k][file.all_rows[run][0]]).strip()
        rows.append(row)
    return rows


def _announce_scaling(scored: _Scored, bounds: _Bounds, say: Say) -> None:
    ranges = [
        f"{name} from {low * sign + 0:.6g} to {(low + span) * sign + 0:.6g}"
        if span
        else f"{name} has no range to scale"
        for name, low, span, sign in zip(scored.file.objectives, bounds.low, bounds.span, scored.signs, strict=True)
    ]
    source = "the best points of all runs" if scored.front is None else "the reference"
    say(f"normalised by {source}, so that 0 is best and 1 is worst: {', '.join(ranges)}")
    say("--no-normalize scores the objectives in their own units")


def _scores(F: Floats, reference: Reference | None, say: Say) -> Row:
    n_best = int((sorting.rank(F, needed=1).ranks == 0).sum())
    scores: Row = {"points": len(F), "non_dominated": n_best}
    for name, indicator in INDICATORS.items():
        if not len(F) or (indicator.needs_reference and not reference) or (name == "delta" and F.shape[1] != 2):
            continue
        if obstacle := indicator.obstacle(len(F), F.shape[1]):
            say(f"{name} is left out: it {obstacle}")
        else:
            scores[name] = indicator.score(F, reference or Reference(F))
            if caveat := indicator.caveat(n_best, F.shape[1]):
                say(f"{name} {caveat}")
                scores["approximate"] = f"{scores.get('approximate', '')} {name}".strip()
    return scores


def _show(rows: list[Row], style: str) -> None:
    present = dict.fromkeys(name for row in rows for name in row)
    header = [name for name in dict.fromkeys([*_FIRST_COLUMNS, *INDICATORS, *present]) if name in present]
    table = [["" if row.get(name) is None else row[name] for name in header] for row in rows]
    if style == "json":
        ordered = [{name: row[name] for name in header if name in row} for row in rows]
        show(json.dumps(ordered, indent=2, ensure_ascii=False, allow_nan=False) + "\n")
    elif style == "csv":
        cells = ([spreadsheet(cell) if isinstance(cell, str) else cell for cell in row] for row in table)
        show(as_csv(list(map(spreadsheet, header)), cells))
    else:
        show_columns(
            [header, *([f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row] for row in table)]
        )
