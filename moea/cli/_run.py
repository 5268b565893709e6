"""`moea run`."""

import csv
import itertools
import os
import sys
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from moea.algorithms import as_algorithm
from moea.cli._output import Interrupted, show, tell
from moea.core import Algorithm, Floats, InputError, Problem, RunError, explain, match
from moea.optimizer import Result, minimize
from moea.plugins import load, load_algorithm, load_problem
from moea.writing import front_as_csv, write_file


@dataclass(frozen=True, kw_only=True)
class Request:
    """The command's flags."""

    problem: str
    algorithm: str
    pop_size: int | None
    generations: int | None
    evaluations: int | None
    seed: int | None
    normalize: bool | None
    eliminate_duplicates: bool | None
    initial: Path | None
    jobs: int | None
    checkpoint: Path | None
    progress: bool | None
    seconds: float | None
    patience: int | None
    archive: bool
    log: Path | None
    reuse: bool
    repair: str | None
    categorical: str | None
    on_error: str | None
    variable_names: str | None
    objective_names: str | None
    out: Path | None
    plot: Path | None


def run(request: Request) -> None:
    problem = _problem_of(request)
    switches = {"normalize": request.normalize, "eliminate_duplicates": request.eliminate_duplicates}
    given = {name: value for name, value in switches.items() if value is not None}
    algorithm = as_algorithm(load_algorithm(request.algorithm, given))
    if request.plot:
        match("plot format", request.plot.suffix[1:], ("png", "pdf", "svg"))
    _check_destinations(request)
    try:
        initial = None if request.initial is None else _designs(request.initial, problem)
        result = _minimize(problem, algorithm, request, initial)
    except (Exception, KeyboardInterrupt) as error:
        raise _with_the_front_so_far(error, problem, request) from None
    is_partial = result.ended_by == "seconds" and initial is not None and result.evaluations < len(initial)
    out = _beside(request.out) if is_partial else request.out
    if (place := _kept(result, problem, out)).failure:
        raise RunError(f"{place.failure}; the front is {place.where} ({_summary(result)})")
    if out != request.out:
        tell(f"the time ran out before all initial points were evaluated, so this front is in {out}")
    label = request.algorithm + " (reconstructed)" * algorithm.reconstructed
    tell(f"{label} on {request.problem}: {_summary(result)}")
    if not result.feasible:
        tell("no feasible point was found; these violate the constraints least")
    if request.plot:
        _plot(result, problem, label, request.plot)


def _problem_of(request: Request) -> Problem:
    """With what the flags declare of it."""
    problem = load_problem(request.problem, {})
    declared = {
        "repair": None if request.repair is None else load(request.repair),
        "on_error": request.on_error,
        "variable_names": _listed(request.variable_names),
        "objective_names": _listed(request.objective_names),
    }
    if any(value is not None for value in declared.values()):
        problem = problem.redeclared(**declared)
    if categorical := _listed(request.categorical):
        from moea.io import place

        names = list(problem.as_columns().of_variables(problem.n_var))
        places = [place("variable", name, names) for name in categorical]
        problem = problem.redeclared(categorical=[k in places for k in range(problem.n_var)])
    return problem


def _listed(text: str | None) -> list[str] | None:
    return None if text is None else [name.strip() for name in next(csv.reader([text]), [])]


def _check_destinations(request: Request) -> None:
    """Before any evaluation is spent."""
    paths = [path for path in (request.out, request.plot, request.checkpoint, request.log) if path]
    for path in paths:
        folder = next(parent for parent in path.absolute().parents if parent.exists()) if path.name else path
        if path.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
            raise InputError(f"cannot write {path}: it must name a file in a folder that can be written to")
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("--out, --plot, --checkpoint and --log must name different files")
    if request.initial and request.log and request.initial.resolve() == request.log.resolve():
        raise InputError("--initial cannot be the run's own --log, which the same command takes up by itself")


def _minimize(problem: Problem, algorithm: Algorithm, request: Request, initial: Floats | None) -> Result:
    may_be_slow = sys.stderr.isatty() and problem.formula() is None
    said: set[str] = set()

    def tell_once(message: Warning | str, *place: object, **more: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            tell(str(message))

    with warnings.catch_warnings():
        warnings.showwarning = tell_once
        return minimize(
            problem,
            algorithm,
            pop_size=request.pop_size,
            generations=request.generations,
            evaluations=request.evaluations,
            seed=request.seed,
            initial=initial,
            jobs=request.jobs,
            checkpoint=request.checkpoint,
            progress=may_be_slow if request.progress is None else request.progress,
            seconds=request.seconds,
            patience=request.patience,
            archive=request.archive,
            log=request.log,
            reuse=request.reuse,
        )


def _designs(path: Path, problem: Problem) -> Floats:
    from moea.io import read_designs

    return read_designs(path, problem, tell)


def _with_the_front_so_far(error: BaseException, problem: Problem, request: Request) -> BaseException:
    """Writes what the run had found, and returns the error to end the command with."""
    kept = ""
    if result := getattr(error, "result", None):
        place = _kept(result, problem, _beside(request.out))
        kept = f"; {place.failure}" if place.failure else ""
        kept += f"; the front so far is {place.where} ({_summary(result)})"
        kept += "; the same command resumes" if request.checkpoint or request.log else ""
    if isinstance(error, KeyboardInterrupt):
        return Interrupted(f"interrupted{kept or ' before any point was evaluated'}")
    for kind in (InputError, RunError, MemoryError):
        if isinstance(error, kind):
            return kind(f"{error}{kept}")
    return RunError(f"{request.algorithm} on {request.problem} failed: {explain(error)}{kept}")


def _beside(out: Path | None) -> Path | None:
    """Return the place for the front of an unfinished run, which must not replace any file."""
    if out is None or not out.is_file():
        return out
    endings = itertools.chain(["partial"], (f"partial-{number}" for number in itertools.count(2)))
    return next(path for ending in endings if not (path := out.with_stem(f"{out.stem}.{ending}")).exists())


class _Place(NamedTuple):
    """Where a front is, as in "printed", and why it is not where it should be."""

    where: str
    failure: str = ""


def _kept(result: Result, problem: Problem, out: Path | None) -> _Place:
    """Write the front to `out`. If that fails it is printed, and if that fails too, saved as a temporary file."""
    table, failure = front_as_csv(result.F, result.X, problem.as_columns()), ""
    try:
        if out:
            write_file(out, table)
            return _Place(f"in {out}")
    except RunError as error:
        failure = str(error)
    try:
        show(table)
        sys.stdout.flush()
        return _Place("printed", failure)
    except OSError as error:
        if isinstance(error, BrokenPipeError) and not failure:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
        elsewhere = Path(tempfile.mkdtemp(prefix="moea-"), "front.csv")
        write_file(elsewhere, table)
        return _Place(f"in {elsewhere}", failure or f"cannot write to standard output: {error.strerror}")


def _summary(result: Result) -> str:
    failed = f" ({result.failures:,} failed)" if result.failures else ""
    ended = f", ended by --{result.ended_by}" if result.ended_by in ("seconds", "patience") else ""
    ended = ", after which no new point was left" if result.ended_by == "exhausted" else ended
    return f"{len(result.F)} points from {result.evaluations:,} evaluations{failed}{ended}, seed {result.seed}"


def _plot(result: Result, problem: Problem, label: str, path: Path) -> None:
    from moea.indicators import true_reference
    from moea.report import front_figure

    reference = true_reference(problem)
    front_figure(label, result.F, problem.as_columns(), reference.front if reference else None).save(path)
