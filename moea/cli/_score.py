"""`moea score`: result files are read and matched with a reference, and each run is scored."""

import functools
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from moea import sorting
from moea.cli._output import show, show_columns, tell
from moea.cli._result_files import FileFlags
from moea.cli._scorers import OWN_COLUMNS, Target, named_scorers, usual_scorers
from moea.core import Floats, InputError, Problem, match
from moea.indicators import INDICATORS, Reference, Scale, Scorer, pooled_reference, true_reference
from moea.io import ResultFile, match_objectives, share_directions, with_directions
from moea.plugins import load_problem
from moea.writing import as_csv, escape_formula

if TYPE_CHECKING:
    from moea.study.conventions import Conventions

_HUGE = 1e9  # a product of 31 such values is still finite, so smaller ones do not explain an overflow
Say = Callable[[str], None]
_ScoreRow = dict[str, object]


@dataclass(frozen=True)
class ReferenceChoice:
    """The user's choice of what to measure against: a problem's true front, a file, or nothing."""

    problem: str | None
    path: Path | None
    reading: FileFlags
    conventions: str | None = None

    @functools.cached_property
    def library(self) -> "Conventions | None":
        """The conventions of that name."""
        if self.conventions is None:
            return None
        from moea.study.conventions import LIBRARIES, checked_name  # which takes a second to import

        return LIBRARIES.get(checked_name("conventions", self.conventions))


@dataclass(frozen=True)
class _Input:
    """A result file, with the reference that it is measured against."""

    path: Path
    file: ResultFile
    front: Floats | None = None  # the reference, minimised, in the order of the file's objectives
    problem: Problem | None = None
    origin: str = "the reference"

    @property
    def signs(self) -> Floats:
        return self.file.signs

    def sets(self) -> dict[str, Floats]:
        """Return each run's feasible points, minimised."""
        return {label: self.file.F[rows] * self.signs for label, rows in self.file.runs.items()}

    def kind_of(self, run: str) -> object:
        """Return what the runs on one problem share: the objectives, their directions, and any column `problem`."""
        file, rows = self.file, self.file.all_rows[run]
        naming = [k for k in file.dividing if file.names[k].lower().startswith(("problem", "instance"))]
        labels = tuple(str(file.columns[k][row]).strip() for k in naming for row in rows[:1])
        return tuple(map(str.lower, file.objectives)), tuple(self.signs), labels


@np.errstate(over="ignore", invalid="ignore")  # what overflows is said in words
def score(
    paths: list[Path],
    choice: ReferenceChoice,
    indicators: list[str],
    style: str,
    reading: FileFlags,
    normalize: bool | None,
) -> None:
    """Print the scores of each run in the files, by these `indicators` or else by all the built-in ones."""
    style = match("format", style, ("table", "csv", "json"))
    if choice.problem and choice.path:
        raise InputError("give --problem or --reference, not both")
    if choice.reading.maximize and not choice.path:
        raise InputError("--reference-maximize needs --reference")
    if [*paths, choice.path].count(Path("-")) > 1:
        raise InputError("standard input can be read only once")
    say = functools.cache(tell)  # each thing once
    inputs = _inputs(paths, choice, reading, bool(normalize), say)
    problem = inputs[0].problem
    if choice.library and normalize is None:
        is_normalised = choice.library.normalize
    else:
        is_normalised = problem.normalizes(normalize) if problem else normalize is not False
    scales = _scales(inputs, all_alike=bool(normalize)) if is_normalised else {}
    if not indicators:
        if inputs[0].front is None:
            say("without --problem or --reference, only the indicators that need no reference are given")
        if not is_normalised:
            say("the objectives are scored in their own units")
    rows = []
    labels: dict[str, None] = {}
    for k, given in enumerate(inputs):
        scorers_for = functools.cache(functools.partial(_scorers, given, indicators, normalize, choice.library, say))
        for run, F in given.sets().items():
            scale, is_own_range = scales.get((k, run), (None, False))
            labels |= dict.fromkeys(scorer.label for scorer in scorers_for(scale))
            rows.append(_row(given, run, F, scorers_for(scale), is_own_range, say))
    _show(rows, ["file", "run", "points", "non_dominated", *(labels if indicators else INDICATORS)], style)


