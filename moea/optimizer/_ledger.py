"""What the problem gave for every point of a run, whatever a user's algorithm then makes of it.

An algorithm may relax violations, add penalties, or bring back a point from an archive of its own. Its members are
looked up here by their variables, so that nothing is evaluated again.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, InputError, Ints, Population, floats, unranked

_IN_PLACE = "if offspring() or survive() changes P.X or Q.X in place, as in X = P.X; X += step, work on a copy"
_NONE = -1
_FIRST_ROOM = 4000
_CHEAP_TO_SAVE = 10_000  # entries


@dataclass(eq=False)
class Entries:
    """A ledger as a checkpoint holds it.

    keys: for each evaluation, a hash of its variables.
    values: its objectives, its constraints (which earlier releases did not keep), and last its violation.
    is_complete: False if the run began in a release that kept none. Unknown points are then taken at their word.
    """

    keys: Ints
    values: Floats
    is_complete: bool

    @classmethod
    def none(cls, n_obj: int, is_complete: bool = True) -> "Entries":
        return cls(np.empty(0, np.int64), np.empty((0, n_obj + 1)), is_complete)


class Ledger:
    """A hash table. `newest` has the last entry of each bucket, and `earlier` leads from each to the one before."""

    def __init__(self, entries: Entries, n_obj: int) -> None:
        self._n_obj = n_obj
        self._keys, self._values, self._is_complete = entries.keys, entries.values, entries.is_complete
        self._count = len(self._keys)
        self._has_warned = False
        self._make_room(0)

    def entries(self, reachable: Population | None = None) -> Entries:
        """For a checkpoint, which should not grow. `reachable`: all the points that the algorithm holds, if known."""
        if reachable is not None and self._count > _CHEAP_TO_SAVE:
            values = np.column_stack([reachable.F, reachable.G, reachable.violation])
            return Entries(keys_of(reachable.X), values, self._is_complete)
        return Entries(self._keys[: self._count], self._values[: self._count], self._is_complete)

    def record(self, Q: Population) -> None:
        if missing := Q.G.shape[1] - self._n_constraints:
            self._values = np.insert(self._values, [self._n_obj] * missing, np.nan, axis=1)
        if missing or self._count + len(Q.X) > len(self._keys):
            self._make_room(len(Q.X))
        self._count = _record(Q.X, Q.F, Q.G, Q.violation, *self._table, self._count)

    def true_values(self, P: Population, culprit: str) -> Population:
        """P's points, in arrays of their own, with the values that the problem gave them."""
        name = f"what {culprit} returned"
        X, F, violation = floats(name, P.X), floats(name, P.F), floats(name, P.violation)
        if X.ndim != 2 or F.shape != (len(X), self._n_obj) or violation.shape != (len(X),):
            raise InputError(f"{culprit} returned X, F and violation of shapes {X.shape, F.shape, violation.shape}")
        truth = unranked(X.copy(), F.copy(), violation.copy(), np.full((len(X), self._n_constraints), np.nan))
        unknown, is_altered = _correct(truth.X, truth.F, truth.G, truth.violation, *self._table)
        if unknown != _NONE and self._is_complete:
            raise InputError(
                f"{culprit} returned a point that was never evaluated, x = {X[unknown].tolist()}; {_IN_PLACE}"
            )
        if is_altered and not self._has_warned:
            self._has_warned = True
            warnings.warn(
                f"{culprit} returned objectives that the problem did not give for those points; the result has the "
                f"problem's own. Unless that is a penalty of yours, the search is misled: {_IN_PLACE}",
                stacklevel=1,
            )
        return truth

    @property
    def _n_constraints(self) -> int:
        return self._values.shape[1] - self._n_obj - 1

    def _make_room(self, more: int) -> None:
        room = 1 << max(self._count + more, _FIRST_ROOM).bit_length()
        keys, values = np.zeros(room, np.int64), np.zeros((room, self._values.shape[1]))
        keys[: self._count], values[: self._count] = self._keys[: self._count], self._values[: self._count]
        self._keys, self._values = keys, values
        newest, earlier = np.full(room, _NONE, np.int64), np.empty(room, np.int64)
        _link_all(self._keys, newest, earlier, self._count)
        self._table = self._keys, self._values, newest, earlier


