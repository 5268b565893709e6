"""What a paper declares."""

import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from moea.core import Floats
from moea.replication._protocol import PRINTED, Protocol, Request, Trial
from moea.replication._published import Entry, Published
from moea.report import Block

if TYPE_CHECKING:
    from moea.replication._claims import Outcome
    from moea.replication._evidence import Evidence, Key


@dataclass(frozen=True)
class Prose:
    """A paper's prose.toml.

    Attributes:
        claims: what the paper claims, in one plain sentence for the first page.
        choices: what was reconstructed or had to be chosen.
        protocols: a description of each, by its name.
        headings: a few words for each but the printed one, by its name.
    """

    title: str
    citation: str
    claims: str
    choices: str
    protocols: Mapping[str, str]
    headings: Mapping[str, str]

    def heading(self, protocol: str) -> str:
        return "As printed" if protocol == PRINTED else self.headings[protocol]


def read_prose(path: Path) -> Prose:
    """Reads the prose.toml at `path`, in which line breaks mean nothing."""
    content = tomllib.loads(path.read_text(encoding="utf-8"))
    protocols = {name: " ".join(text.split()) for name, text in content.pop("protocols").items()}
    headings = content.pop("headings", {})
    texts = {name: " ".join(text.split()) for name, text in content.items()}
    return Prose(protocols=protocols, headings=headings, **texts)


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, and the code that decides it.

    Attributes:
        judge: called as `judge(evidence, protocol)` for each of `protocols`. It reads samples and no records, so
            that it can be tested on made-up ones.
        timed: whether it rests on timed runs, which are not made again for other seeds.
        also_reads: protocols that it needs besides the one that it is judged under and the printed one.
    """

    name: str
    statement: str
    judge: Callable[["Evidence", str], "Outcome"]
    protocols: tuple[str, ...] = (PRINTED,)
    timed: bool = False
    also_reads: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reading:
    """The one `protocol` put forward for the paper's whole table.

    `variants_tried` is the size of the search that it was chosen from, if there was one; it is then exploratory.
    """

    protocol: str
    variants_tried: int | None = None


@dataclass(frozen=True, kw_only=True)
class SetAside:
    """A column that is not judged, for a `reason` that does not depend on what was measured."""

    algorithm: str
    metric: str
    reason: str


@dataclass(frozen=True)
class Findings:
    """What came of a paper.

    Attributes:
        found: one plain sentence for the first page, which answers the prose's `claims`. It rests on no time, so it
            repeats exactly, and the README quotes it.
        headline: what matters most, in the paper's own terms. It opens the paper's page.
        blocks: the paper's tables and figures.
        remarks: on cells that do not agree.
        on_time: a second sentence, if the paper claims something of time.
    """

    found: str
    headline: str
    blocks: list[Block]
    remarks: Mapping[Entry, str] = field(default_factory=dict)
    on_time: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class Paper:
    """A paper to replicate.

    Attributes:
        proposed: the algorithm that the others are tested against, and that times are divided by.
        protocols: the printed protocol first, and then the diagnoses and experiments.
        extras: runs that fit no protocol, such as the timing of one part. They are not held to the tables.
        joint_samples: samples that no one run gives, such as how far one algorithm's front covers another's.
        stand_ins: metrics that the paper does not print, and that cells.csv lists all the same.
        compares_sorters: whether a guest needs a sorter of its own to take part.
        figure_protocols: the experiments behind the paper's own figures, which are run with the printed protocol.
        microseconds: roughly what an evaluation costs in its runs. It only steers the estimate of the time left.
    """

    name: str
    prose: Prose
    published: Published
    proposed: str
    protocols: Callable[[Request], list[Protocol]]
    claims: Sequence[Claim]
    findings: Callable[["Evidence"], Findings]
    best_reading: Reading
    extras: Callable[[Request], list[Trial]] = lambda request: []
    joint_samples: Callable[["Evidence"], Mapping["Key", Floats]] = lambda evidence: {}
    set_aside: Sequence[SetAside] = ()
    stand_ins: Sequence[str] = ()
    compares_sorters: bool = False
    figure_protocols: Sequence[str] = ()
    microseconds: float = 1.0

    def as_printed(self) -> "Paper":
        """Without its diagnoses, and without the experiments that the paper lacks."""
        kept = {PRINTED, *self.figure_protocols, *(name for claim in self.claims for name in claim.also_reads)}

        def protocols(request: Request) -> list[Protocol]:
            parts = [part for part in self.protocols(request) if part.name in kept]
            return [part if part.name == PRINTED else replace(part, judged=False) for part in parts]

        return replace(
            self,
            protocols=protocols,
            claims=[replace(claim, protocols=(PRINTED,)) for claim in self.claims if PRINTED in claim.protocols],
            best_reading=Reading(PRINTED),
        )
