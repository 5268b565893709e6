"""Slow restatements of the definitions, sharing no code with the package."""

import bisect
import itertools
import math

import numpy as np

ROUNDING = 1e-12  # sums of distances that are relatively closer than this count as equal


def dominance(F):
    """[i, j] says whether row i dominates row j."""
    F = np.asarray(F, float)
    return (F[:, None] <= F).all(axis=2) & (F[:, None] < F).any(axis=2)


def ranks(F):
    beats, result = dominance(F), np.full(len(F), -1)
    for front in itertools.count():
        left = result < 0
        if not left.any():
            return result
        result[left & ~beats[left].any(axis=0)] = front


def front(rng, n, n_obj):
    points = np.abs(rng.standard_normal((n, n_obj)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def squared_distances(F):
    return sum((values[:, None] - values) ** 2 for values in np.transpose(F))


def distances(F):
    return np.sqrt(squared_distances(F))


def least(values):
    """Where the least value is, and those that only rounding sets apart from it."""
    return np.flatnonzero(values <= values.min() + ROUNDING * abs(values.min()))


def first_least(values):
    return least(values)[0]


def crowding(F):
    result = [0.0] * len(F) if len(F) > 2 else [math.inf] * len(F)
    for values in np.transpose(F).tolist():
        order = sorted(range(len(F)), key=values.__getitem__)
        span = max(values) - min(values)
        if span > 0:
            result[order[0]] = result[order[-1]] = math.inf
            for before, i, after in zip(order, order[1:], order[2:], strict=False):
                result[i] += (values[after] - values[before]) / span
    return np.array(result)


def cut_by_crowding(F, keep):
    distance = crowding(F)
    return sorted(sorted(range(len(F)), key=lambda i: -distance[i])[:keep])


def kruskal(squared, members):
    """The edges (i, j), i < j. Of equal edges, that with the closer, then lower, indices is shorter."""
    members = np.sort(members)
    lower, higher = (members[ends] for ends in np.triu_indices(len(members), 1))
    component, edges = np.arange(len(squared)), set()
    for edge in np.lexsort((lower, higher - lower, squared[lower, higher])):
        if len(edges) == len(members) - 1:
            break
        i, j = int(lower[edge]), int(higher[edge])
        if component[i] != component[j]:
            edges.add((i, j))
            component[component == component[j]] = component[i]
    return edges


def cut_by_tree(F, keep):
    squared, left = squared_distances(F), list(range(len(F)))
    tree = kruskal(squared, left)
    while len(left) > keep:
        i, j = min(tree, key=lambda edge: (squared[edge], edge[1] - edge[0], edge[0]))
        at_i, at_j = ([math.sqrt(squared[edge]) for edge in tree if k in edge] for k in (i, j))
        if len(at_i) != len(at_j):
            gone = i if len(at_i) > len(at_j) else j
        else:
            gone = j if math.fsum(at_i) > math.fsum(at_j) else i
        neighbours = [sum(edge) - gone for edge in tree if gone in edge]
        tree = {edge for edge in tree if gone not in edge} | kruskal(squared, neighbours)
        left.remove(gone)
    return left


def average_linkage(F, n_clusters):
    """The clusters' members. Of equally close pairs, that whose later cluster comes first merges."""
    distance = distances(F)
    clusters = {i: [i] for i in range(len(F))}
    linkage = np.where(np.tri(len(F), k=-1, dtype=bool), distance, np.inf)
    while len(clusters) > n_clusters:
        b, a = divmod(first_least(linkage.ravel()), len(F))
        clusters[a] = sorted(clusters[a] + clusters.pop(b))
        linkage[b] = linkage[:, b] = np.inf
        to_merged = distance[clusters[a]].mean(axis=0).tolist()
        for c, members in clusters.items():
            if c != a:
                linkage[max(a, c), min(a, c)] = sum(to_merged[i] for i in members) / len(members)
    return list(clusters.values())


def average_linkage_by_recurrence(F, n_clusters):
    """The same by Lance and Williams's update, which settles the ties of a lattice by the package's rounding."""
    linkage, clusters = distances(F), {i: [i] for i in range(len(F))}
    pairs = np.tri(len(F), k=-1, dtype=bool)
    while len(clusters) > n_clusters:
        b, a = divmod(np.where(pairs, linkage, np.inf).argmin(), len(F))
        clusters[a] = sorted(clusters[a] + clusters[b])
        share = len(clusters.pop(b)) / len(clusters[a])
        linkage[a] = linkage[:, a] = linkage[a] + share * (linkage[b] - linkage[a])
        pairs[b] = pairs[:, b] = False
    return list(clusters.values())


def central_members(F, cluster):
    """Those with the least mean distance to their mates."""
    return [cluster[k] for k in least(distances(F[cluster]).sum(axis=1))]


def cut_by_clustering(F, keep):
    return sorted(central_members(F, cluster)[0] for cluster in average_linkage(F, keep))


def shifted_squared_distances(F):
    """[p, q] is from p to q once q is moved to max(p, q)."""
    return sum((np.maximum(values[:, None], values) - values[:, None]) ** 2 for values in np.transpose(F))


def cut_by_spea2(F, keep, measure=squared_distances):
    squared = measure(F).tolist()
    lists = {i: sorted(row) for i, row in enumerate(squared)}
    while len(lists) > keep:
        gone = min(reversed(lists), key=lists.get)
        del lists[gone]
        for i, ascending in lists.items():
            del ascending[bisect.bisect_left(ascending, squared[i][gone])]
    return list(lists)


CUTS = {
    "crowding": cut_by_crowding,
    "spanning-tree": cut_by_tree,
    "clustering": cut_by_clustering,
    "spea2": cut_by_spea2,
}


def density(F, measure=squared_distances):
    sigma = np.sort(np.sqrt(measure(F)), axis=1)[:, math.isqrt(len(F))]  # column 0 is the point itself
    return 1 / (sigma + 2)


def occupied_cells(F, divisions):
    span = np.where(np.ptp(F, axis=0) > 0, np.ptp(F, axis=0), 1)
    address = np.minimum(((F - F.min(axis=0)) / span * divisions).astype(int), divisions - 1)
    return [np.flatnonzero((address == cell).all(axis=1)).tolist() for cell in np.unique(address, axis=0)]


def pick(items, uniform):
    return items[int(uniform * len(items))]


def select_by_region(F, divisions, uniforms):
    cells = occupied_cells(F, divisions)
    return [pick(min(pick(cells, a), pick(cells, b), key=len), c) for a, b, c in uniforms]


def cut_by_grid(F, divisions, uniforms):
    cells = occupied_cells(F, divisions)
    for a, b in uniforms:
        most = max(map(len, cells))
        cell = pick([cell for cell in cells if len(cell) == most], a)
        cell.remove(pick(cell, b))
    return sorted(i for cell in cells for i in cell)


def angles(F):
    """Between each two rows, seen from the ideal point."""
    directions = F - F.min(axis=0)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return 2 * np.arcsin(distances(directions) / 2)


def widest_angles(F, keep):
    angle, chosen = angles(F), sorted(set(F.argmax(axis=0).tolist()))
    while len(chosen) < keep:
        to_chosen = angle[chosen].min(axis=0)
        to_chosen[chosen] = -1
        chosen.append(first_least(-to_chosen))
    return sorted(chosen)


def igd_ns_without_each(distance):
    """From the distances [archive member, point]: the IGD-NS of the points when each in turn is left out."""
    members, points = np.arange(len(distance)), np.arange(distance.shape[1])
    first = distance.argmin(axis=1)
    second = np.where(points == first[:, None], np.inf, distance).argmin(axis=1)
    nearest = np.where(first == points[:, None], second, first)  # [point left out, archive member]
    idle = ~np.eye(len(points), dtype=bool)
    idle[points[:, None], nearest] = False
    return distance[members, nearest].sum(axis=1) + idle @ distance.min(axis=0)


def cut_by_igd_ns(F, archive, keep):
    distance, left = distances(np.vstack([F, archive]))[len(F) :], list(range(len(F)))
    while len(left) > keep:
        left.pop(first_least(igd_ns_without_each(distance[:, left])))
    return left


def even_groups(F, n_groups):
    squared, left, groups = squared_distances(F), list(range(len(F))), []
    for size in np.diff(np.arange(n_groups + 1) * len(F) // n_groups):
        founder = left[first_least(-distances(F[left]).mean(axis=1))]
        groups.append(sorted(left, key=lambda i: squared[founder, i])[:size])
        left = sorted(set(left) - set(groups[-1]))
    return groups


def tournament(rank, crowding, uniforms, replacement):
    everyone = list(range(len(rank)))
    deck, drawn, contestants = everyone.copy(), [], []
    for uniform in uniforms:
        if replacement:
            contestants.append(pick(everyone, uniform))
            continue
        place = int(uniform * len(deck))  # Fisher and Yates's shuffle, from the end
        deck[place], deck[-1] = deck[-1], deck[place]
        drawn.insert(0, deck.pop())
        contestants.append(drawn[0])
        if not deck:
            deck, drawn = drawn, []
    pairs = zip(contestants[::2], contestants[1::2], strict=True)
    return [min(pair, key=lambda i: (rank[i], -crowding[i])) for pair in pairs]
