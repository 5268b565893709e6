"""From the cells of a printed table to the published numbers."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator, StrictStr

from moea.core import InputError, match
from moea.io import decimal_mark_of, has_no_score, is_score, read_score
from moea.replication.tables._captions import KIND, SEVERAL
from moea.replication.tables._contents import ambiguous_names, read_cells, sizes_of, with_one_statistic
from moea.replication.tables._headings import (
    ALGORITHM,
    INDICATOR,
    INDICATOR_WORDS,
    N_OBJ,
    PROBLEM,
    STATISTIC,
    UNUSED,
    Vocabulary,
    folded,
)
from moea.replication.tables._layout import TableCell, unlabelled_error
from moea.replication.tables._numbers import CellKey, Published, PublishedNumber
from moea.report import as_written
from moea.study import Listed, Model, Source, Text, within

_SPREADS = ("std", "variance", "spread")
_LEGIBILITIES = ("clear", "realigned", "lost", "misprint")
_WHY_LEFT_OUT = {
    UNUSED: "being no mean, median or deviation of a score",
    KIND: "being of another statistic than the one that is judged",
    SEVERAL: "since the caption does not say which indicator they are",
}
_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50}


def _one_of(kind: str, *choices: str) -> BeforeValidator:
    return BeforeValidator(lambda given: match(kind, given, choices))


class _TableFile(Model):
    SHORT_FORM = "file"

    file: StrictStr
    sheet: StrictStr = ""
    indicator: Text = ""


class TableKeys(Model):
    """The keys of a paper file that say where its printed tables are, and how to read them."""

    published: Listed[_TableFile] = []
    statistic: Annotated[str, _one_of("statistic", "mean", "median")] = ""
    spread: Annotated[str, _one_of("spread", "std", "variance", "none")] = "std"
    decimal: Annotated[str, _one_of("decimal mark", ".", ",")] = ""


@dataclass(frozen=True)
class ProblemRow:
    """One of the paper file's problems, with the metrics that are measured on it.

    `sizes` are those that the file itself sets for it, such as n_var.
    """

    name: str
    n_obj: int | None
    metrics: list[str]
    sizes: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Labels:
    """The labels of a paper file, which a table's headings are matched with. An indicator's label gives its metric."""

    problems: Mapping[str, ProblemRow]
    algorithms: Sequence[str]
    indicators: Mapping[str, str]
    conventions: str | None = None


def read_published(keys: TableKeys, labels: Labels, runs: int, source: Source) -> Published:
    """Return the numbers of the tables, each the statistic of so many `runs`. `source` is warned of any left out."""
    if not keys.published:
        raise InputError('it needs the printed table, as in published = "table.csv"')
    reader = _Reader(labels, keys)
    for table in keys.published:
        with within(table.file or "published"):
            reader.read(table, source)
    statistic = reader.statistic()
    numbers = reader.numbers(statistic)
    left_out = tuple(
        f"Left out of the table, {_WHY_LEFT_OUT.get(kind, f'having no entry among the {kind}s')}: {', '.join(names)}."
        for kind, names in reader.left_out.items()
        if source.package is None or kind not in _WHY_LEFT_OUT
    )
    if not numbers:
        listed = ", ".join([*labels.problems, *labels.algorithms])
        raise InputError(" ".join([f"no number in the table is under the labels of this file ({listed}).", *left_out]))
    if source.package is None and (absent := list(_without_a_number(labels, numbers))):
        left_out += (f"The table has no number for: {'; '.join(absent)}.",)
    for remark in left_out:
        source.warn(remark)
    columns = tuple(reader.left_out.get(ALGORITHM, ()))
    return Published(numbers, runs, statistic, left_out=left_out, columns_left_out=columns, sizes=reader.sizes)


def _without_a_number(labels: Labels, numbers: Mapping[CellKey, PublishedNumber]) -> Iterator[str]:
    """Yield whole rows and columns, and then single cells, since a blank or a dash is easily overlooked."""
    cells = {key[:2] for key in numbers}
    cases, algorithms = ({cell[k] for cell in cells} for k in (0, 1))
    yield from (case for case in labels.problems if case not in cases)
    yield from (label for label in labels.algorithms if label not in algorithms)
    for case, label in itertools.product(labels.problems, labels.algorithms):
        if case in cases and label in algorithms and (case, label) not in cells:
            yield f"{label} on {case}"


class _Reader:
    """Gathers each number's value, spread, best and worst, which may stand in one cell of the table or in several."""

    def __init__(self, labels: Labels, keys: TableKeys) -> None:
        self.labels, self.keys = labels, keys
        self.indicators = INDICATOR_WORDS | {folded(label): metric for label, metric in labels.indicators.items()}
        self.words = Vocabulary(
            frozenset(folded(name) for label, row in labels.problems.items() for name in (label, row.name)),
            frozenset(folded(name) for label in labels.algorithms for name in (label, as_written(label))),
            self.indicators,
        )
        self.parts: dict[CellKey, dict[str, tuple[float, TableCell]]] = defaultdict(dict)
        self.left_out: dict[str, dict[str, None]] = defaultdict(dict)
        self.sizes: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)

    def read(self, table: _TableFile, source: Source) -> None:
        def warn(remark: str) -> None:
            source.warn(f"{table.file}: {remark}")

        cells, library = read_cells(source.folder / table.file, table.sheet, self.words, warn, self.labels.conventions)
        self.indicators = ambiguous_names(library, self.labels.indicators.values()) | dict(self.words.indicators)
        if all(UNUSED in found.tags for found in cells):
            raise InputError(
                "it has no numbers under a heading that names an algorithm or a problem of the paper's file, or under "
                "the headings problem, algorithm and mean"
            )
        named = {folded(found.tags.get(PROBLEM, "")) for found in cells}
        keyed = []
        for found, is_judged in with_one_statistic(cells, self.keys.statistic):
            if not is_judged:
                self._leave_out(found, KIND, f"the table of {found.tags[KIND]} {found.tags.get(INDICATOR, 'values')}")
            elif key := self._key(found, named, table.indicator):
                keyed.append((found, key))
        keyed = self._without_other_sizes(keyed)
        decimal = self.keys.decimal or decimal_mark_of((found.place, found.content) for found, _ in keyed)
        for found, key in keyed:
            self._keep(found, key, decimal)

    def _key(self, found: TableCell, named: set[str], stated_indicator: str) -> CellKey | None:
        tags = found.tags
        if UNUSED in tags or tags.get(STATISTIC, "mean") not in ("mean", "median", "best", "worst", *_SPREADS):
            self.left_out[UNUSED][tags.get(UNUSED) or tags[STATISTIC]] = None
            return None
        for kind in (PROBLEM, ALGORITHM):
            if kind not in tags:
                if is_score(found.content) and (PROBLEM in tags or ALGORITHM in tags) and not self._is_unknown(found):
                    raise unlabelled_error(found, kind)
                other = ALGORITHM if kind == PROBLEM else PROBLEM
                return self._leave_out(found, other, tags[other]) if other in tags else None
        case = self._problem(found, named)
        algorithm = _labelled(tags[ALGORITHM], self.labels.algorithms, as_written)
        if not algorithm:
            return self._leave_out(found, ALGORITHM, tags[ALGORITHM])
        if not case:
            name = f"{tags[PROBLEM]} (M = {tags[N_OBJ]})" if N_OBJ in tags else tags[PROBLEM]
            return self._leave_out(found, PROBLEM, name)
        metrics = self.labels.problems[case].metrics
        indicator = tags.get(INDICATOR, "")
        if not indicator or SEVERAL in indicator:
            indicator = stated_indicator or indicator
        if SEVERAL in indicator:
            return self._leave_out(found, SEVERAL, f"the numbers of {indicator}")
        if not indicator and len(metrics) != 1:
            raise InputError(
                f"{found.place}: it may be any of {', '.join(metrics)}; name the indicator in the table, or as in "
                'published = { file = "table.csv", indicator = "igd" }'
            )
        metric = self.indicators.get(folded(indicator)) if indicator else metrics[0]
        return CellKey(case, algorithm, metric) if metric in metrics else self._leave_out(found, INDICATOR, indicator)

    def _without_other_sizes(self, keyed: list[tuple[TableCell, CellKey]]) -> list[tuple[TableCell, CellKey]]:
        """Note the sizes of each cell. Rows of other sizes than the file's are left out, if a row has the file's."""
        conflicts = [_conflict(found, self.labels.problems[key.case]) for found, key in keyed]
        fitting = {key for (_, key), conflict in zip(keyed, conflicts, strict=True) if not conflict}
        kept = []
        for (found, key), conflict in zip(keyed, conflicts, strict=True):
            sizes = {kind: size for kind, size in sizes_of(found).items() if kind != N_OBJ}
            if conflict and key in fitting:
                self._leave_out(found, PROBLEM, f"{found.tags[PROBLEM]} ({conflict} = {sizes[conflict]})")
                continue
            for kind, size in sizes.items():
                if self.sizes[key[:2]].setdefault(kind, size) != size:
                    raise InputError(
                        f"{found.place}: {key.case} has rows with {kind} = {self.sizes[key[:2]][kind]} and {size}; "
                        f"give it an entry for each, with its {kind}"
                    )
            kept.append((found, key))
        return kept

    def _is_unknown(self, found: TableCell) -> bool:
        return not all(self.words.tags(found.tags[kind]) for kind in (PROBLEM, ALGORITHM) if kind in found.tags)

    def _leave_out(self, found: TableCell, kind: str, name: str) -> CellKey | None:
        if is_score(found.content):
            self.left_out[kind][" ".join(name.split())] = None
        return None

    def _problem(self, found: TableCell, named: set[str]) -> str | None:
        """Return the label of a cell's problem. Its name and objectives will do, unless the table has the label too."""
        text, n_obj = found.tags.get("case") or found.tags[PROBLEM], found.tags.get(N_OBJ)
        rows = {label: row for label, row in self.labels.problems.items() if n_obj in (None, str(row.n_obj or n_obj))}
        by_name = [
            label
            for label, row in rows.items()
            if folded(row.name) == folded(text)
            and folded(label) not in named
            and folded(label).startswith(folded(text))
        ]
        by_name = [label for label in by_name if not _conflict(found, rows[label])] or by_name[:1]
        label = _labelled(text, list(rows), str)
        if label and not (by_name and _conflict(found, rows[label])):
            return label
        if len(by_name) > 1:
            raise InputError(f"{found.place}: {text!r} may be {' or '.join(by_name)}; give each its label in the table")
        return by_name[0] if by_name else None

    def _keep(self, found: TableCell, key: CellKey, decimal: str) -> None:
        place = f"{found.place} ({key.case}, {key.algorithm})"
        role = found.tags.get(STATISTIC, "value")
        if has_no_score(found.content):
            value, spread = math.nan, math.nan
            if role in _SPREADS or found.tags.get("reading", "").lower() != "lost":
                return
        else:
            value, spread = read_score(found.content, place, decimal, has_ranks=self.keys.spread == "none")
        if role in _SPREADS:
            parts = {role: spread if math.isnan(value) else value}
        else:
            parts = {} if math.isnan(value) and not math.isnan(spread) else {role: value}
            parts |= {} if math.isnan(spread) or role in ("best", "worst") else {"spread": spread}
        for name, number in parts.items():
            if name in _SPREADS and number < 0:
                raise InputError(f"{place}: a deviation cannot be negative; a spreadsheet takes (0.1) for -0.1")
            if name in self.parts[key]:
                raise InputError(
                    f"{place}: {self.parts[key][name][1].place} has its {key.metric} already; a heading or a label "
                    "must tell the two apart, such as mean and std, the indicator, or M"
                )
            self.parts[key][name] = (number, found)

    def statistic(self) -> str:
        roles = {role for parts in self.parts.values() for role in parts}
        statistic = self.keys.statistic or ("median" if "median" in roles and "mean" not in roles else "mean")
        if roles and not roles & {statistic, "value"}:
            raise InputError(f"the table has no {statistic}s")
        return statistic

    def numbers(self, statistic: str) -> dict[CellKey, PublishedNumber]:
        values = {key: each for key, parts in self.parts.items() if (each := parts.get(statistic, parts.get("value")))}
        numbers = {}
        for key, (value, found) in values.items():
            others = {role: number for role, (number, _) in self.parts[key].items()}
            spread = {"std": float, "variance": math.sqrt, "none": lambda _: math.nan}[self.keys.spread]
            deviation = others.get("std", math.sqrt(others.get("variance", math.nan)))
            with within(found.place):
                legibility = match("reading", found.tags.get("reading", "clear"), _LEGIBILITIES)
            column = [each for other, (each, _) in values.items() if other.metric == key.metric]
            numbers[key] = PublishedNumber(
                table=_table_number(found.tags.get("table", "1")),
                problem=found.tags[PROBLEM] if "case" in found.tags else self._name_in_cells(key.case, found),
                n_obj=self.labels.problems[key.case].n_obj or 0,
                value=value,
                deviation=spread(others["spread"]) if "spread" in others else deviation,
                best=others.get("best", math.nan),
                worst=others.get("worst", math.nan),
                legibility=legibility,
                rounding=_rounding(value, column),
            )
        return numbers

    def _name_in_cells(self, case: str, found: TableCell) -> str:
        """Return the problem for cells.csv: its label, unless that only adds the number of objectives to its name."""
        return case if folded(case) == folded(found.tags[PROBLEM]) else self.labels.problems[case].name


