"""The bi-objective non-dominated sort of Liu, Zeng and Zhao (2011, inferred), sections 3.4 and 3.5."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting._dominance import dominates
from moea.sorting._presort import presort


@kernel
def bnsa(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Rank at least `needed` points. Building k fronts takes O(N log N + kN) time, which is quadratic on a chain."""
    L, presort_comparisons = presort(F)  # step 1
    ranks = np.full(len(F), -1, np.int64)
    size = len(F)
    comparisons = count = front = 0
    while count < needed:  # step 3: sorting according to need
        pre = L[0]
        ranks[pre] = front
        count += 1
        n_dominated = 0  # the paper's Q, written over the part of L already scanned
        for j in range(1, size):  # step 2: forward comparison
            comparisons += 1
            if dominates(F, pre, L[j]):
                L[n_dominated] = L[j]
                n_dominated += 1
            else:
                pre = L[j]
                ranks[pre] = front
                count += 1
        size = n_dominated
        front += 1
    return ranks, presort_comparisons + comparisons, presort_comparisons
