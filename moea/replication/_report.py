"""The first page of the report."""

from collections.abc import Iterator, Sequence

from moea.replication._agreement import agreement_figure
from moea.replication._protocol import QUICK_RUNS
from moea.replication._rules import PRINTED_ONLY
from moea.replication._summary import Summary, counts_of, scoreboard
from moea.report import Block, Item, Link, Paragraph, Report, Section, frame_table

QUICK_WARNING = f"Quick preview with {QUICK_RUNS} runs, not the papers' protocol: do not cite."


def first_page(
    papers: list[Summary], printed_only: bool, league: Sequence[str], has_benchmarks: bool, warning: str
) -> Report:
    """`league` has the league's answers, if its report is there to link to. So may the benchmarks' be."""
    subject = "a paper" if len(papers) == 1 else f"{len(papers)} papers"
    opening = Paragraph(
        [
            f"We ran the experiments of {subject} on multi-objective evolutionary algorithms again, and set each "
            "published number beside ours. A number that does not come back shows that our reading of a paper differs "
            "from what was run for it, and not which of the two is at fault. ",
            Link("The rules", "rules/"),
            " say how numbers and claims are judged.",
        ]
    )
    sections = [
        Section("", "", [opening, *[PRINTED_ONLY] * printed_only, *agreement_figure(papers, printed_only)]),
        Section("", "The papers", list(map(_item, papers))),
    ]
    if league:
        sections.append(Section("", "Which algorithm is best?", list(_league(league))))
    if has_benchmarks:
        link, text = Link("The benchmarks", "benchmarks/"), " show what got faster or slower at which commit, and how "
        text += "each algorithm's time grows with the population and the generations."
        sections.append(Section("", "How fast is it?", [Paragraph([link, text])]))
    data: list[str | Link] = [Link("cells.csv", "cells.csv"), " has every published number beside ours, and "]
    data += [Link("claims.csv", "claims.csv"), " every claim with its verdict."]
    sections.append(Section("", "Data", [Paragraph(data)]))
    caption = "Each paper run as printed." if printed_only else "Each paper run as printed, and under its best reading."
    board = frame_table("scoreboard", caption, scoreboard(papers, printed_only), prose=True)
    return Report("Do the papers' results come back?", sections, warning, offers_csv=False, unlisted=[board])


def _item(paper: Summary) -> Item:
    finding = paper.finding
    return Item(Link(finding["title"], f"{paper.name}/"), f"{finding['claims']} {finding['found']}", counts_of(paper))


def _league(answers: Sequence[str]) -> Iterator[Block]:
    yield Paragraph([Link("The league", "league/"), " gives every algorithm the same problems and evaluations."])
    yield from answers
    if any("†" in answer for answer in answers):
        yield Paragraph(["† Reconstructed, because part of its definition is not available."], aside=True)
