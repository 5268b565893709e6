"""Logarithms and powers in single precision, for drawing from the operators' distributions.

The C library's `pow` would take most of NSGA-II's running time. These functions have no branches, so a loop over them
becomes vector code, and they use only basic arithmetic, so they give the same bits on every processor. What matters to
an operator is how far a power lies from 1, so that difference keeps about six digits however small it is.
"""

import math

import numpy as np
from numpy.typing import NDArray

from moea.compiler import inner_kernel

Single = np.float32
Singles = NDArray[np.float32]

_ONE, _TWO, _LN2, _PER_LN2 = map(Single, (1, 2, math.log(2), 1 / math.log(2)))
_SQRT_HALF_BITS, _ONE_BITS, _FRACTION_BITS = map(np.int32, (0x3F3504F3, 0x3F800000, 23))
_ROUNDER = Single(1.5 * 2**23)  # adding this leaves the nearest whole number in the low bits
_LARGEST_EXPONENT = Single(80)
_ATANH = tuple(Single(2 / k) for k in (1, 3, 5, 7))
_EXP = tuple(Single(1 / math.factorial(k)) for k in range(7))


@inner_kernel
def log(x: Single, x_minus_1: Single) -> Single:
    """Return ln x for x >= 0, given also x - 1, which is more exact near 1. The logarithm of 0 is taken as -88."""
    # x = 2^k m, with m within a factor sqrt(2) of 1.
    bits = Single(x).view(np.int32)
    k = np.int32(np.int32(bits - _SQRT_HALF_BITS) >> _FRACTION_BITS)
    m = np.int32(bits - np.int32(k << _FRACTION_BITS)).view(np.float32)
    m_minus_1 = x_minus_1 if k == 0 else m - _ONE
    # ln m = 2 atanh(s)
    s = m_minus_1 / (m_minus_1 + _TWO)
    s2, a = s * s, _ATANH
    return Single((Single(k) * _LN2 + s * a[0]) + (s * s2) * ((a[1] + s2 * a[2]) + (s2 * s2) * a[3]))


@inner_kernel
def log1p(x: Single) -> Single:
    """Return ln(1 + x)."""
    return log(_ONE + x, x)


@inner_kernel
def _exp_in_parts(t: Single) -> tuple[Single, Single]:
    """Return 2^k and r, such that e^t = 2^k (1 + r). t is taken to be at most 80 in size."""
    t = t if t > -_LARGEST_EXPONENT else -_LARGEST_EXPONENT
    t = t if t < _LARGEST_EXPONENT else _LARGEST_EXPONENT
    rounded = Single(t * _PER_LN2 + _ROUNDER)
    two_to_k = np.int32(np.int32(rounded.view(np.int32) << _FRACTION_BITS) + _ONE_BITS).view(np.float32)
    x, c = t - (rounded - _ROUNDER) * _LN2, _EXP
    x2 = x * x
    return two_to_k, x + x2 * ((c[2] + c[3] * x) + x2 * (c[4] + c[5] * x + c[6] * x2))


@inner_kernel
def expm1(t: Single) -> Single:
    """Return e^t - 1."""
    two_to_k, r = _exp_in_parts(t)
    return two_to_k * r + (two_to_k - _ONE)


@inner_kernel
def power(x: float, y: float) -> float:
    """Return x^y for x >= 0, as a double. An x below 1e-38 counts as about that."""
    two_to_k, r = _exp_in_parts(Single(y) * log(Single(x), Single(x - 1.0)))
    return float(np.float64(two_to_k) * (1.0 + np.float64(r)))
