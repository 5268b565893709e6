"""The files that hold a report's results, from which its first page can be drawn again."""

import io
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from moea.core import InputError
from moea.replication._cells import Cell
from moea.replication._protocol import PRINTED
from moea.replication._summary import Summary
from moea.replication._verdicts import with_changes_marked
from moea.report import csv_text, json_text

_COUNTS = ["seed", "cells", "agree", "inconclusive", "differ", "mended", "broken"]
_CELLS = Cell.__annotations__
_LATER_CELLS = ("flag", "margin", "all_runs", "measured_in_all_runs", "chance_to_agree")
# The columns with which each file begins, and their types.
_TABLES: dict[str, dict[str, type]] = {
    "cells": {name: kind for name, kind in _CELLS.items() if name not in _LATER_CELLS},
    "claims": dict.fromkeys(["paper", "claim", "protocol", "statement", "evidence", "verdict"], str) | {"timed": bool},
    "findings": dict.fromkeys(["paper", "title", "claims", "found"], str),
    "readings": {"paper": str, "protocol": str, **dict.fromkeys(_COUNTS, int), "median_factor": float},
}
# Those that an earlier release did not write. They are then empty.
_LATER: dict[str, dict[str, type]] = {
    "cells": {name: _CELLS[name] for name in _LATER_CELLS},
    "claims": {},
    "findings": {"found_times_aside": str, "reconstructed": bool, "best_reading": str, "variants_tried": int}
    | {"claims_under": str},
    "readings": {"ceiling": float},
}
_PARSERS: dict[type, Callable[[str], object]] = {
    str: str,
    int: lambda text: int(text or 0),
    float: lambda text: float(text or "nan"),
    bool: lambda text: text.lower() == "true",
}
_MAKING = ("versions", "commit", "source", "processor", "cores", "seed", "rechecks", "guests")


@dataclass(frozen=True)
class StoredReport:
    """Its papers by name. They are all previews, or none is."""

    papers: dict[str, Summary]
    quick: bool


def data_files(summaries: Sequence[Summary], manifest: dict[str, Any]) -> dict[str, str]:
    """The `manifest` describes the latest command, and gains what made each paper."""
    by_paper = {
        "rechecks": list(dict.fromkeys(seed for each in summaries for seed in each.rechecks)),
        "papers": {each.name: each.making for each in summaries},
        "protocols": {each.name: each.protocols for each in summaries},
    }
    return {
        "claims.csv": csv_text(pd.concat([each.claims for each in summaries], ignore_index=True)),
        "findings.csv": csv_text(pd.DataFrame([each.finding for each in summaries])),
        "readings.csv": csv_text(pd.concat([each.readings for each in summaries], ignore_index=True)),
        "manifest.json": json_text(manifest | by_paper),
        # Last, since it is by this file that a report is known to be there.
        "cells.csv": csv_text(pd.concat([each.cells for each in summaries], ignore_index=True)),
    }


def read_report(folder: Path, read: Callable[[Path], bytes] = Path.read_bytes) -> StoredReport | None:
    """None if the `folder` has no report. `read` may take its files from elsewhere, and raises an OSError as usual."""
    try:
        read(folder / "cells.csv")
    except (FileNotFoundError, NotADirectoryError):
        return None
    tables = {}
    try:
        manifest = json.loads(read(file := folder / "manifest.json"))
        if not isinstance(manifest, dict):
            raise ValueError("it is no JSON object")
        for name, columns in _TABLES.items():
            tables[name] = _table(read(file := folder / f"{name}.csv"), columns, _LATER[name])
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {file}: {getattr(error, 'strerror', error)}") from None
    try:
        papers = {row["paper"]: _summary(row, tables, manifest) for row in tables["findings"].to_dict("records")}
        if list(papers) != list(manifest["protocols"]):
            raise ValueError("findings.csv and manifest.json do not list the same papers")
        return StoredReport(papers, manifest["quick"])
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(f"the files of the report in {folder} do not fit together ({error})") from None


def _table(content: bytes, columns: dict[str, type], later: dict[str, type]) -> pd.DataFrame:
    table = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False)
    if list(table.columns[: len(columns)]) != list(columns):
        raise ValueError(f"it does not begin with the columns {','.join(columns)}, as moea wrote it")
    table = table.assign(**{name: "" for name in later if name not in table})
    parsed = {name: table[name].map(_PARSERS[kind]) for name, kind in (columns | later).items()}
    return table.assign(**parsed) if len(table) else table.astype(columns)


def _summary(finding: dict[str, Any], tables: dict[str, pd.DataFrame], manifest: dict[str, Any]) -> Summary:
    name = finding["paper"]
    rows = {table: frame[frame.paper == name].reset_index(drop=True) for table, frame in tables.items()}
    if not (len(rows["cells"]) and list(rows["readings"].protocol[:1]) == [PRINTED]):
        raise ValueError(f"{name} lacks its cells, or its reading as printed")
    if "papers" in manifest:
        making = manifest["papers"][name]
    else:  # 0.2.0, whose papers were all made by one command
        making = manifest
        finding = finding | {"reconstructed": name == "adaptive", "best_reading": rows["readings"].protocol.iloc[-1]}
    return Summary(
        cells=rows["cells"][list(_CELLS)],
        claims=with_changes_marked(rows["claims"], making["rechecks"]),
        readings=rows["readings"][[*_TABLES["readings"], *_LATER["readings"]]],
        finding=finding,
        making={key: making[key] for key in _MAKING} | (making if "papers" in manifest else {}),
        protocols=manifest["protocols"][name],
    )
