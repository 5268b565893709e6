"""A study's stored runs are used only while its problem gives the same values."""

import functools
from pathlib import Path

import numpy as np
import pytest

import moea


def loaded(X, path):
    load, limit = map(float, Path(path).read_text().split())
    return np.column_stack([X[:, 0], load * (1 - X[:, 0]) + X[:, 1]]), X[:, :1] - limit


def runs_to_do(capfd):
    return int(capfd.readouterr().err.partition(" runs to do")[0].rpartition(" ")[2])


@pytest.mark.parametrize("changed", ["50 0.5", "1 2"], ids=["an objective", "a looser constraint"])
def test_a_changed_data_file_gets_new_runs_and_the_old_ones_are_kept(changed, compare, tmp_path, capfd):
    path = tmp_path / "load.txt"
    problem = moea.Problem(functools.partial(loaded, path=str(path)), 0, [1, 1], constraints=True)

    def scores(data, runs=2, reuse=False):
        path.write_text(data)
        comparison = compare(
            [problem], ["nsga2"], runs=runs, reuse=reuse, generations=5, normalize=False, indicators="extent"
        )
        return runs_to_do(capfd), comparison.results.value.tolist()[:2]

    (first, old), (second, new) = scores("1 0.5"), scores(changed, reuse=True)
    assert (first, second) == (2, 2) and old != new
    assert [scores(changed), scores(changed, runs=3), scores("1 0.5")] == [(0, new), (1, new), (0, old)]


def test_noise_from_the_global_generator_is_seeded_and_so_can_be_confirmed(compare, capfd):
    problem = moea.Problem(lambda X: np.hstack([X, -X]) + np.random.normal(size=(len(X), 2)), 0, [1])  # noqa: NPY002
    with pytest.warns(UserWarning, match="global random state"):
        assert [compare([problem], ["nsga2"], generations=2) and runs_to_do(capfd) for _ in range(2)] == [2, 0]


def test_other_noise_cannot_be_confirmed(compare, capfd):
    problem = moea.Problem(lambda X: np.hstack([X, -X]) + np.random.default_rng().normal(size=(len(X), 2)), 0, [1])
    first = compare([problem], ["nsga2"], generations=2)
    with pytest.raises(moea.InputError, match=r"noisy.* reuse=True"):
        compare([problem], ["nsga2"], generations=2)
    assert compare([problem], ["nsga2"], generations=2, reuse=True).results.equals(first.results)
