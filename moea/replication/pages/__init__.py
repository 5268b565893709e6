"""The pages of a replication's report, and the tables and figures that papers share."""

from moea.replication.pages._comparisons import paper_shows
from moea.replication.pages._conventions import opening_of
from moea.replication.pages._counts import scoreboard
from moea.replication.pages._exhibits import median_fronts, metric_tables
from moea.replication.pages._findings import FindingsWriter
from moea.replication.pages._first_page import QUICK_WARNING, first_page
from moea.replication.pages._libraries import libraries_page
from moea.replication.pages._paper_page import paper_page
from moea.replication.pages._rules import rules_page

__all__ = [
    "QUICK_WARNING",
    "FindingsWriter",
    "first_page",
    "libraries_page",
    "median_fronts",
    "metric_tables",
    "opening_of",
    "paper_page",
    "paper_shows",
    "rules_page",
    "scoreboard",
]
