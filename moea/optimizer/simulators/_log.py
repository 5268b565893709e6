"""The CSV file of every evaluation.

Its columns are the objectives in their own signs, the variables, `directions`, the constraints g1, g2, ..., and then
`evaluation`, `seed`, `problem`, `algorithm`, `failure` and `fingerprint`. Runs may share a file, and each resumes from
its own rows. A log of 0.3.0 lacks the last column, and gains it when a run is added.
"""

import csv
import itertools
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moea.core import InputError, Problem
from moea.optimizer._optimizer import Optimizer
from moea.optimizer.simulators._checking import FINGERPRINT_LENGTH
from moea.optimizer.simulators._run_file import Evaluation, RunFile, StoredRun
from moea.writing import (
    as_csv,
    csv_lines,
    escape_formula,
    header_with_directions,
    variable_cells,
    variable_values,
    write_file,
)

_ADVICE = "it was left as it is; name another file"
_LAST = ["evaluation", "seed", "problem", "algorithm", "failure", "fingerprint"]
_LONGEST_FAILURE = 1000  # characters: one that holds all of a program's output is more than CSV readers take


class _Row(NamedTuple):
    """`label` is the problem's name. A second problem of that name in runs with one seed is "name (2)"."""

    seed: int
    label: str
    fingerprint: str
    evaluation: Evaluation


class Log(RunFile):
    kind = "log"

    def __init__(self, path: Path, problem: Problem, algorithm: str) -> None:
        super().__init__(path)
        if path.is_dir():
            raise InputError(f"the log {path} must be a file")
        self._problem, self._columns = problem, problem.as_columns()
        self._name, self._algorithm = escape_formula(problem.name), escape_formula(algorithm)
        self._label_pattern = re.compile(rf"{re.escape(self._name)}( \(\d+\))?")
        self._widths: tuple[int, int] | None = None  # the numbers of objectives and constraints
        self._has_fingerprints = True
        self._lacks_line_end = False  # as an editor may leave the last line
        self._n_broken_bytes = 0  # of a last line that a kill has cut short

    def last_seed(self) -> int | None:
        seeds = [row.seed for row in self._rows()]
        return seeds[-1] if seeds else None

    def stored_runs(self, optimizer: Optimizer) -> list[StoredRun]:
        by_label: dict[str, list[_Row]] = {}
        for row in self._rows():
            if row.seed == optimizer.seed:
                by_label.setdefault(row.label, []).append(row)
        self._used_labels = set(by_label)
        runs = []
        for label, rows in reversed(by_label.items()):
            newest = next((row.fingerprint for row in reversed(rows) if row.fingerprint), "")
            runs.append(StoredRun([row.evaluation for row in rows], newest, not rows[0].fingerprint, label))
        return runs

    def begin(self, optimizer: Optimizer, run: StoredRun) -> None:
        self._seed, self._label, self._fingerprint = optimizer.seed, run.label or self._new_label(), run.fingerprint
        self._append_text("\n" if self._lacks_line_end else "")
        if self._n_broken_bytes:
            os.truncate(self.path, self.path.stat().st_size - self._n_broken_bytes)
        if not self._has_fingerprints:
            self._add_the_last_column()
        if self.ahead:
            print(
                f"moea: {self.path} holds {len(self.ahead):,} evaluations of {self._problem.name} with this seed, "
                "which are used again",
                file=sys.stderr,
            )

    def append(self, evaluations: list[Evaluation]) -> None:
        widths = len(evaluations[0].f), len(evaluations[0].g)
        if self._widths not in (None, widths):
            raise InputError(f"the log {self.path} has other numbers of objectives and constraints; {_ADVICE}")
        directions, rows = self._columns.directions(widths[0]), []
        points = variable_cells([each.x for each in evaluations], self._columns)
        for (number, _, f, g, failure), x in zip(evaluations, points, strict=True):
            f_cells, g_cells = ([""] * len(values) if failure else values for values in (f, g))
            one_line = escape_formula(" ".join(failure.split())[:_LONGEST_FAILURE])
            of_the_run = self._seed, self._label, self._algorithm
            rows.append([*f_cells, *x, directions, *g_cells, number, *of_the_run, one_line, self._fingerprint])
        self._append_text(csv_lines(rows) if self._widths else as_csv(self._header(*widths), rows))
        self._widths = widths

    def _new_label(self) -> str:
        if not self._used_labels:
            return self._name
        numbered = (f"{self._name} ({number})" for number in itertools.count(2))
        label = next(label for label in numbered if label not in self._used_labels)
        print(
            f"moea: {self.path} holds values that {self._problem.name} does not give now, so this run is added "
            f"as {label!r}; reuse=True, or --reuse, would take them all the same",
            file=sys.stderr,
        )
        return label

    def _header(self, n_obj: int, n_constraints: int) -> list[str]:
        further = [*(f"g{k + 1}" for k in range(n_constraints)), *_LAST]
        return header_with_directions(self._columns.names(n_obj, self._problem.n_var), further)

    def _rows(self) -> Iterator[_Row]:
        """Yield the rows with this problem's name and this algorithm, and note the layout and the end of the file."""
        if not self.path.is_file():
            return
        try:
            with self.path.open("rb") as file:
                self._note_layout(file.readline().rstrip(), file.readline())
                file.seek(0)
                for number, line in enumerate(file, start=1):
                    if row := self._parsed(number, line):
                        yield row
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from None

    def _note_layout(self, header: bytes, first_row: bytes) -> None:
        """In a log that 0.3.0 began, a pymoo problem's variables stay x1, x2, ..., and its choices numbers."""
        self._has_fingerprints = not header or header.rstrip(b'_"').endswith(b"fingerprint")
        if not self._has_fingerprints or first_row.endswith((b",\n", b",\r\n")):
            self._columns = Problem.as_columns(self._problem)

    def _parsed(self, number: int, line: bytes) -> _Row | None:
        self._lacks_line_end = not line.endswith(b"\n")
        try:
            (cells,) = csv.reader([line.decode("utf-8-sig")], strict=True)
            if number == 1:
                self._widths = self._widths_in(cells)
            return self._row(cells) if number > 1 and any(cells) else None
        except (ValueError, csv.Error) as error:
            if self._lacks_line_end and number > 1:
                self._lacks_line_end, self._n_broken_bytes = False, len(line)
                return None
            cause = error if isinstance(error, InputError) else "it is not as moea writes it"
            raise InputError(f"{self.path} is not a log of this problem: line {number}, {cause}; {_ADVICE}") from None

    def _widths_in(self, header: list[str]) -> tuple[int, int]:
        problem = self._problem
        n_values = len(header) - problem.n_var - len(_LAST) - self._has_fingerprints
        for n_obj in [problem.n_obj] if problem.n_obj else range(1, n_values + 1):
            expected = self._header(n_obj, n_values - n_obj)
            expected = expected if self._has_fingerprints else expected[:-1]
            if header == expected and problem.could_have_constraints(n_values - n_obj):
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
        if algorithm != self._algorithm or not self._label_pattern.fullmatch(label):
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
