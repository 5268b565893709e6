"""Evidence without runs: from made-up samples, or from a paper's own table."""

import math
from dataclasses import replace

import numpy as np
from scipy import optimize, stats

from moea.replication import PRINTED, Evidence, Request, SampleKey
from moea.study import scores_of


def sample(mean, deviation=None, runs=20):
    """Positive values in ascending order with exactly this mean and deviation (by default 0.1% of the mean)."""
    variation = 0.001 if deviation is None or math.isnan(deviation) else deviation / (mean or 1)
    quantiles = stats.norm.ppf((np.arange(runs) + 0.5) / runs)

    def lognormal(sigma):
        values = np.exp(sigma * quantiles)
        return values / values.mean()

    sigma = optimize.brentq(lambda s: lognormal(s).std(ddof=1) - variation, 0, 50, xtol=1e-15) if variation else 0
    return mean * lognormal(sigma)


def samples(metric, cases, values, protocol=PRINTED, runs=20):
    """The same `values`, by algorithm, on each of the cases. A value is a whole sample, or the mean of a tight one.

    Join several with `|`, where the later overrides the earlier, and give the result to `evidence_of(paper, ...)`.
    """
    rng = np.random.default_rng(0)
    made = {}
    for algorithm, value in values.items():
        for case in cases:
            key = SampleKey(protocol, case, algorithm, metric)
            made[key] = rng.permutation(sample(value, runs=runs)) if np.isscalar(value) else np.array(value, float)
    return made


def own_table(paper, protocol=PRINTED):
    """Samples with the means and deviations, or the medians and extremes, that the paper prints.

    Lost and misprinted numbers have none. An impossible deviation is treated as one that is not printed.
    """
    rng = np.random.default_rng(0)
    runs = paper.published.runs
    made = {}
    for entry, number in paper.published.numbers.items():
        if number.legibility in ("lost", "misprint"):
            continue
        if paper.published.statistic == "median" and math.isnan(number.best):
            values = number.value * np.linspace(0.999, 1.001, runs)
        elif paper.published.statistic == "median":
            places = [0, (runs - 1) // 2, runs // 2, runs - 1]
            logs = np.log([number.best, number.value, number.value, number.worst])
            values = np.exp(np.interp(np.arange(runs), places, logs))
        else:
            possible = number.deviation < number.value * math.sqrt(runs)
            values = sample(number.value, number.deviation if possible else None, runs)
        made[SampleKey(protocol, *entry)] = rng.permutation(values)
    return made


def evidence_of(paper, made, request=None, trials=(), record_of=None):
    evidence = Evidence.of_samples(paper, made)
    return replace(evidence, request=request or evidence.request, trials=trials, record_of=record_of)


def judgement(paper, claim, made, protocol=PRINTED):
    """Judge the claim of that name on these samples."""
    (found,) = (each for each in paper.claims if each.name == claim)
    return found.judge(evidence_of(paper, made), protocol)


def verdict(paper, claim, made, protocol=PRINTED):
    return judgement(paper, claim, made, protocol).verdict


def study_of(paper, protocol=PRINTED, request=None):
    (study,) = (each for each in paper.studies(request or Request(1)) if each.name == protocol)
    return study


def setups_of(paper, protocol=PRINTED, request=None):
    """The setting, algorithm and setup of each cell of a protocol, by case and label. Where it has two, the first."""
    found = {}
    for setup in study_of(paper, protocol, request).setups:
        found.setdefault((setup.case, setup.label), (setup.setting, setup.algorithm, setup))
    return found


def measured(setup, record):
    """The scores of a run with this record, by metric."""
    scores = scores_of([setup.trial(PRINTED, 1, 0)], lambda job: record)
    return dict(zip(scores.indicator, scores.value, strict=True))
