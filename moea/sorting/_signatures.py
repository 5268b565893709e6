"""The sweep of `auto` for four objectives or more.

A point's signature packs its objectives into one word, and a front is a list of its members' signatures. Each full
chunk of that list is arranged into groups of nearby members, like the leaves of a k-d tree. A group's floor is the
least of each objective in it. If the floor does not dominate a point, no member does, and the group is skipped.
"""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints
from moea.sorting._on_demand import admit, distinct_points, empty_fronts, grow_front, positions_in, ranks_of_rows
from moea.sorting._order import argsort

_BLOCK = 256  # signatures that are tested before a match ends the search
_CHUNK, _GROUP = 1024, 32
_STEP_COST = 4  # testing a floor takes as long as scanning so many signatures
_PACKED_OBJECTIVES = 12


@kernel
def _signatures(points: Floats) -> tuple[Ints, int, int]:
    """Pack the leading bits of each point's positions in the objectives after the first into one word.

    Each field has a guard bit above it. Subtracting one word from another with its guards set leaves them all set
    exactly if no field of the first is larger: one operation tests every objective. Return the signatures, the mask of
    the guards, and the bits in a field.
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
    return signatures, guards, bits


@inner_kernel
def _last_match(signatures: Ints, start: int, stop: int, guarded: int, guards: int) -> int:
    """Return the last index in the range whose signature is nowhere larger, or -1. This loop is vectorised."""
    last = -1
    for k in range(start, stop):
        last = max(last, k if (guarded - signatures[np.uint64(k)]) & guards == guards else -1)
    return last


@inner_kernel
def _has_dominator(points: Floats, p: int, members: Ints, start: int, stop: int, guarded: int, guards: int) -> bool:
    """Return whether a member in the range dominates point p, whose signature with the guards set is `guarded`."""
    while stop > start:
        block = max(start, stop - _BLOCK)
        match = _last_match(members[0], block, stop, guarded, guards)
        stop = max(match, block)
        if match >= 0:  # a signature may be coarse, so the values decide
            dominated = True
            for objective in range(1, points.shape[1]):
                dominated &= points[members[1, match], objective] <= points[p, objective]
            if dominated:
                return True
    return False


@kernel
def _arrange_chunk(members: Ints, start: int, floors: Ints, guards: int, bits: int) -> None:
    """Halve a chunk at the median of one field after another, down to its groups, and write their floors."""
    signatures, indices = members[0, start : start + _CHUNK], members[1, start : start + _CHUNK]
    keys, size, shift, mask = np.empty(_CHUNK), _CHUNK, 0, (1 << bits) - 1
    while size > _GROUP:
        largest = 0
        for k in range(_CHUNK):
            largest = max(largest, (signatures[k] >> shift) & mask)
        for k in range(_CHUNK):
            keys[k] = (k & -size) * (largest + 1) + size * ((signatures[k] >> shift) & mask)
        old_signatures, old_indices = signatures.copy(), indices.copy()
        for k, old in enumerate(argsort(keys)):
            signatures[k], indices[k] = old_signatures[old], old_indices[old]
        size, shift = size // 2, shift + bits + 1 if guards >> (shift + bits + 1) else 0
    for group in range(len(floors)):
        floors[group] = shift = 0
        while guards >> shift:
            least = mask
            for signature in signatures[group * _GROUP : (group + 1) * _GROUP]:
                least = min(least, (signature >> shift) & mask)
            floors[group] |= least << shift
            shift += bits + 1


@kernel
def sweep_signatures(F: Floats, needed: int) -> tuple[Ints, bool]:
    """Rank by ENS with binary search, scanning each front's signatures. Also return whether the sweep finished."""
    points, copies, place = distinct_points(F)
    n, n_obj = points.shape
    signatures, guards, bits = _signatures(points)
    fronts, sizes = np.empty(n, np.int64), np.zeros(n, np.int64)
    members, extents = empty_fronts(n)
    floors = np.empty(members.shape[1] // _GROUP + 1, np.int64)  # a front's begin at its own start over `_GROUP`
    n_open = ranked = used = 0
    scans_left = 20_000.0 * 3.0 ** (n_obj - 4) * n
    for p in range(n):
        front, beyond, guarded = 0, n_open, signatures[p] | guards
        middle = n_open - 1 if ranked >= needed else n_open >> 1
        while front < beyond:
            start, length = extents[middle, 0], extents[middle, 1]
            group = length // _CHUNK * (_CHUNK // _GROUP)
            dominated = _has_dominator(points, p, members, start + group * _GROUP, start + length, guarded, guards)
            scans_left -= length - group * (_GROUP - _STEP_COST)
            while group > 0 and not dominated:
                group -= 1
                if (guarded - floors[np.uint64(start // _GROUP + group)]) & guards == guards:
                    first = start + group * _GROUP
                    dominated = _has_dominator(points, p, members, first, first + _GROUP, guarded, guards)
                    scans_left -= 2 * _GROUP
            front, beyond = (middle + 1, beyond) if dominated else (front, middle)
            middle = (front + beyond) >> 1
        if scans_left < 0:
            return place, False
        fronts[p] = front
        if front == n_open and ranked >= needed:
            continue
        start, length = extents[front, 0], extents[front, 1]
        if length == extents[front, 2]:
            for group in range(length // _GROUP):
                floors[used // _GROUP + group] = floors[start // _GROUP + group]
            start, used = used, grow_front(members, extents, front, used)
        members[0, start + length], members[1, start + length] = signatures[p], p
        extents[front, 1] = length + 1
        if (length + 1) % _CHUNK == 0:
            first = start + length + 1 - _CHUNK
            _arrange_chunk(members, first, floors[first // _GROUP : (first + _CHUNK) // _GROUP], guards, bits)
        n_open, ranked = admit(front, copies[p], sizes, n_open, ranked, needed)
    return ranks_of_rows(fronts, place, n_open), True
