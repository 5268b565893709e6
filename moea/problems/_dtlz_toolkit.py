"""The shapes and the distance functions of DTLZ, on which later suites are built too."""

import math

from moea.compiler import inner_kernel, kernel, pairwise_sum
from moea.core import Floats


@inner_kernel
def on_plane(position: Floats, g: float, f: Floats) -> None:
    """f_1 = (1 + g) / 2 x_1 ... x_(M-1), and f_m = (1 + g) / 2 x_1 ... x_(M-m) (1 - x_(M-m+1))."""
    product = 0.5 * (1 + g)
    for j in range(len(position)):
        f[len(position) - j] = product * (1 - position[j])
        product *= position[j]
    f[0] = product


@inner_kernel
def on_sphere(position: Floats, g: float, f: Floats) -> None:
    """f_1 = (1 + g) cos a_1 ... cos a_(M-1), and f_m = (1 + g) cos a_1 ... cos a_(M-m) sin a_(M-m+1); a = x pi / 2."""
    product = 1 + g
    for j in range(len(position)):
        angle = position[j] * (math.pi / 2)
        f[len(position) - j] = product * math.sin(angle)
        product *= math.cos(angle)
    f[0] = product


@inner_kernel
def sum_of_squares(distance: Floats) -> float:
    """Return the sum of (x - 0.5)^2 in the order of numpy's einsum: two lanes, each block of eight from its end."""
    in_blocks = len(distance) // 8 * 8
    even = odd = 0.0
    for step in range(0, len(distance), 2):
        j = step + 6 - 2 * (step % 8) if step < in_blocks else step
        even += (distance[j] - 0.5) ** 2
        if j + 1 < len(distance):
            odd += (distance[j + 1] - 0.5) ** 2
    return even + odd


@kernel
def rastrigin(distance: Floats) -> float:
    """Return the g of DTLZ1 and DTLZ3. This overwrites `distance`."""
    for j in range(len(distance)):
        offset = distance[j] - 0.5
        distance[j] = 1 + offset**2 - math.cos(20 * math.pi * offset)
    return 100 * pairwise_sum(distance)