def _inputs(paths: list[Path], choice: ReferenceChoice, reading: FileFlags, normalize: bool, say: Say) -> list[_Input]:
    files = [reading.read(path) for path in paths]
    is_stated = any(file.directions.any() or file.doubt for file in files)
    reference = None
    if choice.path:
        reference = choice.reading.read(choice.path, like=files[0].objectives if files[0].is_named else ())
    by_position = not reference.is_named if reference else bool(choice.problem or normalize)
    model = next((file for file in files if file.is_named), files[0])
    for k, (path, file) in enumerate(zip(paths, files, strict=True)):
        is_shuffled = sorted(map(str.lower, model.objectives)) == sorted(map(str.lower, file.objectives))
        must_agree = len(file.chosen) == len(model.chosen) and (by_position or is_shuffled)
        files[k] = reading.override_directions(_paired(path, file, model, say) if must_agree else file)
        _refuse_infinite(files[k])
        say(file.summary)
    if choice.path and reference:
        say(reference.summary)
        return _with_reference(paths, files, reference, choice, bool(reading.maximize), say)
    problem, reference_set, signs = _true_front(choice, len(files[0].chosen)) if choice.problem else (None, None, None)
    if reading.maximize and signs is not None and not (is_stated or (signs < 0).any()):
        raise InputError("--maximize does not go with --problem, whose objectives are minimised")
    if not reading.maximize:
        numbered = [(file, range(len(file.chosen))) for file in files]
        groups = [numbered] if choice.problem or normalize else [[each] for each in numbered]
        files = [file for group in groups for file in share_directions(group, say, signs)]
    if reference_set is None:
        return [_Input(path, file) for path, file in zip(paths, files, strict=True)]
    return [
        _Input(path, file, reference_set.front, problem, reference_set.origin)
        for path, file in zip(paths, files, strict=True)
    ]


def _with_reference(
    paths: list[Path], files: list[ResultFile], reference: ResultFile, choice: ReferenceChoice, is_said: bool, say: Say
) -> list[_Input]:
    """The reference takes the files' directions, unless it has a flag of its own. `is_said` means by --maximize."""
    assert choice.path
    reference = choice.reading.override_directions(reference)
    facing = [_reference_for(file, choice.path, reference, say) for file in files]
    is_apart = bool(choice.reading.maximize)
    if not is_said:
        numbered = [(file, opposite.chosen) for file, opposite in zip(files, facing, strict=True)]
        files = share_directions(numbered if is_apart else [*numbered, (reference, reference.chosen)], say)[
            : len(files)
        ]
    inputs = []
    for path, file, opposite in zip(paths, files, facing, strict=True):
        signs = (opposite if is_apart else with_directions(opposite, file.signs, say)).signs
        inputs.append(_Input(path, file, opposite.F[opposite.violation == 0] * signs))
    return inputs


def _paired(path: Path, file: ResultFile, model: ResultFile, say: Say) -> ResultFile:
    try:
        return match_objectives(file, model, lambda message: say(f"{path}: {message}"))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _true_front(choice: ReferenceChoice, n_obj: int) -> tuple[Problem, Reference, Floats]:
    """Return the problem, its minimised front or the library's reference set, and its signs."""
    name, library = str(choice.problem), choice.library
    problem = load_problem(name, {"n_obj": n_obj} if name.lower().startswith(("dtlz", "wfg")) else {})
    if (reference := (library and library.reference(problem)) or true_reference(problem)) is None:
        raise InputError(f"the true front of {name} with {n_obj} objectives is not known; give --reference")
    return problem, reference, np.ones(reference.front.shape[1]) if problem.signs is None else problem.signs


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
    """Return the place and the value of the feasible number of the greatest size."""
    size = np.where(file.violation[:, None] == 0, np.abs(file.F), 0)
    row, k = divmod(int(size.argmax()), size.shape[1])
    return f"{file.source}: {file.where(row)}, column {file.objectives[k]!r} is {file.F[row, k]:.4g}"


def _scales(inputs: list[_Input], all_alike: bool) -> dict[tuple[int, str], tuple[Scale, bool]]:
    """Return the scale of each run, by its file's place and its label, and whether that is the run's own range.

    Without a reference it is the range of the best points of all runs on one problem, so that these can be compared.
    `all_alike` says that the user has asked for one scale for all runs.
    """
    if inputs[0].front is not None:
        by_file = {k: Scale.of(given.front) for k, given in enumerate(inputs) if given.front is not None}
        return {(k, run): (scale, False) for k, scale in by_file.items() for run in inputs[k].file.runs}
    if all_alike and len({len(given.signs) for given in inputs}) > 1:
        raise InputError("--normalize needs a reference, or files of the same objectives")
    kinds: dict[object, dict[tuple[int, str], Floats]] = {}
    for k, given in enumerate(inputs):
        for run, F in given.sets().items():
            kinds.setdefault(all_alike or given.kind_of(run), {})[k, run] = F
    scales: dict[tuple[int, str], tuple[Scale, bool]] = {}
    for runs in kinds.values():
        if len(points := np.vstack(list(runs.values()))):
            best = Scale.of(pooled_reference([points]).front)
            scale = Scale(best.low, np.where(best.span > 0, best.span, np.ptp(points, axis=0)))
            scales |= dict.fromkeys(runs, (scale, sum(len(F) > 0 for F in runs.values()) == 1))
    return scales


