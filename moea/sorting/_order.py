"""Stable sorts for kernels. numba's own are slower, and take seconds to compile."""

from typing import Any

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Bools, Floats, Ints

_SHORT = 24
_GROUPS = 64
_ONE = np.uint64(1)
_SIZE, _INFINITY = 2**63 - 1, 0x7FF << 52  # the bits of a float without its sign, and those of infinity


@kernel
def argsort(values: Floats) -> Ints:
    """Return the indices that sort the values in ascending order, with ties by index.

    Values are dealt into N buckets of equal width, which nearly sorts smooth data in linear time. A crowded
    bucket is merge-sorted, so the worst case is O(N log N).
    """
    n = len(values)
    bucket = _buckets(values, n)
    ends = np.zeros(n, np.uint32)
    for i in range(n):
        ends[bucket[i]] += 1
    total = fullest = 0
    for b in range(n):
        size = np.int64(ends[b])
        ends[b] = total
        total += int(size)
        fullest = max(fullest, int(size))
    keys, order = np.empty(n), np.empty(n, np.int64)
    for i in range(n):
        slot = ends[bucket[i]]
        ends[bucket[i]] = slot + 1
        keys[slot], order[slot] = values[i], i
    if fullest > _SHORT:
        start = 0
        for b in range(n):
            if ends[b] - start > _SHORT:
                _merge_sort(keys, order, start, int(np.int64(ends[b])))
            start = int(np.int64(ends[b]))
    _insertion_sort(keys, order, 0, n)
    return order


@kernel
def _buckets(values: Floats, count: int) -> Any:
    """Return the bucket of each value, among `count` buckets of equal width."""
    low, high = finite_range(values)
    scale = min(count / (high - low), 1e300) if high > low else 1.0
    bucket = np.empty(len(values), np.uint32)
    for i in range(len(values)):
        place = (values[i] - low) * scale
        bucket[i] = np.int32(min(place, count - 1.0) if place > 0 else 0.0) if values[i] <= high else count - 1
    return bucket


@kernel
def roughly_sorted(F: Floats) -> tuple[Floats, Ints, Ints]:
    """Group the rows by their first column. Return them, the groups' boundaries, and each row's new index."""
    groups = _buckets(column(F, 0), _GROUPS)
    starts = np.zeros(_GROUPS + 1, np.int64)
    for group in groups:
        starts[group + 1] += 1
    for group in range(_GROUPS):
        starts[group + 1] += starts[group]
    rows, places, free = np.empty(F.shape), np.empty(len(F), np.int64), starts.copy()
    for i, group in enumerate(groups):
        place = places[i] = free[group]
        free[group] = place + 1
        for objective in range(F.shape[1]):
            rows[np.uint64(place), objective] = F[i, objective]
    return rows, starts, places


@kernel
def finite_range(values: Floats) -> tuple[float, float]:
    """Return the least and the greatest finite value, or (0, 0) if there is none."""
    low, high = _INFINITY, -_INFINITY
    for i in range(len(values)):
        # Whole numbers in the same order as the floats, whose comparison can be vectorised.
        bits = int(np.float64(values[i]).view(np.int64))
        size = bits & _SIZE
        key = -size if bits < 0 else size
        low, high = min(low, key if size < _INFINITY else _INFINITY), max(high, key if size < _INFINITY else -_INFINITY)
    return (_float_of(low), _float_of(high)) if low <= high else (0.0, 0.0)


@inner_kernel
def _float_of(key: int) -> float:
    size = float(np.int64(abs(key)).view(np.float64))
    return -size if key < 0 else size


@inner_kernel
def _insertion_sort(keys: Floats, order: Ints, start: int, stop: int) -> None:
    for i in range(start + 1, stop):
        j = np.uint64(i)  # unsigned, which spares each index its test for being negative
        key = keys[j]
        if key < keys[j - _ONE]:
            index = order[j]
            while j > np.uint64(start) and key < keys[j - _ONE]:
                keys[j], order[j] = keys[j - _ONE], order[j - _ONE]
                j -= _ONE
            keys[j], order[j] = key, index


