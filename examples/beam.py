"""Design a welded beam for low cost and low deflection (Deb and Sundar 2006). Run with `moea run beam:beam`."""

import numpy as np

import moea

LOAD, LENGTH = 6000, 14  # pounds, inches


def cost_and_deflection(X):
    weld, seam, depth, width = X.T
    cost = 1.10471 * weld**2 * seam + 0.04811 * depth * width * (LENGTH + seam)
    return np.column_stack([cost, 2.1952 / (depth**3 * width)])


def limits(X):
    """Return the constraints on shear, bending stress, weld size and buckling. A safe design has all at most 0."""
    weld, seam, depth, width = X.T
    radius = np.sqrt(0.25 * (seam**2 + (weld + depth) ** 2))
    inertia = np.sqrt(2) * weld * seam * (seam**2 / 12 + 0.25 * (weld + depth) ** 2)
    direct, twisting = LOAD / (np.sqrt(2) * weld * seam), LOAD * (LENGTH + seam / 2) * radius / inertia
    shear = np.sqrt(direct**2 + twisting**2 + seam * direct * twisting / radius)
    stress = 6 * LOAD * LENGTH / (width * depth**2)
    buckling_load = 64746.022 * (1 - 0.0282346 * depth) * depth * width**3
    return np.column_stack([shear / 13600 - 1, stress / 30000 - 1, weld - width, 1 - buckling_load / LOAD])


beam = moea.Problem(cost_and_deflection, [0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5], constraints=limits)

if __name__ == "__main__":
    result = moea.minimize(beam, seed=1)
    print(f"{len(result.F)} designs, costing {result.F[0, 0]:.2f} to {result.F[-1, 0]:.2f}")
