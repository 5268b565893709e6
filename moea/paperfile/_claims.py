"""The claims that a paper's file states."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from moea.core import InputError, flag, match, real_number
from moea.paperfile._keys import Keys, Source, within
from moea.paperfile._lead import Lead
from moea.replication import NOT_TESTABLE, PRINTED, TIMES, Claim, Evidence, Outcome, Pair, Protocol, pairs

_OF_A_COMPARISON = ("better", "than", "as_good", "as", "on", "by")
_KEYS = (
    *("statement", "name", *_OF_A_COMPARISON, "also", "most", "at_least", "less_than", "untestable", "in", "under"),
    *("judge", "arguments", "reads", "timed"),
)
Judge = Callable[[Evidence, str], Outcome]


@dataclass(frozen=True)
class ClaimReader:
    """Reads them against the rest of the file.

    Attributes:
        parts: of all the paper's protocols.
        reading: under which a claim is judged again, unless it is timed or about an experiment.
        python: names the metrics and the columns that the paper's own code measures.
        not_run: the table's algorithms that have no entry.
    """

    parts: Sequence[Protocol]
    reading: str
    python: Keys
    not_run: Sequence[str]
    source: Source

    def read(self, listed: list[object]) -> list[Claim]:
        claims = []
        for number, given in enumerate(listed, start=1):
            with within(f"claim {number}"):
                claims.append(self._claim(Keys(given, _KEYS), f"claim-{number}"))
        for name, count in Counter(claim.name for claim in claims).items():
            if count > 1:
                raise InputError(f"two claims are called {name!r}")
        return claims

    def _claim(self, keys: Keys, usual_name: str) -> Claim:
        name, statement = keys.text("name", usual_name), keys.text("statement")
        if not statement:
            raise InputError('it needs a statement, as in statement = "Shifting helps SPEA2."')
        if len(keys.keys() & {"better", "as_good", "untestable", "judge"}) != 1:
            raise InputError("it needs one of: better with than, as_good with as, or untestable with the reason")
        if reason := keys.text("untestable") or self._why_not_run(keys):
            return Claim(name, statement, lambda evidence, protocol: Outcome(NOT_TESTABLE, reason))
        protocols = list(dict.fromkeys(part.name for part in self.parts))
        experiment = match("experiment", keys["in"], protocols) if "in" in keys else ""
        judge = self._own_judge(keys, experiment) if "judge" in keys else self._lead(keys, experiment)
        timed = flag("timed", keys.get("timed", isinstance(judge, Lead) and set(judge.metrics.values()) <= set(TIMES)))
        under = [PRINTED, *keys.labels("under", "diagnosis", protocols), *[self.reading] * (not (timed or experiment))]
        also_reads = (*keys.labels("reads", "diagnosis", protocols), *[experiment] * bool(experiment))
        tests = {"tests": judge.tests} if isinstance(judge, Lead) else {}
        return Claim(name, statement, judge, tuple(dict.fromkeys(under)), timed, also_reads, **tests)

    def _why_not_run(self, keys: Keys) -> str:
        named = [label for key in ("better", "than", "as_good", "as") for label in keys.listed(key)]
        missing = next((label for label in named if label in self.not_run), None)
        return f"{missing} is in the table, but has no entry and is not run." if missing else ""

    def _own_judge(self, keys: Keys, experiment: str) -> Judge:
        function, arguments = self.source.load(keys.text("judge")), keys.table("arguments")
        return lambda evidence, protocol: function(evidence, experiment or protocol, **arguments)

    def _lead(self, keys: Keys, experiment: str) -> Lead:
        if "as_good" in keys and keys.keys() & {"at_least", "less_than"}:
            raise InputError("at_least and less_than go with better; as_good has the indicator's margin")
        parts = [part for part in self.parts if part.name == (experiment or PRINTED)]
        metrics = self._pairs(keys, parts, keys.get("by"))
        for further in (Keys(each, _OF_A_COMPARISON) for each in keys.listed("also")):
            metrics |= self._pairs(further, parts, further.get("by", keys.get("by")))
        limits = {key: real_number(key, keys[key], 0) if key in keys else None for key in ("at_least", "less_than")}
        return Lead(metrics, "as_good" in keys, flag("most", keys.get("most", False)), **limits, experiment=experiment)

    def _pairs(self, keys: Keys, parts: Sequence[Protocol], by: object) -> dict[Pair, str]:
        """With the metric of each: the one that is named, or else its problem's only indicator."""
        algorithms = [*(label for part in parts for label in part.algorithms), *self.python.listed("columns")]
        first, second = ("as_good", "as") if "as_good" in keys else ("better", "than")
        firsts, seconds = (keys.labels(key, "algorithm", dict.fromkeys(algorithms)) for key in (first, second))
        if not (firsts and seconds) or set(firsts) & set(seconds):
            raise InputError(
                f'{first} and {second} must name different algorithms, as in {first} = "A", {second} = "B"'
            )
        by_case = {case: [each.name for each in part.conventions] for part in parts for case in part.settings}
        cases = keys.labels("on", "problem", by_case) or list(by_case)
        if by is None:
            if any(len(by_case[case]) != 1 for case in cases):
                raise InputError('it must say by which indicator, as in by = "igd"')
            return {pair: by_case[pair.case][0] for pair in pairs(cases, firsts, seconds)}
        own_metrics = self.python.listed("metrics")
        labels = {label: name for part in parts for label, name in getattr(part.measure, "labels", {}).items()}
        labels |= {name: name for name in (*labels.values(), *own_metrics)}
        metric = labels[match("indicator", by, labels)]
        unmeasured = [case for case in cases if metric not in (*by_case[case], *own_metrics)]
        if unmeasured and "on" in keys:
            raise InputError(f"{metric} is not among the indicators of {unmeasured[0]}")
        return dict.fromkeys(pairs([case for case in cases if case not in unmeasured], firsts, seconds), metric)
