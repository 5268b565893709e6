"""The line beneath a figure that says whether it matches the paper's."""

from moea.replication._comparison_claims import ComparisonClaim
from moea.replication._evidence import Evidence
from moea.replication._judgements import NOT_REPRODUCED, NOT_TESTABLE, PARTLY, REPRODUCED
from moea.replication._paper import PRINTED, Claim

_MATCHES = {REPRODUCED: "matches", PARTLY: "partly matches", NOT_REPRODUCED: "does not match"}


def rests_on_a_reconstruction(evidence: Evidence, claim: Claim) -> bool:
    """Return whether a claim is about an algorithm whose definition was not wholly available."""
    if isinstance(claim.judge, ComparisonClaim):
        algorithms = {label for pair in claim.judge.metrics for label in (pair.first, pair.second)}
    else:
        algorithms = {evidence.paper.proposed}
    return any(map(evidence.is_reconstructed, algorithms))


def paper_shows(evidence: Evidence, what: str, claim: str, protocol: str = PRINTED, case: str = "") -> str:
    """Return whether a figure matches the paper's, and `what` that shows.

    The `claim` of that name decides, on the figure's own `case` if it has one.
    """
    (deciding,) = (each for each in evidence.paper.claims if each.name == claim)

    def verdict_under(name: str) -> str:
        judgement = deciding.judge(evidence, name)
        if case in judgement.holds:
            return REPRODUCED if judgement.holds[case] else NOT_REPRODUCED
        return judgement.verdict

    verdict, best_fit = verdict_under(protocol), evidence.paper.best_fit.name
    if verdict == NOT_TESTABLE:
        return f"Too few runs to tell. The paper shows {what}."
    if verdict != REPRODUCED and rests_on_a_reconstruction(evidence, deciding):
        sentences = [f"Our reconstruction {_MATCHES[verdict]}."]
    else:
        sentences = [f"{_MATCHES[verdict].capitalize()}."]
    sentences.append(f"The paper shows {what}.")
    if verdict == PARTLY:
        exceptions = [name for name, holds in deciding.judge(evidence, protocol).holds.items() if not holds]
        sentences.append(f"Here that holds except on {', '.join(exceptions)}.")
    elif verdict == NOT_REPRODUCED:
        sentences += _rivals_beaten(evidence, deciding, protocol, case)
    is_judged_again = protocol == PRINTED and best_fit in deciding.protocols
    if is_judged_again and (other := verdict_under(best_fit)) not in (verdict, NOT_TESTABLE):
        sentences.append(f"It {_MATCHES[other]} under the best-fitting settings.")
    return " ".join(sentences)


def _rivals_beaten(evidence: Evidence, claim: Claim, protocol: str, case: str) -> list[str]:
    """Return a sentence if one algorithm is claimed to beat several on the case, and beats only some of them."""
    tests = {pair: test for (_, pair), test in claim.tests(evidence, protocol).items() if pair.case == case}
    beaten = [pair.second for pair, test in tests.items() if test.wins]
    others = [pair.second for pair, test in tests.items() if not test.wins]
    if len({pair.first for pair in tests}) != 1 or not (beaten and others):
        return []
    return [f"Here that holds against {' and '.join(beaten)}, but not against {' or '.join(others)}."]
