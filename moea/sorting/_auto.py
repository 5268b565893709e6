"""The fastest exact sort for the input: a sweep chosen by the number of objectives and of points."""

from collections.abc import Callable

from moea.compiler import step
from moea.core import Floats, Ints
from moea.sorting._bitsets import sweep_bitsets
from moea.sorting._jensen import jensen
from moea.sorting._signatures import sweep_signatures
from moea.sorting._staircases import sweep_staircases
from moea.sorting._tails import sweep_tails, sweep_tails_in_groups

# Beyond these the bitsets measured slower, or take so much memory that allocating it can cost more than they save.
_BITSET_POINTS, _BITSET_OBJECTIVES = 1024, range(3, 9)
_CACHED_POINTS = 150_000  # more do not fit in the processor's cache

Uncounted = tuple[Ints, None, None]  # ranks, and no counts of comparisons


def auto(F: Floats, needed: int) -> Uncounted:
    """Rank at least `needed` points with the fastest sweep for this input. Comparisons are not counted."""
    if F.shape[1] == 2 and len(F) > _CACHED_POINTS:
        return sweep_tails_in_groups(F, needed), None, None
    return sweep_for(len(F), F.shape[1])(F, needed)


def sweep_for(n_points: int, n_obj: int) -> Callable[[Floats, int], Uncounted]:
    """Return the fastest sweep for this many points and objectives. It is correct for any other number of points."""
    if n_obj == 2:
        return _by_tails
    if n_points <= _BITSET_POINTS and n_obj in _BITSET_OBJECTIVES:
        return _by_bitsets
    return _by_staircases if n_obj == 3 else _by_signatures


@step
def _by_tails(F: Floats, needed: int) -> Uncounted:
    return sweep_tails(F, needed), None, None


@step
def _by_bitsets(F: Floats, needed: int) -> Uncounted:
    return sweep_bitsets(F, needed), None, None


# The next two are quadratic at worst, and give up once they have cost what divide and conquer would.
@step
def _by_staircases(F: Floats, needed: int) -> Uncounted:
    ranks, finished = sweep_staircases(F, needed)
    return (ranks if finished else jensen(F, needed)[0]), None, None


@step
def _by_signatures(F: Floats, needed: int) -> Uncounted:
    ranks, finished = sweep_signatures(F, needed)
    return (ranks if finished else jensen(F, needed)[0]), None, None
