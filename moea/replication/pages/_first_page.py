"""The first page of the report."""

from collections.abc import Collection, Iterator, Sequence

from moea.replication._paper import PRINTED, QUICK_RUNS
from moea.replication._summary import Summary
from moea.replication.pages._abbreviations import abbreviations
from moea.replication.pages._agreement import agreement_figure
from moea.replication.pages._counts import claims_in_words, numbers_in_words, scoreboard, split_answer
from moea.replication.pages._rules import PRINTED_ONLY
from moea.report import Block, Link, Paragraph, Report, Section, Table, frame_table

QUICK_WARNING = f"Quick preview with {QUICK_RUNS} runs, not the papers' protocol: do not cite."


def first_page(
    papers: list[Summary], printed_only: bool, league: Sequence[str], beside: Collection[str], warning: str
) -> Report:
    """Return the first page. It links to the league if that has any advice, and to the reports that are `beside` it."""
    subject = "a paper" if len(papers) == 1 else f"{len(papers)} papers"
    opening = Paragraph(
        [
            f"We ran the experiments of {subject} on multi-objective evolutionary algorithms again, and set each "
            "published number beside ours. A number that is not reproduced shows that what we ran differs from what "
            "was run for the paper, and not which of the two is at fault. ",
            Link("The rules", "rules/"),
            " say how numbers and claims are judged, and how often that goes wrong.",
        ]
    )
    table = findings_table(papers)
    notes = [PRINTED_ONLY] if printed_only else []
    sections = [
        Section("", "", [opening, *notes, table, *abbreviations([table])]),
        Section("", "Every number", list(agreement_figure(papers, _has_best_fits(papers)))),
    ]
    if league:
        sections.append(Section("", "Which algorithm is best?", list(_league(league))))
    if "libraries" in beside:
        link, text = (
            Link("Tables that PlatEMO, jMetal and pymoo made", "libraries/"),
            " show how closely our runs match ",
        )
        text += "theirs, and so by which margin a table from one of them is judged."
        sections.append(Section("", "Do we match the libraries?", [Paragraph([link, text])]))
    if "benchmarks" in beside:
        link, text = Link("The benchmarks", "benchmarks/"), " show what got faster or slower at which commit, and how "
        text += "each algorithm's time grows with the population and the generations."
        sections.append(Section("", "How fast is it?", [Paragraph([link, text])]))
    data: list[str | Link] = [Link("cells.csv", "cells.csv"), " has every published number beside ours, and "]
    data += [Link("claims.csv", "claims.csv"), " every claim with its verdict."]
    sections.append(Section("", "Data", [Paragraph(data)]))
    caption = "Each paper run as printed." if printed_only else "Each paper as printed, and under its best fit."
    board = frame_table("scoreboard", caption, scoreboard(papers, printed_only), prose=True)
    sections = [section for section in sections if section.blocks]
    return Report("Can the papers' results be reproduced?", sections, warning, offers_csv=False, unlisted=[board])


def _has_best_fits(papers: Sequence[Summary]) -> bool:
    return any(paper.best_fit != PRINTED for paper in papers)


def findings_table(papers: Sequence[Summary]) -> Table:
    """Return a row for each paper. Nothing in it rests on a time, so it repeats exactly, and the README has it too."""
    header = ["The paper claims", "We found", "Run as printed"]
    if _has_best_fits(papers):
        header.append("Under the best-fitting settings")
    rows, leads = [], {}
    for place, paper in enumerate(papers):
        finding = paper.finding
        found = finding["found_times_aside"]
        title = f"{finding['title']}." if finding["title"][-1].isalnum() else finding["title"]
        row = [f"{title} {finding['claims']}".strip(), found, _counts(paper, PRINTED)]
        if paper.best_fit != PRINTED:
            row.append(f"{_counts(paper, paper.best_fit)} ({finding['best_reading']}.)")
        rows.append([*row, "The same."][: len(header)])
        leads[place, 0] = (title, f"{paper.name}/")
        if answer := split_answer(found)[0]:
            leads[place, 1] = (answer, "")
    caption = (
        "Claims about time, and those that we cannot test, are on each paper's page. A number that neither agrees nor "
        "differs is inconclusive. The expected count is how many would agree if our own code had made the table."
    )
    if _has_best_fits(papers):
        caption += (
            " The best-fitting settings are the one set of changes that we put forward for a paper's numbers. They "
            "were chosen with those numbers in view, so they explain and do not confirm."
        )
    return Table("papers", caption, header, rows, prose=True, offers_latex=False, leads=leads)


def _counts(paper: Summary, protocol: str) -> str:
    claims = claims_in_words(paper, protocol, in_full=False)
    numbers = f"Numbers: {numbers_in_words(paper, protocol)}."
    return f"Claims: {claims}. {numbers}" if claims else numbers


def _league(answers: Sequence[str]) -> Iterator[Block]:
    yield Paragraph([Link("The league", "league/"), " gives every algorithm the same problems and evaluations."])
    yield from answers
    if any("†" in answer for answer in answers):
        yield Paragraph(["† Reconstructed, because part of its definition is not available."], aside=True)
