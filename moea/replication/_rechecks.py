"""Keeps what other seeds gave in an earlier report, for as long as running them again would give the same.

That is taken to be so if every run of the first seed, in the protocols that are rechecked, came back as it was.
"""

import hashlib
import sys
from dataclasses import replace

import pandas as pd

from moea.replication._metrics import TIMES
from moea.replication._paper import Evidence, Paper
from moea.replication._repetition import as_stored, moved_cells
from moea.replication._summary import Summary
from moea.replication._verdicts import rechecked_protocols, seed_column, with_changes_marked

_SAME_CLAIM = ["claim", "protocol", "statement", "evidence", "verdict"]


def digest_of_samples(evidence: Evidence) -> str:
    """Of the samples that a recheck would measure again. Many of them, such as an experiment's, are in no cell."""
    not_rechecked = {protocol.name for protocol in evidence.protocols} - rechecked_protocols(evidence.paper)
    samples = [
        (tuple(key), [as_stored(value) for value in runs])
        for key, runs in evidence.samples.items()
        if key.protocol not in not_rechecked
        and key.metric not in TIMES
        and key.algorithm not in evidence.request.guests
    ]
    return hashlib.sha256(repr(sorted(samples)).encode()).hexdigest()[:16]


def with_earlier_rechecks(now: Summary, earlier: Summary, paper: Paper) -> Summary:
    """`now`, with the verdicts of the seeds that only the `earlier` summary has. It says what has to be dropped."""
    seeds = [seed for seed in earlier.rechecks if seed not in now.rechecks and seed != now.making["seed"]]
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
    is_judged_alike = _scores(now) == _scores(earlier)
    readings = pd.concat([now.readings, earlier.readings[earlier.readings.seed.isin(seeds) & is_judged_alike]])
    if not is_judged_alike or (claims[columns].isna().any(axis=1) & ~claims.timed).any():
        say_lost("other seeds' verdicts are dropped where the judging has changed")
    rechecks = sorted([*now.rechecks, *seeds])
    in_order = [seed for seed in [now.making["seed"], *rechecks] if seed in readings.seed.to_numpy()]
    commits = earlier.making.get("rechecks_kept_from", {})
    kept_from = {str(seed): commits.get(str(seed), earlier.making["commit"]) for seed in seeds}
    errors = {name: earlier.making[name] for name in ("error_counts",) if name in earlier.making and is_judged_alike}
    return replace(
        now,
        claims=with_changes_marked(claims, rechecks),
        readings=readings.set_index("seed", drop=False).loc[in_order].reset_index(drop=True),
        making=now.making | errors | {"rechecks": rechecks, "rechecks_kept_from": kept_from},
    )


def _why_outdated(now: Summary, earlier: Summary, paper: Paper) -> str:
    if now.making["seed"] != earlier.making["seed"]:
        return f"the report had seed {earlier.making['seed']}"
    moved = moved_cells(now, earlier)
    samples = earlier.making.get("samples", now.making["samples"])  # 0.2.0 wrote none, and has only its cells
    if moved.protocol.isin(rechecked_protocols(paper)).any() or samples != now.making["samples"]:
        return "its runs have changed"
    return ""


def _scores(summary: Summary) -> list[list[str]]:
    own = summary.readings[summary.readings.seed == summary.making["seed"]]
    own = own.drop(columns="ceiling")  # which earlier releases lack
    return own.map(as_stored).to_numpy().tolist()
