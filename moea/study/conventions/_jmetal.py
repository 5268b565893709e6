"""The conventions of jMetal (Durillo and Nebro 2011)."""

from dataclasses import replace

from moea.study.conventions import _reference_sets as sets
from moea.study.conventions._conventions import CONSTRAINED_SUITES, ROOT_SUM_SQUARE, BySize, Cells, Conventions, Formula

# jMetal reads its reference sets from files. Its IGD shrinks with the root of their size, so that size is what matters
# most where no rule gives the points. These are the sizes by problem, for 2, 3, 4, 6 and 8 objectives.
_FILE_SIZES = {
    "dtlz1": {2: 1000, 4: 183, 6: 264, 8: 370},
    "dtlz2-4": {2: 1000, 4: 216, 6: 254, 8: 380},
    "dtlz5": {2: 200, 3: 333},
    "dtlz6": {2: 200, 3: 140},
    "dtlz7": {2: 2000, 4: 214, 6: 203, 8: 354},
    "wfg1": {2: 1113, 3: 2000},
    "wfg2": {3: 2801},
    "wfg3": {2: 796},
    "wfg4": {3: 9898},
    "wfg5": {3: 9901},
    "wfg6": {2: 426, 3: 9901},
    "wfg7": {2: 2494, 3: 9716},
    "wfg8": {2: 527, 3: 10_009},
    "wfg9": {3: 10_201},
}

JMETAL = Conventions(
    name="jmetal",
    title="jMetal",
    source="jMetal 7, as of June 2026",
    evaluations=25_000,
    operators={
        "variation": "sbx",
        "crossover_rate": 0.9,
        "crossover_index": 20,
        "mutation_index": 20,
        "tournament": "replacement",
        "clip_to_bounds": True,
        "normalize": False,
    },
    algorithms={"moead": {"variation": "de", "crossover_rate": 1}},
    on_a_lattice={"nsga3": 4, "moead": 1},
    problems={
        "dtlz1": {"n_var": BySize("7, or M + 4 if that is more", lambda size: max(7, size.M + 4))},
        "dtlz2-6": {"n_var": BySize("12, or M + 9 if that is more", lambda size: max(12, size.M + 9))},
        "dtlz7": {"n_var": BySize("22, or M + 19 if that is more", lambda size: max(22, size.M + 19))},
        "wfg1-9": {
            "n_obj": 2,
            "k": BySize("2, or M − 1 if that is more", lambda size: max(2, size.M - 1)),
            "n_var": BySize("k + 4", lambda size: size.k + 4),
        },
    },
    reference_sets=[
        ("zdt1-2 zdt4 zdt6 uf1-4 uf7", sets.even_steps(1000)),
        ("uf5", sets.even_steps(21)),
        ("lz1-5 lz7-9", sets.even_steps(500)),
        ("zdt3", replace(sets.own_sample(1000), stands_in=False)),  # its IGD is within 2% of the file's
        ("uf6", sets.own_sample(1000)),
        ("lz6", sets.projected_lattice(990)),
        ("uf8-10", sets.own_sample(10_000)),
        ("dtlz1", sets.with_objectives(3, sets.grid_of_positions(100, end=0.99, distinct=True))),
        ("dtlz2", sets.with_objectives(3, sets.grid_of_positions(100, end=0.99))),
        ("dtlz3", sets.with_objectives(3, sets.grid_of_positions(63, end=0.99))),
        ("dtlz4", sets.with_objectives(3, sets.grid_of_positions(63, 0.94, 0.999))),
        ("dtlz7", sets.with_objectives(3, sets.grid_over_segments(676))),
        ("wfg2", sets.with_objectives(2, sets.own_sample(119, least=(0, 0.085)))),
        ("wfg3", sets.with_objectives(3, sets.wfg3_line(100))),
        ("wfg4", sets.with_objectives(2, sets.own_sample(1326, least=(0.083, 0)))),
        ("wfg5", sets.with_objectives(2, sets.own_sample(837, least=(0.157, 0.083)))),
        ("wfg9", sets.with_objectives(2, sets.own_sample(2600, least=(0.24, 0.139)))),
        *(
            (names, sets.with_objectives(n_obj, sets.own_sample(size)))
            for names, sizes in _FILE_SIZES.items()
            for n_obj, size in sizes.items()
        ),
    ],
    formulas={
        "igd": ROOT_SUM_SQUARE,
        "gamma": ROOT_SUM_SQUARE,
        "hypervolume": Formula("to 1 in every scaled objective", reference_point=1.0),
    },
    normalize=True,
    matches=[],
    mismatches={
        Cells(problems="wfg1"): "jMetal computes WFG1 in single precision, which brings its front within reach.",
        Cells(algorithms="nsga2 nsga3 sms-emoa", problems="dtlz6"): (
            "jMetal's SBX also exchanges genes that are less than 1e-14 apart, and DTLZ6 turns on such values."
        ),
        Cells(algorithms="nsga2", problems="dtlz4"): (
            "With two objectives, 28% of our runs collapse to one end of the front, and 2 of jMetal's 25 did. We "
            "cannot tell whether that is chance."
        ),
        Cells(algorithms="spea2"): "The tournaments of jMetal's SPEA2 go by dominance alone, and not by fitness.",
        Cells(algorithms="ibea"): "jMetal's IBEA compares points by hypervolume, and ours by the epsilon indicator.",
        Cells(problems="maf1-15 " + CONSTRAINED_SUITES): (
            "We have not compared jMetal's forms of these problems, or its files of their fronts, with ours."
        ),
        Cells(problems="zdt3-4 dtlz3-4 dtlz7", indicators="gamma"): (
            "jMetal's file of this front has other points than ours, and GD depends on each of them."
        ),
    },
)
