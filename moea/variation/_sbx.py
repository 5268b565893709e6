"""Simulated binary crossover (Deb and Agrawal 1995) in its bounded, clipped and unbounded forms.

The kernels cross rows 2k and 2k+1 of X in place. `rate` and `index` hold a value per row, and a pair uses the mean of
its two. One number of the generator has enough bits for the coins of 48 genes, or for the u of two.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from moea.compiler import inner_kernel, kernel, step
from moea.core import Floats
from moea.variation._power import Single, Singles, expm1, log1p

Bits = NDArray[np.uint32]

_SAME = 1e-14  # Deb's gap below which parents count as equal; on a range under 1 it shrinks with the range
_SMALL, _LARGE = Single(1e-12), Single(1e30)  # limits that keep numbers well within the range of single precision
_COINS, _HALF_THE_BITS = 48, 24
_LANES = 16  # numbers in the widest vector
_BLOCK = 768  # genes that are taken at a time, so few that their table stays in the processor's first cache
_PLACE, _GENE, _BITS, _INDEX, _FIRST, _SECOND, _N_ROWS = range(7)  # the rows of that table
_ZERO, _ONE = Single(0), Single(1)


@inner_kernel
def _e_of(index: Single) -> Single:
    return min(index + _ONE, _LARGE)


@inner_kernel
def _spread_factors(values: Singles, bits: Bits, index: Singles) -> None:
    """Replace each alpha - 1 in `values` by beta - 1. Of a gene's 24 bits, the leading 22 give u and two are coins.

    beta = (u alpha)^(1/e) if u <= 1/alpha, and otherwise (2 - u alpha)^(-1/e). Short loops are faster than a long one,
    since the processor overlaps their rounds.
    """
    for k in range(len(values)):
        u, e = Single(np.int32(bits[k] & 0xFFFFFC | 2)) * Single(2.0**-_HALF_THE_BITS), _e_of(index[k])
        excess = u * values[k] - (_ONE - u)  # u alpha - 1
        values[k] = log1p(-abs(excess)) * ((_ONE if excess <= _ZERO else -_ONE) / e)
    for k in range(len(values)):
        values[k] = expm1(values[k])


@kernel
def bounded_sbx(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, n_children: int
) -> None:
    """Apply Deb's SBX, whose distribution is cut off at the bounds. With one child, a pair's second row is unchanged.

    For parents y1 < y2 and e = index + 1, a child is (y1 + y2)/2 -+ beta (y2 - y1)/2, where beta comes from
    alpha = 2 - B^-e, and B = 1 + 2 (y1 - lower) / (y2 - y1) for the lower child, 1 + 2 (upper - y2) / (y2 - y1) for
    the upper. The genes that cross are listed in a table, so that their powers are a few vector loops.
    """
    n_var = X.shape[1]
    n_rows = 2 * (_BLOCK // n_var + 1)
    for start in range(0, len(X) - 1, n_rows):
        stop = min(start + n_rows, len(X)) - 1
        table, n = np.zeros((_N_ROWS, _rounded_up((stop + 1 - start) // 2 * n_var + 1, _LANES)), np.float32), 0
        for row in range(start, stop, 2):
            pair_rate, eta = 0.5 * (rate[row] + rate[row + 1]), Single(0.5 * (index[row] + index[row + 1]))
            if pair_rate == 1 or rng.random() < pair_rate:
                for gene in range(0, n_var, _COINS):
                    coins = _random_bits(rng)
                    n = _list_genes(table, n, (row - start) * n_var, eta, gene, min(gene + _COINS, n_var), coins)
        _draw_u(table[_BITS].view(np.uint32), n, rng)
        _cross_listed(X[start:], lower, upper, table, n, n_children, np.empty((4, _rounded_up(n, _LANES // 2))))


@inner_kernel
def _rounded_up(count: int, lanes: int) -> int:
    """Return the least length of whole vectors that holds so many numbers. A loop's remainder would be slow."""
    return (count + lanes - 1) // lanes * lanes


@step
def _random_bits(rng: Generator) -> int:
    return int(rng.random() * 2.0**_COINS)


