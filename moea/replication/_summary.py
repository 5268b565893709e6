"""What the first page and the report's data files hold of one paper. It needs no runs, so it can be read back."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from moea.replication._cells import judged
from moea.replication._claims import VERDICTS
from moea.replication._intervals import AGREES, APART
from moea.replication._protocol import PRINTED


@dataclass(frozen=True, kw_only=True, eq=False)
class Summary:
    """The paper's rows of cells.csv, claims.csv, readings.csv and findings.csv, and its parts of manifest.json.

    Attributes:
        making: its seeds, guests, versions and machine.
        protocols: their sizes and algorithms.
    """

    cells: pd.DataFrame
    claims: pd.DataFrame
    readings: pd.DataFrame
    finding: dict[str, Any]
    making: dict[str, Any]
    protocols: list[dict[str, Any]]

    @property
    def name(self) -> str:
        return self.finding["paper"]

    @property
    def rechecks(self) -> list[int]:
        return self.making["rechecks"]

    @property
    def best_reading(self) -> str:
        return self.readings.protocol[self.readings.seed == self.making["seed"]].iloc[-1]

    def score(self, protocol: str) -> Any:
        """The row of readings.csv for the paper's own seed."""
        rows = self.readings[(self.readings.seed == self.making["seed"]) & (self.readings.protocol == protocol)]
        return next(rows.itertuples())


def counts_of(summary: Summary) -> str:
    """The verdicts on a paper's claims and cells, in a line."""
    as_printed = summary.score(PRINTED)
    text = (
        f"Claims: {_claims_text(summary)}. Of {as_printed.cells} numbers, {as_printed.agree} agree, "
        f"{as_printed.differ} differ and {as_printed.inconclusive} are inconclusive"
    )
    if summary.best_reading == PRINTED:
        return f"{text}."
    agree = summary.score(summary.best_reading).agree
    return f"{text}; {agree} agree under the best reading, “{summary.finding['best_reading']}”."


def scoreboard(summaries: list[Summary], printed_only: bool) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "paper": summary.name,
            "claims": _claims_text(summary),
            "cells": _cells_text(summary),
            "best reading": "not run" if printed_only else _reading_text(summary),
            "main finding": summary.finding["found"],
        }
        for summary in summaries
    )


def _claims_text(summary: Summary) -> str:
    claims = summary.claims[summary.claims.protocol == PRINTED]
    counts = claims.verdict.value_counts()
    text = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts)
    if summary.finding["reconstructed"]:
        text += " (by a reconstruction)"
    if summary.rechecks:
        changes = claims.changes_with_seed.dropna()
        text += f"; {changes.sum()} of the {len(changes)} rechecked change with the seed"
    return text


def _counts_text(score: Any) -> str:
    return (
        f"{score.agree} agree, {score.inconclusive} inconclusive and {score.differ} differ, of {score.cells}; "
        f"median factor {score.median_factor:.2f}"
    )


def _cells_text(summary: Summary) -> str:
    text = _counts_text(summary.score(PRINTED))
    times = judged(summary.cells, PRINTED, times=True).verdict
    if len(times):
        text += f"; of {len(times)} time ratios {(times == AGREES).sum()} agree and {times.isin(APART).sum()} differ"
    return text


def _reading_text(summary: Summary) -> str:
    name = summary.best_reading
    if name == PRINTED:
        return "as printed"
    score = summary.score(name)
    if tried := summary.finding["variants_tried"]:
        name += f" (exploratory: the best of {tried} variants)"
    return f"{name} mends {score.mended} and breaks {score.broken}: {_counts_text(score)}"
