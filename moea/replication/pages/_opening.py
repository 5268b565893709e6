"""What both the first page and a paper's own page say of a paper: its main claim, our finding and its side claims."""

import re
from collections.abc import Iterator

import pandas as pd

from moea.replication._judgements import NOT_REPRODUCED, PARTLY, REPRODUCED, plural
from moea.replication._paper import PRINTED
from moea.replication._summary import Summary
from moea.replication._verdicts import seed_column
from moea.report import Block, Bullets, Paragraph, with_lead

_LEADS = {NOT_REPRODUCED: "Not reproduced:", PARTLY: "Partly reproduced:"}


def claim_and_finding(summary: Summary) -> Iterator[Block]:
    """Yield the citation, the main claim and the finding, and then whatever the diagnoses and other seeds add."""
    finding = summary.finding
    if finding["citation"]:
        yield Paragraph([finding["citation"]], aside=True)
    if finding["claims"]:
        yield f"The paper's main claim: {finding['claims']}"
    yield with_lead(finding["found_times_aside"])
    if finding["explanation"]:
        yield finding["explanation"]
    claims = _as_printed(summary)
    for _, claim in claims[claims.main].iterrows():
        if changes := _with_other_seeds(claim, summary):
            yield f"One part of the main claim depends on the seed: {claim.statement} {changes}"


def failing_side_claims(summary: Summary) -> Iterator[Block]:
    """Yield a list of the side claims that are not fully reproduced. Those about time differ between machines."""
    claims = _as_printed(summary)
    side = claims[~claims.main & ~claims.timed & claims.verdict.isin([REPRODUCED, *_LEADS])]
    failing = side[side.verdict != REPRODUCED].sort_values("verdict", kind="stable")
    if not len(side):
        return
    text = f"We fully reproduce {len(side) - len(failing) or 'none'} of {plural(len(side), 'side claim')}"
    text += ", leaving aside those about time." if claims.timed.any() else "."
    if len(failing) and summary.finding["reconstructed"]:
        text += " What fails is our reconstruction, which is no evidence against the paper."
    yield text
    if len(failing):
        yield Bullets([_item(claim, summary) for _, claim in failing.iterrows()])


def _as_printed(summary: Summary) -> pd.DataFrame:
    return summary.claims[summary.claims.protocol == PRINTED]


def _item(claim: pd.Series, summary: Summary) -> Paragraph:
    sentences = [claim.statement]
    if where := re.match(r"Holds (in \d+ of \d+ \(.*?\)\.)", claim.evidence):
        sentences.append(f"It holds {where[1]}")
    if summary.verdicts(summary.best_fit)[claim.claim] == REPRODUCED:
        sentences.append("It is reproduced under the best-fitting settings.")
    sentences.append(_with_other_seeds(claim, summary))
    return Paragraph([f" {' '.join(sentences)}".rstrip()], lead=_LEADS[claim.verdict])


def _with_other_seeds(claim: pd.Series, summary: Summary) -> str:
    """Return a sentence on the seeds that give the claim another verdict, or an empty string."""
    verdicts = {seed: claim[seed_column(seed)] for seed in summary.rechecks}
    changes = [f"“{each}” with seed {seed}" for seed, each in verdicts.items() if each not in ("", claim.verdict)]
    return f"The verdict is {' and '.join(changes)}." if changes else ""
