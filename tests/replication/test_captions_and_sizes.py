"""A printed number is judged only as what the table says it is."""

import pytest

from moea.core import InputError
from tests.replication.made_up import setups_of
from tests.replication.test_printed_tables import workbook

KEYS = 'problems = ["dtlz1", "dtlz2"]\nalgorithms = ["nsga3", "rvea"]\n'
BY_OBJECTIVES = 'algorithms = ["nsga3"]\nproblems = ["zdt1", ' + ", ".join(
    f'{{ name = "dtlz{k}", n_obj = {n_obj} }}' for k in (1, 2) for n_obj in (3, 5, 8, 10)
) + "]"  # fmt: skip


def values(paper):
    return {(key.case[:5], number.n_obj, *key[1:]): number.value for key, number in paper.published.numbers.items()}


def floating(caption, value=0.5):
    return rf"\begin{{table}}\caption{{{caption}}}\begin{{tabular}}{{ll}} & RVEA \\ DTLZ1 & ${value}_{{0.01}}$ \end{{tabular}}\end{{table}}"  # noqa: E501


@pytest.mark.parametrize(
    "table",
    [
        """
 Problem M      D      Alpha            NSGA-III          RVEA
 DTLZ1      3   7    0.9 (0.1) -    0.11 (0.01) =    0.12 (0.01) =
 DTLZ2      3   12   0.9 (0.1) -    0.21 (0.01) =    0.22 (0.01) =""",
        """
          Alpha      NSGA-III    RVEA
DTLZ1     0.9        0.11        0.12
DTLZ2                0.21        0.22""",
        """
Problem   M   Alpha         NSGA-III      RVEA
DTLZ1     3   0.9 (0.1) - 0.11 (0.01) =   0.12 ± 0.01
          5   0.9 (0.1) -   0.7 (0.1) =   0.7 ± 0.1
DTLZ2 3       0.9 (0.1) -   0.21 (0.01)   0.22 ± 0.01
+/-/=         0/3/0         0/0/3""",
        "### IGD\n\n| Problem | NSGA-III | RVEA |\n|-|-|-|\n| DTLZ1 | $0.11 \\pm 0.01$ | $\\mathbf{0.12}$ |\n"
        "| DTLZ2 | $2.1 \\times 10^{-1}$ | 0.22 |\n\n### Hypervolume\n\n| Problem | RVEA |\n|-|-|\n| DTLZ1 | 0.8 |\n",
        "Problem,NSGA-III,RVEA\nDTLZ1,0.11,0.12\nDTLZ2,0.21,0.22\nTable 1: IGD\n\n"
        "Problem,NSGA-III,RVEA\nDTLZ1,0.8,0.8\nTable 2: HV\n",
        "problem,NSGA-III_aver,NSGA-III_var,RVEA_aver\nDTLZ1,0.11,1e-8,0.12\nDTLZ2,0.21,1e-8,0.22\nDTLZ3,NaN (NaN),,NaN (NaN) -\n",  # noqa: E501
        r"& NSGA-III & RVEA \\ DTLZ1 & $1.1e\makebox[0.1cm]{-}01_{1.0e\makebox[0.1cm]{-}04}$ & 0.12 \\ DTLZ2 & 0.21 & 0.22 \\",  # noqa: E501
    ],
)
def test_each_number_stays_with_its_algorithm_and_its_indicator(read, table):
    assert values(read(table, KEYS)) == {
        ("dtlz1", 3, "nsga3", "igd"): 0.11,
        ("dtlz1", 3, "rvea", "igd"): 0.12,
        ("dtlz2", 3, "nsga3", "igd"): 0.21,
        ("dtlz2", 3, "rvea", "igd"): 0.22,
    }


def test_a_run_without_a_feasible_point_leaves_one_cell_empty(read):
    assert len(values(read("Problem\tNSGA-III\tRVEA\nDTLZ1\tNaN (NaN) -\t0.1 (0.01)\n", KEYS))) == 1


@pytest.mark.parametrize("table", ["NSGA-III,RVEA\nDTLZ1,0.1,0.2\n", "Alpha,NSGA-III,RVEA\nDTLZ1,0.9,0.1,0.2\n"])
def test_headings_without_their_corner_are_refused(read, table):
    with pytest.raises(InputError, match="stands above the names of problems"):
        read(table, KEYS)


@pytest.mark.parametrize(
    "rows",
    [
        "ZDT1,2 ,3 DTLZ1,5 ,8 ,3 DTLZ2,5 ,8",
        "ZDT1,2 ,3 ,5 DTLZ1,8 ,3 ,5 DTLZ2,8",
        ",3 DTLZ1,5 ,8 ,10 ,3 DTLZ2,5 ,8 ,10",
        ",3 ,5 DTLZ1, ,8 ,10 ,3 ,5 MaF1, ,8 ,10 ,3 ,5 DTLZ2, ,8 ,10",
        "DTLZ1,8 ,5 ,3 DTLZ2,8 ,5 ,3",
    ],
)
def test_a_name_may_stand_anywhere_in_its_group(read, rows):
    lines = [f"{row},{k + 1 if row[-1] != ',' else ''}" for k, row in enumerate(rows.split())]
    found = values(read("\n".join(["Problem,M,NSGA-III", *lines]), BY_OBJECTIVES))
    for n_obj in ("3", "5", "8"):
        places = [k + 1 for k, row in enumerate(rows.split()) if row.endswith(f",{n_obj}")]
        assert [found[name, int(n_obj), "nsga3", "igd"] for name in ("dtlz1", "dtlz2")] == [places[0], places[-1]]


