"""What all papers share: protocol → evidence → verdicts → pages. See docs/replication.md."""

from moea.replication._cells import agreement, cells, count_differing, judged_cells
from moea.replication._claims import (
    NOT_REPRODUCED,
    NOT_TESTABLE,
    PARTLY,
    REPRODUCED,
    Outcome,
    answer_of,
    by_equivalence,
    by_tests,
    counted,
    record_of,
    span,
    tally,
)
from moea.replication._conventions import Convention, is_test_problem, true_front
from moea.replication._data_files import StoredReport, read_report
from moea.replication._exhibits import distributions, median_fronts, metric_tables, paper_shows
from moea.replication._intervals import AGREES, APART, BETTER, DIFFERS, INCONCLUSIVE, NOT_JUDGED, WORSE
from moea.replication._metrics import MARGIN, TIMES, higher_is_better
from moea.replication._paper import Claim, Evidence, Findings, Paper, Reading, SetAside, fronts_of
from moea.replication._prose import Prose
from moea.replication._protocol import (
    MOST_RUNS,
    PRINTED,
    Measure,
    Measurement,
    Protocol,
    Request,
    Trial,
    option_of,
    timed_copy,
    timed_rounds,
)
from moea.replication._published import Entry, Number, Published
from moea.replication._reading import ReadingScore, best_reading, median_factor
from moea.replication._repetition import repetition
from moea.replication._replicate import replicate
from moea.replication._report import QUICK_WARNING
from moea.replication._samples import Key, MissingEvidence, Pair, pairs
from moea.replication._verdicts import all_trials

__all__ = [
    "AGREES",
    "APART",
    "BETTER",
    "DIFFERS",
    "INCONCLUSIVE",
    "MARGIN",
    "MOST_RUNS",
    "NOT_JUDGED",
    "NOT_REPRODUCED",
    "NOT_TESTABLE",
    "PARTLY",
    "PRINTED",
    "QUICK_WARNING",
    "REPRODUCED",
    "TIMES",
    "WORSE",
    "Claim",
    "Convention",
    "Entry",
    "Evidence",
    "Findings",
    "Key",
    "Measure",
    "Measurement",
    "MissingEvidence",
    "Number",
    "Outcome",
    "Pair",
    "Paper",
    "Prose",
    "Protocol",
    "Published",
    "Reading",
    "ReadingScore",
    "Request",
    "SetAside",
    "StoredReport",
    "Trial",
    "agreement",
    "all_trials",
    "answer_of",
    "best_reading",
    "by_equivalence",
    "by_tests",
    "cells",
    "count_differing",
    "counted",
    "distributions",
    "fronts_of",
    "higher_is_better",
    "is_test_problem",
    "judged_cells",
    "median_factor",
    "median_fronts",
    "metric_tables",
    "option_of",
    "pairs",
    "paper_shows",
    "read_report",
    "record_of",
    "repetition",
    "replicate",
    "span",
    "tally",
    "timed_copy",
    "timed_rounds",
    "true_front",
]
