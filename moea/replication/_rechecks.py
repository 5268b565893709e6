"""Keeps what other seeds gave in an earlier report, for as long as running them again would give the same.

That is taken to be so if every run of the first seed, in the protocols that are rechecked, scores as it did before.
"""

import hashlib
import sys
from dataclasses import replace

import pandas as pd

from moea.replication._evidence import Evidence
from moea.replication._keys import TIMES
from moea.replication._paper import Paper
from moea.replication._repetition import as_stored, moved_cells
from moea.replication._summary import Summary
from moea.replication._verdicts import seed_column, unchecked_protocols, with_changes_marked

_SAME_CLAIM = ["claim", "protocol", "statement", "evidence", "verdict"]


def digest_of_samples(evidence: Evidence) -> str:
    """Return a digest of the samples that a recheck would measure again. Many of them are in no cell."""
    not_rechecked = unchecked_protocols(evidence.paper)
    samples = [
        (tuple(key), [as_stored(value) for value in runs])
        for key, runs in evidence.samples.items()
        if key.protocol not in not_rechecked
        and key.metric not in TIMES
        and key.algorithm not in evidence.request.extra_algorithms
    ]
    return hashlib.sha256(repr(sorted(samples)).encode()).hexdigest()[:16]


def with_earlier_rechecks(now: Summary, earlier: Summary, paper: Paper) -> Summary:
    """Return `now` with the verdicts of the seeds that only `earlier` has, and say which of them must be dropped."""
    seeds = [seed for seed in earlier.rechecks if seed not in now.rechecks and seed != now.provenance["seed"]]
    if not seeds:
        return now

    def say_lost(what: str) -> None:
        flags = " ".join(f"--recheck {seed}" for seed in seeds)
        print(f"moea: {paper.name}: {what}; {flags} makes them again", file=sys.stderr)

    if reason := _why_outdated(now, earlier, paper):
        say_lost(f"{reason}, so other seeds' verdicts are dropped")
        return now
    columns = [seed_column(seed) for seed in seeds]
    claims = now.claims.merge(earlier.claims.reindex(columns=_SAME_CLAIM + columns), "left", _SAME_CLAIM)
    is_judged_alike = _own_counts(now) == _own_counts(earlier)
    counts = pd.concat([now.counts, earlier.counts[earlier.counts.seed.isin(seeds) & is_judged_alike]])
    if not is_judged_alike or (claims[columns].isna().any(axis=1) & ~claims.timed).any():
        say_lost("other seeds' verdicts are dropped where the judging has changed")
    rechecks = sorted([*now.rechecks, *seeds])
    in_order = [seed for seed in [now.provenance["seed"], *rechecks] if seed in counts.seed.to_numpy()]
    commits = earlier.provenance.get("rechecks_kept_from", {})
    kept_from = {str(seed): commits.get(str(seed), earlier.provenance["commit"]) for seed in seeds}
    errors = {
        name: earlier.provenance[name] for name in ("error_counts",) if name in earlier.provenance and is_judged_alike
    }
    return replace(
        now,
        claims=with_changes_marked(claims, rechecks),
        counts=counts.set_index("seed", drop=False).loc[in_order].reset_index(drop=True),
        provenance=now.provenance | errors | {"rechecks": rechecks, "rechecks_kept_from": kept_from},
    )


def _why_outdated(now: Summary, earlier: Summary, paper: Paper) -> str:
    if now.provenance["seed"] != earlier.provenance["seed"]:
        return f"the report had seed {earlier.provenance['seed']}"
    moved = moved_cells(now, earlier)
    moved = moved[moved.protocol.isin(set(paper.protocols) - unchecked_protocols(paper))]
    if len(moved) or earlier.provenance["samples"] != now.provenance["samples"]:
        return "its runs have changed"
    return ""


def _own_counts(summary: Summary) -> list[list[str]]:
    return summary.own_counts.map(as_stored).to_numpy().tolist()
