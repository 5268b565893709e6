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
    """`_given` names the options that were set in so many words, even to their defaults."""

    _given: frozenset[str]

    def __new__(cls, *arguments: Any, **options: Any) -> Self:
        algorithm = super().__new__(cls)
        vars(algorithm)["_given"] = frozenset(options)
        return algorithm


@dataclass(frozen=True, kw_only=True)
class Algorithm(_RemembersKeywords):
    """An algorithm is frozen options and two steps, `offspring` and `survive`, which a run calls in turn.

    To write one, subclass this and define the two. For options, make the subclass a
    `@dataclass(frozen=True, kw_only=True)`. Whatever changes during a run belongs in `run.state`.

    normalize: measure distances between objectives on a common scale. It changes nothing in an algorithm that
        measures none. The default, None, normalises on every problem but the literature's synthetic test problems.
    eliminate_duplicates: spend no evaluation on a copy. The default, None, does so on a problem with whole numbers,
        categories or a permutation, unless it is a synthetic test problem.
    """

    name: ClassVar[str] = "Algorithm"
    reconstructed: ClassVar[bool] = False  # some of its definition was not available
    fixed_parts: ClassVar[dict[str, Any]] = {}  # those of `parts` that no option names
    has_a_schedule: ClassVar[bool] = False  # what it does depends on the share of the budget that is spent

    normalize: bool | None = option(None, optional(FLAG))
    eliminate_duplicates: bool | None = option(None, optional(FLAG))

    def start(self, P: Population, run: Run) -> Population:
        """The population to begin with, from the first points evaluated. The place to set `run.state`."""
        return P

    def offspring(self, P: Population, run: Run) -> Floats:
        """The points to evaluate next: a row each, within the bounds, and as many or as few as you like."""
        raise NotImplementedError

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        """The next population, of any size, from the present one and its evaluated offspring Q."""
        raise NotImplementedError

    def answer(self, P: Population, run: Run) -> Population:
        """The points to report, such as an archive in `run.state`. The result is the non-dominated among them.

        It may be called after any batch, or only at the end, so it should change nothing. If it is empty, P is taken.
        """
        return P

    def check(self, pop_size: int, n_obj: int | None) -> None:
        """Raise an InputError for a run that cannot be done. `n_obj` is None until it is known."""

    def population_size(self, n_obj: int | None) -> int:
        """The population of a run that asks for none."""
        return POP_SIZE

    def generation_size(self, pop_size: int) -> int:
        """How many evaluations count as one generation."""
        return pop_size

    def measures_distances(self) -> bool:
        """Return whether the option `normalize` can change a run. It is asked of built-in algorithms only."""
        return True

    def for_problem(self, problem: Problem) -> Self:
        """Return the algorithm with `normalize` and `eliminate_duplicates` settled by the problem, if they are None."""
        can_normalize = self.measures_distances() or not is_built_in(self)
        return self.settled(
            normalize=can_normalize and problem.normalizes(None), eliminate_duplicates=problem.has_wasteful_repeats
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
        """What the options name, under the options' names: `self.parts.sorter` is the sorter itself."""
        makers = (item for spec in _option_specs(type(self)) for item in spec.metadata["parts"].items())
        return SimpleNamespace(**self.fixed_parts, **{name: make(self) for name, make in makers})

    def settings(self) -> dict[str, Any]:
        """All that tells this configuration from another of its class."""
        options = {spec.name: getattr(self, spec.name) for spec in dataclasses.fields(self)}
        return options | {name: value for name, value in vars(self).items() if name not in ("parts", "_given")}

    def changed_options(self) -> dict[str, Any]:
        """Return the options that differ from their defaults, by name.

        Seeds and stored runs go by these. An option that the problem settles counts only where it is switched on.
        """
        values = ((spec, getattr(self, spec.name)) for spec in dataclasses.fields(self))
        changed = ((spec, value) for spec, value in values if not _same(value, spec.default))
        return dict(sorted((spec.name, value) for spec, value in changed if not _is_switched_off(spec, value)))

    def as_call(self, **further: Any) -> str:
        """Return the name with the changed options and any further ones, as in "spea2(normalize=True)"."""
        options = sorted((self.changed_options() | further).items())
        return f"{self.name}({', '.join(f'{k}={name_of(v) if callable(v) else repr(v)}' for k, v in options)})"

    def with_options(self, **options: Any) -> Self:
        """A copy with these options changed."""
        valid = [spec.name for spec in dataclasses.fields(self) if spec.init]
        options = {match(f"{self.name} option", name, valid): value for name, value in options.items()}
        return self._changed(options, self._given | options.keys())

    def with_defaults(self, **options: Any) -> Self:
        """A copy that takes these values, such as a paper's, for the built-in options that were left unsaid.

        Options that it lacks are passed over, and so are rates that its own operators would ignore.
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
        """Whether a subclass assigns to the option in its body, as in `crossover_rate = 0.5`, with no new field."""
        owner = next(cls for cls in type(self).__mro__ if name in vars(cls))
        own, *inherited = (vars(cls).get("__dataclass_fields__", {}).get(name) for cls in owner.__mro__)
        return own is None or own in inherited

    def _changed(self, options: dict[str, Any], given: frozenset[str]) -> Self:
        """Without calling `__init__`, which a subclass may have replaced."""
        changed = object.__new__(type(self))
        vars(changed).update(self.__getstate__() | options | {"_given": given})
        changed.__post_init__()
        return changed


Class = TypeVar("Class", bound=type)
_BUILT_IN: set[type] = set()


def compilable(cls: Class) -> Class:
    """Marks a built-in algorithm whose `offspring` and `survive` call only steps and kernels. Not inherited."""
    _BUILT_IN.add(cls)
    with_compiled_methods(cls)
    return cls


def is_built_in(algorithm: Algorithm) -> bool:
    return type(algorithm) in _BUILT_IN


def check_steps(algorithm: object) -> None:
    for step in ("offspring", "survive"):
        if isinstance(algorithm, Algorithm) and getattr(type(algorithm), step) is getattr(Algorithm, step):
            raise InputError(f"algorithm {algorithm.name} needs a method {step}()")


class IneffectiveOptionError(InputError):
    """An option was set that the other options leave without effect."""


def _option_specs(cls: type) -> list[dataclasses.Field[Any]]:
    """The fields made by `option`, also where a subclass has given one a plain default."""
    specs: dict[str, dataclasses.Field[Any]] = {}
    for base in reversed(cls.__mro__):
        fields = vars(base).get("__dataclass_fields__", {})
        specs |= {name: spec for name, spec in fields.items() if "check" in spec.metadata}
    return list(specs.values())


def _is_switched_off(spec: dataclasses.Field[Any], value: Any) -> bool:
    return spec.name in _DECIDED_BY_THE_PROBLEM and spec.default is None and value is False


def _same(value: Any, default: Any) -> bool:
    return value is default or (not isinstance(value, np.ndarray) and bool(value == default))
