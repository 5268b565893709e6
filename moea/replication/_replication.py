"""One paper, measured and judged."""

import dataclasses
import itertools
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from moea.execution import provenance
from moea.replication._best_fit import agreement_counts, best_fit_counts
from moea.replication._cells import cells
from moea.replication._error_rates import error_counts
from moea.replication._evidence import Evidence
from moea.replication._paper import PRINTED, Findings
from moea.replication._rechecks import digest_of_samples, with_earlier_rechecks
from moea.replication._summary import GALLERY_COLUMNS, Summary
from moea.replication._verdicts import judge_claims
from moea.study import Study


@dataclass(frozen=True)
class Replication:
    """Everything that a paper's page is drawn from."""

    evidence: Evidence
    findings: Findings
    summary: Summary

    @classmethod
    def of(cls, evidence: Evidence, rechecks: Mapping[int, Evidence], earlier: Summary | None = None) -> "Replication":
        """Judge a paper. `rechecks` has the evidence of each further seed, and `earlier` the last summary."""
        findings = evidence.paper.findings(evidence)
        made_by = {
            **provenance(),
            "seed": evidence.request.seed,
            "rechecks": list(rechecks),
            "guests": list(evidence.request.extra_algorithms),
            "samples": digest_of_samples(evidence),
        }
        if rechecks and not evidence.request.quick:
            made_by["error_counts"] = error_counts([evidence, *rechecks.values()])
        summary = Summary(
            cells=cells(evidence),
            claims=judge_claims(evidence, rechecks),
            counts=pd.DataFrame([row for each in (evidence, *rechecks.values()) for row in _counts(each)]),
            gallery=pd.DataFrame(
                [(evidence.paper.name, each.name, each.caption, each.comparison) for each in findings.papers_figures],
                columns=GALLERY_COLUMNS,
            ),
            finding=_finding(evidence, findings),
            provenance=made_by,
            protocols=[part for study in evidence.studies for part in _settings(study)],
        )
        return cls(evidence, findings, with_earlier_rechecks(summary, earlier, evidence.paper) if earlier else summary)


def _counts(evidence: Evidence) -> list[dict[str, object]]:
    """Return the rows of readings.csv for one seed."""
    counts = {PRINTED: agreement_counts(evidence, PRINTED), evidence.paper.best_fit.name: best_fit_counts(evidence)}
    rows = []
    for protocol, each in counts.items():
        columns = dataclasses.asdict(each)
        del columns["median_factor_as_printed"]
        rows.append({"paper": evidence.paper.name, "protocol": protocol, "seed": evidence.request.seed, **columns})
    return rows


def _finding(evidence: Evidence, findings: Findings) -> dict[str, object]:
    """Return the paper's row of findings.csv."""
    paper = evidence.paper
    return {
        "paper": paper.name,
        "title": paper.title,
        "claims": paper.says,
        "found": f"{findings.found} {findings.on_time}".strip(),
        "found_times_aside": findings.found,
        "reconstructed": evidence.is_reconstructed(paper.proposed),
        "best_reading": paper.protocols[paper.best_fit.name].title,
        "variants_tried": paper.best_fit.variants_tried or 0,
        "claims_under": paper.best_fit.claims_under,
        "explanation": findings.explanation,
        "citation": paper.citation,
        "built_in": paper.is_built_in,
    }


def _settings(study: Study) -> list[dict[str, object]]:
    """Return a study's part of the manifest, where problems that have the same algorithms and runs share an item."""
    settings = defaultdict(list)
    rows = itertools.groupby(study.setups, lambda each: (each.runs, each.timed, each.case, each.setting.described()))
    for (runs, timed, case, setting), setups in rows:
        algorithms = tuple((setup.label, repr(setup.algorithm)) for setup in setups)
        settings[runs, timed, algorithms].append(f"{case}: {setting}")
    return [
        {"name": study.name, "runs": runs, "timed": timed, "algorithms": dict(algorithms), "settings": texts}
        for (runs, timed, algorithms), texts in settings.items()
    ]
