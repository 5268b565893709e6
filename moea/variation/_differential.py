"""The differential evolution operator of Li and Zhang (2009), eq. 6."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats


@kernel
def differential_children(
    parents: Floats, F: float, CR: float, lower: Floats, upper: Floats, uniforms: Floats
) -> Floats:
    """x1 + F (x2 - x3) in each gene with probability CR, else x1.

    Of N children, child i has the parents i, i + N and i + 2N. `uniforms` has two numbers per child and gene.

    The paper resets a gene that leaves the box to a random value inside it. Here that value lies between x1 and the
    bound that was crossed.
    """
    N = len(parents) // 3
    children = np.empty((N, len(lower)))
    for i in range(N):
        for gene in range(len(lower)):
            own = value = parents[i, gene]
            if uniforms[i, 2 * gene] < CR:
                value += F * (parents[i + N, gene] - parents[i + 2 * N, gene])
            if not lower[gene] <= value <= upper[gene]:
                bound = lower[gene] if value < lower[gene] else upper[gene]
                value = min(max(bound + uniforms[i, 2 * gene + 1] * (own - bound), lower[gene]), upper[gene])
            children[i, gene] = value
    return children
