"""Takes the sizes that a printed table gives in columns of its own, such as D, N and FE, into the paper."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from moea.core import InputError
from moea.replication._specification import Change, PaperSpecification
from moea.study import Pairing, Setup, validated

SizesByKind = Mapping[str, int]
_BUDGET = {"generations", "evaluations"}


def stated_sizes(specification: PaperSpecification, pairing: Pairing) -> dict[str, int]:
    """Return the sizes that the paper file itself sets for an algorithm on a problem."""
    sizes = {"runs": specification.runs}
    for level in (specification, pairing.problem, pairing.algorithm):
        if level.sizes.keys() & _BUDGET:
            sizes = {kind: size for kind, size in sizes.items() if kind not in _BUDGET}
        sizes |= level.sizes
    n_var = pairing.problem.options.get("n_var")
    return sizes | ({"n_var": n_var} if n_var else {})


def changes_for(
    printed: Mapping[tuple[str, str], SizesByKind],
    specification: PaperSpecification,
    pairings: Sequence[Pairing],
    setups: Sequence[Setup],
) -> list[Change]:
    """Return the changes that give the setups the `printed` sizes of their cells."""
    by_case: dict[str, dict[str, SizesByKind]] = defaultdict(dict)
    for pairing, setup in zip(pairings, setups, strict=True):
        if given := printed.get((setup.case, setup.label)):
            by_case[setup.case][setup.label] = _unstated(given, stated_sizes(specification, pairing), setup)
    return [change for case, by_algorithm in by_case.items() for change in _changes_on(case, by_algorithm)]


def _unstated(given: SizesByKind, stated: SizesByKind, setup: Setup) -> SizesByKind:
    """Return the table's sizes that the file leaves open, and refuse any that it contradicts."""
    setting, unstated = setup.setting, {}
    # A table may print the population that a library has cut down, and may not count the first generation.
    also_fitting: dict[str, list[float]] = {"n_var": [setup.problem.n_var], "pop_size": [setting.pop_size]}
    if "generations" in stated:
        also_fitting["evaluations"] = [(stated["generations"] + k) * setting.pop_size for k in (0, 1)]
    if "evaluations" in stated:
        also_fitting["generations"] = [stated["evaluations"] // setting.pop_size - k for k in (0, 1)]
    for kind, size in given.items():
        rival = next((each for each in stated if each == kind or {each, kind} == _BUDGET), None)
        if rival and size not in (stated.get(kind), *also_fitting.get(kind, ())):
            raise InputError(
                f"the table has {kind} = {size:,} for {setup.label} on {setup.case}, and the paper file has {rival} = "
                f"{stated[rival]:,}; correct one of the two"
            )
        if not rival and (kind, size) != ("n_var", setup.problem.n_var):
            unstated[kind] = size
    if unstated.keys() >= _BUDGET:
        del unstated["generations"]
    return unstated


def _changes_on(case: str, by_algorithm: Mapping[str, SizesByKind]) -> list[Change]:
    """A size that all the algorithms share is the problem's, so that a library's rule for populations still applies."""
    first, *others = by_algorithm.values()
    shared = {kind: size for kind, size in first.items() if all(each.get(kind) == size for each in others)}
    scoped: list[tuple[dict[str, Any], dict[str, int]]] = [({"on": case}, shared)]
    scoped += [({"on": case, "of": label}, dict(own.items() - shared.items())) for label, own in by_algorithm.items()]
    changes = []
    for scope, sizes in scoped:
        if sizes:
            problem = {"n_var": sizes.pop("n_var")} if "n_var" in sizes else {}
            changes.append(validated(Change, {**scope, **sizes, "problem": problem}))
    return changes
