"""The design of each protocol: which algorithms run on which problems, and the changes that are made to them."""

import fnmatch
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from moea.core import InputError, match
from moea.replication._paper import PRINTED
from moea.replication._specification import Change, PaperSpecification, ProtocolEntry
from moea.report import file_name
from moea.study import AlgorithmEntry, Entry, Pairing, ProblemEntry, Source, labelled, pairings_of, validated, within

E = TypeVar("E", bound=Entry)


def chosen(kind: str, wanted: Iterable[object] | None, valid: Iterable[str]) -> list[str]:
    """Return the valid labels that are wanted, where * stands for any text."""
    labels, found = list(valid), []
    for label in wanted or ():
        if label in labels:
            found.append(str(label))
        else:
            pattern = str(label).replace("[", "[[]").replace("?", "[?]")
            found += [each for each in labels if fnmatch.fnmatchcase(each, pattern)] or [match(kind, label, labels)]
    return list(dict.fromkeys(found))


@dataclass(frozen=True)
class _ScopedChange:
    """A change with the labels of the problems and the algorithms that it applies to. An empty list means all."""

    change: Change
    problems: Sequence[str]
    algorithms: Sequence[str]

    @classmethod
    def of(cls, change: Change, specification: PaperSpecification) -> "_ScopedChange":
        problems = chosen("problem", change.on, _labels(specification.problems))
        return cls(change, problems, chosen("algorithm", change.of, _labels(specification.algorithms)))

    def applies_to(self, pairing: Pairing) -> bool:
        is_on_it = not self.problems or pairing.problem.label in self.problems
        return is_on_it and (not self.algorithms or pairing.algorithm.label in self.algorithms)


@dataclass(frozen=True)
class Design:
    """A protocol before anything is loaded.

    Attributes
    ----------
    specification : PaperSpecification
        The paper's, with the protocol's own problems, algorithms and number of runs.
    changes : sequence
        All its changes. A later change overrides an earlier one.
    own_changes : sequence
        Those that another diagnosis takes over when it includes this one.
    new_options : sequence of str
        The options for all algorithms that this protocol is the first to set. Some algorithm must know each of them.
    takes_extra_algorithms : bool
        Whether the user's own algorithms join it. They do unless it lists its algorithms.
    """

    specification: PaperSpecification
    changes: Sequence[_ScopedChange]
    own_changes: Sequence[_ScopedChange]
    new_options: Sequence[str]
    takes_extra_algorithms: bool = True

    def pairings(self, extra_algorithms: Mapping[str, Any], source: Source) -> list[Pairing]:
        """Return each algorithm on each problem, after the changes and without those that they leave out."""
        extra = extra_algorithms if self.takes_extra_algorithms else {}
        entries = [validated(AlgorithmEntry, {"name": algorithm, "label": label}) for label, algorithm in extra.items()]
        specification = self.specification.model_copy(update={"algorithms": [*self.specification.algorithms, *entries]})
        pairings = []
        for pairing in pairings_of(specification):
            changes = [each.change for each in self.changes if each.applies_to(pairing)]
            if _last_given([False, *(change.leave_out for change in changes)]):
                continue
            measures = _last_given([specification.measures, *(change.measures for change in changes)])
            pairing = replace(pairing, measures=list(map(source.load, measures)), defaults=specification.operators)
            for change in changes:
                pairing = _changed(pairing, change, is_extra=pairing.algorithm.label in extra)
            pairings.append(pairing)
        return pairings


def designs_of(specification: PaperSpecification) -> dict[str, Design]:
    """Return the design of the printed protocol, and then of each diagnosis and experiment, by name."""
    with within("changes"):
        changes = [_ScopedChange.of(change, specification) for change in specification.changes]
    printed = Design(specification, changes, [], [*_options_for_all(specification.changes), *specification.operators])
    others: dict[str, Design] = {}
    for kind, entries in (("diagnosis", specification.diagnoses), ("experiment", specification.experiments)):
        for name, entry in entries.items():
            with within(f"{kind} {name}"):
                if name == PRINTED or name in others or file_name(name) != name:
                    raise InputError(
                        'its name must be new, and of small letters, digits and hyphens; "title" takes any text'
                    )
                others[name] = _varied(printed, entry, others, is_diagnosis=kind == "diagnosis")
    return {PRINTED: printed, **others}


