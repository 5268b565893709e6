"""No file of the user's is overwritten or lost."""

import errno
import io
import json
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import moea
from moea.folders import ReportFolder
from moea.writing import write_file

RELEASED = Path(__file__).parent / "released" / "v0_3_0"
STUDY = 'runs = 2\npop_size = 8\nproblems = ["sch"]\nalgorithms = ["nsga2"]\n'
SCORES = "problem,algorithm,run,indicator,value\np,a,1,igd,0.1\np,a,2,igd,0.2\n"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tmp_path


@pytest.mark.parametrize(
    ("command", "own_file"),
    [
        ("compare s.toml", "README.md"),
        ("compare s.toml", "results.csv"),
        ("compare s.toml", "manifest.json"),
        ("compare s.toml", "indicators/igd.tex"),
        ("compare s.toml", "problems/sch-solutions.csv"),
        ("tabulate scores.csv", "README.md"),
        ("replicate nsga2 --quick", "README.md"),
        ("replicate nsga2 --quick", "claims.csv"),
        ("replicate nsga2 --quick", "nsga2/index.html"),
        ("league --quick", "scores.csv"),
        ("export store.sqlite", "index.json"),
    ],
)
def test_a_command_refuses_a_folder_with_a_file_of_the_users_before_any_run(command, own_file, here, moea_cli):
    for name, text in {"s.toml": STUDY, "scores.csv": SCORES, own_file: SCORES}.items():
        write_file(here / name, text)
    shutil.copy(RELEASED / "store.sqlite", here)
    before = contents(here)
    status, _, errors = moea_cli(*command.split(), "--out", ".")
    assert status == 2 and Path(own_file).name in errors and "runs to do" not in errors
    assert contents(here) == before


def test_a_report_removes_its_own_outdated_files_and_no_others(here, moea_cli):
    write_file(here / "indicators" / "notes.tex", "mine")
    (here / "s.toml").write_text(STUDY + "generations = 2")
    assert moea_cli("compare", "s.toml", "--out", ".", "--jobs", 1)[0] == 0
    (here / "indicators" / "igd.md").write_text("my own words")
    (here / "s.toml").write_text(STUDY + 'generations = 3\nindicators = ["hypervolume"]')
    assert moea_cli("compare", "s.toml", "--out", ".", "--jobs", 1)[0] == 0
    left = {path.name for path in (here / "indicators").iterdir() if not path.name.startswith("hypervolume")}
    assert left == {"notes.tex", "igd.md"}
    (here / "README.md").write_text("my own words")
    assert "README.md" in moea_cli("compare", "s.toml", "--out", ".")[2]
    assert (here / "README.md").read_text() == "my own words"


def test_a_report_of_an_earlier_release_is_known_by_its_page(tmp_path):
    names = json.loads((RELEASED / "release.json").read_text())["files of the study's report"]
    for name in [*names, "notes.md"]:
        write_file(tmp_path / name, "")
    for name in ("manifest.json", "index.html"):
        shutil.copy(RELEASED / f"study-{name}", tmp_path / name)
    with pytest.raises(moea.InputError, match=r"index\.html"):
        ReportFolder(tmp_path, "replication").check(["index.html"])
    ReportFolder(tmp_path, "study").replace({"index.html": "new"})
    assert set(contents(tmp_path)) == {".moea-study", "index.html", "notes.md", "runs.sqlite"}


def test_an_interrupted_report_is_made_again_and_a_list_reaches_nothing_outside(tmp_path, monkeypatch):
    out = tmp_path / "out"
    ReportFolder(out, "study").replace({"a": "old", "b": "old"})
    with monkeypatch.context() as patch, pytest.raises(KeyError):
        patch.setattr(
            "moea.folders.write_file", lambda path, text: {}[path] if path.name == "b" else write_file(path, text)
        )
        ReportFolder(out, "study").replace({"a": "new", "b": "new"})
    (tmp_path / "a").write_text("new")
    listed = (out / ".moea-study").read_text()
    (out / ".moea-study").write_text(listed + listed.replace("  a", "  ../a"))
    ReportFolder(out, "study").replace({"b": "newer"})
    assert {name: text for name, text in contents(tmp_path).items() if ".moea" not in name} == {
        "a": b"new",
        "out/b": b"newer",
    }


@pytest.mark.skipif(os.name != "posix", reason="it has other permissions")
def test_a_private_file_stays_private(tmp_path):
    (tmp_path / "front.csv").touch(0o600)
    write_file(tmp_path / "front.csv", "new")
    assert stat.S_IMODE((tmp_path / "front.csv").stat().st_mode) == 0o600


SIMULATOR = """
import time, moea
calls = []

def simulate(x):
    calls.append(x)
    if len(calls) == 2:
        {trouble}
    return x[0], 1 - x[0]

problem = moea.Problem(simulate, 0, [1], vectorized=False)
"""


@pytest.mark.parametrize(
    ("trouble", "flags", "status"),
    [("raise OSError", [], 1), ("raise KeyboardInterrupt", [], 130), ("pass", ["--seconds", 0], 0)],
)
def test_an_unfinished_run_leaves_a_finished_front_alone(trouble, flags, status, tmp_path, moea_process):
    (tmp_path / "simulator.py").write_text(SIMULATOR.format(trouble=trouble))
    finished = "f1,f2,x1\n" + "".join(f"{x},{1 - x},{x}\n" for x in np.linspace(0, 1, 100))
    (tmp_path / "front.csv").write_text(finished)
    (tmp_path / "front.partial.csv").write_text("an earlier one")
    answer = moea_process("run", "simulator:problem", "--initial", "front.csv", "--out", "front.csv", *flags)
    assert answer[0] == status and "front.partial-2.csv" in answer[2]
    assert (tmp_path / "front.csv").read_text() == finished
    assert (tmp_path / "front.partial.csv").read_text() == "an earlier one"
    assert len(pd.read_csv(tmp_path / "front.partial-2.csv")) == 1


