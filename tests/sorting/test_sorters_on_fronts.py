"""Every sorter, and each sweep of `auto`, on a few large fronts at the papers' sizes."""

import moocore
import numpy as np
import pytest

from moea import sorting
from moea.sorting._bitsets import sweep_bitsets
from moea.sorting._signatures import sweep_signatures
from moea.sorting._staircases import sweep_staircases
from tests import oracles
from tests.diversity import fronts


@pytest.mark.parametrize(("n", "n_obj"), fronts.SIZES)
@pytest.mark.parametrize("kind", fronts.KINDS)
def test_a_front_whose_points_lag_by_different_amounts(kind, n, n_obj, rng):
    front = fronts.front(kind, n, n_obj)
    F = front + rng.integers(4, size=(len(front), 1)) * np.ptp(front, axis=0) / 16
    ranks = oracles.ranks(F)
    for needed in (1, len(F) // 2, len(F)):
        wanted = np.where(ranks <= np.sort(ranks)[needed - 1], ranks, -1)
        for name, sorter in sorting.SORTERS.items():
            if n_obj == 2 or not sorter.two_objectives_only:
                result = sorting.rank(F, name, needed=needed)
                assert result.n_fronts > wanted.max(), name
                assert np.array_equal(result.ranks, np.where(ranks < result.n_fronts, ranks, -1)), name
        if n_obj > 2:
            sweep = sweep_staircases if n_obj == 3 else sweep_signatures
            assert np.array_equal(sweep(F, needed)[0], wanted)
            assert np.array_equal(sweep_bitsets(F, needed), wanted)


@pytest.mark.parametrize("n_obj", [4, 5, 8, 14])
@pytest.mark.parametrize("decimals", [2, 15])
@pytest.mark.parametrize("lag", [0.02, 0.2])
def test_fronts_of_many_chunks(n_obj, decimals, lag, rng):
    F = np.abs(rng.standard_normal((9000, n_obj)))
    F = (F / np.linalg.norm(F, axis=1, keepdims=True) + lag * rng.random((len(F), 1))).round(decimals)
    F[::7] = F[1::7] + rng.choice([0, 0.01], F[::7].shape)
    ranks, finished = sweep_signatures(F, len(F))
    assert finished
    assert np.array_equal(ranks, moocore.pareto_rank(F))
    assert np.bincount(ranks).max() > 1024
