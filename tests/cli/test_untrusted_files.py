"""A study file or a paper file runs no code unasked, and one that is oversized is refused by a stated limit."""

import sys
from pathlib import Path

import pytest

import moea
from moea.core._checks import LIMITS, MAX_VALUES
from moea.replication import read_paper
from moea.study import read_study

USUAL = {"problems": '["zdt1"]', "algorithms": '["nsga2"]', "indicators": '["igd"]'}
BESIDE = "import pathlib, moea\npathlib.Path('marker').touch()\nproblem = moea.problems.get('zdt1')\n"


@pytest.fixture
def file(tmp_path, monkeypatch):
    """Writes a study file or a paper file with these keys beside the usual ones, and returns its command."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "table.csv").write_text("problem,nsga2\nzdt1,0.005\n")

    def written(command, **keys):
        usual = USUAL | ({"published": '"table.csv"'} if command == "replicate" else {})
        (tmp_path / "file.toml").write_text("".join(f"{key} = {value}\n" for key, value in (usual | keys).items()))
        return command, "file.toml"

    yield written
    sys.modules.pop("beside", None)


CALLS = [
    {"problems": '[{ name = "os:mkdir", path = "marker" }]'},
    {"problems": '[{ name = "io:FileIO", file = "marker", mode = "w" }]'},
    {"problems": '[{ name = "moea:minimize", problem = "sch", log = "marker" }]'},
    {"problems": '[{ name = "pymoo.problems:get_problem" }]'},
    {"algorithms": '[{ name = "os:mkdir" }]'},
    {"algorithms": '[{ name = "nsga2", sorter = "os:mkdir" }]'},
    {"algorithms": '[{ name = "nsga2", sorter = { name = "os:mkdir", path = "marker" } }]'},
]
OF_A_PAPER = [
    {"problems": '["beside:problem"]'},
    {"indicators": '["igd", "beside:problem"]'},
    {"indicators": '[{ name = "igd", reference = "beside:problem" }]'},
    {"python": '{ finding = "beside:problem" }'},
    {"claims": '[{ statement = "So it is.", judge = "beside:problem" }]'},
    {"diagnoses": '{ d = { changes = [{ problem = { name = "os:mkdir", path = "marker" } }] } }'},
]


@pytest.mark.parametrize(
    ("command", "keys"),
    [*(("compare", keys) for keys in CALLS), *(("replicate", keys) for keys in CALLS + OF_A_PAPER)],
    ids=str,
)
def test_a_file_calls_nothing_unasked(command, keys, file, moea_cli):
    Path("beside.py").write_text(BESIDE)
    Path("os.py").touch()  # which no import would take
    Path("io").mkdir()
    status, _, errors = moea_cli(*file(command, **keys))
    assert status == 2 and "--allow-code" in errors
    assert not Path("marker").exists()


@pytest.mark.parametrize("command", ["compare", "replicate"])
def test_the_flag_lets_it(command, file, moea_cli):
    moea_cli(*file(command, **CALLS[0]), "--allow-code")
    assert Path("marker").is_dir()


def test_a_study_may_use_the_modules_beside_it(file):
    Path("beside.py").write_text(BESIDE)
    file("compare", problems='["beside:problem"]')
    assert list(read_study(Path("file.toml"), print).problems) == ["beside:problem"]


def test_a_paper_may_name_pymoos_classes_but_gets_the_installed_ones(file):
    Path("pymoo.py").write_text(BESIDE)
    entry = '[{ name = "pymoo.algorithms.moo.nsga2:NSGA2", label = "nsga2" }]'
    file("replicate", algorithms=entry)
    assert read_paper(Path("file.toml"), print).name == "file"
    assert not Path("marker").exists() and str(Path.cwd()) not in sys.path


ROW = "ZDT1 & 0.1 \\\\\n"
OVERSIZED = [
    ({"runs": 10**9}, "runs = 1,000,000,000 is over the limit of 10,000"),
    ({"problems": ["zdt1"] * 1001}, "1,001 problems are over the limit of 1,000"),
    ({"pop_size": 10**9}, "limit of 1,000,000"),
    ({"problems": '[{ name = "zdt1", n_var = 1000000000 }]'}, "n_var = 1,000,000,000 is over the limit of 1,000,000"),
    ({"problems": '[{ name = "zdt1", n_var = 200000 }]', "pop_size": 1000}, "limit of 100,000,000"),
    ({"problems": '[{ name = "dtlz2", n_obj = 1000000000 }]'}, "limit of 1,000"),
    ({"problems": '[{ name = "wfg4", k = 1000000000 }]'}, "limit of 1,000,000"),
    ({"problems": '[{ name = "tsp", cities = 2000, n_obj = 900 }]'}, "limit of 100,000,000"),
    ({"algorithms": '[{ name = "nnia", clones = 1000000000 }]'}, "limit of 1,000,000"),
    ({"initial": "[" * 5000 + "]" * 5000}, "limit of 20 levels"),
    ({"initial": "{ a = " * 100 + "1" + " }" * 100}, "limit of 20 levels"),
    ({"a" + ".a" * 100_000: 1}, "limit of 20 levels"),
    ({"seed": "1" * 5000}, "limit"),
    ({"seed": "1" + " " * 2_000_000}, "limit of 2,000,000 characters"),
]


@pytest.mark.parametrize("command", ["compare", "replicate"])
@pytest.mark.parametrize(("keys", "message"), OVERSIZED, ids=range(len(OVERSIZED)))
def test_an_oversized_file_is_refused_by_a_limit(command, keys, message, file, moea_cli):
    status, _, errors = moea_cli(*file(command, **keys))
    assert status == 2 and message in errors


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("\\begin{tabular}{ll}\n" + ROW * 60_000 + "\\end{tabular}", "60,000 rows are over the limit of 10,000"),
        ("problem,nsga2\n" + "zdt1,0.1\n" * 60_000, "rows are over the limit of 10,000"),
        ("\\multicolumn{999}{c}{} & 1 \\\\\n" * 1000, "cells are over the limit of 200,000"),
        ("\\begin{tabular}{ll}a & 1\\end{tabular}\n" * 5000, "5,000 tables are over the limit of 200"),
    ],
    ids=range(4),
)
def test_so_is_an_oversized_table(table, message, file, moea_cli):
    Path("table.csv").write_text(table)
    status, _, errors = moea_cli(*file("replicate"))
    assert status == 2 and message in errors


@pytest.mark.parametrize(
    "call",
    [
        lambda: moea.problems.get("uf1", n_var=10**9),
        lambda: moea.problems.get("zdt1").pareto_front(10**9),
        lambda: moea.Problem.of_permutations(abs, 10**9),
        lambda: moea.minimize("zdt1", pop_size=10**9),
        lambda: moea.minimize("zdt1", jobs=10**9),
        lambda: moea.compare(["zdt1", "zdt2"], {str(k): "nsga2" for k in range(51)}, runs=10_000),
    ],
)
def test_the_limits_hold_in_python_too(call):
    with pytest.raises(moea.InputError, match="over the limit of"):
        call()


def test_the_manual_states_each_limit():
    lines = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8").splitlines()
    for name, limit in LIMITS.items():
        assert any(f"`{name}`" in line and f"| {limit:,} |" in line for line in lines), name
    assert any(f"| {MAX_VALUES:,} |" in line for line in lines)
