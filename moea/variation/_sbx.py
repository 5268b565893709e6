"""Simulated binary crossover (Deb and Agrawal 1995) in its bounded, clipped and unbounded forms.

The kernels cross rows 2k and 2k+1 of X in place. `rate` and `index` hold a value per row, and a pair uses the
mean of its two. `uniforms` has a row per pair: one number per gene, then one that decides whether the pair
crosses. A gene's number is three independent draws in one: its leading bit says whether the gene crosses, the
next whether the children are exchanged, and the rest is u.
"""

import numpy as np
from numpy.random import Generator

from moea.compiler import inner_kernel, kernel, step, uniform_numbers
from moea.core import Floats, Ints
from moea.variation._power import power

_SAME = 1e-14  # Deb's gap below which parents count as equal; on a range under 1 it shrinks with the range
_FAR, _STEEP = 6.0, 21.0  # from this B and this e on, B^-e < 2^-54, and 2 - B^-e is 2 to the last bit
_LANES, _BLOCK = 8, 64  # numbers in the widest vector, and genes that are gathered at a time
_COLUMNS = 25 * _LANES  # the table's columns, so few that it stays in the processor's first cache
_X1, _X2, _LOW, _HIGH, _DRAW, _E, _U, _Q, _EXPONENT, _B, _PLACE, _CHOSEN, _ROWS = range(13)  # and its rows


@inner_kernel
def _spread_factors(u: Floats, alpha: Floats, e: Floats, work: Floats) -> None:
    """Replace alpha by Q = (u alpha)^(1/e) if u <= 1/alpha, and otherwise (2 - u alpha)^(-1/e). Overwrite e too."""
    for k in range(len(u)):
        product = u[k] * alpha[k]
        alpha[k] = product if product <= 1.0 else 2.0 - product
        e[k] = (1.0 if product <= 1.0 else -1.0) / e[k]
    power(alpha, e, work)


@kernel
def bounded_sbx(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, uniforms: Floats, n_children: int = 2
) -> None:
    """Apply Deb's SBX, whose distribution is cut off at the bounds. With one child, a pair's second row is unchanged.

    For parents y1 < y2 and e = index + 1, a child is (y1 + y2)/2 -+ Q (y2 - y1)/2, where Q comes from
    alpha = 2 - B^-e, and B = 1 + 2 (y1 - lower) / (y2 - y1) for the lower child, 1 + 2 (upper - y2) / (y2 - y1) for
    the upper. The genes that cross are gathered into a table, so that this is a few vector loops without branches.
    """
    _cross_by_table(X, lower, upper, rate, index, uniforms, n_children, np.empty((_ROWS, _COLUMNS)))


@inner_kernel
def _cross_by_table(
    X: Floats,
    lower: Floats,
    upper: Floats,
    rate: Floats,
    index: Floats,
    uniforms: Floats,
    n_children: int,
    table: Floats,
) -> None:
    """Do the work of `bounded_sbx` in an inner kernel, so that references to the table's views are not counted."""
    n_pairs, n_var = len(X) // 2, X.shape[1]
    places, chosen = table[_PLACE].view(np.uint64), table[_CHOSEN].view(np.uint64)
    n = 0
    for pair in range(n_pairs):
        crosses = uniforms[pair, n_var] < 0.5 * (rate[2 * pair] + rate[2 * pair + 1])
        e = 0.5 * (index[2 * pair] + index[2 * pair + 1]) + 1.0
        for first in range(0, n_var, _BLOCK):
            if crosses:
                n = _gather(X, pair, first, lower, upper, e, uniforms[pair], table, places, chosen, n)
            if n > _COLUMNS - _BLOCK or (pair == n_pairs - 1 and first + _BLOCK >= n_var):
                whole = _filled_up(table, _X1, _E, n)
                for child in range(n_children):
                    _child_of_gathered(table, whole, child, chosen)
                    for k in range(n):
                        X.flat[places[k] + np.uint64(child * n_var)] = table[_Q, k]
                n = 0


@inner_kernel
def _gather(
    X: Floats,
    pair: int,
    first: int,
    lower: Floats,
    upper: Floats,
    e: float,
    draw: Floats,
    table: Floats,
    places: Ints,
    chosen: Ints,
    n: int,
) -> int:
    """Add the crossing genes of a block to the n genes in the table, and return how many it then holds."""
    p, q = X[2 * pair], X[2 * pair + 1]
    size = min(_BLOCK, len(p) - first)
    for k in range(size):
        gene = np.uint64(first + k)
        chosen[k] = (draw[gene] < 0.5) & (abs(p[gene] - q[gene]) > _SAME * min(upper[gene] - lower[gene], 1.0))
    count = _flags_to_places(chosen, size)
    for k in range(count):
        gene, at = np.uint64(first) + chosen[k], np.uint64(n + k)
        table[_X1, at], table[_X2, at], table[_LOW, at], table[_HIGH, at] = p[gene], q[gene], lower[gene], upper[gene]
        table[_DRAW, at], table[_E, at], places[at] = draw[gene], e, np.uint64(2 * pair * len(p)) + gene
    return n + count


@inner_kernel
def _flags_to_places(flags: Ints, size: int) -> int:
    """Overwrite the first `size` flags with the indices of those that are 1, and return their number."""
    count = np.uint64(0)
    for k in range(size):
        flag, flags[count] = flags[k], k
        count += flag
    return int(np.int64(count))


@inner_kernel
def _filled_up(table: Floats, top: int, bottom: int, count: int) -> int:
    """Pad these rows of the table to whole vectors with copies of their first entry, and return their length."""
    whole = (count + _LANES - 1) // _LANES * _LANES
    for k in range(count, whole):
        for row in range(top, bottom + 1):
            table[row, np.uint64(k)] = table[row, 0]
    return whole


