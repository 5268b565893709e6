"""A paper that is ready to replicate: its studies, its published numbers and its claims."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from moea.core import Floats
from moea.execution.statistics import Difference
from moea.indicators import INDICATORS, Indicator
from moea.replication._judgements import Judgement
from moea.replication._keys import Pair, SampleKey
from moea.replication.tables import CellKey, Published
from moea.report import Block, Figure
from moea.study import Count, Model, Study, Text, Trial
from moea.study.conventions import Conventions

PRINTED = "printed"  # the name of the paper's own protocol
QUICK_RUNS = 2
MOST_RUNS = 200  # that a cell in doubt gets

AnyEvidence = Any  # an `Evidence`, whose module imports this one


@dataclass(frozen=True, eq=False)
class Request:
    """What the user has asked `moea replicate` for.

    Attributes
    ----------
    quick : bool
        Whether it is a preview from few runs.
    extra_algorithms : mapping
        The user's own algorithms by label, which join the paper's as further columns.
    rechecks : tuple of int
        Further seeds with which to judge the claims again.
    printed : bool
        Whether to run only what the paper itself shows.
    """

    seed: int
    quick: bool = False
    extra_algorithms: Mapping[str, Any] = field(default_factory=dict)
    rechecks: tuple[int, ...] = ()
    printed: bool = False

    def runs(self, in_full: int) -> int:
        """Return the number of runs to make where the full replication makes so many."""
        return min(in_full, QUICK_RUNS) if self.quick else in_full


@dataclass(frozen=True)
class Protocol:
    """The description of one of a paper's studies: the printed one, a diagnosis or an experiment.

    Attributes
    ----------
    is_judged : bool
        Whether its scores are held to the published numbers. An experiment's are not.
    in_paper : bool
        Whether the paper itself shows it, so that `--printed` runs it.
    """

    title: str
    text: str = ""
    is_judged: bool = True
    in_paper: bool = False


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, and the code that decides it.

    Attributes
    ----------
    judge : callable
        It is called as `judge(evidence, protocol)` for each of the `protocols`. It reads scores and no records, so
        that it can be tested on made-up scores.
    timed : bool
        Whether it rests on timed runs, which are not made again for other seeds.
    also_reads : tuple of str
        The protocols that it needs besides the printed one and the one that it is judged under.
    tests : callable
        It returns the tests behind the verdict, by metric and pair. A table with the same pair shows their signs.
    """

    name: str
    statement: str
    judge: Callable[[AnyEvidence, str], Judgement]
    protocols: tuple[str, ...] = (PRINTED,)
    timed: bool = False
    also_reads: tuple[str, ...] = ()
    tests: Callable[[AnyEvidence, str], Mapping[tuple[str, Pair], Difference]] = lambda evidence, protocol: {}


class BestFit(Model):
    """The best-fitting settings: the one protocol that is put forward to explain the paper's whole table.

    Attributes
    ----------
    name : str
        The name of that protocol.
    variants_tried : int or None
        The number of variants that it was chosen from, if there was a search. It is then exploratory.
    claims_under : str
        If it does not run the paper's own method, the nearest diagnosis that does.
    """

    SHORT_FORM = "name"

    name: Text
    variants_tried: Count | None = None
    claims_under: Text = ""


class SetAside(Model):
    """A column that is not judged, for a `reason` that does not depend on what was measured."""

    algorithm: Text
    metric: Text
    reason: Text


@dataclass(frozen=True)
class Findings:
    """What a paper's page says of the results.

    Attributes
    ----------
    found : str
        The answer to the paper's main claim in a few words, and then the one or two numbers that support it. It rests
        on no time and on no diagnosis, so it is the same in every report, and the README quotes it.
    headline : str
        What else matters most, in the paper's own terms.
    blocks : list
        The paper's tables and figures.
    remarks : mapping
        Remarks on cells that do not agree.
    on_time : str
        A second sentence, if the paper claims something about time.
    explanation : str
        What the diagnoses add to the finding, if they were run.
    """

    found: str
    headline: str
    blocks: list[Block]
    remarks: Mapping[CellKey, str] = field(default_factory=dict)
    on_time: str = ""
    explanation: str = ""

    @property
    def papers_figures(self) -> list[Figure]:
        """The figures that redraw one of the paper's or are compared with it, in the order of their numbers there."""
        figures = [block for block in self.blocks if isinstance(block, Figure)]
        own = [figure for figure in figures if figure.comparison or _number_in_the_paper(figure) < math.inf]
        return sorted(own, key=_number_in_the_paper)


def _number_in_the_paper(figure: Figure) -> float:
    found = re.match(r"Figs?\. (\d+)", figure.caption)
    return int(found[1]) if found else math.inf


