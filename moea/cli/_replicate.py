"""`moea replicate`."""

import textwrap
from pathlib import Path

from moea.cli._output import show, tell
from moea.cli._workers import check_workers
from moea.core import InputError
from moea.plugins import load_algorithm


def _league_in(folder: Path) -> list[str]:
    if not (folder / "manifest.json").exists():
        return []
    from moea.league import read_answers

    try:
        return read_answers(folder)
    except InputError as error:
        tell(f"{error}; the report leaves the league out")
        return []


def replicate(
    names: list[str],
    *,
    quick: bool,
    printed: bool,
    seed: int,
    rechecks: list[int],
    guests: list[str],
    out: Path,
    against: Path | None,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    from moea import papers, replication
    from moea.cli._committed import report_to_compare_with, show_comparison

    check_workers(jobs, scheduler)
    for guest in guests:
        if ":" not in guest:
            raise InputError(f"--with takes module:name, as in my_algorithms:mine, not {guest!r}")
    chosen = list(dict.fromkeys(papers.load(name) for name in names or (papers.SOURCES if printed else papers.PAPERS)))
    loaded = {guest: load_algorithm(guest, {}) for guest in guests}
    request = replication.Request(seed, quick, loaded, tuple(dict.fromkeys(rechecks)), printed)
    earlier = report_to_compare_with(against, quick)  # now, since it may be the one that is replaced
    scoreboard = replication.replicate(chosen, request, out, jobs, scheduler, _league_in(out / "league"))
    if quick:
        show(f"{replication.QUICK_WARNING}\n\n")
    for row in scoreboard.to_dict("records"):
        show(f"{row['paper']}\n")
        for column in ("claims", "cells") if printed else ("claims", "cells", "best reading"):
            show(f"  {column}: {row[column]}\n")
        show(textwrap.indent(textwrap.fill(row["main finding"], 100, break_on_hyphens=False), "  ") + "\n")
    if earlier:
        show_comparison([paper.name for paper in chosen], out, earlier)
    tell(f"the report is {out / 'index.html'}")
