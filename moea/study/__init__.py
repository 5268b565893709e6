"""Studies: algorithms on problems, many times each, from the specification to the table of scores and its report.

A replication builds, runs and scores its studies with the same parts.
"""

from moea.study._building import Pairing, StudyBuilder, build_study, pairings_of, read_study
from moea.study._compare import compare, run_study
from moea.study._comparison import Comparison
from moea.study._entries import AlgorithmEntry, Entry, ProblemEntry, Sizes, labelled
from moea.study._imported import ImportedRuns
from moea.study._indicator_entries import IndicatorEntry, IndicatorList, check_scorer
from moea.study._scores import Scores
from moea.study._scoring import SCORE_COLUMNS, fronts_of, scores_of
from moea.study._source import Source
from moea.study._specification import StudySpecification
from moea.study._study import Measure, Measurement, Setup, Study, Trial, indicators_of
from moea.study._tabulate import read_scores, tabulate
from moea.study._validation import Count, Flag, Listed, Model, Text, checked, validated, within

__all__ = [
    "SCORE_COLUMNS",
    "AlgorithmEntry",
    "Comparison",
    "Count",
    "Entry",
    "Flag",
    "ImportedRuns",
    "IndicatorEntry",
    "IndicatorList",
    "Listed",
    "Measure",
    "Measurement",
    "Model",
    "Pairing",
    "ProblemEntry",
    "Scores",
    "Setup",
    "Sizes",
    "Source",
    "Study",
    "StudyBuilder",
    "StudySpecification",
    "Text",
    "Trial",
    "build_study",
    "check_scorer",
    "checked",
    "compare",
    "fronts_of",
    "indicators_of",
    "labelled",
    "pairings_of",
    "read_scores",
    "read_study",
    "run_study",
    "scores_of",
    "tabulate",
    "validated",
    "within",
]
