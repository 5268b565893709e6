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
from moea.replication._paper import PRINTED
from moea.replication._summary import GALLERY_COLUMNS, Summary
from moea.replication._verdicts import with_changes_marked
from moea.report import csv_text, json_text

_COUNTS = ["seed", "cells", "agree", "inconclusive", "differ", "mended", "broken"]
# The columns with which each file begins, and their types.
_TABLES: dict[str, dict[str, type]] = {
    "cells": Cell.__annotations__,
    "claims": dict.fromkeys(["paper", "claim", "protocol", "statement", "evidence", "verdict"], str)
    | {"timed": bool, "main": bool},
    "findings": dict.fromkeys(["paper", "title", "claims", "found", "found_times_aside"], str)
    | {"reconstructed": bool, "best_reading": str, "variants_tried": int, "claims_under": str}
    | {"explanation": str, "citation": str, "built_in": bool},
    "gallery": dict.fromkeys(GALLERY_COLUMNS, str),
    "readings": {
        "paper": str,
        "protocol": str,
        **dict.fromkeys(_COUNTS, int),
        "median_factor": float,
        "ceiling": float,
    },
}
_PARSERS: dict[type, Callable[[str], object]] = {
    str: str,
    int: lambda text: int(text or 0),
    float: lambda text: float(text or "nan"),
    bool: lambda text: text.lower() == "true",
}
_PROVENANCE = ("versions", "commit", "source", "processor", "cores", "seed", "rechecks", "guests", "samples")


@dataclass(frozen=True)
class StoredReport:
    """A report as its data files have it. Either all of its papers are `quick` previews, or none is."""

    papers: dict[str, Summary]
    quick: bool


def data_files(summaries: Sequence[Summary], manifest: dict[str, Any]) -> dict[str, str]:
    """Return the files by name. The `manifest` describes the latest command, and each paper's provenance is added."""
    by_paper = {
        "rechecks": list(dict.fromkeys(seed for each in summaries for seed in each.rechecks)),
        "papers": {each.name: each.provenance for each in summaries},
        "protocols": {each.name: each.protocols for each in summaries},
    }
    return {
        "claims.csv": csv_text(pd.concat([each.claims for each in summaries], ignore_index=True)),
        "findings.csv": csv_text(pd.DataFrame([each.finding for each in summaries])),
        "gallery.csv": csv_text(pd.concat([each.gallery for each in summaries], ignore_index=True)),
        "readings.csv": csv_text(pd.concat([each.counts for each in summaries], ignore_index=True)),
        "manifest.json": json_text(manifest | by_paper),
        # Last, since it is by this file that a report is known to be there.
        "cells.csv": csv_text(pd.concat([each.cells for each in summaries], ignore_index=True)),
    }


def read_report(folder: Path, read: Callable[[Path], bytes] = Path.read_bytes) -> StoredReport | None:
    """Return the report in a folder, or None if it has none. `read` may take the files from elsewhere, such as git."""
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
            tables[name] = _table(read(file := folder / f"{name}.csv"), columns)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {file}: {getattr(error, 'strerror', error)}") from None
    try:
        papers = {row["paper"]: _summary(row, tables, manifest) for row in tables["findings"].to_dict("records")}
        if list(papers) != list(manifest["protocols"]):
            raise ValueError("findings.csv and manifest.json do not list the same papers")
        return StoredReport(papers, manifest["quick"])
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(f"the files of the report in {folder} do not fit together ({error})") from None


def _table(content: bytes, columns: dict[str, type]) -> pd.DataFrame:
    table = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False)
    if list(table.columns[: len(columns)]) != list(columns):
        raise ValueError(f"it does not begin with the columns {','.join(columns)}, as this release of moea writes it")
    parsed = {name: table[name].map(_PARSERS[kind]) for name, kind in columns.items()}
    return table.assign(**parsed) if len(table) else table.astype(columns)


def _summary(finding: dict[str, Any], tables: dict[str, pd.DataFrame], manifest: dict[str, Any]) -> Summary:
    name = finding["paper"]
    rows = {table: frame[frame.paper == name].reset_index(drop=True) for table, frame in tables.items()}
    if not (len(rows["cells"]) and list(rows["readings"].protocol[:1]) == [PRINTED]):
        raise ValueError(f"{name} lacks its cells, or its counts as printed")
    provenance = manifest["papers"][name]
    return Summary(
        cells=rows["cells"][list(_TABLES["cells"])],
        claims=with_changes_marked(rows["claims"], provenance["rechecks"]),
        counts=rows["readings"][list(_TABLES["readings"])],
        gallery=rows["gallery"][GALLERY_COLUMNS],
        finding=finding,
        provenance={key: provenance[key] for key in _PROVENANCE} | provenance,  # a missing key is found out here
        protocols=manifest["protocols"][name],
    )
