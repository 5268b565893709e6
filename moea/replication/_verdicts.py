"""Judges a paper's claims with the first seed, and again with the others."""

from collections.abc import Mapping, Sequence

import pandas as pd

from moea.replication._evidence import Evidence
from moea.replication._paper import PRINTED, Paper, Request
from moea.study import Trial

_COLUMNS = ["paper", "claim", "protocol", "statement", "evidence", "verdict", "timed", "main"]


def unchecked_protocols(paper: Paper) -> set[str]:
    """Return the protocols that a recheck leaves out, because neither a claim nor the best fit needs them."""
    read = [name for claim in paper.claims if not claim.timed for name in (*claim.protocols, *claim.also_reads)]
    return set(paper.protocols) - {PRINTED, paper.best_fit.name, *read}


def recheck_trials(paper: Paper, request: Request) -> list[Trial]:
    """Return the runs that a recheck makes. None of them is timed."""
    left_out = unchecked_protocols(paper)
    trials = [trial for study in paper.studies(request) if study.name not in left_out for trial in study.trials()]
    return [trial for trial in (*trials, *paper.extra_trials(request)) if not trial.is_timed]


def seed_column(seed: int) -> str:
    """Return the name of the column of claims.csv that holds the verdicts with a further seed."""
    return f"verdict_seed_{seed}"


def judge_claims(evidence: Evidence, rechecks: Mapping[int, Evidence]) -> pd.DataFrame:
    """Return the rows of claims.csv. `rechecks` has the evidence of each further seed."""
    rows = []
    for claim in evidence.paper.claims:
        for protocol in claim.protocols:
            judgement = claim.judge(evidence, protocol)
            row = {
                "paper": evidence.paper.name,
                "claim": claim.name,
                "protocol": protocol,
                "statement": claim.statement,
                "evidence": judgement.evidence,
                "verdict": judgement.verdict,
                "timed": claim.timed,
                "main": claim.name not in evidence.paper.side_claims,
            }
            if not claim.timed:
                row |= {seed_column(seed): claim.judge(other, protocol).verdict for seed, other in rechecks.items()}
            rows.append(row)
    table = pd.DataFrame(rows) if rows else pd.DataFrame(columns=_COLUMNS).astype({"timed": bool, "main": bool})
    return with_changes_marked(table, list(rechecks))


def with_changes_marked(claims: pd.DataFrame, seeds: Sequence[int]) -> pd.DataFrame:
    """Return the claims with a column for each of these seeds, which is empty where a claim was not judged with it."""
    others = claims.reindex(columns=[seed_column(seed) for seed in seeds]).astype(object).fillna("")
    changes = [
        any(other not in ("", verdict) for other in row) if any(row) else None
        for verdict, row in zip(claims.verdict, others.to_numpy(), strict=True)
    ]
    return claims[_COLUMNS].assign(changes_with_seed=pd.array(changes, "boolean")).join(others)


def shown_claims(claims: pd.DataFrame, seeds: Sequence[int]) -> pd.DataFrame:
    """Return the columns of claims.csv that a page shows."""
    shown = claims[["statement", "protocol", "verdict", "evidence"]].copy()
    if seeds:
        shown.insert(3, "other seeds", [_other_seeds(claim, seeds) for _, claim in claims.iterrows()])
    return shown


def _other_seeds(claim: pd.Series, seeds: Sequence[int]) -> str:
    verdicts = {seed: verdict for seed in seeds if (verdict := claim[seed_column(seed)])}
    if not verdicts:
        return "not timed again" if claim.timed else "not rechecked"
    if claim.changes_with_seed:
        return "CHANGES: " + ", ".join(f"{verdict} with seed {seed}" for seed, verdict in verdicts.items())
    return "the same" if len(verdicts) == len(seeds) else f"the same with seed {', '.join(map(str, verdicts))}"