@step
def _draw_u(bits: Bits, n: int, rng: Generator) -> None:
    """Give each of n genes 24 random bits. There must be room for one more."""
    for k in range((n + 1) // 2):
        both = _random_bits(rng)
        bits[2 * k], bits[2 * k + 1] = both >> _HALF_THE_BITS, both & 0xFFFFFF


@inner_kernel
def _list_genes(table: Singles, n: int, offset: int, eta: Single, first: int, stop: int, coins: int) -> int:
    """Add each gene of the range whose coin is 1 to the n genes in the table. Return how many it then holds."""
    whole, k = table.view(np.uint32), np.uint64(n)
    for gene in range(first, stop):
        whole[_PLACE, k], whole[_GENE, k], table[_INDEX, k] = offset + gene, gene, eta
        k += np.uint64(coins & 1)
        coins >>= 1
    return int(np.int64(k))


@inner_kernel
def _cross_listed(
    X: Floats, lower: Floats, upper: Floats, table: Singles, n: int, n_children: int, gathered: Floats
) -> None:
    """Cross the first n genes of the table. The rest of the last vector is computed too, and not used."""
    whole, width, n_var = table.view(np.uint32), gathered.shape[1], np.uint64(X.shape[1])
    places, genes, bits, first, second = whole[_PLACE], whole[_GENE], whole[_BITS], table[_FIRST], table[_SECOND]
    p, q, low, high = gathered[0], gathered[1], gathered[2], gathered[3]
    for k in range(width):
        p[k], q[k], low[k], high[k] = X.flat[places[k]], X.flat[places[k] + n_var], lower[genes[k]], upper[genes[k]]
    for k in range(width):  # B - 1 of each child; a coin decides whether the first is the upper one
        y1, y2 = min(p[k], q[k]), max(p[k], q[k])
        per_half_gap = 2.0 / (y2 - y1 + 1e-300)
        below, above = (y1 - low[k]) * per_half_gap, (high[k] - y2) * per_half_gap
        first[k], second[k] = (above, below) if bits[k] & 1 else (below, above)
    for child in range(n_children):
        values = table[_FIRST + child, : _rounded_up(n, _LANES)]
        for k in range(len(values)):
            values[k] = -_e_of(table[_INDEX, k]) * log1p(min(max(values[k], _SMALL), _LARGE))
        for k in range(len(values)):
            values[k] = -expm1(values[k])  # alpha - 1
        _spread_factors(values, bits, table[_INDEX])
    for k in range(width):
        y1, y2 = min(p[k], q[k]), max(p[k], q[k])
        one, other = (y2, y1) if bits[k] & 1 else (y1, y2)
        half_gap, differ = 0.5 * (one - other), y2 - y1 > _SAME * min(high[k] - low[k], 1.0)
        one = min(max(one + first[k] * half_gap, low[k]), high[k])
        other = min(max(other - second[k] * half_gap, low[k]), high[k])
        p[k], q[k] = (one, other) if differ else (p[k], q[k])
    for k in range(n):
        X.flat[places[k]] = p[k]
    for k in range(n if n_children > 1 else 0):
        X.flat[places[k] + n_var] = q[k]


@kernel
def sbx_beta(index: Floats, n_var: int, signed: bool, rng: Generator) -> Floats:
    """Draw beta = (2u)^(1/e) if u <= 0.5, and otherwise (2 - 2u)^(-1/e), for n_var genes and each e = index + 1.

    The `signed` beta of clipped SBX is negated with probability 0.5, and replaced by 1 with probability 0.5.
    """
    size = len(index) * n_var
    table, beta = np.empty((3, size + 1), np.float32), np.empty((len(index), n_var))
    bits, values, genes_index = table[0].view(np.uint32), table[1, :size], table[2]
    _draw_u(bits, size, rng)
    for row in range(len(index)):
        for k in range(np.uint64(row * n_var), np.uint64((row + 1) * n_var)):
            values[k], genes_index[k] = _ONE, index[row]  # without bounds, alpha is 2
    _spread_factors(values, bits, genes_index)
    for k in range(size):
        coins, unsigned = bits[k] & 3 if signed else 0, 1.0 + np.float64(values[k])
        beta.flat[k] = 1.0 if coins > 1 else -unsigned if coins == 1 else unsigned
    return beta


@kernel
def _cross_and_clip(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, signed: bool, rng: Generator
) -> None:
    rows, pair_index, n = np.empty(len(X) // 2, np.int64), np.empty(len(X) // 2), 0
    for row in range(0, len(X) - 1, 2):
        rows[n], pair_index[n] = row, 0.5 * (index[row] + index[row + 1])
        n += rng.random() < 0.5 * (rate[row] + rate[row + 1])
    beta = sbx_beta(pair_index[:n], X.shape[1], signed, rng)
    for k in range(n):
        p, q = X[rows[k]], X[rows[k] + 1]
        for gene in range(len(p)):
            middle, step = 0.5 * (p[gene] + q[gene]), 0.5 * beta[k, gene] * (p[gene] - q[gene])
            p[gene] = min(max(middle + step, lower[gene]), upper[gene])
            q[gene] = min(max(middle - step, lower[gene]), upper[gene])


@step
def clipped_sbx(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, n_children: int
) -> None:
    """Apply PlatEMO's SBX: (p + q)/2 +- beta (p - q)/2 with the signed beta, clipped to the bounds."""
    _cross_and_clip(X, lower, upper, rate, index, True, rng)


@step
def unbounded_sbx(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator, n_children: int
) -> None:
    """Apply the textbook's SBX, in which every gene crosses. The children are never exchanged, and are clipped."""
    _cross_and_clip(X, lower, upper, rate, index, False, rng)


@kernel
def clip(X: Floats, lower: Floats, upper: Floats) -> Floats:
    """Clip X to the bounds in place, and return it."""
    for row in range(len(X)):
        for gene in range(X.shape[1]):
            X[row, gene] = min(max(X[row, gene], lower[gene]), upper[gene])
    return X
