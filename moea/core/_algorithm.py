"""The base of every algorithm."""

import dataclasses
import functools
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from moea.compiler import Floats, with_compiled_methods
from moea.core._errors import InputError
from moea.core._names import match, name_of
from moea.core._options import FLAG, option, optional
from moea.core._population import Population
from moea.core._problem import Problem
from moea.core._run import Run

POP_SIZE = 100
_DECIDED_BY_THE_PROBLEM = ("normalize", "eliminate_duplicates")


class _RemembersKeywords:
    """A base that records in `_given` which options were passed explicitly, even with their default values."""

    _given: frozenset[str]

    def __new__(cls, *arguments: Any, **options: Any) -> Self:
        algorithm = super().__new__(cls)
        vars(algorithm)["_given"] = frozenset(options)
        return algorithm


@dataclass(frozen=True, kw_only=True)
class Algorithm(_RemembersKeywords):
    """The base class of all algorithms: frozen options, and the two methods `offspring` and `survive`.

    A run calls the two methods in turn. To write an algorithm, subclass this class and define them. To give it options,
    make the subclass a `@dataclass(frozen=True, kw_only=True)`. Keep whatever changes during a run in `run.state`.

    Parameters
    ----------
    normalize : bool, optional
        Whether to measure distances between objective vectors on a common scale. It changes nothing in an algorithm
        that measures none. By default, every problem is normalised except the literature's synthetic test problems.
    eliminate_duplicates : bool, optional
        Whether to avoid evaluating a point twice. By default this is done on a problem with whole numbers, categories
        or a permutation, unless it is a synthetic test problem.
    """

    name: ClassVar[str] = "Algorithm"
    reconstructed: ClassVar[bool] = False  # true if some of its definition was not available to us
    fixed_parts: ClassVar[dict[str, Any]] = {}  # the members of `parts` that no option names
    has_a_schedule: ClassVar[bool] = False  # true if it depends on the share of the budget that is spent

    normalize: bool | None = option(None, optional(FLAG))
    eliminate_duplicates: bool | None = option(None, optional(FLAG))

    def start(self, P: Population, run: Run) -> Population:
        """Return the population to begin with, given the first evaluated points P. Set `run.state` here."""
        return P

    def offspring(self, P: Population, run: Run) -> Floats:
        """Return the points to evaluate next, one in each row and within the bounds. There may be any number."""
        raise NotImplementedError

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        """Return the next population, of any size, from the current one P and its evaluated offspring Q."""
        raise NotImplementedError

    def answer(self, P: Population, run: Run) -> Population:
        """Return the points to report, such as an archive in `run.state`. The default is the population P.

        The run's result holds the non-dominated points among them. This method may be called after any batch, or only
        at the end, so it should change nothing. If it returns no points, P is reported.
        """
        return P

    def check(self, pop_size: int, n_obj: int | None) -> None:
        """Raise an `InputError` if the algorithm cannot run with these sizes. `n_obj` is None until it is known."""

    def population_size(self, n_obj: int | None) -> int:
        """Return the population size to use if the user gives none."""
        return POP_SIZE

    def generation_size(self, pop_size: int) -> int:
        """Return the number of evaluations that count as one generation."""
        return pop_size

    def measures_distances(self) -> bool:
        """Return whether the option `normalize` can change a run. It is asked of built-in algorithms only."""
        return True

    def for_problem(self, problem: Problem) -> Self:
        """Return a copy in which the problem decides `normalize` and `eliminate_duplicates`, if they are None."""
        can_normalize = self.measures_distances() or not is_built_in(self)
        return self.settled(
            normalize=can_normalize and problem.normalizes(None),
            eliminate_duplicates=problem.needs_duplicate_elimination,
        )

    def settled(self, **values: bool) -> Self:
        """Return the algorithm with these values for the options that are None."""
        unsettled = {name: value for name, value in values.items() if getattr(self, name) is None}
        if not unsettled:
            return self
        settled = self._changed(unsettled, self._given | unsettled.keys())
        vars(settled)["_given"] = self._given
        return settled

    @functools.cached_property
    def parts(self) -> Any:
        """What the options stand for. For example, `self.sorter` is a name and `self.parts.sorter` is the function."""
        makers = (item for spec in _option_specs(type(self)) for item in spec.metadata["parts"].items())
        return SimpleNamespace(**self.fixed_parts, **{name: make(self) for name, make in makers})

    def settings(self) -> dict[str, Any]:
        """Return everything that distinguishes this configuration from another of the same class."""
        options = {spec.name: getattr(self, spec.name) for spec in dataclasses.fields(self)}
        return options | {name: value for name, value in vars(self).items() if name not in ("parts", "_given")}

    def changed_options(self) -> dict[str, Any]:
        """Return the options that differ from their defaults, by name.

        Seeds and stored runs are derived from these. An option that the problem decides counts only if it is true.
        """
        values = ((spec, getattr(self, spec.name)) for spec in dataclasses.fields(self))
        changed = ((spec, value) for spec, value in values if not _same(value, spec.default))
        return dict(sorted((spec.name, value) for spec, value in changed if not _is_switched_off(spec, value)))

    def as_call(self, **further: Any) -> str:
        """Return the name with the changed options and any further ones, as in "spea2(normalize=True)"."""
        options = sorted((self.changed_options() | further).items())
        return f"{self.name}({', '.join(f'{k}={name_of(v) if callable(v) else repr(v)}' for k, v in options)})"

    def with_options(self, **options: Any) -> Self:
        """Return a copy of the algorithm with these options changed."""
        valid = [spec.name for spec in dataclasses.fields(self) if spec.init]
        options = {match(f"{self.name} option", name, valid): value for name, value in options.items()}
        return self._changed(options, self._given | options.keys())

    def with_defaults(self, **options: Any) -> Self:
        """Return a copy with these values, such as a paper's, for the built-in options that the user did not set.

        A value is skipped if the algorithm has no such option, or if its own operators would ignore it.
        """
        unset = {spec.name for spec in dataclasses.fields(self) if "check" in spec.metadata}
        unset = {name for name in unset - self._given if not self._class_sets(name)}
        configured = self
        for name in [name for name in options if name in unset]:
            try:
                configured = configured._changed({name: options[name]}, self._given)
            except IneffectiveOptionError:
                continue
        return configured

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            cls.name = cls.__name__
        if "__repr__" not in vars(cls):
            cls.__repr__ = cls.__repr__  # type: ignore[method-assign]  # or `dataclass` would write its own

    def __post_init__(self) -> None:
        for spec in _option_specs(type(self)):
            value = getattr(self, spec.name)
            if spec.name not in self._given and self._class_sets(spec.name):
                value = getattr(type(self), spec.name)
            object.__setattr__(self, spec.name, spec.metadata["check"](spec.name, value))
        _ = self.parts  # options that do not go together are refused now, not in a run

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "parts"}

    def __repr__(self) -> str:
        given = self._given.intersection(_DECIDED_BY_THE_PROBLEM)
        return self.as_call(**{name: False for name in given if getattr(self, name) is False})

    def _class_sets(self, name: str) -> bool:
        """Return whether a subclass assigns to the option, as in `crossover_rate = 0.5`, without declaring a field."""
        if is_built_in(self):
            return False
        owner = next(cls for cls in type(self).__mro__ if name in vars(cls))
        own, *inherited = (vars(cls).get("__dataclass_fields__", {}).get(name) for cls in owner.__mro__)
        return own is None or own in inherited

    def _changed(self, options: dict[str, Any], given: frozenset[str]) -> Self:
        """Return a changed copy without calling `__init__`, which a subclass may have replaced."""
        changed = object.__new__(type(self))
        vars(changed).update(self.__getstate__() | options | {"_given": given})
        changed.__post_init__()
        return changed


