"""Figures of how close the measurements come to the published numbers."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd

from moea.replication._cells import judged, judged_cells
from moea.replication._evidence import Evidence
from moea.replication._limits import MARGIN
from moea.replication._paper import PRINTED
from moea.replication._rule import APART, DIFFERS
from moea.replication._summary import Summary
from moea.report import Figure, published_against_measured, ratio_map

_AS_PRINTED = "Run as printed"
_BEST_FIT = "Under the best-fitting settings"
_WIDEST = 100
_SHORT = {"rate_percent": "rate", "covered": "dominated", "time_ms": "time", "time_s": "time"}
_OVER_ONE_COLUMN = {"hypervolume": "HV"}


def agreement_figure(papers: Sequence[Summary], with_best_fit: bool) -> Iterator[Figure]:
    """Yield the figure of all the papers' judged cells other than times, if there are any."""
    parts = [
        judged(paper.cells, PRINTED if panel == _AS_PRINTED else paper.best_fit).assign(
            panel=panel, row=paper.finding["title"]
        )
        for paper in papers
        for panel in ([_AS_PRINTED, _BEST_FIT] if with_best_fit else [_AS_PRINTED])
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
    """Yield the heat map of one paper's judged cells, if there are any."""
    best_fit = evidence.paper.best_fit.name
    panels = {PRINTED: _AS_PRINTED}
    panels.setdefault(best_fit, _BEST_FIT)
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
            "group": cells.metric.replace(_SHORT | (_OVER_ONE_COLUMN if cells.algorithm.nunique() == 1 else {})),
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
    if best_fit != PRINTED:
        caption += f" The best-fitting settings are “{evidence.paper.protocols[best_fit].title}”."
    if cells.is_time.any():
        caption += f" Times are compared as multiples of {evidence.paper.proposed}'s."
    if len(data):
        yield Figure("ratios", caption, data, ratio_map)
