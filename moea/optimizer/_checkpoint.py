"""A run's state in a file, from which it goes on to the very same result.

The problem and the algorithm are not in it, only what tells them from others. The generation before is kept beside it,
for a file that a power loss has damaged all the same.
"""

import contextlib
import hashlib
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import InputError, Population, is_built_in
from moea.optimizer._checkpoint_file import Damaged, Unreadable, pack, unpack
from moea.optimizer._optimizer import Optimizer, Progress

_ADVICE = "it was left as it is; name another file to start afresh"
Saved = tuple[dict[str, Any], Progress]


class Checkpoint:
    """Brings a new optimizer to where the file has it, or begins the file."""

    def __init__(self, path: Path, optimizer: Optimizer, any_seed: bool) -> None:
        self._path = path
        self._optimizer = optimizer
        if path.exists() and not path.is_file():
            raise InputError(f"the checkpoint {path} must be a file")
        self._previous = path.resolve().with_name(f"{path.resolve().name}.previous")
        try:
            self._resume(_read(path), any_seed)
        except (FileNotFoundError, NotADirectoryError):
            self._begin()
        except Damaged as error:
            self._recover(error, any_seed)
        except Unreadable as error:
            raise InputError(f"{path} {error}; {_ADVICE}") from None

    def write(self) -> None:
        with contextlib.suppress(OSError):  # a file system without links has only the newest
            self._previous.unlink(missing_ok=True)
            self._previous.hardlink_to(self._path.resolve())
        self._write_newest()

    def _write_newest(self) -> None:
        from moea.io import write_file  # with the readers, which a run without a checkpoint should not wait for

        write_file(self._path, pack(self._identity(), self._optimizer._progress()), durably=True)

    def _begin(self) -> None:
        """A folder that cannot be written to shows here, before any evaluation is spent."""
        with contextlib.suppress(OSError):
            self._previous.unlink()  # an earlier run's
        self._write_newest()

    def _recover(self, damage: Damaged, any_seed: bool) -> None:
        try:
            saved = _read(self._previous)
        except (OSError, Unreadable):
            if self._path.stat().st_size:
                raise InputError(f"{self._path} {damage}; {_ADVICE}") from None
            warnings.warn(f"the checkpoint {self._path} is empty, so the run starts afresh", stacklevel=4)
            self._begin()
            return
        self._resume(saved, any_seed)
        warnings.warn(
            f"the checkpoint {self._path} {damage}, so the run goes on from {self._previous.name}, "
            f"after {self._optimizer.evaluations:,} evaluations",
            stacklevel=4,
        )
        self._write_newest()

    def _resume(self, saved: Saved, any_seed: bool) -> None:
        identity, progress = saved
        for name, now in self._identity().items():
            then = identity.get(name, now)  # an earlier release may have recorded less
            if then != now and not (name == "seed" and any_seed):
                values = "" if name in ("variables", "constraints", "initial points") else f" ({then}, not {now})"
                raise self._of_another_run(f"{name}{values}")
        self._optimizer._resume(progress)
        if progress.population is not None:
            is_true = is_built_in(self._optimizer.algorithm) or bool(progress.ledger and progress.ledger.is_complete)
            self._check_objectives(self._optimizer.population, is_true)

    def _check_objectives(self, P: Population, is_true: bool) -> None:
        """A test problem's formula costs nothing, and its values tell every option. A user's is not called."""
        problem = self._optimizer.problem
        if problem.n_obj not in (None, P.F.shape[1]):
            raise self._of_another_run(f"objectives ({P.F.shape[1]}, not {problem.n_obj})")
        if is_true and problem.is_a_cheap_formula:
            F = problem.evaluate(P.X)
            # Another processor rounds otherwise, which shows most in values near 0.
            if not np.allclose(P.F, F, rtol=1e-9, atol=1e-9 * np.abs(F).max(axis=0)):
                raise self._of_another_run(f"options of {problem.name}")

    def _of_another_run(self, difference: str) -> InputError:
        return InputError(f"the checkpoint {self._path} is of a run with other {difference}; {_ADVICE}")

    def _identity(self) -> dict[str, Any]:
        optimizer, problem = self._optimizer, self._optimizer.problem
        return {
            "problem": problem.name,
            "variables": [values.tolist() for values in (problem.lower, problem.upper, problem.integer)],
            "signs": None if problem.signs is None else problem.signs.tolist(),
            "constraints": problem.declares_constraints,
            "algorithm": repr(optimizer.algorithm),
            "pop_size": optimizer.pop_size,
            "evaluations": optimizer.budget,
            "seed": optimizer.seed,
            "initial points": hashlib.sha256(optimizer._initial.tobytes()).hexdigest(),
        }


def _read(path: Path) -> Saved:
    with path.open("rb") as file:
        return unpack(file)
