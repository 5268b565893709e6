"""The counts of a paper's verdicts, in words."""

import pandas as pd

from moea.replication._cells import judged
from moea.replication._judgements import NOT_TESTABLE, VERDICTS, counted
from moea.replication._paper import PRINTED
from moea.replication._rule import AGREES, APART
from moea.replication._summary import Summary


def claims_in_words(summary: Summary, protocol: str, in_full: bool = True) -> str:
    """Return the count of each verdict, for the main and the side claims apart if the paper has both.

    Unless `in_full`, claims about time and untestable ones are left out.
    """
    verdicts, claims = summary.verdicts(protocol), summary.claims
    if not in_full:
        verdicts = verdicts[(verdicts != NOT_TESTABLE) & ~verdicts.index.isin(claims.claim[claims.timed])]

    def counted_verdicts(some: pd.Series) -> str:
        counts = some.value_counts()
        return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts)

    if claims.main.all():
        return counted_verdicts(verdicts)
    is_main = verdicts.index.isin(claims.claim[claims.main])
    parts = {"main": counted_verdicts(verdicts[is_main]), "side": counted_verdicts(verdicts[~is_main])}
    return "; ".join(f"{kind} claims: {text}" for kind, text in parts.items() if text)


def numbers_in_words(summary: Summary, protocol: str) -> str:
    """Return how many of the numbers agree, how many are expected to, and how many differ."""
    counts = summary.counts_under(protocol)
    return f"{counts.agree} of {counts.cells} agree ({counts.ceiling:.0f} expected), {counted(counts.differ, 'differ')}"


def counts_in_sentences(summary: Summary) -> list[str]:
    """Return a paragraph on the paper's cells and claims as printed, and one for its best-fitting settings."""
    openings = {PRINTED: "Run as printed"}
    openings.setdefault(summary.best_fit, f"Under the best-fitting settings, “{summary.finding['best_reading']}”")
    paragraphs = []
    for protocol, opening in openings.items():
        counts = summary.counts_under(protocol)
        text = f"{opening}: of {counts.cells} numbers, {counted(counts.agree, 'agree')} and "
        text += counted(counts.differ, "differ")
        if counts.inconclusive:
            text += f", which leaves {counts.inconclusive} inconclusive"
        text += f". If our own code had made the table, {counts.ceiling:.0f} would agree."
        claims = _claims_text(summary) if protocol == PRINTED else claims_in_words(summary, protocol)
        paragraphs.append(f"{text} {claims_as_a_sentence(claims)}".strip())
    return paragraphs


def claims_as_a_sentence(claims: str) -> str:
    """Return the words of `claims_in_words` as they stand in a paragraph."""
    if not claims:
        return ""
    return f"Claims: {claims}." if claims[0].isdigit() else f"{claims[0].upper()}{claims[1:]}."


def scoreboard(summaries: list[Summary], printed_only: bool) -> pd.DataFrame:
    """Return a row of text for each paper, as the command prints it."""
    return pd.DataFrame(
        {
            "paper": summary.name,
            "claims": _claims_text(summary) or "none",
            "cells": _cells_text(summary),
            "best fit": "not run" if printed_only else _best_fit_text(summary),
            "main finding": summary.finding["found_times_aside"],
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
    counts = summary.counts_under(protocol)
    text = f"{numbers_in_words(summary, protocol)}, {counts.inconclusive} inconclusive"
    return f"{text}; median factor {counts.median_factor:.2f}" if counts.cells else text


def _cells_text(summary: Summary) -> str:
    text = _counts_text(summary, PRINTED)
    times = judged(summary.cells, PRINTED, times=True).verdict
    if len(times):
        text += f"; of {len(times)} time ratios {(times == AGREES).sum()} agree and {times.isin(APART).sum()} differ"
    return text


def _best_fit_text(summary: Summary) -> str:
    name = summary.best_fit
    if name == PRINTED:
        return "as printed"
    counts, claims = summary.counts_under(name), claims_in_words(summary, name)
    text = f"fixes {counts.mended} and breaks {counts.broken}: {_counts_text(summary, name)}"
    if tried := summary.finding["variants_tried"]:
        name += f" (exploratory: the best of {tried} variants)"
    return f"{name} {text}. {claims_as_a_sentence(claims)}" if claims else f"{name} {text}"
