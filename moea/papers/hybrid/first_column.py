"""The printed HSNSGA-II column beside plain NSGA-II, HSNSGA-II and its variants, all at one other budget."""

import pandas as pd

from moea.papers.hybrid.runs import POP_SIZE, PROPOSED, SUBSTITUTED, TRADITIONAL
from moea.replication import (
    AGREES,
    APART,
    INCONCLUSIVE,
    PRINTED,
    CellKey,
    Evidence,
    Pair,
    SampleKey,
    cells,
    median_factor,
    pairs,
)
from moea.report import Block, Heading, frame_table, plus_minus

OTHER_BUDGET = "population-100"
LEADS = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6", "dtlz2", "dtlz5")
TRAILS = ("dtlz1", "dtlz3", "dtlz4")


def _held_to_the_column(evidence: Evidence, algorithm: str) -> pd.DataFrame:
    """Return the cells that the algorithm's runs at the other budget would give in HSNSGA-II's place."""
    samples = {
        SampleKey(PRINTED, case, PROPOSED, "igd"): evidence.runs(OTHER_BUDGET, case, algorithm, "igd")
        for case in evidence.cases(PRINTED)
    }
    table = cells(Evidence.of_samples(evidence.paper, samples))
    return table[table.algorithm == PROPOSED]


def typical_factor(evidence: Evidence, algorithm: str) -> float:
    """Return the median factor between the algorithm's means and those printed for HSNSGA-II."""
    return median_factor(_held_to_the_column(evidence, algorithm))


def fit(evidence: Evidence) -> pd.DataFrame:
    """Return a row for each algorithm, with how near it comes to the printed means and deviations."""
    rows = []
    for algorithm in evidence.algorithms(OTHER_BUDGET, "igd"):
        held = _held_to_the_column(evidence, algorithm)
        rows.append(
            {
                "algorithm": algorithm,
                "agree": int((held.verdict == AGREES).sum()),
                "inconclusive": int((held.verdict == INCONCLUSIVE).sum()),
                "differ": int(held.verdict.isin(APART).sum()),
                "median factor": median_factor(held),
                "median factor of the deviations": median_factor(held.assign(factor=held["std"] / held.published_std)),
            }
        )
    return pd.DataFrame(rows)


def _side_by_side(evidence: Evidence) -> pd.DataFrame:
    cases = evidence.cases(PRINTED)
    printed = [evidence.paper.published.numbers[CellKey(case, PROPOSED, "igd")] for case in cases]
    columns = {"problem": cases, "published": [plus_minus(each.value, each.deviation) for each in printed]}
    for algorithm in dict.fromkeys(["nsga2", *evidence.algorithms(OTHER_BUDGET, "igd")]):
        held = _held_to_the_column(evidence, algorithm).to_dict("records")
        columns[algorithm] = [f"{plus_minus(cell['measured'], cell['std'])} ({cell['verdict']})" for cell in held]
    return pd.DataFrame(columns)


def budget_alone(evidence: Evidence) -> str:
    """Return how much of the printed pattern of leads and losses plain NSGA-II shows in that column."""
    leads = evidence.test(SUBSTITUTED, "igd", pairs(LEADS, [PROPOSED], TRADITIONAL))
    led = sum(all(leads[Pair(case, PROPOSED, rival)].wins for rival in TRADITIONAL) for case in LEADS)
    trails = evidence.test(SUBSTITUTED, "igd", pairs(TRAILS, ["nsga2"], [PROPOSED]))
    trailed = sum(test.wins for test in trails.values())
    return (
        f"At that budget plain NSGA-II beats NSGA-II, NNIA, PESA-II and SPEA2 of population {POP_SIZE} on {led} of "
        f"the {len(LEADS)} problems where HSNSGA-II is said to lead, and loses to that NSGA-II on {trailed} of the "
        f"{len(TRAILS)} where it is said to trail. This is a measurement of NSGA-II, and no verdict on HSNSGA-II."
    )


def blocks(evidence: Evidence) -> list[Block]:
    caption = (
        "The printed HSNSGA-II column beside runs with population 100 and 10,000 "
        "evaluations on every problem, with the unnormalised ZDT. Each is judged as a cell of that column, "
        "on these runs alone."
    )
    return [
        Heading("Which runs fit the printed HSNSGA-II column?"),
        frame_table("first-column", caption, _side_by_side(evidence)),
        frame_table("first-column-fit", "How near each comes to the printed HSNSGA-II column.", fit(evidence)),
        budget_alone(evidence),
    ]
