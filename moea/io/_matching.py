"""Match the objectives of one file to those of another."""

import re
from collections.abc import Callable

from moea.core import InputError
from moea.io._decoding import Warn
from moea.io._result_file import ResultFile
from moea.io._roles import bare_name, objective_number
from moea.io._table import join_names

_SPELLINGS: tuple[Callable[[str], str], ...] = (str.lower, bare_name)


def match_objectives(file: ResultFile, model: ResultFile, warn: Warn) -> ResultFile:
    """Return a file with its objectives in the order of another's.

    They are matched by name if the file has them all, and otherwise by position. Generated names do not count.

    Parameters
    ----------
    file, model : ResultFile
        The file to reorder, and the file whose order it takes.
    warn : callable
        Is told if objectives are reordered, left out, or matched by position.

    Raises
    ------
    InputError
        If matched objectives have different units, or if the names contradict the positions.
    """
    if not (file.is_named and model.is_named):
        return file
    for spelling in _SPELLINGS:
        have, want = list(map(spelling, file.objectives)), list(map(spelling, model.objectives))
        if len(set(want)) == len(want) and all(have.count(name) == 1 for name in want):
            result = file.with_objectives([have.index(name) for name in want])
            if unused := [file.names[k] for k in file.chosen if k not in result.chosen]:
                warn(f"it has more objectives than what it is compared with; left out: {join_names(unused)}")
            if result.chosen != [k for k in file.chosen if k in result.chosen]:
                warn(f"its objectives are matched by name, and taken in the order {join_names(result.objectives)}")
            for name, opposite in zip(result.objectives, model.objectives, strict=True):
                if _unit(name) and _unit(opposite) and _unit(name) != _unit(opposite):
                    raise InputError(
                        f"{name!r} is in another unit than {opposite!r}, and units are not converted; give both the "
                        "same unit, or choose other objectives with --columns"
                    )
            return result
    if len(have) == len(want) and have != want:
        is_crossed = any(name in want and name != opposite for name, opposite in zip(have, want, strict=True))
        if is_crossed and None in map(objective_number, have + want):  # f0, f1 may well meet f1, f2
            raise InputError(
                f"its objectives {join_names(file.objectives)} match {join_names(model.objectives)} neither by name "
                "nor by position; give them the same names"
            )
        is_numbered = None not in map(objective_number, have) or None not in map(objective_number, want)
        if not (is_numbered or file.has_chosen_columns):
            raise InputError(
                f"its objectives {join_names(file.objectives)} have other names than {join_names(model.objectives)}; "
                "give them the same names, or their order with --columns (--reference-columns for a reference)"
            )
        warn(f"{join_names(file.objectives)} are matched by position to {join_names(model.objectives)}")
    return file


def _unit(name: str) -> list[str]:
    in_brackets = re.findall(r"[\[(]([^\d\[(\])][^\[(\])]*)[\])]", name)
    return [text.replace(" ", "") for text in in_brackets if not re.fullmatch(r"(?i)(max|min)(imi[sz]ed?)?", text)]