@kernel
def keys_of(X: Floats) -> Ints:
    """A 64-bit hash of each row, which takes -0 for 0. Checkpoints hold these, so it must not change."""
    keys = np.zeros(len(X), np.uint64)
    for k in range(X.shape[1]):
        for i in range(len(X)):
            key = keys[i] ^ np.float64(X[i, k] + 0.0).view(np.uint64)
            key = np.multiply(key ^ (key >> np.uint64(32)), np.uint64(0x9E3779B97F4A7C15))
            keys[i] = key ^ (key >> np.uint64(29))
    return keys.view(np.int64)


@inner_kernel
def _link(keys: Ints, newest: Ints, earlier: Ints, entry: int) -> None:
    bucket = keys[entry] & (len(newest) - 1)
    earlier[entry] = newest[bucket]
    newest[bucket] = entry


@kernel
def _link_all(keys: Ints, newest: Ints, earlier: Ints, count: int) -> None:
    for entry in range(count):
        _link(keys, newest, earlier, entry)


@inner_kernel
def _has_objectives(values: Floats, entry: int, F: Floats, row: int) -> bool:
    same = True
    for k in range(F.shape[1]):
        same &= values[entry, k] == F[row, k]
    return same


@inner_kernel
def _find(
    key: int, F: Floats, row: int, violation: float, keys: Ints, values: Floats, newest: Ints, earlier: Ints
) -> int:
    """A noisy problem gives one point several values: those that it has are preferred, and then the newest."""
    found, best_match = _NONE, -1
    entry = newest[key & (len(newest) - 1)]
    while entry != _NONE and best_match < 2:
        if keys[entry] == key:
            match = 1 + (values[entry, -1] == violation) if _has_objectives(values, entry, F, row) else 0
            if match > best_match:
                found, best_match = entry, match
        entry = earlier[entry]
    return found


@kernel
def _record(
    X: Floats,
    F: Floats,
    G: Floats,
    violation: Floats,
    keys: Ints,
    values: Floats,
    newest: Ints,
    earlier: Ints,
    count: int,
) -> int:
    """Enters the evaluations that are not there yet, and returns the new count."""
    for row, key in enumerate(keys_of(X)):
        known = _find(key, F, row, violation[row], keys, values, newest, earlier)
        if known == _NONE or not _has_objectives(values, known, F, row) or values[known, -1] != violation[row]:
            keys[count] = key
            for k in range(F.shape[1]):
                values[count, k] = F[row, k]
            for k in range(G.shape[1]):
                values[count, F.shape[1] + k] = G[row, k]
            values[count, -1] = violation[row]
            _link(keys, newest, earlier, count)
            count += 1
    return count


@kernel
def _correct(
    X: Floats, F: Floats, G: Floats, violation: Floats, keys: Ints, values: Floats, newest: Ints, earlier: Ints
) -> tuple[int, bool]:
    """Writes the true values into F, G and violation. Returns a row that is unknown, and whether any F was false."""
    unknown, is_altered = _NONE, False
    for row, key in enumerate(keys_of(X)):
        entry = _find(key, F, row, violation[row], keys, values, newest, earlier)
        if entry == _NONE:
            unknown = row
            continue
        is_altered |= not _has_objectives(values, entry, F, row)
        for k in range(F.shape[1]):
            F[row, k] = values[entry, k]
        for k in range(G.shape[1]):
            G[row, k] = values[entry, F.shape[1] + k]
        violation[row] = values[entry, -1]
    return unknown, is_altered