Class = TypeVar("Class", bound=type)
_BUILT_IN: set[type] = set()


def compilable(cls: Class) -> Class:
    """Mark a built-in algorithm whose `offspring` and `survive` call only steps and kernels.

    Its runs can then be compiled. A subclass does not inherit the mark. Outside moea the mark does nothing, so a copy
    of a built-in algorithm's file runs as any user's algorithm does, and never as the cached loop of the original.
    """
    if cls.__module__.startswith("moea."):
        _BUILT_IN.add(cls)
        with_compiled_methods(cls)
    return cls


def is_built_in(algorithm: Algorithm) -> bool:
    """Return whether the algorithm's own class is marked as `compilable`."""
    return type(algorithm) in _BUILT_IN


def check_steps(algorithm: object) -> None:
    """Raise an `InputError` if a subclass of `Algorithm` lacks `offspring` or `survive`."""
    for step in ("offspring", "survive"):
        if isinstance(algorithm, Algorithm) and getattr(type(algorithm), step) is getattr(Algorithm, step):
            raise InputError(f"algorithm {algorithm.name} needs a method {step}()")


class IneffectiveOptionError(InputError):
    """An option was set that the other options leave without effect."""


def _option_specs(cls: type) -> list[dataclasses.Field[Any]]:
    """Return the fields made by `option`, including those to which a subclass has given a plain default."""
    specs: dict[str, dataclasses.Field[Any]] = {}
    for base in reversed(cls.__mro__):
        fields = vars(base).get("__dataclass_fields__", {})
        specs |= {name: spec for name, spec in fields.items() if "check" in spec.metadata}
    return list(specs.values())


def _is_switched_off(spec: dataclasses.Field[Any], value: Any) -> bool:
    return spec.name in _DECIDED_BY_THE_PROBLEM and spec.default is None and value is False


def _same(value: Any, default: Any) -> bool:
    return value is default or (not isinstance(value, np.ndarray) and bool(value == default))
