"""Sorting by the arena's principle (Zheng et al. 2007), as in Liu, Zeng and Zhao (2011, inferred), section 2.4."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting._dominance import compare, dominates


@kernel
def apns(F: Floats, needed: int) -> tuple[Ints, int, int]:
    """Rank all points in O(N) memory. Each round in the arena finds one member of the current front."""
    n = len(F)
    ranks = np.full(n, -1, np.int64)
    arena = np.empty(n, np.int64)
    comparisons = ranked = rank = 0
    while ranked < n:
        size = 0
        for p in range(n):
            if ranks[p] < 0:
                arena[size] = p
                size += 1
        while size > 0:
            champion = arena[0]
            stayed = met_earlier_champion = 0
            for k in range(1, size):
                challenger = arena[k]
                comparisons += 1
                outcome = compare(F, champion, challenger)
                if outcome < 0:
                    champion, met_earlier_champion = challenger, stayed
                elif outcome == 0:
                    arena[stayed] = challenger
                    stayed += 1
            size = stayed
            if met_earlier_champion > 0:  # the last champion goes back to those it has not met
                size = 0
                for k in range(stayed):
                    if k < met_earlier_champion:
                        comparisons += 1
                        if dominates(F, champion, arena[k]):
                            continue
                    arena[size] = arena[k]
                    size += 1
            ranks[champion] = rank
            ranked += 1
        rank += 1
    return ranks, comparisons, 0
