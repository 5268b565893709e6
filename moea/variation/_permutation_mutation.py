"""Mutation of permutations. With probability `rate`, each position starts a move to a random other position."""

from numpy.random import Generator

from moea.compiler import inner_kernel, kernel, step
from moea.core import Floats

_INVERSION, _SWAP, _INSERTION = range(3)


@inner_kernel
def any_other(number: int, n: int, u: float) -> int:
    """Return a number below n other than `number`, chosen uniformly by u."""
    other = min(int(u * (n - 1)), n - 2)
    return other + (other >= number)


@inner_kernel
def invert(x: Floats, one: int, other: int) -> None:
    """Reverse the items from one position to the other. This changes two edges of a tour."""
    left, right = min(one, other), max(one, other)
    while left < right:
        swap(x, left, right)
        left, right = left + 1, right - 1


@inner_kernel
def swap(x: Floats, one: int, other: int) -> None:
    x[one], x[other] = x[other], x[one]


@inner_kernel
def insert(x: Floats, one: int, other: int) -> None:
    """Remove the item at one position, and insert it at the other."""
    direction = 1 if one < other else -1
    for place in range(one, other, direction):
        swap(x, place, place + direction)


@kernel
def mutate_permutations(X: Floats, move: int, rate: Floats, uniforms: Floats) -> None:
    """Mutate X in place. `uniforms` has a number for each row and position."""
    n = X.shape[1]
    for row in range(len(X)):
        for place in range(n):
            if uniforms[row, place] >= rate[row]:
                continue
            other = any_other(place, n, uniforms[row, place] / rate[row])  # uniform again, given that it moves
            if move == _INVERSION:
                invert(X[row], place, other)
            elif move == _SWAP:
                swap(X[row], place, other)
            else:
                insert(X[row], place, other)


@step
def mutate_by_inversion(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    mutate_permutations(X, _INVERSION, rate, rng.random(X.shape))


@step
def mutate_by_swap(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    mutate_permutations(X, _SWAP, rate, rng.random(X.shape))


@step
def mutate_by_insertion(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    mutate_permutations(X, _INSERTION, rate, rng.random(X.shape))
