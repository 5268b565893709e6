"""The one way in which a run resumes, from a checkpoint, a log or both.

1. The files are locked and read. A checkpoint restores the optimizer to the last generation that it saved.
2. The stored values of each file are checked against the problem. Up to here, neither file has been changed.
3. The search goes on from that generation, or from the start. The seed leads it to the same points as before, and
   `SimulatorEvaluator` takes their values from the files for as long as they have them. A seed of an earlier release
   leads to other children now, so those of its files are put in their place.
"""

import contextlib
import sys
from collections.abc import Callable
from pathlib import Path

from moea.core import Algorithm, InputError, Problem
from moea.optimizer._optimizer import Optimizer
from moea.optimizer.simulators._checking import Agreement, ProblemCheck
from moea.optimizer.simulators._checkpoint import Checkpoint
from moea.optimizer.simulators._log import Log
from moea.optimizer.simulators._run_file import Evaluation, RunFile, StoredRun
from moea.optimizer.simulators._workers import Workers


class RunFiles:
    """A run's checkpoint and log, either of which may be None. They stay locked until `stack` is closed."""

    def __init__(
        self,
        stack: contextlib.ExitStack,
        checkpoint: Path | None,
        log: Path | None,
        problem: Problem,
        algorithm: Algorithm,
    ) -> None:
        if log and checkpoint and log.resolve() == checkpoint.resolve():
            raise InputError("log and checkpoint must name different files")
        self._stack, self._problem, self._algorithm = stack, problem, algorithm
        self.checkpoint = Checkpoint(_lock(stack, "checkpoint", checkpoint), algorithm) if checkpoint else None
        self._log = Log(_lock(stack, "log", log), problem, algorithm.name) if log else None
        self._files: list[RunFile] = [file for file in (self.checkpoint, self._log) if file]

    def stored_seed(self) -> int | None:
        """Return the seed of the checkpoint's run, or else that of the last such run in the log, or else None."""
        seeds = (file.last_seed() for file in self._files)
        return next((seed for seed in seeds if seed is not None), None)

    def for_each_evaluation(self) -> list[RunFile]:
        """Return the files that gain each evaluation at once. For a cheap formula, a checkpoint is not one of them."""
        return [file for file in self._files if file is self._log or not self._problem.is_a_cheap_formula]

    def resume(
        self, optimizer: Optimizer, new_optimizer: Callable[..., Optimizer], workers: Workers | None, reuse: bool
    ) -> Optimizer:
        """Return the optimizer to run. `new_optimizer(algorithm, seed=...)` makes one with the same other arguments."""
        if not self._files:
            return optimizer
        check = ProblemCheck(self._problem, workers, reuse)
        self._stack.callback(check.remember_fingerprint)
        has_old_defaults = self.checkpoint is not None and self.checkpoint.has_old_defaults
        if has_old_defaults:
            optimizer = self._with_old_defaults(optimizer, new_optimizer)
        is_restored = self.checkpoint is not None and self.checkpoint.restore(optimizer)
        candidates = {file: file.stored_runs(optimizer) for file in self._files}
        try:
            runs = {file: _run_of_this_problem(file, stored, check) for file, stored in candidates.items()}
        finally:
            check.report_cost()
        if not is_restored and any(run.has_old_defaults for run in runs.values()):
            optimizer, has_old_defaults = self._with_old_defaults(optimizer, new_optimizer), True
        for file, run in runs.items():
            later = (each for each in run.evaluations if each.number > optimizer.evaluations)
            file.ahead = {each.key: each for each in later if not self._would_end_the_run(each)}
            file.began_in_an_earlier_release = run.has_old_defaults
            file.begin(optimizer, run._replace(fingerprint=check.fingerprint, has_old_defaults=has_old_defaults))
        return optimizer

    def _would_end_the_run(self, evaluation: Evaluation) -> bool:
        """Such an evaluation is tried again, since the user may have fixed its cause."""
        if evaluation.failure:
            return not self._problem.errors_rank_last
        return evaluation.has_failed and not self._problem.nan_ranks_last

    def _with_old_defaults(self, optimizer: Optimizer, new_optimizer: Callable[..., Optimizer]) -> Optimizer:
        """With today's defaults, a run that began before 0.4.0 would miss its stored points and pay for new ones."""
        old = new_optimizer(self._algorithm.settled(normalize=False, eliminate_duplicates=False), seed=optimizer.seed)
        old.restore(old.snapshot()._replace(visited=None))  # such a run never remembered the points that it had visited
        if (then := old.algorithm.as_call()) != (now := optimizer.algorithm.as_call()):
            print(
                f"moea: this run began before 0.4.0, so it goes on as {then}. A new run would be {now}, "
                "and can start from this one's result as its initial points",
                file=sys.stderr,
            )
        return old


def _run_of_this_problem(file: RunFile, runs: list[StoredRun], check: ProblemCheck) -> StoredRun:
    """Return the stored run whose values this problem gave, or an empty run if the file can take a new one."""
    for run in sorted(runs, key=lambda run: run.fingerprint != check.fingerprint):
        agreement, reason = check.compare(run)
        if agreement is Agreement.SAME:
            return run
        if agreement is Agreement.UNCERTAIN or isinstance(file, Checkpoint):
            raise InputError(
                f"the {file.kind} {file.path} is not confirmed to be of this problem: {reason}. It was left as it is. "
                "To take its values all the same and go on, add reuse=True, or --reuse to the command. To start "
                "afresh, name another file"
            )
    return StoredRun([])


def _lock(stack: contextlib.ExitStack, kind: str, path: Path) -> Path:
    """Lock a file beside this one, since a checkpoint is replaced as it is written. A kill releases the lock."""
    if path.is_file() or not path.exists():
        from filelock import FileLock, Timeout

        target = path.resolve()
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(lock := target.with_name(f".{target.name}.lock"), blocking=False))
            stack.callback(_remove, lock)
        except Timeout:
            raise InputError(f"another run is using the {kind} {path}; wait for it, or name another file") from None
        except OSError:  # the folder cannot be written to, which the first write will explain
            pass
    return path


def _remove(lock: Path) -> None:
    with contextlib.suppress(OSError):  # on Windows it is still open, and filelock removes it
        lock.unlink()
