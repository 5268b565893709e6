"""The differential evolution operator of Li and Zhang (2009), eq. 6."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats


@kernel
def differential_children(
    parents: Floats, F: float, CR: float, lower: Floats, upper: Floats, uniforms: Floats, resets: bool, clips: bool
) -> Floats:
    """Return children whose genes are x1 + F (x2 - x3) with probability CR, and otherwise x1.

    Of N children, child i has the parents i, i + N and i + 2N. `uniforms` has two numbers for each child and gene.

    A gene that leaves its bounds gets a random value. If `resets` is true, it lies anywhere within the bounds, as in
    the paper's step 2.3. Otherwise it lies between x1 and the bound that was crossed. If `clips` is true, the gene
    is put on that bound instead.
    """
    N = len(parents) // 3
    children = np.empty((N, len(lower)))
    for i in range(N):
        for gene in range(len(lower)):
            own = value = parents[i, gene]
            if uniforms[i, 2 * gene] < CR:
                value += F * (parents[i + N, gene] - parents[i + 2 * N, gene])
            if clips:
                value = min(max(value, lower[gene]), upper[gene])
            elif not lower[gene] <= value <= upper[gene]:
                start, end = lower[gene], upper[gene]
                if not resets:
                    start, end = (start if value < start else end), own
                value = min(max(start + uniforms[i, 2 * gene + 1] * (end - start), lower[gene]), upper[gene])
            children[i, gene] = value
    return children
