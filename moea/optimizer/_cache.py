"""The values that the problem gave for every point of a run of a user's algorithm.

Such an algorithm may relax violations, add penalties, or bring back a point from an archive of its own. Its members are
looked up here by their variables, so that a result has the true values and nothing is evaluated again.
"""

import itertools
import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, InputError, Ints, Population, floats, unranked

_IN_PLACE = "if offspring() or survive() changes P.X or Q.X in place, as in X = P.X; X += step, work on a copy"
_CHEAP_TO_SAVE = 10_000  # points


@dataclass(eq=False)
class Entries:
    """An `EvaluationCache` as a checkpoint holds it.

    Each evaluation has a hash of its variables in `keys`, and a row of `values`: its objectives, its constraints (which
    0.3.0 did not keep) and its violation. `is_complete` is False if the run began in 0.2.0, which kept no cache. An
    unknown point is then accepted with the values that the algorithm reports.
    """

    keys: Ints
    values: Floats
    is_complete: bool


class EvaluationCache:
    """Maps the hash of a point to its values. A noisy problem may give one point several different rows of them."""

    def __init__(self, n_obj: int, is_complete: bool = True) -> None:
        self._n_obj, self._is_complete = n_obj, is_complete
        self._width = n_obj + 1
        self._rows: dict[int, tuple[bytes, ...]] = {}  # as bytes, a row takes a third of the memory of an array
        self._has_warned = False

    def add(self, keys: Ints, values: Floats) -> None:
        """Store evaluations that are laid out as in `Entries`."""
        if missing := values.shape[1] - self._width:  # the rows so far have no constraints
            earlier = self.entries()
            self._rows, self._width = {}, values.shape[1]
            self.add(earlier.keys, np.insert(earlier.values, [self._n_obj] * missing, np.nan, axis=1))
        for key, row in zip(keys.tolist(), map(np.ndarray.tobytes, values), strict=True):
            known = self._rows.get(key, ())
            if row not in known:
                self._rows[key] = (*known, row)

    def entries(self, needed: Population | None = None) -> Entries:
        """Return what a checkpoint saves. A large cache saves only the `needed` points, if it is told which."""
        if needed is not None and len(self._rows) > _CHEAP_TO_SAVE:
            return Entries(row_hashes(needed.X), values_of(needed), self._is_complete)
        keys = [key for key, rows in self._rows.items() for _ in rows]
        return Entries(np.array(keys, np.int64), self._matrix(itertools.chain(*self._rows.values())), self._is_complete)

    def true_values(self, P: Population, culprit: str) -> Population:
        """Return a copy of P's points with the values that the problem gave them. `culprit` has returned P."""
        name = f"what {culprit} returned"
        X, F, violation = floats(name, P.X), floats(name, P.F), floats(name, P.violation)
        if X.ndim != 2 or F.shape != (len(X), self._n_obj) or violation.shape != (len(X),):
            raise InputError(f"{culprit} returned X, F and violation of shapes {X.shape, F.shape, violation.shape}")
        rows = []
        for i, known in enumerate(map(self._rows.get, row_hashes(X).tolist())):
            if known:
                rows.append(known[0] if len(known) == 1 else self._best_match(known, F[i], violation[i]))
            elif self._is_complete:
                raise InputError(
                    f"{culprit} returned a point that was never evaluated, x = {X[i].tolist()}; {_IN_PLACE}"
                )
            else:
                rows.append(np.r_[F[i], np.full(self._width - self._n_obj - 1, np.nan), violation[i]].tobytes())
        values = self._matrix(rows)
        true_F, true_G = values[:, : self._n_obj].copy(), values[:, self._n_obj : -1].copy()
        if not self._has_warned and not np.array_equal(true_F, F):
            self._has_warned = True
            warnings.warn(
                f"{culprit} returned objectives that the problem did not give for those points; the result has the "
                f"problem's own. Unless that is a penalty of yours, the search is misled: {_IN_PLACE}",
                stacklevel=1,
            )
        return unranked(X.copy(), true_F, values[:, -1].copy(), true_G)

    def _best_match(self, known: tuple[bytes, ...], f: Floats, violation: float) -> bytes:
        """Return the row with these very values, or else the newest with these objectives, or else the newest."""
        values = self._matrix(known)
        alike = np.flatnonzero((values[:, : self._n_obj] == f).all(axis=1))
        exact = alike[values[alike, -1] == violation]
        if len(exact):
            return known[exact[0]]
        return known[alike[-1]] if len(alike) else known[-1]

    def _matrix(self, rows: Iterable[bytes]) -> Floats:
        return np.frombuffer(bytearray().join(rows)).reshape(-1, self._width)


def values_of(P: Population) -> Floats:
    return np.column_stack([P.F, P.G, P.violation])


@kernel
def row_hashes(X: Floats) -> Ints:
    """Return a 64-bit hash of each row, the same for -0 as for 0. Checkpoints hold these, so it must not change."""
    keys = np.zeros(len(X), np.uint64)
    for k in range(X.shape[1]):
        for i in range(len(X)):
            key = keys[i] ^ np.float64(X[i, k] + 0.0).view(np.uint64)
            key = np.multiply(key ^ (key >> np.uint64(32)), np.uint64(0x9E3779B97F4A7C15))
            keys[i] = key ^ (key >> np.uint64(29))
    return keys.view(np.int64)
