"""What the paper says of repeated parents, of Lévy steps, and of ZDT3's last segment."""

import numpy as np

from moea.papers.hybrid.runs import PARENTS, PROPOSED, levy_sample
from moea.replication import MARGIN, Evidence, Judgement, Pair, by_tests, span, tally

REPEATS = 15
MOST_REPEATS = 32
LEVY_LIMIT = 1.8
LEVY_PERCENT = 93


def repeats(evidence: Evidence, protocol: str) -> Judgement:
    places = evidence.mean(PARENTS, "zdt2", "nsga2", "repeated_places")
    peaks = evidence.runs(PARENTS, "zdt2", "nsga2", "most_repeated_places")
    individuals = evidence.mean(PARENTS, "zdt2", "nsga2", "repeated_individuals")
    note = (
        f"On average {places:.1f} places in the mating pool repeat an earlier one, and the runs peak at "
        f"{span(peaks, '.0f')}. Counted the other way, {individuals:.1f} individuals are chosen more than once; "
        f"but that count cannot exceed half the parents, and the paper's reaches {MOST_REPEATS}."
    )
    return tally({"zdt2": abs(places - REPEATS) <= MARGIN * REPEATS}, note)


def levy_range(evidence: Evidence, protocol: str) -> Judgement:
    inside = np.abs(levy_sample(evidence.request.seed)) <= LEVY_LIMIT
    chance = (inside.reshape(-1, 100).sum(axis=1) >= LEVY_PERCENT).mean()
    note = (
        f"{inside.mean():.1%} of {len(inside):,} steps do. "
        f"The paper counted 100 steps, and {chance:.1%} of such samples reach {LEVY_PERCENT}."
    )
    return tally({"eqs. 3–4": abs(100 * float(inside.mean()) - LEVY_PERCENT) <= 2}, note)


def last_segment(evidence: Evidence, protocol: str) -> Judgement:
    proposed_reaches = 1 - evidence.mean(protocol, "zdt3", PROPOSED, "misses_last_segment")
    nsga2_reaches = 1 - evidence.mean(protocol, "zdt3", "nsga2", "misses_last_segment")
    return by_tests(
        evidence.test(protocol, "misses_last_segment", [Pair("zdt3", PROPOSED, "nsga2")]),
        f"A point lies in that segment's range of f1 in {proposed_reaches:.0%} of its runs, "
        f"and in {nsga2_reaches:.0%} of NSGA-II's.",
        provided=lambda pair: proposed_reaches > 0.5 > nsga2_reaches,
    )
