"""A run's state in a file, from which the run continues to the very same result.

The file holds the run's settings, a snapshot of the optimizer after a generation, and the evaluations since then. If
the algorithm's state cannot be stored safely, the snapshot stays that of the start, and only evaluations are added. The
previous generation is kept in a second file, in case a power loss damages the first.
"""

import contextlib
import hashlib
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import Algorithm, InputError, is_built_in
from moea.fingerprints import fingerprint
from moea.optimizer._optimizer import Optimizer
from moea.optimizer.simulators._checkpoint_file import Damaged, Saved, as_lines, is_a_checkpoint, pack, unpack
from moea.optimizer.simulators._pickles import Unreadable
from moea.optimizer.simulators._run_file import Evaluation, RunFile, StoredRun
from moea.writing import write_file

_ADVICE = "it was left as it is; name another file to start afresh"
_QUICKLY_WRITTEN = 2**19  # bytes
_BEFORE_THEY_WERE_RECORDED = {"categorical variables": [], "permutation": False, "repair": False, "archive": False}


class Checkpoint(RunFile):
    """A checkpoint, which is read at once if it exists. `has_old_defaults` says whether its run began before 0.4.0."""

    kind = "checkpoint"

    def __init__(self, path: Path, algorithm: Algorithm) -> None:
        super().__init__(path)
        if path.exists() and not path.is_file():
            raise InputError(f"the checkpoint {path} must be a file")
        self._previous = path.resolve().with_name(f"{path.resolve().name}.previous")
        if self._previous.exists() and not is_a_checkpoint(self._previous):
            raise InputError(f"{self._previous} is not a checkpoint, and would be replaced by one; name another file")
        self._next_due = 0  # in evaluations
        self._is_recovered = False
        self._saved = self._read(algorithm)
        self.has_old_defaults = bool(self._saved and self._saved.identity.get("earlier release", True))

    def last_seed(self) -> int | None:
        return self._saved.snapshot.seed if self._saved else None

    def restore(self, optimizer: Optimizer) -> bool:
        """Bring a new optimizer to the saved state, and return whether there was one. Another run's is refused."""
        if self._saved is None:
            return False
        identity, snapshot, _ = self._saved
        for name, now in _identity(optimizer).items():
            then = (_BEFORE_THEY_WERE_RECORDED | identity).get(name, now)  # an earlier release may have recorded less
            if then != now and not (name == "algorithm" and then == repr(optimizer.algorithm)):
                values = "" if name in ("variables", "constraints", "initial points") else f" ({then}, not {now})"
                raise self._refusal(f"with other {name}{values}")
        run, P, budget = snapshot.run, snapshot.population, optimizer.budget
        if P is not None and optimizer.problem.n_obj not in (None, P.F.shape[1]):
            raise self._refusal(f"with other objectives ({P.F.shape[1]}, not {optimizer.problem.n_obj})")
        if budget < run.evaluations:
            raise self._refusal(f"that has spent {run.evaluations:,} evaluations, more than this budget of {budget:,}")
        if budget != run.budget and run.evaluations and optimizer.algorithm.has_a_schedule:
            warnings.warn(
                f"{optimizer.algorithm.name} has a schedule, which went by a budget of {run.budget:,} so far and now "
                f"goes by {budget:,}; so this is not the run that the new budget gives from the start",
                stacklevel=4,
            )
        optimizer.restore(snapshot)
        return True

    def stored_runs(self, optimizer: Optimizer) -> list[StoredRun]:
        """Return the file's one run, if it has any. The optimizer must have been restored to it."""
        if self._saved is None:
            return []
        identity, snapshot, evaluations = self._saved
        run = StoredRun(evaluations, identity.get("fingerprint", ""), self.has_old_defaults)
        # 0.2.0 kept no constraints, and kept the members of a user's algorithm with the values that it had given them.
        has_true_values = is_built_in(optimizer.algorithm) or (snapshot.cache and snapshot.cache.is_complete)
        if snapshot.population is None or not has_true_values:
            return [run]
        P, signs = optimizer.population, optimizer.problem.signs
        has_only_violations = snapshot.n_constraints is None or len(P.G) != len(P) or bool(np.isnan(P.G).any())
        F = P.F if signs is None else P.F * signs
        G = P.violation[:, None] if has_only_violations else P.G
        rows = zip(P.X.tolist(), F.tolist(), G.tolist(), P.violation, strict=True)
        members = [Evaluation(0, x, f, g, "") for x, f, g, violation in rows if violation < np.inf]
        return [run._replace(members=members, has_only_violations=has_only_violations)]

    def begin(self, optimizer: Optimizer, run: StoredRun) -> None:
        self._optimizer = optimizer
        self._identity = _identity(optimizer)
        self._identity |= {"fingerprint": run.fingerprint, "earlier release": run.has_old_defaults}
        self._attributes = _attributes_of(optimizer.algorithm)
        if self._saved is None:
            with contextlib.suppress(OSError):
                self._previous.unlink()  # it is of another run
        if self._saved is None or self._is_recovered or not optimizer.done:
            self._write(keep_previous=False)  # in today's format, and without a line that was cut short

    def append(self, evaluations: list[Evaluation]) -> None:
        self._append_text(as_lines(evaluations))

    def save(self, is_last: bool) -> None:
        """Save the state after a generation.

        A state that has grown large, by an archive or a cache, waits until the evaluations since the last save are half
        as large. Otherwise the time spent on saving would grow with the square of the budget.
        """
        optimizer = self._optimizer
        if optimizer.evaluations < self._next_due and not is_last:
            return
        if optimizer.budget == optimizer.first_size:  # a longer run may start otherwise, so it needs the evaluations
            return
        if _attributes_of(optimizer.algorithm) == self._attributes:
            self._write(keep_previous=True)

    def _write(self, keep_previous: bool) -> None:
        optimizer = self._optimizer
        state = pack(self._identity, optimizer.snapshot(), optimizer.algorithm)
        if state is None:
            return
        self.ahead = {key: each for key, each in self.ahead.items() if each.number > optimizer.evaluations}
        content = state + as_lines(self.ahead.values()).encode()
        if keep_previous:
            with contextlib.suppress(OSError):  # a file system without links has only the newest
                self._previous.unlink(missing_ok=True)
                self._previous.hardlink_to(self.path.resolve())
        write_file(self.path, content, durably=True)
        bytes_per_point = 8 * (optimizer.problem.n_var + 4)
        self._next_due = optimizer.evaluations + max(len(content) - _QUICKLY_WRITTEN, 0) // bytes_per_point // 2

    def _refusal(self, difference: str) -> InputError:
        return InputError(f"the checkpoint {self.path} is of a run {difference}; {_ADVICE}")

    def _read(self, algorithm: Algorithm) -> Saved | None:
        try:
            with self.path.open("rb") as file:
                return unpack(file, algorithm)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except Damaged as damage:
            return self._recovered(damage, algorithm)
        except Unreadable as error:
            raise InputError(f"{self.path} {error}; {_ADVICE}") from None

    def _recovered(self, damage: Damaged, algorithm: Algorithm) -> Saved | None:
        try:
            with self._previous.open("rb") as file:
                saved = unpack(file, algorithm)
        except (OSError, Unreadable):
            if self.path.stat().st_size:
                raise InputError(f"{self.path} {damage}; {_ADVICE}") from None
            warnings.warn(f"the checkpoint {self.path} is empty, so the run starts afresh", stacklevel=6)
            return None
        warnings.warn(
            f"the checkpoint {self.path} {damage}, so the run goes on from {self._previous.name}, "
            f"after {saved.snapshot.run.evaluations:,} evaluations",
            stacklevel=6,
        )
        self._is_recovered = True
        return saved


def _identity(optimizer: Optimizer) -> dict[str, Any]:
    """Return the settings that tell this run from others, under the names that files and messages have for them."""
    problem = optimizer.problem
    return {
        "problem": problem.name,
        "variables": [values.tolist() for values in (problem.lower, problem.upper, problem.integer)],
        "signs": None if problem.signs is None else problem.signs.tolist(),
        "constraints": problem.declares_constraints,
        "algorithm": optimizer.algorithm.as_call(),
        "pop_size": optimizer.pop_size,
        "categorical variables": np.flatnonzero(problem.categorical_mask()).tolist(),
        "permutation": problem.is_permutation,
        "repair": problem.has_a_repair,
        "archive": optimizer.has_archive,
        "seed": optimizer.seed,
        "initial points": hashlib.sha256(optimizer.initial.tobytes()).hexdigest(),
    }


def _attributes_of(algorithm: Algorithm) -> str:
    """Return a digest that changes if a user's algorithm keeps state on `self`, which no checkpoint holds."""
    return "" if is_built_in(algorithm) else fingerprint(algorithm.settings(), with_code=False)
