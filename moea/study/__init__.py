"""The user's own comparison of algorithms, on the same runner, store and report as the papers."""

from moea.study._compare import compare, run_study
from moea.study._comparison import Comparison
from moea.study._entries import SIZES, check_count_of_runs, labels_of
from moea.study._files import Files
from moea.study._scores import Scores
from moea.study._specification import STUDY_KEYS, Study, read_study, specify
from moea.study._tabulate import read_scores, tabulate

__all__ = [
    "SIZES",
    "STUDY_KEYS",
    "Comparison",
    "Files",
    "Scores",
    "Study",
    "check_count_of_runs",
    "compare",
    "labels_of",
    "read_scores",
    "read_study",
    "run_study",
    "specify",
    "tabulate",
]
