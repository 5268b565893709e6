"""What a library's conventions consist of, and how they are applied to a problem or an algorithm."""

import contextlib
import functools
import pickle
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any

from moea.algorithms import ALGORITHMS, Algorithm
from moea.core import Floats, InputError, Problem, is_built_in, whole_number
from moea.diversity import count_directions, divisions_within
from moea.indicators import INDICATORS, Indicator, Reference, Scorer
from moea.problems import PROBLEMS
from moea.report import Table, in_capitals, label_name, metric_name

Options = Mapping[str, Any]
# A file's points do not span quite the range of the true front, which moves a scaled hypervolume by up to 3%.
_MARGIN_OF_ANOTHER_RANGE = 0.05
_BY_SINGLE_POINTS = ("igd", "igd_plus", "gamma")  # they depend on where the points of the reference set lie
DC_DTLZ = "dc1-dtlz1 dc1-dtlz3 dc2-dtlz1 dc2-dtlz3 dc3-dtlz1 dc3-dtlz3"
CONSTRAINED_SUITES = "mw1-14 lircmop1-14 dascmop1-9 c1-dtlz1 c1-dtlz3 c2-dtlz2 c3-dtlz1 c3-dtlz4 " + DC_DTLZ


@dataclass(frozen=True)
class BySize:
    """An option's value that depends on the objectives M, the variables D, the population N, or WFG's k."""

    text: str
    value: Callable[[Any], Any]

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, eq=False)
class ReferenceSet:
    """A way to make a reference set. `make` raises an `InputError` if it has none for the problem.

    A set that `stands_in` takes the place of a file of the library's, whose points no rule gives.
    """

    text: str
    make: Callable[[Problem], Floats]
    stands_in: bool = False


@dataclass(frozen=True)
class Formula:
    """A library's form of an indicator: options of the built-in one, a reference point, or another `indicator`."""

    text: str
    options: Options = field(default_factory=dict)
    reference_point: float | None = None  # in normalised units
    indicator: Indicator | None = None


ROOT_SUM_SQUARE = Formula("the root of the summed squared distances, over their count", {"root_sum_square": True})


