"""The table of a metric by problem and algorithm, with the best mean in bold and tests against a baseline."""

from collections import Counter
from collections.abc import Mapping
from typing import Protocol

import numpy as np
import pandas as pd

from moea.core import Floats
from moea.report._blocks import Table
from moea.report._tables import deviation_of, plus_minus

SampleKey = tuple[str, str]  # problem, algorithm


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

    Without a `baseline`, no mean is marked as the best. `published` adds a row under each problem.
    """
    problems, algorithms = (list(dict.fromkeys(names)) for names in zip(*samples, strict=True))
    means = {key: float(np.mean(values)) for key, values in samples.items()}
    rows: list[list[str]] = []
    bold, n_keys = set(), 2 if published else 1
    for problem in problems:
        keys = [(problem, algorithm) for algorithm in algorithms]
        scored = [means[key] for key in keys if not np.isnan(means.get(key, np.nan))]
        if baseline is not None and len(scored) > 1:
            best = max(scored) if higher_is_better else min(scored)
            bold |= {(len(rows), n_keys + k) for k, key in enumerate(keys) if means.get(key) == best}
        texts = [plus_minus(means[key], deviation_of(samples[key]), digits) if key in means else "" for key in keys]
        signed = [f"{text} {tests[key].sign}" if key in tests else text for text, key in zip(texts, keys, strict=True)]
        rows.append([problem, "measured"][:n_keys] + signed)
        if published:
            rows.append(["", "published", *(published.get(key, "") for key in keys)])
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
            "std": deviation_of(values),
            "runs": len(values),
            "sign": tests[key].sign if key in tests else "",
            "p_holm": tests[key].p if key in tests else np.nan,
            "effect": tests[key].effect if key in tests else np.nan,
        }
        | ({"published": published.get(key, "")} if published else {})
        for key, values in samples.items()
    )
    return Table(name, caption, ["problem", "source"][:n_keys] + algorithms, rows, data, bold, key_columns=n_keys)


HOW_TO_READ = (
    "Tables give the mean ± the standard deviation over runs, with the best mean in bold. A sign says that the "
    "column is better than (+), worse than (−) or not distinguishable from (=) the baseline, by a two-sided "
    "rank-sum test at 0.05 with Holm's correction over the table. Each table's CSV has the corrected p and "
    "the effect size A, the chance that one run beats another."
)
