"""A run's state in a file, from which it goes on to the very same result.

The problem and the algorithm are not in it, only what tells them from others. The generation before is kept beside it,
for a file that a power loss has damaged all the same. Between two generations the file is a journal. It stays one if
the algorithm's state cannot be stored safely, and the search is then made again from the stored evaluations.
"""

import contextlib
import hashlib
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import Algorithm, InputError, Run, is_built_in
from moea.fingerprints import fingerprint
from moea.optimizer._checkpoint_file import Damaged, Saved, as_lines, is_a_checkpoint, pack, unpack
from moea.optimizer._confirming import Confirmation, Verdict
from moea.optimizer._journal import Evaluation, Journal
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._pickles import Unreadable
from moea.writing import write_file

_ADVICE = "it was left as it is; name another file to start afresh"
_QUICKLY_WRITTEN = 2**19  # bytes
_BEFORE_THEY_WERE_RECORDED = {"categorical variables": [], "permutation": False, "repair": False, "archive": False}


class Checkpoint(Journal):
    """Reads the file, if there is one. Then `resume` brings a new optimizer to where it stood, and `begin` writes.

    `seed` is None if the file holds no run. `is_of_an_earlier_release` says whether that run began before 0.4.0.
    """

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
        self.seed = self._saved.progress.seed if self._saved else None
        self.is_of_an_earlier_release = bool(self._saved and self._saved.identity.get("earlier release", True))

    def resume(self, optimizer: Optimizer, confirmation: Confirmation) -> None:
        if self._saved is None:
            return
        identity, progress, evaluations = self._saved
        for name, now in _identity(optimizer).items():
            then = (_BEFORE_THEY_WERE_RECORDED | identity).get(name, now)  # an earlier release may have recorded less
            if then != now and not (name == "algorithm" and then == repr(optimizer.algorithm)):
                values = "" if name in ("variables", "constraints", "initial points") else f" ({then}, not {now})"
                raise InputError(f"the checkpoint {self.path} is of a run with other {name}{values}; {_ADVICE}")
        self._check_budget(optimizer, progress.run)
        optimizer._resume(progress)
        self.known = {each.key: each for each in evaluations}
        self._confirm(optimizer, self._saved, confirmation)

    def begin(self, optimizer: Optimizer, confirmation: Confirmation, is_of_an_earlier_release: bool) -> None:
        """A folder that cannot be written to shows here, before any evaluation is spent."""
        self._optimizer = optimizer
        self._identity = _identity(optimizer)
        self._identity |= {"fingerprint": confirmation.fingerprint, "earlier release": is_of_an_earlier_release}
        self._attributes = _attributes_of(optimizer.algorithm)
        if self._saved is None:
            with contextlib.suppress(OSError):
                self._previous.unlink()  # an earlier run's
        if self._saved is None or self._is_recovered or not optimizer.done:
            self._write(self._content())  # in this format, and without a line that was cut short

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
        if _attributes_of(self._optimizer.algorithm) != self._attributes or (content := self._content()) is None:
            return
        with contextlib.suppress(OSError):  # a file system without links has only the newest
            self._previous.unlink(missing_ok=True)
            self._previous.hardlink_to(self.path.resolve())
        self._write(content)

    def _content(self) -> bytes | None:
        """Return None if the algorithm's state could not be loaded again."""
        spent = self._optimizer.evaluations
        self.known = {key: each for key, each in self.known.items() if each.number > spent}
        state = pack(self._identity, self._optimizer._progress(), self._optimizer.algorithm)
        return state and state + as_lines(self.known.values()).encode()

    def _write(self, content: bytes | None) -> None:
        if content is None:
            return
        write_file(self.path, content, durably=True)
        bytes_per_point = 8 * (self._optimizer.problem.n_var + 4)
        self._next_due = self._optimizer.evaluations + max(len(content) - _QUICKLY_WRITTEN, 0) // bytes_per_point // 2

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
            warnings.warn(f"the checkpoint {self.path} is empty, so the run starts afresh", stacklevel=5)
            return None
        warnings.warn(
            f"the checkpoint {self.path} {damage}, so the run goes on from {self._previous.name}, "
            f"after {saved.progress.run.evaluations:,} evaluations",
            stacklevel=5,
        )
        self._is_recovered = True
        return saved

    def _check_budget(self, optimizer: Optimizer, run: Run) -> None:
        algorithm, budget = optimizer.algorithm, optimizer.budget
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

    def _confirm(self, optimizer: Optimizer, saved: Saved, confirmation: Confirmation) -> None:
        problem, ledger = optimizer.problem, saved.progress.ledger
        stored, has_only_violations = saved.evaluations, False
        if saved.progress.population is not None:
            P = optimizer.population
            if problem.n_obj not in (None, P.F.shape[1]):
                raise InputError(
                    f"the checkpoint {self.path} is of a run with other objectives "
                    f"({P.F.shape[1]}, not {problem.n_obj}); {_ADVICE}"
                )
            # 0.2.0 kept no constraints, and the members of a user's algorithm as that had altered them.
            if is_built_in(optimizer.algorithm) or (ledger and ledger.is_complete):
                lacks_constraints = saved.progress.n_constraints is None or len(P.G) != len(P)
                has_only_violations = lacks_constraints or bool(np.isnan(P.G).any())
                F = P.F if problem.signs is None else P.F * problem.signs
                G = P.violation[:, None] if has_only_violations else P.G
                rows = zip(P.X.tolist(), F.tolist(), G.tolist(), P.violation, strict=True)
                members = [Evaluation(0, x, f, g, "") for x, f, g, violation in rows if violation < np.inf]
                stored = members if has_only_violations else members + stored
        finding = confirmation.of(stored, saved.identity.get("fingerprint", ""), has_only_violations)
        if finding.verdict is not Verdict.SAME:
            raise finding.refusal(f"the checkpoint {self.path}")


def _identity(optimizer: Optimizer) -> dict[str, Any]:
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
        "archive": optimizer._archive is not None,
        "seed": optimizer.seed,
        "initial points": hashlib.sha256(optimizer._initial.tobytes()).hexdigest(),
    }


def _attributes_of(algorithm: Algorithm) -> str:
    """A user's algorithm may keep state on `self`, which no checkpoint holds. This digest then changes."""
    return "" if is_built_in(algorithm) else fingerprint(algorithm.settings(), with_code=False)
