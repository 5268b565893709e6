"""The parts of a paper's page about protocols other than the printed one. Each shows only what it changes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from moea.replication._cells import cells, judged_cells
from moea.replication._exhibits import metric_tables
from moea.replication._intervals import APART
from moea.replication._paper import Evidence
from moea.replication._protocol import PRINTED
from moea.replication._published import Entry
from moea.replication._reading import score
from moea.replication._replication import Replication
from moea.replication._verdicts import shown_claims
from moea.report import Block, Heading, Table, frame_table, metric_name

_MOST_ROWS = 8  # of a table that starts unfolded


def best_reading(replication: Replication) -> Iterator[Block]:
    paper = replication.evidence.paper
    reading = paper.best_reading
    if reading.protocol == PRINTED:
        return
    text = f"The best reading is the diagnosis “{paper.prose.heading(reading.protocol)}”."
    if reading.variants_tried:
        text += f" It is exploratory: the best of {reading.variants_tried} variants."
    if reading.claims_under:
        nearest = paper.prose.heading(reading.claims_under)
        text += f" It does not run the paper's method, so the claims are judged under “{nearest}”."
    yield text
    data = replication.summary.readings.drop(columns="paper").rename(columns={"median_factor": "median factor"})
    shown = data.assign(protocol=data.protocol.map(paper.prose.heading), ceiling=data.ceiling.map("{:.0f}".format))
    yield replace(frame_table("readings", "The judged cells, times aside.", shown), data=data)
    differing = _disagreements(replication)
    if len(differing):
        caption = f"The cells that differ as printed or under the best reading ({len(differing)})."
        yield replace(frame_table("disagreements", caption, differing, folded=True), key_columns=3)


def _disagreements(replication: Replication) -> pd.DataFrame:
    """Each cell that differs as printed or under the best reading, times aside."""
    evidence = replication.evidence
    under_reading = judged_cells(evidence, evidence.paper.best_reading.protocol).to_dict("index")
    rows = []
    for cell in judged_cells(evidence, PRINTED).itertuples():
        entry = Entry(cell.case, cell.algorithm, cell.metric)
        reread = under_reading.get(entry, {})
        if cell.verdict in APART or reread.get("verdict") in APART:
            rows.append(
                {
                    "problem": cell.case,
                    "algorithm": evidence.marked(cell.algorithm),
                    "metric": cell.metric,
                    "published": cell.published,
                    "measured": cell.measured,
                    "median": cell.median,
                    "stray runs": cell.strays,
                    "verdict": cell.verdict,
                    "best reading": reread.get("measured", float("nan")),
                    "its verdict": reread.get("verdict", ""),
                    "remark": replication.findings.remarks.get(entry, cell.flag),
                }
            )
    return pd.DataFrame(rows)


def diagnoses(replication: Replication) -> Iterator[Block]:
    evidence = replication.evidence
    for name in _others(evidence, judged=True):
        yield Heading(evidence.paper.prose.heading(name))
        yield from filter(None, [evidence.paper.prose.protocols[name]])
        if (result := score(evidence, name)).cells:
            covered = f"{result.cells} cell{'s' * (result.cells > 1)}"
            yield (
                f"It mends {result.mended} and breaks {result.broken} of the {covered} that it covers, "
                f"which leaves {result.agree} in agreement. The median cell is off by a factor of "
                f"{result.median_factor:.2f}, against {result.median_factor_as_printed:.2f} as printed."
            )
        if len(changed := changed_cells(evidence, name)):
            caption = f"The numbers that it changes ({len(changed)})."
            table = frame_table(f"{name}-changes", caption, changed, folded=len(changed) > _MOST_ROWS)
            yield replace(table, key_columns=3)
        yield from _changed_claims(replication, name)


def experiments(replication: Replication) -> Iterator[Block]:
    evidence = replication.evidence
    for name in _others(evidence, judged=False):
        yield Heading(evidence.paper.prose.heading(name))
        yield from filter(None, [evidence.paper.prose.protocols[name]])
        yield from _tables_of(evidence, name)
        yield from _changed_claims(replication, name)


def whole_tables(evidence: Evidence) -> Iterator[Table]:
    """Of every diagnosis, with the cells that it leaves as they were."""
    for name in _others(evidence, judged=True):
        yield from _tables_of(evidence, name)


def changed_cells(evidence: Evidence, protocol: str) -> pd.DataFrame:
    """The published cells, and the guests', whose measurement under the `protocol` is not that of the printed one."""
    table = cells(evidence).set_index(list(Entry._fields), drop=False)
    here = table[
        (table.protocol == protocol) & (table.published.notna() | table.algorithm.isin(evidence.request.guests))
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
    names = (protocol.name for protocol in evidence.protocols if protocol.judged == judged)
    return [name for name in dict.fromkeys(names) if name != PRINTED]


def _tables_of(evidence: Evidence, protocol: str) -> Iterator[Table]:
    """Of the metrics that the paper prints, and of the indicators that the `protocol` asks for."""
    printed_metrics = {entry.metric for entry in evidence.paper.published.numbers}
    keys = [key for key in evidence.samples if key.protocol == protocol]
    shown = (key.metric for key in keys if key.metric in printed_metrics or evidence.convention(key)[0])
    for metric in dict.fromkeys(shown):
        caption = f"{evidence.paper.prose.heading(protocol)}: {metric_name(metric)}."
        yield from metric_tables(evidence, protocol, metric, caption)
