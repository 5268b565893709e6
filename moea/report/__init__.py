"""Tables, plots and pages. This package draws what it is given, and runs nothing."""

from moea.report._blocks import Block, Figure, Heading, Link, Paragraph, Report, Section, Table, frame_table, pictures
from moea.report._curves import (
    band,
    critical_difference,
    crosses,
    curve,
    dots,
    lines,
    plain_log,
    published_points,
    quality_and_time,
    samples,
)
from moea.report._display_names import with_written_names
from moea.report._distributions import boxes, factor_map, published_against_measured, ratio_map
from moea.report._escape import file_name, in_pdflatex
from moea.report._fronts import front_figure, fronts, labelled_fronts, points, trees
from moea.report._journal_table import in_journal_form
from moea.report._names import as_written, in_capitals, label_name, metric_name, objective_labels
from moea.report._pages import csv_text, figures_of, json_text, links_back, report_files
from moea.report._score_table import HOW_TO_READ, percentage, rate_beside_a_score, score_table, standings
from moea.report._tables import as_markdown, deviation_of, number, plus_minus
from moea.report._theme import BLUE, GREEN, ORANGE, PURPLE, legend, panels

__all__ = [
    "BLUE",
    "GREEN",
    "HOW_TO_READ",
    "ORANGE",
    "PURPLE",
    "Block",
    "Figure",
    "Heading",
    "Link",
    "Paragraph",
    "Report",
    "Section",
    "Table",
    "as_markdown",
    "as_written",
    "band",
    "boxes",
    "critical_difference",
    "crosses",
    "csv_text",
    "curve",
    "deviation_of",
    "dots",
    "factor_map",
    "figures_of",
    "file_name",
    "frame_table",
    "front_figure",
    "fronts",
    "in_capitals",
    "in_journal_form",
    "in_pdflatex",
    "json_text",
    "label_name",
    "labelled_fronts",
    "legend",
    "lines",
    "links_back",
    "metric_name",
    "number",
    "objective_labels",
    "panels",
    "percentage",
    "pictures",
    "plain_log",
    "plus_minus",
    "points",
    "published_against_measured",
    "published_points",
    "quality_and_time",
    "rate_beside_a_score",
    "ratio_map",
    "report_files",
    "samples",
    "score_table",
    "standings",
    "trees",
    "with_written_names",
]
