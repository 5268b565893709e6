"""Display names, as the papers write them. Data files keep the names that the commands take."""

import functools
import re
from collections.abc import Iterable

from moea.core import Columns
from moea.problems import PROBLEMS


def in_capitals(names: str) -> str:
    """Return names in capitals, except that the test suites are spelt as their papers spell them."""
    return names.upper().replace("MAF", "MaF").replace("CMOP", "-CMOP")


_IN_CAPITALS = [*PROBLEMS, "spea2", "nnia", "rvea", "sms-emoa", "ibea", "ar-moea", "ccmo"]
_IN_CAPITALS += ["fnsa", "apns", "nsto", "bnsa"]
_LABELS = {name: in_capitals(name) for name in _IN_CAPITALS} | {
    "nsga2": "NSGA-II",
    "nsga3": "NSGA-III",
    "st-nsga2": "ST-NSGA-II",
    "c-nsga2": "C-NSGA-II",
    "hsnsga2": "HSNSGA-II",
    "adc-nsga2": "ADCNSGA-II",
    "adaptive-nsga2": "Adaptive NSGA-II",
    "staged-nsga2": "Staged NSGA-II",
    "ramped-nsga2": "Ramped NSGA-II",
    "pesa2": "PESA-II",
    "moea-igd-ns": "MOEA/IGD-NS",
    "knea": "KnEA",
    "grea": "GrEA",
    "moeadd": "MOEA/DD",
    "ctaea": "C-TAEA",
    "moead": "MOEA/D",
    "moead-pbi": "MOEA/D-PBI",
    "moead-tch": "MOEA/D-TCH",
    "moead-de": "MOEA/D-DE",
    "nsga2-de": "NSGA-II-DE",
    "spea2-sde": "SPEA2+SDE",
    "moead-normalised": "Normalised MOEA/D",
}
_METRICS = {
    "igd": "IGD",
    "igd_plus": "IGD+",
    "feasible_rate": "feasible rate",
    "ua": "UA",
    "gamma": "γ",
    "delta": "Δ",
    "rate_percent": "non-dominated (%)",
    "time_ms": "time (ms)",
    "time_s": "time (s)",
}
_PAPER_METRICS = {  # their names are ordinary words, so `as_written` does not replace them
    "comparisons": "count of comparisons",
    "fronts": "count of fronts",
    "covered": "share dominated",
    "igd_over_run": "IGD over the run",
    "levels_off": "generation of levelling off",
    "final_count": "final count",
}
_SYMBOLS = {"Gamma": "γ", "Delta": "Δ", "levy": "Lévy", "f1": "f₁", "x1": "x₁"}
_WORDS = _LABELS | _METRICS | _SYMBOLS
_MACHINE_NAMES = {written: name for name, written in _LABELS.items()}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def label_name(label: str) -> str:
    """Return the display name of a built-in algorithm or problem. Any other label is returned unchanged."""
    name = label.rstrip("†")
    return _LABELS.get(name, name) + label.removeprefix(name)


def machine_name(label: str) -> str:
    """Return the name that `label_name` was given, without a dagger."""
    name = label.rstrip("†")
    return _MACHINE_NAMES.get(name, name)


def metric_name(metric: str) -> str:
    """Return the display name of a metric."""
    return (_METRICS | _PAPER_METRICS).get(metric, metric)


def objective_name(column: str) -> str:
    """Return a column's name, such as f1, with its digits as subscripts."""
    return column.translate(_SUBSCRIPTS)


def objective_labels(columns: Columns, n_obj: int) -> list[str]:
    """Return the objectives' axis labels. They state the directions if the problem has names or maximises."""
    names = list(columns.objectives or map(objective_name, columns.names(n_obj, 0)))
    maximised = columns.maximised(n_obj)
    if not (columns.objectives or any(maximised)):
        return names
    return [f"{name} ({'maximised' if up else 'minimised'})" for name, up in zip(names, maximised, strict=True)]


def as_written(text: str, keep: Iterable[str] = ()) -> str:
    """Replace each built-in name in the text by its display name. The user's labels, in `keep`, are not changed."""
    words, pattern = _words_and_pattern(tuple(keep))
    return pattern.sub(lambda found: words[found[0]], text)


@functools.lru_cache(maxsize=16)
def _words_and_pattern(keep: tuple[str, ...]) -> tuple[dict[str, str], re.Pattern[str]]:
    words = _WORDS | {label: label for label in keep}
    choices = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    return words, re.compile(rf"(?<![\w=-])(?:{choices})(?![\w=-])")
