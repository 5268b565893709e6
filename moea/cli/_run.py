"""`moea run`."""

import csv
import functools
import itertools
import os
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any, NamedTuple

from moea.algorithms import as_algorithm
from moea.cli._output import Interrupted, show, tell
from moea.core import Floats, InputError, Problem, RunError, explain, match
from moea.optimizer import Result, minimize
from moea.plugins import load, load_algorithm, load_problem
from moea.writing import front_as_csv, write_file


def run(
    problem: Problem,
    *,
    problem_name: str,
    algorithm_name: str,
    algorithm_options: dict[str, bool | None],
    initial: Path | None,
    out: Path | None,
    plot: Path | None,
    progress: bool | None,
    options: dict[str, Any],
) -> None:
    """Optimise the problem and write its front. `options` are passed on to `minimize` as they are."""
    given = {name: value for name, value in algorithm_options.items() if value is not None}
    algorithm = as_algorithm(load_algorithm(algorithm_name, given))
    if plot:
        match("plot format", plot.suffix[1:], ("png", "pdf", "svg"))
    _check_destinations(out, plot, options["checkpoint"], options["log"])
    if initial and options["log"] and initial.resolve() == options["log"].resolve():
        raise InputError("--initial cannot be the run's own --log, from which the same command resumes by itself")
    try:
        if progress is None:
            progress = sys.stderr.isatty() and problem.formula() is None
        designs = None if initial is None else _read_designs(initial, problem)
        with warnings.catch_warnings():
            tell_once = functools.cache(tell)
            warnings.showwarning = lambda message, *_, **__: tell_once(str(message))
            result = minimize(problem, algorithm, initial=designs, progress=progress, **options)
    except (Exception, KeyboardInterrupt) as error:
        note = _save_front_so_far(error, problem, out, can_resume=bool(options["checkpoint"] or options["log"]))
        raise _command_error(error, f"{algorithm_name} on {problem_name}", note) from None
    is_partial = result.ended_by == "seconds" and designs is not None and result.evaluations < len(designs)
    destination = _partial_path(out) if is_partial else out
    if (place := _save_front(result, problem, destination)).failure:
        raise RunError(f"{place.failure}; the front is {place.where} ({_summary(result)})")
    if destination != out:
        tell(f"the time ran out before all initial points were evaluated, so this front is in {destination}")
    label = f"{algorithm_name} (reconstructed)" if algorithm.reconstructed else algorithm_name
    tell(f"{label} on {problem_name}: {_summary(result)}")
    if not result.feasible:
        tell("no feasible point was found; these violate the constraints least")
    if plot:
        _plot(result, problem, label, plot)


def load_declared_problem(
    name: str,
    repair: str | None,
    categorical: str | None,
    on_error: str | None,
    variable_names: str | None,
    objective_names: str | None,
) -> Problem:
    """Load a problem, and add to it what the flags of the same names declare."""
    problem = load_problem(name, {})
    declared = {
        "repair": None if repair is None else load(repair),
        "on_error": on_error,
        "variable_names": _listed(variable_names),
        "objective_names": _listed(objective_names),
    }
    if any(value is not None for value in declared.values()):
        problem = problem.redeclared(**declared)
    if categories := _listed(categorical):
        from moea.io import column_index

        names = list(problem.as_columns().of_variables(problem.n_var))
        places = [column_index("variable", each, names) for each in categories]
        problem = problem.redeclared(categorical=[k in places for k in range(problem.n_var)])
    return problem


def _listed(text: str | None) -> list[str] | None:
    return None if text is None else [name.strip() for name in next(csv.reader([text]), [])]


def _check_destinations(*destinations: Path | None) -> None:
    """Refuse files that cannot be written, before any evaluation is spent."""
    paths = [path for path in destinations if path]
    for path in paths:
        folder = next(parent for parent in path.absolute().parents if parent.exists()) if path.name else path
        if path.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
            raise InputError(f"cannot write {path}: it must name a file in a folder that can be written to")
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("--out, --plot, --checkpoint and --log must name different files")


def _read_designs(path: Path, problem: Problem) -> Floats:
    from moea.io import read_designs

    return read_designs(path, problem, tell)


def _save_front_so_far(error: BaseException, problem: Problem, out: Path | None, can_resume: bool) -> str:
    """Save what the run had found when the error ended it, and return a note on that for the error's message."""
    result = getattr(error, "result", None)
    if not result:
        return ""
    place = _save_front(result, problem, _partial_path(out))
    note = f"; {place.failure}" if place.failure else ""
    note += f"; the front so far is {place.where} ({_summary(result)})"
    return f"{note}; the same command resumes" if can_resume else note


def _command_error(error: BaseException, what: str, note: str) -> BaseException:
    if isinstance(error, KeyboardInterrupt):
        return Interrupted(f"interrupted{note or ' before any point was evaluated'}")
    for kind in (InputError, RunError, MemoryError):
        if isinstance(error, kind):
            return kind(f"{error}{note}")
    return RunError(f"{what} failed: {explain(error)}{note}")


def _partial_path(out: Path | None) -> Path | None:
    """Return the place for the front of an unfinished run, which must not replace any file."""
    if out is None or not out.is_file():
        return out
    endings = itertools.chain(["partial"], (f"partial-{number}" for number in itertools.count(2)))
    return next(path for ending in endings if not (path := out.with_stem(f"{out.stem}.{ending}")).exists())


class _Place(NamedTuple):
    """Where a front is, as in "printed", and why it is not where it should be."""

    where: str
    failure: str = ""


def _save_front(result: Result, problem: Problem, out: Path | None) -> _Place:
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
