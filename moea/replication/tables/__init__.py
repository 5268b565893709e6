"""Reads the tables that a paper prints, and matches their numbers with the labels of the paper file."""

from moea.replication.tables._headings import INDICATOR_WORDS, folded
from moea.replication.tables._numbers import CellKey, Published, PublishedNumber
from moea.replication.tables._reader import Labels, ProblemRow, TableKeys, read_published
from moea.replication.tables._survey import TableEntry, survey

__all__ = [
    "INDICATOR_WORDS",
    "CellKey",
    "Labels",
    "ProblemRow",
    "Published",
    "PublishedNumber",
    "TableEntry",
    "TableKeys",
    "folded",
    "read_published",
    "survey",
]
