"""A large text's rows, each split only when it is looked at. Its layout can be told from a few hundred."""

import csv
from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from moea.core import InputError, Ints
from moea.io._rows import DELIMITERS, SAMPLE, Row, rows_in

WORTH_A_LIBRARY = 4_000_000  # characters: fewer are read before pandas is imported


class Lines(Sequence[Row]):
    """What `rows_in` gives for the text, if each row is one line."""

    def __init__(self, content: bytes, delimiter: str | None) -> None:
        self.delimiter = delimiter
        self._content = content
        ends = np.append(self._places_of("\n"), len(content))
        self._starts, self._ends = np.append(0, ends[:-1] + 1), ends

    @classmethod
    def of(cls, text: str, delimiter: str | None) -> Self | None:
        """None if the text is short, or if splitting all of it could give other rows or an error."""
        if len(text) < WORTH_A_LIBRARY or delimiter not in DELIMITERS:
            return None
        n_quoted = text.count("\n", 0, text.rfind('"') + 1) + 1  # the lines down to the last with a quotation mark
        try:
            lines = cls(text.encode(), delimiter)
            if n_quoted > SAMPLE or (lines._ends - lines._starts).max() >= csv.field_size_limit():
                return None
            head = [*map(lines._line, range(n_quoted)), ""]
            return lines if len(list(rows_in(head, delimiter))) == len(head) else None
        except (InputError, UnicodeError):
            return None

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, slice):
            return self[key : key + 1 or None][0]
        places = range(len(self))[key]
        if len(places) > SAMPLE and places.step == 1:  # as for the careful way, which wants nearly all
            return list(rows_in(self._content.decode().split("\n"), self.delimiter))[key]
        rows = rows_in(map(self._line, places), self.delimiter)
        return [(place + 1, cells) for place, (_, cells) in zip(places, rows, strict=True)]

    def blank_or_with_hash(self, first: int) -> list[int]:
        """The places of such lines, from `first` on."""
        found = self._starts == self._ends
        if b"#" in self._content:
            found[np.searchsorted(self._ends, self._places_of("#"))] = True
        return (np.flatnonzero(found[first:]) + first).tolist()

    def content_from(self, first: int, left_out: Ints) -> bytes:
        """The lines from `first` on, but for some."""
        bounds = np.append(self._starts, len(self._content))
        pieces = zip(bounds[np.append(first, left_out + 1)], bounds[np.append(left_out, len(self))], strict=True)
        return b"".join(memoryview(self._content)[start:stop] for start, stop in pieces)

    def _line(self, place: int) -> str:
        return self._content[self._starts[place] : self._ends[place]].decode()

    def _places_of(self, character: str) -> Ints:
        return np.flatnonzero(np.frombuffer(self._content, np.uint8) == ord(character))
