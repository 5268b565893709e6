"""The entries of a paper's `indicators`, and the measure that they make."""

import functools
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import Floats, InputError, Problem, flag, match, optional, real_number, whole_number
from moea.diversity import checked_divisions
from moea.execution import Record, Setting
from moea.indicators import INDICATORS
from moea.io import read
from moea.paperfile._keys import Keys, Source, is_reference, within
from moea.replication import Convention, Measure, Measurement, fronts_of

_OF_A_FRONT = ("points", "divisions", "reference")
_KEYS = ("name", "label", *_OF_A_FRONT, "reference_point", "normalize", "share", "root_sum_square", "factor", "margin")
_ONLY_FOR = {"reference_point": ["hypervolume"], "share": ["hypervolume"], "root_sum_square": ["igd", "gamma"]}


@dataclass(frozen=True)
class Indicators:
    """Called as a `Measure`. `own` are the paper's own measures; `labels` give a metric by its name in the table."""

    conventions: tuple[Convention, ...]
    own: tuple[Measure, ...]
    labels: dict[str, str]

    def __call__(self, record: Record, setting: Setting) -> Iterator[Measurement]:
        for measure in self.own:
            yield from measure(record, setting)
        for convention in self.conventions:
            yield Measurement(convention.name, convention.score(_scorable(record, setting.problem), setting.problem))

    def check(self, problem: Problem, n_points: int) -> None:
        """Refuses what could not be measured after the runs."""
        for convention in self.conventions:
            with within(f"indicator {convention.name}"):
                _check(convention, problem, n_points)


def _scorable(record: Record, problem: Problem) -> Floats:
    """As in a study: the final front, minimised, and only if it is feasible."""
    F = fronts_of(record)[-1]
    F = F if problem.signs is None else F * problem.signs
    return F[np.isfinite(F).all(axis=1) & record.get("feasible", [True])[-1]]


def _check(convention: Convention, problem: Problem, n_points: int) -> None:
    n_obj, point = problem.n_obj, convention.reference_point
    if n_obj and (obstacle := INDICATORS[convention.name].obstacle(n_points, n_obj)):
        raise InputError(f"it {obstacle}")
    if n_obj and point and len(point) not in (1, n_obj):
        raise InputError(f"its reference_point has {len(point)} values, and the problem {n_obj} objectives")
    if convention.share and (
        point is None or min(point) <= 0 or (problem.signs is not None and not convention.normalize)
    ):
        raise InputError("share needs a positive reference_point, and objectives that are minimised or normalised")
    if convention.needs_a_front(problem):
        try:
            width = convention.reference_set(problem).shape[1]
        except InputError as error:
            remedy = (
                "a reference_point" if convention.name == "hypervolume" else 'its points, as in reference = "front.csv"'
            )
            raise InputError(f"{error}; give {remedy}" if not convention.reference else str(error)) from None
        if n_obj and width != n_obj:
            raise InputError(f"its reference has {width} objectives, and the problem {n_obj}")


def indicators_of(listed: object, normalize: bool | None, source: Source) -> Indicators:
    if not isinstance(listed, list) or not (listed or source.package):
        raise InputError('indicators must be a list with at least one entry, as in indicators = ["igd"]')
    conventions: dict[str, Convention] = {}
    labels = {}
    for given in (each for each in listed if not is_reference(each)):
        keys = Keys({"name": given} if isinstance(given, str) else given, _KEYS)
        name = match("indicator", keys.get("name"), INDICATORS)
        with within(f"indicator {name}"):
            convention = _convention(name, keys, normalize, source)
            if conventions.setdefault(name, convention) != convention:
                raise InputError("it is listed twice; a diagnosis can measure it in the other way")
        labels[keys.text("label", name)] = name
    return Indicators(tuple(conventions.values()), tuple(map(source.load, filter(is_reference, listed))), labels)


def _convention(name: str, keys: Keys, normalize: bool | None, source: Source) -> Convention:
    for key, names in _ONLY_FOR.items():
        if key in keys and name not in names:
            raise InputError(f"{key} is for {' and '.join(names)}")
    if len(keys.keys() & _OF_A_FRONT) > 1:
        raise InputError("give points, divisions or a reference, and only one of them")

    def given(key: str, check: Callable[..., Any], *limits: float) -> Any:
        return check(key, keys[key], *limits) if key in keys else None

    return Convention(
        name,
        points=given("points", whole_number, 2),
        divisions=given("divisions", checked_divisions),
        reference=_reference(keys.text("reference"), source) if "reference" in keys else None,
        reference_point=tuple(real_number("reference_point", x) for x in keys.listed("reference_point")) or None,
        normalize=optional(flag)("normalize", keys.get("normalize", normalize)),
        share=flag("share", keys.get("share", False)),
        root_sum_square=flag("root_sum_square", keys.get("root_sum_square", False)),
        factor=given("factor", real_number, 1e-300) or 1.0,
        margin=given("margin", real_number, 1e-9, 1),
    )


@functools.cache
def _reference(given: str, source: Source) -> Callable[[Problem], Floats]:
    """A function of the problem, or a file in the problem's own signs, in whose name {problem} stands for its name."""
    if is_reference(given):
        return source.load(given)

    def from_file(problem: Problem) -> Floats:
        paths = [source.folder / given.replace("{problem}", name) for name in (problem.name, problem.name.upper())]
        file = read(next(filter(Path.is_file, paths), paths[0]), warn=source.warn, runs=())
        print(f"moea: {file.summary}", file=sys.stderr)
        F = file.F[file.violation == 0]
        signs = np.ones(F.shape[1]) if problem.signs is None or len(problem.signs) != F.shape[1] else problem.signs
        for name, own, sign in zip(file.objectives, file.directions, signs, strict=True):
            if own == -sign or file.doubt:
                said = file.doubt or f"it says that {name} is {'maximised' if own < 0 else 'minimised'}"
                raise InputError(f"{file.source}: {said}; a reference must be in the signs of {problem.name}")
        return F * signs

    return from_file
