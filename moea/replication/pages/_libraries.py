"""The page that shows how closely our runs match those of the libraries whose conventions moea knows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from moea.replication._best_fit import median_factor
from moea.replication._cells import judged
from moea.replication._limits import CLOSE_MARGIN, MARGIN
from moea.replication._paper import PRINTED, Paper, Request
from moea.replication._rule import AGREES, APART, INCONCLUSIVE
from moea.replication._summary import Summary
from moea.replication.pages._counts import numbers_in_words
from moea.report import Block, Link, Paragraph, Report, Section, frame_table, metric_name


def libraries_page(papers: Sequence[Paper], summaries: Sequence[Summary]) -> Report:
    """Return the page. Each paper is a table that one library made, and names that library's conventions."""
    opening = (
        "Most published tables were made with PlatEMO, jMetal or pymoo, whose defaults a paper seldom states. moea "
        "holds each library's as its conventions. Here, tables that the libraries themselves made are checked as any "
        f"other would be. Where this shows that we match, a paper's numbers are judged by a margin of "
        f"{CLOSE_MARGIN:.0%} in place of {MARGIN:.0%}. Where we know that we do not, they are never said to differ."
    )
    by_name = {summary.name: summary for summary in summaries}
    sections = [Section("", "", [opening])]
    sections += [
        Section("", paper.conventions.title, list(_library(paper, by_name[paper.name])))
        for paper in papers
        if paper.conventions and paper.name in by_name
    ]
    return Report(
        "How closely do we match the libraries?", sections, links=[Link("← The report", "../")], offers_csv=False
    )


def _library(paper: Paper, summary: Summary) -> Iterator[Block]:
    library, cells = paper.conventions, judged(summary.cells, PRINTED).reset_index(drop=True)
    assert library is not None
    setups = paper.study(PRINTED, Request(seed=1)).setups
    excused = {(setup.case, setup.label, metric) for setup in setups for metric in setup.mismatches}
    cells["is_excused"] = [key in excused for key in zip(cells.case, cells.algorithm, cells.metric, strict=True)]
    yield Paragraph(
        [f" {paper.citation} ", Link("Every number", f"{paper.name}/"), "."],
        lead=f"{numbers_in_words(summary, PRINTED)}.",
    )
    if n_excused := int(cells.is_excused.sum()):
        yield f"{n_excused} of these numbers are known not to match, so they could not be said to differ."
    rows = [
        {
            "algorithm": algorithm,
            "indicator": metric_name(metric),
            "numbers": len(own),
            f"within {CLOSE_MARGIN:.0%}": int(
                _all_runs(own).factor.between(1 / (1 + CLOSE_MARGIN), 1 + CLOSE_MARGIN).sum()
            ),
            "median gap": f"{median_factor(_all_runs(own)) - 1:.1%}",
            "agree": int((own.verdict == AGREES).sum()),
            "inconclusive": int((own.verdict == INCONCLUSIVE).sum()),
            "differ": int(own.verdict.isin(APART).sum()),
            "known not to match": int(own.is_excused.sum()),
        }
        for (algorithm, metric), own in cells.groupby(["algorithm", "metric"], sort=False)
    ]
    caption = (
        "The gap is between our mean and the library's. A number is inconclusive if its runs vary too much, or if it "
        "is off and known not to match."
    )
    yield replace(frame_table(f"{paper.name}-counts", caption, pd.DataFrame(rows)), key_columns=2, offers_latex=False)
    if len(differing := cells[cells.verdict.isin(APART)]):
        shown = differing[["case", "algorithm", "metric", "published", "measured_in_all_runs", "verdict"]].set_axis(
            ["problem", "algorithm", "indicator", library.title, "moea", "ours is"], axis=1
        )
        shown = shown.assign(indicator=shown.indicator.map(metric_name))
        yield replace(frame_table(f"{paper.name}-differing", "The numbers that differ.", shown), offers_latex=False)
    close = "; ".join(each.in_words() for each in library.matches)
    yield f"The margin is {CLOSE_MARGIN:.0%} for {close}." if close else f"The margin stays at {MARGIN:.0%}."
    yield paper.choices
    known = pd.DataFrame([(each.in_words(), why) for each, why in library.mismatches.items()], columns=["where", "why"])
    caption = "What is known not to match. These numbers are never said to differ."
    yield replace(frame_table(f"{paper.name}-mismatches", caption, known, prose=True), offers_latex=False)
    yield library.table()


def _all_runs(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.assign(factor=cells.measured_in_all_runs / cells.published)
