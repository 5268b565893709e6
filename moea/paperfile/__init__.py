"""A paper from its file: a study, its printed table, its claims and its diagnoses. See docs/paper-files.md."""

from moea.paperfile._findings import answer
from moea.paperfile._reader import read_paper

__all__ = ["answer", "read_paper"]
