"""The parts of a paper's page about protocols other than the printed one. Each shows only what it changes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from moea.replication._best_fit import agreement_counts
from moea.replication._cells import cells, judged_cells
from moea.replication._evidence import Evidence
from moea.replication._judgements import plural
from moea.replication._paper import PRINTED
from moea.replication._replication import Replication
from moea.replication._rule import APART
from moea.replication._verdicts import shown_claims
from moea.replication.pages._exhibits import metric_tables
from moea.replication.tables import CellKey
from moea.report import Block, Heading, Table, frame_table, metric_name

_MOST_ROWS = 8  # of a table that starts unfolded
_COUNT_HEADINGS = {"mended": "fixed", "median_factor": "median factor", "ceiling": "expected"}


def best_fit(replication: Replication) -> Iterator[Block]:
    """Yield the section on the best-fitting settings, unless they are the printed ones."""
    paper = replication.evidence.paper
    fit, titles = paper.best_fit, {name: protocol.title for name, protocol in paper.protocols.items()}
    if fit.name == PRINTED:
        return
    text = f"The best fit is that of the diagnosis “{titles[fit.name]}”."
    if fit.variants_tried:
        text += f" It is exploratory: the best of {fit.variants_tried} variants."
    if fit.claims_under:
        text += f" It does not run the paper's method, so the claims are judged under “{titles[fit.claims_under]}”."
    yield text
    data = replication.summary.counts.drop(columns="paper").rename(columns=_COUNT_HEADINGS)
    shown = data.assign(protocol=data.protocol.map(titles), expected=data.expected.map("{:.0f}".format))
    caption = (
        "The judged cells, times aside. The last column is the agreement to expect if our code had made the table."
    )
    yield replace(frame_table("best-fit", caption, shown), data=data)
    differing = _disagreements(replication)
    if len(differing):
        caption = f"The cells that differ as printed or under the best-fitting settings ({len(differing)})."
        yield replace(frame_table("disagreements", caption, differing, folded=True), key_columns=3)


def _disagreements(replication: Replication) -> pd.DataFrame:
    """Return each cell other than a time that differs as printed or under the best-fitting settings."""
    evidence = replication.evidence
    under_best_fit = judged_cells(evidence, evidence.paper.best_fit.name).to_dict("index")
    rows = []
    for cell in judged_cells(evidence, PRINTED).itertuples():
        entry = CellKey(cell.case, cell.algorithm, cell.metric)
        fitted = under_best_fit.get(entry, {})
        if cell.verdict in APART or fitted.get("verdict") in APART:
            rows.append(
                {
                    "problem": cell.case,
                    "algorithm": evidence.marked(cell.algorithm),
                    "metric": cell.metric,
                    "published": cell.published,
                    "measured": cell.measured,
                    "median": cell.median,
                    "outliers": cell.strays,
                    "verdict": cell.verdict,
                    "best fit": fitted.get("measured", float("nan")),
                    "its verdict": fitted.get("verdict", ""),
                    "remark": replication.findings.remarks.get(entry, cell.flag),
                }
            )
    return pd.DataFrame(rows)


def diagnoses(replication: Replication) -> Iterator[Block]:
    """Yield, for each diagnosis, its text and the numbers and verdicts that it changes."""
    evidence = replication.evidence
    for name in _others(evidence, judged=True):
        yield Heading(evidence.paper.protocols[name].title)
        yield from filter(None, [evidence.paper.protocols[name].text])
        if (result := agreement_counts(evidence, name)).cells:
            covered = plural(result.cells, "cell")
            yield (
                f"It fixes {result.mended} and breaks {result.broken} of the {covered} that it covers, "
                f"which leaves {result.agree} in agreement. The median cell is off by a factor of "
                f"{result.median_factor:.2f}, against {result.median_factor_as_printed:.2f} as printed."
            )
        if len(changed := _changed_cells(evidence, name)):
            caption = f"The numbers that it changes ({len(changed)})."
            table = frame_table(f"{name}-changes", caption, changed, folded=len(changed) > _MOST_ROWS)
            yield replace(table, key_columns=3)
        yield from _changed_claims(replication, name)


def experiments(replication: Replication) -> Iterator[Block]:
    """Yield, for each experiment, its text and its tables."""
    evidence = replication.evidence
    for name in _others(evidence, judged=False):
        yield Heading(evidence.paper.protocols[name].title)
        yield from filter(None, [evidence.paper.protocols[name].text])
        yield from _tables_of(evidence, name)
        yield from _changed_claims(replication, name)


def whole_tables(evidence: Evidence) -> Iterator[Table]:
    """Yield the tables of every diagnosis, including the cells that it leaves as they were."""
    for name in _others(evidence, judged=True):
        yield from _tables_of(evidence, name)


def _changed_cells(evidence: Evidence, protocol: str) -> pd.DataFrame:
    """Return the cells that the protocol changes, among the published ones and those of extra algorithms."""
    table = cells(evidence).set_index(list(CellKey._fields), drop=False)
    here = table[
        (table.protocol == protocol)
        & (table.published.notna() | table.algorithm.isin(evidence.request.extra_algorithms))
    ]
    before = table[table.protocol == PRINTED].reindex(here.index)
    changed = pd.DataFrame(
        {
            "problem": here.case,
            "algorithm": here.algorithm.map(evidence.marked),
            "metric": here.metric,
            "published": here.published,
            "as printed": before.measured,
            "here": here.measured,
            "verdict as printed": before.verdict.fillna(""),
            "verdict here": here.verdict,
        }
    )
    return changed[~np.isclose(here.measured, before.measured, rtol=1e-9, atol=0, equal_nan=True)]


def _changed_claims(replication: Replication, protocol: str) -> Iterator[Block]:
    claims = shown_claims(replication.summary.claims, replication.summary.rechecks)
    claims.index = pd.Index(replication.summary.claims.claim)
    here = claims[claims.protocol == protocol].drop(columns="protocol")
    before = claims[claims.protocol == PRINTED].verdict
    here.insert(1, "as printed", before.reindex(here.index).fillna(""))
    changed = here[here.verdict != here["as printed"]]
    if len(changed):
        caption = f"The verdicts that it changes: {len(changed)} of the {len(here)} judged again."
        yield frame_table(f"{protocol}-claims", caption, changed, prose=True)
    elif len(here):
        yield f"Of the claims judged again under it ({len(here)}), none changes its verdict."


def _others(evidence: Evidence, *, judged: bool) -> list[str]:
    protocols = evidence.paper.protocols
    return [name for name, protocol in protocols.items() if name != PRINTED and protocol.is_judged == judged]


def _tables_of(evidence: Evidence, protocol: str) -> Iterator[Table]:
    """Yield a table for each metric that the paper prints, and for each indicator that the protocol asks for."""
    printed_metrics = {entry.metric for entry in evidence.paper.published.numbers}
    keys = [key for key in evidence.samples if key.protocol == protocol]
    shown = (key.metric for key in keys if key.metric in printed_metrics or evidence.scored_by(key))
    for metric in dict.fromkeys(shown):
        caption = f"{evidence.paper.protocols[protocol].title}: {metric_name(metric)}."
        yield from metric_tables(evidence, protocol, metric, caption)
