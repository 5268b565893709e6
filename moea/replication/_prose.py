"""What is said of a paper in words."""

from collections.abc import Mapping
from dataclasses import dataclass

from moea.replication._protocol import PRINTED


@dataclass(frozen=True)
class Prose:
    """The texts of a paper's file.

    Attributes:
        claims: what the paper claims, in one plain sentence for the first page.
        choices: what was reconstructed or had to be chosen.
        protocols: a description of each, by its name.
        headings: a few words for each but the printed one, by its name.
    """

    title: str
    citation: str
    claims: str
    choices: str
    protocols: Mapping[str, str]
    headings: Mapping[str, str]

    def heading(self, protocol: str) -> str:
        return "As printed" if protocol == PRINTED else self.headings[protocol]
