"""The folder of a report. A report replaces and removes only files that it wrote, and that nobody has edited since.

A hidden file in the folder lists them with their checksums. Each kind of report has a list of its own.
"""

import contextlib
import hashlib
import json
import os
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from moea.core import InputError
from moea.writing import write_file

Files = Mapping[str, str | bytes]  # by their paths within the folder
PAGES = ("index.html", "README.md")
_MAX_NAMED = 5
# Releases before 0.4.0 kept no list, yet their folders hold stores that must stay usable. Their pages are recognised by
# the style sheet, and their kind by the title.
_LEGACY_STYLE = "color: #1b1f24; background: #fff; max-width: 72rem;"
_LEGACY_TITLES = {"study": "Study: ", "tables": "Scores: ", "league": "The league", "benchmarks": "Benchmarks<"}
_LEGACY_DATA = {
    "study": ["results.csv", "runs.csv", "problems/*-solutions.csv"],
    "replication": ["cells.csv", "claims.csv", "findings.csv", "gallery.csv", "readings.csv", "moved.csv"],
    "league": ["scores.csv", "answers.csv"],
}


class ReportFolder:
    """The folder at `path`, as one `kind` of report sees it.

    The kinds are "study", "tables", "replication", "league", "benchmarks" and "export".
    """

    def __init__(self, path: Path, kind: str) -> None:
        self.path = path
        self._list = path / f".moea-{kind}"
        if self._list.is_file():
            lines = self._list.read_text(encoding="utf-8", errors="replace").splitlines()
            listed = [line.partition("  ")[::2] for line in lines]
        else:
            earlier = _legacy_export(path) if kind == "export" else _legacy_report(path, kind)
            listed = [(checksum, name) for name in earlier for checksum in self._current_checksum(name)]
        self._checksums: dict[str, set[str]] = {}
        for checksum, name in listed:
            if name and not Path(name).anchor and ".." not in Path(name).parts:
                self._checksums.setdefault(name, set()).add(checksum)

    def check(self, names: Iterable[str]) -> None:
        """Raise an `InputError` if a file with one of these names exists and is not the report's own."""
        foreign = [name for name in dict.fromkeys(names) if self._is_foreign(name)]
        if foreign:
            more = f" and {len(foreign) - _MAX_NAMED} more files" if len(foreign) > _MAX_NAMED else ""
            raise InputError(
                f"the folder {self.path} holds {', '.join(foreign[:_MAX_NAMED])}{more}, which this report did not "
                "write, or which were edited since, and which it would replace; move them, or choose another "
                "output folder (--out)"
            )

    def add(self, files: Files) -> None:
        """Write the files in their order. They are listed first, so that an interrupted report can be made again."""
        self.check(files)
        contents = {name: each.encode() if isinstance(each, str) else each for name, each in files.items()}
        checksums = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
        for name, checksum in checksums.items():
            self._checksums.setdefault(name, set()).update([checksum, *self._current_checksum(name)])
        self._write_list()
        for name, content in contents.items():
            write_file(self.path / name, content)
            self._checksums[name] = {checksums[name]}
        self._write_list()

    def replace(self, files: Files, sparing: Collection[str] = ()) -> None:
        """Write the files, and remove the report's other files, except those in `sparing`."""
        self.add(files)
        for name in self._checksums.keys() - {*files, *sparing}:
            if self._is_own(name):
                (self.path / name).unlink()
            del self._checksums[name]
        self._write_list()

    def _is_foreign(self, name: str) -> bool:
        return os.path.lexists(self.path / name) and not self._is_own(name)

    def _is_own(self, name: str) -> bool:
        return name in self._checksums and not self._checksums[name].isdisjoint(self._current_checksum(name))

    def _current_checksum(self, name: str) -> list[str]:
        """Return a list with the checksum of the file, or an empty one if there is no such file."""
        file = self.path / name
        return [hashlib.sha256(file.read_bytes()).hexdigest()] if file.is_file() else []

    def _write_list(self) -> None:
        lines = (f"{checksum}  {name}\n" for name, each in sorted(self._checksums.items()) for checksum in sorted(each))
        write_file(self._list, "".join(lines))


def _legacy_report(path: Path, kind: str) -> list[str]:
    """Return the files of a report of this kind that has no list: its data, its pages, and its tables and figures."""
    if any(other.name not in (".moea-export", ".moea-pictures") for other in path.glob(".moea-*")):
        return []
    page = (path / "index.html").read_text("utf-8", "replace") if (path / "index.html").is_file() else ""
    page_kind = next((each for each, title in _LEGACY_TITLES.items() if f"<title>{title}" in page), "replication")
    has_a_page = _LEGACY_STYLE in page and page_kind == kind
    patterns = _LEGACY_DATA.get(kind, []) if has_a_page else []
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        manifest = json.loads((path / "manifest.json").read_bytes())
        if manifest["versions"]["moea"] and (has_a_page or (kind == "study" and "runs" in manifest)):
            patterns = ["manifest.json", *_LEGACY_DATA.get(kind, [])]
    names = [file.relative_to(path).as_posix() for pattern in patterns for file in path.glob(pattern)]
    if not has_a_page:
        return names
    stems = re.findall(r'(?:href|src)="([^"#]+)\.(?:csv|tex|png)"', page)
    if kind == "replication":  # the gallery's pictures belong to the papers' own folders
        stems = [stem for stem in stems if "/" not in stem]
    tables = (file for file in path.glob("*.tex") if all(file.with_suffix(end).is_file() for end in (".csv", ".md")))
    return [*names, *PAGES, *(name for stem in [*stems, *(file.stem for file in tables)] for name in files_of(stem))]


def files_of(stem: str) -> list[str]:
    """Return the files that a table or a figure of that name may have."""
    return [f"{stem}.{suffix}" for suffix in ("csv", "md", "tex", "png", "pdf")]


def _legacy_export(path: Path) -> list[str]:
    """Return the files of an export that has no list, which its index names."""
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        runs = json.loads((path / "index.json").read_bytes())
        stems = [run["file"].removesuffix(".csv") for run in runs if run["key"] and "made_by" in run]
        return [*(f"{stem}.{suffix}" for stem in stems for suffix in ("csv", "npz")), "index.json"] if stems else []
    return []
