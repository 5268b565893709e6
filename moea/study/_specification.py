"""A study, from a file or from Python, checked whole before anything runs."""

import contextlib
import copy
import inspect
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from moea.algorithms import Algorithm, External, suited_to
from moea.core import Floats, InputError, Problem, budget_of, check_steps, flag, match, optional, whole_number
from moea.execution import Setting
from moea.indicators import INDICATORS
from moea.io import read_designs, read_toml
from moea.optimizer import given_points
from moea.plugins import allowing_code, load, load_algorithm, load_problem
from moea.study._entries import OF_A_RUN, SIZES, Entry, Sizes, check_count_of_runs, entries_of
from moea.study._files import Files, read_files

# With their defaults.
STUDY_KEYS: dict[str, Any] = {
    "problems": None,
    "algorithms": None,
    "indicators": ["igd", "hypervolume"],
    "runs": 20,
    "seed": 1,
    "pop_size": None,
    "generations": None,
    "evaluations": None,
    "normalize": None,
    "archive": False,
    "initial": None,
}
_GENERATIONS = 250


@dataclass(frozen=True)
class Study:
    """What to compare. Everything is by label, in the user's order.

    columns: the algorithms to run, and others' results. The first is the baseline.
    settings: by problem and then algorithm, the population and the budget.
    sizes: those of the study as a whole.
    normalize: whether scores are taken on scaled objectives; None leaves that to each problem.
    latex: the user's own LaTeX for some labels.
    """

    name: str
    problems: dict[str, Problem]
    columns: dict[str, Algorithm | External | Files]
    settings: dict[str, dict[str, Setting]]
    indicators: list[str]
    runs: int
    seed: int
    sizes: Sizes
    normalize: bool | None
    latex: dict[str, str]

    @property
    def algorithms(self) -> dict[str, Algorithm | External]:
        return {label: column for label, column in self.columns.items() if not isinstance(column, Files)}


def read_study(path: Path, warn: Callable[[str], None], allow_code: bool = False) -> Study:
    """Return the study in a TOML file. `warn` hears of what was left out.

    Without `allow_code`, it may use no other code than moea's, pymoo's, and the modules beside it.
    """
    try:
        keys = read_toml(path, lambda message: warn(f"{path}: {message}"))
        with allowing_code(None if allow_code else [path.parent, Path.cwd()]):
            return specify(path.stem, keys, path.parent, warn)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def specify(name: str, given: dict[str, Any], folder: Path, warn: Callable[[str], None]) -> Study:
    """The study that these keys of a study file describe. Modules and files are looked for in `folder`."""
    keys = STUDY_KEYS | {match("key", key, STUDY_KEYS): value for key, value in given.items()}
    runs = whole_number("runs", keys["runs"], 1)
    sizes = Sizes(**{size: keys[size] for size in SIZES}).over(Sizes(generations=_GENERATIONS))
    problem_entries = [_with_its_own_sizes(entry, folder) for entry in entries_of("problems", keys["problems"], folder)]
    column_entries = entries_of("algorithms", keys["algorithms"], folder)
    check_count_of_runs(len(problem_entries), len(column_entries), runs)
    problems = {entry.label: load_problem(entry.what, entry.options, folder) for entry in problem_entries}
    if not isinstance(keys["indicators"], list | tuple) or not keys["indicators"]:
        raise InputError('indicators must be a list with at least one entry, as in indicators = ["igd"]')
    indicators = list(dict.fromkeys(match("indicator", indicator, INDICATORS) for indicator in keys["indicators"]))
    n_obj = {label: problem.n_obj or _count_objectives(problem) for label, problem in problems.items()}
    columns = {
        entry.label: load_algorithm(entry.what, entry.options, folder)
        if entry.files is None
        else read_files(entry, problems, n_obj, runs, folder, warn)
        for entry in column_entries
    }
    settings: dict[str, dict[str, Setting]] = {}
    for problem_entry in problem_entries:
        label = problem_entry.label
        settings[label] = {}
        try:
            for entry in column_entries:
                if not isinstance(algorithm := columns[entry.label], Files):
                    own = Sizes(**entry.sizes).over(Sizes(**problem_entry.sizes).over(sizes))
                    of_a_run = {name: keys[name] for name in OF_A_RUN} | problem_entry.of_a_run | entry.of_a_run
                    initial = _designs(of_a_run["initial"], problems[label], folder, warn)
                    archive = flag("archive", of_a_run["archive"])
                    setting = _checked_setting(problems[label], n_obj[label], algorithm, own, archive, initial)
                    _check_population(entry, algorithm, setting.pop_size)
                    settings[label][entry.label] = setting
            largest = max((setting.pop_size for setting in settings[label].values()), default=1)
            _check_indicators(indicators, largest, n_obj[label])
        except InputError as error:
            raise InputError(f"on {label}, {error}") from None
    latex = {entry.label: entry.latex for entry in (*problem_entries, *column_entries) if entry.latex}
    seed = whole_number("seed", keys["seed"], 0)
    normalize = optional(flag)("normalize", keys["normalize"])
    return Study(name, problems, columns, settings, indicators, runs, seed, sizes, normalize, latex)


