"""What to run, running it, storing it and testing it. Reached through `moea replicate` and `moea compare`."""

from moea.experiment._export import export
from moea.experiment._histories import history
from moea.experiment._job import Batch, Job, Record
from moea.experiment._machine import processor, provenance
from moea.experiment._runner import Runner
from moea.experiment._seeds import run_seed
from moea.experiment._setting import Setting
from moea.experiment._store import Details, Store

__all__ = [
    "Batch",
    "Details",
    "Job",
    "Record",
    "Runner",
    "Setting",
    "Store",
    "export",
    "history",
    "processor",
    "provenance",
    "run_seed",
]
