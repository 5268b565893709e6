"""Divide the rows into runs, with one for each algorithm, problem and seed."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moea.core import Floats, InputError, Ints
from moea.io._decoding import Warn
from moea.io._objectives import places
from moea.io._roles import Role, normalize_name
from moea.io._snapshots import EVERY_SNAPSHOT
from moea.io._table import RawTable

# Other names, such as method or trial, divide only where their rows stand together: they may be a design's settings.
_SURELY_DIVIDES = re.compile(r"(run|algo?|problem|execution|算法|问题|运行).*|.*seed")
_IS_DERIVED = re.compile(r"(input_)*(rank|crowding)")


@dataclass(frozen=True)
class RunDivision:
    rows: dict[str, Ints]  # by label
    columns: list[int]  # those whose values make the labels
    how: str


def divide_into_runs(
    table: RawTable, names: list[str], chosen: list[int], wanted: Sequence[str] | None, warn: Warn
) -> RunDivision:
    """Divide the rows by the `wanted` columns or, if that is None, by what the file shows."""
    if table.has_snapshots and list(wanted or ()) == [EVERY_SNAPSHOT]:
        wanted = None
    columns = _dividing_columns(table, chosen) if wanted is None else places(wanted, names)
    parts = [_filled(table, k, names[k], is_wanted=wanted is not None) for k in columns]
    causes = [names[k] for k in columns]
    starts = table.run_starts if wanted is None else ()
    if not columns:
        blocks = np.split(np.arange(len(table.lines)), starts)
        how = f"{len(blocks):,} runs, divided by {table.divider}" if starts else "one run"
        return RunDivision({str(run): rows for run, rows in enumerate(blocks, start=1)}, [], how)
    if starts and _cuts_within(parts, starts):
        if "run" in map(str.lower, causes):
            warn(f"some runs go on across {table.divider}, and are taken whole")
        else:
            parts.append(list(map(str, np.searchsorted(starts, np.arange(len(table.lines)), side="right") + 1)))
            causes.append(table.divider)
    members: dict[tuple[str, ...], list[int]] = {}
    for row, labels in enumerate(zip(*parts, strict=True)):
        members.setdefault(labels, []).append(row)
    rows = {"/".join(labels): np.array(found) for labels, found in members.items()}
    if len(rows) < len(members):
        raise InputError(f"the labels in {' and '.join(causes)} cannot be told apart once they are joined by /")
    count = "one run" if len(rows) == 1 else f"{len(rows):,} runs"
    return RunDivision(rows, columns, f"{count}, divided by {' and '.join(causes)}")


def refuse_pairs_of_rows(F: Floats, division: RunDivision) -> None:
    """Refuse runs of two rows where one dominates the other, since some tools write variables above objectives."""
    pairs = list(division.rows.values())
    if len(pairs) > 2 and all(len(rows) == 2 for rows in pairs):
        steps = np.array([np.sign(F[second] / 2 - F[first] / 2) for first, second in pairs])
        if (np.ptp(steps, axis=1) < 2).any():
            raise InputError(
                "every run has two rows; if those are a solution's variables and objectives, keep only the latter, "
                "and otherwise name the objectives with --columns"
            )


def _filled(table: RawTable, k: int, name: str, is_wanted: bool) -> list[str]:
    labels = table.labels(k)
    if "" in labels:
        where = table.where(labels.index(""))
        raise InputError(f"{where}, column {name!r}: the value is missing; fill it in, or divide otherwise with --runs")
    distinct = set(labels)
    if len({label.lower() for label in distinct}) < len(distinct) and not is_wanted:
        raise InputError(
            f"some labels in column {name!r} differ only in case; spell them alike, or keep them apart with --runs"
        )
    return labels


def _cuts_within(parts: list[list[str]], starts: Sequence[int]) -> bool:
    """Return whether some label occurs in two of the blocks that `starts` makes."""
    labels = list(zip(*parts, strict=True))
    in_blocks = sum(len(set(labels[start:stop])) for start, stop in itertools.pairwise([0, *starts, len(labels)]))
    return in_blocks > len(set(labels))


def _dividing_columns(table: RawTable, chosen: list[int]) -> list[int]:
    roles = {k: table.role(k) for k in range(len(table.names or ())) if k not in chosen}
    run = [k for k, name in enumerate(table.names or ()) if name.lower() == "run" and k not in table.roles][:1]
    sets = table.labels(run[0]) if run else [""] * len(table.lines)
    others = [k for k, role in roles.items() if role in (Role.GROUP, Role.RUN) and k not in run]
    suspects = [k for k, role in roles.items() if role == Role.TIME]
    suspects += [k for k, role in roles.items() if run and role in (Role.UNKNOWN, Role.INDEX)]
    suspects = [k for k in suspects if not _IS_DERIVED.fullmatch(normalize_name(table.name(k)))]
    dividing, doubtful = [], []
    for k in others + suspects:
        finer = [f"{before}\0{label}" for before, label in zip(sets, table.labels(k), strict=True)]
        n_sets = len(set(finer))
        if n_sets == len(set(sets)):
            continue
        sure = k in others and bool(_SURELY_DIVIDES.fullmatch(normalize_name(table.name(k))))
        repeated = 2 * n_sets <= len(finer)
        together = sum(1 for _ in itertools.groupby(finer)) == n_sets
        if (k in others and repeated and (sure or together)) or (sure and run and roles[k] == Role.GROUP):
            dividing.append(k)
            sets = finer
        elif (k in others and n_sets < len(finer)) or (repeated and together):
            doubtful.append(k)
    dividing = sorted(dividing, key=lambda k: roles[k] == Role.RUN) + run
    if doubtful:
        apart, joined = (",".join(map(table.name, columns)) for columns in ([*dividing, doubtful[0]], dividing))
        raise InputError(
            f"rows that differ in {table.name(doubtful[0])!r} may be separate sets; "
            f"--runs {apart} keeps them apart, and --runs {joined or 'none'} takes them together"
        )
    return dividing