def _with_its_own_sizes(entry: Entry, folder: Path) -> Entry:
    """A user's function that makes a problem keeps an option that it declares, even one called `generations`."""
    maker = load(entry.what, folder) if isinstance(entry.what, str) and ":" in entry.what else entry.what
    if not (entry.sizes and callable(maker)):
        return entry
    declared = {name: value for name, value in entry.sizes.items() if name in inspect.signature(maker).parameters}
    sizes = {name: value for name, value in entry.sizes.items() if name not in declared}
    return replace(entry, sizes=sizes, options=entry.options | declared)


def _designs(given: Any, problem: Problem, folder: Path, warn: Callable[[str], None]) -> Floats | None:
    """From rows, or from a file. None if there are none."""
    if isinstance(given, str | os.PathLike):
        given = read_designs(folder / given, problem, warn)
    X = given_points("initial", [] if given is None else given, problem)
    return X if len(X) else None


def _checked_setting(
    problem: Problem,
    n_obj: int | None,
    algorithm: Algorithm | External,
    sizes: Sizes,
    archive: bool,
    initial: Floats | None,
) -> Setting:
    check_steps(suited_to(problem, algorithm))
    if isinstance(algorithm, External) and initial is not None:
        raise InputError(
            f"{algorithm.name} has a loop of its own, and cannot be given initial points; "
            "initial = [] in its entry runs it without them"
        )
    pop_size = sizes.pop_size or algorithm.population_size(n_obj)
    problem.check_population(max(whole_number("pop_size", pop_size, 1), algorithm.generation_size(pop_size)))
    algorithm.check(pop_size, n_obj)
    n_first = max(pop_size, 0 if initial is None else len(initial))
    budget_of(n_first, algorithm.generation_size(pop_size), sizes.generations, sizes.evaluations)
    return Setting(problem, pop_size, sizes.generations, sizes.evaluations, archive, initial)


def _check_population(entry: Entry, algorithm: Algorithm | External, pop_size: int) -> None:
    if isinstance(algorithm, External) and "pop_size" in entry.sizes:
        own = algorithm.own_population(pop_size)
        if own != pop_size:
            raise InputError(f"{entry.label} has its own population of {own}, which pop_size cannot change")


def _check_indicators(indicators: list[str], n_points: int, n_obj: int | None) -> None:
    for name in indicators:
        if n_obj and (obstacle := INDICATORS[name].obstacle(n_points, n_obj)):
            raise InputError(f"indicator {name} {obstacle}")


def _count_objectives(problem: Problem) -> int | None:
    """By one evaluation. If that fails, the runs will report it."""
    middle = problem.points_at(np.full((1, problem.n_var), 0.5))
    with contextlib.suppress(Exception):
        problem = copy.deepcopy(problem)
        return problem.evaluate(problem.as_repaired(middle)).shape[1]
    return None
