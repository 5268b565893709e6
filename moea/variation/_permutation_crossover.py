"""Crossover of permutations. Each row of X holds each of the items 0 to n - 1 once.

A rule writes one child of two parents. Rows 2k and 2k+1 cross with the mean of their rates, and their two children come
from the same random numbers, with the parents' roles exchanged.
"""

import numpy as np
from numpy.random import Generator

from moea.compiler import inner_kernel, kernel, step
from moea.core import Floats, InputError, Ints, first_non_permutation
from moea.variation._permutation_mutation import any_other

_ORDER, _PARTIALLY_MAPPED, _EDGE = range(3)
_NONE = -1


@kernel
def order_child(first: Ints, second: Ints, start: int, stop: int, child: Ints) -> None:
    """Write the child of order crossover (OX, Davis 1985).

    The first parent's items between the cuts keep their places. The other items follow from the second cut on, wrapping
    around the end, in the order that the second parent has them from there.
    """
    n = len(child)
    is_kept = np.zeros(n, np.bool_)
    for place in range(start, stop):
        child[place] = first[place]
        is_kept[first[place]] = True
    free = stop
    for place in range(stop, stop + n):
        item = second[_around(place, n)]
        if not is_kept[item]:
            child[_around(free, n)] = item
            free += 1


@inner_kernel
def _around(place: int, n: int) -> int:
    return place - n if place >= n else place


@kernel
def partially_mapped_child(first: Ints, second: Ints, start: int, stop: int, child: Ints) -> None:
    """Write the child of partially mapped crossover (PMX, Goldberg and Lingle 1985).

    It is the second parent, after the swaps that give it the first parent's items between the cuts.
    """
    place_of = np.empty(len(child), np.int64)
    for place in range(len(child)):
        child[place] = second[place]
        place_of[second[place]] = place
    for place in range(start, stop):
        wanted, displaced = first[place], child[place]
        child[place], child[place_of[wanted]] = wanted, displaced
        place_of[wanted], place_of[displaced] = place, place_of[wanted]


@kernel
def edge_child(first: Ints, second: Ints, uniforms: Floats, child: Ints) -> None:
    """Write the child of edge recombination (Whitley, Starkweather and Fuquay 1989), which reads parents as tours.

    From the first parent's first item, go on to that neighbour in either parent which has the fewest neighbours left.
    `uniforms` has a number per place, which breaks a tie, or picks any item that is left if no neighbour is.
    """
    n = len(child)
    neighbours, n_left = _edge_map(first, second)
    is_used = np.zeros(n, np.bool_)
    candidates = np.empty(n, np.int64)
    item = first[0]
    for place in range(n - 1):
        child[place], is_used[item] = item, True
        count, fewest = 0, n
        for k in range(4):
            neighbour = neighbours[item, k]
            if neighbour == _NONE or is_used[neighbour]:
                continue
            n_left[neighbour] -= 1
            if n_left[neighbour] < fewest:
                count, fewest = 0, n_left[neighbour]
            if n_left[neighbour] == fewest:
                candidates[count] = neighbour
                count += 1
        if count == 0:
            for other in range(n):
                candidates[count] = other
                count += not is_used[other]
        item = candidates[int(uniforms[place] * count)]
    child[n - 1] = item


@kernel
def _edge_map(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Return each item's distinct neighbours in the two parents, and their number."""
    n = len(first)
    neighbours, counts = np.full((n, 4), _NONE), np.zeros(n, np.int64)
    for parent in (first, second):
        for place in range(n):
            item = parent[place]
            for neighbour in (parent[place - 1], parent[_around(place + 1, n)]):
                is_new = True
                for k in range(counts[item]):
                    is_new &= neighbours[item, k] != neighbour
                if is_new:
                    neighbours[item, counts[item]] = neighbour
                    counts[item] += 1
    return neighbours, counts


@inner_kernel
def _two_different(n: int, u: float, v: float) -> tuple[int, int]:
    """Return two different random numbers below n, the smaller first."""
    one = int(u * n)
    other = any_other(one, n, v)
    return min(one, other), max(one, other)


@kernel
def cross_permutations(X: Floats, rule: int, rate: Floats, uniforms: Floats, n_children: int) -> None:
    """Cross X in place. `uniforms` has a row for each pair: whether it crosses, then two cuts or a number per place."""
    if first_non_permutation(X) >= 0:  # the rules look items up by their numbers
        raise InputError("a parent is not a permutation: it must hold each of the numbers 0 to n - 1 once")
    n = X.shape[1]
    parents, child = X.astype(np.int64), np.empty(n, np.int64)
    for pair in range(len(X) // 2):
        if uniforms[pair, 0] >= 0.5 * (rate[2 * pair] + rate[2 * pair + 1]):
            continue
        start, stop = _two_different(n + 1, uniforms[pair, 1], uniforms[pair, 2])
        for k in range(n_children):
            first, second = parents[2 * pair + k], parents[2 * pair + 1 - k]
            if rule == _ORDER:
                order_child(first, second, start, stop, child)
            elif rule == _PARTIALLY_MAPPED:
                partially_mapped_child(first, second, start, stop, child)
            else:
                edge_child(first, second, uniforms[pair, 1:], child)
            for place in range(n):
                X[2 * pair + k, place] = child[place]


@step
def cross_by_order(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, needed: int
) -> None:
    cross_permutations(X, _ORDER, rate, rng.random((len(X) // 2, 3)), needed)


@step
def cross_by_mapping(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, needed: int
) -> None:
    cross_permutations(X, _PARTIALLY_MAPPED, rate, rng.random((len(X) // 2, 3)), needed)


@step
def cross_by_edges(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, needed: int
) -> None:
    cross_permutations(X, _EDGE, rate, rng.random((len(X) // 2, 1 + X.shape[1])), needed)
