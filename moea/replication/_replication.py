"""One paper, measured and judged."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from moea.execution import provenance
from moea.replication._cells import cells
from moea.replication._error_rates import error_counts
from moea.replication._paper import Evidence, Findings
from moea.replication._protocol import PRINTED
from moea.replication._reading import best_reading, score
from moea.replication._rechecks import digest_of_samples, with_earlier_rechecks
from moea.replication._summary import Summary
from moea.replication._verdicts import judge_claims


@dataclass(frozen=True)
class Replication:
    evidence: Evidence
    findings: Findings
    summary: Summary

    @classmethod
    def of(cls, evidence: Evidence, rechecks: Mapping[int, Evidence], earlier: Summary | None = None) -> "Replication":
        """`rechecks` has the evidence of each further seed. `earlier` is what the report said of the paper so far."""
        findings = evidence.paper.findings(evidence)
        making = {
            **provenance(),
            "seed": evidence.request.seed,
            "rechecks": list(rechecks),
            "guests": list(evidence.request.guests),
            "samples": digest_of_samples(evidence),
        }
        if rechecks and not evidence.request.quick:
            making["error_counts"] = error_counts([evidence, *rechecks.values()])
        summary = Summary(
            cells=cells(evidence),
            claims=judge_claims(evidence, rechecks),
            readings=pd.DataFrame([row for each in (evidence, *rechecks.values()) for row in _readings(each)]),
            finding=_finding(evidence, findings),
            making=making,
            protocols=_protocols(evidence),
        )
        return cls(evidence, findings, with_earlier_rechecks(summary, earlier, evidence.paper) if earlier else summary)


def _readings(evidence: Evidence) -> list[dict[str, object]]:
    """The rows of readings.csv for one seed."""
    scores = {PRINTED: score(evidence, PRINTED), evidence.paper.best_reading.protocol: best_reading(evidence)}
    rows = []
    for protocol, result in scores.items():
        counts = dataclasses.asdict(result)
        del counts["median_factor_as_printed"]
        rows.append({"paper": evidence.paper.name, "protocol": protocol, "seed": evidence.request.seed, **counts})
    return rows


def _finding(evidence: Evidence, findings: Findings) -> dict[str, object]:
    """The row of findings.csv."""
    paper = evidence.paper
    return {
        "paper": paper.name,
        "title": paper.prose.title,
        "claims": paper.prose.claims,
        "found": f"{findings.found} {findings.on_time}".strip(),
        "found_times_aside": findings.found,
        "reconstructed": evidence.is_reconstructed(paper.proposed),
        "best_reading": paper.prose.heading(paper.best_reading.protocol),
        "variants_tried": paper.best_reading.variants_tried or 0,
        "claims_under": paper.best_reading.claims_under,
    }


def _protocols(evidence: Evidence) -> list[dict[str, object]]:
    return [
        {
            "name": protocol.name,
            "runs": protocol.runs,
            "timed": protocol.timed,
            "algorithms": {label: repr(algorithm) for label, algorithm in protocol.algorithms.items()},
            "settings": [f"{case}: {setting.described()}" for case, setting in protocol.settings.items()],
        }
        for protocol in evidence.protocols
    ]