def test_on_a_full_disk_the_front_is_printed(tmp_path, moea_cli, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    command = ["run", "sch", "--generations", 2, "--seed", 1]
    _, front, _ = moea_cli(*command)
    monkeypatch.setattr(Path, "write_bytes", full)
    status, printed, errors = moea_cli(*command, "--out", tmp_path / "front.csv")
    assert (status, printed) == (1, front) and "No space left on device; the front is printed" in errors


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_a_front_that_cannot_be_printed_is_saved_elsewhere(tmp_path, moea_cli):
    command = ["run", "sch", "--generations", "2", "--seed", "1"]
    with Path("/dev/full").open("w") as full:
        variables = os.environ | {"TMPDIR": str(tmp_path)}
        done = subprocess.run(
            [sys.executable, "-m", "moea", *command], stdout=full, stderr=subprocess.PIPE, env=variables
        )
    (saved,) = tmp_path.glob("*/front.csv")
    assert done.returncode == 1 and str(saved) in done.stderr.decode()
    assert saved.read_text() == moea_cli(*command)[1]


def field(**names):
    return moea.Problem(
        lambda X: np.c_[X[:, 0], np.sqrt(X[:, 0]) - X[:, 1]], 0, [1, 1], maximize=[False, True], **names
    )


@pytest.mark.parametrize("names", [{}, {"objective_names": ["cost", "net gain"], "variable_names": ["f2", "f1"]}])
@pytest.mark.parametrize(
    "save",
    [
        lambda frame, path: frame.to_csv(path),
        lambda frame, path: frame.to_csv(path, index=False),
        lambda frame, path: frame.reset_index().assign(note="a").to_csv(path),
        lambda frame, path: frame.to_excel(path, engine="openpyxl"),
        lambda frame, path: frame.to_json(path, orient="records"),
    ],
    ids=["with the index", "without", "with more columns", "as a workbook", "as JSON"],
)
def test_a_saved_frame_keeps_its_maximised_objective(names, save, tmp_path, moea_cli):
    result = moea.minimize(field(**names), pop_size=20, generations=20, seed=1)
    save(result.to_frame(), tmp_path / "front.xlsx")
    (scores,) = json.loads(moea_cli("score", tmp_path / "front.xlsx", "--format", "json")[1])
    assert scores["non_dominated"] == len(result.F) == 20


@pytest.mark.parametrize("order", ["x1 x2 f1 f2 directions", "directions x2 x1 f2 f1"])
def test_a_frame_with_reordered_columns_keeps_its_maximised_objective(order, tmp_path, moea_cli):
    frame = moea.minimize(field(), pop_size=20, generations=20, seed=1).to_frame()
    frame[order.split()].to_csv(tmp_path / "front.csv", index=False)
    assert json.loads(moea_cli("score", tmp_path / "front.csv", "--format", "json")[1])[0]["non_dominated"] == 20


def test_every_csv_keeps_its_maximised_objective_when_pandas_saves_it_again(tmp_path, moea_cli):
    moea.compare({"p": field()}, ["nsga2"], runs=1, pop_size=10, generations=9, out=tmp_path, jobs=1, indicators="igd")
    assert moea_cli("export", tmp_path, "--out", tmp_path)[0] == 0
    texts = [(tmp_path / name).read_text() for name in ("problems/p-solutions.csv", "nsga2-on-p-run-1.csv")]
    (tmp_path / "theirs.csv").write_text("id,net gain,cost\n" + "".join(f"d{k},{k / 2},{k}\n" for k in range(10)))
    texts.append(moea_cli("rank", tmp_path / "theirs.csv", "--maximize", "net gain")[1])
    texts.append(moea_cli("rank", RELEASED / "front.csv")[1])
    for text in texts:
        assert '"' not in text.partition("\n")[0]
        frame = pd.read_csv(io.StringIO(text))
        frame.to_csv(tmp_path / "again.csv")
        (scores,) = json.loads(moea_cli("score", tmp_path / "again.csv", "--format", "json")[1])
        assert scores["non_dominated"] == len(frame) >= 10
    assert set(pd.read_csv(tmp_path / "problems" / "p-fronts.csv").directions) == {"min max"}


def test_a_choice_of_pymoos_is_written_by_its_name_and_option_and_read_back(tmp_path, moea_cli):
    problem, sizes = "tests.released.v0_3_0.plate:Network", ["--pop-size", 10, "--seed", 1]
    log, front = tmp_path / "log.csv", tmp_path / "front.csv"
    for generations in (1, 3):
        assert moea_cli("run", problem, *sizes, "--generations", generations, "--log", log, "--out", front)[0] == 0
    for frame in map(pd.read_csv, (log, front)):
        assert np.allclose(frame.layers * frame.width, frame.f1) and set(frame.layers) <= {1, 2, 4}
    assert len(pd.read_csv(log)) == 40
    again = moea_cli("run", problem, "--pop-size", len(pd.read_csv(front)), "--generations", 0, "--initial", front)[1]
    assert again == front.read_text()
