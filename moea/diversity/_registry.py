"""The truncations by name, and a user's function in the same form."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.compiler import Part
from moea.core import Floats, InputError, Ints, look_up, name_of
from moea.diversity._clustering import truncate_by_clustering
from moea.diversity._crowding import truncate_by_crowding
from moea.diversity._spanning_tree import truncate_by_tree
from moea.diversity._spea2 import truncate_by_spea2

TruncationChoice = str | Callable[..., Any]


@dataclass(frozen=True)
class Truncation:
    """A method of truncation. `cut(F, keep)` may assume that 1 <= keep < len(F), and returns ascending indices."""

    name: str
    cut: Callable[[Floats, int], Ints]
    summary: str
    max_points: int | None = None

    def part(self) -> Part:
        return Part(self.cut, "matrix int" if TRUNCATIONS.get(self.name) is self else None)

    def check(self, n_points: int) -> None:
        if self.max_points is not None and n_points > self.max_points:
            raise InputError(
                f"truncation {self.name!r} needs quadratic memory and takes at most {self.max_points:,} "
                f"points, not {n_points:,}; use 'spanning-tree'"
            )


TRUNCATIONS = {
    truncation.name: truncation
    for truncation in (
        Truncation("crowding", truncate_by_crowding, "the largest crowding distances, computed once"),
        Truncation("spanning-tree", truncate_by_tree, "drop an end of a spanning tree's shortest edge"),
        Truncation("clustering", truncate_by_clustering, "one point per average-linkage cluster", 20_000),
        Truncation("spea2", truncate_by_spea2, "drop the point with the closest neighbours"),
    )
}


def truncation_for(choice: TruncationChoice) -> Truncation:
    """Return the truncation of that name, or wrap a user's function as one whose result is checked."""
    if callable(choice):
        return Truncation(name_of(choice), functools.partial(_cut_with, choice), "your own")
    return look_up("truncation", choice, TRUNCATIONS)


def _cut_with(function: Callable[..., Any], F: Floats, keep: int) -> Ints:
    returned = function(F.copy(), keep)
    try:
        kept = np.asarray(returned)
    except ValueError:
        kept = np.asarray(None)
    if kept.dtype.kind not in "iu":
        fault = f"{kept.dtype} values" if kept.ndim else f"a {type(returned).__name__}"
    elif kept.shape != (keep,):
        fault = f"shape {kept.shape}"
    elif kept.min() < 0 or kept.max() >= len(F):
        fault = f"index {kept.min() if kept.min() < 0 else kept.max()}"
    elif len(distinct := np.unique(kept)) < keep:
        fault = "an index twice"
    else:
        return distinct.astype(np.int64)
    raise InputError(
        f"truncation {name_of(function)!r} must return {keep} distinct indices from 0 to {len(F) - 1}, "
        f"but returned {fault}"
    )
