"""From a specification to a study. Everything is loaded and checked here, before anything runs."""

import contextlib
import copy
import dataclasses
import functools
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from moea.algorithms import Algorithm, External, configured_for
from moea.core import Floats, InputError, Problem, budget_of, check_steps, whole_number
from moea.execution import Setting
from moea.indicators import Reference, Scorer, true_front
from moea.io import read_designs, read_toml
from moea.optimizer import given_points
from moea.study._entries import AlgorithmEntry, Entry, ProblemEntry, RunKeys, Sizes
from moea.study._imported import ImportedRuns, read_runs
from moea.study._indicator_entries import IndicatorEntry, check_scorer
from moea.study._source import Source
from moea.study._specification import StudySpecification
from moea.study._study import Measure, Setup, Study, indicators_of
from moea.study._validation import validated, within
from moea.study.conventions import LIBRARIES

_USUAL_BUDGET = Sizes(generations=250)
_MOST_RUNS = 1_000_000  # of all algorithms on all problems


@dataclass(frozen=True)
class Pairing:
    """The entries from which one setup is built. A paper's changes are made to these.

    Attributes
    ----------
    options, defaults : mapping
        Options for an algorithm that knows them. The `options` override its own, and the `defaults` do not.
    keeps_pop_size : bool
        Whether the population was given for this very algorithm, so that no library's rule cuts it down.
    """

    problem: ProblemEntry
    algorithm: AlgorithmEntry
    indicators: Sequence[IndicatorEntry]
    measures: Sequence[Measure] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    keeps_pop_size: bool = False


def pairings_of(specification: StudySpecification) -> list[Pairing]:
    """Return every algorithm on every problem, row by row."""
    problems, algorithms = specification.problems, specification.algorithms
    if (count := len(problems) * len(algorithms) * specification.runs) > _MOST_RUNS:
        raise InputError(f"{count:,} runs in all are over the limit of {_MOST_RUNS:,}")
    return [
        Pairing(
            problem,
            algorithm,
            specification.indicators if problem.indicators is None else problem.indicators,
            keeps_pop_size=algorithm.pop_size is not None,
        )
        for problem in problems
        for algorithm in algorithms
    ]


def read_study(
    path: Path, warn: Callable[[str], None], allow_code: bool = False, conventions: str | None = None
) -> Study:
    """Return the study in a TOML file. `warn` is told of whatever had to be guessed or left out.

    Without `allow_code`, the file may use no other code than moea's, pymoo's, and the modules beside it.
    `conventions` take the place of any that the file names.
    """
    with within(path):
        keys = read_toml(path, lambda message: warn(f"{path}: {message}"))
        keys |= {"conventions": conventions} if conventions else {}
        return build_study(
            path.stem, keys, Source(path.parent, warn, None if allow_code else [path.parent, Path.cwd()])
        )


def build_study(name: str, keys: Mapping[str, Any], source: Source) -> Study:
    """Return the study that the keys of a study file describe."""
    specification = validated(StudySpecification, keys)
    return StudyBuilder(specification, source).study(name, pairings_of(specification), specification.runs)


