"""Wang, Xu and Guo: NSGA-II with self-adapting rates and indices."""

from pathlib import Path

from moea.papers.adaptive import claims, figures, protocol
from moea.replication import Paper, Reading, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="adaptive",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(_FOLDER / "published.csv", runs=protocol.RUNS),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(protocol.UNBOUNDED, variants_tried=35),
    microseconds=0.5,
)
