"""What the first page and the report's data files hold of one paper. It needs no runs, so it can be read back."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from moea.replication._cells import judged
from moea.replication._claims import NOT_TESTABLE, VERDICTS, counted
from moea.replication._intervals import AGREES, APART
from moea.replication._protocol import PRINTED

_LONGEST_ANSWER = 50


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

    def verdicts(self, protocol: str) -> pd.Series:
        """By claim. One that the `protocol` has no bearing on keeps its verdict as printed."""
        if protocol == self.best_reading:
            protocol = self.finding["claims_under"] or protocol
        verdicts = self.claims[self.claims.protocol == PRINTED].set_index("claim").verdict.copy()
        verdicts.update(self.claims[self.claims.protocol == protocol].set_index("claim").verdict)
        return verdicts


def split_answer(finding: str) -> tuple[str, str]:
    """The few words with which a finding opens, and the rest of it."""
    answer, stop, rest = finding.partition(". ")
    return (f"{answer}.", f" {rest}") if stop and len(answer) <= _LONGEST_ANSWER else ("", finding)


def claims_in_words(summary: Summary, protocol: str, in_full: bool = True) -> str:
    """Unless `in_full`, without those about time and those that are not testable."""
    verdicts = summary.verdicts(protocol)
    if not in_full:
        verdicts = verdicts[
            (verdicts != NOT_TESTABLE) & ~verdicts.index.isin(summary.claims.claim[summary.claims.timed])
        ]
    counts = verdicts.value_counts()
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts)


def numbers_in_words(summary: Summary, protocol: str) -> str:
    score = summary.score(protocol)
    ceiling = "" if math.isnan(score.ceiling) else f" (ceiling {score.ceiling:.0f})"
    return f"{score.agree} of {score.cells} agree{ceiling}, {counted(score.differ, 'differ')}"


def counts_of(summary: Summary) -> list[str]:
    """The verdicts on a paper's claims and cells, as printed and under the best reading."""
    readings = {PRINTED: "Run as printed"}
    readings.setdefault(summary.best_reading, f"Under the best reading, “{summary.finding['best_reading']}”")
    lines = []
    for protocol, words in readings.items():
        score = summary.score(protocol)
        text = (
            f"{words}: of {score.cells} numbers, {counted(score.agree, 'agree')} and {counted(score.differ, 'differ')}"
        )
        text += f", which leaves {score.inconclusive} inconclusive" * bool(score.inconclusive)
        text += f". If our own code had made the table, {score.ceiling:.0f} would "
        claims = _claims_text(summary) if protocol == PRINTED else claims_in_words(summary, protocol)
        lines.append(f"{text}agree." + f" Claims: {claims}." * bool(claims))
    return lines


def scoreboard(summaries: list[Summary], printed_only: bool) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "paper": summary.name,
            "claims": _claims_text(summary) or "none",
            "cells": _cells_text(summary),
            "best reading": "not run" if printed_only else _reading_text(summary),
            "main finding": summary.finding["found"],
        }
        for summary in summaries
    )


def _claims_text(summary: Summary) -> str:
    text = claims_in_words(summary, PRINTED)
    if text and summary.finding["reconstructed"]:
        text += " (by a reconstruction)"
    if text and summary.rechecks:
        changes = summary.claims.changes_with_seed[summary.claims.protocol == PRINTED].dropna()
        text += f"; {changes.sum()} of the {len(changes)} rechecked change with the seed"
    return text


def _counts_text(summary: Summary, protocol: str) -> str:
    score = summary.score(protocol)
    text = f"{numbers_in_words(summary, protocol)}, {score.inconclusive} inconclusive"
    return text + f"; median factor {score.median_factor:.2f}" * bool(score.cells)


def _cells_text(summary: Summary) -> str:
    text = _counts_text(summary, PRINTED)
    times = judged(summary.cells, PRINTED, times=True).verdict
    if len(times):
        text += f"; of {len(times)} time ratios {(times == AGREES).sum()} agree and {times.isin(APART).sum()} differ"
    return text


def _reading_text(summary: Summary) -> str:
    name = summary.best_reading
    if name == PRINTED:
        return "as printed"
    score, claims = summary.score(name), claims_in_words(summary, name)
    text = f"mends {score.mended} and breaks {score.broken}: {_counts_text(summary, name)}"
    if tried := summary.finding["variants_tried"]:
        name += f" (exploratory: the best of {tried} variants)"
    return f"{name} {text}" + f"; claims: {claims}" * bool(claims)
