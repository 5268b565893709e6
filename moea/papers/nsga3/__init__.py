"""Deb and Jain (2014), part I: NSGA-III against MOEA/D with 3 to 15 objectives."""

from pathlib import Path

from moea.papers.nsga3 import claims, figures, protocol
from moea.replication import Paper, Reading, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="nsga3",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(
        _FOLDER / "published.csv", runs=protocol.RUNS, variants={7: protocol.SCALED, 8: protocol.SCALED}
    ),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(protocol.AXIS_TOLERANCE, variants_tried=5),
    microseconds=3.0,
)
