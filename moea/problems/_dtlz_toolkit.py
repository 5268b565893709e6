"""The shapes and the distance functions of DTLZ, on which later suites are built too."""

import math

from moea.compiler import inner_kernel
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
    """Return the g of DTLZ2, which is the sum of (x - 0.5)^2."""
    total = 0.0
    for x in distance:
        total += (x - 0.5) ** 2
    return total


@inner_kernel
def rastrigin(distance: Floats) -> float:
    """Return the g of DTLZ1 and DTLZ3."""
    total = 0.0
    for x in distance:
        total += 1 + (x - 0.5) ** 2 - math.cos(20 * math.pi * (x - 0.5))
    return 100 * total
