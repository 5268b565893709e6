"""A run's state in a file, from which it goes on to the very same result.

The problem and the algorithm are not in it, only what tells them from others. The generation before is kept beside it,
for a file that a power loss has damaged all the same. Between two generations the file is a journal.
"""

import contextlib
import hashlib
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import InputError, Population, Run, is_built_in
from moea.optimizer._checkpoint_file import Damaged, Unreadable, as_lines, pack, unpack
from moea.optimizer._journal import Evaluation, Journal
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._progress import Progress
from moea.writing import write_file

_ADVICE = "it was left as it is; name another file to start afresh"
_QUICKLY_WRITTEN = 2**19  # bytes
Saved = tuple[dict[str, Any], Progress, list[Evaluation]]
_BEFORE_THEY_WERE_RECORDED = {"categorical variables": [], "permutation": False, "repair": False, "archive": False}


class Checkpoint(Journal):
    """Brings a new optimizer to where the file has it, or begins the file."""

    def __init__(self, path: Path, optimizer: Optimizer, any_seed: bool) -> None:
        super().__init__(path)
        self._optimizer = optimizer
        self._next_due = 0  # in evaluations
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
        else:
            if not optimizer.done:
                self._write_newest()  # in this format, and without a line that was cut short

    def append(self, evaluations: list[Evaluation]) -> None:
        self._append_text(as_lines(evaluations))

    def write(self, is_last: bool) -> None:
        """After a generation. A state that has grown large, by an archive or a ledger, waits until the evaluations
        since are half as large, or the time would grow with the square of the budget."""
        run = self._optimizer._run
        if run.evaluations < self._next_due and not is_last:
            return
        if run.budget == run.end_of(0):  # a longer run may start otherwise, so only the evaluations are kept
            return
        self.known = {key: each for key, each in self.known.items() if each.number > run.evaluations}
        with contextlib.suppress(OSError):  # a file system without links has only the newest
            self._previous.unlink(missing_ok=True)
            self._previous.hardlink_to(self.path.resolve())
        self._write_newest()

    def _write_newest(self) -> None:
        content = pack(self._identity(), self._optimizer._progress()) + as_lines(self.known.values()).encode()
        write_file(self.path, content, durably=True)
        bytes_per_point = 8 * (self._optimizer.problem.n_var + 4)
        self._next_due = self._optimizer.evaluations + max(len(content) - _QUICKLY_WRITTEN, 0) // bytes_per_point // 2

    def _begin(self) -> None:
        """A folder that cannot be written to shows here, before any evaluation is spent."""
        with contextlib.suppress(OSError):
            self._previous.unlink()  # an earlier run's
        self._write_newest()

    def _recover(self, damage: Damaged, any_seed: bool) -> None:
        try:
            saved = _read(self._previous)
        except (OSError, Unreadable):
            if self.path.stat().st_size:
                raise InputError(f"{self.path} {damage}; {_ADVICE}") from None
            warnings.warn(f"the checkpoint {self.path} is empty, so the run starts afresh", stacklevel=5)
            self._begin()
            return
        self._resume(saved, any_seed)
        warnings.warn(
            f"the checkpoint {self.path} {damage}, so the run goes on from {self._previous.name}, "
            f"after {self._optimizer.evaluations:,} evaluations",
            stacklevel=5,
        )
        self._write_newest()

    def _resume(self, saved: Saved, any_seed: bool) -> None:
        identity, progress, evaluations = saved
        optimizer = self._optimizer
        for name, now in self._identity().items():
            then = (_BEFORE_THEY_WERE_RECORDED | identity).get(name, now)  # an earlier release may have recorded less
            if then != now and not (name == "seed" and any_seed):
                values = "" if name in ("variables", "constraints", "initial points") else f" ({then}, not {now})"
                raise self._of_another_run(f"{name}{values}")
        self._check_budget(progress.run)
        optimizer._resume(progress)
        self.known = {each.key: each for each in evaluations}
        if progress.population is not None:
            is_true = is_built_in(optimizer.algorithm) or bool(progress.ledger and progress.ledger.is_complete)
            self._check_objectives(optimizer.population, is_true)

    def _check_budget(self, run: Run) -> None:
        algorithm, budget = self._optimizer.algorithm, self._optimizer.budget
        if budget < run.evaluations:
            raise InputError(
                f"the checkpoint {self.path} is of a run that has spent {run.evaluations:,} evaluations, "
                f"more than this budget of {budget:,}; {_ADVICE}"
            )
        if budget != run.budget and run.evaluations and algorithm.has_a_schedule:
            warnings.warn(
                f"{algorithm.name} has a schedule, which went by a budget of {run.budget:,} so far and now goes by "
                f"{budget:,}; so this is not the run that the new budget gives from the start",
                stacklevel=6,
            )

    def _check_objectives(self, P: Population, is_true: bool) -> None:
        problem = self._optimizer.problem
        if problem.n_obj not in (None, P.F.shape[1]):
            raise self._of_another_run(f"objectives ({P.F.shape[1]}, not {problem.n_obj})")
        if is_true and not problem.could_have_given(P.X, P.F):
            raise self._of_another_run(f"options of {problem.name}")

    def _of_another_run(self, difference: str) -> InputError:
        return InputError(f"the checkpoint {self.path} is of a run with other {difference}; {_ADVICE}")

    def _identity(self) -> dict[str, Any]:
        optimizer, problem = self._optimizer, self._optimizer.problem
        return {
            "problem": problem.name,
            "variables": [values.tolist() for values in (problem.lower, problem.upper, problem.integer)],
            "signs": None if problem.signs is None else problem.signs.tolist(),
            "constraints": problem.declares_constraints,
            "algorithm": repr(optimizer.algorithm),
            "pop_size": optimizer.pop_size,
            "categorical variables": np.flatnonzero(problem.categorical_mask()).tolist(),
            "permutation": problem.is_permutation,
            "repair": problem.has_a_repair,
            "archive": optimizer._archive is not None,
            "seed": optimizer.seed,
            "initial points": hashlib.sha256(optimizer._initial.tobytes()).hexdigest(),
        }


def _read(path: Path) -> Saved:
    with path.open("rb") as file:
        return unpack(file)
