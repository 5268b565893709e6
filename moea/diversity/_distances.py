"""Euclidean distances in objective space, laid out so that a row of them is one vector loop."""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats
from moea.sorting import argsort, finite_range

_FAR = 2.0**36  # about 7e10: a distance this many times a front's size keeps five digits of the front
_INDEX_BITS = 2**31 - 1
_HIGHEST_EXPONENT = 480  # sums of squares stay finite below this power of two

# Penalties are brought in to 2^24 times the rest, near the square root of a double's precision: they still act as
# infinitely far, and what is nearest to them can still be told. Larger penalties need only stay well beyond those.
_FIRST_STEP = 24
_LATER_STEP = 8


@kernel
def coordinates(F: Floats) -> Floats:
    """Return F transposed to (n_obj, N), in a form whose squared distances neither overflow nor lose precision.

    Ordinary values are returned as they are. Otherwise:

    - Penalties, such as 1e300 among values near 1, are brought nearer, where they still dwarf the rest.
    - A set that is huge or tiny throughout is rescaled by a power of two, which changes no comparison.
    - An infinity stands one finite range (at least 1) beyond its objective's last finite value.
    """
    n, n_obj = F.shape
    points, row_sizes = np.empty((n_obj, n)), np.zeros(n)
    for objective in range(n_obj):
        for i in range(n):
            points[objective, i] = F[i, objective]
            row_sizes[i] = max(row_sizes[i], _finite_size(F[i, objective]))
    smallest, largest = 1.0, 0.0
    for size in row_sizes:
        smallest = min(smallest, size if size > 0 else 1.0)
        largest = max(largest, size)
    if largest > _FAR * smallest:
        largest = _bring_penalties_nearer(points, min(_median_of_distinct(row_sizes), 1.0))
    shift = 0
    if _exponent(largest) > _HIGHEST_EXPONENT:
        shift = _HIGHEST_EXPONENT - _exponent(largest)
    elif largest < 1 / _FAR:
        shift = -_exponent(largest)
    for objective in range(n_obj):
        values = points[objective]
        if shift != 0:
            for i in range(n):
                values[i] = math.ldexp(values[i], shift)
        low, high = finite_range(values)
        margin = max(high - low, 1.0)
        for i in range(n):
            if math.isinf(values[i]):
                values[i] = high + margin if values[i] > 0 else low - margin
    return points


@inner_kernel
def _finite_size(value: float) -> float:
    return abs(value) if abs(value) < np.inf else 0.0


@inner_kernel
def _exponent(value: float) -> int:
    return math.frexp(value)[1]


