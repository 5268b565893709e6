"""A run's checkpoint and log: one process at a time has them, and a run goes on from what they hold."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from moea.core import Algorithm, InputError, Problem
from moea.optimizer._checkpoint import Checkpoint
from moea.optimizer._confirming import Confirmation
from moea.optimizer._journal import Journal
from moea.optimizer._log import Log
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._workers import Workers


class RunFiles:
    """Either file may be missing. `seed` is that of the run that they hold, or None."""

    def __init__(self, checkpoint: Path | None, log: Path | None, problem: Problem, algorithm: Algorithm) -> None:
        self._problem, self._algorithm = problem, algorithm
        self.log = None if log is None else Log(log, problem, algorithm.name)
        self.checkpoint = None if checkpoint is None else Checkpoint(checkpoint, algorithm)
        self.seed = next((file.seed for file in (self.checkpoint, self.log) if file and file.seed is not None), None)
        self.confirmation: Confirmation | None = None

    @property
    def journals(self) -> list[Journal]:
        """The files that gain each evaluation at once."""
        return [file for file in (self.log, not self._problem.is_a_cheap_formula and self.checkpoint) if file]

    def resumed(
        self,
        optimizer: Optimizer,
        new_optimizer: Callable[[Algorithm], Optimizer],
        workers: Workers | None,
        reuse: bool,
    ) -> Optimizer:
        """Return the optimizer to run, once the stored values are confirmed. A refusal changes neither file."""
        checkpoint, log = self.checkpoint, self.log
        if not (checkpoint or log):
            return optimizer
        confirmation = self.confirmation = Confirmation(self._problem, workers, reuse)
        has_a_state = checkpoint is not None and checkpoint.seed is not None
        is_earlier = checkpoint is not None and checkpoint.is_of_an_earlier_release
        if is_earlier:
            optimizer = self._as_it_began(optimizer, new_optimizer)
        try:
            if checkpoint:
                checkpoint.resume(optimizer, confirmation)
            if log:
                log.take_up(optimizer.seed, optimizer.evaluations, confirmation)
        finally:
            confirmation.say_what_was_spent()
        if log and log.is_of_an_earlier_release and not has_a_state:
            optimizer, is_earlier = self._as_it_began(optimizer, new_optimizer), True
        if checkpoint:
            checkpoint.begin(optimizer, confirmation, is_earlier)
        return optimizer

    def _as_it_began(self, optimizer: Optimizer, new_optimizer: Callable[[Algorithm], Optimizer]) -> Optimizer:
        """With today's defaults, the run would leave its stored evaluations and pay for new ones."""
        earlier = new_optimizer(self._algorithm.settled(normalize=False, eliminate_duplicates=False))
        earlier._distinct = None
        if (then := earlier.algorithm.as_call()) != (now := optimizer.algorithm.as_call()):
            print(
                f"moea: this run began before 0.4.0, so it goes on as {then}. A new run would be {now}, "
                "and can start from this one's result as its initial points",
                file=sys.stderr,
            )
        return earlier


@contextlib.contextmanager
def opened_files(
    checkpoint: Path | None, log: Path | None, problem: Problem, algorithm: Algorithm
) -> Iterator[RunFiles]:
    with _locked("checkpoint", checkpoint), _locked("log", log):
        files = RunFiles(checkpoint, log, problem, algorithm)
        try:
            yield files
        finally:
            if files.confirmation:
                files.confirmation.note_the_end_of_the_run()


@contextlib.contextmanager
def _locked(kind: str, path: Path | None) -> Iterator[None]:
    """The lock is a file of its own, since a checkpoint is replaced as it is written. A kill releases it."""
    with contextlib.ExitStack() as stack:
        if path is not None and (path.is_file() or not path.exists()):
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
        yield


def _remove(lock: Path) -> None:
    with contextlib.suppress(OSError):  # on Windows it is still open, and filelock removes it
        lock.unlink()