def test_rules_settle_a_group_that_could_be_read_from_the_top(read):
    table = r"Problem & M & NSGA-III \\ \midrule ZDT1 & 2 & 1 \\ \midrule & 3 & 2 \\ DTLZ1 & 5 & 3 \\ & 8 & 4 \\"
    assert values(read(table, BY_OBJECTIVES))["dtlz1", 3, "nsga3", "igd"] == 2


@pytest.mark.parametrize(
    "caption",
    [
        *(
            "EP. Mean and deviation",
            "IGDp",
            "IGD$^+$ values",
            "Spread",
            "NHV",
            "runtime",
            "R2",
            "XYZ",
            "Foo. Mean and SD",
        ),
        *("Mean CPU time", "The QM values", "Normalized hypervolume", "Generational distance", "IGD and HV"),
        *("Average ranks by IGD", "Table 4: Standard deviation of IGD", "p-values for IGD", "IGD with five objectives"),
    ],
)
def test_a_table_of_something_else_is_not_taken_for_the_only_indicator(read, caption):
    with pytest.raises(InputError, match="Left out of the table"):
        read(floating(caption), KEYS)


@pytest.mark.parametrize(
    "caption",
    [
        *("No Title", "Results on DTLZ", "DTLZ", "IGD-metric values of MOEA/IGD-NS and RVEA, run 30 times"),
        *("Inverted generational distance (IGD) with δ = 0.9", "IGD, 3 objectives. The best is in bold; rank-sum test"),
        "Mean and spread of IGD on problems with 3, 5 and 8 objectives",
    ],
)
def test_an_ordinary_caption_is_no_obstacle(read, caption):
    assert values(read(floating(caption), KEYS)) == {("dtlz1", 3, "rvea", "igd"): 0.5}


def test_a_sheet_or_a_column_of_something_else_is_named(read, remarks):
    rows = [["No", "Problem", "RVEA", "", "Notes"], ["", "", "mean", "rank", ""], [1, "DTLZ1", 0.5, 2, "ok"]]
    assert list(values(read(workbook(IGD=rows, runtime=rows, Spread=rows), KEYS)).values()) == [0.5]
    assert all(name in " ".join(remarks) for name in ("runtime", "Spread", "rank", "No"))


def test_sp_is_debs_spread_in_jmetals_tables_only(read):
    keys = 'problems = ["zdt1"]\nalgorithms = ["rvea"]\nindicators = ["spacing", "delta"]\n'
    for caption, further, metric in (
        ("SP", "", "spacing"),
        ("SP. Mean and SD", "", "delta"),
        ("SP", 'conventions = "jmetal"', "delta"),
    ):
        (key,) = read(floating(caption).replace("DTLZ1", "ZDT1"), keys + further).published.numbers
        assert key.metric == metric


def test_of_means_and_medians_the_means_are_taken_unless_the_file_says_otherwise(read, remarks):
    both = floating("IGD. Mean and Standard Deviation", 0.5) + floating("IGD. Median and Interquartile Range", 0.4)
    for keys, statistic, value in (("", "mean", 0.5), ('statistic = "median"', "median", 0.4)):
        published = read(both, KEYS + keys).published
        assert (published.statistic, published.value("dtlz1", "rvea", "igd")) == (statistic, value)
    assert "the table of median IGD" in remarks[0]


SIZED = "Problem,N,M,D,FE,NSGA-III,RVEA\nDTLZ1,50,3,20,5000,0.1,0.1\nDTLZ2,100,3.0,40,1e4,0.2,0.2\n"


def test_the_tables_sizes_are_run(read):
    for keys, populations in (("", [50, 100]), ('conventions = "platemo"', [45, 91])):
        settings = [
            setting for (_, label), (setting, *_) in setups_of(read(SIZED, KEYS + keys)).items() if label == "rvea"
        ]
        assert [(each.problem.n_var, each.evaluations) for each in settings] == [(20, 5000), (40, 10_000)]
        assert [each.pop_size for each in settings] == populations


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (KEYS + "pop_size = 100", "pop_size = 50 for nsga3 on dtlz1, and the paper file has pop_size = 100"),
        (KEYS + "evaluations = 5000", "evaluations = 10,000"),
        (KEYS + "generations = 250", "evaluations = 5,000 .* generations = 250"),
        ('problems = [{ name = "dtlz1", n_var = 7 }]\nalgorithms = ["rvea"]', "n_var = 20 .* n_var = 7"),
    ],
)
def test_a_size_that_the_file_contradicts_is_refused(read, keys, message):
    with pytest.raises(InputError, match=message):
        read(SIZED, keys)


def test_sizes_tell_the_rows_of_one_problem_apart(read, remarks):
    table = "Problem,D,RVEA\nDTLZ1,7,0.1\n,100,0.2\n,500,0.3\n"
    entries = 'algorithms = ["rvea"]\nproblems = [{ name = "dtlz1", n_var = 100 }, { name = "dtlz1", n_var = 7 }]'
    assert {key.case: number.value for key, number in read(table, entries).published.numbers.items()} == {
        "dtlz1(n_var=7)": 0.1,
        "dtlz1(n_var=100)": 0.2,
    }
    assert "DTLZ1 (n_var = 500)" in remarks[0]
    with pytest.raises(InputError, match="give it an entry for each"):
        read(table, KEYS)
