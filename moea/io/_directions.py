"""Which objectives are maximised. The user's word replaces the file's, and the file's holds for what it meets."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from moea.core import Floats, InputError
from moea.io._columns import objective_columns, place
from moea.io._decoding import Warn
from moea.io._result_file import ResultFile
from moea.io._roles import essence
from moea.io._table import Table, listed

_ASK = "say with --maximize which objectives' values are better when higher, or --maximize none"
_WORD = re.compile(r""""([^"]*)"|([^\s,;:\[\]{}"']+)""")
_NUMBERED_WAYS = re.compile(r"\[\s*(?=[^\]]*2|[^\]]*(?<!-)1)(?=[^\]]*[2-])(-?[12]\s*,?\s*)+\]")  # some are maximised


def statements(matches: Iterable[re.Match[str]]) -> Iterator[list[str] | dict[str, str]]:
    """What a tool's `directions` found, each as a word for every objective in turn, or for some by name."""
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
        elif _NUMBERED_WAYS.fullmatch(what) or any(map(_sign_of, words)):
            yield dict(zip(words[::2], words[1::2], strict=False)) if what.startswith("{") else words


def _sign_of(word: str) -> int:
    """1 for a word for minimising, -1 for maximising, and 0 for any other."""
    found = re.fullmatch(r"(?:\w+\.)*(max|min)(imi[sz]\w*)?", word.strip().lower())
    return {"min": 1, "max": -1}[found[1]] if found else 0


def stated_directions(table: Table, names: list[str], chosen: list[int]) -> tuple[Floats, str]:
    """What the file says of the chosen columns, and why that is in doubt if it is."""
    unsaid = np.zeros(len(chosen))
    if not table.directions:
        return unsaid, ""
    try:
        own = objective_columns(table, lambda message: None, knows_constraints=True)
    except InputError:
        own = sorted(chosen)
    by_name = {essence(name): k for k, name in enumerate(names)}
    said: set[tuple[int | None, int]] = set()
    for statement in table.directions:
        if isinstance(statement, dict):
            said |= {(by_name.get(essence(name)), _sign_of(word)) for name, word in statement.items()}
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


def overruled(file: ResultFile, maximize: Sequence[str] | None, warn: Warn) -> ResultFile:
    """With the user's directions in place of its own, if the user has given any."""
    if maximize is None:
        if file.doubt:
            raise InputError(f"{file.source}: {file.doubt}; {_ASK}")
        return file
    names = [part for name in map(str, maximize) for part in ([name] if name in file.names else name.split(","))]
    signs = np.ones(len(file.chosen))
    if [name.lower() for name in names] != ["none"] or names[0] in file.objectives:
        signs[[place("objective", name, file.objectives) for name in names]] = -1
    return with_signs(file, signs, warn)


def with_signs(file: ResultFile, signs: Floats, warn: Warn) -> ResultFile:
    if against := [name for name, turned in zip(file.objectives, file.directions * signs, strict=True) if turned < 0]:
        warn(f"{file.source}: --maximize overrules what it says of {listed(against)}")
    return replace(file, directions=signs, doubt="")


def agreed(
    files: Sequence[tuple[ResultFile, Sequence[int]]], warn: Warn, problem: Floats | None = None
) -> list[ResultFile]:
    """Files that are measured together, each with a number for each of its objectives that all of them share.

    Where one is silent, it takes the direction that another or the `problem`'s signs give.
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
