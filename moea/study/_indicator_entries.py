"""The entries in a list of indicators, and the scorers that they describe."""

import inspect
import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, ConfigDict, model_validator

from moea.core import Floats, InputError, Problem, look_up, match, objectives, real_number, whole_number
from moea.diversity import checked_divisions
from moea.indicators import INDICATORS, Indicator, Reference, Scorer, true_front, where_directions_meet
from moea.io import read_result_file
from moea.study._source import Source, names_code, with_problem_filled_in
from moea.study._validation import Flag, Line, Model, checked, within
from moea.study.conventions import Conventions

_SUPPLIED = ("reference", "reference_point")  # the parameters of an indicator that the scorer fills in


def _point(key: str, given: Any) -> tuple[float, ...]:
    values = given if isinstance(given, list | tuple) or np.ndim(given) else [given]
    return tuple(real_number(key, value) for value in values)


class IndicatorEntry(Model):
    """An indicator and how to apply it, as docs/problems-and-indicators.md explains. Other keys are its options."""

    model_config = ConfigDict(extra="allow")
    SHORT_FORM = "name"

    name: Any
    label: Line | None = None
    higher_is_better: Flag | None = None
    points: Annotated[int, checked(whole_number, 2)] | None = None
    divisions: Annotated[Any, checked(checked_divisions)] | None = None
    reference: Any = None
    reference_point: Annotated[tuple[float, ...], checked(_point)] | None = None
    normalize: Flag | None = None
    factor: Annotated[float, checked(real_number, 1e-300)] = 1.0
    margin: Annotated[float, checked(real_number, 1e-9, 1)] | None = None

    @model_validator(mode="after")
    def _has_one_reference(self) -> Self:
        if sum(given is not None for given in (self.points, self.divisions, self.reference)) > 1:
            raise InputError("give points, divisions or a reference, and only one of them")
        return self

    @property
    def chooses_reference(self) -> bool:
        """Whether it asks for another reference set than the usual one."""
        return any(given is not None for given in (self.points, self.divisions, self.reference))

    def scorer(
        self,
        source: Source,
        signs: Floats | None,
        normalize: bool | None,
        is_synthetic: bool,
        conventions: Conventions | None = None,
    ) -> Scorer:
        """Return the entry's scorer, as yet without a reference set.

        `normalize` is the user's choice for all indicators. Where nothing is chosen, the conventions decide, and
        without any, objectives are normalised unless the problem is a synthetic one. They never are by default if a
        reference point is given, since that would be in the problem's own units.
        """
        indicator = self._indicator(source)
        if self.reference_point is not None and "reference_point" not in indicator.parameters:
            raise InputError(f"{indicator.name} takes no reference_point")
        by_default = conventions.normalize if conventions else not is_synthetic
        choices = (self.normalize, normalize, by_default and self.reference_point is None)
        scorer = Scorer(
            indicator,
            self.label or indicator.name,
            self._options_for(indicator),
            given_point=self.reference_point,
            signs=signs,
            normalize=next(choice for choice in choices if choice is not None),
            factor=self.factor,
            margin=self.margin,
        )
        return conventions.applied_to(scorer) if conventions else scorer

    def _indicator(self, source: Source) -> Indicator:
        if isinstance(self.name, str) and ":" not in self.name:
            indicator = look_up("indicator", self.name, INDICATORS)
        else:
            function = source.load(self.name) if isinstance(self.name, str) else self.name
            if not _takes_an_argument(function):
                raise InputError(f"{self.name!r} is neither an indicator's name nor a function of a set of points")
            indicator = Indicator.of(function)
        if self.higher_is_better in (None, indicator.higher_is_better):
            return indicator
        if indicator in INDICATORS.values():
            raise InputError(f"higher_is_better cannot be changed for {indicator.name}, which is built in")
        return replace(indicator, higher_is_better=bool(self.higher_is_better))

    def _options_for(self, indicator: Indicator) -> dict[str, Any]:
        parameters = [each for name, each in indicator.parameters.items() if name not in _SUPPLIED]
        named = [each for each in parameters if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)]
        options = self.options
        if not any(each.kind is each.VAR_KEYWORD for each in parameters):
            valid = [*(each.name for each in named), *type(self).model_fields]
            with within(f"indicator {self.label or indicator.name}"):
                options = {match("key", key, valid): value for key, value in options.items()}
        for each in named:
            if each.name in type(self).model_fields and (
                each.name in self.model_fields_set or each.default is each.empty
            ):
                raise InputError(f"{indicator.name} has a parameter {each.name!r}, a key that moea uses; rename it")
            if each.default is each.empty and each.name not in options:
                raise InputError(
                    f"{indicator.name} needs a value for {each.name!r}; moea supplies only the set of points, and the "
                    "parameters reference and reference_point"
                )
        return options

    def chosen_reference(self, source: Source, problem: Problem, case: str) -> Reference:
        """Return the reference set that the entry asks for. `case` is the problem's label."""
        if self.divisions is not None:
            return Reference(where_directions_meet(problem, self.divisions), is_chosen=True)
        if self.reference is None:
            return Reference(true_front(problem, self.points), is_chosen=True)
        given = source.load(self.reference) if names_code(self.reference) else self.reference
        if isinstance(given, str | os.PathLike):
            path = _file_for(os.fspath(given), [case, problem.name], source.folder)
            F, origin = _points_in(path, problem, source.warn), path.name
        else:
            F, origin = objectives(given(problem) if callable(given) else given, "reference"), "the given reference"
        if not (len(F) and np.isfinite(F).all()):
            raise InputError(f"a reference needs at least one feasible point, and finite values; see {origin}")
        return Reference(F * _signs(problem, F.shape[1]), origin, is_chosen=True)


