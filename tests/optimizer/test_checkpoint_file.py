"""A checkpoint outlives the code that wrote it."""

import dataclasses
import io
import json
import shutil
import sys
import types
import zlib

import numpy as np
import pytest

import moea
from moea.algorithms import NSGA2
from moea.optimizer.simulators import _checkpoint_file
from tests.released.v0_2_0 import recording
from tests.released.v0_2_0.keeper import Keeper

RUN = {"pop_size": 10, "generations": 8, "seed": 5}
RELEASED = recording.HERE / "checkpoints"


def interrupted(path, algorithm, problem="srn", at=3, **more):
    moea.minimize(problem, algorithm, **RUN | more, checkpoint=path, callback=lambda result: result.generation >= at)
    return path


def resumes(path, algorithm, problem="srn", **more):
    seen = []
    resumed = moea.minimize(problem, algorithm, **RUN | more, checkpoint=path, callback=seen.append)
    unbroken = moea.minimize(problem, algorithm, **RUN | more)
    assert seen[0].generation > 0
    return np.array_equal(resumed.X, unbroken.X) and resumed.comparisons == unbroken.comparisons


def members(path):
    return dict(np.load(io.BytesIO(path.read_bytes().partition(b"\n")[2][12:]), allow_pickle=False))


@pytest.mark.parametrize("name", moea.algorithms.names())
def test_a_built_in_algorithm_leaves_plain_data_at_any_generation(name, tmp_path):
    for at, problem in [(0, "srn"), (1, "zdt5"), (5, "dtlz2")]:
        path = interrupted(tmp_path / problem, name, problem, at)
        assert "progress" in json.loads(members(path)["about"].item())
        assert b"moea." not in path.read_bytes()
        assert resumes(path, name, problem)


@pytest.mark.parametrize("name", ["moead", "sms-emoa"])
def test_so_does_a_compiled_run(name, tmp_path):
    path = interrupted(tmp_path / "run", name, "zdt1", compiled=True)
    assert "progress" not in members(path)
    assert resumes(path, name, "zdt1", compiled=True)


class Spawner(NSGA2):
    """Keeps a number of numpy's, and draws from generators that the run's own has spawned."""

    def start(self, P, run):
        run.state = np.float32(0.3)
        return P

    def offspring(self, P, run):
        run.state *= 0.9
        noise = run.rng.spawn(1)[0].normal(size=P.X.shape)
        return np.clip(P.X + run.state * noise, run.lower, run.upper)


class Twin(NSGA2):
    """Its state is the population itself."""

    def survive(self, P, Q, run):
        assert run.state is None or run.state is P
        run.state = super().survive(P, Q, run)
        return run.state


@pytest.mark.parametrize("algorithm", [Spawner, Twin, Keeper])
def test_a_users_state_comes_back_as_it_was(algorithm, tmp_path):
    path = interrupted(tmp_path / "run", algorithm)
    assert resumes(path, algorithm)


@pytest.mark.parametrize(("file", "algorithm"), [("moead", "moead"), ("own-algorithm", Keeper)])
@pytest.mark.parametrize("written_by", ["0.2.0", "this version"])
def test_it_resumes_in_a_release_whose_classes_have_moved(file, algorithm, written_by, tmp_path, monkeypatch):
    path = shutil.copy(RELEASED / file, tmp_path) if written_by == "0.2.0" else interrupted(tmp_path / file, algorithm)
    monkeypatch.setattr(moea, "__version__", "99.0")
    with monkeypatch.context() as moved, open(path, "rb") as opened:  # noqa: PTH123
        for module in ("core._run", "core._population", "algorithms._moead", "algorithms.steps._survival"):
            moved.setitem(sys.modules, f"moea.{module}", types.ModuleType("emptied"))
        assert _checkpoint_file.unpack(opened, moea.algorithms.as_algorithm(algorithm))[1].run.generation == 3
    if written_by == "0.2.0":  # whose seeds gave other runs
        assert moea.minimize("srn", algorithm, **RUN, checkpoint=path, callback=lambda _: True).generation == 4
    else:
        assert resumes(path, algorithm)


def test_format_2_is_read(tmp_path):
    path = interrupted(tmp_path / "run", "moead")
    rest = path.read_bytes().partition(b"\n")[2]
    path.write_bytes(b"moea checkpoint 2\n" + rest[:4] + rest[12:])
    assert resumes(path, "moead")


def test_a_record_may_gain_a_field(tmp_path, monkeypatch):
    later = dataclasses.make_dataclass("Later", [("more", int, 7)], bases=(moea.algorithms.Population,))
    path = interrupted(tmp_path / "run", "nsga2")
    monkeypatch.setitem(_checkpoint_file.RECORDS, "Population", later)
    with path.open("rb") as file:
        assert _checkpoint_file.unpack(file, NSGA2())[1].population.more == 7


def with_content(change):
    def spoil(whole):
        heading, _, rest = whole.partition(b"\n")
        has_length = int(heading[-1:]) >= 3
        content = change(rest[4 + 8 * has_length :])
        return heading + b"\n" + zlib.crc32(content).to_bytes(4) + len(content).to_bytes(8) * has_length + content

    return spoil


def with_a_new_field(content):
    arrays = dict(np.load(io.BytesIO(content)))
    arrays["about"] = np.array(arrays["about"].item().replace(b'"crowding"', b'"velocity"'))
    np.savez(file := io.BytesIO(), **arrays)
    return file.getvalue()


@pytest.mark.parametrize(
    ("source", "spoil", "message"),
    [
        (None, lambda whole: whole.replace(b"checkpoint 4", b"checkpoint 13"), "format 13, from a newer moea"),
        (None, with_content(with_a_new_field), "from a newer moea.*velocity"),
        (None, lambda whole: whole[:18], "damaged"),
        (None, lambda whole: whole[:12], "damaged"),
        (None, lambda whole: whole[:900] + bytes([whole[900] ^ 1]) + whole[901:], "damaged"),
        ("nsga2", lambda whole: whole[:-1], "damaged"),
        (
            "own-algorithm",
            with_content(lambda content: content.replace(b"keeper", b"nobody")),
            "nobody.*not loaded here",
        ),
        ("spea2", bytes, "other algorithm"),
    ],
)
def test_what_cannot_be_read_is_named_and_left(source, spoil, message, tmp_path):
    content = spoil((RELEASED / source if source else interrupted(tmp_path / "run", "nsga2")).read_bytes())
    (tmp_path / "run").write_bytes(content)
    (tmp_path / "run.previous").unlink(missing_ok=True)
    with pytest.raises(moea.InputError, match=message):
        moea.minimize("srn", Keeper if source == "own-algorithm" else "nsga2", **RUN, checkpoint=tmp_path / "run")
    assert (tmp_path / "run").read_bytes() == content
