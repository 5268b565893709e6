"""PlatEMO's reference sets for MaF and the constrained suites. Each function returns one, with its description."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from moea.core import Bools, Floats, InputError, Problem
from moea.study.conventions._conventions import ReferenceSet
from moea.study.conventions._reference_sets import grid, lattice, lattice_for, n_obj_of, non_dominated

_PUSH = 1.001
_MW5 = [(0, 1), (0.3922, 0.9199), (0.4862, 0.8739), (0.549, 0.8358), (0.597, 0.8023), (0.6359, 0.7719),
        (0.6686, 0.7436), (0.6969, 0.7174)]  # fmt: skip
_DASCMOP3 = [(0.5, 1.5), (0.501, 1.4762), (0.502, 1.471), (0.503, 1.4688), (0.504, 1.4681), (0.6502, 1.4652),
             (0.7002, 1.0541), (0.9044, 0.8986), (0.9069, 0.8951), (0.9129, 0.895), (0.9153, 0.8914), (0.9213, 0.8913),
             (1.1066, 0.7729), (1.1126, 0.7727), (1.1151, 0.769), (1.1175, 0.7653), (1.12, 0.7616), (1.126, 0.7613),
             (1.1285, 0.7576), (1.3008, 0.6114), (1.5, 0.5)]  # fmt: skip
_LISTED = {
    "mw5": _MW5 + [point[::-1] for point in _MW5],
    "lircmop11": [(0, 2.191), (0.0106, 1.6016), (0.3359, 1.2198), (0.6894, 0.8662), (1.043, 0.5127), (1.3965, 0.1591),
                  (1.873, 0)],
    "lircmop12": [(0, 2.258), (0.2652, 1.8562), (0.6187, 1.5026), (0.9723, 1.149), (1.3258, 0.7955), (1.6794, 0.4419),
                  (2.032, 0.099), (2.569, 0)],
    "dascmop3": _DASCMOP3,
    "dascmop6": _DASCMOP3,
}  # fmt: skip
_ADDED: dict[str, list[tuple[float, float]]] = {
    "mw11": [(1, 1)],
    "lircmop9": [(0, 2.182), (1.856, 0)],
    "lircmop10": [(1.747, 0)],
}
_ADDED |= {"dascmop1": [(1.5, 0.5)], "dascmop4": [(1.5, 0.5)]}


def _listed_points(problem: Problem) -> Floats:
    _check_usual_difficulty(problem)
    return np.array(_LISTED[problem.name], np.float64)


LISTED_POINTS = ReferenceSet("a short list of points, with four decimals", _listed_points)


def bent_lattice(most: int) -> ReferenceSet:
    """A lattice of directions, carried onto a front that is neither a plane nor a whole sphere."""

    def make(problem: Problem) -> Floats:
        M, name = n_obj_of(problem), problem.name
        W = lattice(3 if name == "maf13" else M, most)
        U = W / np.linalg.norm(W, axis=1, keepdims=True)
        if name == "maf1":
            return 1 - W
        if name == "maf2":
            return _patch_of_maf2(problem, _positions_on_sphere(U))
        if name == "maf3":
            total = W[:, :-1].sum(axis=1, keepdims=True) + W[:, -1:] ** 2
            return W**2 / total ** np.append(np.full(M - 1, 2), 1)
        if name == "maf13":
            return np.column_stack([U, *[U[:, 0] ** 2 + U[:, 1] ** 10 + U[:, 2] ** 10] * (M - 3)])
        if name == "c3-dtlz4":
            return U / np.sqrt(1 - 0.75 * U.max(axis=1, keepdims=True) ** 2)
        return (1 - U) * (2.0 ** np.arange(1, M + 1) if name == "maf4" else 1)

    return ReferenceSet(f"the finest lattice of at most {most:,} directions, carried onto the front", make)


def _patch_of_maf2(problem: Problem, positions: Floats) -> Floats:
    """Keep the directions that meet the patch. With over five objectives, squeeze all of them into it."""
    if n_obj_of(problem) > 5:
        low, high = np.cos(3 * np.pi / 8), np.cos(np.pi / 8)
        positions = np.arccos(low + np.cos(np.pi / 2 * positions) * (high - low)) / (np.pi / 2)
    else:
        positions = positions[(abs(positions - 0.5) <= 0.25).all(axis=1)]
    return problem.evaluate(_optimal_designs(problem, 2 * positions - 0.5))


def grid_in_polygon(n: int) -> ReferenceSet:
    """The points of a square grid that lie within the polygon of MaF8 or MaF9."""

    def make(problem: Problem) -> Floats:
        X, M = grid(np.linspace(-1, 1, n), 2), n_obj_of(problem)
        normals = np.pi / 2 - (np.arange(M) + 0.5) * 2 * np.pi / M
        return problem.evaluate(X[(X @ [np.cos(normals), np.sin(normals)] <= np.cos(np.pi / M)).all(axis=1)])

    return ReferenceSet(f"the points of a grid of {n} × {n} that lie within the polygon", make)


def feasible_lattice(most: int) -> ReferenceSet:
    """A lattice of directions on a plane or a sphere, without those that meet it where it is infeasible."""

    def make(problem: Problem) -> Floats:
        _check_usual_difficulty(problem)
        W = lattice_for(problem, most)
        if problem.name.endswith(("dtlz1", "cmop7", "mw4")):
            sums = np.cumsum(W, axis=1)
            positions = (sums[:, :-1] / sums[:, 1:])[:, ::-1]
        else:
            W /= np.linalg.norm(W, axis=1, keepdims=True)
            positions = _positions_on_sphere(W)
        if problem.name.startswith("dascmop"):
            x1, x2 = positions.T[::-1] if problem.name == "dascmop7" else positions.T
            return 0.5 + W[(np.sin(20 * np.pi * x1) >= -0.01) & (np.cos(20 * np.pi * x2) >= -0.01)]
        if problem.name.startswith("mw"):
            return W[(_constraints_at(problem)(W) <= 0).all(axis=1)]
        F, G = problem.objectives_and_constraints(_optimal_designs(problem, positions))
        assert G is not None
        if not (G <= 0).all(axis=1).any():
            raise InputError("no direction of the lattice meets the feasible part of the front")
        return F[(G <= 0).all(axis=1)]

    return ReferenceSet(f"the feasible points along the finest lattice of at most {most:,} directions", make)


def feasible_steps(n: int) -> ReferenceSet:
    """Even steps along the unconstrained front of two objectives, without the infeasible ones."""

    def make(problem: Problem) -> Floats:
        F = _unconstrained_front(problem, n)
        return np.vstack([F[~_is_infeasible(problem, F)], *_ADDED.get(problem.name, [])])

    return ReferenceSet(f"the feasible ones of {n:,} even steps along the unconstrained front, and its ends", make)


def pushed_steps(n: int) -> ReferenceSet:
    """The same steps, each moved away from the ideal point until it is feasible."""

    def make(problem: Problem) -> Floats:
        name, F = problem.name, _unconstrained_front(problem, n)
        ideal = 0.0 if name.startswith("mw") else 0.7057 if name.startswith("lir") else 0.5
        if name == "dascmop5":
            F = F[np.sin(20 * np.pi * F[:, 0]) >= -1e-10]
        farthest, rows = {"mw10": 1.3, "mw11": 2.2}.get(name, np.inf), np.arange(len(F))
        while len(rows := rows[_is_infeasible(problem, F[rows]) & (F[rows].max(axis=1) <= farthest)]):
            F[rows] = ideal + _PUSH * (F[rows] - ideal)
        F = np.vstack([F[F.max(axis=1) <= farthest], *_ADDED.get(name, [])])
        return non_dominated(F) if name in ("mw7", "mw9", "mw10", "mw11", "mw13") else F

    return ReferenceSet(f"{n:,} even steps along the unconstrained front, moved out by 0.1% until feasible", make)


def _unconstrained_front(problem: Problem, n: int) -> Floats:
    _check_usual_difficulty(problem)
    name, x = problem.name, np.linspace(0, 1.5 if problem.name == "mw13" else 1, n)
    if radius := {"mw6": 1.1, "mw7": 1, "mw11": 2**0.5}.get(name):
        return radius * np.column_stack([x, 1 - x]) / np.hypot(x, 1 - x)[:, None]
    if name.startswith("mw"):
        heights = {"mw1": 1 - 0.85 * x, "mw9": 1 - x**0.6, "mw10": 1 - x**2}
        heights["mw12"] = 0.85 - 0.8 * x - 0.08 * abs(np.sin(3.2 * np.pi * x))
        # These points lie on a boundary, so the last bit decides. That of numpy's exp depends on the processor.
        heights["mw13"] = np.array([5 - math.exp(each) - 0.5 * abs(math.sin(3 * math.pi * each)) for each in x])
        return np.column_stack([x, heights.get(name, 1 - x)])
    is_concave = name in ("lircmop1", "lircmop3", "lircmop6", "lircmop9", "dascmop1", "dascmop4")
    F = np.column_stack([x, 1 - x ** (2 if is_concave else 0.5)])
    number = int(name[7:]) if name.startswith("lir") else 0
    return F + 0.5 if number <= 4 else F + 0.7057 if number <= 8 else 1.7057 * F


def _is_infeasible(problem: Problem, F: Floats) -> Bools:
    """Test the constraints that PlatEMO tests when it makes the set, which are not always all."""
    name, (f1, f2) = problem.name, F.T
    if name.startswith("mw"):
        tested = {"mw2": slice(0), "mw3": slice(1, 2), "mw7": slice(1, 2), "mw12": slice(1), "mw13": slice(1)}
        return np.asarray((_constraints_at(problem)(F)[:, tested.get(name, slice(None))] > 0).any(axis=1))
    if name.startswith("dascmop"):
        u, v = f1 - 1, f2 - (1.5 if name in ("dascmop1", "dascmop4") else 0.5)
        is_inside = (u + v) ** 2 / 0.6 + (v - u) ** 2 / 2.4 < 0.25
        return is_inside | (np.sin(20 * np.pi * (f1 - 0.5)) < 0) if name == "dascmop4" else is_inside
    if name in ("lircmop3", "lircmop4"):
        return np.sin(20 * np.pi * (f1 - 0.5)) < 0.5
    if name in ("lircmop7", "lircmop8"):
        return (f1 + f2 - 2.4) ** 2 / 8 + (f2 - f1) ** 2 / 72 < 0.1
    if name in ("lircmop9", "lircmop10"):
        return (f1 + f2) / 2**0.5 - np.sin(4 * np.pi * (f1 - f2) / 2**0.5) < (2 if name == "lircmop9" else 1)
    return np.zeros(len(F), bool)


def _constraints_at(problem: Any) -> Callable[[Floats], Floats]:
    return problem.constraints_at


def _check_usual_difficulty(problem: Any) -> None:
    if problem.name.startswith("dascmop") and problem.difficulty != type(problem)().difficulty:
        raise InputError("PlatEMO has DAS-CMOP with one difficulty only")


def _positions_on_sphere(U: Floats) -> Floats:
    """Return the position variables at which DTLZ2 has these directions."""
    lengths = np.sqrt(np.cumsum(U**2, axis=1))
    return np.arctan2(U[:, 1:], lengths[:, :-1])[:, ::-1] / (np.pi / 2)


def _optimal_designs(problem: Problem, positions: Floats) -> Floats:
    return np.column_stack([positions, np.full((len(positions), problem.n_var - positions.shape[1]), 0.5)])
