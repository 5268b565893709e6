"""Which objective of one file is which of another."""

import re
from collections.abc import Callable

from moea.core import InputError
from moea.io._decoding import Warn
from moea.io._result_file import ResultFile
from moea.io._roles import essence, number_of
from moea.io._table import listed

_SPELLINGS: tuple[Callable[[str], str], ...] = (str.lower, essence)


def paired(file: ResultFile, model: ResultFile, warn: Warn) -> ResultFile:
    """`file` with its objectives in the order of `model`'s: by name if it has them all, otherwise by position.

    It is refused if position would cross a name that both headers have. Names that we made up count for nothing.
    """
    if not (file.is_named and model.is_named):
        return file
    for spelling in _SPELLINGS:
        have, want = list(map(spelling, file.objectives)), list(map(spelling, model.objectives))
        if len(set(want)) == len(want) and all(have.count(name) == 1 for name in want):
            result = file.with_objectives([have.index(name) for name in want])
            if unused := [file.names[k] for k in file.chosen if k not in result.chosen]:
                warn(f"it has more objectives than what it is compared with; left out: {listed(unused)}")
            if result.chosen != [k for k in file.chosen if k in result.chosen]:
                warn(f"its objectives are matched by name, and taken in the order {listed(result.objectives)}")
            for name, opposite in zip(result.objectives, model.objectives, strict=True):
                if _unit(name) and _unit(opposite) and _unit(name) != _unit(opposite):
                    raise InputError(
                        f"{name!r} is in another unit than {opposite!r}, and units are not converted; give both the "
                        "same unit, or choose other objectives with --columns"
                    )
            return result
    if len(have) == len(want) and have != want:
        is_crossed = any(name in want and name != opposite for name, opposite in zip(have, want, strict=True))
        if is_crossed and None in map(number_of, have + want):  # f0, f1 may well meet f1, f2
            raise InputError(
                f"its objectives {listed(file.objectives)} match {listed(model.objectives)} neither by name "
                "nor by position; give them the same names"
            )
        is_numbered = None not in map(number_of, have) or None not in map(number_of, want)
        if not (is_numbered or file.has_chosen_columns):
            raise InputError(
                f"its objectives {listed(file.objectives)} have other names than {listed(model.objectives)}; "
                "give them the same names, or their order with --columns (--reference-columns for a reference)"
            )
        warn(f"{listed(file.objectives)} are matched by position to {listed(model.objectives)}")
    return file


def _unit(name: str) -> list[str]:
    in_brackets = re.findall(r"[\[(]([^\d\[(\])][^\[(\])]*)[\])]", name)
    return [text.replace(" ", "") for text in in_brackets if not re.fullmatch(r"(?i)(max|min)(imi[sz]ed?)?", text)]
