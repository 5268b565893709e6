"""How `moea rank` and `moea score` read their files."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from moea.cli._output import tell
from moea.core import InputError
from moea.io import ResultFile, overruled, read


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The flags, which `moea.read_fronts` describes."""

    columns: str | None = None
    maximize: list[str] = field(default_factory=list)
    encoding: str | None = None
    decimal: str | None = None
    header: bool | None = None
    table: str | None = None
    runs: str | None = None
    feasible: str | None = None
    skip_failed: bool = False
    is_reference: bool = False

    def read(self, path: Path, like: Sequence[str] = ()) -> ResultFile:
        options = {name: value for name, value in vars(self).items() if name not in ("maximize", "is_reference")}
        with self._worded() as warn:
            return read(path, warn=warn, like=like, **options)

    def overruled(self, file: ResultFile) -> ResultFile:
        """With the directions of --maximize, if that is given."""
        with self._worded() as warn:
            return overruled(file, self.maximize or None, warn)

    @contextlib.contextmanager
    def _worded(self) -> Iterator[Callable[[str], None]]:
        worded = _about_the_reference if self.is_reference else str
        try:
            yield lambda message: tell(worded(message))
        except InputError as error:
            raise InputError(worded(str(error))) from None


def _about_the_reference(message: str) -> str:
    """The reference has flags of its own."""
    for flag in ("columns", "header", "maximize", "table"):
        message = message.replace(f"--{flag}", f"--reference-{flag}")
    return message.replace("--no-header", "--no-reference-header")
