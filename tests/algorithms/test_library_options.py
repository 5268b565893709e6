"""The options that give another library's form of an algorithm, each against its definition."""

import numpy as np
import pytest

import moea
from moea.algorithms import Hyperplane, get
from moea.algorithms._nsga3 import associate_anew
from moea.core import InputError
from moea.diversity import reference_directions
from moea.variation import crowded_tournament, differential_children, dominance_tournament


def associated_by_the_book(S, W):
    extremes = [np.argmin((S / np.where(axis, 1, 1e-6)).max(axis=1)) for axis in np.eye(S.shape[1])]
    is_singular = len(set(extremes)) < len(extremes)
    intercepts = S.max(axis=0) if is_singular else 1 / np.linalg.solve(S[extremes], np.ones(len(extremes)))
    points = S / intercepts
    distances = np.linalg.norm(points[:, None] - (points @ W.T)[:, :, None] * W, axis=2)
    return distances, "singular" if is_singular else "negative" if intercepts.min() < 0 else "positive"


@pytest.mark.parametrize("n_obj", [3, 6])
def test_a_hyperplane_that_is_found_anew_keeps_negative_and_tiny_intercepts(n_obj, rng):
    W = reference_directions(n_obj, 3)
    W /= np.linalg.norm(W, axis=1, keepdims=True)
    kinds = set()
    for trial in range(150):
        S = rng.random((30, n_obj)) ** 3
        if trial % 3 == 0:  # a front that has all but lost one objective, as on DTLZ4
            S[:, -1] = 10.0 ** rng.uniform(-40, -10, len(S))
        plane = Hyperplane(W, np.zeros(n_obj), 1e-3 * np.eye(n_obj), np.ones(n_obj))
        niche, distance = associate_anew(S, plane, 0.0, False)
        distances, kind = associated_by_the_book(S, W)
        lengths = distances.max(axis=1)
        assert (np.abs(distance - distances.min(axis=1)) <= 1e-6 * lengths).all()
        assert (distances[np.arange(len(S)), niche] - distances.min(axis=1) <= 1e-6 * lengths).all()
        kinds.add(kind)
    assert kinds >= {"singular", "negative"}


def test_by_dominance_a_point_of_a_worse_front_can_win():
    F, ranks, crowding = np.array([(0.0, 0), (1, 1), (-1, 5)]), np.array([0, 1, 0]), np.array([1.0, 9, 2])
    pairs = (np.array([0, 1, 1, 0, 2, 1, 0, 2]) + 0.5) / 3
    assert dominance_tournament(F, np.zeros(3), crowding, pairs, True).tolist() == [0, 0, 1, 2]
    assert crowded_tournament(ranks, crowding, pairs, True).tolist() == [0, 0, 2, 2]
    assert dominance_tournament(F, np.array([2.0, 1, 0]), crowding, pairs, True).tolist() == [1, 1, 2, 2]


def test_a_clipped_child_lies_on_the_bound_that_it_crossed():
    parents = np.array([(0.9, 0.2, 0.5), (1, 0, 0.6), (0, 1, 0.4)])
    child = differential_children(parents, 0.5, 1.0, np.zeros(3), np.ones(3), np.full((1, 6), 0.5), False, True)
    assert child[0] == pytest.approx([1, 0, 0.6])
    with pytest.raises(InputError, match="clip_to_bounds has no effect"):
        get("moead", clip_to_bounds=True)


def test_a_least_weight_decides_between_equally_far_neighbours(monkeypatch):
    seen = []
    monkeypatch.setattr("moea.algorithms._moead.initial_solutions", lambda P, _, run: seen.append(run.state) or P)
    for least in (0, 1e-6):
        moea.minimize("dtlz2", get("moead", neighbours=10, least_weight=least), pop_size=91, generations=0)
    W = np.maximum(reference_directions(3, 12), 1e-6)
    distances = np.linalg.norm(W[:, None] - W, axis=2)
    tenth = np.sort(distances, axis=1)[:, 9]
    plain, floored = (np.take_along_axis(distances, state.neighbours, axis=1).max(axis=1) - tenth for state in seen)
    assert floored.max() < 1e-10 < plain.max()


def test_only_the_rounded_wfg1_is_on_its_front_near_the_optimal_distances():
    X = np.array([[0.5, 0.35001, 0.34999]]) * [2, 4, 6]
    plain, rounded = (moea.problems.get("wfg1", n_obj=2, k=1, n_var=3, rounded=each) for each in (False, True))
    x = 0.5**0.02
    on_the_front = [2 * (1 - np.cos(x * np.pi / 2)), 4 * (1 - x - np.cos(10 * np.pi * x + np.pi / 2) / (10 * np.pi))]
    assert rounded.evaluate(X)[0] == pytest.approx(on_the_front)
    assert (plain.evaluate(X)[0] - on_the_front > 0.7).all()
