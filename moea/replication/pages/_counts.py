"""The counts of a paper's verdicts, in words."""

import pandas as pd

from moea.replication._cells import judged
from moea.replication._judgements import NOT_TESTABLE, VERDICTS, counted
from moea.replication._paper import PRINTED
from moea.replication._rule import AGREES, APART
from moea.replication._summary import Summary

_LONGEST_ANSWER = 50


def split_answer(finding: str) -> tuple[str, str]:
    """Return the few words with which a finding opens, and the rest of it."""
    answer, stop, rest = finding.partition(". ")
    return (f"{answer}.", f" {rest}") if stop and len(answer) <= _LONGEST_ANSWER else ("", finding)


def claims_in_words(summary: Summary, protocol: str, in_full: bool = True) -> str:
    """Return the count of each verdict. Unless `in_full`, claims about time and untestable ones are left out."""
    verdicts = summary.verdicts(protocol)
    if not in_full:
        verdicts = verdicts[
            (verdicts != NOT_TESTABLE) & ~verdicts.index.isin(summary.claims.claim[summary.claims.timed])
        ]
    counts = verdicts.value_counts()
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts)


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
        paragraphs.append(f"{text} Claims: {claims}." if claims else text)
    return paragraphs


def scoreboard(summaries: list[Summary], printed_only: bool) -> pd.DataFrame:
    """Return a row of text for each paper, as the command prints it."""
    return pd.DataFrame(
        {
            "paper": summary.name,
            "claims": _claims_text(summary) or "none",
            "cells": _cells_text(summary),
            "best fit": "not run" if printed_only else _best_fit_text(summary),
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
    return f"{name} {text}; claims: {claims}" if claims else f"{name} {text}"
