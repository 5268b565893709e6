"""The part of the page that says which of the papers' ideas help, with each form of SBX."""

from collections.abc import Iterator

import pandas as pd

from moea.league import _protocol as protocol
from moea.league._protocol import DEBS, TEXTBOOK
from moea.league._standings import ideas, medians
from moea.report import Block, Table

ALL = "all problems"
_WHOSE = {DEBS: "Deb's", TEXTBOOK: "the textbook's"}


def by_family(scores: pd.DataFrame) -> pd.DataFrame:
    """Return the verdict on each idea over all problems, and in each family."""
    parts = [(ALL, scores), *scores.groupby("family", sort=False)]
    return pd.concat([ideas(part).assign(family=name) for name, part in parts], ignore_index=True)


def blocks(scores: pd.DataFrame) -> Iterator[Block]:
    """Yield the section on the ideas."""
    verdicts, values = by_family(scores), medians(scores)
    textbook = (values[protocol.with_crossover(protocol.BASELINE, TEXTBOOK)] / values[protocol.BASELINE]).median()
    yield (
        "Each idea is tested against the same algorithm without it, once with each of two forms of the crossover SBX. "
        "Deb's form crosses half of the variables, and most libraries have it. The textbook's crosses all of them. "
        f"With that, NSGA-II itself ends {textbook:.2f} times as far from the front on the median problem, "
        "so an idea that helps only there may just make up for the crossover."
    )
    for idea in protocol.IDEAS:
        if idea.meaning:
            yield sentence(f"{idea.name} ({idea.meaning})", verdicts[verdicts.idea == idea.name])
    yield _table_by_family(verdicts)
    yield "The fast bi-objective sort is not among the ideas: a sorter changes no result, only the time."


def sentence(name: str, verdicts: pd.DataFrame) -> str:
    """Return the verdict over all problems, and then the families that have a settled verdict of another kind."""
    overall = verdicts[verdicts.family == ALL].set_index("crossover").verdict
    debs, textbook = overall.replace("unsettled", "is unsettled")[[DEBS, TEXTBOOK]]
    text = f"{name[0].upper()}{name[1:]}: "
    if debs == textbook:
        text += f"the idea {debs} with either crossover."
    else:
        text += f"the verdict turns on the crossover. The idea {debs} with Deb's, and {textbook} with the textbook's."
    others = verdicts[(verdicts.verdict != verdicts.crossover.map(overall)) & (verdicts.verdict != "unsettled")]
    exceptions = [
        f"with {_WHOSE[crossover]} it {verdict} in {' and '.join(rows.family)}"
        for (crossover, verdict), rows in others.groupby(["crossover", "verdict"])
    ]
    return f"{text} But {'; '.join(exceptions)}." if exceptions else text


def _table_by_family(verdicts: pd.DataFrame) -> Table:
    better, worse = (verdicts.filter(like=kind).sum(axis=1).astype(str) for kind in ("better", "worse"))
    cells = verdicts.assign(
        text=verdicts.verdict + " (" + better + " / " + worse + ")",
        turns=verdicts.groupby(["idea", "family"]).verdict.transform("nunique") > 1,
    )
    rows, bold = [], set()
    for row, ((idea, crossover), part) in enumerate(cells.groupby(["idea", "crossover"], sort=False)):
        rows.append([idea, crossover, *part.text])
        bold |= {(row, column) for column, turns in enumerate(part.turns, start=2) if turns}
    caption = (
        "In brackets: the problems on which an idea is significantly better / worse. It helps if it is more often "
        "better in each half, hurts if it is more often worse in each, and is otherwise unsettled. A verdict in bold "
        "turns on the crossover. The more problems are tested together, the stricter the test, so rows do not add up."
    )
    header = ["idea", "SBX", *verdicts.family.unique()]
    return Table("ideas-by-family", caption, header, rows, verdicts, bold=bold, key_columns=2, prose=True)
