"""The options `divisions` and `directions` of the algorithms that spread a population along reference directions."""

import hashlib
import warnings
from typing import Any

import numpy as np

from moea.core import POP_SIZE, Floats, IneffectiveOptionError, InputError, floats, option, optional
from moea.diversity import (
    check_count_of_directions,
    checked_divisions,
    count_directions,
    divisions_within,
    reference_directions,
)

_LARGE_POPULATION = 10_000  # members; the papers have a few hundred


class Directions(tuple[tuple[float, ...], ...]):
    """The user's reference directions, each with a sum of 1. This tuple is hashable and prints briefly."""

    def __repr__(self) -> str:
        return f"<{len(self)} rows, {hashlib.sha256(repr(tuple(self)).encode()).hexdigest()[:8]}>"


def divisions_option() -> Any:
    """Return the option `divisions`. Its default, None, is the finest lattice that the population can fill."""
    return option(None, optional(checked_divisions))


def directions_option() -> Any:
    """Return the option `directions`, which takes the user's own reference directions."""
    return option(None, optional(_checked_directions), has_own_directions=_has_own_directions)


def _checked_directions(name: str, values: Any) -> Directions:
    rows = floats(name, values) + 0.0
    if rows.ndim != 2 or not len(rows) or rows.shape[1] < 2:
        raise InputError(f"{name} must have a row per direction and a column per objective, not shape {rows.shape}")
    for row in np.flatnonzero(~(np.isfinite(rows) & (rows >= 0)).all(axis=1) | ~rows.any(axis=1)):
        raise InputError(f"row {row} of {name} must be finite, not negative and not all 0, but is {rows[row].tolist()}")
    shares = rows / rows.max(axis=1, keepdims=True)
    shares /= shares.sum(axis=1, keepdims=True)
    rows = np.where(np.isclose(rows, shares, rtol=1e-12, atol=0), rows, shares)  # a lattice keeps its bits
    firsts = np.unique(rows.round(12), axis=0, return_index=True)[1]
    for row in np.setdiff1d(np.arange(len(rows)), firsts):
        raise InputError(f"row {row} of {name} has the direction of an earlier one")
    return Directions(map(tuple, rows.tolist()))


def _has_own_directions(algorithm: Any) -> bool:
    if algorithm.directions and algorithm.divisions:
        raise IneffectiveOptionError("divisions has no effect beside directions")
    return bool(algorithm.directions)


def directions_for(algorithm: Any, pop_size: int, n_obj: int) -> Floats:
    """Return the reference directions that the algorithm's options ask for."""
    if algorithm.parts.has_own_directions:
        return np.array(algorithm.directions)
    return reference_directions(n_obj, algorithm.divisions or divisions_within(n_obj, pop_size))


def population_for(algorithm: Any, n_obj: int | None, multiple: int = 1) -> int:
    """Return the default population size: the number of directions, rounded up to a multiple of `multiple`."""
    if algorithm.parts.has_own_directions:
        return -(-max(len(algorithm.directions), 2) // multiple) * multiple
    divisions = algorithm.divisions
    if divisions is None or n_obj is None:
        return POP_SIZE
    check_count_of_directions(n_obj, divisions)
    size = -(-count_directions(n_obj, divisions) // multiple) * multiple
    if size > _LARGE_POPULATION:
        warnings.warn(
            f"divisions={divisions} in {n_obj} objectives makes the population {size:,}, and the time of a generation "
            "can grow with its square; use fewer divisions in two layers, or pass that pop_size if you intend it",
            stacklevel=1,
        )
    return size


def check_directions(algorithm: Any, pop_size: int, n_obj: int | None, *, one_member_each: bool) -> None:
    """Refuse directions that do not fit the problem or, with `one_member_each`, that outnumber the population."""
    if algorithm.parts.has_own_directions:
        count, width = np.shape(algorithm.directions)
        if n_obj not in (None, width):
            raise InputError(f"the directions of {algorithm.name} are for {width} objectives, not {n_obj}")
        if one_member_each and count < 2:
            raise InputError(f"{algorithm.name} keeps a member for each direction, and needs at least 2")
        n_obj = width
    elif n_obj is None:
        return
    elif n_obj < 2:
        raise InputError(f"{algorithm.name} needs at least 2 objectives, not {n_obj}")
    else:
        check_count_of_directions(n_obj, algorithm.divisions or 1)
        count = count_directions(n_obj, algorithm.divisions or 1)
    if one_member_each and count > pop_size:
        raise InputError(
            f"{algorithm!r} has {count:,} directions in {n_obj} objectives and keeps a member for each, "
            f"so it needs a pop_size of at least {count:,}, not {pop_size}"
        )
