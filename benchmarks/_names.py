"""The names to benchmark.

asv knows a case by its position in the parameter lists, so those must be the same for every commit. They come from the
checkout that holds this file, never from the commit under test.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

_QUERY = """
import json, moea
from moea.variation._registry import VARIATIONS
sorting = [name for name in moea.algorithms.names() if hasattr(moea.algorithms.get(name), "sorter")]
of_two = [name for name, sorter in moea.sorting.SORTERS.items() if sorter.two_objectives_only]
names = [moea.algorithms.names(), moea.sorting.names(), moea.diversity.names(), list(VARIATIONS)]
print(json.dumps([*names, sorting, of_two]))
"""
_VARIABLE = "MOEA_BENCH_NAMES"  # it passes the names to child processes, which saves each a second

if _VARIABLE not in os.environ:
    _names = subprocess.check_output([sys.executable, "-c", _QUERY], cwd=Path(__file__).parents[1], text=True)
    os.environ[_VARIABLE] = _names
ALGORITHMS, SORTERS, TRUNCATIONS, VARIATIONS, ALGORITHMS_WITH_A_SORTER, SORTERS_OF_TWO_OBJECTIVES = json.loads(
    os.environ[_VARIABLE]
)
