"""How often the rule for cells is wrong, on tables that are drawn from our own runs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from moea.core import Floats
from moea.replication._cells import judged_cells, rule_for
from moea.replication._evidence import Evidence
from moea.replication._further_runs import most_runs
from moea.replication._keys import SampleKey
from moea.replication._paper import PRINTED
from moea.replication._rule import APART, Rule, is_in_doubt

TABLES = 20


def error_counts(by_seed: Sequence[Evidence]) -> dict[str, int]:
    """Return how often the rule says "differs" of numbers that are made from our own runs.

    For each cell as printed, some of all the seeds' runs make a number, and the rule judges it by the other runs.
    Each of the numbers `drawn` is judged twice in three ways: unchanged, made larger and smaller by the margin, and
    made larger and smaller by a factor of two.
    """
    evidence, counts = by_seed[0], Counter[str]()
    rng = np.random.default_rng(0)
    for cell in judged_cells(evidence, PRINTED).itertuples():
        key = SampleKey(PRINTED, cell.case, cell.algorithm, cell.metric)
        pool = np.concatenate([each.all_runs(key) for each in by_seed])
        rule, n_first = rule_for(evidence, key), len(evidence.samples[key])
        if not np.isfinite(pool).all() or most_runs(evidence, key) == 0:  # imported runs ignore the seed
            continue
        for _ in range(TABLES):
            theirs, ours = np.split(rng.permutation(pool), [rule.n])
            counts.update(_differing(rule, float(rule.of(theirs)), ours[: most_runs(evidence, key)], n_first))
        counts["cells"] += 1
    return dict(counts)


def _differing(rule: Rule, printed: float, ours: Floats, n_first: int) -> dict[str, int]:
    first, last = rule.interval(ours[:n_first]), rule.interval(ours)

    def differs(number: float) -> bool:
        verdict = rule.verdict(first, number)
        return (rule.verdict(last, number) if is_in_doubt(verdict, n_first) else verdict) in APART

    factors = {"unchanged": 1.0, "at_the_margin": 1 + rule.margin, "factor_two": 2.0}
    return {"drawn": 1} | {name: differs(printed * by) + differs(printed / by) for name, by in factors.items()}
