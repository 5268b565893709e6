"""Zhang, Wang, Cui and Guo (2020): NSGA-II with Lévy steps and a three-parent crossover."""

from pathlib import Path

from moea.papers.hybrid import claims, figures, protocol
from moea.replication import Paper, Reading, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="hybrid",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(_FOLDER / "published.csv", runs=protocol.RUNS),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(protocol.SUBSTITUTED, variants_tried=11),
    extras=protocol.extras,
    microseconds=1.5,
)
