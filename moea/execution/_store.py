"""Finished runs in SQLite, each committed as it arrives.

Format 1 is the table runs(key, label, result, checksum), where `result` is an .npz file without pickles and
`checksum` is its CRC-32. Two tables are optional, and version 0.1.0 ignores them: `details` describes each run, and
`samples` holds a few points and values of each user's problem. A change that an earlier version would misread must
raise `user_version` and migrate.
"""

import contextlib
import json
import sqlite3
import sys
import tempfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any, Self

from moea.core import InputError, RunError

FORMAT = 1
_APPLICATION = int.from_bytes(b"moea")
_ADVICE = "it was left as it is; move it aside, or choose another output folder"


@dataclass(frozen=True)
class Details:
    """What is known about a stored run besides its result.

    Attributes
    ----------
    configuration
        The job's `configuration`: a digest of what was asked for, whichever code ran it.
    settings
        The same in a readable form.
    made_by
        The run's provenance.
    wall_seconds, cpu_seconds
        The time that the run took, without the compiling and loading of kernels.
    """

    configuration: str | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    made_by: dict[str, Any] = field(default_factory=dict)
    wall_seconds: float | None = None
    cpu_seconds: float | None = None


class Store:
    """A database of runs. It is locked while open, so only one command at a time uses an output folder.

    Killing the process releases the lock. A store that is opened `read_only` must exist, and is not changed.
    """

    def __init__(self, path: Path, *, read_only: bool = False) -> None:
        self.path = path
        with self._translating_errors():
            self._connection = self._connect_to_read() if read_only else self._connect_to_write()
            try:
                if read_only:
                    self._check_format()
                else:
                    self._prepare()
                self._has_details = "details" in self._tables()
            except BaseException:
                self._connection.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._connection.close()

    def _connect_to_write(self) -> sqlite3.Connection:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the output folder {self.path.parent}: {error.strerror}") from None
        return sqlite3.connect(self.path, timeout=0.5, isolation_level=None)

    def _connect_to_read(self) -> sqlite3.Connection:
        if not self.path.is_file():
            raise InputError(f"there is no store {self.path}")
        # The log holds the last runs of a command that was killed. Without one, no lock or side file is needed.
        path = self.path.resolve()
        mode = "mode=ro" if path.with_name(f"{path.name}-wal").exists() else "immutable=1"
        return sqlite3.connect(f"{sqlite_uri(path)}?{mode}", uri=True, timeout=0.5)

    def _tables(self) -> list[str]:
        return [name for (name,) in self._connection.execute("SELECT name FROM sqlite_master")]

    def _check_format(self) -> None:
        (application,) = self._connection.execute("PRAGMA application_id").fetchone()
        (version,) = self._connection.execute("PRAGMA user_version").fetchone()
        if application != _APPLICATION:
            raise InputError(f"{self.path} is a database, but not a moea store; {_ADVICE}")
        if version > FORMAT:
            raise InputError(
                f"the store {self.path} has format {version}, from a newer moea (this one reads {FORMAT}); "
                "upgrade moea, or choose another output folder"
            )

    def _prepare(self) -> None:
        sql = self._connection.execute
        sql("PRAGMA locking_mode = EXCLUSIVE")
        sql("BEGIN EXCLUSIVE")
        if not self._tables():
            sql("CREATE TABLE runs (key TEXT PRIMARY KEY, label TEXT, result BLOB, checksum INTEGER)")
            sql(f"PRAGMA application_id = {_APPLICATION}")
            sql(f"PRAGMA user_version = {FORMAT}")
        self._check_format()
        sql(
            "CREATE TABLE IF NOT EXISTS details (key TEXT PRIMARY KEY, configuration TEXT, settings TEXT, "
            "made_by TEXT, wall_seconds REAL, cpu_seconds REAL)"
        )
        sql("CREATE INDEX IF NOT EXISTS by_configuration ON details (configuration)")
        sql(
            "CREATE TABLE IF NOT EXISTS samples (problem TEXT, version INTEGER, sample TEXT, "
            "PRIMARY KEY (problem, version))"
        )
        sql("COMMIT")
        sql("PRAGMA journal_mode = WAL")
        sql("PRAGMA synchronous = NORMAL")

    def get(self, key: str) -> bytes | None:
        """Return a run's result, or None if it is not stored."""
        with self._translating_errors():
            row = self._connection.execute("SELECT result, checksum FROM runs WHERE key = ?", (key,)).fetchone()
        if row is None:
            return None
        result, checksum = row
        if not isinstance(result, bytes) or zlib.crc32(result) != checksum:
            raise InputError(f"the store {self.path} is damaged (a run fails its checksum); {_ADVICE}")
        return result

    def put(self, key: str, label: str, result: bytes, details: Details | None = None) -> None:
        """Store a run and its details together, in place of any with that key."""
        with self._translating_errors(), self._connection:
            self._connection.execute("BEGIN")
            row = key, label, result, zlib.crc32(result)
            self._connection.execute("INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?)", row)
            self.annotate(key, details or Details())

    def annotate(self, key: str, details: Details) -> None:
        """Set the details of a stored run."""
        texts = json.dumps(details.settings), json.dumps(details.made_by)
        row = key, details.configuration, *texts, details.wall_seconds, details.cpu_seconds
        with self._translating_errors():
            self._connection.execute("INSERT OR REPLACE INTO details VALUES (?, ?, ?, ?, ?, ?)", row)

    def details(self, key: str) -> Details:
        """Return a run's details, which are empty if version 0.1.0 stored it."""
        query = "SELECT configuration, settings, made_by, wall_seconds, cpu_seconds FROM details WHERE key = ?"
        with self._translating_errors():
            row = self._connection.execute(query, (key,)).fetchone() if self._has_details else None
        if row is None:
            return Details()
        configuration, settings, made_by, wall_seconds, cpu_seconds = row
        return Details(configuration, json.loads(settings), json.loads(made_by), wall_seconds, cpu_seconds)

    def samples(self, problem: str) -> dict[int, Any]:
        """Return what `put_sample` stored for the problem with that fingerprint, by version, the newest first."""
        query = "SELECT version, sample FROM samples WHERE problem = ? ORDER BY version DESC"
        with self._translating_errors():
            return {version: json.loads(text) for version, text in self._connection.execute(query, (problem,))}

    def put_sample(self, problem: str, version: int, sample: Any) -> None:
        """Store the points and values that identify one version of a problem."""
        with self._translating_errors():
            row = problem, version, json.dumps(sample)
            self._connection.execute("INSERT OR REPLACE INTO samples VALUES (?, ?, ?)", row)

    def is_empty(self) -> bool:
        """Return whether the store holds no run."""
        with self._translating_errors():
            return self._connection.execute("SELECT 1 FROM runs LIMIT 1").fetchone() is None

    def labels(self) -> dict[str, str]:
        """Return every run's label by its key, the oldest first."""
        with self._translating_errors():
            return dict(self._connection.execute("SELECT key, label FROM runs ORDER BY rowid"))

    def latest_with(self, configuration: str) -> str | None:
        """Return the key of the newest run of that configuration, if there is one."""
        query = "SELECT key FROM details JOIN runs USING (key) WHERE configuration = ? ORDER BY runs.rowid DESC"
        with self._translating_errors():
            row = self._connection.execute(query, (configuration,)).fetchone()
        return None if row is None else row[0]

    @contextlib.contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            folder = self.path.parent
            if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_IOERR) and (reason := _locking_error(folder)):
                raise InputError(
                    f"the file system of {folder} does not lock files ({reason}), which the store needs; "
                    "choose an output folder on a local disk"
                ) from None
            if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                raise InputError(
                    f"another command is using {folder}; wait for it, or choose another output folder"
                ) from None
            if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
                raise RunError(
                    f"cannot write {self.path} ({error}); the disk may be full. "
                    "Finished runs are kept: free some space, and the same command resumes"
                ) from None
            if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
                raise InputError(f"cannot open the store {self.path} for writing: {error}") from None
            raise InputError(f"the store {self.path} is damaged ({error}); {_ADVICE}") from None


def sqlite_uri(path: PurePath) -> str:
    """Return a URI without a host, as SQLite requires. A Windows network path becomes file:////server/share."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def _locking_error(folder: Path) -> str | None:
    """Return why files cannot be locked in the folder, if so. SQLite reports that case as a lock that is taken."""
    if sys.platform == "win32":
        return None
    import fcntl

    with contextlib.suppress(OSError), tempfile.TemporaryFile(dir=folder) as file:
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return error.strerror
    return None
