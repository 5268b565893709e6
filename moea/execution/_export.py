"""Writes a store's runs out as plain files, whichever version made them."""

import json
import re
from dataclasses import asdict
from pathlib import Path

import numpy as np

from moea.core import Columns, InputError
from moea.execution._job import Record, unpack
from moea.execution._store import Store
from moea.folders import ReportFolder
from moea.writing import as_csv, front_as_csv

_INDEXED: list[str] = ["evaluations", "feasible"]
_FILES_AT_ONCE = 1000


def export(path: Path, out: Path) -> int:
    """Write every run of a store to plain files. The store is not changed.

    Parameters
    ----------
    path
        The store, or the folder that holds runs.sqlite.
    out
        The folder that receives index.json and, for each run, a CSV file of its final set and an .npz file of
        everything that it recorded.

    Returns
    -------
    int
        The number of runs.
    """
    index: list[dict[str, object]] = []
    damaged = []
    folder, files = ReportFolder(out, "export"), dict[str, str | bytes]()
    with Store(path / "runs.sqlite" if path.is_dir() else path, read_only=True) as store:
        labels = store.labels()
        names = _file_names(labels)
        folder.check(["index.json", *(f"{name}.{suffix}" for name in names.values() for suffix in ("csv", "npz"))])
        for key, label in labels.items():
            try:
                result = store.get(key)
            except InputError:
                damaged.append(label)
                continue
            assert result is not None
            record, name = unpack(result), names[key]
            files |= {
                f"{name}.csv": _final_set_as_csv(record) if "F" in record else _all_values_as_csv(record),
                f"{name}.npz": result,
            }
            last = {field: record[field].flat[-1].item() for field in _INDEXED if field in record}
            index.append({"file": f"{name}.csv", "label": label, "key": key, **last, **asdict(store.details(key))})
            if len(files) >= _FILES_AT_ONCE:
                folder.add(files)
                files = {}
    folder.add(files | {"index.json": json.dumps(index, indent=2, ensure_ascii=False) + "\n"})
    if damaged:
        raise InputError(f"{len(index)} runs were written to {out}, but these are damaged: {'; '.join(damaged)}")
    return len(index)


def _file_names(labels: dict[str, str]) -> dict[str, str]:
    """Return a distinct name for each run, by its key."""
    names: dict[str, str] = {}
    for key, label in labels.items():
        name = re.sub(r"[^a-z0-9]+", "-", label.lower()).strip("-")[-100:]
        names[f"{name}-{key[:12]}" if name in names else name] = key
    return {key: name for name, key in names.items()}


def _final_set_as_csv(record: Record) -> str:
    F = record["F"]
    if "sizes" in record:  # the fronts along the way are stacked, the final one last
        F = F[len(F) - record["sizes"][-1] :]
    return front_as_csv(F, record.get("X", np.empty((len(F), 0))), Columns(signs=record.get("signs")))


def _all_values_as_csv(record: Record) -> str:
    """Return a row for each value of a run that recorded counts or times instead of a front."""
    rows = (
        [name, " ".join(map(str, place)), value.item()]
        for name, array in record.items()
        for place, value in np.ndenumerate(array)
    )
    return as_csv(["quantity", "index", "value"], rows)
