import contextlib
import errno
import fcntl
import io
import json
import os
import shutil
import sqlite3
import zlib
from pathlib import Path, PurePosixPath, PureWindowsPath

import numpy as np
import pandas as pd
import pytest

import moea
from moea.core import RunError
from moea.execution import Details, Store
from moea.execution._store import sqlite_uri

RELEASED = Path(__file__).parents[1] / "released"


@pytest.fixture
def path(tmp_path):
    with Store(tmp_path / "runs.sqlite") as store:
        store.put("key", "'; DROP TABLE runs; --", b"first result")
    return store.path


def alter(path, script):
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def test_format_1_opens(tmp_path):
    """Written out here, so that a change of format cannot pass without a migration."""
    alter(
        tmp_path / "old.sqlite",
        f"""PRAGMA application_id = 1836016993; PRAGMA user_version = 1;
        CREATE TABLE runs (key TEXT PRIMARY KEY, label TEXT, result BLOB, checksum INTEGER);
        INSERT INTO runs VALUES ('key', 'label', x'616263', {zlib.crc32(b"abc")});""",
    )
    with Store(tmp_path / "old.sqlite") as store:
        assert (store.get("key"), store.get("other")) == (b"abc", None)
        assert store.details("key") == Details()
        store.put("new", "label", b"def", Details("what", {"seed": 1}, {"source": "s"}, 2.0, 1.0))
    alter(tmp_path / "old.sqlite", "INSERT OR REPLACE INTO runs VALUES ('k', 'as 0.1.0 writes', x'', 0)")
    with Store(tmp_path / "old.sqlite") as store:
        assert list(store.labels()) == ["key", "new", "k"]
        assert (store.latest_with("what"), store.details("new").cpu_seconds) == ("new", 1.0)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: alter(path, "PRAGMA user_version = 2"), "newer moea"),
        (lambda path: alter(path, "PRAGMA application_id = 5"), "not a moea store"),
        (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"first", b"worst")), "checksum"),
    ],
)
def test_a_store_that_cannot_be_used_is_left_as_it_is(path, spoil, message):
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=message), Store(path) as store:
        store.get("key")
    assert path.read_bytes() == before


def test_one_command_at_a_time(path, moea_cli, tmp_path):
    with Store(path):
        for command in (["replicate", "nsga2", "--out", path.parent], ["export", path, "--out", tmp_path / "out"]):
            status, _, err = moea_cli(*command)
            assert (status, "another command is using" in err) == (2, True)


def test_a_file_system_without_locks_is_named(path, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr(fcntl, "lockf", no_locks)
    with Store(path), pytest.raises(moea.core.InputError, match="does not lock files"):
        Store(path)  # SQLite says "busy", as it does where no lock can be had


def test_a_full_disk_keeps_what_was_stored(path):
    with Store(path) as store:
        store._connection.execute("PRAGMA max_page_count = 5")
        with pytest.raises(RunError, match="disk may be full"):
            store.put("large", "", bytes(100_000))
    with Store(path) as store:
        assert (store.get("key"), store.get("large")) == (b"first result", None)


def test_export_writes_every_released_run_and_changes_nothing(tmp_path, moea_cli):
    (tmp_path / "a ?#%").mkdir()
    store = Path(shutil.copy(RELEASED / "format-1.sqlite", tmp_path / "a ?#%/runs.sqlite"))
    assert moea_cli("export", store.parent, "--out", tmp_path / "out")[0] == 0
    assert (list(store.parent.iterdir()), store.read_bytes()) == ([store], (RELEASED / "format-1.sqlite").read_bytes())
    assert len(list((tmp_path / "out").glob("*.csv"))) == 12
    run = pd.read_csv(tmp_path / "out/tree-on-zdt1-run-2.csv")
    zdt1, F = moea.problems.get("zdt1"), run[["f1", "f2"]].to_numpy()
    assert np.allclose(zdt1.evaluate(run.filter(like="x")), F, rtol=1e-12)
    scores = pd.read_csv(RELEASED / "results.csv").set_index(["problem", "algorithm", "run", "indicator"]).value
    assert moea.indicators.igd(F, zdt1.pareto_front()) == pytest.approx(scores["zdt1", "tree", 2, "igd"])


def test_export_keeps_runs_of_one_label_apart_and_goes_past_a_damaged_one(tmp_path, moea_cli):
    file = io.BytesIO()
    np.savez(file, counts=[[3, 4]])
    with Store(tmp_path / "runs.sqlite") as store:
        for key in "abc":
            store.put(key, "../same", file.getvalue(), Details(wall_seconds=2.5))
        store._connection.execute("UPDATE runs SET checksum = 0 WHERE key = 'a'")
        for name in ("runs.sqlite", "runs.sqlite-wal"):  # as a kill leaves them
            shutil.copy(tmp_path / name, tmp_path / f"killed-{name}")
    status, _, err = moea_cli("export", tmp_path / "killed-runs.sqlite", "--out", tmp_path / "out")
    assert (status, "damaged: ../same" in err) == (2, True)
    index = json.loads((tmp_path / "out/index.json").read_text())
    assert [(entry["file"], entry["wall_seconds"]) for entry in index] == [("same-b.csv", 2.5), ("same-c.csv", 2.5)]
    assert (tmp_path / "out/same-b.csv").read_text() == "quantity,index,value\ncounts,0 0,3\ncounts,0 1,4\n"
    assert moea_cli("export", tmp_path / "absent", "--out", tmp_path / "out")[0] == 2
    assert not (tmp_path / "absent").exists()


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\my study\runs.sqlite"), "file:////server/share/my%20study/runs.sqlite"),
        (PureWindowsPath(r"C:\50%\runs.sqlite"), "file:///C:/50%25/runs.sqlite"),
        (PurePosixPath("/a#b/c?/runs.sqlite"), "file:///a%23b/c%3F/runs.sqlite"),
    ],
)
def test_a_path_as_sqlite_takes_it(path, uri):
    assert sqlite_uri(path) == uri


def test_a_store_on_a_windows_network_path_opens(path, monkeypatch):
    """Here the server is the first folder of the path, since //tmp/x is /tmp/x."""
    monkeypatch.setattr(Path, "as_uri", lambda self: PureWindowsPath(f"/{self}").as_uri())
    assert path.as_uri().startswith(f"file://{path.parts[1]}/")
    with Store(path, read_only=True) as store:
        assert len(store.labels()) == 1
