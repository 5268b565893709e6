"""The options that name a part, for the algorithms to list among their fields."""

from collections.abc import Callable
from typing import Any

from moea.compiler import Part
from moea.core import IneffectiveOptionError, name_of, one_of, option, optional
from moea.diversity import TRUNCATIONS, truncation_for
from moea.sorting import SORTERS, sorter_for
from moea.variation import CROSSOVERS, MUTATIONS, VARIATIONS, Operators, operators_for

# What a function of the user's, given as the option on the left, leaves without effect.
_WITHOUT_EFFECT = {
    "variation": ("crossover", "mutation", "crossover_rate", "mutation_rate", "crossover_index", "mutation_index"),
    "crossover": ("crossover_rate", "crossover_index"),
    "mutation": ("mutation_rate", "mutation_index"),
}


def sorter_option() -> Any:
    """Return the option `sorter`, whose part is the sorting function."""
    return option("auto", one_of(*SORTERS, or_function=True), sorter=_sorter)


def truncation_option(only: str | None = None) -> Any:
    """Return the option `truncation`. Its part is None for crowding, which survival computes anyway."""
    check = one_of(only) if only else one_of(*TRUNCATIONS, or_function=True)
    return option(only or "crowding", check, truncation=_truncation)


def tournament_option(default: str) -> Any:
    """Return the option `tournament`, whose part says whether contestants are drawn with replacement."""
    return option(default, one_of("shuffle", "replacement"), tournament=_with_replacement)


def form_option() -> Any:
    """Return the option `form`, for an algorithm whose paper and whose program in PlatEMO differ."""
    return option("paper", one_of("paper", "platemo"), is_platemo=_is_platemo)


def variation_option(*, or_function: bool = True) -> Any:
    """Return the option `variation`. Its part holds both operators, and heeds `crossover` and `mutation`."""
    return option("sbx", one_of(*VARIATIONS, or_function=or_function), variation=operators)


def variation_or_de_option() -> Any:
    """Return the option `variation` with differential evolution among its choices. It needs DE's own options."""
    return option("sbx", one_of(*VARIATIONS, "de", "de-reset", or_function=True), variation=operators_or_de)


def crossover_option(*, or_function: bool = True) -> Any:
    """Return the option `crossover`, which replaces the variation's crossover."""
    return option(None, optional(one_of(*CROSSOVERS, or_function=or_function)))


def mutation_option(*, or_function: bool = True, **parts: Callable[[Any], Operators]) -> Any:
    """Return the option `mutation`, which replaces the variation's mutation."""
    return option(None, optional(one_of(*MUTATIONS, or_function=or_function)), **parts)


def operators(algorithm: Any, variation: str | None = None) -> Operators:
    """Return the operators that the algorithm's options name. Refuse an option that they would ignore."""
    changed = algorithm.changed_options()
    for kind, ineffective in _WITHOUT_EFFECT.items():
        function = getattr(algorithm, kind, None)
        for name in ineffective if callable(function) else ():
            if name in changed:
                raise IneffectiveOptionError(f"{name} has no effect on {kind} {name_of(function)!r}")
    return operators_for(variation or algorithm.variation, getattr(algorithm, "crossover", None), algorithm.mutation)


def uses_de(algorithm: Any) -> bool:
    """Return whether differential evolution takes the place of the algorithm's crossover."""
    return algorithm.variation in ("de", "de-reset")


def operators_or_de(algorithm: Any) -> Operators:
    """Return the operators, with the flags `is_de`, `resets` and `clips` for differential evolution."""
    is_de = uses_de(algorithm)
    if algorithm.clip_to_bounds and algorithm.variation != "de":
        raise IneffectiveOptionError("clip_to_bounds has no effect without variation='de'")
    for name in ("crossover", "crossover_index") if is_de else ("scale_factor",):
        if name in algorithm.changed_options():
            raise IneffectiveOptionError(f"{name} has no effect {'with' if is_de else 'without'} variation='de'")
    variation = operators(algorithm, "sbx" if is_de else None)
    variation.is_de = is_de
    variation.resets = algorithm.variation == "de-reset"
    variation.clips = algorithm.clip_to_bounds
    return variation


def check_sizes(algorithm: Any, n_points: int, n_obj: int | None) -> None:
    """Refuse sizes that the algorithm's sorter, or its truncation if it has one, cannot handle."""
    sorter_for(algorithm.sorter).check(n_points, n_obj)
    if hasattr(algorithm, "truncation"):
        truncation_for(algorithm.truncation).check(n_points)


def truncates_by_distance(algorithm: Any) -> bool:
    """Return whether the truncation depends on units. Crowding does not, since it divides by each range."""
    return algorithm.truncation != "crowding"


def _sorter(algorithm: Any) -> Part:
    return sorter_for(algorithm.sorter).part()


def _is_platemo(algorithm: Any) -> bool:
    return algorithm.form == "platemo"


def _with_replacement(algorithm: Any) -> bool:
    return algorithm.tournament == "replacement"


def _truncation(algorithm: Any) -> Part | None:
    return None if algorithm.truncation == "crowding" else truncation_for(algorithm.truncation).part()