@dataclass(frozen=True, kw_only=True)
class Cells:
    """Some algorithms on some problems, by some indicators. Where none is listed, all are meant."""

    algorithms: str = ""
    problems: str = ""
    indicators: str = ""
    objectives: range = range(1, 1000)

    def in_words(self) -> str:
        """Return the cells as a sentence would name them."""
        words = [", ".join(map(label_name, self.algorithms.split())) or "any algorithm"]
        words += [f"on {_as_a_list(self.problems)}"] if self.problems else []
        words += [f"by {', '.join(map(metric_name, self.indicators.split()))}"] if self.indicators else []
        if self.objectives.start > 1:
            words.append(f"with {self.objectives.start}{' or more' if len(self.objectives) > 1 else ''} objectives")
        return " ".join(words)

    def hold(self, algorithm: Algorithm, problem: Problem, indicator: str) -> bool:
        """Return whether this is one of the cells."""
        return (problem.n_obj or 2) in self.objectives and all(
            not listed or name in _names(listed)
            for name, listed in (
                (_variant(algorithm), self.algorithms),
                (problem.name, self.problems),
                (indicator, self.indicators),
            )
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Conventions:
    """One library's conventions.

    Problems are listed by their names with spaces between, where "zdt1-4" stands for ZDT1 to ZDT4. Algorithms are
    listed by their names too, with "-de" or "-sde" after those that use differential evolution or shifted density.

    Attributes
    ----------
    source : str
        The version whose source these were read from.
    evaluations : int or None
        The budget of a study that gives none.
    operators, algorithms : mapping
        Options for every algorithm that knows them, and those of single algorithms, which override them.
    on_a_lattice : mapping
        The algorithms whose population is cut down to their lattice of directions, and then rounded up to a multiple.
    problems, reference_sets : mapping
        The options and the reference sets of problems. Of several sets for one problem, the first that applies is used.
    formulas : mapping
        The indicators that it computes otherwise than moea does.
    normalize, only_non_dominated : bool
        Whether it scores objectives that are scaled by the reference set, and whether it first drops dominated points.
    journal_tables : bool
        Whether a study's tables take the form that PlatEMO has made usual in journals.
    matches : sequence of Cells
        Those in which our runs have been shown to match the library's. Only they are judged by the close margin.
    mismatches : mapping
        The cells in which our runs or scores are known not to match, with the reason. They are never said to differ.
    """

    name: str
    title: str
    source: str
    evaluations: int | None
    operators: Options
    algorithms: Mapping[str, Options]
    on_a_lattice: Mapping[str, int]
    problems: Mapping[str, Options]
    reference_sets: Sequence[tuple[str, ReferenceSet]]
    formulas: Mapping[str, Formula]
    normalize: bool = False
    only_non_dominated: bool = False
    journal_tables: bool = False
    matches: Sequence[Cells]
    mismatches: Mapping[Cells, str]

    def problem_options(self, name: str, given: Options) -> dict[str, Any]:
        """Return a problem's options: those that are given, and for a built-in one the library's for the rest."""
        if name.lower() not in PROBLEMS:
            return dict(given)
        options = {str(key).lower(): value for key, value in given.items()}
        for listed, defaults in self.problems.items():
            for key, value in defaults.items() if name.lower() in _names(listed) else ():
                if options.get(key) is None:
                    M = whole_number("n_obj", options.get("n_obj", 3), 2)
                    options[key] = _resolved(value, M=M, k=whole_number("k", options.get("k") or 1, 1))
        return options

    def population(self, algorithm: Algorithm, pop_size: int, n_obj: int | None) -> int:
        """Return the population that the library runs when it is asked for `pop_size`."""
        multiple = self.on_a_lattice.get(_family(algorithm))
        if not multiple or not n_obj or n_obj < 2 or algorithm.changed_options().keys() & {"divisions", "directions"}:
            return pop_size
        count = count_directions(n_obj, divisions_within(n_obj, pop_size))
        return -(-count // multiple) * multiple

    def algorithm_options(self, algorithm: Algorithm, problem: Problem, pop_size: int) -> dict[str, Any]:
        """Return the library's options for an algorithm, which apply wherever it has not been given others."""
        own = self.algorithms.get(_variant(algorithm), self.algorithms.get(_family(algorithm), {}))
        sizes = {"M": problem.n_obj or 2, "D": problem.n_var, "N": pop_size}
        options = {key: _resolved(value, **sizes) for key, value in {**self.operators, **own}.items()}
        if problem.is_permutation:  # the libraries' variations are for numbers
            options.pop("variation", None)
        return options

    def reference(self, problem: Problem) -> Reference | None:
        """Return the library's reference set for a built-in problem, or None if it has none."""
        return self._reference(problem)[0]

    def with_reference(self, scorer: Scorer, problem: Problem) -> Scorer | None:
        """Return the scorer with that set, or None if there is none."""
        reference, stands_in = self._reference(problem)
        if stands_in and scorer.indicator.name == "hypervolume" and scorer.margin is None:
            scorer = replace(scorer, margin=_MARGIN_OF_ANOTHER_RANGE)
        return replace(scorer, reference=reference) if reference else None

    def _reference(self, problem: Problem) -> tuple[Reference | None, bool]:
        return _cached_reference(self, pickle.dumps(problem)) if _is_built_in(problem) else (None, False)

    def applied_to(self, scorer: Scorer) -> Scorer:
        """Return the scorer with the library's formula, as far as the scorer has no choices of its own."""
        scorer = replace(scorer, only_non_dominated=self.only_non_dominated)
        formula = self.formulas.get(scorer.indicator.name) if scorer.indicator in INDICATORS.values() else None
        if formula is None or scorer.given_point is not None:
            return scorer
        if formula.indicator:
            return scorer if scorer.options else replace(scorer, indicator=formula.indicator)
        point = (formula.reference_point,) if formula.reference_point and scorer.normalize else None
        return replace(scorer, options={**formula.options, **scorer.options}, given_point=point)

    def is_matched(self, algorithm: Algorithm, problem: Problem, pop_size: int, scorer: Scorer) -> bool:
        """Return whether such runs and scores have been shown to match the library's.

        The algorithm's numerical options may be the user's own. Its parts and the reference set must be the library's.
        """
        if not any(cells.hold(algorithm, problem, scorer.indicator.name) for cells in self.matches):
            return False
        library = self.algorithm_options(algorithm, problem, pop_size)
        parts = {key: value for key, value in algorithm.settings().items() if isinstance(value, str) or callable(value)}
        usual = {key: library.get(key, getattr(type(algorithm), key, None)) for key in parts}
        has_its_parts = all(parts[key] == usual[key] for key in parts.keys() - {"sorter", "density"})
        has_its_reference = scorer.reference is not None and scorer.reference is self.reference(problem)
        return is_built_in(algorithm) and has_its_parts and has_its_reference

    def mismatch(self, algorithm: Algorithm, problem: Problem, scorer: Scorer) -> str:
        """Return why such runs or scores are known not to match the library's, or an empty string."""
        name = scorer.indicator.name
        reference, stands_in = self._reference(problem) if scorer.reference else (None, False)
        is_users_own = scorer.reference is not reference and (scorer.reference is None or scorer.reference.is_chosen)
        if stands_in and not is_users_own and (name in _BY_SINGLE_POINTS or (problem.n_obj or 0) > 3):
            return f"{self.title} reads the reference set from a file, and a sample of ours stands in for it."
        for cells, reason in self.mismatches.items():
            is_settled = cells.indicators and (is_users_own or scorer.given_point is not None)
            if cells.hold(algorithm, problem, name) and not is_settled:
                return reason
        return ""

    def table(self) -> Table:
        """Return the list of the conventions, for a report's page."""
        caption = f"The conventions of {self.source}. The entries' own settings override them."
        header, rows = ["kind", "applies to", "convention"], list(map(list, self._listed()))
        return Table(f"conventions-{self.name}", caption, header, rows, prose=True, folded=True, offers_latex=False)

    def _listed(self) -> Iterator[tuple[str, str, str]]:
        if self.evaluations:
            yield "Budget", "all", f"{self.evaluations:,} evaluations"
        yield "Operators", "all", _in_words(self.operators)
        yield from (("Algorithm", label_name(name), _in_words(options)) for name, options in self.algorithms.items())
        for name, multiple in self.on_a_lattice.items():
            rounded = f", and rounded up to a multiple of {multiple}" if multiple > 1 else ""
            yield "Population", label_name(name), f"cut down to the finest lattice of directions that fits{rounded}"
        yield from (("Problem", _as_a_list(names), _in_words(options)) for names, options in self.problems.items())
        yield from (("Reference set", _as_a_list(names), each.text) for names, each in self.reference_sets)
        points = "the non-dominated points" if self.only_non_dominated else "all points"
        units = "scaled to the range of the reference set" if self.normalize else "in the problem's units"
        yield "Indicator", "all", f"{points}, {units}"
        yield from (("Indicator", metric_name(name), formula.text) for name, formula in self.formulas.items())


@functools.cache
def _cached_reference(conventions: Conventions, pickled_problem: bytes) -> tuple[Reference | None, bool]:
    """Return the set and whether it only stands in. Every study makes its problems anew, and WFG1's takes a second."""
    problem = pickle.loads(pickled_problem)
    for names, each in conventions.reference_sets:
        if problem.name in _names(names):
            origin = "the true front" if each.stands_in else f"{conventions.title}'s reference set"
            with contextlib.suppress(InputError):
                return Reference(each.make(problem), origin, is_chosen=True), each.stands_in
    return None, False


@functools.cache
def _names(listed: str) -> list[str]:
    names = []
    for item in listed.split():
        span = re.fullmatch(r"([a-z]+)(\d+)-(\d+)", item)
        names += [f"{span[1]}{k}" for k in range(int(span[2]), int(span[3]) + 1)] if span else [item]
    return names


def _is_built_in(problem: Problem) -> bool:
    return problem.name in PROBLEMS and type(problem) is PROBLEMS[problem.name]


def _family(algorithm: Algorithm) -> str:
    """Return the name of the built-in algorithm that this one is, or is a subclass of."""
    return next((cls.name for cls in type(algorithm).__mro__ if cls in ALGORITHMS.values()), "")  # type: ignore[attr-defined]


def _variant(algorithm: Algorithm) -> str:
    if getattr(algorithm, "variation", None) in ("de", "de-reset"):
        return f"{_family(algorithm)}-de"
    return f"{_family(algorithm)}-sde" if getattr(algorithm, "density", None) == "shifted" else _family(algorithm)


def _resolved(value: Any, **sizes: int) -> Any:
    return value.value(SimpleNamespace(**sizes)) if isinstance(value, BySize) else value


def _in_words(options: Options) -> str:
    return ", ".join(
        f"{key} = {str(each).lower() if isinstance(each, bool) else each}" for key, each in options.items()
    )


def _as_a_list(names: str) -> str:
    return ", ".join(re.sub(r"-(?=\d)", "–", in_capitals(names)).split())