@inner_kernel
def _child_of_gathered(table: Floats, n: int, child: int, near: Ints) -> None:
    """Compute the genes of child 0 or 1, and leave them in the table's row Q."""
    x1, x2, low, high, draw, e = table[_X1], table[_X2], table[_LOW], table[_HIGH], table[_DRAW], table[_E]
    u, Q, exponent, B = table[_U], table[_Q], table[_EXPONENT], table[_B]
    for k in range(n):
        y1, y2 = min(x1[k], x2[k]), max(x1[k], x2[k])
        is_upper = (draw[k] >= 0.25) == (child == 0)
        below, above = y1 - low[k], high[k] - y2
        B[k] = 1.0 + 2.0 * (above if is_upper else below) / (y2 - y1)
        near[k] = (B[k] < _FAR) | (e[k] < _STEEP)
    n_near = _flags_to_places(near, n)  # only these need a power for their alpha
    for k in range(n_near):
        u[k], exponent[k] = B[near[k]], -e[near[k]]
    power(u[: _filled_up(table, _U, _EXPONENT, n_near)], exponent, B)
    for k in range(n):
        Q[k] = 2.0
    for k in range(n_near):
        Q[near[k]] = 2.0 - u[k]
    for k in range(n):
        u[k], exponent[k] = 4.0 * draw[k] - (draw[k] >= 0.25), e[k]
    _spread_factors(u[:n], Q[:n], exponent, B)
    for k in range(n):
        y1, y2 = min(x1[k], x2[k]), max(x1[k], x2[k])
        middle, half_gap = 0.5 * (y1 + y2), 0.5 * (y2 - y1)
        is_upper = (draw[k] >= 0.25) == (child == 0)
        below, above = max(middle - Q[k] * half_gap, low[k]), min(middle + Q[k] * half_gap, high[k])
        Q[k] = above if is_upper else below


@kernel
def unbounded_beta(uniforms: Floats, index: Floats) -> Floats:
    """Return beta = (2u)^(1/e) if u <= 0.5, and otherwise (2 - 2u)^(-1/e), where e is each row's index plus 1."""
    e = np.empty(uniforms.shape)
    for row in range(len(e)):
        for gene in range(uniforms.shape[1]):
            e[row, gene] = index[row] + 1.0
    beta = np.full(e.shape, 2.0)  # alpha, without bounds
    _spread_factors(uniforms.reshape(e.size), beta.reshape(e.size), e.reshape(e.size), np.empty(e.size))
    return beta


@kernel
def signed_beta(uniforms: Floats, index: Floats) -> Floats:
    """Return the beta of clipped SBX, which is negated with probability 0.5 and replaced by 1 with probability 0.5."""
    u = np.empty(uniforms.shape)
    for row in range(len(u)):
        for gene in range(uniforms.shape[1]):
            u[row, gene] = 4.0 * uniforms[row, gene] - np.floor(4.0 * uniforms[row, gene])
    beta = unbounded_beta(u, index)
    for row in range(len(u)):
        for gene in range(uniforms.shape[1]):
            draw = uniforms[row, gene]
            beta[row, gene] = 1.0 if draw >= 0.5 else -beta[row, gene] if draw >= 0.25 else beta[row, gene]
    return beta


@kernel
def _cross_and_clip(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, uniforms: Floats, signed: bool
) -> None:
    n_pairs, n_var = len(X) // 2, X.shape[1]
    pair_index = np.empty(n_pairs)
    for pair in range(n_pairs):
        pair_index[pair] = 0.5 * (index[2 * pair] + index[2 * pair + 1])
    beta = signed_beta(uniforms, pair_index) if signed else unbounded_beta(uniforms, pair_index)
    for pair in range(n_pairs):
        if uniforms[pair, n_var] < 0.5 * (rate[2 * pair] + rate[2 * pair + 1]):
            for gene in range(n_var):
                p, q = X[2 * pair, gene], X[2 * pair + 1, gene]
                middle, step = 0.5 * (p + q), 0.5 * beta[pair, gene] * (p - q)
                X[2 * pair, gene] = min(max(middle + step, lower[gene]), upper[gene])
                X[2 * pair + 1, gene] = min(max(middle - step, lower[gene]), upper[gene])


@step
def clipped_sbx(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, uniforms: Floats) -> None:
    """Apply PlatEMO's SBX: (p + q)/2 +- beta (p - q)/2 with the signed beta, clipped to the bounds."""
    _cross_and_clip(X, lower, upper, rate, index, uniforms, True)


@step
def unbounded_sbx(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, uniforms: Floats) -> None:
    """Apply the textbook's SBX, in which every gene crosses. The children are never exchanged, and are clipped."""
    _cross_and_clip(X, lower, upper, rate, index, uniforms, False)


@step
def cross_bounded(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, needed: int
) -> None:
    bounded_sbx(X, lower, upper, rate, index, uniform_numbers(rng, (len(X) // 2, X.shape[1] + 1)), needed)


@step
def cross_clipped(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, needed: int
) -> None:
    clipped_sbx(X, lower, upper, rate, index, uniform_numbers(rng, (len(X) // 2, X.shape[1] + 1)))


@step
def cross_unbounded(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, needed: int
) -> None:
    unbounded_sbx(X, lower, upper, rate, index, uniform_numbers(rng, (len(X) // 2, X.shape[1] + 1)))


@kernel
def clip(X: Floats, lower: Floats, upper: Floats) -> Floats:
    """Clip X to the bounds in place, and return it."""
    for row in range(len(X)):
        for gene in range(X.shape[1]):
            X[row, gene] = min(max(X[row, gene], lower[gene]), upper[gene])
    return X
