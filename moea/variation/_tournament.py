"""Binary tournaments."""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.sorting import compare


@kernel
def crowded_tournament(rank: Ints, crowding: Floats, uniforms: Floats, replacement: bool) -> Ints:
    """Return a winner for every two uniform numbers: by lower rank, then larger crowding, then the first drawn.

    Without replacement the contestants come from successive shuffles of the population, as in Deb's code, so
    that N tournaments enter everyone exactly twice.
    """
    contestants = _contestants(len(rank), uniforms, replacement)
    winners = np.empty(len(uniforms) // 2, np.int64)
    for k in range(len(winners)):
        a, b = contestants[2 * k], contestants[2 * k + 1]
        b_wins = (rank[b] < rank[a]) | ((rank[b] == rank[a]) & (crowding[b] > crowding[a]))
        winners[k] = b if b_wins else a
    return winners


@kernel
def dominance_tournament(F: Floats, violation: Floats, crowding: Floats, uniforms: Floats, replacement: bool) -> Ints:
    """Return the same winners by lower violation, then dominance, then larger crowding, as in Deb's code and pymoo.

    A point of a worse front can win here, if its rival does not dominate it.
    """
    contestants = _contestants(len(F), uniforms, replacement)
    winners = np.empty(len(uniforms) // 2, np.int64)
    for k in range(len(winners)):
        a, b = int(np.int64(contestants[2 * k])), int(np.int64(contestants[2 * k + 1]))
        if violation[a] > 0 or violation[b] > 0:
            b_wins = violation[b] < violation[a]
        else:
            outcome = compare(F, a, b)
            b_wins = outcome < 0 or (outcome == 0 and crowding[b] > crowding[a])
        winners[k] = b if b_wins else a
    return winners


@kernel
def _contestants(n: int, uniforms: Floats, replacement: bool) -> Ints:
    contestants, deck, left = np.empty(len(uniforms), np.uint64), np.arange(n), n
    for k in range(len(uniforms)):
        card = np.uint64(int(uniforms[k] * left))
        contestants[k] = deck[card]
        if not replacement:
            deck[card], deck[left - 1] = deck[left - 1], deck[card]
            left = left - 1 if left > 1 else n
    return contestants  # type: ignore[return-value]
