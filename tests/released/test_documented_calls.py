"""Calls that the released API reference describes, with their arguments spelled as it spells them."""

import numpy as np
import pytest

import moea
from moea import algorithms, diversity, indicators, problems, sorting

FRONT = np.array([[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]])


def objectives(X):
    return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])


def own_problem():
    return moea.Problem(
        objectives,
        lower=[0, 0],
        upper=[1, 3],
        vectorized=True,
        constraints=lambda X: X[:, :1] - 0.9,
        maximize=[False, False],
        integer=[False, True],
        on_nan="raise",
        on_error="raise",
        repair=lambda X: X,
        variable_names=["width", "ribs"],
        objective_names=["mass", "cost"],
    )


def test_a_problem():
    problem = own_problem()
    assert (problem.n_var, list(problem.lower), list(problem.upper)) == (2, [0, 0], [1, 3])
    assert problem.evaluate(X=[[0.5, 1]]).tolist() == [[0.5, 1.5]]
    assert problem.constraints(X=np.array([[0.9, 1]])).tolist() == [[0]]
    assert moea.Problem.of_permutations(objectives, n=4).n_var == 4
    assert problems.get(name="zdt1", n_var=5).pareto_front(n=10).shape == (10, 2)
    assert issubclass(moea.InputError, ValueError)


def test_minimize_and_ask_and_tell_make_the_same_run(tmp_path):
    run = {"algorithm": "nsga2", "pop_size": 8, "generations": 3, "seed": 1, "initial": [[0.5, 0]], "archive": False}
    seen = []
    result = moea.minimize(problem=own_problem(), **run, callback=seen.append, progress=False, compiled=False)
    assert (result.evaluations, result.seed, result.generation, seen[-1].generation) == (32, 1, 3, 3)
    assert (result.feasible, result.failures, result.ended_by) == (True, 0, "budget")
    assert result.to_frame()["width"].tolist() == result.X[:, 0].tolist()
    result.plot(path=tmp_path / "front.png")
    assert (tmp_path / "front.png").read_bytes().startswith(b"\x89PNG")

    problem = own_problem()
    optimizer = moea.Optimizer(problem=problem, **run)
    X = optimizer.ask()
    optimizer.tell(F=problem.evaluate(X), G=problem.constraints(X), X=X)
    optimizer.step(evaluate=None)
    optimizer.run(until=optimizer.budget)
    assert (optimizer.done, optimizer.evaluations, len(optimizer.population)) == (True, 32, 8)
    assert np.array_equal(optimizer.result().F, result.F)


class Archiving(algorithms.Algorithm):
    def start(self, P, run):
        run.state = algorithms.non_dominated(R=P, run=run)
        return P

    def offspring(self, P, run):
        half = run.pop_size // 2
        first = algorithms.crowded_tournament(P=P, count=half, rng=run.rng, replacement=False)
        second = algorithms.tournament(fitness=P.rank, count=half, rng=run.rng, replacement=True)
        X = algorithms.sbx_and_mutation(parents=P.X[[*first, *second]], run=run, crossover_rate=1, crossover_index=15)
        return algorithms.polynomial_mutation(X=X, run=run, mutation_rate=0.1, mutation_index=20)

    def survive(self, P, Q, run):
        assert algorithms.dominates(A=P, B=P, weakly=True).all()
        run.state = algorithms.bounded_archive(R=run.state + Q, size=3, run=run, truncation="crowding")
        ranks = algorithms.sort_into_fronts(R=P + Q, needed=run.pop_size, run=run)
        return algorithms.fill_by_fronts(R=P + Q, ranks=ranks, size=run.pop_size)

    def answer(self, P, run):
        return run.state


def test_an_own_algorithm():
    assert len(moea.minimize("sch", Archiving, pop_size=8, evaluations=400, seed=1).F) == 3
    nsga2 = algorithms.get(name="nsga2", crossover_rate=1.0).with_options(mutation_index=5)
    assert nsga2 == algorithms.NSGA2(crossover_rate=1.0, mutation_index=5)


def test_a_study(tmp_path):
    @algorithms.external
    def guess(problem, pop_size, evaluations, seed):
        X = np.random.default_rng(seed).random((evaluations, problem.n_var))
        problem.evaluate(X)
        return X[:pop_size]

    sizes = {"runs": 2, "pop_size": 8, "evaluations": 40, "seed": 1, "jobs": 1}
    comparison = moea.compare(
        problems=["zdt1", "zdt2"], algorithms=["nsga2", guess], **sizes, indicators=["igd"], out=tmp_path, report=False
    )
    assert len(comparison.summary(indicator="igd")) > 0
    latex = comparison.table(indicator="igd", baseline="nsga2").to_latex(caption="Mine", label="mine", labels={})
    assert r"\caption{Mine}\label{mine}" in latex
    assert comparison.ranks(indicator="igd").rows and comparison.spent().rows
    figures = [comparison.boxes("igd"), comparison.critical_difference("igd"), comparison.convergence("igd")]
    figures += [comparison.targets_reached(by_problem=True), comparison.fronts("zdt1"), comparison.attainment("zdt1")]
    assert all(len(figure.data) for figure in figures)
    figures[-1].save(path=tmp_path / "attainment.pdf")
    assert (tmp_path / "attainment.pdf").read_bytes().startswith(b"%PDF")


def test_sorting_and_diversity():
    ranking = sorting.rank(F=[*FRONT, [2, 2]], method="ens", needed=4)
    assert (ranking.ranks.tolist(), ranking.n_fronts, ranking.comparisons > 0) == ([0, 0, 0, 1], 2, True)
    assert np.isinf(diversity.crowding_distance(F=FRONT)).tolist() == [True, False, True]
    assert diversity.truncate(F=FRONT, keep=2, method="crowding").tolist() == [0, 2]
    assert sorted(diversity.reference_directions(n_obj=2, divisions=2).tolist()) == FRONT.tolist()


def test_indicators():
    for indicator in (indicators.igd, indicators.igd_plus, indicators.epsilon, indicators.gamma, indicators.delta):
        assert indicator(F=FRONT, reference=FRONT) == 0
    assert indicators.hypervolume(F=FRONT, reference_point=[1, 1]) == 0.25
    assert indicators.approximate_hypervolume(F=FRONT, reference_point=[1, 1]) == pytest.approx(0.25, rel=0.01)
    assert (indicators.spacing(F=FRONT), indicators.evenness(F=FRONT)) == (0, 1)
    assert indicators.extent(F=FRONT) == pytest.approx(2**0.5)


def test_reading_a_file(tmp_path):
    (tmp_path / "front.csv").write_text("a;b;c\n0,5;1;7\n1;0,5;7\n", encoding="utf-16")
    options = {"columns": ["a", "b"], "encoding": "utf-16", "decimal": ",", "header": True, "quiet": True}
    (F,) = moea.read_fronts(path=tmp_path / "front.csv", **options)
    assert F.tolist() == [[0.5, 1], [1, 0.5]]
