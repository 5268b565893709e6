"""Li and Zheng (2009, year inferred): diversity maintenance by a spanning tree."""

from pathlib import Path

from moea.papers.spanning_tree import claims, figures, protocol
from moea.replication import Paper, Reading, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="spanning-tree",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(_FOLDER / "published.csv", runs=protocol.RUNS),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(protocol.COMBINED, protocol.VARIANTS_TRIED),
    extras=protocol.extras,
    stand_ins=["evenness"],
    microseconds=2.0,
)
