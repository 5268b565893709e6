import subprocess
import sys

import numpy as np
import pytest

import moea


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "designs.csv").write_text("name,cost,gain\n=1+1,0,1\nB,1,3\nC,2,2\n-D,4,4\n")


def test_help_loads_no_numerical_library():
    script = "import sys; from moea.cli import main; main(['--help']); print({'numpy', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("set()\n")


def test_minimize_loads_no_reader_of_files():
    script = "import sys; from moea import minimize; print('moea.io' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_list(moea_cli):
    status, out, _ = moea_cli("list")
    listed = {line.split()[0]: line for line in out.splitlines()}
    assert status == 0
    assert {*moea.problems.names(), *moea.algorithms.names(), *moea.sorting.names(), "hybrid"} <= listed.keys()
    marked = [name for name, line in listed.items() if "[reconstructed]" in line]
    assert marked == ["adc-nsga2", "adaptive-nsga2", "staged-nsga2"]


def test_run_is_minimize_and_its_file_reads_back(moea_cli, tmp_path):
    arguments = "run", "DTLZ2", "--pop-size", 12, "--generations", 5, "--seed", 3
    status, out, err = moea_cli(*arguments)
    assert (status, "seed 3" in err) == (0, True)
    assert moea_cli(*arguments, "--out", "front.csv", "--plot", "front.png")[:2] == (0, "")
    assert (tmp_path / "front.csv").read_text() == out
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")
    assert np.array_equal(
        moea.read_fronts("front.csv")[0], moea.minimize("dtlz2", pop_size=12, generations=5, seed=3).F
    )


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("run zdt7", "did you mean"),
        ("run zdt1 --pop-size 1", "pop_size must be"),
        ("run zdt1 --pop-size many", "--pop-size"),
        ("run zdt1 --plot front.doc", "plot format"),
        ("run zdt1 --out designs.csv/front.csv", "cannot write"),
        ("run nowhere:beam", "cannot import 'nowhere'"),
        ("replicate bsna", "did you mean 'bnsa'"),
        ("replicate --with nsga2", "module:name"),
        ("replicate --jobs 0", "--jobs"),
        ("compare missing.toml", "No such file"),
        ("rnak", "rnak"),
    ],
)
def test_bad_input_is_one_line_and_status_2(command, message, moea_cli):
    status, out, err = moea_cli(*command.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
