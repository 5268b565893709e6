"""A seed repeats its run within a release. To begin another: python -m tests.released.test_seeds."""

import json

import pytest

import moea
from tests.released.recording import HERE, digest_of

FILE = HERE / "seeds.json"
RECORDED = json.loads(FILE.read_text())
SIZES = {"zdt1": (20, 40), "dtlz2": (21, 30), "srn": (16, 25)}  # population and generations


def digest(problem, algorithm, options):
    pop_size, generations = SIZES.get(problem, (10, 10))
    algorithm = moea.algorithms.get(algorithm, **options)
    return digest_of(moea.minimize(problem, algorithm, pop_size=pop_size, generations=generations, seed=11))


@pytest.mark.parametrize(("problem", "algorithm", "options", "expected"), RECORDED)
def test_a_seed_gives_the_recorded_run(problem, algorithm, options, expected):
    assert digest(problem, algorithm, options) == expected


if __name__ == "__main__":
    lines = (json.dumps([*run, digest(*run)]) for *run, _ in RECORDED)
    FILE.write_text("[\n" + ",\n".join(lines) + "\n]\n")