@kernel
def _median_of_distinct(sizes: Floats) -> float:
    """Return the lower median of the distinct positive sizes, so that a penalty counts once however many have it."""
    distinct, count = np.zeros(len(sizes) + 1), 0
    for i in argsort(sizes):
        if sizes[i] > distinct[count]:
            count += 1
            distinct[count] = sizes[i]
    return float(distinct[(count + 1) // 2])


@kernel
def _bring_penalties_nearer(points: Floats, ordinary_size: float) -> float:
    """Divide the penalties by a common power of two, in place. Return the largest finite size that is left.

    Values are penalties if they are `_FAR` times larger than all the others and than `ordinary_size`, and as far from
    each other unless equal. An objective such as 1e15 + x is therefore left alone: its differences are ordinary.
    """
    values, gaps = points.reshape(points.size), _gaps_towards_zero(points)
    largest, shift, step = 0.0, 0, _FIRST_STEP
    for k in argsort(gaps):
        gap, rest = math.ldexp(gaps[k], shift), max(largest, ordinary_size)
        if largest > 0 and gap > _FAR * rest:
            shift += _exponent(rest) + step - _exponent(gap)
            step = _LATER_STEP
        values[k] = math.ldexp(values[k], shift)
        largest = max(largest, _finite_size(values[k]))
    return largest


@kernel
def _gaps_towards_zero(points: Floats) -> Floats:
    """Return each finite value's distance to the next distinct value towards zero, or to zero, in its objective."""
    n_obj, n = points.shape
    gaps = np.zeros(n_obj * n)
    for objective in range(n_obj):
        order = argsort(points[objective])
        for sign in (1, -1):
            previous = gap = 0.0
            for k in range(n):
                i = order[k if sign > 0 else n - 1 - k]
                size = sign * points[objective, i]
                if 0 < size < np.inf:
                    gap = size - previous if size > previous else gap
                    gaps[objective * n + i] = gap
                    previous = size
    return gaps


@inner_kernel
def squared_distance(points: Floats, i: int, j: int) -> float:
    total = 0.0
    for objective in range(len(points)):
        gap = points[objective, i] - points[objective, j]
        total += gap * gap
    return total


@inner_kernel
def squared_distances(points: Floats, i: int, out: Floats, count: int) -> None:
    """Write the squared distances from point i to each of the first `count` points into `out`."""
    squared_distances_from(points, i, 0, out[:count])


@inner_kernel
def squared_distances_from(points: Floats, i: int, start: int, out: Floats) -> None:
    """Fill `out` with the squared distances from point i to the points from `start` on.

    The first two or three objectives share one loop, since going over `out` again would take as long as the sums.
    """
    n_obj = len(points)
    x, y, z = points[0, start:], points[min(1, n_obj - 1), start:], points[min(2, n_obj - 1), start:]
    own_x, own_y, own_z = points[0, i], points[min(1, n_obj - 1), i], points[min(2, n_obj - 1), i]
    for j in range(len(out)):
        dx, dy, dz = own_x - x[j], own_y - y[j] if n_obj > 1 else 0.0, own_z - z[j] if n_obj > 2 else 0.0
        out[j] = dx * dx + dy * dy + dz * dz
    for objective in range(3, n_obj):
        values, origin = points[objective, start:], points[objective, i]
        for j in range(len(out)):
            gap = origin - values[j]
            out[j] += gap * gap


@inner_kernel
def shifted_squared_distance(points: Floats, i: int, j: int) -> float:
    """Return the squared distance from i to j, with j shifted to i wherever it is better (Li et al. 2014, eq. 3)."""
    total = 0.0
    for objective in range(len(points)):
        gap = max(points[objective, j] - points[objective, i], 0.0)
        total += gap * gap
    return total


@inner_kernel
def shifted_squared_distances(points: Floats, i: int, start: int, out: Floats) -> None:
    """Fill `out` with the shifted squared distances from point i to the points from `start` on."""
    for j in range(len(out)):
        out[j] = 0.0
    for objective in range(len(points)):
        values, origin = points[objective, start:], points[objective, i]
        for j in range(len(out)):
            gap = max(values[j] - origin, 0.0)
            out[j] += gap * gap


@inner_kernel
def first_smallest(distances: Floats, count: int) -> int:
    """Return the index of the first least value among the first `count`, none of which may be negative.

    Such floats have the same order as their bits, whose comparison can be vectorised. With its index in place of its
    last bits, the least value also tells where it is, unless another differs from it only in those bits.
    """
    bits = distances.view(np.int64)
    least = marked = bits[0] | _INDEX_BITS
    for j in range(count):
        least, marked = min(least, bits[j]), min(marked, bits[j] & ~_INDEX_BITS | j)
    first = marked & _INDEX_BITS
    while bits[np.uint64(first)] != least and first < count - 1:
        first += 1
    return int(first)


@inner_kernel
def kth_smallest(values: Floats, k: int, guess: float) -> float:
    """Return the k-th smallest (k >= 1) of values that are not negative, or infinity if they are fewer.

    Counting the values under a bound is a vector loop with no branch to mispredict, so this searches for a
    bound with exactly k under it. Each failed bound is moved onto a value, which makes ties harmless.
    """
    bits = values.view(np.int64)
    low, high = 0, 0x7FF0000000000000  # the answer's bits lie between these
    bound = int(np.float64(guess).view(np.int64))
    for attempt in range(128):
        count, below, above = 0, 0, high
        for j in range(len(bits)):
            under = bits[j] <= bound
            count += under
            below = max(below, bits[j] if under else 0)
            above = min(above, high if under else bits[j])
        if count == k or count == k - 1:
            low = high = below if count == k else above
        elif count > k:
            high = below
        else:
            low = above
        if low == high:
            break
        rescaled = np.float64(np.int64(bound).view(np.float64) * (k + 0.5) / (count + 1.0)).view(np.int64)
        bound = min(max(int(rescaled), low), high - 1) if attempt < 8 else low + (high - low) // 2
    return float(np.int64(low).view(np.float64))
