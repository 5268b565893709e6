"""A run's state in a file, from which it goes on to the very same result.

The problem and the algorithm are not in it, only what tells them from others.
"""

import hashlib
from pathlib import Path
from typing import Any

from moea.core import InputError
from moea.io import write_file
from moea.optimizer._checkpoint_file import Progress, Unreadable, pack, unpack
from moea.optimizer._optimizer import Optimizer

_ADVICE = "it was left as it is; name another file to start afresh"


class Checkpoint:
    """Brings a new optimizer to where the file has it, or begins the file."""

    def __init__(self, path: Path, optimizer: Optimizer, any_seed: bool) -> None:
        self._path = path
        self._optimizer = optimizer
        if path.exists() and not path.is_file():
            raise InputError(f"the checkpoint {path} must be a file")
        if path.exists() and path.stat().st_size:
            self._resume(any_seed)
        else:
            self.write()  # a folder that cannot be written to shows before any evaluation is spent

    def write(self) -> None:
        now = self._optimizer
        progress = Progress(now.seed, now._run, now._population, now._batch, now._first_ranges)
        write_file(self._path, pack(self._identity(), progress))

    def _resume(self, any_seed: bool) -> None:
        try:
            with self._path.open("rb") as file:
                identity, progress = unpack(file)
        except Unreadable as error:
            raise InputError(f"{self._path} {error}; {_ADVICE}") from None
        for name, now in self._identity().items():
            then = identity.get(name, now)  # an earlier release may have recorded less
            if then != now and not (name == "seed" and any_seed):
                values = "" if name in ("variables", "initial points") else f" ({then}, not {now})"
                raise InputError(f"the checkpoint {self._path} is of a run with other {name}{values}; {_ADVICE}")
        new = self._optimizer
        new.seed, new._run, new._population, new._batch, new._first_ranges = progress

    def _identity(self) -> dict[str, Any]:
        optimizer, problem = self._optimizer, self._optimizer.problem
        return {
            "problem": problem.name,
            "variables": [values.tolist() for values in (problem.lower, problem.upper, problem.integer)],
            "signs": None if problem.signs is None else problem.signs.tolist(),
            "algorithm": repr(optimizer.algorithm),
            "pop_size": optimizer.pop_size,
            "evaluations": optimizer.budget,
            "seed": optimizer.seed,
            "initial points": hashlib.sha256(optimizer._initial.tobytes()).hexdigest(),
        }
