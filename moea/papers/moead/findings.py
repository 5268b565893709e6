"""The finding, tables and figures for Tables V to VIII, and Figs. 6 to 9 and 12 to 14."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from moea.papers.moead import measures
from moea.papers.moead.claims import N_VARS, evaluations_by_variables
from moea.replication import (
    PRINTED,
    Evidence,
    count_differing,
    median_fronts,
    pairs,
    paper_shows,
    span,
    wins_and_losses,
)
from moea.report import Block, Figure, band, fronts, lines, points, published_points
from moea.study import fronts_of

NEIGHBOURHOODS = (3, 10, 20, 50, 100)


def finding(evidence: Evidence) -> str:
    tests = evidence.test(PRINTED, "igd", pairs(evidence.cases(PRINTED), ["moead"], ["nsga2"]))
    won, lost = wins_and_losses(tests)
    return f"MOEA/D beats NSGA-II on {won} of {len(tests)} problems, and loses on {lost or 'none'}."


def on_time(evidence: Evidence) -> str:
    family = pairs(evidence.cases(PRINTED), ["nsga2"], ["moead"])
    slowdown = [evidence.typical_ratio(PRINTED, "time_s", pair) for pair in family]
    seconds = evidence.paper.published.value
    printed = [seconds(case, first, "time_s") / seconds(case, second, "time_s") for case, first, second in family]
    return (
        f"In our timings, NSGA-II takes {span(slowdown, '.1f')} times as long, where the paper has "
        f"{span(printed, '.1f')}."
    )


def headline(evidence: Evidence) -> str:
    if (best_fit := evidence.paper.best_fit.name) == PRINTED:
        return ""

    def on_zdt4(protocol: str) -> str:
        return f"{evidence.mean(protocol, 'zdt4', 'nsga2', 'igd'):.4f}"

    return (
        f"With the NSGA-II of the authors' later program, {count_differing(evidence, best_fit)} numbers differ, "
        f"against {count_differing(evidence, PRINTED)} with Deb's. Its IGD on ZDT4 is {on_zdt4(best_fit)} and Deb's "
        f"{on_zdt4(PRINTED)}, where {evidence.paper.published.value('zdt4', 'nsga2', 'igd'):.4f} is printed."
    )


def _convergence(evidence: Evidence) -> Figure:
    parts = []
    for key in evidence.keys(PRINTED, "igd_over_run"):
        records = evidence.records(PRINTED, key.case, key.algorithm)
        histories = [measures.igd_history(record, evidence.problem(PRINTED, key.case)) for record in records]
        if len({len(history) for history in histories}) == 1:  # an extra algorithm's batches may vary from run to run
            thousands = records[0]["evaluations"] / 1000
            parts.append(band(key.case, key.algorithm, thousands, histories))
            if np.isfinite(final := evidence.paper.published.value(key.case, key.algorithm, "igd")):
                parts.append(published_points(key.case, key.algorithm, thousands[-1:], final))
    shows = paper_shows(evidence, "MOEA/D's IGD falling sooner on ZDT4, ZDT6 and DTLZ", "converges-sooner")
    draw = partial(lines, x="thousands of evaluations", y="IGD", log="y")
    return Figure("convergence", "Fig. 6: the IGD along the run.", pd.concat(parts), draw, shows)


def _best_fronts(evidence: Evidence) -> Iterator[Figure]:
    for case in evidence.cases(PRINTED):
        problem = evidence.problem(PRINTED, case)
        parts, best = [], {}
        for key in evidence.keys(PRINTED, "igd"):
            if key.case == case:
                run = evidence.records(PRINTED, case, key.algorithm)[evidence.samples[key].argmin()]
                parts.append(points(key.algorithm, fronts_of(run)[-1]))
                best[key.algorithm] = evidence.samples[key].min()
        parts.append(points("true front", measures.reference(problem), backdrop=True))
        caption = f"{'Fig. 7' if problem.n_obj == 2 else 'Figs. 8 and 9'}: {problem.name.upper()}. "
        caption += "Each panel is the run with the lowest IGD, as in the paper."
        if problem.n_obj == 2:
            comparison = (
                "Not judged. The paper shows both algorithms on the front, and judges their evenness by eye. Here "
                f"their IGDs are {best['moead']:.4f} and {best['nsga2']:.4f}."
            )
        else:
            comparison = paper_shows(evidence, "the most even points with PBI", "pbi", case=case)
        draw = partial(fronts, columns=problem.n_obj or 2)
        yield Figure(f"{problem.name}-fronts", caption, pd.concat(parts), draw, comparison)


def _neighbourhood(evidence: Evidence) -> Figure:
    runs = [evidence.runs("neighbourhood", "zdt1", f"T = {size}", "igd") for size in NEIGHBOURHOODS]
    data = band("zdt1", "moead", NEIGHBOURHOODS, np.transpose(runs))
    mark = published_points("zdt1", "moead", [20], evidence.paper.published.value("zdt1", "moead", "igd"))
    caption = "Fig. 12: the IGD by the size of the neighbourhood."
    comparison = paper_shows(evidence, "the same IGD for all but very small sizes", "insensitive-to-t")
    draw = partial(lines, x="neighbours, T", y="IGD", log="y")
    return Figure("neighbourhood", caption, pd.concat([data, mark]), draw, comparison)


def _small_population(evidence: Evidence) -> Figure:
    comparison = paper_shows(
        evidence, "that a run of MOEA/D can reach the front, and one of NSGA-II fall short", "small-population"
    )
    figure = median_fronts(
        evidence,
        "small-population",
        "Fig. 13: ZDT1 with a population of 20.",
        protocol="small-population",
        case="zdt1",
        metric="gamma",
        algorithms=["moead", "nsga2"],
    )
    return replace(figure, comparison=comparison)


def _scalability(evidence: Evidence) -> Iterator[Figure]:
    parts = [
        band("zdt1", "moead", [n_var], runs[np.isfinite(runs), None] / 1000)
        for n_var, runs in zip(N_VARS, evaluations_by_variables(evidence), strict=True)
        if np.isfinite(runs).any()
    ]
    if parts:
        caption = f"Fig. 14: the evaluations until the IGD is below {measures.GOOD_IGD}, in the runs that get there."
        comparison = paper_shows(evidence, "them growing linearly with the variables", "scalability")
        draw = partial(lines, x="variables", y="thousands of evaluations")
        yield Figure("scalability", caption, pd.concat(parts), draw, comparison)


def exhibits(evidence: Evidence) -> list[Block]:
    return [
        _convergence(evidence),
        *_best_fronts(evidence),
        _neighbourhood(evidence),
        _small_population(evidence),
        *_scalability(evidence),
    ]
