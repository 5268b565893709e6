"""Read the files of `moea rank` and `moea score` as their flags say."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from moea.cli._output import tell
from moea.core import InputError
from moea.io import ResultFile, override_directions, read_result_file


@dataclass(frozen=True, kw_only=True)
class FileFlags:
    """The flags that say how to read a file. `moea.read_fronts` describes them."""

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
        with self._messages() as warn:
            return read_result_file(path, warn=warn, like=like, **options)

    def override_directions(self, file: ResultFile) -> ResultFile:
        """Return the file with the directions of --maximize, if that is given."""
        with self._messages() as warn:
            return override_directions(file, self.maximize or None, warn)

    @contextlib.contextmanager
    def _messages(self) -> Iterator[Callable[[str], None]]:
        worded = _about_the_reference if self.is_reference else str
        try:
            yield lambda message: tell(worded(message))
        except InputError as error:
            raise InputError(worded(str(error))) from None


def _about_the_reference(message: str) -> str:
    """Reword a message so that it names the reference's own flags."""
    for flag in ("columns", "header", "maximize", "table"):
        message = message.replace(f"--{flag}", f"--reference-{flag}")
    return message.replace("--no-header", "--no-reference-header")