def _list_of_indicators(listed: object) -> object:
    if not isinstance(listed, list | tuple):
        raise InputError('indicators must be a list with at least one entry, as in indicators = ["igd"]')
    return listed


IndicatorList = Annotated[list[IndicatorEntry], BeforeValidator(_list_of_indicators)]


def check_scorer(scorer: Scorer, n_points: int, n_obj: int) -> None:
    """Refuse, before any run, a scorer that could not score `n_points` of `n_obj` objectives."""
    if error := scorer.indicator.size_error(n_points, n_obj):
        raise InputError(f"indicator {scorer.label} {error}")
    if scorer.reference and (width := scorer.reference.front.shape[1]) != n_obj:
        raise InputError(f"the reference of {scorer.label} has {width} objectives, and the problem {n_obj}")
    if scorer.given_point is not None:
        scorer.reference_point(n_obj)
    if scorer.options and scorer.indicator in INDICATORS.values():  # the function checks its own options
        sample = 1 + np.eye(2, n_obj)
        replace(scorer, reference=Reference(sample))(sample)


def _takes_an_argument(function: Any) -> bool:
    try:
        return bool(inspect.signature(function).parameters)
    except (TypeError, ValueError):
        return False


def _file_for(pattern: str, names: list[str], folder: Path) -> Path:
    """Return the file in whose name {problem} stands for one of the names, as it is or in capitals."""
    paths = [folder / name for name in with_problem_filled_in(pattern, names)]
    return next(filter(Path.is_file, paths), paths[0])


def _signs(problem: Problem, n_obj: int) -> Floats:
    """A reference with the wrong number of objectives gets no signs here, and is refused by `check_scorer`."""
    return np.ones(n_obj) if problem.signs is None or len(problem.signs) != n_obj else problem.signs


def _points_in(path: Path, problem: Problem, warn: Callable[[str], None]) -> Floats:
    """Return the feasible points of a file, which must be in the problem's own signs."""
    file = read_result_file(path, warn=warn, runs=())
    print(f"moea: {file.summary}", file=sys.stderr)
    signs = _signs(problem, file.F.shape[1])
    for name, stated, sign in zip(file.objectives, file.directions, signs, strict=True):
        if stated == -sign or file.doubt:
            said = file.doubt or f"it says that {name} is {'maximised' if stated < 0 else 'minimised'}"
            raise InputError(f"{file.source}: {said}; a reference must be in the signs of {problem.name}")
    return file.F[file.violation == 0]
