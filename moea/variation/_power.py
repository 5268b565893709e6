"""A vectorised x**y for arrays. The C library's scalar `pow` would take most of NSGA-II's running time."""

import math

import numpy as np

from moea.compiler import kernel
from moea.core import Floats

_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10  # ln 2, the first exact in small multiples
_SQRT_HALF_BITS = 0x3FE6A09E667F3BCD
_ROUNDER = 1.5 * 2.0**52  # adding this leaves the nearest whole number in the low bits
_ROUNDER_BITS = 0x4338000000000000
_ATANH = tuple(2.0 / (2 * j + 1) for j in range(10))
_EXP = tuple(1.0 / math.factorial(j) for j in range(14))


@kernel
def power(x: Floats, y: Floats, work: Floats) -> None:
    """Replace x by x**y = e^(y ln x), and overwrite `work`. The relative error is below 4e-16 (1 + |y ln x|).

    x is a normal number above 0, or is 0 with y > 0. Results beyond e^(+-700) are clamped.
    Four short loops are faster than one, since each one's constants fit in the registers.
    """
    a, e = _ATANH, _EXP
    for i in range(len(x)):  # x = 2^k m with m within a factor sqrt(2) of 1, and s = (m - 1) / (m + 1)
        bits = np.float64(x[i]).view(np.int64)
        whole = (bits - _SQRT_HALF_BITS) >> 52
        m = float(np.int64(bits - (whole << 52)).view(np.float64))
        k = float(np.int64(whole + _ROUNDER_BITS).view(np.float64)) - _ROUNDER
        x[i], work[i] = (m - 1.0) / (m + 1.0), k if x[i] > 0 else -np.inf
    for i in range(len(x)):  # t = y ln x, with ln m = 2 atanh(s)
        s, k = x[i], work[i]
        s2 = s * s
        s4 = s2 * s2
        s8 = s4 * s4
        tail = (a[1] + a[2] * s2) + (a[3] + a[4] * s2) * s4
        tail += ((a[5] + a[6] * s2) + (a[7] + a[8] * s2) * s4 + a[9] * s8) * s8
        x[i] = y[i] * (k * _LN2_HIGH + (2.0 * s + (s * s2 * tail + k * _LN2_LOW)))
    for i in range(len(x)):  # e^t = 2^k e^r with |r| <= ln 2 / 2
        t = x[i] if x[i] > -700.0 else -700.0
        t = t if t < 700.0 else 700.0
        shifted = t * (1.0 / math.log(2.0)) + _ROUNDER
        k = shifted - _ROUNDER
        two_to_k = np.int64((np.float64(shifted).view(np.int64) - _ROUNDER_BITS + 1023) << 52).view(np.float64)
        x[i], work[i] = (t - k * _LN2_HIGH) - k * _LN2_LOW, two_to_k if x[i] > -np.inf else 0.0
    for i in range(len(x)):  # e^r by Taylor's series
        r = x[i]
        r2 = r * r
        r4 = r2 * r2
        tail = (e[10] + e[11] * r) + (e[12] + e[13] * r) * r2
        tail = (e[6] + e[7] * r) + (e[8] + e[9] * r) * r2 + tail * r4
        tail = (e[2] + e[3] * r) + (e[4] + e[5] * r) * r2 + tail * r4
        x[i] = (1.0 + (r + r2 * tail)) * work[i]
