"""The CSV file of every evaluation.

Its columns are the objectives in their own signs, the variables, `directions`, the constraints g1, g2, ..., and then
`evaluation`, `seed`, `problem`, `algorithm` and `failure`. Runs may share a file; each takes up its own rows.
"""

import contextlib
import csv
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from moea.core import InputError, Problem
from moea.optimizer._journal import Evaluation, Journal
from moea.writing import as_csv, csv_lines, declared_header, directions_of, spreadsheet

_ADVICE = "it was left as it is; name another file"
_LAST = ["evaluation", "seed", "problem", "algorithm", "failure"]
_LONGEST_FAILURE = 1000  # characters: one that holds all of a program's output is more than CSV readers take
_CHECKED = 100  # rows, against a test problem's formula


class Log(Journal):
    """`seed` is that of the last run of this problem and algorithm in the file, until `take_up` sets it."""

    def __init__(self, path: Path, problem: Problem, algorithm: str) -> None:
        super().__init__(path)
        self.seed: int | None = None
        self._problem = problem
        self._names = [spreadsheet(problem.name), spreadsheet(algorithm)]
        self._numbers: set[int] = set()  # of the known evaluations, until the run has left them
        self._widths: tuple[int, int] | None = None  # the numbers of objectives and constraints
        self._whole_bytes = 0
        if path.is_dir():
            raise InputError(f"the log {path} must be a file")
        for self.seed, _ in self._rows():  # noqa: B020
            pass

    def take_up(self, seed: int, n_spent: int) -> None:
        """For a run that has spent so many evaluations. A file that cannot be written shows here, before any more."""
        self.seed = seed
        own = (each for its_seed, each in self._rows() if its_seed == seed and each.number > n_spent)
        self.known = {each.key: each for each in own}
        self._check_values()
        with contextlib.suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self._append_text("")
        if self._whole_bytes:
            self._mend_last_line()
        self._numbers = {
            each.number for each in self.known.values() if not (each.failure or np.isnan(each.f + each.g).any())
        }
        if self.known:
            print(
                f"moea: {self.path} holds {len(self.known):,} evaluations of {self._problem.name} with this seed, "
                "which are taken up",
                file=sys.stderr,
            )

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
        directions = directions_of(self._problem.as_columns(), widths[0])
        rows = []
        for number, x, f, g, failure in evaluations:
            f_cells, g_cells = ([""] * len(values) if failure else values for values in (f, g))
            one_line = spreadsheet(" ".join(failure.split())[:_LONGEST_FAILURE])
            rows.append([*f_cells, *x, directions, *g_cells, number, self.seed, *self._names, one_line])
        self._append_text(csv_lines(rows) if self._widths else as_csv(self._header(*widths), rows))
        self._widths = widths

    def _header(self, n_obj: int, n_constraints: int) -> list[str]:
        further = [*(f"g{k + 1}" for k in range(n_constraints)), *_LAST]
        return declared_header(self._problem.as_columns().names(n_obj, self._problem.n_var), further)

    def _rows(self) -> Iterator[tuple[int, Evaluation]]:
        """This problem's and algorithm's, with their seeds. A last line without an end may be cut short."""
        self._whole_bytes = 0
        if not self.path.is_file():
            return
        try:
            with self.path.open("rb") as file:
                for number, line in enumerate(file, start=1):
                    if number == 1 or line.endswith(b"\n"):
                        self._whole_bytes += len(line)
                        yield from self._parsed(number, line)
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from None

    def _parsed(self, number: int, line: bytes) -> Iterator[tuple[int, Evaluation]]:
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
        n_values = len(header) - self._problem.n_var - 1 - len(_LAST)
        for n_obj in [self._problem.n_obj] if self._problem.n_obj else range(1, n_values + 1):
            if header == self._header(n_obj, n_values - n_obj) and self._problem.could_have(n_values - n_obj):
                return n_obj, n_values - n_obj
        raise InputError("its columns are others")

    def _row(self, cells: list[str]) -> tuple[int, Evaluation] | None:
        assert self._widths
        n_obj, n_constraints = self._widths
        divide = n_obj + self._problem.n_var
        if len(cells) != divide + 1 + n_constraints + len(_LAST):
            raise InputError("it has more or fewer values than columns")
        *g_cells, number, seed, problem, algorithm, failure = cells[divide + 1 :]
        if [problem, algorithm] != self._names:
            return None
        if cells[divide] != directions_of(self._problem.as_columns(), n_obj):
            raise InputError(f"its directions are {cells[divide]!r}")
        f, g = ([np.nan if failure else float(cell) for cell in values] for values in (cells[:n_obj], g_cells))
        return int(seed), Evaluation(int(number), list(map(float, cells[n_obj:divide])), f, g, failure)

    def _check_values(self) -> None:
        some = [each for each in list(self.known.values())[:_CHECKED] if not each.failure]
        if some and not self._problem.could_have_given([each.x for each in some], np.array([each.f for each in some])):
            raise InputError(f"the log {self.path} is of {self._problem.name} with other options; {_ADVICE}")

    def _mend_last_line(self) -> None:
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
        self.known |= {each.key: each for seed, each in rows if seed == self.seed}
