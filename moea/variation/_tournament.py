"""Binary tournaments."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints


@kernel
def crowded_tournament(rank: Ints, crowding: Floats, uniforms: Floats, replacement: bool) -> Ints:
    """Return a winner for every two uniform numbers: by lower rank, then larger crowding, then the first drawn.

    Without replacement the contestants come from successive shuffles of the population, as in Deb's code, so
    that N tournaments enter everyone exactly twice.
    """
    n = len(rank)
    contestants, deck, left = np.empty(len(uniforms), np.uint64), np.arange(n), n
    for k in range(len(uniforms)):
        card = np.uint64(int(uniforms[k] * left))
        contestants[k] = deck[card]
        if not replacement:
            deck[card], deck[left - 1] = deck[left - 1], deck[card]
            left = left - 1 if left > 1 else n
    winners = np.empty(len(uniforms) // 2, np.int64)
    for k in range(len(winners)):
        a, b = contestants[2 * k], contestants[2 * k + 1]
        b_wins = (rank[b] < rank[a]) | ((rank[b] == rank[a]) & (crowding[b] > crowding[a]))
        winners[k] = b if b_wins else a
    return winners
