"""The unit of work: one call whose result, a dict of arrays, is stored under a key."""

import functools
import io
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.compiler import NUMBA_VERSION
from moea.core import InputError, Problem, name_of
from moea.execution._machine import processor
from moea.execution._pickling import pack
from moea.fingerprints import fingerprint, numeric_digest

Record = dict[str, Any]
_packing = threading.Lock()  # packing changes cloudpickle's own settings for a moment


@dataclass(frozen=True, eq=False)
class Job:
    """One call of a function, whose result is stored.

    Attributes
    ----------
    label
        The job's name in messages and exported files.
    function, arguments
        The probe that makes the run and returns its record, and its keyword arguments.
    timed
        Whether the job measures time. It then runs on the coordinator's machine, on a core of its own.
    large
        Whether its time depends on the cache and memory that all cores share. Nothing else then runs meanwhile.
    """

    label: str
    function: Callable[..., Record]
    arguments: dict[str, Any]
    timed: bool = False
    large: bool = False

    @functools.cached_property
    def key(self) -> str:
        """A digest of the configuration, the source code behind it and, for a timed job, the processor."""
        context = [numeric_digest(), np.__version__, NUMBA_VERSION, self.timed and processor()]
        return fingerprint([self.function, self.arguments, context], with_code=True)

    @functools.cached_property
    def configuration(self) -> str:
        """A digest like `key` that leaves out source code and versions, and so survives an upgrade or an edit."""
        arguments = {name: value for name, value in sorted(self.arguments.items()) if value is not None}
        return fingerprint([self.function, arguments, self.timed and processor()], with_code=False)

    @property
    def evaluations(self) -> int:
        """The approximate number of evaluations, which is the job's weight in the progress bar."""
        sizes = self.arguments
        return sizes.get("evaluations") or sizes.get("pop_size", 100) * (sizes.get("generations", 100) + 1)

    def settings(self) -> dict[str, object]:
        """Return the probe's name and its arguments in a readable form."""
        shown = {name: _readable(value) for name, value in self.arguments.items() if value is not None}
        return {"probe": name_of(self.function), **shown}

    def packed(self) -> bytes:
        """Return the job pickled for a worker."""
        try:
            with _packing:
                return pack(self)
        except Exception as error:
            raise InputError(f"{self.label} cannot be sent to a worker: {error}") from None


@dataclass(frozen=True, eq=False)
class Batch:
    """Jobs whose results are needed together."""

    title: str
    jobs: Sequence[Job]


def _readable(value: object) -> object:
    if isinstance(value, Problem):
        return {"name": value.name, "n_var": value.n_var, "n_obj": value.n_obj}
    return value if isinstance(value, int | float | str) else repr(value)


def unpack(result: bytes) -> Record:
    """Return the record in a stored result."""
    with np.load(io.BytesIO(result), allow_pickle=False) as arrays:
        return dict(arrays)
