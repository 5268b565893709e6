"""The keys of a paper file: those of a study, and the published numbers, claims and diagnoses besides."""

from typing import Annotated, Any

from pydantic import StrictStr

from moea.core import real_number
from moea.replication._paper import MOST_RUNS, PRINTED, BestFit, SetAside
from moea.replication.tables import TableKeys
from moea.study import Count, Flag, IndicatorList, Listed, Model, Sizes, StudySpecification, Text, checked

Labels = Listed[Any]  # of problems, algorithms or protocols, in which * stands for any text
NonNegative = Annotated[float, checked(real_number, 0)]


class Change(Sizes):
    """A change to the algorithms `of` on the problems `on`. Where either is not given, it is to all of them."""

    on: Labels | None = None
    of: Labels | None = None
    problem: dict[str, Any] = {}
    algorithm: dict[str, Any] = {}
    indicators: IndicatorList | None = None
    measures: Listed[StrictStr] | None = None
    leave_out: Flag | None = None

    @property
    def is_for_all(self) -> bool:
        """Whether its options go to every algorithm that knows them."""
        return self.of is None and "name" not in self.algorithm


class ProtocolEntry(Model):
    """A diagnosis or an experiment: the printed study with changes."""

    title: Text = ""
    text: Text = ""
    problems: Labels | None = None
    algorithms: Labels | None = None
    includes: Labels = []
    changes: Listed[Change] = []
    runs: Count | None = None
    in_paper: Flag = False


class ComparisonEntry(Model):
    """Which algorithms are said to be better than which, or as good, on which problems and by which indicator."""

    better: Labels | None = None
    than: Labels | None = None
    as_good: Labels | None = None
    as_: Labels | None = None
    on: Labels | None = None
    by: Any = None


class ClaimEntry(ComparisonEntry):
    """A claim of the paper. It is a comparison, or has a `judge` of its own, or is `untestable`."""

    statement: Text = ""
    name: Text = ""
    also: Listed[ComparisonEntry] = []
    most: Flag = False
    at_least: NonNegative | None = None
    less_than: NonNegative | None = None
    untestable: Text = ""
    in_: Any = None
    under: Labels = []
    judge: StrictStr = ""
    arguments: dict[str, Any] = {}
    reads: Labels = []
    timed: Flag | None = None


class FrontEntry(Model):
    """A figure of the median runs on one problem."""

    problem: Any
    name: Text = ""
    caption: Text = ""
    algorithms: Labels | None = None
    by: Any = None
    in_: Any = PRINTED
    shows: Text = ""
    claim: Any = None


class PythonKeys(Model):
    """The functions of a built-in paper as `module:name`, and what they measure. docs/paper-files.md explains them."""

    adjust_studies: StrictStr = ""
    extra_trials: StrictStr = ""
    joint_samples: StrictStr = ""
    finding: StrictStr = ""
    on_time: StrictStr = ""
    explanation: StrictStr = ""
    headline: StrictStr = ""
    exhibits: StrictStr = ""
    remarks: StrictStr = ""
    metrics: Listed[StrictStr] = []
    substitute_metrics: Listed[StrictStr] = []
    set_aside: Listed[SetAside] = []
    compares_sorters: Flag = False


class PaperSpecification(StudySpecification, TableKeys):
    """What a paper file says, as docs/paper-files.md explains. Nothing that it names has been loaded yet."""

    title: Text = ""
    citation: Text = ""
    says: Text = ""
    method: Text = ""
    choices: Text = ""
    operators: dict[str, Any] = {}
    measures: Listed[StrictStr] = []
    changes: Listed[Change] = []
    diagnoses: dict[str, ProtocolEntry] = {}
    experiments: dict[str, ProtocolEntry] = {}
    best_reading: BestFit = BestFit(name=PRINTED)
    claims: Listed[ClaimEntry] = []
    main: Labels = []
    proposed: Labels = []
    close_margin: Flag = True
    most_runs: Count = MOST_RUNS
    captions: dict[str, Text] = {}
    fronts: Listed[FrontEntry] = []
    preview: Labels = []
    python: PythonKeys = PythonKeys()
    microseconds: NonNegative | None = None  # paper files of 0.3.0 may have it, and it has no effect
