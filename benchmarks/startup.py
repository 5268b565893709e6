"""The time to start, and to finish a first call or command, each in a new interpreter."""

import functools
import os
import subprocess
import sys

from ._processes import ALREADY_COMPILED
from ._registries import Uses, import_or_skip, using
from ._tiers import in_the_full_suite

_FIRST_CALL = "import moea; moea.minimize('zdt1', seed=1)"
_STUDY = "import moea; moea.compare(['zdt1', 'dtlz2'], ['nsga2', 'spea2'], runs=5, generations=100, jobs=1)"
_EMPTY_CACHE = "import os, tempfile; f = tempfile.TemporaryDirectory(); os.environ['NUMBA_CACHE_DIR'] = f.name"


def _command(line: str) -> str:
    arguments = [sys.executable, "-m", *line.split()]
    return f"import subprocess; subprocess.run({arguments!r}, capture_output=True, check=True)"


@functools.cache
def _compile_for(code: str) -> None:
    if ALREADY_COMPILED not in os.environ:
        subprocess.run([sys.executable, "-c", code], check=True)


class _NewInterpreter:
    number, repeat, rounds, warmup_time = 1, (2, 5, 1), 1, 0


@in_the_full_suite
class Startup(_NewInterpreter):
    def uses(self) -> Uses:
        return using("optimizer")

    def setup(self) -> None:
        import_or_skip("moea", "minimize")
        _compile_for(_FIRST_CALL)

    def timeraw_import(self) -> str:
        return "from moea import minimize"

    def timeraw_first_call(self) -> str:
        return _FIRST_CALL

    timeraw_import.version = timeraw_first_call.version = "1"


@in_the_full_suite
class Commands(_NewInterpreter):
    params, param_names = (["moea --help", "moea run zdt1"],), ("command",)

    def setup(self, line: str) -> None:
        import_or_skip("moea.cli", "main")
        _compile_for(_command(line))

    def timeraw_command(self, line: str) -> str:
        return _command(line)

    timeraw_command.version = "1"


@in_the_full_suite
class Study(_NewInterpreter):
    """Twenty short runs on one worker, stored and scored."""

    def setup(self) -> None:
        import_or_skip("moea", "compare")
        _compile_for(_STUDY)

    def timeraw_compare(self) -> str:
        return _STUDY

    timeraw_compare.version = "1"


@in_the_full_suite
class Compilation:
    number, repeat, rounds, warmup_time = 1, 1, 1, 0

    def setup(self) -> None:
        import_or_skip("moea", "minimize")

    def timeraw_first_call_ever(self) -> tuple[str, str]:
        return _FIRST_CALL, _EMPTY_CACHE

    def timeraw_first_command_ever(self) -> tuple[str, str]:
        return _command("moea run zdt1"), _EMPTY_CACHE

    timeraw_first_call_ever.version = timeraw_first_command_ever.version = "1"
