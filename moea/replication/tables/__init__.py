"""Reads the tables that a paper prints, and matches their numbers with the labels of the paper file."""

from moea.replication.tables._numbers import CellKey, Published, PublishedNumber
from moea.replication.tables._reader import Labels, ProblemRow, TableKeys, read_published

__all__ = ["CellKey", "Labels", "ProblemRow", "Published", "PublishedNumber", "TableKeys", "read_published"]
