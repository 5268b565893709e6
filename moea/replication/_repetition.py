"""Whether a replication repeats an earlier one: its numbers exactly, and its times roughly."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from moea.replication._summary import Summary

_CELL = ["paper", "protocol", "case", "algorithm", "metric"]
_CLAIM = ["paper", "claim", "protocol"]
_NUMBERS = ["measured", "std", "median", "runs"]
_MOST_NAMED = 20

_Pairs = Sequence[tuple[Summary, Summary]]  # each paper as it is now, and as it was then


def as_stored(value: object) -> str:
    """Return a value as the CSV files have it, which is with twelve digits."""
    return f"{value:.12g}" if isinstance(value, int | float) else str(value)


def moved_cells(now: Summary, then: Summary) -> pd.DataFrame:
    """Return the cells other than times that have changed. The columns of the earlier summary end in `_then`."""
    cells = _numbers(now, then)
    differs = [cells[name].map(as_stored) != cells[f"{name}_then"].map(as_stored) for name in _NUMBERS]
    columns = [name + suffix for name in [*_NUMBERS, "verdict"] for suffix in ("_then", "")]
    return cells.loc[np.any(differs, axis=0), _CELL + columns]


def _numbers(now: Summary, then: Summary) -> pd.DataFrame:
    """Return each number of the earlier summary that this one should have too, beside its new value."""
    cells = then.cells.merge(now.cells, "left", _CELL, suffixes=("_then", ""))
    was_asked_for = cells.protocol.isin(now.cells.protocol)
    was_asked_for &= ~cells.algorithm.isin(set(then.provenance["guests"]) - set(now.provenance["guests"]))
    return cells[was_asked_for & ~cells.is_time_then & (cells.measured_then.notna() | cells.measured.notna())]


def repetition(now: Sequence[Summary], then: Mapping[str, Summary]) -> tuple[list[str], pd.DataFrame | None]:
    """Return lines that compare the papers with the same ones `then`, and a table of any cells that moved."""
    lines, pairs = [], []
    for summary in now:
        if summary.name not in then:
            lines.append(f"It does not have {summary.name}.")
        elif (seed := then[summary.name].provenance["seed"]) != summary.provenance["seed"]:
            lines.append(f"It has {summary.name} with seed {seed}, so that paper is not compared.")
        else:
            pairs.append((summary, then[summary.name]))
    if not pairs:
        return lines, None
    moved = pd.concat([moved_cells(*pair) for pair in pairs], ignore_index=True)
    claims = pd.concat([then.claims.merge(now.claims, on=_CLAIM, suffixes=("_then", "")) for now, then in pairs])
    lines += _on_numbers(pairs, moved)
    lines += _on_verdicts(claims[~claims.timed], "verdicts on claims")
    lines += _on_times(pairs)
    lines += _on_verdicts(claims[claims.timed], "verdicts on time")
    return lines, moved if len(moved) else None


def _on_numbers(pairs: _Pairs, moved: pd.DataFrame) -> Iterator[str]:
    total = sum(len(_numbers(*pair)) for pair in pairs)
    if not len(moved):
        yield f"All {total:,} numbers that are not times are identical, to the 12 digits that are stored."
        return
    yield f"{total - len(moved):,} of {total:,} numbers that are not times are identical, and {len(moved):,} MOVED:"
    for (paper, algorithm), cells in moved.groupby(["paper", "algorithm"], sort=False):
        yield f"  {len(cells):,} of {algorithm} in {paper}"
    change = (moved.measured / moved.measured_then - 1).abs().fillna(np.inf)
    change[moved.measured == moved.measured_then] = 0
    yield "They are:" if len(moved) <= _MOST_NAMED else f"The {_MOST_NAMED} that moved most:"
    for _, cell in moved.loc[change.sort_values(ascending=False, kind="stable").index[:_MOST_NAMED]].iterrows():
        yield f"  {_name_of(cell)}: {_change_of(cell)}"
    for then, now in _other_surroundings(pairs).items():
        yield f"It was made with {then} and this one with {now}, which can give other runs."


def _name_of(cell: pd.Series) -> str:
    return f"{cell.paper} ({cell.protocol}), {cell.metric} of {cell.algorithm} on {cell.case}"


def _change_of(cell: pd.Series) -> str:
    name = next(name for name in _NUMBERS if as_stored(cell[name]) != as_stored(cell[f"{name}_then"]))
    then, now = cell[f"{name}_then"], cell[name]
    digits = next(digits for digits in range(4, 13) if f"{then:.{digits}g}" != f"{now:.{digits}g}" or digits == 12)
    text = " -> ".join("none" if np.isnan(value) else f"{value:.{digits}g}" for value in (then, now))
    if isinstance(cell.verdict, str) and cell.verdict != cell.verdict_then:
        text += f" ({cell.verdict_then} -> {cell.verdict})"
    return text if name == "measured" else f"{name} {text}"


def _other_surroundings(pairs: _Pairs) -> dict[str, str]:
    def surroundings(summary: Summary) -> list[str]:
        versions = summary.provenance["versions"]
        return [
            summary.provenance["processor"],
            *(f"{name} {versions.get(name)}" for name in ("numpy", "numba", "scipy")),
        ]

    both = [each for now, then in pairs for each in zip(surroundings(then), surroundings(now), strict=True)]
    return {then: now for then, now in both if then != now}


def _on_verdicts(claims: pd.DataFrame, what: str) -> Iterator[str]:
    changed = claims[claims.verdict != claims.verdict_then]
    if len(changed):
        yield f"{len(claims) - len(changed)} of {len(claims)} {what} are the same. The others:"
    elif len(claims):
        yield f"All {what} are the same ({len(claims)})."
    for claim in changed.itertuples():
        yield f"  {claim.paper} ({claim.protocol}), {claim.claim}: {claim.verdict_then} -> {claim.verdict}"


def _on_times(pairs: _Pairs) -> Iterator[str]:
    """A time's `factor` is its ratio to the paper's own method, over a published ratio that cancels here."""
    cells = pd.concat([then.cells.merge(now.cells, on=_CELL, suffixes=("_then", "")) for now, then in pairs])
    times = cells[cells.is_time & cells.factor.notna() & cells.factor_then.notna()]
    if len(times):
        change = (times.factor / times.factor_then - 1).to_numpy()
        most = np.abs(np.log1p(change)).argmax()
        yield (
            f"Times never repeat exactly. Their {len(times)} ratios moved by {np.median(np.abs(change)):.1%} at the "
            f"median, and at most by {change[most]:+.1%}:"
        )
        yield f"  {_name_of(times.iloc[most])}"
