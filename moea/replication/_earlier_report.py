"""What becomes of a report that is in the output folder already."""

import contextlib
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from moea.core import InputError
from moea.replication._data_files import read_report
from moea.replication._paper import Request
from moea.replication._summary import Summary


def refuse_to_overwrite_more(out: Path, request: Request) -> None:
    """Refuse to replace a full replication with a preview, or with the papers as printed only."""
    manifest = _manifest_in(out)
    if manifest.get("quick") is False and (request.quick or (request.printed and not manifest.get("printed"))):
        flag = "--quick" if request.quick else "--printed"
        raise InputError(f"{out} holds a full replication, which {flag} must not overwrite; choose another --out")


def papers_that_stay(out: Path, request: Request, names: Sequence[str]) -> dict[str, Summary]:
    """Return the papers in the report, unless it is of another kind, such as a preview. `names` will be made anew."""
    manifest = _manifest_in(out)
    others = ", ".join(name for name in manifest.get("protocols", ()) if name not in names)
    if manifest and (manifest.get("quick"), manifest.get("printed")) != (request.quick, request.printed):
        if others:
            print(f"moea: {out} has {others} from another kind of report; this one leaves them out", file=sys.stderr)
        return {}
    try:
        stored = read_report(out)
    except InputError as error:
        if others or not manifest:
            raise InputError(f"{error}; restore that file, or delete cells.csv beside it to start afresh") from None
        print(f"moea: {error}; it is written anew", file=sys.stderr)
        return {}
    return stored.papers if stored else {}


def _manifest_in(out: Path) -> dict[str, Any]:
    with contextlib.suppress(OSError, ValueError, TypeError):
        return dict(json.loads((out / "manifest.json").read_bytes()))
    return {}
