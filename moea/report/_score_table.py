"""The table of a metric by problem and algorithm, with the best mean in bold and tests against a baseline."""

from collections import Counter
from collections.abc import Mapping
from typing import Protocol, TypeVar

import numpy as np
import pandas as pd

from moea.core import Floats
from moea.report._blocks import Table
from moea.report._tables import deviation_of, plus_minus

SampleKey = tuple[str, str]  # problem, algorithm
Key = TypeVar("Key")


class _TestResult(Protocol):
    """The comparison of one sample with the baseline's."""

    @property
    def sign(self) -> str: ...
    @property
    def p(self) -> float: ...
    @property
    def effect(self) -> float: ...
    @property
    def decidable(self) -> bool: ...


def score_table(
    name: str,
    caption: str,
    samples: Mapping[SampleKey, Floats],
    baseline: str | None,
    tests: Mapping[SampleKey, _TestResult],
    higher_is_better: bool = False,
    published: Mapping[SampleKey, str] | None = None,
    digits: int = 4,
) -> Table:
    """Return a table of each sample's mean and standard deviation, with problems in rows and algorithms in columns.

    Without a `baseline`, no mean is marked as the best. `published` adds a row under each problem. NaN stands for a run
    that found no feasible point: it is left out of the mean, and the share of the other runs is given beside that.
    """
    problems, algorithms = (list(dict.fromkeys(names)) for names in zip(*samples, strict=True))
    scored = {key: values[~np.isnan(values)] for key, values in samples.items()}
    means = {key: float(np.mean(values)) if len(values) else np.nan for key, values in scored.items()}
    rates = {key: len(scored[key]) / len(values) for key, values in samples.items()}
    deviations = {key: deviation_of(values) for key, values in scored.items()}
    rows: list[list[str]] = []
    bold, n_keys = set(), 2 if published else 1
    for problem in problems:
        keys = [(problem, algorithm) for algorithm in algorithms]
        places = standings({key: samples[key] for key in keys if key in samples}, higher_is_better)
        if baseline is not None and len(places) > 1 and any(rates[key] for key in places):
            bold |= {(len(rows), n_keys + k) for k, key in enumerate(keys) if places.get(key) == min(places.values())}
        texts = [
            plus_minus(means[key], deviations[key], digits) + rate_beside_a_score(rates[key]) if key in means else ""
            for key in keys
        ]
        signed = [f"{text} {tests[key].sign}" if key in tests else text for text, key in zip(texts, keys, strict=True)]
        rows.append([problem, "measured"][:n_keys] + signed)
        if published:
            rows.append(["", "published", *(published.get(key, "") for key in keys)])
    if min(rates.values()) < 1:
        caption += (
            " Where some runs found no feasible point, the score is that of the others, whose share is in square"
            " brackets. Such runs rank last in the tests and in the choice of the best."
        )
    if tests:
        signs = [Counter(test.sign for (_, owner), test in tests.items() if owner == a) for a in algorithms]
        rows.append(
            ["+/−/=", ""][:n_keys] + ["/".join(str(count[s]) for s in "+−=") if count else "" for count in signs]
        )
        caption += f" Signs are against {baseline}."
        if not all(test.decidable for test in tests.values()):
            caption += " With so few runs no difference can be significant."
    data = pd.DataFrame(
        {
            "problem": key[0],
            "algorithm": key[1],
            "mean": means[key],
            "std": deviations[key],
            "runs": len(values),
            "sign": tests[key].sign if key in tests else "",
            "p_holm": tests[key].p if key in tests else np.nan,
            "effect": tests[key].effect if key in tests else np.nan,
        }
        | ({"published": published.get(key, "")} if published else {})
        | ({"feasible_rate": rates[key]} if min(rates.values()) < 1 else {})
        for key, values in samples.items()
    )
    return Table(name, caption, ["problem", "source"][:n_keys] + algorithms, rows, data, bold, key_columns=n_keys)


def standings(samples: Mapping[Key, Floats], higher_is_better: bool) -> dict[Key, float]:
    """Return a number for each of one problem's samples, by which the lowest is the best.

    It is the mean. If some run has no score, it is the mean rank among all runs instead, in which those runs come last.
    So a mean over a few lucky runs does not win.
    """
    signed = {key: -values if higher_is_better else values for key, values in samples.items()}
    if not any(np.isnan(values).any() for values in signed.values()):
        return {key: float(np.mean(values)) for key, values in signed.items()}
    ranks = pd.concat(map(pd.Series, signed.values()), keys=range(len(signed))).rank(na_option="bottom")
    return {key: float(ranks[k].mean()) for k, key in enumerate(signed)}


def rate_beside_a_score(rate: float) -> str:
    """Return the share of feasible runs as it follows a score, or nothing if all were feasible."""
    return "" if rate == 1 else f" [{percentage(rate)}]"


def percentage(share: float) -> str:
    """Return a share in whole per cent. Only none is 0%, and only all is 100%."""
    return f"{min(max(share, 0.01), 0.99) if 0 < share < 1 else share:.0%}"


HOW_TO_READ = (
    "Tables give the mean ± the standard deviation over runs, with the best mean in bold. A sign says that the "
    "column is better than (+), worse than (−) or not distinguishable from (=) the baseline, by a two-sided "
    "rank-sum test at 0.05 with Holm's correction over the table. Each table's CSV has the corrected p and "
    "the effect size A, the chance that one run beats another."
)
