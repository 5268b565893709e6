"""Figures of how close the measurements come to the published numbers."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd

from moea.replication._cells import judged, judged_cells
from moea.replication._intervals import APART, DIFFERS
from moea.replication._metrics import MARGIN
from moea.replication._paper import Evidence
from moea.replication._protocol import PRINTED
from moea.replication._summary import Summary
from moea.report import Figure, published_against_measured, ratio_map

_AS_PRINTED = "Run as printed"
_REREAD = "Under the best reading"
_WIDEST = 100
_SHORT = {"rate_percent": "rate", "covered": "dominated", "time_ms": "time", "time_s": "time"}


def agreement_figure(papers: Sequence[Summary], is_reread: bool) -> Iterator[Figure]:
    """Every judged cell of all the `papers`, times aside; nothing if there is none."""
    parts = [
        judged(paper.cells, PRINTED if panel == _AS_PRINTED else paper.best_reading).assign(
            panel=panel, row=paper.finding["title"]
        )
        for paper in papers
        for panel in ([_AS_PRINTED, _REREAD] if is_reread else [_AS_PRINTED])
    ]
    data = pd.concat(parts, ignore_index=True)
    data["verdict"] = data.verdict.replace(list(APART), DIFFERS)
    data = data[["panel", "row", "paper", "case", "algorithm", "metric", "published", "measured", "verdict"]]
    caption = (
        f"Each mark is one published number, times aside. The band is a factor of {1 + MARGIN:.2f}; extents and "
        "hypervolumes have a closer margin, so they can differ within it."
    )
    if not (data.measured / data.published).between(1 / _WIDEST, _WIDEST).all():
        caption += f" Ratios beyond a factor of {_WIDEST}, and any measured zero, are drawn at the edge."
    if len(data):
        yield Figure("agreement", caption, data, partial(published_against_measured, margin=MARGIN, widest=_WIDEST))


def ratio_figure(evidence: Evidence) -> Iterator[Figure]:
    """A heat map of one paper's judged cells; nothing if there is none."""
    reading = evidence.paper.best_reading.protocol
    panels = {PRINTED: _AS_PRINTED}
    panels.setdefault(reading, _REREAD)
    cells = pd.concat(
        (
            judged_cells(evidence, protocol, times=times).assign(panel=panel)
            for protocol, panel in panels.items()
            for times in (False, True)
        ),
        ignore_index=True,
    )
    metrics = list(cells.metric.unique())
    cells = cells.sort_values("metric", key=lambda column: column.map(metrics.index), kind="stable")
    data = pd.DataFrame(
        {
            "panel": cells.panel,
            "row": cells.case,
            "group": cells.metric.replace(_SHORT),
            "series": cells.algorithm.map(evidence.marked),
            "ratio": cells.factor,
            "differs": cells.verdict.isin(APART),
        }
    )
    caption = (
        "Our result over the published one, so that 1 is a match. In bold are the cells that differ beyond the margin "
        "and the noise. A blank is not published, or not judged."
    )
    if evidence.enlarged:
        caption += " A cell in doubt was judged on more runs than this ratio is from."
    if reading != PRINTED:
        caption += f" The best reading is “{evidence.paper.prose.heading(reading)}”."
    if cells.is_time.any():
        caption += f" Times are compared as multiples of {evidence.paper.proposed}'s."
    if len(data):
        yield Figure("ratios", caption, data, ratio_map)