def _conflict(found: TableCell, row: ProblemRow) -> str:
    """Return the first size that the cell's row gives otherwise than the paper file, or an empty string."""
    return next((kind for kind, size in sizes_of(found).items() if row.sizes.get(kind, size) != size), "")


def _labelled(text: str, labels: Sequence[str], spelled: Callable[[str], str]) -> str | None:
    """Return the label that equals the text, or else the only one that is another spelling of it."""
    alike = [label for label in labels if folded(text) in (folded(label), folded(spelled(label)))]
    return text if text in labels else alike[0] if len(alike) == 1 else None


def _rounding(value: float, column: list[float]) -> float:
    """Return half a unit of the last digit that was printed.

    A spreadsheet drops trailing zeros, so it goes by the most decimals and the most digits of any number in the column.
    """
    digits = [Decimal(repr(each)).normalize().as_tuple() for each in column if each and math.isfinite(each)]
    if not (value and math.isfinite(value)):
        return 0.0
    by_decimals = min(int(each.exponent) for each in digits)
    by_digits = math.floor(math.log10(abs(value))) + 1 - max(len(each.digits) for each in digits)
    return 10.0 ** max(min(by_decimals, 0), by_digits) / 2


def _table_number(text: str) -> int:
    """Return the number in "3", "Table 3a" or "III", or 0 if there is none."""
    if digits := re.search(r"\d{1,6}", text):
        return int(digits[0])
    roman = re.search(r"\b[IVXL]+\b", text)
    return sum(_signed([_ROMAN[letter] for letter in roman[0]])) if roman else 0


def _signed(values: list[int]) -> Iterator[int]:
    for value, following in zip(values, [*values[1:], 0], strict=True):
        yield -value if value < following else value
