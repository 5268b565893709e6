"""Keeping the pictures of a report that would be drawn just as they are.

A hidden file has a digest for each picture, of its content together with all that it was drawn from: the figure's data
and arguments, moea's source, and the plotting libraries with their settings.
"""

import contextlib
import hashlib
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import cloudpickle
import matplotlib

from moea.fingerprints import package_digest
from moea.folders import ReportFolder
from moea.report import Figure, Report, figures_of, report_files
from moea.writing import write_file

_LIST = ".moea-pictures"


def write_page(
    page: Report, folder: ReportFolder, name: str, processes: int | None, further_files: dict[str, str] | None = None
) -> None:
    """Write a page whose figures are drawn by moea's own code, and draw only those that have changed."""
    settings = [(key, repr(value)) for key, value in dict.items(matplotlib.rcParams) if key != "backend"]
    context = repr((package_digest(), version("matplotlib"), version("seaborn"), settings, page.warning)).encode()
    sources = {stem: _source_of(figure, context) for stem, figure in figures_of(page).items()}
    listed, kept = _content_of(folder.path / _LIST).split(), {}
    for stem, source in sources.items():
        pictures = {suffix: _content_of(folder.path / f"{stem}.{suffix}") for suffix in page.formats}
        if all(_digest(source, picture).encode() in listed for picture in pictures.values()):
            kept[stem] = pictures
    files = report_files(page, name, processes, kept)
    folder.replace({**files, **(further_files or {})})
    digests = (_digest(sources[stem], files[f"{stem}.{suffix}"]) for stem in sources for suffix in page.formats)
    write_file(folder.path / _LIST, "".join(f"{digest}\n" for digest in digests))


def _source_of(figure: Figure, context: bytes) -> bytes:
    return hashlib.sha256(context + cloudpickle.dumps(replace(figure, caption="", comparison=""))).digest()


def _digest(source: bytes, picture: str | bytes) -> str:
    assert isinstance(picture, bytes)
    return hashlib.sha256(source + picture).hexdigest()


def _content_of(path: Path) -> bytes:
    with contextlib.suppress(OSError):
        return path.read_bytes()
    return b""