class StudyBuilder:
    """Builds the studies of one specification. They share each problem, algorithm and scorer that they have in common.

    `may_pool` says whether a problem without a known front may be scored against the best points of all runs.
    """

    def __init__(self, specification: StudySpecification, source: Source, may_pool: bool = True) -> None:
        self._specification, self._source, self._may_pool = specification, source, may_pool
        self._conventions = LIBRARIES.get(specification.conventions or "")
        self._made: dict[object, Any] = {}

    def study(self, name: str, pairings: Sequence[Pairing], runs: int) -> Study:
        """Return a study with a setup for each of the pairings."""
        setups = []
        imported = self._imported_runs(pairings)
        for pairing in pairings:
            case, label, problem = pairing.problem.label, pairing.algorithm.label, self.problem(pairing.problem)
            algorithm = imported[label][case] if label in imported else self._algorithm(pairing)
            with within(f"on {case}"):
                setting, scorers = self._setting(pairing, algorithm), self.scorers(pairing)
                for scorer in scorers if (n_obj := self._n_obj(problem)) else ():
                    check_scorer(scorer, setting.pop_size, n_obj or 0)
            n_runs = len(algorithm.fronts) if isinstance(algorithm, ImportedRuns) else runs
            setup = Setup(case=case, label=label, algorithm=algorithm, setting=setting, runs=n_runs, scorers=scorers)
            setups.append(self._beside_the_library(replace(setup, measures=pairing.measures)))
        entries = [entry for pairing in pairings for entry in (pairing.problem, pairing.algorithm)]
        indicators_of(setups)  # so that a conflict of directions is refused before any run
        latex = {each.label: each.latex for each in entries if each.latex}
        return Study(name, setups, self._specification.seed, latex, self._conventions)

    def problem(self, entry: ProblemEntry) -> Problem:
        """Return the problem of an entry."""
        options = entry.options
        if self._conventions and isinstance(entry.name, str):
            options = self._conventions.problem_options(entry.name, options)
        return self._once(("problem", _identity(entry)), lambda: self._source.problem(entry.name, options))

    def scorers(self, pairing: Pairing) -> list[Scorer]:
        """Return the scorers of a pairing's indicators on its problem."""
        if not (pairing.indicators or pairing.measures):
            raise InputError('indicators must be a list with at least one entry, as in indicators = ["igd"]')
        key = ("scorers", _identity(pairing.problem), repr(pairing.indicators))
        return self._once(key, lambda: self._distinct_scorers(pairing))

    def _once(self, key: object, make: Callable[[], Any]) -> Any:
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    def _n_obj(self, problem: Problem) -> int | None:
        return problem.n_obj or self._once(("objectives", id(problem)), lambda: _count_objectives(problem))

    def _algorithm(self, pairing: Pairing) -> Algorithm | External:
        entry = pairing.algorithm
        algorithm = self._once(
            ("algorithm", _identity(entry)), lambda: self._source.algorithm(entry.name, entry.options)
        )
        if not (isinstance(algorithm, Algorithm) and (pairing.options or pairing.defaults or self._conventions)):
            return algorithm
        known = {spec.name for spec in dataclasses.fields(algorithm)}
        options = {key: value for key, value in pairing.options.items() if key in known}
        with within(f"{entry.label} on {pairing.problem.label}"):
            algorithm = algorithm.with_options(**options) if options else algorithm
            as_stated = algorithm.with_defaults(**pairing.defaults)
            if not self._conventions:
                return as_stated
            problem, pop_size = self.problem(pairing.problem), self._pop_size(pairing, as_stated)
            library = self._conventions.algorithm_options(as_stated, problem, pop_size)
            return algorithm.with_defaults(**{**library, **pairing.defaults})

    def _pop_size(self, pairing: Pairing, algorithm: Algorithm | External) -> int:
        n_obj = self._n_obj(self.problem(pairing.problem))
        given = pairing.algorithm.pop_size or pairing.problem.pop_size or self._specification.pop_size
        pop_size = given or algorithm.population_size(n_obj)
        if self._conventions and isinstance(algorithm, Algorithm) and not pairing.keeps_pop_size:
            return self._conventions.population(algorithm, pop_size, n_obj)
        return pop_size

    def _beside_the_library(self, setup: Setup) -> Setup:
        """Return the setup with what is known of how its scores match those of the library that it follows."""
        library, algorithm, setting = self._conventions, setup.algorithm, setup.setting
        if not (library and isinstance(algorithm, Algorithm)):
            return setup
        reasons = {each.label: library.mismatch(algorithm, setting.problem, each) for each in setup.scorers}
        matched = [
            each.label
            for each in setup.scorers
            if not reasons[each.label] and library.is_matched(algorithm, setting.problem, setting.pop_size, each)
        ]
        return replace(setup, matched=matched, mismatches={label: why for label, why in reasons.items() if why})

    def _imported_runs(self, pairings: Sequence[Pairing]) -> dict[str, dict[str, ImportedRuns]]:
        """Return other tools' results, by the labels of the algorithm and then of the problem."""
        imported = {}
        for label, entry in {each.algorithm.label: each.algorithm for each in pairings if each.algorithm.files}.items():
            problems = {each.problem.label: self.problem(each.problem) for each in pairings if each.algorithm is entry}
            n_obj = {case: self._n_obj(problem) for case, problem in problems.items()}
            read = functools.partial(read_runs, entry, problems, n_obj, self._specification.runs, self._source)
            imported[label] = self._once(("files", label, entry.files, *problems.values()), read)
        return imported

    def _setting(self, pairing: Pairing, algorithm: Algorithm | External | ImportedRuns) -> Setting:
        """An algorithm's own keys override a problem's, and those override the study's."""
        problem = self.problem(pairing.problem)
        if isinstance(algorithm, ImportedRuns):
            return Setting(problem, max(map(len, algorithm.fronts)), evaluations=algorithm.evaluations)
        levels: list[RunKeys] = [pairing.algorithm, pairing.problem, self._specification]
        evaluations = self._conventions and self._conventions.evaluations
        usual_budget = Sizes(evaluations=evaluations) if evaluations else _USUAL_BUDGET
        budget = next((each for each in levels if each.sizes.keys() - {"pop_size"}), usual_budget)
        archive = next((each.archive for each in levels if "archive" in each.model_fields_set), False)
        designs = next((each.initial for each in levels if "initial" in each.model_fields_set), None)
        n_obj = self._n_obj(problem)
        check_steps(configured_for(problem, algorithm))
        pop_size = self._pop_size(pairing, algorithm)
        initial = self._initial_points(designs, problem)
        if isinstance(algorithm, External):
            _check_external(algorithm, pairing.algorithm, initial)
        problem.check_population(max(whole_number("pop_size", pop_size, 1), algorithm.generation_size(pop_size)))
        algorithm.check(pop_size, n_obj)
        first_size = max(pop_size, 0 if initial is None else len(initial))
        budget_of(first_size, algorithm.generation_size(pop_size), budget.generations, budget.evaluations)
        return Setting(problem, pop_size, budget.generations, budget.evaluations, archive, initial)

    def _initial_points(self, given: Any, problem: Problem) -> Floats | None:
        if isinstance(given, str | os.PathLike):
            given = read_designs(self._source.folder / given, problem, self._source.warn)
        X = given_points("initial", [] if given is None else given, problem)
        return X if len(X) else None

    def _distinct_scorers(self, pairing: Pairing) -> list[Scorer]:
        """An entry that only repeats an earlier one counts once."""
        scorers: dict[str, Scorer] = {}
        definitions: dict[str, object] = {}
        for entry in pairing.indicators:
            scorer = self._scorer(entry, pairing.problem)
            definition = scorer.indicator, repr(entry.model_copy(update={"name": None}))
            if definitions.setdefault(scorer.label, definition) != definition:
                raise InputError(f"indicator {scorer.label} is listed twice; give each its own label")
            scorers[scorer.label] = scorer
        return list(scorers.values())

    def _scorer(self, entry: IndicatorEntry, problem_entry: ProblemEntry) -> Scorer:
        problem, normalize = self.problem(problem_entry), self._specification.normalize
        scorer = entry.scorer(self._source, problem.signs, normalize, problem.is_synthetic, self._conventions)
        with within(f"indicator {scorer.label}"):
            if entry.chooses_reference:
                return replace(scorer, reference=entry.chosen_reference(self._source, problem, problem_entry.label))
            if (
                self._conventions
                and scorer.needs_reference
                and (own := self._conventions.with_reference(scorer, problem))
            ):
                return own
            try:
                return replace(scorer, reference=Reference(true_front(problem))) if scorer.needs_reference else scorer
            except InputError as error:
                if self._may_pool:
                    return scorer
                if not (scorer.measures_against_reference or entry.normalize or normalize):
                    return replace(scorer, normalize=False)  # there is no front to scale by
                lacks_a_point = "reference_point" in scorer.indicator.parameters and scorer.given_point is None
                remedy = "a reference_point" if lacks_a_point else 'its points, as in reference = "front.csv"'
                raise InputError(f"{error}; give {remedy}") from None


def _identity(entry: Entry) -> object:
    """Return what tells apart the objects of two entries. A change to an entry's sizes leaves it the same."""
    return entry.label, entry.name if isinstance(entry.name, str) else id(entry.name), repr(entry.options)


def _check_external(algorithm: External, entry: AlgorithmEntry, initial: Floats | None) -> None:
    if initial is not None:
        raise InputError(
            f"{algorithm.name} has a loop of its own, and cannot be given initial points; "
            "initial = [] in its entry runs it without them"
        )
    if entry.pop_size and (own := algorithm.own_population(entry.pop_size)) != entry.pop_size:
        raise InputError(f"{entry.label} has its own population of {own}, which pop_size cannot change")


def _count_objectives(problem: Problem) -> int | None:
    """Evaluate one point to find the number of objectives. If that fails, the runs will report it."""
    middle = problem.points_at(np.full((1, problem.n_var), 0.5))
    with contextlib.suppress(Exception):
        problem = copy.deepcopy(problem)
        return problem.evaluate(problem.as_repaired(middle)).shape[1]
    return None
