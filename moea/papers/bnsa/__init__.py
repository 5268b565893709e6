"""Liu, Zeng and Zhao (2011, year inferred): a fast bi-objective non-dominated sort."""

from pathlib import Path

from moea.papers.bnsa import claims, figures, protocol
from moea.replication import Paper, Reading, SetAside, read_prose, read_published

_FOLDER = Path(__file__).parent

PAPER = Paper(
    name="bnsa",
    prose=read_prose(_FOLDER / "prose.toml"),
    published=read_published(_FOLDER / "published.csv", runs=protocol.RUNS),
    proposed=protocol.PROPOSED,
    protocols=protocol.protocols,
    claims=claims.CLAIMS,
    findings=figures.findings,
    best_reading=Reading(protocol.COMBINED, protocol.VARIANTS_TRIED),
    extras=protocol.extras,
    set_aside=[
        SetAside(algorithm=sorter, metric="fronts", reason="the same fronts as fnsa, counted once")
        for sorter in ("apns", "nsto")
    ],
    compares_sorters=True,
    microseconds=2.5,
)
