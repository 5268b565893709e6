"""A protocol as a paper's file has it: the printed one, a diagnosis or an experiment."""

from dataclasses import dataclass, field

from moea.core import InputError, whole_number
from moea.paperfile._changes import Change, Table, entries_of
from moea.paperfile._keys import Keys, Source, chosen, within
from moea.replication import PRINTED
from moea.study import check_count_of_runs

KEYS = ("title", "text", "problems", "algorithms", "includes", "changes", "runs", "in_paper")


@dataclass(frozen=True)
class Design:
    """Its entries by label, and all its `changes`. `own_changes` are those that another includes with it."""

    name: str
    problems: dict[str, Table]
    algorithms: dict[str, Table]
    changes: list[Change]
    runs: int
    judged: bool = True
    takes_guests: bool = True
    n_inherited: int = 0  # of the changes, from the printed protocol and other diagnoses
    own_changes: list[Change] = field(default_factory=list)

    def __post_init__(self) -> None:
        check_count_of_runs(len(self.problems), len(self.algorithms), self.runs)

    @classmethod
    def as_printed(cls, keys: Keys, source: Source) -> "Design":
        problems, algorithms = (entries_of(key, keys.get(key), source) for key in ("problems", "algorithms"))
        with within("changes"):
            changes = [Change.read(each, list(problems), list(algorithms), source) for each in keys.listed("changes")]
        return cls(PRINTED, problems, algorithms, changes, whole_number("runs", keys.get("runs", 20), 1))

    def varied(self, name: str, keys: Keys, judged: bool, earlier: dict[str, "Design"], source: Source) -> "Design":
        """The diagnosis or the experiment that these `keys` make of the printed protocol."""
        problems = _narrowed("problem", keys, self.problems, judged, source)
        algorithms = _narrowed("algorithm", keys, self.algorithms, judged, source)
        included = [
            each
            for other in keys.labels("includes", "earlier diagnosis", earlier)
            for each in earlier[other].own_changes
        ]
        changes = [Change.read(each, list(problems), list(algorithms), source) for each in keys.listed("changes")]
        if judged and "runs" in keys:
            raise InputError("a diagnosis has the paper's own number of runs; an experiment may have another")
        scope = [
            list(entries) if key in keys else None
            for key, entries in (("problems", problems), ("algorithms", algorithms))
        ]
        return Design(
            name,
            problems,
            algorithms,
            [*self.changes, *included, *changes],
            whole_number("runs", keys.get("runs", self.runs), 1),
            judged,
            takes_guests="algorithms" not in keys,
            n_inherited=len(self.changes) + len(included),
            own_changes=[change.within(*scope) for change in (*included, *changes)],
        )


def _narrowed(kind: str, keys: Keys, entries: dict[str, Table], judged: bool, source: Source) -> dict[str, Table]:
    """Labels choose among the paper's `entries`. An experiment may bring new ones, as tables."""
    if f"{kind}s" not in keys:
        return entries
    narrowed: dict[str, Table] = {}
    for item in keys.listed(f"{kind}s"):
        if not isinstance(item, dict):
            narrowed |= {label: entries[label] for label in chosen([item], kind, entries)}
        elif judged:
            raise InputError(f"a diagnosis names its {kind}s by their labels, and alters them under changes")
        else:
            narrowed |= entries_of(f"{kind}s", [item], source)
    return narrowed
