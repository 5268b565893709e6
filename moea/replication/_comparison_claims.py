"""The claim that some algorithms are better than others, or as good."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from moea.core import Floats
from moea.execution.statistics import Difference, compare, compare_in_rounds, equivalence
from moea.replication._evidence import Evidence
from moea.replication._judgements import Judgement, by_equivalence, by_tests, span
from moea.replication._keys import TIMES, Pair, SampleKey
from moea.report import metric_name


@dataclass(frozen=True)
class ComparisonClaim:
    """The judge of a claim that the first of each pair is better than the second, or as good.

    Attributes
    ----------
    metrics : mapping
        The metric by which each pair is compared.
    most : bool
        Whether the paper says it of most problems, and not of each.
    at_least, less_than : float or None
        Bounds on the factor by which the first must lead.
    experiment : str
        The experiment that it is about, if any. Its scores are read whichever protocol is being judged.
    """

    metrics: Mapping[Pair, str]
    as_good: bool
    most: bool
    at_least: float | None
    less_than: float | None
    experiment: str

    def __call__(self, evidence: Evidence, protocol: str) -> Judgement:
        family = self._losses(evidence, protocol)
        ratios = {pair: self._ratio(evidence, protocol, pair) for pair in family}
        note = self._note(evidence, ratios)
        if self.as_good:
            margins = {pair: evidence.margin(self._key(protocol, pair), abs(family[pair][1].mean())) for pair in family}
            return by_equivalence(equivalence(family, margins), note, most=self.most)

        def leads_as_claimed(pair: Pair) -> bool:
            with np.errstate(divide="ignore"):
                lead = np.float64(ratios[pair]) ** (1 if evidence.paper.higher_is_better(self.metrics[pair]) else -1)
            is_too_small = self.at_least is not None and lead < self.at_least
            return not (is_too_small or (self.less_than is not None and lead >= self.less_than))

        return by_tests(self.comparisons(evidence, protocol), note, provided=leads_as_claimed, most=self.most)

    def comparisons(self, evidence: Evidence, protocol: str) -> dict[Pair, Difference]:
        """Return the test of each pair that was run."""
        test = compare_in_rounds if set(self.metrics.values()) <= set(TIMES) else compare
        return test(self._losses(evidence, protocol))

    def tests(self, evidence: Evidence, protocol: str) -> dict[tuple[str, Pair], Difference]:
        """Return the tests whose signs the protocol's own tables show, by metric and pair."""
        if self.as_good or self.experiment:
            return {}
        return {(self.metrics[pair], pair): test for pair, test in self.comparisons(evidence, protocol).items()}

    def _key(self, protocol: str, pair: Pair) -> SampleKey:
        return SampleKey(self.experiment or protocol, pair.case, pair.second, self.metrics[pair])

    def _losses(self, evidence: Evidence, protocol: str) -> dict[Pair, tuple[Floats, Floats]]:
        """Return both samples of each pair, signed so that lower is better. A preview may lack some pairs."""
        family = {}
        for pair, metric in self.metrics.items():
            second = self._key(protocol, pair)
            first, sign = second._replace(algorithm=pair.first), -1 if evidence.paper.higher_is_better(metric) else 1
            if first in evidence.samples and second in evidence.samples:
                family[pair] = (sign * evidence.samples[first], sign * evidence.samples[second])
        return family

    def _ratio(self, evidence: Evidence, protocol: str, pair: Pair) -> float:
        """Return the ratio of the first to the second by the paper's own statistic, or round by round for times."""
        key = self._key(protocol, pair)
        if key.metric in TIMES or evidence.paper.published.statistic == "median":
            return evidence.typical_ratio(key.protocol, key.metric, pair)
        return evidence.ratio_of_means(key.protocol, key.metric, pair)

    def _note(self, evidence: Evidence, ratios: Mapping[Pair, float]) -> str:
        sentences = []
        for metric in dict.fromkeys(self.metrics[pair] for pair in ratios):
            values = [ratio for pair, ratio in ratios.items() if self.metrics[pair] == metric and np.isfinite(ratio)]
            name = "time" if metric in TIMES else f"{evidence.paper.published.statistic} {metric_name(metric)}"
            style = ".4f" if np.allclose(values, 1, atol=0.05) else ".3g"
            sentences += [f"Its {name} is {span(values, style)} times the other's."] if values else []
        return " ".join(sentences)
