"""How often the rule for cells is wrong, on tables that are drawn from our own runs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from moea.core import Floats
from moea.replication._cells import judged_cells, rule_for
from moea.replication._intervals import APART, Rule, is_in_doubt
from moea.replication._paper import Evidence
from moea.replication._protocol import PRINTED
from moea.replication._samples import Key

TABLES = 20


def error_counts(by_seed: Sequence[Evidence]) -> dict[str, int]:
    """For each cell as printed, some of all the seeds' runs make a number, and the rule judges it by the others.

    Each count but the first is of the numbers that differ, out of twice as many as were `drawn`: as they are, and
    when they are made larger and smaller by the margin, and by a factor of two.
    """
    evidence, counts = by_seed[0], Counter[str]()
    rng = np.random.default_rng(0)
    for cell in judged_cells(evidence, PRINTED).itertuples():
        key = Key(PRINTED, cell.case, cell.algorithm, cell.metric)
        pool = np.concatenate([each.all_runs(key) for each in by_seed])
        rule, n_first = rule_for(evidence, key), len(evidence.samples[key])
        if not np.isfinite(pool).all() or evidence.most_runs(key) == 0:  # others' files are the same for every seed
            continue
        for _ in range(TABLES):
            theirs, ours = np.split(rng.permutation(pool), [rule.n])
            counts.update(_differing(rule, float(rule.of(theirs)), ours[: evidence.most_runs(key)], n_first))
        counts["cells"] += 1
    return dict(counts)


def _differing(rule: Rule, printed: float, ours: Floats, n_first: int) -> dict[str, int]:
    first, last = rule.interval(ours[:n_first]), rule.interval(ours)

    def differs(number: float) -> bool:
        verdict = rule.verdict(first, number)
        return (rule.verdict(last, number) if is_in_doubt(verdict, n_first) else verdict) in APART

    factors = {"unchanged": 1.0, "at_the_margin": 1 + rule.margin, "factor_two": 2.0}
    return {"drawn": 1} | {name: differs(printed * by) + differs(printed / by) for name, by in factors.items()}
