"""`moea replicate`."""

import textwrap
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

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


def _papers(names: list[str], keeps_own_seed: bool, allow_code: bool) -> list["Paper"]:
    from moea import papers
    from moea.replication import read_paper

    chosen: dict[str, Paper] = {}
    for name in dict.fromkeys(names):
        paper = read_paper(Path(name), tell, allow_code=allow_code) if is_a_file(name) else papers.load(name)
        if chosen.setdefault(paper.name, paper) is not paper:
            raise InputError(f"two papers would share the page {paper.name}; rename a file, or replicate them apart")
    return [paper if keeps_own_seed else replace(paper, seed=None) for paper in chosen.values()]


def is_a_file(name: str) -> bool:
    """Return whether an argument names a paper file, and not a built-in paper."""
    return bool(Path(name).suffix) or len(Path(name).parts) > 1


def replicate(
    names: list[str],
    *,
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
    chosen = _papers(names or list(papers.SOURCES if printed else papers.PAPERS), seed is None, allow_code)
    loaded = {name: load_algorithm(name, {}) for name in extra_algorithms}
    request = replication.Request(1 if seed is None else seed, quick, loaded, tuple(dict.fromkeys(rechecks)), printed)
    compared = [paper.name for paper in chosen if against or paper.is_built_in]
    earlier = report_to_compare_with(against, quick) if compared else None  # now, since it may be replaced
    scoreboard = replication.replicate(
        chosen, request, out, jobs, scheduler, _league_in(out / "league"), list(papers.PAPERS)
    )
    if quick:
        show(f"{replication.QUICK_WARNING}\n\n")
    for row in scoreboard.to_dict("records"):
        show(f"{row['paper']}\n")
        show(f"  claims: {row['claims']}\n  cells: {row['cells']}\n")
        if row["best fit"] not in ("not run", "as printed"):
            show(f"  best fit: {row['best fit']}\n")
        show(textwrap.indent(textwrap.fill(row["main finding"], 100, break_on_hyphens=False), "  ") + "\n")
    if earlier:
        show_comparison(compared, out, earlier)
    tell(f"the report is {out / 'index.html'}")
