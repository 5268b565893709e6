"""From the claims in a paper file to the functions that judge them."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from moea.core import InputError, match
from moea.replication._comparison_claims import ComparisonClaim
from moea.replication._designs import chosen
from moea.replication._evidence import Evidence
from moea.replication._judgements import NOT_TESTABLE, Judgement
from moea.replication._keys import TIMES, Pair, pairs
from moea.replication._paper import PRINTED, BestFit, Claim
from moea.replication._specification import ClaimEntry, ComparisonEntry
from moea.study import Source, Study, within


@dataclass(frozen=True)
class ClaimReader:
    """Checks the claims of a paper file against the rest of it.

    Attributes
    ----------
    studies : mapping
        The paper's studies, by the names of their protocols.
    best_fit : BestFit
        A claim is judged again under it, unless the claim is about time or about an experiment.
    aliases : mapping
        For each protocol, the built-in indicators by the labels that the file gives them.
    own_metrics : sequence of str
        What the paper's own code measures.
    not_run : sequence of str
        The table's algorithms that have no entry.
    """

    studies: Mapping[str, Study]
    best_fit: BestFit
    aliases: Mapping[str, Mapping[str, str]]
    own_metrics: Sequence[str]
    not_run: Sequence[str]
    source: Source

    def read(self, entries: Sequence[ClaimEntry]) -> list[Claim]:
        """Return the claims of the entries. One without a name is called by its number."""
        claims = []
        for number, entry in enumerate(entries, start=1):
            with within(f"claim {number}"):
                claims.append(self._claim(entry, entry.name or f"claim-{number}"))
        for name, count in Counter(claim.name for claim in claims).items():
            if count > 1:
                raise InputError(f"two claims are called {name!r}")
        return claims

    def _claim(self, entry: ClaimEntry, name: str) -> Claim:
        if not entry.statement:
            raise InputError('it needs a statement, as in statement = "Shifting helps SPEA2."')
        if sum(map(bool, (entry.better, entry.as_good, entry.untestable, entry.judge))) != 1:
            raise InputError("it needs one of: better with than, as_good with as, or untestable with the reason")
        if reason := entry.untestable or self._why_not_run(entry):
            return Claim(name, entry.statement, lambda evidence, protocol: Judgement(NOT_TESTABLE, reason))
        experiment = "" if entry.in_ is None else match("experiment", entry.in_, self.studies)
        judge = self._own_judge(entry, experiment) if entry.judge else self._comparison(entry, experiment)
        compares_times = isinstance(judge, ComparisonClaim) and set(judge.metrics.values()) <= set(TIMES)
        timed = compares_times if entry.timed is None else entry.timed
        under = [PRINTED, *chosen("diagnosis", entry.under, self.studies)]
        also_reads = chosen("diagnosis", entry.reads, self.studies)
        if experiment:
            also_reads.append(experiment)
        elif not timed:
            under.append(self.best_fit.claims_under or self.best_fit.name)
        tests = {"tests": judge.tests} if isinstance(judge, ComparisonClaim) else {}
        return Claim(name, entry.statement, judge, tuple(dict.fromkeys(under)), timed, tuple(also_reads), **tests)

    def _why_not_run(self, entry: ClaimEntry) -> str:
        named = [label for labels in (entry.better, entry.than, entry.as_good, entry.as_) for label in labels or ()]
        missing = next((label for label in named if label in self.not_run), None)
        return f"{missing} is in the table, but has no entry and is not run." if missing else ""

    def _own_judge(self, entry: ClaimEntry, experiment: str) -> Callable[[Evidence, str], Judgement]:
        function = self.source.load(entry.judge)
        return lambda evidence, protocol: function(evidence, experiment or protocol, **entry.arguments)

    def _comparison(self, entry: ClaimEntry, experiment: str) -> ComparisonClaim:
        if entry.as_good and (entry.at_least, entry.less_than) != (None, None):
            raise InputError("at_least and less_than go with better; as_good has the indicator's margin")
        metrics: dict[Pair, str] = {}
        for comparison in (entry, *entry.also):
            metrics |= self._pairs(comparison, self.studies[experiment or PRINTED], comparison.by or entry.by)
        return ComparisonClaim(metrics, bool(entry.as_good), entry.most, entry.at_least, entry.less_than, experiment)

    def _pairs(self, entry: ComparisonEntry, study: Study, by: object) -> dict[Pair, str]:
        """Return the pairs that are compared, each with its metric: the one named, or else its problem's only one."""
        sides = (
            {"as_good": entry.as_good, "as": entry.as_}
            if entry.as_good
            else {"better": entry.better, "than": entry.than}
        )
        firsts, seconds = (chosen("algorithm", labels, study.algorithms) for labels in sides.values())
        if not (firsts and seconds) or set(firsts) & set(seconds):
            first, second = sides
            raise InputError(
                f'{first} and {second} must name different algorithms, as in {first} = "A", {second} = "B"'
            )
        by_case = {case: study.indicators_on(case) for case in study.problems}
        cases = chosen("problem", entry.on, by_case) or list(by_case)
        if by is None:
            if any(len(by_case[case]) != 1 for case in cases):
                raise InputError('it must say by which indicator, as in by = "igd"')
            return {pair: by_case[pair.case][0] for pair in pairs(cases, firsts, seconds)}
        metrics = {metric: metric for metric in (*study.higher_is_better, *self.own_metrics)}
        metrics |= self.aliases[study.name]
        metric = metrics[match("indicator", by, metrics)]
        unmeasured = [case for case in cases if metric not in (*by_case[case], *self.own_metrics)]
        if unmeasured and entry.on:
            raise InputError(f"{metric} is not among the indicators of {unmeasured[0]}")
        return dict.fromkeys(pairs([case for case in cases if case not in unmeasured], firsts, seconds), metric)
