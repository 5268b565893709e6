"""What is known of a metric by its name."""

from moea.indicators import INDICATORS

TIMES = ("time_ms", "time_s")
MARGIN = 0.15
EXTENT_MARGIN = 0.02


def margin_of(metric: str) -> float:
    return EXTENT_MARGIN if metric == "extent" else MARGIN


def higher_is_better(metric: str) -> bool:
    """For tests between algorithms. Whatever is not an indicator is a cost."""
    return metric in INDICATORS and INDICATORS[metric].higher_is_better


def can_be_better(metric: str) -> bool:
    """Than a printed number. A count or a time only differs; so does an extent, which a stray point widens."""
    return metric in INDICATORS and metric != "extent"
