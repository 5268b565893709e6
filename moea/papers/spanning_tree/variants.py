"""Other ways for C-NSGA-II to choose a cluster's representative. Both members of a pair are equally central."""

import zlib

import numpy as np

from moea.core import Floats, Ints
from moea.diversity import truncate


def clustering_keeps_child(F: Floats, keep: int) -> Ints:
    """Clustering that gives a tie to the later row of `F`. Children come after their parents."""
    return _clustering_in_order(F, keep, np.arange(len(F))[::-1])


def clustering_at_random(F: Floats, keep: int) -> Ints:
    """Clustering that settles a tie at random. `F` is the seed, so that a run can be repeated."""
    rng = np.random.default_rng(zlib.crc32(F.tobytes()))
    return _clustering_in_order(F, keep, rng.permutation(len(F)))


def clustering_keeps_child_and_ends(F: Floats, keep: int) -> Ints:
    """Cluster as `clustering_keeps_child` does, and let each objective's best point replace the nearest survivor."""
    kept = clustering_keeps_child(F, keep)
    ends = F.argmin(axis=0)
    for end in ends:
        replaceable = np.flatnonzero(~np.isin(kept, ends))
        if end not in kept and len(replaceable):
            distances = np.linalg.norm(F[kept[replaceable]] - F[end], axis=1)
            kept[replaceable[distances.argmin()]] = end
    return kept


def _clustering_in_order(F: Floats, keep: int, order: Ints) -> Ints:
    return order[truncate(F[order], keep, "clustering")]
