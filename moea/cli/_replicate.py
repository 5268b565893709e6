"""`moea replicate`."""

import contextlib
import re
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from moea.cli._output import show, tell
from moea.cli._workers import check_workers
from moea.core import InputError
from moea.plugins import load_algorithm

if TYPE_CHECKING:
    from moea.replication import Paper


def _league_in(folder: Path) -> list[str]:
    if not (folder / "manifest.json").exists():
        return []
    from moea.league import read_advice

    try:
        return read_advice(folder)
    except InputError as error:
        tell(f"{error}; the report leaves the league out")
        return []


def _is_a_table(name: str, has_table_flags: bool) -> bool:
    """A paper file may have any suffix, so one that is not .toml is told from a table by its key `published`."""
    from moea.io import decode, read_bytes

    if not (is_a_file(name) or (has_table_flags and Path(name).is_file())) or Path(name).suffix.lower() == ".toml":
        return False
    with contextlib.suppress(InputError):
        text = decode(read_bytes(Path(name)), None, lambda remark: None)
        return not re.search(r"(?im)^\s*published\s*=", text)
    return True


def _papers(
    names: list[str], table_flags: dict[str, Any], conventions: str | None, keeps_own_seed: bool, allow_code: bool
) -> list["Paper"]:
    from moea import papers
    from moea.replication import TableSettings, read_paper, read_table
    from moea.study.conventions import checked_name

    conventions = conventions and checked_name("conventions", conventions)
    given = [f"--{key.replace('_', '-')}" for key, value in table_flags.items() if value is not None]
    chosen: dict[str, Paper] = {}
    for name in dict.fromkeys(names):
        if _is_a_table(name, bool(given)):
            paper = read_table(Path(name), TableSettings(**table_flags, conventions=conventions), tell)
        elif given or (conventions and not is_a_file(name)):
            raise InputError(f"{[*given, '--conventions'][0]} is for a printed table, and {name} has its own settings")
        elif is_a_file(name):
            paper = read_paper(Path(name), tell, allow_code=allow_code, conventions=conventions)
        else:
            paper = papers.load(name)
        if chosen.setdefault(paper.name, paper) is not paper:
            raise InputError(f"two papers would share the page {paper.name}; rename a file, or replicate them apart")
    return [paper if keeps_own_seed else replace(paper, seed=None) for paper in chosen.values()]


def is_a_file(name: str) -> bool:
    """Return whether an argument names a file, and not a built-in paper."""
    return bool(Path(name).suffix) or len(Path(name).parts) > 1


def _show_finding(paper: "Paper", row: dict[str, str]) -> None:
    """Print a paper's row of the scoreboard: first its claim and our finding, and then the counts."""
    show(f"{paper.name}\n")
    for text in filter(None, [paper.says and f"The paper's main claim: {paper.says}", row["main finding"]]):
        show(textwrap.indent(textwrap.fill(text, 100, break_on_hyphens=False), "  ") + "\n")
    claims = row["claims"] if paper.side_claims else f"claims: {row['claims']}"
    show(f"  {claims}\n  cells: {row['cells']}\n")
    if row["best fit"] not in ("not run", "as printed"):
        show(f"  best fit: {row['best fit']}\n")


def replicate(
    names: list[str],
    *,
    table_flags: dict[str, Any],
    conventions: str | None,
    quick: bool,
    printed: bool,
    seed: int | None,
    rechecks: list[int],
    extra_algorithms: list[str],
    out: Path,
    against: Path | None,
    jobs: int | None,
    scheduler: str | None,
    allow_code: bool,
) -> None:
    from moea import papers, replication
    from moea.cli._committed import report_to_compare_with, show_comparison

    check_workers(jobs, scheduler)
    for name in extra_algorithms:
        if ":" not in name:
            raise InputError(f"--with takes module:name, as in my_algorithms:mine, not {name!r}")
    names = names or list(papers.SOURCES if printed else papers.PAPERS)
    chosen = _papers(names, table_flags, conventions, seed is None, allow_code)
    loaded = {name: load_algorithm(name, {}) for name in extra_algorithms}
    request = replication.Request(1 if seed is None else seed, quick, loaded, tuple(dict.fromkeys(rechecks)), printed)
    compared = [paper.name for paper in chosen if against or paper.is_built_in]
    earlier = report_to_compare_with(against, quick) if compared else None  # now, since it may be replaced
    scoreboard = replication.replicate(
        chosen, request, out, jobs, scheduler, _league_in(out / "league"), list(papers.PAPERS), papers.SOURCES
    )
    if quick:
        show(f"{replication.QUICK_WARNING}\n\n")
    by_name = {paper.name: paper for paper in chosen}
    for row in scoreboard.to_dict("records"):
        _show_finding(by_name[row["paper"]], row)
    if earlier:
        show_comparison(compared, out, earlier)
    tell(f"the report is {out / 'index.html'}")
