"""The finding on Tables 1 to 4."""

import numpy as np

from moea.core import Floats
from moea.replication import PRINTED, Evidence, SampleKey

_RIVALS = ("nsga3", "moead-pbi", "moeadd")


def _igd(evidence: Evidence, problem: str, algorithm: str) -> Floats:
    return evidence.samples[SampleKey(PRINTED, problem, algorithm, "igd")]


def finding(evidence: Evidence) -> str:
    own = np.median(_igd(evidence, "c1-dtlz3", "ctaea"))
    rivals = min(np.median(_igd(evidence, "c1-dtlz3", rival)) for rival in _RIVALS)
    return f"On C1-DTLZ3, C-TAEA's median IGD is {own:.2g}, and its best rival's is {rivals:.2g}."