@dataclass(frozen=True)
class Recognition:
    """How a sample of a paper's numbers fitted each library's conventions, where the paper names none.

    Attributes
    ----------
    is_match : bool
        Whether the conventions that were chosen fit well, and clearly better than any others.
    fitting : mapping
        By the name of the conventions, how many of the `n_numbers` fitted.
    """

    is_match: bool
    n_numbers: int
    fitting: Mapping[str, int]


@dataclass(frozen=True, kw_only=True, eq=False)
class Paper:
    """A paper to replicate. The texts, `most_runs` and `seed` are those of its file.

    Attributes
    ----------
    protocols : mapping
        The printed protocol first, and then the diagnoses and the experiments, by name.
    study : callable
        It builds the study of a protocol, given its name and the request.
    side_claims : sequence of str
        The names of the claims that are no part of what the paper mainly `says`, and so do not decide the finding.
    proposed : str
        The algorithm that the others are tested against, and whose time theirs are divided by.
    indicators : mapping
        The indicator behind each metric that has one. Other metrics are costs, such as counts and times.
    adjust_studies : callable
        It takes the built studies and the request, and may add timed runs or change what the runs record.
    extra_trials : callable
        It returns runs that belong to no protocol, such as the timing of one operator alone.
    joint_samples : callable
        It returns samples that no single run gives, such as how far one algorithm's front covers another's.
    substitute_metrics : sequence of str
        Metrics that the paper does not print, and that cells.csv lists all the same.
    compares_sorters : bool
        Whether an extra algorithm needs a sorter of its own to take part.
    is_built_in : bool
        If so, its pages spell names as the papers do. A user's labels stay as they are.
    conventions : Conventions or None
        The library's conventions that its studies follow. Unless it `names_conventions`, they are found out first.
    close_margin : bool
        Whether the cells in which we match that library are judged by the close margin.
    under : callable
        Given the name of other conventions, it returns the paper under those, or None if it cannot be run so.
    drafted_file : callable or None
        For a table without a paper file: it returns the text of one, given its folder and `close_margin`.
    """

    name: str
    title: str
    citation: str = ""
    says: str = ""
    choices: str = ""
    protocols: Mapping[str, Protocol]
    study: Callable[[str, Request], Study]
    published: Published
    proposed: str
    claims: Sequence[Claim]
    side_claims: Sequence[str] = ()
    findings: Callable[[AnyEvidence], Findings]
    best_fit: BestFit
    indicators: Mapping[str, Indicator] = field(default_factory=lambda: INDICATORS)
    adjust_studies: Callable[[list[Study], Request], list[Study]] = lambda studies, request: studies
    extra_trials: Callable[[Request], list[Trial]] = lambda request: []
    joint_samples: Callable[[AnyEvidence], Mapping[SampleKey, Floats]] = lambda evidence: {}
    set_aside: Sequence[SetAside] = ()
    substitute_metrics: Sequence[str] = ()
    compares_sorters: bool = False
    most_runs: int = MOST_RUNS
    seed: int | None = None
    is_built_in: bool = True
    conventions: Conventions | None = None
    names_conventions: bool = True
    close_margin: bool = True
    under: Callable[[str], "Paper | None"] = lambda conventions: None
    recognition: Recognition | None = None
    drafted_file: Callable[[Path, bool], str] | None = None
    _studies: dict[Request, list[Study]] = field(default_factory=dict, init=False, repr=False)

    def studies(self, request: Request) -> list[Study]:
        """Return a study for each protocol. A run that two of them have in common is made only once."""
        if request not in self._studies:
            studies = [self.study(name, request) for name in self.protocols]
            self._studies[request] = self.adjust_studies(studies, request)
        return self._studies[request]

    def trials(self, request: Request) -> list[Trial]:
        """Return every run that the paper needs with the request's own seed."""
        return [trial for study in self.studies(request) for trial in study.trials()] + self.extra_trials(request)

    @property
    def main_claims(self) -> list[Claim]:
        """The claims that the finding answers."""
        return [claim for claim in self.claims if claim.name not in self.side_claims]

    def higher_is_better(self, metric: str) -> bool:
        """Return the direction in which algorithms are compared by a metric."""
        return metric in self.indicators and self.indicators[metric].higher_is_better

    def as_printed(self) -> "Paper":
        """Return the paper without its diagnoses, and without the experiments that it does not show itself."""
        needed = {name for claim in self.claims for name in claim.also_reads}
        protocols = {
            name: replace(protocol, is_judged=name == PRINTED)
            for name, protocol in self.protocols.items()
            if name == PRINTED or protocol.in_paper or name in needed
        }
        claims = [replace(claim, protocols=(PRINTED,)) for claim in self.claims if PRINTED in claim.protocols]
        return replace(self, protocols=protocols, claims=claims, best_fit=BestFit(name=PRINTED))
