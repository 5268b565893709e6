"""What a release does, as plain data. Running this file on 0.1.0 (e7047dc) records it beside the tests."""

import contextlib
import hashlib
import io
import json
import re
from dataclasses import fields
from pathlib import Path

import numpy as np

import moea
import moea.cli

HERE = Path(__file__).parent
RUNS = {"zdt1": (20, 40), "dtlz2": (21, 30), "srn": (16, 25)}  # population and generations
CONFIGURATIONS = [
    ("nsga2", {"variation": "clipped-sbx", "tournament": "replacement", "crossover_rate": 1.0}),
    ("nsga2", {"variation": "unbounded-sbx", "sorter": "ens", "truncation": "spea2", "mutation_rate": 0.3}),
    ("hsnsga2", {"levy_per": "child"}),
    ("hsnsga2", {"levy": False, "three_parents": False}),
    ("nnia", {"clones": 33, "active": 7}),
    ("adaptive-nsga2", {"mutation_decay": 0.1, "variation": "unbounded-sbx"}),
]


def flags():
    """Return the flags that each command's help lists."""
    found = {}
    for command in re.findall(r"^  (\w+)  ", _help().partition("Commands:")[2], re.MULTILINE):
        found[command] = sorted(set(re.findall(r"--[\w-]+", _help(command))))
    return found


def _help(*command):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        moea.cli.main([*command, "--help"])
    return text.getvalue()


def names():
    return {name: getattr(moea, name).names() for name in ("algorithms", "diversity", "problems", "sorting")}


def options(algorithm):
    configuration = moea.algorithms.get(algorithm)
    return {field.name: getattr(configuration, field.name) for field in fields(configuration)}


def digest(problem, algorithm, chosen):
    pop_size, generations = RUNS.get(problem, (10, 10))
    algorithm = moea.algorithms.get(algorithm, **chosen)
    return digest_of(moea.minimize(problem, algorithm, pop_size=pop_size, generations=generations, seed=11))


def digest_of(result):
    """To nine places, since the last bits of a sine or a power belong to the platform."""
    values = np.hstack([result.X, result.F]).round(9) + 0.0
    return f"{hashlib.sha256(values.tobytes()).hexdigest()[:16]} {result.evaluations} {result.comparisons}"


def record():
    configurations = [(name, {}) for name in moea.algorithms.names()] + CONFIGURATIONS
    runs = [(problem, *configuration) for configuration in configurations for problem in RUNS]
    runs += [(problem, "nsga2", {}) for problem in moea.problems.names() if problem not in RUNS]
    recorded = {
        "flags": flags(),
        "names": names(),
        "options": {name: options(name) for name in moea.algorithms.names()},
    }
    write(HERE, recorded, runs)


def write(folder, recorded, runs):
    parts = [f' "{part}": {{\n' + _lines(entries.items()) + "\n }" for part, entries in recorded.items()]
    parts.append(' "runs": [\n' + ",\n".join(f"  {json.dumps([*run, digest(*run)])}" for run in runs) + "\n ]")
    (folder / "release.json").write_text("{\n" + ",\n".join(parts) + "\n}\n")


def _lines(entries):
    return ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries)


if __name__ == "__main__":
    record()
