"""Replications. A paper is a study with published numbers and claims.

Its file is checked, built into studies, run and scored by `moea.study`. This package adds the printed tables, the
verdicts on numbers and claims, and the pages. docs/replication.md describes the command and its files.
"""

from moea.replication._best_fit import agreement_counts, best_fit_counts, median_factor
from moea.replication._cells import agreement, cells, count_differing, judged_cells
from moea.replication._data_files import StoredReport, read_report
from moea.replication._evidence import Evidence, MissingEvidence
from moea.replication._extra_algorithms import changed_option
from moea.replication._judgements import Judgement, by_equivalence, by_tests, span, tally, wins_and_losses
from moea.replication._keys import TIMES, Pair, SampleKey, pairs
from moea.replication._limits import MARGIN
from moea.replication._paper import PRINTED, BestFit, Claim, Findings, Paper, Protocol, Request, SetAside
from moea.replication._paper_file import read_paper
from moea.replication._repetition import repetition
from moea.replication._replicate import replicate
from moea.replication._rule import AGREES, APART, BETTER, INCONCLUSIVE, WORSE
from moea.replication._table_alone import TableSettings, read_table
from moea.replication._timing import timed_copies, timed_rounds
from moea.replication.pages import QUICK_WARNING, libraries_page, median_fronts, metric_tables, paper_shows
from moea.replication.tables import CellKey, Published, PublishedNumber

__all__ = [
    "AGREES",
    "APART",
    "BETTER",
    "INCONCLUSIVE",
    "MARGIN",
    "PRINTED",
    "QUICK_WARNING",
    "TIMES",
    "WORSE",
    "BestFit",
    "CellKey",
    "Claim",
    "Evidence",
    "Findings",
    "Judgement",
    "MissingEvidence",
    "Pair",
    "Paper",
    "Protocol",
    "Published",
    "PublishedNumber",
    "Request",
    "SampleKey",
    "SetAside",
    "StoredReport",
    "TableSettings",
    "agreement",
    "agreement_counts",
    "best_fit_counts",
    "by_equivalence",
    "by_tests",
    "cells",
    "changed_option",
    "count_differing",
    "judged_cells",
    "libraries_page",
    "median_factor",
    "median_fronts",
    "metric_tables",
    "pairs",
    "paper_shows",
    "read_paper",
    "read_report",
    "read_table",
    "repetition",
    "replicate",
    "span",
    "tally",
    "timed_copies",
    "timed_rounds",
    "wins_and_losses",
]
