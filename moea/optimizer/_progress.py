"""How far a run has come, as a checkpoint holds it."""

from typing import NamedTuple

from moea.core import Floats, Population, Run
from moea.optimizer._distinct import Visited
from moea.optimizer._ledger import Entries
from moea.optimizer._patience import BestFront


class Progress(NamedTuple):
    """All that an optimizer has gained since it was made. Earlier releases did not keep the fields with defaults."""

    seed: int
    run: Run
    population: Population | None
    batch: Floats | None
    n_constraints: int | None = None
    n_failures: int = 0
    best_front: BestFront | None = None
    ledger: Entries | None = None
    archive: Population | None = None
    visited: Visited | None = None
