import itertools
from collections import Counter

import numpy as np
import pytest

import moea
from moea.variation import CROSSOVERS, MUTATIONS
from moea.variation._permutation_crossover import edge_child, order_child, partially_mapped_child

CROSSES, MOVES = ([name for name, part in each.items() if part.is_for_permutations] for each in (CROSSOVERS, MUTATIONS))


def child_of(rule, first, second, *draws):
    child = np.empty(len(first), np.int64)
    rule(np.array(first), np.array(second), *draws, child)
    return child.tolist()


def orders(rng, count, n):
    return rng.random((count, n)).argsort(axis=1).astype(float)


def varied(operator, X, rate, rng, *needed):
    X, unused = X.copy(), np.zeros(X.shape[1])
    operator.apply(X, unused, unused, np.full(len(X), float(rate)), np.zeros(len(X)), rng, *needed)
    return X


def edges(order):
    return {frozenset(pair) for pair in zip(order, np.roll(order, 1), strict=True)}


def test_the_textbooks_examples():
    """Eiben and Smith, Introduction to Evolutionary Computing, section 4.5; they count from 1."""
    first, second = np.arange(9), np.array([9, 3, 7, 8, 2, 6, 5, 1, 4]) - 1
    assert np.add(child_of(order_child, first, second, 3, 7), 1).tolist() == [3, 8, 2, 4, 5, 6, 7, 1, 9]
    assert np.add(child_of(partially_mapped_child, first, second, 3, 7), 1).tolist() == [9, 3, 2, 4, 5, 6, 7, 1, 8]


def plain_order_child(first, second, start, stop):
    rest = [item for item in second[stop:] + second[:stop] if item not in first[start:stop]]
    return rest[len(first) - stop :] + first[start:stop] + rest[: len(first) - stop]


def plain_mapped_child(first, second, start, stop):
    mapping = dict(zip(first[start:stop], second[start:stop], strict=True))

    def mapped(item):
        return mapped(mapping[item]) if item in mapping else item

    return [*map(mapped, second[:start]), *first[start:stop], *map(mapped, second[stop:])]


@pytest.mark.parametrize("n", [2, 3, 7, 30])
def test_two_cuts_against_plain_versions(n, rng):
    for start, stop in itertools.combinations(range(n + 1), 2):
        parents = rng.permutation(n).tolist(), rng.permutation(n).tolist(), start, stop
        assert child_of(order_child, *parents) == plain_order_child(*parents)
        assert child_of(partially_mapped_child, *parents) == plain_mapped_child(*parents)


@pytest.mark.parametrize("n", [2, 3, 7, 30])
def test_each_step_of_edge_recombination_goes_to_a_neighbour_with_the_fewest_left(n, rng):
    for _ in range(100):
        first, second = rng.permutation(n), rng.permutation(n)
        child, known = child_of(edge_child, first, second, rng.random(n)), edges(first) | edges(second)
        assert sorted(child) == list(range(n)) and child[0] == first[0]
        for place in range(1, n):
            left = child[place:]
            neighbours = {item: [other for other in left if {item, other} in known] for item in child[place - 1 :]}
            counts = {item: len(neighbours[item]) for item in neighbours[child[place - 1]]}
            assert not counts or counts.get(child[place]) == min(counts.values())


@pytest.mark.parametrize("name", CROSSES)
def test_pairs_cross_at_their_rate_and_both_children_are_permutations(name, rng):
    X = orders(rng, 4000, 30)
    children = varied(CROSSOVERS[name], X, 0.3, rng, 2)
    assert (np.sort(children, axis=1) == np.arange(30)).all()
    changed = (children != X).any(axis=1)
    assert [changed[::2].mean(), changed[1::2].mean()] == pytest.approx([0.3, 0.3], abs=0.035)
    assert (children[::2] != children[1::2]).any(axis=1).all()
    assert np.array_equal(varied(CROSSOVERS[name], X, 1, rng, 1)[1::2], X[1::2])


def test_every_pair_of_cuts_is_as_likely_as_the_next(rng):
    parents = [[0, 1, 2, 3], [2, 0, 3, 1]]
    children = varied(CROSSOVERS["order"], np.array(parents * 5000, float), 1, rng, 2)[::2]
    expected = Counter(tuple(plain_order_child(*parents, *cuts)) for cuts in itertools.combinations(range(5), 2))
    found = Counter(map(tuple, children.astype(int).tolist()))
    assert {child: count / 500 for child, count in found.items()} == pytest.approx(expected, rel=0.15)


PLAIN_MOVES = {
    "inversion": lambda x, i, j: x[: min(i, j)] + x[min(i, j) : max(i, j) + 1][::-1] + x[max(i, j) + 1 :],
    "swap": lambda x, i, j: [x[{i: j, j: i}.get(k, k)] for k in range(len(x))],
    "insertion": lambda x, i, j: [*(rest := x[:i] + x[i + 1 :])[:j], x[i], *rest[j:]],
}


@pytest.mark.parametrize("name", MOVES)
def test_each_place_starts_a_move_at_the_rate_and_to_any_other(name, rng):
    n, rate, chances = 4, 0.25, {(0, 1, 2, 3): 1.0}
    for i in range(n):
        before, chances = chances, Counter()
        for (order, chance), j in itertools.product(before.items(), range(n)):
            moved = order if i == j else tuple(PLAIN_MOVES[name](list(order), i, j))
            chances[moved] += chance * (1 - rate if i == j else rate / (n - 1))
    found = Counter(map(tuple, varied(MUTATIONS[name], np.tile(np.arange(4.0), (40_000, 1)), rate, rng).tolist()))
    assert found.keys() <= chances.keys()
    assert {order: found[order] / 40_000 for order in chances} == pytest.approx(chances, abs=0.007)


@pytest.mark.parametrize("name", CROSSES)
@pytest.mark.parametrize("bad", [[0, 1, 1], [0, 1, 3], [-1, 0, 1], [0, 1.5, 2], [0, np.nan, 2], [0, 1, 1e300]])
def test_a_parent_that_is_no_permutation_is_refused(name, bad, rng):
    with pytest.raises(moea.InputError, match="a parent is not a permutation"):
        varied(CROSSOVERS[name], np.array([[0, 1, 2], bad], float), 1, rng, 2)
