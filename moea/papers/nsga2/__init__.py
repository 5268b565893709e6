"""Deb, Pratap, Agarwal and Meyarivan (2002): the baseline, and a tutorial's example of it."""

from pathlib import Path

from moea.papers.nsga2 import claims, figures, protocol
from moea.replication import Paper, Reading, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="nsga2",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(
        _FOLDER / "published.csv", runs=protocol.RUNS, spread_is_variance=True, variants=protocol.VARIANTS
    ),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(protocol.COMBINED, protocol.VARIANTS_TRIED),
    figure_protocols=[protocol.TUTORIAL],
)
