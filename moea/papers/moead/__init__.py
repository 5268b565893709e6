"""Zhang and Li (2007): MOEA/D against NSGA-II on continuous problems."""

from pathlib import Path

from moea.papers.moead import claims, figures, protocol
from moea.replication import PRINTED, Paper, Reading, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="moead",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(_FOLDER / "published.csv", runs=protocol.RUNS),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(PRINTED),
    joint_samples=protocol.coverages,
    figure_protocols=[protocol.NORMALISATION, protocol.NEIGHBOURHOOD, protocol.SMALL_POPULATION, protocol.SCALABILITY],
    microseconds=2.0,
)
