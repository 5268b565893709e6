"""The sorters by name, and a user's function in the same form."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.compiler import Part
from moea.core import Floats, InputError, Ints, look_up, name_of
from moea.sorting._apns import apns
from moea.sorting._auto import auto, sweep_for
from moea.sorting._bnsa import bnsa
from moea.sorting._ens import ens
from moea.sorting._fnsa import fnsa, fnsa_incremental
from moea.sorting._jensen import jensen
from moea.sorting._nsto import nsto

Sorted = tuple[Ints, int | None, int | None]  # ranks, all comparisons, those of the presort
SorterChoice = str | Callable[..., Any]


@dataclass(frozen=True)
class Sorter:
    """A method of non-dominated sorting. `sort(F, needed)` may assume that 1 <= needed <= len(F)."""

    name: str
    sort: Callable[[Floats, int], Sorted]
    summary: str
    two_objectives_only: bool = False
    max_points: int | None = None
    unchecked: Callable[[Floats, int], object] | None = None  # a user's function alone, to be timed

    def part(self) -> Part:
        """Return the sorter as a part of an algorithm."""
        if self.unchecked:
            return Part(self.sort)
        return Part(self.sort, "matrix int", sweep_for if self.sort is auto else None)

    def check(self, n_points: int, n_obj: int | None) -> None:
        """Raise an `InputError` if the sorter cannot handle these sizes."""
        if self.two_objectives_only and n_obj not in (2, None):
            raise InputError(f"sorter {self.name!r} needs 2 objectives, not {n_obj}; use 'auto' or 'ens'")
        if self.max_points is not None and n_points > self.max_points:
            raise InputError(
                f"sorter {self.name!r} needs quadratic memory and takes at most {self.max_points:,} points, "
                f"not {n_points:,}; use 'auto'"
            )


SORTERS = {
    sorter.name: sorter
    for sorter in (
        Sorter("fnsa", fnsa, "NSGA-II's sort as printed: every pair", max_points=20_000),
        Sorter("fnsa-incremental", fnsa_incremental, "one front at a time, against the front so far"),
        Sorter("apns", apns, "the arena's principle"),
        Sorter("nsto", nsto, "Jensen's sweep for two objectives", two_objectives_only=True),
        Sorter("bnsa", bnsa, "forward comparison, only the fronts needed", two_objectives_only=True),
        Sorter("ens", ens, "efficient non-dominated sort with binary search"),
        Sorter("jensen", jensen, "divide and conquer for any number of objectives"),
        Sorter("auto", auto, "the fastest exact choice, only the fronts needed"),
    )
}


def sorter_for(choice: SorterChoice) -> Sorter:
    """Return the sorter of that name, or wrap a user's function as one whose ranks are checked."""
    if not callable(choice):
        return look_up("sorter", choice, SORTERS)
    call = functools.partial(_call, choice, "needed" in inspect.signature(choice).parameters)
    name = name_of(choice)
    return Sorter(name, functools.partial(_checked, name, call), "your own", unchecked=call)


def _call(function: Callable[..., Any], takes_needed: bool, F: Floats, needed: int) -> object:
    return function(F.copy(), needed=needed) if takes_needed else function(F.copy())


def _checked(name: str, call: Callable[[Floats, int], object], F: Floats, needed: int) -> Sorted:
    returned = call(F, needed)
    try:
        ranks = np.asarray(getattr(returned, "ranks", returned))
    except ValueError:
        ranks = np.empty(0)
    if ranks.shape != (len(F),) or ranks.dtype.kind not in "iuf" or not np.array_equal(ranks, ranks.round()):
        raise InputError(f"sorter {name!r} must return {len(F)} whole numbers, one rank per row")
    # A sorter never changes a run's result, so there is one right answer to hold it to.
    true_ranks = auto(F, len(F))[0]
    wanted = true_ranks <= np.sort(true_ranks)[needed - 1]
    wrong = np.flatnonzero((ranks != true_ranks) & (wanted | (ranks != -1)))
    if len(wrong):
        row = wrong[0]
        raise InputError(
            f"sorter {name!r} gave rank {ranks[row]} to row {row}, {F[row].tolist()}, "
            f"whose rank is {true_ranks[row]} (0 is best)"
        )
    counts = getattr(returned, "comparisons", None), getattr(returned, "presort_comparisons", None)
    return ranks.astype(np.int64), *counts
