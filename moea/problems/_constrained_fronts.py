"""Reference fronts of which constraints remove a part, or which they push away from the unconstrained one."""

from collections.abc import Callable, Sequence

import numpy as np

from moea.core import Bools, Floats, Ints
from moea.problems._fronts import non_dominated, samples, spread_along_front, unit_cube

# Given rows of positions along the unconstrained front and an offset from it for each, this returns F and G.
Rays = Callable[[Floats, Floats], tuple[Floats, Floats]]

_ROUNDING = 1e-12  # a point on a boundary may miss it by this much
_SCAN_STEPS = 200
_BISECTIONS = 32
_REFINEMENTS = 16
_GAP = 0.02  # of a front's diagonal: a longer step separates two pieces
_DISCRETE = 0.1  # of its diagonal: a front whose pieces are shorter together is a set of points
_RESOLUTION = 0.0075  # of its diagonal: their spacing, so that a short piece does not outweigh an isolated point


def allowed_positions(n: int, is_allowed: Sequence[Callable[[Floats], Bools]], is_sphere: bool) -> Floats:
    """Return n positions of DTLZ's plane or sphere that are spread evenly over the part that is allowed.

    `is_allowed[j](x)` says which values position variable j may take. The corners of that part come first.
    """
    x, n_positions = samples(n), len(is_allowed)
    if n_positions == 1:
        quantiles = np.linspace(0, 1, n)[:, None]
    else:
        corners = np.tri(n_positions + 1, n_positions, -1)
        quantiles = np.vstack([1 - corners if is_sphere else corners, unit_cube(n, n_positions)])[:n]
    positions = np.empty((n, n_positions))
    for j, test in enumerate(is_allowed):
        values = x[test(x)]
        # The area that belongs to a value of one variable does not depend on the others.
        area = np.cumsum((np.cos(np.pi / 2 * values) if is_sphere else values) ** (n_positions - 1 - j))
        positions[:, j] = values[np.searchsorted(area, quantiles[:, j] * area[-1])]
        positions[quantiles[:, j] == 1, j] = values[-1]
    return positions


def anywhere(x: Floats) -> Bools:
    """Allow every value of a position variable."""
    return np.ones(len(x), bool)


def nearest_feasible(rays: Rays, positions: Floats, longest: float) -> Floats:
    """Return the objectives of the first feasible point on each ray, or infinities if none lies within `longest`.

    The rays are scanned for steps after which the constraints hold that were violated before. Bisecting each of these
    also finds a feasible band that is thinner than a step.
    """

    def violated(rows: Ints, offsets: Floats) -> Bools:
        return rays(positions[rows], offsets)[1] > _ROUNDING

    pending, step = np.arange(len(positions)), longest / _SCAN_STEPS
    before = violated(pending, np.zeros(len(pending)))
    nearest = np.where(before.any(axis=1), np.inf, 0.0)
    crossings = [(pending[:0], nearest[:0], before[:0])]
    for offset in step * np.arange(1, _SCAN_STEPS + 1):
        pending, before = pending[before.any(axis=1)], before[before.any(axis=1)]
        if not len(pending):
            break
        after = violated(pending, np.full(len(pending), offset))
        crossed = ~(before & after).any(axis=1)
        crossings.append((pending[crossed], np.full(crossed.sum(), offset), before[crossed]))
        before = after
    rows, offsets, relevant = map(np.concatenate, zip(*crossings, strict=True))
    for _ in range(_BISECTIONS):
        step /= 2
        offsets -= step * ~(violated(rows, offsets - step) & relevant).any(axis=1)
    np.minimum.at(nearest, rows, np.where(violated(rows, offsets).any(axis=1), np.inf, offsets))
    F = rays(positions, np.minimum(nearest, longest))[0]
    F[nearest == np.inf] = np.inf
    return F


def front_along_rays(rays: Rays, longest: float, n: int, isolated: Sequence[float] = ()) -> Floats:
    """Return the front of a problem with two objectives, whose rays have the positions 0 to 1.

    Rays are added wherever the front has a long step, and at the ends of its pieces. `isolated` has the positions of
    feasible points that no other ray comes near. A front of very short pieces is thinned to a few points.
    """
    t = np.union1d(np.linspace(0, 1, 2001), isolated)
    F = nearest_feasible(rays, t[:, None], longest)
    for _ in range(_REFINEMENTS):
        best = np.zeros(len(t), bool)
        best[non_dominated(F)] = True
        with np.errstate(invalid="ignore"):
            steps = np.linalg.norm(np.diff(F, axis=0), axis=1)
        is_long = steps > _diagonal(F[best]) / max(10 * n, 10_000)
        is_near_an_end = np.convolve(~best, np.ones(4))[2:-2] > 0
        coarse = np.flatnonzero((best[:-1] | best[1:]) & (is_long | is_near_an_end))
        middles = (t[coarse] + t[coarse + 1]) / 2
        t = np.insert(t, coarse + 1, middles)
        F = np.insert(F, coarse + 1, nearest_feasible(rays, middles[:, None], longest), axis=0)
    front = F[non_dominated(F)]
    steps = np.linalg.norm(np.diff(front, axis=0), axis=1) / _diagonal(front)
    if steps[steps <= _GAP].sum() < _DISCRETE:
        pieces = np.split(front, np.flatnonzero(steps > _GAP) + 1)
        points = np.vstack([_thinned(piece, _RESOLUTION * _diagonal(front)) for piece in pieces])
        front = np.vstack([front[0], points[1:-1], front[-1]])
    return spread_along_front(front, n)


def _diagonal(front: Floats) -> float:
    return float(np.linalg.norm(np.ptp(front, axis=0)))


def _thinned(piece: Floats, spacing: float) -> Floats:
    """Return the middle point of each stretch of a short piece."""
    count = max(round(_diagonal(piece) / spacing), 1)
    targets = np.linspace(piece[0], piece[-1], 2 * count + 1)[1::2]
    return piece[np.linalg.norm(piece - targets[:, None], axis=2).argmin(axis=1)]