def _varied(printed: Design, entry: ProtocolEntry, earlier: Mapping[str, Design], is_diagnosis: bool) -> Design:
    paper = printed.specification
    if is_diagnosis and entry.runs:
        raise InputError("a diagnosis has the paper's own number of runs; an experiment may have another")
    problems = _narrowed("problem", entry.problems, paper.problems, ProblemEntry, is_diagnosis)
    algorithms = _narrowed("algorithm", entry.algorithms, paper.algorithms, AlgorithmEntry, is_diagnosis)
    specification = paper.model_copy(
        update={"problems": problems, "algorithms": algorithms, "runs": entry.runs or paper.runs}
    )
    included = [earlier[name] for name in chosen("earlier diagnosis", entry.includes, earlier)]
    changes = [change for design in included for change in design.own_changes]
    changes += [_ScopedChange.of(change, specification) for change in entry.changes]
    # Where this protocol is included in another, its changes reach no further than its own problems and algorithms.
    own_problems = [] if entry.problems is None else _labels(problems)
    own_algorithms = [] if entry.algorithms is None else _labels(algorithms)
    own = [
        _ScopedChange(each.change, each.problems or own_problems, each.algorithms or own_algorithms) for each in changes
    ]
    options = _options_for_all(entry.changes)
    return Design(specification, [*printed.changes, *changes], own, options, entry.algorithms is None)


def _narrowed(kind: str, listed: list[Any] | None, entries: list[E], model: type[E], is_diagnosis: bool) -> list[E]:
    """Return the paper's entries whose labels are listed. An experiment may also list new entries, as tables."""
    if listed is None:
        return entries
    by_label = {entry.label: entry for entry in entries}
    narrowed: dict[str, E] = {}
    for item in listed:
        if not isinstance(item, dict):
            narrowed |= {label: by_label[label] for label in chosen(kind, [item], by_label)}
        elif is_diagnosis:
            raise InputError(f"a diagnosis names its {kind}s by their labels, and alters them under changes")
        else:
            entry = validated(model, labelled(f"{kind}s", [item])[0])
            narrowed[entry.label] = entry
    return list(narrowed.values())


def _changed(pairing: Pairing, change: Change, is_extra: bool) -> Pairing:
    if change.problem:
        pairing = replace(pairing, problem=pairing.problem.changed(change.problem))
    if change.indicators is not None:
        pairing = replace(pairing, indicators=change.indicators)
    if pairing.algorithm.files is not None:  # another tool's results cannot be changed
        return pairing
    if is_extra:  # the user's own algorithm keeps its own settings
        defaults = {**pairing.defaults, **change.algorithm} if change.is_for_all else pairing.defaults
        return replace(pairing, problem=pairing.problem.changed(change.sizes), defaults=defaults)
    algorithm = pairing.algorithm
    if change.is_for_all:
        options = {**pairing.options, **change.algorithm}
    else:
        algorithm = algorithm.changed(change.algorithm)
        options = {key: value for key, value in pairing.options.items() if key not in change.algorithm}
    keeps_pop_size = pairing.keeps_pop_size if change.pop_size is None else change.of is not None
    return replace(pairing, algorithm=algorithm.changed(change.sizes), options=options, keeps_pop_size=keeps_pop_size)


def _labels(entries: Sequence[Entry]) -> list[str]:
    return [entry.label for entry in entries]


def _options_for_all(changes: Sequence[Change]) -> list[str]:
    return [option for change in changes if change.is_for_all for option in change.algorithm]


def _last_given(values: Sequence[Any]) -> Any:
    return [value for value in values if value is not None][-1]
