"""Decide which objectives are maximised."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from moea.core import Floats, InputError
from moea.io._decoding import Warn
from moea.io._objectives import column_index, objective_columns
from moea.io._result_file import ResultFile
from moea.io._roles import bare_name
from moea.io._table import RawTable, join_names

_ASK = "say with --maximize which objectives' values are better when higher, or --maximize none"
_WORD = re.compile(r""""([^"]*)"|([^\s,;:\[\]{}"']+)""")
_NUMERIC_DIRECTIONS = re.compile(r"\[\s*(?=[^\]]*2|[^\]]*(?<!-)1)(?=[^\]]*[2-])(-?[12]\s*,?\s*)+\]")  # such as [1, 2]


def direction_statements(matches: Iterable[re.Match[str]]) -> Iterator[list[str] | dict[str, str]]:
    """Yield each match of a tool's `directions`, as a word for every objective or as words by objective name."""
    for found in {found[0]: found.groupdict() for found in matches}.values():
        what = (found.get("what") or "maximize").strip()
        words = [quoted or bare for quoted, bare in _WORD.findall(what)]
        if way := (found.get("listed") or "").lower()[:3]:
            truth = {"true": way, "false": "min" if way == "max" else "max"}
            if not (what.startswith("{") or set(map(str.lower, words)) <= set(truth)):
                yield dict.fromkeys([] if what.lower() == "none" else words, way)
                continue
            words = [truth.get(word.lower(), word) for word in words]
        if which := found.get("which"):
            yield {f"f{which}" if which.isdecimal() else which: what}
        elif _NUMERIC_DIRECTIONS.fullmatch(what) or any(map(_sign_of, words)):
            yield dict(zip(words[::2], words[1::2], strict=False)) if what.startswith("{") else words


def _sign_of(word: str) -> int:
    """Return 1 for a word that means minimise, -1 for one that means maximise, and 0 for any other."""
    found = re.fullmatch(r"(?:\w+\.)*(max|min)(imi[sz]\w*)?", word.strip().lower())
    return {"min": 1, "max": -1}[found[1]] if found else 0


def stated_directions(table: RawTable, names: list[str], chosen: list[int]) -> tuple[Floats, str]:
    """Return the directions that the file gives the chosen columns, and the reason if they are in doubt."""
    unsaid = np.zeros(len(chosen))
    if not table.directions:
        return unsaid, ""
    try:
        own = objective_columns(table, lambda message: None, knows_constraints=True)
    except InputError:
        own = sorted(chosen)
    by_name = {bare_name(name): k for k, name in enumerate(names)}
    said: set[tuple[int | None, int]] = set()
    for statement in table.directions:
        if isinstance(statement, dict):
            said |= {(by_name.get(bare_name(name)), _sign_of(word)) for name, word in statement.items()}
        else:
            said |= {(own[k] if len(own) == len(statement) else None, _sign_of(w)) for k, w in enumerate(statement)}
    signs = dict(said)
    if any(sign != 1 for _, sign in said):
        if None in signs or 0 in map(signs.get, chosen) or len(signs) < len(said):
            return unsaid, "it speaks of directions, but leaves open which objectives are maximised"
        if table.perhaps_negated:
            return unsaid, "it declares maximised objectives, but such sets may hold them negated"
        signs = dict.fromkeys(own, 1) | signs
    return np.array([signs.get(k, 0) for k in chosen], float), ""


def override_directions(file: ResultFile, maximize: Sequence[str] | None, warn: Warn) -> ResultFile:
    """Return the file with the user's directions in place of its own.

    Parameters
    ----------
    file : ResultFile
        The file as it was read.
    maximize : sequence of str, or None
        The maximised objectives by name or number, or ``["none"]``. None keeps the file's own directions, and
        raises an InputError if they are in doubt.
    warn : callable
        Receives a warning if the user contradicts the file.
    """
    if maximize is None:
        if file.doubt:
            raise InputError(f"{file.source}: {file.doubt}; {_ASK}")
        return file
    names = [part for name in map(str, maximize) for part in ([name] if name in file.names else name.split(","))]
    signs = np.ones(len(file.chosen))
    if [name.lower() for name in names] != ["none"] or names[0] in file.objectives:
        signs[[column_index("objective", name, file.objectives) for name in names]] = -1
    return with_directions(file, signs, warn)


def with_directions(file: ResultFile, signs: Floats, warn: Warn) -> ResultFile:
    """Return the file with these directions (1 to minimise, -1 to maximise), and warn if it states others."""
    if against := [name for name, turned in zip(file.objectives, file.directions * signs, strict=True) if turned < 0]:
        warn(f"{file.source}: --maximize overrules what it says of {join_names(against)}")
    return replace(file, directions=signs, doubt="")


def share_directions(
    files: Sequence[tuple[ResultFile, Sequence[int]]], warn: Warn, problem: Floats | None = None
) -> list[ResultFile]:
    """Return the files with the directions that any of them states, and refuse files that disagree.

    Parameters
    ----------
    files : sequence of (ResultFile, sequence of int)
        Files that are scored together, each with a number for each objective. Equal numbers mean the same objective.
    warn : callable
        Is told of each objective that is maximised.
    problem : ndarray, optional
        The signs of a problem's objectives, with which the files must agree too.
    """
    said = {} if problem is None else {number: (sign, "the problem") for number, sign in enumerate(problem)}
    for file, numbers in files:
        for name, number, sign in zip(file.objectives, numbers, file.directions, strict=True):
            if sign and said.setdefault(number, (sign, file.source))[0] != sign:
                ways = ("maximised", "minimises") if sign < 0 else ("minimised", "maximises")
                raise InputError(
                    f"{file.source}: it says {name} is {ways[0]}, but {said[number][1]} {ways[1]} it; {_ASK}"
                )
    settled = []
    for file, numbers in files:
        found = [said.get(number, (0.0, "")) for number in numbers]
        for name, own, (sign, source) in zip(file.objectives, file.directions, found, strict=True):
            if sign < 0:
                warn(f"{file.source}: {name} is maximised, as {'it' if own else source} says")
        settled.append(replace(file, directions=np.array([sign for sign, _ in found])))
    return settled
