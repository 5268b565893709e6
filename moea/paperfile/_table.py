"""From the cells of a printed table to the numbers of a paper's entries."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from moea.core import InputError, match
from moea.io import decimal_mark_of, has_no_score, is_score, read_score, read_sheets
from moea.paperfile._headings import (
    ALGORITHM,
    INDICATOR,
    INDICATOR_WORDS,
    N_OBJ,
    PROBLEM,
    STATISTIC,
    Vocabulary,
    folded,
)
from moea.paperfile._keys import Keys, Source, within
from moea.paperfile._layout import Found, cells_of, refuse_unlabelled
from moea.replication import Entry, Number, Published
from moea.report import as_written

_SPREADS = ("std", "variance", "spread")
_READINGS = ("clear", "realigned", "lost", "misprint")
_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50}


@dataclass(frozen=True)
class Row:
    """An entry of the paper's problems. `metrics` are those of its indicators."""

    name: str
    n_obj: int | None
    metrics: list[str]


@dataclass(frozen=True)
class Entries:
    """What a paper's file has, by label. An indicator's label gives its metric."""

    problems: Mapping[str, Row]
    algorithms: Sequence[str]
    indicators: Mapping[str, str]


def read_published(keys: Keys, entries: Entries, runs: int, unknown_instances: list[str], source: Source) -> Published:
    if not keys.listed("published"):
        raise InputError('it needs the printed table, as in published = "table.csv"')
    reader = _Reader(entries, keys)
    for given in keys.listed("published"):
        table = Keys({"file": given} if isinstance(given, str) else given, ("file", "sheet", "indicator"))
        with within(table.text("file") or "published"):
            reader.read(table, source)
    statistic = reader.statistic()
    numbers = reader.numbers(statistic)
    left_out = tuple(
        f"Left out of the table, having no entry among the {kind}s: {', '.join(names)}."
        for kind, names in reader.left_out.items()
    )
    if not numbers:
        labels = ", ".join([*entries.problems, *entries.algorithms])
        raise InputError(" ".join([f"no number in the table is under the labels of this file ({labels}).", *left_out]))
    if source.package is None and (absent := list(_without_a_number(entries, numbers))):
        left_out += (f"The table has no number for: {'; '.join(absent)}.",)
    for remark in left_out:
        source.warn(remark)
    return Published(numbers, runs, statistic, unknown_instances, left_out, tuple(reader.left_out.get(ALGORITHM, ())))


def _without_a_number(entries: Entries, numbers: Mapping[Entry, Number]) -> Iterator[str]:
    """Whole rows and columns, and then single cells: a blank, a dash or a spreadsheet's error is easily overlooked."""
    cells = {entry[:2] for entry in numbers}
    cases, algorithms = ({cell[k] for cell in cells} for k in (0, 1))
    yield from (case for case in entries.problems if case not in cases)
    yield from (label for label in entries.algorithms if label not in algorithms)
    for case, label in itertools.product(entries.problems, entries.algorithms):
        if case in cases and label in algorithms and (case, label) not in cells:
            yield f"{label} on {case}"


