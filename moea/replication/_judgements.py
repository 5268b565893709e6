"""From statistical tests to the verdict on a claim."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from moea.execution.statistics import Difference, Equivalence
from moea.replication._keys import Pair

REPRODUCED = "reproduced"
PARTLY = "partly"
NOT_REPRODUCED = "not reproduced"
NOT_TESTABLE = "not testable"
VERDICTS = (REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_TESTABLE)
NOT_SETTLED = "Not settled."


@dataclass(frozen=True)
class Judgement:
    """One of the four verdicts, with the `evidence` for it in words. `holds` says in which cases the claim holds."""

    verdict: str
    evidence: str
    holds: Mapping[str, bool] = field(default_factory=dict, compare=False)


_TOO_FEW_RUNS = Judgement(NOT_TESTABLE, "Too few runs for a significant result.")


def tally(holds: Mapping[str, bool], note: str = "", *, most: bool = False) -> Judgement:
    """Return the judgement of a claim that holds in some cases and not in others.

    It is reproduced if it holds in every case, and partly if it holds in some.

    Parameters
    ----------
    holds : mapping
        Whether the claim holds, by case.
    note : str
        A sentence that is added to the evidence.
    most : bool
        Whether the claim is about most cases. It is then reproduced if it holds in more than half, and otherwise not.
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
    return Judgement(verdict, f"{summary}. {note}".strip(), holds)


def by_tests(
    tests: Mapping[Pair, Difference],
    note: str = "",
    *,
    provided: Callable[[Pair], bool] = lambda pair: True,
    most: bool = False,
) -> Judgement:
    """Return the judgement of "A beats B", which holds in a case if all of that case's tests are won.

    Parameters
    ----------
    tests : mapping
        The tests by pair, as `Evidence.test` returns them.
    provided : callable
        A further condition on each pair, such as the size of the lead.
    note, most
        As for `tally`.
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
    record = f"{subject} wins {won} and loses {lost} of {plural(len(tests), 'test')}; A is {effects}."
    if short := dict.fromkeys(pair.case for pair, test in tests.items() if test.wins and not provided(pair)):
        record += f" On {', '.join(short)} it wins, but not by what is claimed."
    holds = _by_case({pair: test.wins and provided(pair) for pair, test in tests.items()})
    return tally(holds, f"{record} {note}", most=most)


def by_equivalence(tests: Mapping[Pair, Equivalence], note: str = "", *, most: bool = False) -> Judgement:
    """Return the judgement of "A is as good as B" from its tests. `note` and `most` are as for `tally`."""
    if not tests:
        return tally({}, note)
    if not all(test.decidable for test in tests.values()):
        return _TOO_FEW_RUNS
    passed = sum(test.holds for test in tests.values())
    effects = span((test.effect for test in tests.values()), ".2f")
    record = f"Equivalence tests: {passed} of {len(tests)} passed; A is {effects}."
    return tally(_by_case({pair: test.holds for pair, test in tests.items()}), f"{record} {note}", most=most)


def wins_and_losses(tests: Mapping[Pair, Difference]) -> tuple[int, int]:
    """Return the numbers of tests that are won and lost. With too few runs, being ahead or behind counts instead."""
    if all(test.decidable for test in tests.values()):
        return sum(test.wins for test in tests.values()), sum(test.loses for test in tests.values())
    return sum(test.effect > 0.5 for test in tests.values()), sum(test.effect < 0.5 for test in tests.values())


def answer_of(judgements: Sequence[Judgement], is_reconstructed: bool) -> str:
    """Return the words with which a finding opens, from the judgements of the claims that it is about.

    A reconstructed algorithm that fails is no evidence against the original.
    """
    tested = {judgement.verdict for judgement in judgements} - {NOT_TESTABLE}
    if _TOO_FEW_RUNS in judgements:
        return "Too few runs to tell."
    if not tested:
        return "Not tested."
    if tested == {REPRODUCED}:
        return "Holds."
    if is_reconstructed:
        return NOT_SETTLED
    return "Does not hold." if tested == {NOT_REPRODUCED} else "Partly holds."


def _by_case(holds: Mapping[Pair, bool]) -> dict[str, bool]:
    cases = dict.fromkeys(pair.case for pair in holds)
    return {case: all(holds[pair] for pair in holds if pair.case == case) for case in cases}


def span(values: Iterable[float], style: str = ".3g") -> str:
    """Return the range of the values as "least to greatest", each in the format `style`."""
    ordered = sorted(values)
    least = format(ordered[0], style)
    greatest = format(ordered[-1], style)
    return least if least == greatest else f"{least} to {greatest}"


def counted(count: int, verb: str) -> str:
    """Return a count with its verb, as in "1 differs" and "none differ"."""
    return f"1 {verb}s" if count == 1 else f"{count or 'none'} {verb}"


def plural(count: int, noun: str) -> str:
    """Return a count with its noun, as in "1 test" and "2 tests"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
