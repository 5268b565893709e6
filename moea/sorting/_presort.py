"""The presort of Liu, Zeng and Zhao (2011, inferred), Definition 4: a quicksort that counts its comparisons."""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, Ints


@kernel
def presort(F: Floats) -> tuple[Ints, int]:
    """Return the row indices in lexicographic order, with equal rows by index, and the number of comparisons.

    The pivot is the middle element. A range still unsorted after 2 log2 N splits goes to heapsort, which
    keeps the worst case at O(N log N).
    """
    order = np.arange(len(F))
    comparisons = 0
    ranges = [(0, len(F) - 1, 2 * int(np.log2(len(F) + 1)))]
    while ranges:
        first, last, splits_left = ranges.pop()
        while first < last and splits_left > 0:
            middle, count = _partition(F, order, first, last)
            comparisons += count
            splits_left -= 1
            if middle + 1 < last:
                ranges.append((middle + 1, last, splits_left))
            last = middle - 1
        if first < last:
            comparisons += _heapsort(F, order[first : last + 1])
    return order, comparisons


@inner_kernel
def _precedes(F: Floats, p: int, q: int) -> bool:
    i, j = np.uint64(p), np.uint64(q)
    for objective in range(F.shape[1]):
        if F[i, objective] != F[j, objective]:
            return F[i, objective] < F[j, objective]
    return p < q


@inner_kernel
def _partition(F: Floats, order: Ints, first: int, last: int) -> tuple[int, int]:
    """Partition a range by Hoare's scheme. Return the pivot's final position, and the number of comparisons."""
    middle = (first + last) // 2
    pivot = order[middle]
    order[middle] = order[first]
    i, j, comparisons = first + 1, last, 0
    while True:
        while i <= last:
            comparisons += 1
            if not _precedes(F, order[i], pivot):
                break
            i += 1
        while j > first:
            comparisons += 1
            if not _precedes(F, pivot, order[j]):
                break
            j -= 1
        if i >= j:
            order[first] = order[j]
            order[j] = pivot
            return j, comparisons
        order[i], order[j] = order[j], order[i]
        i, j = i + 1, j - 1


@kernel
def _heapsort(F: Floats, heap: Ints) -> int:
    comparisons, size, unheaped = 0, len(heap), len(heap) // 2
    while size > 1:
        if unheaped > 0:
            unheaped -= 1
        else:
            size -= 1
            heap[0], heap[size] = heap[size], heap[0]
        parent = unheaped
        while 2 * parent + 1 < size:
            child = 2 * parent + 1
            if child + 1 < size:
                comparisons += 1
                child += _precedes(F, heap[child], heap[child + 1])
            comparisons += 1
            if not _precedes(F, heap[parent], heap[child]):
                break
            heap[parent], heap[child] = heap[child], heap[parent]
            parent = child
    return comparisons
