"""The first page of the report: a gallery of the source papers' figures, every finding, and then the counts."""

from collections.abc import Collection, Iterator, Sequence

from moea.replication._paper import PRINTED, QUICK_RUNS
from moea.replication._summary import Summary
from moea.replication.pages._abbreviations import abbreviations
from moea.replication.pages._agreement import agreement_figure
from moea.replication.pages._counts import claims_as_a_sentence, claims_in_words, numbers_in_words, scoreboard
from moea.replication.pages._opening import claim_and_finding, failing_side_claims
from moea.replication.pages._rules import PRINTED_ONLY
from moea.report import (
    Block,
    Gallery,
    Heading,
    Link,
    Paragraph,
    Picture,
    Report,
    Section,
    Table,
    frame_table,
    in_written_names,
)

QUICK_WARNING = f"Quick preview with {QUICK_RUNS} runs, not the papers' protocol: do not cite."
_BEST_FIT = (
    "Each finding is from the paper run as printed. The best-fitting settings are our best guess at what its authors "
    "ran. We chose them with the published numbers in view, so they explain and do not confirm."
)


def first_page(
    papers: list[Summary],
    *,
    featured: Collection[str],
    printed_only: bool,
    league: Sequence[str],
    beside: Collection[str],
    warning: str,
) -> Report:
    """Return the first page.

    Parameters
    ----------
    featured : collection of str
        The names of the papers whose figures open the page.
    league : sequence of str
        The league's advice, if its report is there.
    beside : collection of str
        The other reports in the same folder, which the page links to.
    """
    in_gallery = [paper for paper in papers if paper.name in featured]
    others = [paper for paper in papers if paper.name not in featured]
    sections = [Section("", "", list(_introduction(papers, bool(in_gallery), printed_only)))]
    for paper in in_gallery or others:
        sections.append(Section("", paper.finding["title"], _paper(paper, with_figures=bool(in_gallery))))
    if in_gallery:
        blocks = [block for each in others for block in (Heading(each.finding["title"]), *_paper(each, False))]
        sections.append(Section("", "Other papers", blocks))
    counts: list[Block] = [_counts_table(papers), *agreement_figure(papers, _has_best_fits(papers))]
    sections += [Section("", "How many numbers agree", counts), *_other_reports(league, beside)]
    data: list[str | Link] = [Link("cells.csv", "cells.csv"), " has every published number beside ours, "]
    data += [Link("claims.csv", "claims.csv"), " has every claim with its verdict, and "]
    data += [Link("gallery.csv", "gallery.csv"), " lists the figures that we drew again."]
    sections.append(Section("", "Data", [Paragraph(data)]))
    caption = "Each paper run as printed." if printed_only else "Each paper as printed, and under its best fit."
    board = frame_table("scoreboard", caption, scoreboard(papers, printed_only), prose=True)
    sections = [section for section in sections if section.blocks]
    return Report("Can the papers' results be reproduced?", sections, warning, offers_csv=False, unlisted=[board])


def _introduction(papers: Sequence[Summary], has_gallery: bool, printed_only: bool) -> Iterator[Block]:
    subject = "a paper" if len(papers) == 1 else f"{len(papers)} papers"
    text = f"We ran the experiments of {subject} on multi-objective evolutionary algorithms again. "
    if has_gallery:
        text += "The figures below are drawn from our own runs, and are numbered as in their papers. "
    text += "A result that is not reproduced shows that what we ran differs from what the authors ran, and not which "
    rules = Link("The rules", "rules/")
    yield Paragraph([f"{text}of the two is at fault. ", rules, " say how we judge, and how often that goes wrong."])
    if printed_only:
        yield Paragraph([PRINTED_ONLY], aside=True)
    elif _has_best_fits(papers):
        yield Paragraph([_BEST_FIT], aside=True)


def _paper(paper: Summary, with_figures: bool) -> list[Block]:
    blocks = list(claim_and_finding(paper))
    if with_figures:
        rows = paper.gallery.itertuples()
        blocks.append(Gallery([Picture(f"{paper.name}/{row.figure}.png", row.caption, row.comparison) for row in rows]))
    blocks += failing_side_claims(paper)
    blocks.append(Paragraph([Link("The paper's page", f"{paper.name}/"), " has its tables and all the evidence."]))
    if paper.finding["built_in"]:
        blocks = in_written_names(blocks)
    return blocks + abbreviations(blocks)


def _has_best_fits(papers: Sequence[Summary]) -> bool:
    return any(paper.best_fit != PRINTED for paper in papers)


def _counts_table(papers: Sequence[Summary]) -> Table:
    header = ["Paper", "Run as printed"]
    caption = (
        "Times and untestable claims are not counted here. A number that neither agrees nor differs is inconclusive. "
        "The expected count is how many would agree if our own code had made the table."
    )
    if _has_best_fits(papers):
        header.append("Under the best-fitting settings")
    rows, leads = [], {}
    for place, paper in enumerate(papers):
        row = [paper.finding["title"], _counts(paper, PRINTED)]
        if paper.best_fit != PRINTED:
            row.append(f"{paper.finding['best_reading']}. {_counts(paper, paper.best_fit)}")
        rows.append([*row, "The same."][: len(header)])
        leads[place, 0] = (row[0], f"{paper.name}/")
    return Table("papers", caption, header, rows, prose=True, offers_latex=False, leads=leads)


def _counts(paper: Summary, protocol: str) -> str:
    claims = claims_as_a_sentence(claims_in_words(paper, protocol, in_full=False))
    return f"Numbers: {numbers_in_words(paper, protocol)}. {claims}".strip()


def _other_reports(league: Sequence[str], beside: Collection[str]) -> Iterator[Section]:
    if league:
        link = Link("The league", "league/")
        blocks: list[Block] = [Paragraph([link, " gives every algorithm the same problems and evaluations."]), *league]
        if any("†" in answer for answer in league):
            blocks.append(Paragraph(["† Reconstructed, because part of its definition is not available."], aside=True))
        yield Section("", "Which algorithm is best?", blocks)
    if "libraries" in beside:
        link = Link("Tables that PlatEMO, jMetal and pymoo made", "libraries/")
        text = " show how closely our runs match theirs, and so by which margin a table from one of them is judged."
        yield Section("", "Do we match the libraries?", [Paragraph([link, text])])
    if "benchmarks" in beside:
        link = Link("The benchmarks", "benchmarks/")
        text = " show what got faster or slower at which commit, and how each algorithm's time grows with the "
        yield Section("", "How fast is it?", [Paragraph([link, f"{text}population and the generations."])])
