"""A paper's own page: what we found, its figures and tables made again, and then our verdicts and diagnoses."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from moea.replication._cells import cells
from moea.replication._evidence import Evidence
from moea.replication._paper import PRINTED
from moea.replication._replication import Replication
from moea.replication._summary import Summary
from moea.replication._verdicts import shown_claims
from moea.replication.pages import _diagnoses
from moea.replication.pages._abbreviations import abbreviations
from moea.replication.pages._agreement import ratio_figure
from moea.replication.pages._conventions import conventions_and_margin
from moea.replication.pages._counts import counts_in_sentences
from moea.replication.pages._opening import claim_and_finding
from moea.replication.pages._rules import FIRST_PAGE, PRINTED_ONLY
from moea.report import (
    Block,
    Figure,
    Heading,
    Link,
    Report,
    Section,
    Table,
    frame_table,
    metric_name,
    plus_minus,
    with_written_names,
)
from moea.study import Setup


def paper_page(replication: Replication, warning: str) -> Report:
    """Return the page, with the `warning` at its top."""
    evidence, summary, findings = replication.evidence, replication.summary, replication.findings
    paper = evidence.paper
    opening = list(claim_and_finding(summary))
    if findings.on_time:
        opening.append(findings.on_time)
    after_the_finding = len(opening)
    opening += paper.published.left_out
    claims = shown_claims(summary.claims, summary.rechecks)
    as_printed = claims.protocol == PRINTED
    papers_figures = [figure.name for figure in findings.papers_figures]
    others: list[Block] = [block for block in findings.blocks if not isinstance(block, Figure)]
    # A heading begins an analysis of our own.
    tables = list(itertools.takewhile(lambda block: not isinstance(block, Heading), others))
    further = [block for block in findings.blocks if isinstance(block, Figure) and block.name not in papers_figures]
    tallies = [findings.headline, *counts_in_sentences(summary), *conventions_and_margin(evidence)]
    parts: dict[str, list[Block]] = {
        "": opening,
        "The paper's figures": [*findings.papers_figures],
        "The paper's tables": tables,
        "Numbers that cannot be right": list(_flagged(evidence)),
        "Claims": list(_claims(summary, claims[as_printed].drop(columns="protocol"))),
        "How many numbers agree": [*filter(None, tallies), *ratio_figure(evidence)],
        "Further evidence": [*further, *others[len(tables) :]],
        "Best-fitting settings": list(_diagnoses.best_fit(replication)),
        "Diagnoses": list(_diagnoses.diagnoses(replication)),
        "Experiments": list(_diagnoses.experiments(replication)),
        "Method": list(_method(evidence, summary)),
    }
    unlisted = list(_diagnoses.whole_tables(evidence))
    if not as_printed.all():
        caption = "The claims under other protocols."
        unlisted.append(frame_table("diagnosed-claims", caption, claims[~as_printed], prose=True))
    latex = {label: text for study in evidence.studies for label, text in study.latex.items()}
    sections = [
        Section("", title, [_offered(block, latex) for block in blocks]) for title, blocks in parts.items() if blocks
    ]
    links = [FIRST_PAGE, Link("Rules and words", "../rules/")]
    page = Report(paper.title, sections, warning, links=links, offers_csv=False, unlisted=unlisted)
    if paper.is_built_in:
        page = with_written_names(page, keep=[*evidence.request.extra_algorithms, *_definitions(evidence).values()])
    names = abbreviations(
        block
        for section in page.sections
        for block in section.blocks
        if not (isinstance(block, Table) and block.name.startswith("conventions-"))  # it names algorithms not run
    )
    page.sections[0].blocks[after_the_finding:after_the_finding] = names
    return page


def _offered(block: Block, latex: dict[str, str]) -> Block:
    """Only the paper's own tables link to their LaTeX, because a committed report holds no other."""
    if isinstance(block, Table):
        is_its_own = block.name == "claims" or block.name.startswith(f"{PRINTED}-")
        return replace(block, offers_latex=is_its_own, latex_names=latex)
    return block


def _claims(summary: Summary, claims: pd.DataFrame) -> Iterator[Block]:
    if not len(claims):
        return
    caption = "Each claim, run as printed. A is the chance that a run of the one claimed better beats one of the other."
    is_main = summary.claims.main[claims.index]
    if not is_main.all():
        caption += " The main claims decide the finding, and the side claims do not."
        claims.insert(0, "kind", is_main.map({True: "main", False: "side"}))
    if summary.best_fit != PRINTED:
        claims = claims.assign(**{"under the best fit": summary.verdicts(summary.best_fit).to_numpy()})
    yield frame_table("claims", caption, pd.concat([claims[is_main], claims[~is_main]]), prose=True)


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
            "These are out of reach with the sizes and the measure that the paper states, as we read them, and under "
            "every library's conventions. Another population, reference set or form of the indicator may explain them. "
            "A cell with an impossible deviation is not judged."
        )
        yield frame_table("flags", caption, pd.DataFrame(shown), prose=True)


def _definitions(evidence: Evidence) -> dict[str, str]:
    """Return each extra algorithm with the options that it was run with."""
    entered = {label: each for study in evidence.studies[::-1] for label, each in study.algorithms.items()}
    return {label: repr(entered.get(label, given)) for label, given in evidence.request.extra_algorithms.items()}


def _method(evidence: Evidence, summary: Summary) -> Iterator[Block]:
    paper = evidence.paper
    yield f"{evidence.request.runs(paper.published.runs)} runs. {paper.protocols[PRINTED].text}"
    for label, definition in _definitions(evidence).items():
        yield f"Added: {label}, run as {definition}."
    if paper.choices:
        yield paper.choices
    yield _what_was_run(evidence)
    if paper.conventions:
        yield paper.conventions.table()
    text = f"The seed is {evidence.request.seed}."
    if summary.rechecks:
        text += f" The claims were judged again with {' and '.join(f'seed {seed}' for seed in summary.rechecks)}."
    if summary.cells.is_time.any():
        text += f" Times were taken on {summary.provenance['processor']}."
    yield text
    if evidence.request.printed:
        yield PRINTED_ONLY


def _what_was_run(evidence: Evidence) -> Table:
    def described(setup: Setup) -> tuple[str, str, str]:
        scorers = [
            f"{metric_name(each.label)} {each.describe(setup.problem.n_obj or len(each.given_point or ()))}"
            for each in setup.scorers
        ]
        return setup.case, setup.setting.described(), "; ".join(scorers)

    scored = [setup for setup in evidence.studies[0].setups if not setup.timed]
    rows = [
        {"problem": case, "setting": setting, "algorithms": "; ".join(each.label for each in setups), "measured": how}
        for (case, setting, how), setups in itertools.groupby(scored, described)
    ]
    caption = "What was run as printed. manifest.json has each algorithm's options."
    return frame_table(
        "settings",
        caption,
        pd.DataFrame(rows).drop_duplicates(["problem", "algorithms"]),
        prose=True,
        folded=evidence.paper.is_built_in,
    )
