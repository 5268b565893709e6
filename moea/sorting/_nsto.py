"""Jensen's (2003) sort for two objectives, as in Liu, Zeng and Zhao (2011, inferred), section 2.3."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting._dominance import dominates
from moea.sorting._presort import presort


@kernel
def nsto(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Rank all points in O(N log N). A front dominates a later point exactly if its newest member does."""
    order, presort_comparisons = presort(F)  # step 1
    ranks, newest = np.empty(len(F), np.int64), np.empty(len(F), np.int64)
    comparisons = n_fronts = 0
    for s in order:  # steps 2 and 3
        comparisons += n_fronts > 0
        if n_fronts == 0 or dominates(F, newest[n_fronts - 1], s):
            front = n_fronts
            n_fronts += 1
        else:
            front, last = 0, n_fronts - 1
            while front < last:
                middle = (front + last) // 2
                comparisons += 1
                if dominates(F, newest[middle], s):
                    front = middle + 1
                else:
                    last = middle
        ranks[s], newest[front] = front, s
    return ranks, presort_comparisons + comparisons, presort_comparisons
