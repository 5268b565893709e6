"""What a file of printed tables holds, read with no paper file: its problems, algorithms and indicators."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from moea.core import InputError
from moea.io import is_score
from moea.replication.tables._captions import SCALED, SEVERAL, caption_tags
from moea.replication.tables._contents import ambiguous_names, read_cells, sizes_of, with_one_statistic
from moea.replication.tables._headings import ALGORITHM, INDICATOR, INDICATOR_WORDS, PROBLEM, UNUSED, Vocabulary, folded


@dataclass(frozen=True)
class TableEntry:
    """A number's problem and algorithm as the table spells them, its built-in indicator, and the sizes of its row."""

    problem: str
    algorithm: str
    indicator: str
    sizes: dict[str, int]


def survey(
    path: Path, problems: Collection[str], algorithms: Collection[str], indicator: str | None, conventions: str | None
) -> list[TableEntry]:
    """Return an entry for each number of one of these problems and algorithms, which are given by folded names.

    With an `indicator`, it is that of any table that names none, and the others are passed over.
    """
    words = Vocabulary(frozenset(problems), frozenset(algorithms), INDICATOR_WORDS)
    cells, library = read_cells(path, "", words, lambda remark: None, conventions)  # reading the numbers will warn
    metrics = ambiguous_names(library, [indicator or ""]) | INDICATOR_WORDS
    known = [
        found
        for found, is_judged in with_one_statistic(cells, "")
        if is_judged and is_score(found.content) and UNUSED not in found.tags
        if folded(found.tags.get(PROBLEM, "")) in problems and folded(found.tags.get(ALGORITHM, "")) in algorithms
    ]
    if not known:
        seen = dict.fromkeys(found.tags[kind] for kind in (ALGORITHM, PROBLEM) for found in cells if kind in found.tags)
        has = f"it has {', '.join(list(seen)[:30])}" if seen else "no heading names an algorithm or a problem"
        raise InputError(f"none of its numbers is of an algorithm and a problem that moea has; {has}")
    if scaled := next((found.tags[SCALED] for found in known if SCALED in found.tags), None):
        raise InputError(
            f"its caption has a power of ten, {scaled}; if the numbers are scaled, write a paper file whose indicator "
            "has that factor, and otherwise remove it from the caption"
        )
    names = list(dict.fromkeys(found.tags[INDICATOR] for found in known if INDICATOR in found.tags))
    by_file_name = (
        "" if names else caption_tags([path.stem.replace("_", " ").replace("-", " ")], words).get(INDICATOR, "")
    )
    unnamed = indicator or metrics.get(folded(by_file_name), "")
    entries = []
    for found in known:
        name = found.tags.get(INDICATOR, "")
        metric = metrics.get(folded(name), "") if name and SEVERAL not in name else unnamed
        if metric and indicator in (None, metric):
            entries.append(TableEntry(found.tags[PROBLEM], found.tags[ALGORITHM], metric, sizes_of(found)))
    if entries:
        return entries
    if not names:
        raise InputError("it does not say which indicator its numbers are; give one, as in --indicator igd")
    wanted = indicator or "an indicator that moea knows by that name; if it is one, name it with --indicator"
    raise InputError(f"by its own words it holds {', '.join(names)}, and not {wanted}")
