"""From tests to the verdict on a claim."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from moea.execution.statistics import Comparison, Equivalence
from moea.replication._samples import Pair

REPRODUCED = "reproduced"
PARTLY = "partly"
NOT_REPRODUCED = "not reproduced"
NOT_TESTABLE = "not testable"
VERDICTS = (REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_TESTABLE)


@dataclass(frozen=True)
class Outcome:
    """One of the four verdicts, and the `evidence` for it in words. `holds` has it case by case."""

    verdict: str
    evidence: str
    holds: Mapping[str, bool] = field(default_factory=dict, compare=False)


_TOO_FEW_RUNS = Outcome(NOT_TESTABLE, "Too few runs for a significant result.")


def tally(holds: Mapping[str, bool], note: str = "", *, most: bool = False) -> Outcome:
    """Reproduced if a statement `holds` in every case, and partly if in some. The `note` joins the evidence.

    One that is made of `most` cases is reproduced if it holds in more than half, and otherwise not.
    """
    good = [case for case in holds if holds[case]]
    bad = [case for case in holds if not holds[case]]
    if not holds:
        verdict = NOT_TESTABLE
    elif not bad or (most and len(good) > len(bad)):
        verdict = REPRODUCED
    elif good and not most:
        verdict = PARTLY
    else:
        verdict = NOT_REPRODUCED
    if len(holds) > 1:
        summary = f"Holds in {len(good)} of {len(holds)}"
    else:
        summary = f"{'Holds' if good else 'Fails'} on {next(iter(holds))}" if holds else "There is no case to test"
    if good and bad:
        summary += f" (not {', '.join(bad)})" if len(bad) <= len(good) else f" ({', '.join(good)})"
    return Outcome(verdict, f"{summary}. {note}".strip(), holds)


def by_tests(
    tests: Mapping[Pair, Comparison],
    note: str = "",
    *,
    provided: Callable[[Pair], bool] = lambda pair: True,
    most: bool = False,
) -> Outcome:
    """The verdict on "A beats B": it holds in a case if all of that case's tests are won.

    Args:
        tests: from `Evidence.test`.
        note: joins the evidence.
        provided: a further condition on each pair, such as the size of the lead.
        most: as for `tally`.
    """
    if not tests:
        return tally({}, note)
    if not all(test.decidable for test in tests.values()):
        return _TOO_FEW_RUNS
    won = sum(test.wins for test in tests.values())
    lost = sum(test.loses for test in tests.values())
    effects = span((test.effect for test in tests.values()), ".2f")
    firsts = {pair.first for pair in tests}
    subject = firsts.pop() if len(firsts) == 1 else "The one claimed better"
    record = f"{subject} wins {won} and loses {lost} of {len(tests)} test{'s' * (len(tests) > 1)}; A is {effects}."
    if short := dict.fromkeys(pair.case for pair, test in tests.items() if test.wins and not provided(pair)):
        record += f" On {', '.join(short)} it wins, but not by what is claimed."
    holds = _by_case({pair: test.wins and provided(pair) for pair, test in tests.items()})
    return tally(holds, f"{record} {note}", most=most)


def by_equivalence(tests: Mapping[Pair, Equivalence], note: str = "", *, most: bool = False) -> Outcome:
    """The verdict on "A is as good as B", from its `tests`. The rest is as for `tally`."""
    if not tests:
        return tally({}, note)
    if not all(test.decidable for test in tests.values()):
        return _TOO_FEW_RUNS
    passed = sum(test.holds for test in tests.values())
    effects = span((test.effect for test in tests.values()), ".2f")
    record = f"Equivalence tests: {passed} of {len(tests)} passed; A is {effects}."
    return tally(_by_case({pair: test.holds for pair, test in tests.items()}), f"{record} {note}", most=most)


def record_of(tests: Mapping[Pair, Comparison]) -> tuple[int, int]:
    """The `tests` that are won, and lost. With too few runs for any, those in which the first is ahead, and behind."""
    if all(test.decidable for test in tests.values()):
        return sum(test.wins for test in tests.values()), sum(test.loses for test in tests.values())
    return sum(test.effect > 0.5 for test in tests.values()), sum(test.effect < 0.5 for test in tests.values())


def answer_of(outcomes: Sequence[Outcome]) -> str:
    """What a finding opens with, from the `outcomes` of the claims that it is about."""
    tested = {outcome.verdict for outcome in outcomes} - {NOT_TESTABLE}
    if _TOO_FEW_RUNS in outcomes or not tested:
        return "Too few runs to tell." if _TOO_FEW_RUNS in outcomes else "Not tested."
    return "Holds." if tested == {REPRODUCED} else "Does not hold." if tested == {NOT_REPRODUCED} else "Partly holds."


def _by_case(holds: Mapping[Pair, bool]) -> dict[str, bool]:
    cases = dict.fromkeys(pair.case for pair in holds)
    return {case: all(holds[pair] for pair in holds if pair.case == case) for case in cases}


def span(values: Iterable[float], style: str = ".3g") -> str:
    """The range of the `values` as "least to greatest", each in the format `style`."""
    ordered = sorted(values)
    least = format(ordered[0], style)
    greatest = format(ordered[-1], style)
    return least if least == greatest else f"{least} to {greatest}"


def counted(count: int, verb: str) -> str:
    """A `count` with its `verb`, as in "1 differs" and "none differ"."""
    return f"{count or 'none'} {verb}{'s' * (count == 1)}"
