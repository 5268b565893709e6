"""A replication from start to end: its studies are run and scored, and then judged and written as a report."""

import contextlib
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from moea.core import InputError
from moea.execution import Runner, Store, provenance
from moea.folders import PAGES, ReportFolder, files_of
from moea.replication._data_files import data_files
from moea.replication._earlier_report import papers_that_stay, refuse_to_overwrite_more
from moea.replication._evidence import Evidence
from moea.replication._extra_algorithms import admitted
from moea.replication._kept_pictures import write_page
from moea.replication._paper import Paper, Request
from moea.replication._plan import Plan
from moea.replication._recognition import recognised
from moea.replication._replication import Replication
from moea.replication._summary import Summary
from moea.replication.pages import QUICK_WARNING, first_page, opening_of, paper_page, rules_page, scoreboard
from moea.report import Report, report_files

_OF_THE_FIRST_PAGE = [
    *PAGES,
    *("manifest.json", "cells.csv", "claims.csv", "findings.csv", "gallery.csv", "readings.csv", "moved.csv"),
    *(name for stem in ("agreement", "papers", "scoreboard") for name in files_of(stem)),
]
_NONE_FITS = "No library's defaults fit these numbers clearly better than moea's own."


def replicate(
    papers: Sequence[Paper],
    request: Request,
    out: Path,
    n_workers: int | None = None,
    scheduler: str | None = None,
    league: Sequence[str] = (),
    order: Sequence[str] = (),
    featured: Sequence[str] = (),
    opening_page: Callable[[Sequence[Paper], Sequence[Summary]], Report] | None = None,
) -> pd.DataFrame:
    """Make the runs that the store lacks, write the report, and return the papers' scoreboard.

    Each paper joins the report as soon as it is ready.

    Parameters
    ----------
    papers : sequence of Paper
        The papers to replicate. Any others that the report has stay in it.
    request : Request
        The seeds, the extra algorithms, and how much of each paper to run.
    out : Path
        The folder of the report and of its store.
    n_workers : int, optional
        The number of local processes. The default is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers make the runs instead.
    league : sequence of str
        The advice of the league whose report is in the folder `league` within `out`, if there is one.
    order : sequence of str
        The names of the papers that come first in the report.
    featured : sequence of str
        The names of the papers whose figures make up the gallery on the first page.
    opening_page : callable, optional
        It makes a page from the papers and their summaries, which takes the place of the usual first page.
    """
    start = time.perf_counter()
    refuse_to_overwrite_more(out, request)
    plans = [_plan(paper, request, is_only_paper=len(papers) == 1) for paper in papers]
    warning = QUICK_WARNING if request.quick else ""
    beside = [name for name in ("libraries", "benchmarks") if (out / name / "index.html").exists()]

    folders = {name: ReportFolder(out / name, "replication") for name in ("", "rules", *(each.name for each in papers))}
    for name, folder in folders.items():
        folder.check(PAGES if name else _OF_THE_FIRST_PAGE)
    drafts = ReportFolder(out, "paper-file")
    drafts.check(f"{paper.name}.toml" for paper in papers if paper.drafted_file)

    has_named_the_gallery = False

    def write(page: Report, name: str, processes: int | None = 1, data: dict[str, str] | None = None) -> None:
        """Drawing the PDF files takes nearly half of the time, so `--printed` leaves them out."""
        page = replace(page, formats=("png",)) if request.printed else page
        if all(paper.is_built_in for paper in papers):
            write_page(page, folders[name], name, processes, data)
        else:  # a user's paper may draw with code of its own, whose edits would go unnoticed
            folders[name].replace({**report_files(page, name, processes), **(data or {})})

    def write_first_page(seed: int) -> None:
        nonlocal has_named_the_gallery
        so_far = list(summaries.values())
        write(rules_page(so_far, warning), "rules")
        if opening_page:
            first = opening_page(papers, so_far)
        else:
            first = first_page(
                so_far, featured=featured, printed_only=request.printed, league=league, beside=beside, warning=warning
            )
        write(first, "", data=data_files(so_far, _manifest(replace(request, seed=seed), runner, start)))
        if not has_named_the_gallery and any(name in featured for name in summaries):
            print(f"moea: the gallery has its first figures: {out / 'index.html'}", file=sys.stderr)
            has_named_the_gallery = True

    with Store(out / "runs.sqlite") as store:
        summaries = papers_that_stay(out, request, [paper.name for paper in papers])
        runner = Runner(store, n_workers, scheduler)
        for k, plan in enumerate(plans):
            paper = papers[k]
            if not paper.names_conventions:
                paper = recognised(paper, plan.request, runner)
                plans[k] = _plan(paper, request, is_only_paper=len(papers) == 1)
            if paper.recognition:
                print(f"moea: {paper.name}: {opening_of(paper) or _NONE_FITS}", file=sys.stderr)
            if paper.drafted_file:
                drafts.add({f"{paper.name}.toml": paper.drafted_file(out, paper.close_margin)})
                print(
                    f"moea: the paper file is {out / paper.name}.toml; edit it to change what is run", file=sys.stderr
                )
        plan_of = {batch: plan for plan in plans for batch in plan.batches}
        by_seed: list[Evidence] = []
        with contextlib.closing(runner.run_in_turn(list(plan_of))) as batches, contextlib.ExitStack() as put_off:
            for batch in batches:
                plan = plan_of[batch]
                by_seed.append(plan.evidence(batch, runner))
                if len(by_seed) < len(plan.batches):
                    continue
                own, *others = by_seed
                by_seed.clear()
                name = plan.paper.name
                replication = Replication.of(own, {each.request.seed: each for each in others}, summaries.get(name))
                summaries[name] = replication.summary
                summaries = {each: summaries[each] for each in order if each in summaries} | summaries
                write(paper_page(replication, warning), name, 1 if runner.is_busy else n_workers)
                put_off.pop_all()
                put_off.callback(write_first_page, own.request.seed)
                if runner.computed:  # otherwise the next paper follows at once, and the first page can wait for it
                    put_off.close()
                print(f"moea: {name} is ready: {out / name / 'index.html'}", file=sys.stderr)
    return scoreboard([summaries[paper.name] for paper in papers], request.printed)


def _plan(paper: Paper, request: Request, is_only_paper: bool) -> Plan:
    request = request if paper.seed is None else replace(request, seed=paper.seed)
    if request.seed in request.rechecks:
        raise InputError(f"--recheck {request.seed} is the seed of the replication itself; choose another")
    paper = paper.as_printed() if request.printed else paper
    return Plan.of(paper, admitted(request, paper, is_only_paper))


def _manifest(request: Request, runner: Runner, start: float) -> dict[str, object]:
    return {
        **provenance(),
        "seed": request.seed,
        "quick": request.quick,
        "printed": request.printed,
        "guests": list(request.extra_algorithms),
        **runner.counts(),
        "wall_time_s": round(time.perf_counter() - start, 1),
    }
