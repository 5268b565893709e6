"""Formats the gate's results as Markdown that also reads well in a terminal."""

import math

from .causes import Cause
from .changes import Change
from .runner import Value

_WORDS = {"time": ("slower", "faster"), "peakmemory": ("larger", "smaller"), "instructions": ("more", "fewer")}


def as_markdown(changes: list[Change], causes: list[Cause]) -> str:
    """Return a table of the changes that exceed their intervals, the worst first, followed by their causes."""
    shown = [change for change in changes if change.regression or change.ratio.differs_from_1 or change.is_in_doubt]
    shown.sort(
        key=lambda change: (not change.regression, -change.ratio.value if change.ratio.value >= 0 else -math.inf)
    )
    header = ["Case", "Before", "After", "Change", "Interval", "Verdict"]
    table = _table([header, *map(_row, shown)]) if shown else "No change is larger than its interval."
    return "\n\n".join([table, *map(_cause, causes)]) + "\n"


def in_words(change: Change) -> str:
    """Describe a change as in "+12.0% in time (+10.1% to +13.9%)"."""
    value, low, high = change.ratio
    if math.isnan(value):
        return f"it {change.regression}"
    quantity = {"peakmemory": "peak memory", "track": "value"}.get(change.case.kind, change.case.kind)
    return f"{_percent(value)} in {quantity}" + ("" if low == high else f" ({_percent(low)} to {_percent(high)})")


def _row(change: Change) -> list[str]:
    value, low, high = change.ratio
    before, after = (_value(each, change.case.kind) for each in (change.before, change.after))
    interval = "" if math.isnan(value) else "exact" if low == high else f"{_percent(low)} to {_percent(high)}"
    return [_code(change.case.name), before, after, _percent(value), interval, _verdict(change)]


def _verdict(change: Change) -> str:
    worse, better = _WORDS.get(change.case.kind, ("worse", "better"))
    if math.isnan(change.ratio.value):
        return f"**{change.regression}**"
    if change.regression:
        return f"**{worse}**"
    if change.is_in_doubt:
        return "too noisy to tell"
    return f"{worse}, within the limit" if change.ratio.value > 1 else better


def _value(value: Value, kind: str) -> str:
    if value is None or math.isnan(value):
        return "–"
    if kind == "time":
        scale, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
        return f"{value * scale:.{2 if value * scale < 10 else 1 if value * scale < 100 else 0}f} {unit}"
    if kind == "peakmemory":
        return f"{value / 1e6:,.0f} MB"
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _percent(factor: float) -> str:
    return "" if math.isnan(factor) else f"{factor - 1:+.1%}"


def _code(text: str) -> str:
    return "`" + text.replace("`", "'").replace("|", "\\|") + "`"


def _table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def _cause(cause: Cause) -> str:
    opening = f"{_code(cause.case.name)}: {cause.total:+.1%} in {cause.measure}."
    if not cause.gains:
        return f"{opening} No function gained, so look to caches, branches or waiting."
    lines = [f"- {gain:+.1%} {_code(name)}" for name, gain in cause.gains.items()]
    return "\n".join([f"{opening} These gained most, as shares of the whole case:", "", *lines])
