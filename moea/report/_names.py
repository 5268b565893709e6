"""Names as the papers write them. Data keeps the names that the commands take."""

import re
from collections.abc import Iterable

from moea.core import Columns
from moea.problems import PROBLEMS

_IN_CAPITALS = [*PROBLEMS, "spea2", "nnia", "rvea", "sms-emoa", "fnsa", "apns", "nsto", "bnsa"]
_LABELS = {name: name.upper() for name in _IN_CAPITALS} | {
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
    "ua": "UA",
    "gamma": "γ",
    "delta": "Δ",
    "rate_percent": "non-dominated (%)",
    "time_ms": "time (ms)",
    "time_s": "time (s)",
}
_OWN_MEASURES = {  # of single papers, whose names are no words to look for in a text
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
    """A built-in algorithm or problem as the papers write it. Any other label stays as it is."""
    name = label.rstrip("†")
    return _LABELS.get(name, name) + label.removeprefix(name)


def machine_name(label: str) -> str:
    """The reverse of `label_name`, without a dagger."""
    name = label.rstrip("†")
    return _MACHINE_NAMES.get(name, name)


def metric_name(metric: str) -> str:
    return (_METRICS | _OWN_MEASURES).get(metric, metric)


def objective_name(column: str) -> str:
    return column.translate(_SUBSCRIPTS)


def objective_labels(columns: Columns, n_obj: int) -> list[str]:
    """For axes. Directions are said wherever the problem has names, or maximises."""
    names = list(columns.objectives or map(objective_name, columns.names(n_obj, 0)))
    maximised = columns.maximised(n_obj)
    if not (columns.objectives or any(maximised)):
        return names
    return [f"{name} ({'maximised' if up else 'minimised'})" for name, up in zip(names, maximised, strict=True)]


def as_written(text: str, keep: Iterable[str] = ()) -> str:
    """Our own `text` with every name in it as the papers write it. The user's labels, in `keep`, stay as they are."""
    words = _WORDS | {label: label for label in keep}
    choices = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    return re.sub(rf"(?<![\w=-])(?:{choices})(?![\w=-])", lambda found: words[found[0]], text)