def _scorers(
    given: _Input,
    named: list[str],
    normalize: bool | None,
    library: "Conventions | None",
    say: Say,
    scale: Scale | None,
) -> list[Scorer]:
    """Return the scorers for those runs of a file that have this scale, and say how they measure."""
    n_obj = len(given.signs)
    if given.front is not None and given.front.shape[1] != n_obj:
        raise InputError(f"{given.path} has {n_obj} objectives, and the true front {given.front.shape[1]}")
    reference = None if given.front is None else Reference(given.front, given.origin)
    target = Target(given.signs, reference, given.problem, library)
    if named:
        if not (scale or target.reference):
            normalize = False  # the user has said so, or no run on this problem has a point to scale by
        scorers = named_scorers(named, target, scale, normalize, say)
        for scorer in scorers:
            say(f"{scorer.label} is measured {scorer.describe(n_obj)}")
        return scorers
    scorers = usual_scorers(target, scale)
    if scale:
        _announce_scaling(given, scale, say)
    if library:
        say(f"the conventions are those of {library.source}")
        for scorer in scorers:
            if scorer.label in library.formulas or scorer.label == "igd":
                say(f"{scorer.label} is measured {scorer.describe(n_obj)}")
    elif target.reference:
        n_points = len(target.reference.front)
        say(f"the reference has {n_points:,} points, and hypervolume is measured to {scorers[0].describe_point(n_obj)}")
    return scorers


def _announce_scaling(given: _Input, scale: Scale, say: Say) -> None:
    ranges = [
        f"{name} from {low * sign + 0:.6g} to {(low + span) * sign + 0:.6g}"
        if span
        else f"{name} has no range to scale"
        for name, low, span, sign in zip(given.file.objectives, scale.low, scale.span, given.signs, strict=True)
    ]
    source = "the best points of all runs" if given.front is None else "the reference"
    say(f"normalised by {source}, so that 0 is best and 1 is worst: {', '.join(ranges)}")
    say("--no-normalize scores the objectives in their own units")


def _row(given: _Input, run: str, F: Floats, scorers: list[Scorer], is_own_range: bool, say: Say) -> _ScoreRow:
    file = given.file
    if not all(np.isfinite(scorer.scaled(F)).all() for scorer in scorers):
        raise InputError(f"{_largest(file)}, which is too large to scale; --no-normalize leaves it as it is")
    try:
        row: _ScoreRow = {"file": str(given.path), "run": run, **_scores(F, scorers, say)}
    except InputError as error:
        raise InputError(f"{given.path}, run {run}: {error}") from None
    if lost := [name for name, value in row.items() if isinstance(value, float) and not np.isfinite(value)]:
        cause = f"{_largest(file)}, so these overflow" if np.abs(F).max() > _HUGE else "these are not finite"
        say(f"{cause} and are left blank: {', '.join(lost)}")
        row |= dict.fromkeys(lost)
    if not len(F):
        say(f"{given.path}, run {run}: no point is feasible, so it has no scores")
    for scorer in scorers if is_own_range and len(F) else ():
        if scorer.normalize and scorer.indicator is INDICATORS["extent"]:
            say("extent is left blank for a run that is scaled by its own range; give a reference, or --no-normalize")
            row[scorer.label] = None
    if file.violation.any():
        row["infeasible"] = len(file.all_rows[run]) - len(F)
    taken = {*OWN_COLUMNS, *INDICATORS, *(scorer.label.lower() for scorer in scorers)}
    for k in file.dividing:
        if file.names[k].lower() not in taken:
            row[file.names[k]] = str(file.columns[k][file.all_rows[run][0]]).strip()
    return row


def _scores(F: Floats, scorers: list[Scorer], say: Say) -> _ScoreRow:
    n_best = int((sorting.rank(F, needed=1).ranks == 0).sum())
    scores: _ScoreRow = {"points": len(F), "non_dominated": n_best}
    for scorer in scorers if len(F) else ():
        if error := scorer.indicator.size_error(*F.shape):
            say(f"{scorer.label} is left out: it {error}")
            continue
        scores[scorer.label] = scorer(F)
        if caveat := scorer.indicator.caveat(n_best, F.shape[1]):
            say(f"{scorer.label} {caveat}")
            scores["approximate"] = f"{scores.get('approximate', '')} {scorer.label}".strip()
    return scores


def _show(rows: list[_ScoreRow], first_columns: list[str], style: str) -> None:
    present = dict.fromkeys(name for row in rows for name in row)
    header = [name for name in dict.fromkeys([*first_columns, *present]) if name in present]
    table = [["" if row.get(name) is None else row[name] for name in header] for row in rows]
    if style == "json":
        ordered = [{name: row[name] for name in header if name in row} for row in rows]
        show(json.dumps(ordered, indent=2, ensure_ascii=False, allow_nan=False) + "\n")
    elif style == "csv":
        cells = ([escape_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in table)
        show(as_csv(list(map(escape_formula, header)), cells))
    else:
        show_columns(
            [header, *([f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row] for row in table)]
        )
