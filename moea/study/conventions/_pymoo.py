"""The conventions of pymoo (Blank and Deb 2020)."""

from moea.study.conventions import _reference_sets as sets
from moea.study.conventions._conventions import CONSTRAINED_SUITES, DC_DTLZ, BySize, Cells, Conventions

_MUTATED_CHILDREN = 0.9  # pymoo mutates only this share of the children, and each of their genes with 1/D

PYMOO = Conventions(
    name="pymoo",
    title="pymoo",
    source="pymoo 0.6.2",
    evaluations=None,
    operators={
        "crossover_rate": 0.9,
        "crossover_index": 15,
        "mutation_rate": BySize("0.9 / D", lambda size: _MUTATED_CHILDREN * min(0.5, 1 / size.D)),
        "mutation_index": 20,
        "eliminate_duplicates": True,
        "normalize": False,
    },
    algorithms={
        "nsga2": {"tournament_by": "dominance"},
        "nsga3": {"crossover_rate": 1, "crossover_index": 30},
        "rvea": {"crossover_rate": 1, "crossover_index": 30},
        "ctaea": {"crossover_rate": 1, "crossover_index": 30},
        "moead": {
            "crossover_rate": 1,
            "crossover_index": 20,
            "decomposition": BySize(
                "tchebycheff with two objectives, and pbi with more",
                lambda size: "pbi" if size.M > 2 else "tchebycheff",
            ),
            "eliminate_duplicates": False,
        },
        "spea2": {"tournament": "shuffle", "normalize": True},
        "sms-emoa": {"normalize": True, "eliminate_duplicates": False},
    },
    on_a_lattice={"nsga3": 1, "moead": 1, "rvea": 1, "ctaea": 1},
    problems={
        "dtlz1": {"n_var": BySize("7, or M if that is more", lambda size: max(7, size.M))},
        "dtlz2-7": {"n_var": BySize("10, or M if that is more", lambda size: max(10, size.M))},
        "c1-dtlz1 c1-dtlz3 c2-dtlz2 c3-dtlz1 " + DC_DTLZ: {
            "n_var": BySize("12, or M if that is more", lambda size: max(12, size.M))
        },
        "c3-dtlz4": {"n_var": BySize("7, or M if that is more", lambda size: max(7, size.M))},
        "mw4 mw8 mw14": {"n_var": BySize("M + 12", lambda size: size.M + 12)},
    },
    reference_sets=[
        ("zdt1-2 zdt4 zdt6", sets.even_steps(100)),
        ("zdt3", sets.steps_in_each_segment(20)),
        ("dtlz1-4 wfg4-9", sets.with_objectives(2, sets.projected_lattice(100))),
        ("dtlz1-4 wfg4-9", sets.with_objectives(3, sets.projected_lattice(136))),
        ("dtlz5-6", sets.with_objectives(3, sets.grid_of_positions(101))),
        ("dtlz7", sets.with_objectives(3, sets.grid_over_segments(9409))),
    ],
    formulas={},
    matches=[Cells(algorithms="nsga2 nsga3 spea2 rvea moead", problems="dtlz2", indicators="igd igd_plus")],
    mismatches={
        Cells(algorithms="sms-emoa"): "pymoo's SMS-EMOA breeds a whole generation at a time, and not a single child.",
        Cells(algorithms="rvea", objectives=range(2, 3)): "With two objectives, pymoo's RVEA has half the penalty.",
        Cells(algorithms="moead", objectives=range(2, 3)): (
            "With two objectives, our MOEA/D converges faster than pymoo's, for a reason that we have not found."
        ),
        Cells(indicators="hypervolume"): "pymoo has no default reference point, so each user chooses one.",
        Cells(problems="wfg1-9", indicators="igd igd_plus gamma"): (
            "pymoo finds WFG's reference set by a random search, which misses the edges of the front."
        ),
        Cells(problems=CONSTRAINED_SUITES, indicators="igd igd_plus gamma"): (
            "pymoo has its own reference sets for these problems, and a sample of ours stands in for them."
        ),
    },
)