@kernel
def _merge_sort(keys: Floats, order: Ints, start: int, stop: int) -> None:
    width = 8
    for left in range(start, stop, width):
        _insertion_sort(keys, order, left, min(left + width, stop))
    if stop - start <= width:
        return
    left_keys, left_order = np.empty(stop - start), np.empty(stop - start, np.int64)
    while width < stop - start:
        for left in range(start, stop - width, 2 * width):
            for i in range(width):
                left_keys[i], left_order[i] = keys[left + i], order[left + i]
            i, j, end = 0, left + width, min(left + 2 * width, stop)
            while i < width and j < end:  # without a branch on the keys, which no processor could predict
                here, there, out = np.uint64(i), np.uint64(j), np.uint64(i + j - width)
                from_right = keys[there] < left_keys[here]
                keys[out] = keys[there] if from_right else left_keys[here]
                order[out] = left_order[here] + from_right * (order[there] - left_order[here])
                i, j = i + 1 - from_right, j + from_right
            for rest in range(i, width):
                keys[rest + j - width], order[rest + j - width] = left_keys[rest], left_order[rest]
        width *= 2


@kernel
def column(F: Floats, objective: int) -> Floats:
    """Return a contiguous copy of one column of F."""
    values = np.empty(len(F))
    for i in range(len(F)):
        values[i] = F[i, objective]
    return values


@kernel
def lexicographic_order(F: Floats) -> Ints:
    """Return the row indices sorted by the first column, then the second, and so on. Equal rows go by index."""
    n, n_obj = F.shape
    order = argsort(column(F, 0))
    keys = np.empty(n)
    for i in range(n):
        keys[i] = F[np.uint64(order[i]), 0]
    tied = np.ones(n, np.bool_)  # with the row before, in every column so far
    for objective in range(1, n_obj):
        any_tied = False
        for i in range(1, n):
            tied[i] &= keys[i] == keys[i - 1]
            any_tied |= tied[i]
        if not any_tied:
            break
        for i in range(n):
            keys[i] = F[np.uint64(order[i]), objective]
        _sort_ties(keys, order, tied)
    return order


@kernel
def _sort_ties(keys: Floats, order: Ints, tied: Bools) -> None:
    """Sort each run of tied rows that is out of order. Looking only for those saves a branch on every other row."""
    i = 1
    while i < len(keys):
        if tied[np.uint64(i)] & (keys[np.uint64(i)] < keys[np.uint64(i - 1)]):
            start = i - 1
            while start > 0 and tied[start]:
                start -= 1
            while i < len(keys) and tied[i]:
                i += 1
            if i - start > _SHORT:
                _merge_sort(keys, order, start, i)
            else:
                _insertion_sort(keys, order, start, i)
        i += 1


@kernel
def distinct_rows(F: Floats, order: Ints) -> tuple[Floats, Ints]:
    """Return the distinct rows of F, and each row's index among them. `order` is F's lexicographic order."""
    n, n_obj = F.shape
    rows, place = np.empty((n, n_obj)), np.empty(n, np.int64)
    # The scattered reads and writes have loops of their own, in which their cache misses overlap. None has a branch,
    # since no processor could predict which members of a population are copies.
    sorted_place = np.zeros(n, np.uint32)  # at first 1 where a row differs from the one before, then the running sum
    for objective in range(n_obj):
        for k in range(n):
            rows[k, objective] = F[np.uint64(order[k]), objective]
        for k in range(n - 1):
            sorted_place[k + 1] |= rows[k + 1, objective] != rows[k, objective]
    last = 0
    for k in range(n):
        last += int(sorted_place[k])
        sorted_place[k] = last
    count = min(n, last + 1)
    for objective in range(n_obj if count < n else 0):
        for k in range(n):
            rows[sorted_place[k], objective] = rows[k, objective]
    for k in range(n):
        place[np.uint64(order[k])] = sorted_place[k]
    return rows[:count], place
