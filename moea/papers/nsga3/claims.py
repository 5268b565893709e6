"""What sections V-A and V-C conclude. A preview measures three objectives only, and is judged on those."""

import numpy as np

from moea.execution.statistics import Difference, compare
from moea.replication import PRINTED, Evidence, Judgement, Pair, by_tests, pairs, span, tally

PBI = "moead-pbi"


def _plain_cases(evidence: Evidence, protocol: str) -> list[str]:
    return [case for case in evidence.cases(protocol) if "scaled" not in case]


def against_pbi(evidence: Evidence, protocol: str) -> dict[Pair, Difference]:
    """Return NSGA-III's tests on the problems that are not scaled."""
    return evidence.test(protocol, "igd", pairs(_plain_cases(evidence, protocol), ["nsga3"], [PBI]))


def each_is_best_somewhere(evidence: Evidence, protocol: str) -> Judgement:
    tests = against_pbi(evidence, protocol)
    if not all(test.decidable for test in tests.values()):
        return by_tests(tests)
    won = sum(test.wins for test in tests.values())
    lost = sum(test.loses for test in tests.values())
    note = f"Of {len(tests)} tests on the problems that are not scaled, NSGA-III wins {won}, and MOEA/D-PBI {lost}."
    return tally({"nsga3": won > 0, PBI: lost > 0}, note)


def slight_edge_on_dtlz3(evidence: Evidence, protocol: str) -> Judgement:
    """The paper calls the two similar, so this asks for no significant difference."""
    cases = [case for case in _plain_cases(evidence, protocol) if case.startswith("dtlz3")]
    ratios = {pair.case: evidence.typical_ratio(protocol, "igd", pair) for pair in pairs(cases, [PBI], ["nsga3"])}
    note = f"Its median IGD is {span(ratios.values(), '.2g')} times NSGA-III's."
    return tally({case: ratio < 1 for case, ratio in ratios.items()}, note)


def scaling_hurts_pbi(evidence: Evidence, protocol: str) -> Judgement:
    """Scaled DTLZ1 is read in the units of the plain one, or the change of units alone would bear this out."""
    family = {}
    ratios = []
    for name, same_units in (("dtlz1", "dtlz1-units" if protocol == PRINTED else protocol), ("dtlz2", protocol)):
        plain = evidence.runs(protocol, f"{name} (3 objectives)", PBI, "igd")
        scaled = evidence.runs(same_units, f"{name} (3 objectives, scaled)", PBI, "igd")
        family[Pair(name, "The plain problem", "the scaled one")] = (plain, scaled)
        ratios.append(f"{np.median(scaled) / np.median(plain):.3g} on {name}")
    return by_tests(compare(family), f"Scaling multiplies its median IGD by {' and '.join(ratios)}.")