class _Reader:
    """Gathers each entry's value, spread, best and worst, which may stand in one cell or in several."""

    def __init__(self, entries: Entries, keys: Keys) -> None:
        self.entries, self.keys = entries, keys
        self.spread = match("spread", keys.get("spread", "std"), ("std", "variance", "none"))
        self.stated = match("statistic", keys["statistic"], ("mean", "median")) if "statistic" in keys else ""
        self.indicators = INDICATOR_WORDS | {folded(label): metric for label, metric in entries.indicators.items()}
        self.words = Vocabulary(
            frozenset(folded(name) for label, row in entries.problems.items() for name in (label, row.name)),
            frozenset(folded(name) for label in entries.algorithms for name in (label, as_written(label))),
            self.indicators,
        )
        self.parts: dict[Entry, dict[str, tuple[float, Found]]] = defaultdict(dict)
        self.left_out: dict[str, dict[str, None]] = defaultdict(dict)

    def read(self, table: Keys, source: Source) -> None:
        def warn(remark: str) -> None:
            source.warn(f"{table['file']}: {remark}")

        sheets = read_sheets(source.folder / table.text("file"), table.text("sheet") or None, warn)
        said = {INDICATOR: table.text("indicator"), STATISTIC: self.stated}
        said = {kind: text for kind, text in said.items() if text}
        cells = [found for sheet in sheets for found in cells_of(sheet, self.words, said)]
        if not cells:
            raise InputError(
                "it has no numbers under a heading that names an algorithm or a problem of the paper's file, or under "
                "the headings problem, algorithm and mean"
            )
        named = {folded(found.tags.get(PROBLEM, "")) for found in cells}
        entered = [(found, self._entry(found, named)) for found in cells]
        decimal = match("decimal mark", self.keys["decimal"], ".,") if "decimal" in self.keys else None
        decimal = decimal or decimal_mark_of((found.place, found.content) for found, entry in entered if entry)
        for found, entry in entered:
            if entry:
                self._keep(found, entry, decimal)

    def _entry(self, found: Found, named: set[str]) -> Entry | None:
        tags = found.tags
        if tags.get(STATISTIC, "mean") not in ("mean", "median", "best", "worst", *_SPREADS):
            return None
        for kind in (PROBLEM, ALGORITHM):
            if kind not in tags:
                if is_score(found.content) and (PROBLEM in tags or ALGORITHM in tags) and not self._is_unknown(found):
                    raise refuse_unlabelled(found, kind)
                return None
        case = self._problem(found, named)
        algorithm = _labelled(tags[ALGORITHM], self.entries.algorithms, as_written)
        if not algorithm:
            return self._leave_out(found, ALGORITHM, tags[ALGORITHM])
        if not case:
            return self._leave_out(found, PROBLEM, tags[PROBLEM] + f" (M = {tags.get(N_OBJ)})" * (N_OBJ in tags))
        metrics = self.entries.problems[case].metrics
        if not (indicator := tags.get(INDICATOR, "")) and len(metrics) != 1:
            raise InputError(
                f"{found.place}: it may be any of {', '.join(metrics)}; name the indicator in the table, or as in "
                'published = { file = "table.csv", indicator = "igd" }'
            )
        metric = self.indicators.get(folded(indicator)) if indicator else metrics[0]
        return Entry(case, algorithm, metric) if metric in metrics else self._leave_out(found, INDICATOR, indicator)

    def _is_unknown(self, found: Found) -> bool:
        return not all(self.words.tags(found.tags[kind]) for kind in (PROBLEM, ALGORITHM) if kind in found.tags)

    def _leave_out(self, found: Found, kind: str, name: str) -> Entry | None:
        if is_score(found.content):
            self.left_out[kind][" ".join(name.split())] = None
        return None

    def _problem(self, found: Found, named: set[str]) -> str | None:
        """By its label; or by its name and its objectives, if the table does not have that entry's label."""
        text, n_obj = found.tags.get("case") or found.tags[PROBLEM], found.tags.get(N_OBJ)
        rows = {label: row for label, row in self.entries.problems.items() if n_obj in (None, str(row.n_obj or n_obj))}
        if label := _labelled(text, list(rows), str):
            return label
        by_name = [
            label
            for label, row in rows.items()
            if folded(row.name) == folded(text)
            and folded(label) not in named
            and folded(label).startswith(folded(text))
        ]
        if len(by_name) > 1:
            raise InputError(f"{found.place}: {text!r} may be {' or '.join(by_name)}; give each its label in the table")
        return by_name[0] if by_name else None

    def _keep(self, found: Found, entry: Entry, decimal: str) -> None:
        place = f"{found.place} ({entry.case}, {entry.algorithm})"
        role = found.tags.get(STATISTIC, "value")
        if has_no_score(found.content):
            value, spread = math.nan, math.nan
            if role in _SPREADS or found.tags.get("reading", "").lower() != "lost":
                return
        else:
            value, spread = read_score(found.content, place, decimal, has_ranks=self.spread == "none")
        if role in _SPREADS:
            parts = {role: spread if math.isnan(value) else value}
        else:
            parts = {} if math.isnan(value) and not math.isnan(spread) else {role: value}
            parts |= {} if math.isnan(spread) or role in ("best", "worst") else {"spread": spread}
        for name, number in parts.items():
            if name in _SPREADS and number < 0:
                raise InputError(f"{place}: a deviation cannot be negative; a spreadsheet takes (0.1) for -0.1")
            if name in self.parts[entry]:
                raise InputError(
                    f"{place}: {self.parts[entry][name][1].place} has its {entry.metric} already; a heading or a label "
                    "must tell the two apart, such as mean and std, the indicator, or M"
                )
            self.parts[entry][name] = (number, found)

    def statistic(self) -> str:
        roles = {role for parts in self.parts.values() for role in parts}
        statistic = self.stated or ("median" if "median" in roles and "mean" not in roles else "mean")
        if roles and not roles & {statistic, "value"}:
            raise InputError(f"the table has no {statistic}s")
        return statistic

    def numbers(self, statistic: str) -> dict[Entry, Number]:
        values = {
            entry: each for entry, parts in self.parts.items() if (each := parts.get(statistic, parts.get("value")))
        }
        numbers = {}
        for entry, (value, found) in values.items():
            others = {role: number for role, (number, _) in self.parts[entry].items()}
            spread = {"std": float, "variance": math.sqrt, "none": lambda _: math.nan}[self.spread]
            deviation = others.get("std", math.sqrt(others.get("variance", math.nan)))
            with within(found.place):
                reading = match("reading", found.tags.get("reading", "clear"), _READINGS)
            numbers[entry] = Number(
                table=_table_number(found.tags.get("table", "1")),
                problem=found.tags[PROBLEM] if "case" in found.tags else self._name_in_cells(entry.case, found),
                n_obj=self.entries.problems[entry.case].n_obj or 0,
                value=value,
                deviation=spread(others["spread"]) if "spread" in others else deviation,
                best=others.get("best", math.nan),
                worst=others.get("worst", math.nan),
                reading=reading,
                rounding=_rounding(value, [each for key, (each, _) in values.items() if key.metric == entry.metric]),
            )
        return numbers

    def _name_in_cells(self, case: str, found: Found) -> str:
        """The label, unless it only adds to the table's name what a column of objectives says."""
        return case if folded(case) == folded(found.tags[PROBLEM]) else self.entries.problems[case].name


