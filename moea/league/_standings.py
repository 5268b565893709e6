"""From scores to answers. `scores` has a row per run: family, n_obj, half, problem, algorithm, run, value and seconds.

Lower values are better. Whatever is chosen is chosen on one half of the problems, and confirmed on the other.
"""

import numpy as np
import pandas as pd

from moea.execution.statistics import Difference, compare, friedman
from moea.league._problems import CHOOSING, CONFIRMING, HALVES
from moea.league._protocol import BASELINE, CROSSOVERS, ENTRANTS, FINEST, IDEAS, with_crossover

_CASE = ["family", "half", "n_obj", "problem"]


def medians(scores: pd.DataFrame) -> pd.DataFrame:
    """Return the medians with a row per problem and a column per algorithm, and NaN where one was not run."""
    values = scores.assign(value=_comparable(scores.value))
    return values.pivot_table(index=_CASE, columns="algorithm", values="value", aggfunc="median", sort=False)


def behind(scores: pd.DataFrame) -> pd.DataFrame:
    """Return each entrant's median over that of the best entrant, on each problem."""
    table = _of_entrants(medians(scores))
    return table.div(table.min(axis=1), axis=0)


def typical(factors: pd.DataFrame) -> pd.DataFrame:
    """Return the geometric mean in each family."""
    return np.exp(np.log(factors).groupby("family", sort=False).mean())


def standings(scores: pd.DataFrame) -> pd.DataFrame:
    """Return each entrant's Friedman ranks and run time, best first. One that skips a problem comes last on it."""
    values = _of_entrants(medians(scores))
    table = pd.DataFrame(index=values.columns)
    for half in HALVES:
        table[half] = friedman(values.xs(half, level="half").to_numpy()).mean_ranks
    table["mean_rank"] = friedman(values.to_numpy()).mean_ranks
    table["seconds"] = _seconds(scores)
    return table.sort_values("mean_rank", kind="stable").reset_index()


def choice(scores: pd.DataFrame) -> dict[str, object]:
    """Return the entrant with the best mean rank on the choosing half, and how it does on the other."""
    ranks = standings(scores).set_index("algorithm").reindex(_of_entrants(medians(scores)).columns)
    return _confirmation(scores, ranks[CHOOSING], ranks[CONFIRMING])


def safest(scores: pd.DataFrame) -> dict[str, object]:
    """Return the same for the entrant that is least behind in its worst family, of those that run every problem."""
    factors = behind(scores).dropna(axis=1)
    return _confirmation(scores, *(typical(factors.xs(half, level="half")).max() for half in HALVES))


def distances(scores: pd.DataFrame, chosen: object) -> dict[str, object]:
    """Return how far an entrant is behind on the confirming half: in its worst family, and on its worst problem."""
    factors = behind(scores).xs(CONFIRMING, level="half")
    worst = typical(factors).max()
    return {"behind": worst[chosen], "baseline_behind": worst[BASELINE], "behind_at_worst": factors[chosen].max()}


def ideas(scores: pd.DataFrame) -> pd.DataFrame:
    """Count, by idea and form of SBX, the problems of each half on which it is significantly better or worse."""
    rows, values = [], medians(scores)
    for idea in IDEAS:
        for crossover in CROSSOVERS:
            using, without = with_crossover(idea.using, crossover), with_crossover(idea.without, crossover)
            row: dict[str, object] = {"idea": idea.name, "crossover": crossover}
            balances = []
            for half in HALVES:
                tests = _tests(scores[scores.half == half], using, without)
                better, worse = sum(test.wins for test in tests), sum(test.loses for test in tests)
                row |= {f"better_{half}": better, f"worse_{half}": worse}
                balances.append(better - worse)
            row["median_ratio"] = (values[using] / values[without]).median()
            row["verdict"] = "helps" if min(balances) > 0 else "hurts" if max(balances) < 0 else "unsettled"
            rows.append(row)
    return pd.DataFrame(rows)


def _confirmation(scores: pd.DataFrame, choosing: pd.Series, confirming: pd.Series) -> dict[str, object]:
    chosen, seconds = choosing.idxmin(), _seconds(scores)
    tests = _tests(scores[scores.half == CONFIRMING], chosen, BASELINE)
    return {
        "chosen": chosen,
        "place_when_confirming": int(confirming.rank(method="min")[chosen]),
        "entrants": len(confirming),
        "best_when_confirming": confirming.idxmin(),
        "beats_baseline": sum(test.wins for test in tests),
        "loses_to_baseline": sum(test.loses for test in tests),
        "problems": len(tests),
        "time_over_baseline": seconds[chosen] / seconds[BASELINE],
    }


def _seconds(scores: pd.DataFrame) -> pd.Series:
    return np.exp(np.log(scores.groupby(["algorithm", *_CASE]).seconds.median()).groupby("algorithm").mean())


def _comparable(values: pd.Series) -> pd.Series:
    """A run that found no feasible point has no score, and is worse than any."""
    return values.fillna(np.inf).clip(lower=FINEST)


def _of_entrants(table: pd.DataFrame) -> pd.DataFrame:
    return table[[label for label in ENTRANTS if label in table]]


def _tests(scores: pd.DataFrame, first: str, second: str) -> list[Difference]:
    """Return a rank-sum test on each problem that both run, corrected together."""
    family = {}
    for case, runs in scores[scores.algorithm.isin([first, second])].groupby(_CASE):
        one, other = (_comparable(runs.value[runs.algorithm == label]).to_numpy() for label in (first, second))
        if len(one) and len(other):
            family[case] = one, other
    return list(compare(family).values())
