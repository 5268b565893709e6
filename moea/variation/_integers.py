"""Crossover and mutation of whole numbers.

Rounding the operators for real numbers is not enough, since on a narrow range their small steps all round to zero.
"""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints


@kernel
def round_columns(X: Floats, columns: Ints) -> None:
    for row in range(len(X)):
        for column in columns:
            X[row, column] = np.rint(X[row, column]) + 0.0  # the sum turns -0 into 0


@kernel
def copy_columns(source: Floats, X: Floats, columns: Ints) -> None:
    for row in range(len(X)):
        for column in columns:
            X[row, column] = source[row, column]


@kernel
def two_point_crossover(X: Floats, bits: Ints, rate: Floats, uniforms: Floats) -> None:
    """Rows 2k and 2k+1 exchange the bits between two cuts, which keeps neighbouring bits together.

    `uniforms` has a row per pair: whether it crosses, and the two cuts.
    """
    for pair in range(len(X) // 2):
        if uniforms[pair, 0] < 0.5 * (rate[2 * pair] + rate[2 * pair + 1]):
            one_cut = int(uniforms[pair, 1] * (len(bits) + 1))
            other_cut = int(uniforms[pair, 2] * (len(bits) + 1))
            for bit in bits[min(one_cut, other_cut) : max(one_cut, other_cut)]:
                X[2 * pair, bit], X[2 * pair + 1, bit] = X[2 * pair + 1, bit], X[2 * pair, bit]


@kernel
def whole_number_mutation(
    X: Floats, columns: Ints, lower: Floats, upper: Floats, rate: Floats, index: Floats, uniforms: Floats
) -> None:
    """With probability `rate` a gene takes a polynomial step, rounded up to a whole one, so a bit flips.

    At a bound the step goes inward. `uniforms` has a number per row and listed column.
    """
    for row in range(len(X)):
        for k, column in enumerate(columns):
            if uniforms[row, k] >= rate[row]:
                continue
            u = uniforms[row, k] / rate[row]  # uniform again, given that the gene mutates
            delta = 1.0 - (2.0 * min(u, 1.0 - u)) ** (1.0 / (index[row] + 1.0))
            length = max(np.ceil(delta * (upper[column] - lower[column])), 1.0)
            value = X[row, column]
            upward = value == lower[column] or (u > 0.5 and value < upper[column])
            X[row, column] = min(value + length, upper[column]) if upward else max(value - length, lower[column])


@kernel
def uniform_crossover(X: Floats, categories: Ints, crosses: Floats, rate: Floats, uniforms: Floats) -> None:
    """Let rows 2k and 2k+1 exchange each category with probability 0.5.

    `crosses` has a uniform number for each pair, and `uniforms` has one for each pair and category.
    """
    for pair in range(len(X) // 2):
        if crosses[pair] < 0.5 * (rate[2 * pair] + rate[2 * pair + 1]):
            for k, column in enumerate(categories):
                if uniforms[pair, k] < 0.5:
                    X[2 * pair, column], X[2 * pair + 1, column] = X[2 * pair + 1, column], X[2 * pair, column]


@kernel
def from_any_parent(X: Floats, parents: Floats, categories: Ints, uniforms: Floats) -> None:
    """Give child i each category from a random one of its parents, which are the rows i, i + len(X), ..."""
    for row in range(len(X)):
        for k, column in enumerate(categories):
            X[row, column] = parents[row + len(X) * int(uniforms[row, k] * (len(parents) // len(X))), column]


@kernel
def category_mutation(
    X: Floats, categories: Ints, lower: Floats, upper: Floats, rate: Floats, uniforms: Floats
) -> None:
    """With probability `rate`, replace each category by another one, chosen uniformly."""
    for row in range(len(X)):
        for k, column in enumerate(categories):
            if uniforms[row, k] < rate[row]:
                u = uniforms[row, k] / rate[row]  # uniform again, given that the gene mutates
                other = min(lower[column] + np.floor(u * (upper[column] - lower[column])), upper[column] - 1)
                X[row, column] = other + (other >= X[row, column])
