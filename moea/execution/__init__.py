"""Jobs, the workers that run them, the store that keeps their results, and statistical tests."""

from moea.execution._export import export
from moea.execution._histories import history
from moea.execution._job import Batch, Job, Record
from moea.execution._machine import processor, provenance
from moea.execution._runner import Runner
from moea.execution._seeds import run_seed
from moea.execution._setting import Setting
from moea.execution._store import Details, Store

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
