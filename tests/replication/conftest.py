import pytest

from moea.execution import Runner
from moea.replication import read_paper
from tests.replication.echoing import echo


@pytest.fixture
def batches(monkeypatch):
    """The jobs that were asked for, by title. No picture is drawn, which takes a second each."""
    asked = {}

    def run_in_turn(self, batches):
        for batch in batches:
            asked[batch.title] = batch.jobs
            yield batch

    monkeypatch.setattr("moea.report._pictures.pictures", lambda figure, formats, warning: dict.fromkeys(formats, b""))
    monkeypatch.setattr(Runner, "run_in_turn", run_in_turn)
    monkeypatch.setattr(Runner, "run_first", lambda self, batch: asked.update({batch.title: batch.jobs}))
    monkeypatch.setattr(Runner, "record", lambda self, job: echo(job))
    return asked


ENTRIES = """
problems = [{ name = "zdt1", label = "ZDT1" }, { name = "dtlz2", label = "DTLZ2" }]
algorithms = [{ name = "nsga2", label = "NSGA-II" }, { name = "spea2", label = "SPEA2" }]
"""
TABLE = "problem,NSGA-II,SPEA2\nZDT1,1.23e-3 (4.5e-4),0.12 (0.01)\nDTLZ2,6.5e-2 (2e-3),1.5 (0.25)\n"


@pytest.fixture
def remarks():
    return []


@pytest.fixture
def read(tmp_path, remarks):
    """A paper from its table, and from keys that join or replace the usual ones."""

    def read(table=TABLE, keys=""):
        if table is not None:
            (tmp_path / "table").write_bytes(table if isinstance(table, bytes) else table.encode())
        usual = ['published = "table"', 'indicators = ["igd"]', *ENTRIES.strip().split("\n")]
        given = [line.split()[0] for line in keys.split("[[")[0].split("\n[")[0].split("\n") if line.strip()]
        text = "\n".join([*(line for line in usual if line.split()[0] not in given), keys])
        (tmp_path / "paper.toml").write_text(text, encoding="utf-8")
        return read_paper(tmp_path / "paper.toml", remarks.append, allow_code=True)

    return read
