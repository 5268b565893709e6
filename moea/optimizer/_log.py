"""The CSV file of every evaluation.

Its columns are the objectives in their own signs, the variables, `directions`, the constraints g1, g2, ..., and then
`evaluation`, `seed`, `problem`, `algorithm`, `failure` and `fingerprint`. Runs may share a file; each takes up its own
rows. A log of 0.3.0 lacks the last column, and gains it when a run is added.
"""

import csv
import itertools
import re
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moea.core import InputError, Problem
from moea.optimizer._confirming import FINGERPRINT_LENGTH, Confirmation, Verdict
from moea.optimizer._journal import Evaluation, Journal
from moea.writing import as_csv, csv_lines, declared_header, spreadsheet, variable_cells, variable_values, write_file

_ADVICE = "it was left as it is; name another file"
_LAST = ["evaluation", "seed", "problem", "algorithm", "failure", "fingerprint"]
_LONGEST_FAILURE = 1000  # characters: one that holds all of a program's output is more than CSV readers take


class _Row(NamedTuple):
    """`label` is the problem's name. A second problem of that name in runs with one seed is "name (2)"."""

    seed: int
    label: str
    fingerprint: str
    evaluation: Evaluation


class Log(Journal):
    """`seed` is that of the last run of this problem and algorithm in the file, until `take_up` sets it.

    `is_of_an_earlier_release` says whether the run that was taken up began in a release that wrote no fingerprints.
    """

    def __init__(self, path: Path, problem: Problem, algorithm: str) -> None:
        super().__init__(path)
        self.seed: int | None = None
        self.is_of_an_earlier_release = False
        self._problem, self._columns = problem, problem.as_columns()
        self._label, self._algorithm, self._fingerprint = spreadsheet(problem.name), spreadsheet(algorithm), ""
        self._labels = re.compile(rf"{re.escape(self._label)}( \(\d+\))?")
        self._numbers: set[int] = set()  # of the known evaluations, until the run has left them
        self._widths: tuple[int, int] | None = None  # the numbers of objectives and constraints
        self._has_fingerprints = True
        self._whole_bytes = 0
        if path.is_dir():
            raise InputError(f"the log {path} must be a file")
        for row in self._rows():
            self.seed = row.seed

    def take_up(self, seed: int, n_spent: int, confirmation: Confirmation) -> None:
        """For a run that has spent so many evaluations. A file that cannot be written shows here, before any more."""
        self.seed, self._fingerprint = seed, confirmation.fingerprint
        by_label: dict[str, list[_Row]] = {}
        for row in self._rows():
            if row.seed == seed:
                by_label.setdefault(row.label, []).append(row)
        own = self._own_rows(by_label, confirmation)
        self.is_of_an_earlier_release = bool(own) and not own[0].fingerprint
        self.known = {row.evaluation.key: row.evaluation for row in own if row.evaluation.number > n_spent}
        self._append_text("")
        if self._whole_bytes:
            self._mend_last_line(is_confirmed=bool(own))
        if not self._has_fingerprints:
            self._add_the_last_column()
        self._numbers = {each.number for each in self.known.values() if not each.has_failed}
        if self.known:
            print(
                f"moea: {self.path} holds {len(self.known):,} evaluations of {self._problem.name} with this seed, "
                "which are taken up",
                file=sys.stderr,
            )

    def _own_rows(self, by_label: dict[str, list[_Row]], confirmation: Confirmation) -> list[_Row]:
        """Return the rows that this problem gave, and choose the label under which it adds more."""
        newest_first = reversed(by_label.values())
        for rows in sorted(newest_first, key=lambda rows: rows[-1].fingerprint != self._fingerprint):
            finding = confirmation.of([row.evaluation for row in rows], rows[-1].fingerprint)
            if finding.verdict is Verdict.UNCERTAIN:
                raise finding.refusal(f"the log {self.path}")
            if finding.verdict is Verdict.SAME:
                self._label = rows[0].label
                return rows
        if by_label:
            numbered = (f"{self._label} ({number})" for number in itertools.count(2))
            self._label = next(label for label in numbered if label not in by_label)
            print(
                f"moea: {self.path} holds values that {self._problem.name} does not give now, so this run is added "
                f"as {self._label!r}; reuse=True, or --reuse, would take them all the same",
                file=sys.stderr,
            )
        return []

    def note_unknown(self, number: int) -> None:
        if number in self._numbers:
            self._numbers = set()
            warnings.warn(
                f"at evaluation {number:,} this run comes to another point than {self.path} has, so it is evaluated "
                "anew: the settings differ, or a schedule has another budget, or the repair is random",
                stacklevel=1,
            )

    def append(self, evaluations: list[Evaluation]) -> None:
        widths = len(evaluations[0].f), len(evaluations[0].g)
        if self._widths not in (None, widths):
            raise InputError(f"the log {self.path} has other numbers of objectives and constraints; {_ADVICE}")
        directions, rows = self._columns.directions(widths[0]), []
        points = variable_cells([each.x for each in evaluations], self._columns)
        for (number, _, f, g, failure), x in zip(evaluations, points, strict=True):
            f_cells, g_cells = ([""] * len(values) if failure else values for values in (f, g))
            one_line = spreadsheet(" ".join(failure.split())[:_LONGEST_FAILURE])
            of_the_run = self.seed, self._label, self._algorithm
            rows.append([*f_cells, *x, directions, *g_cells, number, *of_the_run, one_line, self._fingerprint])
        self._append_text(csv_lines(rows) if self._widths else as_csv(self._header(*widths), rows))
        self._widths = widths

    def _header(self, n_obj: int, n_constraints: int) -> list[str]:
        further = [*(f"g{k + 1}" for k in range(n_constraints)), *_LAST]
        return declared_header(self._columns.names(n_obj, self._problem.n_var), further)

    def _rows(self) -> Iterator[_Row]:
        """Those with this problem's name and this algorithm. A last line without an end may be cut short."""
        self._whole_bytes = 0
        if not self.path.is_file():
            return
        try:
            with self.path.open("rb") as file:
                self._note_layout(file.readline().rstrip(), file.readline())
                file.seek(0)
                for number, line in enumerate(file, start=1):
                    if number == 1 or line.endswith(b"\n"):
                        self._whole_bytes += len(line)
                        yield from self._parsed(number, line)
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from None

    def _note_layout(self, header: bytes, first_row: bytes) -> None:
        """In a log that 0.3.0 began, a pymoo problem's variables stay x1, x2, ..., and its choices numbers."""
        self._has_fingerprints = not header or header.rstrip(b'_"').endswith(b"fingerprint")
        if not self._has_fingerprints or first_row.endswith((b",\n", b",\r\n")):
            self._columns = Problem.as_columns(self._problem)

    def _parsed(self, number: int, line: bytes) -> Iterator[_Row]:
        try:
            (cells,) = csv.reader([line.decode("utf-8-sig")], strict=True)
            if number == 1:
                self._widths = self._widths_in(cells)
            elif any(cells) and (row := self._row(cells)):
                yield row
        except (ValueError, csv.Error) as error:
            cause = error if isinstance(error, InputError) else "it is not as moea writes it"
            raise InputError(f"{self.path} is not a log of this problem: line {number}, {cause}; {_ADVICE}") from None

    def _widths_in(self, header: list[str]) -> tuple[int, int]:
        problem = self._problem
        n_values = len(header) - problem.n_var - len(_LAST) - self._has_fingerprints
        for n_obj in [problem.n_obj] if problem.n_obj else range(1, n_values + 1):
            expected = self._header(n_obj, n_values - n_obj)
            expected = expected if self._has_fingerprints else expected[:-1]
            if header == expected and problem.could_have(n_values - n_obj):
                return n_obj, n_values - n_obj
        raise InputError("its columns are others")

    def _row(self, cells: list[str]) -> _Row | None:
        assert self._widths
        n_obj, n_constraints = self._widths
        divide = n_obj + self._problem.n_var
        cells = cells if self._has_fingerprints else [*cells, ""]
        if len(cells) != divide + 1 + n_constraints + len(_LAST):
            raise InputError("it has more or fewer values than columns")
        *g_cells, number, seed, label, algorithm, failure, fingerprint = cells[divide + 1 :]
        if len(fingerprint) not in (0, FINGERPRINT_LENGTH):
            raise InputError("its fingerprint is cut short")
        if algorithm != self._algorithm or not self._labels.fullmatch(label):
            return None
        if cells[divide] != self._columns.directions(n_obj):
            raise InputError(f"its directions are {cells[divide]!r}")
        f, g = ([np.nan if failure else float(cell) for cell in values] for values in (cells[:n_obj], g_cells))
        (x,) = variable_values([cells[n_obj:divide]], self._columns)
        return _Row(int(seed), label, fingerprint, Evaluation(int(number), x, f, g, failure))

    def _add_the_last_column(self) -> None:
        assert self._widths
        header, *lines = self.path.read_bytes().splitlines()
        name = self._header(*self._widths)[-1].encode()
        lines = [header + b"," + name, *(line + b"," if line else line for line in lines)]
        write_file(self.path, b"\n".join([*lines, b""]), durably=True)
        self._has_fingerprints = True

    def _mend_last_line(self, is_confirmed: bool) -> None:
        """It stays if it lacks only its end, as an editor may leave it."""
        with self.path.open("r+b") as file:
            file.seek(self._whole_bytes - 1)
            end, line = file.read(1), file.read()
            if end == b"\n" and not line:
                return
            try:
                rows = list(self._parsed(0, line))
            except InputError:
                file.truncate(self._whole_bytes)
                return
            file.write(b"\n")
        of_this_run = (row for row in rows if (row.seed, row.label) == (self.seed, self._label) and is_confirmed)
        self.known |= {row.evaluation.key: row.evaluation for row in of_this_run}
