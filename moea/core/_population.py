"""A population of evaluated points."""

import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from moea.compiler import Floats, Ints, inner_kernel, kernel, only_in_python, record, rows_of, stacked, step
from moea.core._errors import InputError


@record
@dataclass(slots=True, eq=False)
class Population:
    """Points and their values, with a row for each point.

    `P + Q` joins two populations, `P[rows]` selects points and `len(P)` counts them.

    Attributes
    ----------
    X : ndarray
        The variables.
    F : ndarray
        The objectives, all of which are minimised.
    violation : ndarray
        The sum of the amounts by which the constraints are violated. It is 0 for a feasible point.
    rank, crowding : ndarray
        Each point's front and crowding distance. They are set in the first population and by `fill_by_fronts`. Joining
        or selecting would make them out of date, and so leaves them empty.
    n_non_dominated : int
        After `fill_by_fronts`, the size of the first front among the candidates. Otherwise it is 0.
    G : ndarray
        The values of the constraints, one in each column. A constraint is met at 0 or below. The values are infinite
        for a point whose evaluation failed.
    data : dict of ndarray
        Your own arrays from `with_data`, by name. Their rows follow the points through joining and selecting.
    """

    X: Floats
    F: Floats
    violation: Floats
    rank: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    crowding: Floats = field(default_factory=lambda: np.empty(0))
    n_non_dominated: int = 0
    G: Floats = field(default_factory=lambda: np.empty((0, 0)))
    data: dict[str, NDArray[Any]] = field(default_factory=dict, kw_only=True)
    _fixed = ("X", "F", "violation", "G")

    def __len__(self) -> int:
        return len(self.F)

    def __add__(self, other: "Population") -> "Population":
        X, F = stacked(self.X, other.X), stacked(self.F, other.F)
        violation = stacked(self.violation, other.violation)
        is_constrained = self.G.size or other.G.size
        G = _joined(self.G, other.G, len(self.F), len(other.F)) if is_constrained else np.empty((len(F), 0))
        joined = unranked(X, F, violation, G)
        _join_data(self, other, joined)
        return joined

    def __getitem__(self, rows: Any) -> "Population":
        """Select points by an index, several indices, a slice or a mask."""
        return self.take(np.atleast_1d(np.arange(len(self))[rows]))

    def take(self, rows: Ints) -> "Population":
        """Return `P[rows]` for an array of indices. Compiled code must use this form."""
        return self.ranked(rows, np.empty(0, np.int64), self.violation[:0], 0)

    def ranked(self, rows: Ints, rank: Ints, crowding: Floats, n_non_dominated: int) -> "Population":
        """Return these rows as a population with the given ranks and crowding distances."""
        X, F, violation = rows_of(self.X, rows), rows_of(self.F, rows), rows_of(self.violation, rows)
        G = rows_of(self.G, rows) if self.G.size and len(self.G) == len(self.F) else np.empty((len(rows), 0))
        picked = Population(X, F, violation, rank, crowding, n_non_dominated, G)
        _pick_data(self, rows, picked)
        return picked

    def overwrite(self, rows: Ints, child: "Population") -> None:
        """Replace each of these rows by the first point of `child`, in place, as a steady-state algorithm does."""
        _overwrite(self.X, self.F, self.violation, rows, child.X, child.F, child.violation[0])
        if self.G.size:
            _overwrite_constraints(self.G, rows, child.G)
        _overwrite_data(self, rows, child)

    def with_data(self, **arrays: ArrayLike) -> "Population":
        """Return the same points with copies of these arrays added to `data`. Each needs a row for every point."""
        P = copy.copy(self)
        P.data = self.data | {name: np.array(values) for name, values in arrays.items()}
        _checked_data(P)
        return P


@step
def unranked(X: Floats, F: Floats, violation: Floats, G: Floats) -> Population:
    """Return a population that has no ranks or crowding distances yet."""
    return Population(X, F, violation, np.empty(0, np.int64), violation[:0], 0, G)


@kernel
def _joined(above: Floats, below: Floats, n_above: int, n_below: int) -> Floats:
    """Join two arrays of constraints. A population that a user has constructed may lack them, and then gets NaN."""
    width = max(above.shape[1], below.shape[1])
    G = np.empty((n_above + n_below, width))
    for first, count, values in ((0, n_above, above), (n_above, n_below, below)):
        is_known = values.shape == (count, width)
        for i in range(count):
            for k in range(width):
                G[first + i, k] = values[i, k] if is_known else np.nan
    return G


@inner_kernel
def _overwrite(X: Floats, F: Floats, violation: Floats, rows: Ints, x: Floats, f: Floats, own_violation: float) -> None:
    for row in rows:
        if not 0 <= row < len(X):
            raise IndexError("a row to overwrite is not in the population")
        for k in range(X.shape[1]):
            X[row, k] = x[0, k]
        for k in range(F.shape[1]):
            F[row, k] = f[0, k]
        violation[row] = own_violation


@kernel
def _overwrite_constraints(G: Floats, rows: Ints, g: Floats) -> None:
    is_known = len(g) > 0 and g.shape[1] == G.shape[1]
    for row in rows:
        for k in range(G.shape[1] if row < len(G) else 0):
            G[row, k] = g[0, k] if is_known else np.nan


@only_in_python
def _pick_data(P: Population, rows: Ints, picked: Population) -> None:
    if P.data:
        picked.data = {name: values[rows] for name, values in _checked_data(P).items()}


@only_in_python
def _join_data(P: Population, Q: Population, joined: Population) -> None:
    if P.data or Q.data:
        sides = _alike([side for side in (P, Q) if len(side)] or [P])
        joined.data = {name: np.concatenate([side[name] for side in sides]) for name in sides[0]}


@only_in_python
def _overwrite_data(P: Population, rows: Ints, child: Population) -> None:
    if P.data or child.data:
        own, childs = _alike([P, child])
        for name, values in own.items():
            P.data[name] = values.astype(np.result_type(values, childs[name]), copy=False)
            P.data[name][rows] = childs[name][0]


def _checked_data(P: Population) -> dict[str, NDArray[Any]]:
    data = {name: np.asarray(values) for name, values in P.data.items()}
    for name, values in data.items():
        if values.shape[:1] != (len(P),):
            raise InputError(f"data {name!r} needs a row for each of the {len(P)} points, not shape {values.shape}")
    return data


def _alike(populations: list[Population]) -> list[dict[str, NDArray[Any]]]:
    """Return the `data` of each population, after checking that they can be joined."""
    sides = list(map(_checked_data, populations))
    first, last = sides[0], sides[-1]
    for name in sorted(first.keys() ^ last.keys()):
        raise InputError(
            f"only one of two populations that are joined has the data {name!r}; "
            f"give the other some too, as in Q = Q.with_data({name}=...)"
        )
    for name in first:
        if first[name].shape[1:] != last[name].shape[1:]:
            raise InputError(f"data {name!r} of shapes {first[name].shape} and {last[name].shape} cannot be joined")
    return sides