def _labelled(text: str, labels: Sequence[str], spelled: Callable[[str], str]) -> str | None:
    """The label that is this very `text`, or else the only one that is another spelling of it."""
    alike = [label for label in labels if folded(text) in (folded(label), folded(spelled(label)))]
    return text if text in labels else alike[0] if len(alike) == 1 else None


def _rounding(value: float, column: list[float]) -> float:
    """Half a unit of the last digit that was printed.

    A spreadsheet drops trailing zeros, so it goes by the most decimals and the most digits of any number in the column.
    """
    digits = [Decimal(repr(each)).normalize().as_tuple() for each in column if each and math.isfinite(each)]
    if not (value and math.isfinite(value)):
        return 0.0
    by_decimals = min(int(each.exponent) for each in digits)
    by_digits = math.floor(math.log10(abs(value))) + 1 - max(len(each.digits) for each in digits)
    return 10.0 ** max(min(by_decimals, 0), by_digits) / 2


def _table_number(text: str) -> int:
    """Of "3", "Table 3a" or "III"; 0 if it has none."""
    if digits := re.search(r"\d{1,6}", text):
        return int(digits[0])
    roman = re.search(r"\b[IVXL]+\b", text)
    return sum(_signed([_ROMAN[letter] for letter in roman[0]])) if roman else 0


def _signed(values: list[int]) -> Iterator[int]:
    for value, following in zip(values, [*values[1:], 0], strict=True):
        yield -value if value < following else value
