"""Finds the rows that a problem's name stands for, where it is written only once for several of them."""

import itertools
from collections.abc import Collection, Sequence


def names_by_row(
    names: Sequence[str], details: Sequence[tuple[str, ...]], n_obj: Sequence[str], ruled: Collection[int]
) -> list[str] | None:
    """Return the name that each row belongs to, or None if that cannot be told.

    A name may stand in the first, the middle or the last row of its group.

    Parameters
    ----------
    names : sequence of str
        The name in each row, which is blank in most.
    details : sequence of tuple
        What tells the rows of one group apart, such as the number of objectives or the statistic. It may be empty.
    n_obj : sequence of str
        The number of objectives that each row states, or a blank.
    ruled : collection of int
        The rows that have a rule above them.
    """
    starts = [0, *sorted(k for k in ruled if 0 < k < len(names))]
    between_rules = [range(*ends) for ends in itertools.pairwise([*starts, len(names)])]
    if len(starts) > 1 and all(sum(bool(names[k]) for k in group) == 1 for group in between_rules):
        return _filled(names, between_rules)

    def is_sound(group: range) -> bool:
        stated = [details[k] for k in group if any(details[k])]
        counts = [int(n_obj[k]) for k in group if n_obj[k].isdecimal()]
        return len(set(stated)) == len(stated) and counts in (sorted(counts), sorted(counts, reverse=True))

    named = [k for k, name in enumerate(names) if name]
    from_the_top = [range(*ends) for ends in itertools.pairwise([*named, len(names)])]
    if named[:1] == [0] and all(map(is_sound, from_the_top)):
        return _filled(names, from_the_top)
    readings = [groups for groups in _other_readings(named, len(names), details) if all(map(is_sound, groups))]
    if len({tuple(_filled(names, groups)) for groups in readings}) == 1:
        return _filled(names, readings[0])
    return None


def _other_readings(named: list[int], n_rows: int, details: Sequence[tuple[str, ...]]) -> list[list[range]]:
    """Return the groups if the names are in their middle rows, if they are in their last, and if all are alike."""
    centred: list[range] = []
    for k in named:
        start = centred[-1].stop if centred else 0
        centred.append(range(start, 2 * k - start + 1))
    at_the_foot = [range(before + 1, k + 1) for before, k in itertools.pairwise([-1, *named])]
    size = n_rows // max(len(named), 1)
    alike = [range(size * k, size * (k + 1)) for k in range(len(named))]
    return [
        groups
        for groups in ((centred, at_the_foot, alike) if len(named) > 1 else (centred,))
        if groups and groups[-1].stop == n_rows and all(k in group for k, group in zip(named, groups, strict=True))
        if any(map(any, details))
    ]


def _filled(names: Sequence[str], groups: Sequence[range]) -> list[str]:
    return [next(names[k] for k in group if names[k]) for group in groups for _ in group]
