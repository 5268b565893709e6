import pytest

from moea.execution import Runner
from tests.replication.echoing import echo


@pytest.fixture
def batches(monkeypatch):
    """The jobs that were asked for, by title. No picture is drawn, which takes a second each."""
    asked = {}

    def run_in_turn(self, batches):
        for batch in batches:
            asked[batch.title] = batch.jobs
            yield batch

    monkeypatch.setattr("moea.report._pictures.pictures", lambda *_: {"png": b""})
    monkeypatch.setattr(Runner, "run_in_turn", run_in_turn)
    monkeypatch.setattr(Runner, "run_first", lambda self, batch: asked.update({batch.title: batch.jobs}))
    monkeypatch.setattr(Runner, "record", lambda self, job: echo(job))
    return asked
