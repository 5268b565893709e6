"""The `moea list` command."""

from moea.algorithms import ALGORITHMS, Algorithm
from moea.cli._output import show, show_columns
from moea.diversity import TRUNCATIONS
from moea.indicators import INDICATORS
from moea.papers import PAPERS
from moea.problems import FAMILIES, PROBLEMS
from moea.sorting import SORTERS
from moea.variation import CROSSOVERS, MUTATIONS, VARIATIONS


def _first_line(definition: object) -> str:
    return (definition.__doc__ or "").partition("\n")[0].rstrip(".")


def _algorithm_summary(algorithm: type[Algorithm]) -> str:
    summary = _first_line(algorithm)
    return f"{summary} [reconstructed]" if algorithm.reconstructed else summary


def show_everything() -> None:
    """Print the name and summary of every problem, algorithm, part, indicator and paper."""
    kinds = {
        f"problems: {family}": {name: _first_line(PROBLEMS[name]) for name in names}
        for family, names in FAMILIES.items()
    } | {
        "algorithms": {name: _algorithm_summary(algorithm) for name, algorithm in ALGORITHMS.items()},
        "sorters": {name: part.summary for name, part in SORTERS.items()},
        "truncations": {name: part.summary for name, part in TRUNCATIONS.items()},
        "variations": {name: part.summary for name, part in VARIATIONS.items()},
        "crossovers": {name: part.summary for name, part in CROSSOVERS.items()},
        "mutations": {name: part.summary for name, part in MUTATIONS.items()},
        "indicators": {name: indicator.summary for name, indicator in INDICATORS.items()},
        "papers": PAPERS,
    }
    for kind, entries in kinds.items():
        show(f"{kind}\n")
        show_columns([("", name.ljust(18), summary) for name, summary in entries.items()])
