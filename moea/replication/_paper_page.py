"""A paper's own page: what we found, and then the evidence."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from moea.replication import _diagnoses
from moea.replication._abbreviations import abbreviations
from moea.replication._agreement import ratio_figure
from moea.replication._cells import cells
from moea.replication._paper import Evidence, Paper
from moea.replication._protocol import PRINTED
from moea.replication._replication import Replication
from moea.replication._rules import FIRST_PAGE, PRINTED_ONLY
from moea.replication._summary import Summary, counts_of, split_answer
from moea.replication._verdicts import shown_claims
from moea.report import (
    Block,
    Figure,
    Link,
    Paragraph,
    Report,
    Section,
    Table,
    frame_table,
    metric_name,
    plus_minus,
    with_written_names,
)


def paper_page(replication: Replication, warning: str) -> Report:
    evidence, summary, findings = replication.evidence, replication.summary, replication.findings
    paper = evidence.paper
    answer, found = split_answer(summary.finding["found"])
    opening: list[Block] = [
        *[Paragraph([paper.prose.citation], aside=True)] * bool(paper.prose.citation),
        *[f"The paper claims: {paper.prose.claims}"] * bool(paper.prose.claims),
        Paragraph([found], lead=answer),
        *[findings.headline] * bool(findings.headline),
        *counts_of(summary),
        *paper.published.left_out,
    ]
    claims = shown_claims(summary.claims, summary.rechecks)
    as_printed = claims.protocol == PRINTED
    parts: dict[str, list[Block]] = {
        "": [*opening, *ratio_figure(evidence)],
        "Numbers that cannot be right": list(_flagged(evidence)),
        "Claims": list(_claims(summary, claims[as_printed].drop(columns="protocol"))),
        "Figures": [
            *sorted((block for block in findings.blocks if isinstance(block, Figure)), key=_number_in_the_paper)
        ],
        "Tables": [block for block in findings.blocks if not isinstance(block, Figure)],
        "Best reading": list(_diagnoses.best_reading(replication)),
        "Diagnoses": list(_diagnoses.diagnoses(replication)),
        "Experiments": list(_diagnoses.experiments(replication)),
        "Method": list(_method(evidence, summary)),
    }
    unlisted = list(_diagnoses.whole_tables(evidence))
    if not as_printed.all():
        caption = "The claims under other protocols."
        unlisted.append(frame_table("diagnosed-claims", caption, claims[~as_printed], prose=True))
    sections = [
        Section("", title, [_offered(block, paper) for block in blocks]) for title, blocks in parts.items() if blocks
    ]
    links = [FIRST_PAGE, Link("Rules and words", "../rules/")]
    page = Report(paper.prose.title, sections, warning, links=links, offers_csv=False, unlisted=unlisted)
    if paper.is_built_in:
        page = with_written_names(page, keep=[*evidence.request.guests, *_definitions(evidence).values()])
    after_the_finding = 1 + bool(paper.prose.citation) + bool(paper.prose.claims)
    names = abbreviations(block for section in page.sections for block in section.blocks)
    page.sections[0].blocks[after_the_finding:after_the_finding] = names
    return page


def _number_in_the_paper(figure: Figure) -> float:
    found = re.match(r"Figs?\. (\d+)", figure.caption)
    return int(found[1]) if found else math.inf


def _offered(block: Block, paper: Paper) -> Block:
    """Only the paper's own tables link to their LaTeX, because a committed report holds no other."""
    if isinstance(block, Table):
        is_its_own = block.name == "claims" or block.name.startswith(f"{PRINTED}-")
        return replace(block, offers_latex=is_its_own, latex_names=paper.latex)
    return block


def _claims(summary: Summary, claims: pd.DataFrame) -> Iterator[Block]:
    if not len(claims):
        return
    caption = "Each claim, run as printed. A is the chance that a run of the one claimed better beats one of the other."
    if summary.best_reading != PRINTED:
        claims = claims.assign(**{"under the best reading": summary.verdicts(summary.best_reading).to_numpy()})
    yield frame_table("claims", caption, claims, prose=True)


def _flagged(evidence: Evidence) -> Iterator[Block]:
    table = cells(evidence)
    rows = table[(table.protocol == PRINTED) & (table.flag != "")]
    if len(rows):
        shown = {
            "problem": rows.case,
            "algorithm": rows.algorithm.map(evidence.marked),
            "metric": rows.metric.map(metric_name),
            "published": list(map(plus_minus, rows.published, rows.published_std)),
            "why not": rows.flag,
        }
        caption = (
            "These are out of reach with the sizes and the measure that the paper states, as we read them. Another "
            "population, reference set or form of the indicator may explain them. A cell with an impossible deviation "
            "is not judged."
        )
        yield frame_table("flags", caption, pd.DataFrame(shown), prose=True)


def _definitions(evidence: Evidence) -> dict[str, str]:
    entered = {label: each for part in evidence.protocols[::-1] for label, each in part.algorithms.items()}
    return {label: repr(entered.get(label, guest)) for label, guest in evidence.request.guests.items()}


def _method(evidence: Evidence, summary: Summary) -> Iterator[Block]:
    prose = evidence.paper.prose
    yield f"{evidence.request.runs(evidence.paper.published.runs)} runs. {prose.protocols[PRINTED]}"
    for label, definition in _definitions(evidence).items():
        yield f"Added: {label}, run as {definition}."
    yield from [prose.choices] * bool(prose.choices)
    yield _what_was_run(evidence)
    making = f"The seed is {evidence.request.seed}."
    if summary.rechecks:
        making += f" The claims were judged again with {' and '.join(f'seed {seed}' for seed in summary.rechecks)}."
    if summary.cells.is_time.any():
        making += f" Times were taken on {summary.making['processor']}."
    yield making
    if evidence.request.printed:
        yield PRINTED_ONLY


def _what_was_run(evidence: Evidence) -> Table:
    rows = [
        {
            "problem": case,
            "setting": setting.described(),
            "algorithms": "; ".join(part.algorithms),
            "measured": "; ".join(
                f"{metric_name(each.name)} {each.described(setting.problem)}" for each in part.conventions
            ),
        }
        for part in evidence.protocols
        if part.name == PRINTED and not part.timed
        for case, setting in part.settings.items()
    ]
    caption = "What was run as printed. manifest.json has each algorithm's options."
    return frame_table(
        "settings",
        caption,
        pd.DataFrame(rows).drop_duplicates(["problem", "algorithms"]),
        prose=True,
        folded=evidence.paper.is_built_in,
    )
