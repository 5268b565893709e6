"""What the first page and the report's data files hold of one paper. It needs no runs, so it can be read back."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from moea.replication._paper import PRINTED

GALLERY_COLUMNS = ["paper", "figure", "caption", "comparison"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Summary:
    """One paper's part of each of the report's data files.

    Attributes
    ----------
    cells, claims, counts, gallery : DataFrame
        Its rows of cells.csv, claims.csv, readings.csv and gallery.csv.
    finding : dict
        Its row of findings.csv.
    provenance, protocols
        Its parts of manifest.json: the seeds, versions and machine, and the sizes and algorithms of its studies.
    """

    cells: pd.DataFrame
    claims: pd.DataFrame
    counts: pd.DataFrame
    gallery: pd.DataFrame
    finding: dict[str, Any]
    provenance: dict[str, Any]
    protocols: list[dict[str, Any]]

    @property
    def name(self) -> str:
        """The paper's name."""
        return self.finding["paper"]

    @property
    def rechecks(self) -> list[int]:
        """The further seeds with which its claims were judged."""
        return self.provenance["rechecks"]

    @property
    def own_counts(self) -> pd.DataFrame:
        """The counts with the paper's own seed: as printed, and then under any other best-fitting settings."""
        return self.counts[self.counts.seed == self.provenance["seed"]]

    @property
    def best_fit(self) -> str:
        """The name of the protocol with the best-fitting settings."""
        return self.own_counts.protocol.iloc[-1]

    def counts_under(self, protocol: str) -> Any:
        """Return a protocol's row of `own_counts`."""
        return next(self.own_counts[self.own_counts.protocol == protocol].itertuples())

    def verdicts(self, protocol: str) -> pd.Series:
        """Return the verdicts by claim. A claim that was not judged under the protocol keeps its verdict as printed."""
        if protocol == self.best_fit:
            protocol = self.finding["claims_under"] or protocol
        verdicts = self.claims[self.claims.protocol == PRINTED].set_index("claim").verdict.copy()
        verdicts.update(self.claims[self.claims.protocol == protocol].set_index("claim").verdict)
        return verdicts
