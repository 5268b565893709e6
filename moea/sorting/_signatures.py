"""The sweep of `auto` for four objectives or more."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._on_demand import admit, distinct_points, empty_fronts, grow_front, positions_in, ranks_of_rows

_BLOCK = 256
_PACKED_OBJECTIVES = 12


@kernel
def _signatures(points: Floats) -> tuple[Ints, int]:
    """Pack the leading bits of each point's positions in the objectives after the first into one word.

    Each field has a guard bit above it, returned as a mask. Subtracting one word from another with its guards
    set leaves them all set exactly if no field of the first is larger: one operation tests every objective.
    """
    n, n_obj = points.shape
    n_fields = min(n_obj - 1, _PACKED_OBJECTIVES)
    bits = min(63 // max(n_fields, 2) - 1, 30)
    scale = min(1.0, (1 << bits) / max(n, 1))
    signatures, guards = np.zeros(n, np.int64), 0
    for field in range(n_fields):
        positions = positions_in(points, field + 1)
        for p in range(n):
            signatures[p] |= int(positions[p] * scale) << (field * (bits + 1))
        guards |= 1 << (field * (bits + 1) + bits)
    return signatures, guards


@inner_kernel
def _last_match(signatures: Ints, start: int, stop: int, guarded: int, guards: int) -> int:
    """Return the last index in the range whose signature is nowhere larger, or -1. This loop is vectorised."""
    last = -1
    for k in range(start, stop):
        last = max(last, k if (guarded - signatures[np.uint64(k)]) & guards == guards else -1)
    return last


@kernel
def sweep_signatures(F: Floats, needed: int) -> tuple[Ints, bool]:
    """Rank by ENS with binary search, scanning each front's signatures. Also return whether the sweep finished."""
    points, copies, place = distinct_points(F)
    n, n_obj = points.shape
    signatures, guards = _signatures(points)
    fronts, sizes = np.empty(n, np.int64), np.zeros(n, np.int64)
    members, extents = empty_fronts(n)
    member_signatures = members[0]
    n_open = ranked = used = 0
    scans_left = 20_000.0 * 3.0 ** (n_obj - 4) * n
    for p in range(n):
        front, beyond = 0, n_open
        middle = n_open - 1 if ranked >= needed else n_open >> 1
        while front < beyond:
            start = extents[middle, 0]
            stop, dominated = start + extents[middle, 1], False
            while stop > start and not dominated:
                block = max(start, stop - _BLOCK)
                match = _last_match(member_signatures, block, stop, signatures[p] | guards, guards)
                scans_left -= stop - block
                stop = max(match, block)
                if match >= 0:  # a signature may be coarse, so the values decide
                    dominated = True
                    for objective in range(1, n_obj):
                        dominated &= points[members[1, match], objective] <= points[p, objective]
            front, beyond = (middle + 1, beyond) if dominated else (front, middle)
            middle = (front + beyond) >> 1
        if scans_left < 0:
            return place, False
        fronts[p] = front
        if front == n_open and ranked >= needed:
            continue
        if extents[front, 1] == extents[front, 2]:
            used = grow_front(members, extents, front, used)
        end = extents[front, 0] + extents[front, 1]
        members[0, end], members[1, end] = signatures[p], p
        extents[front, 1] += 1
        n_open, ranked = admit(front, copies[p], sizes, n_open, ranked, needed)
    return ranks_of_rows(fronts, place, n_open), True
