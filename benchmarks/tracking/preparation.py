"""What asv's server does before it forks the first case: compiling, measuring in advance, and loading the kernels."""

import contextlib
import functools
import gc
import io
import json
import re

from asv_runner.discovery import disc_benchmarks, get_benchmark_from_name

from .. import _callgrind
from .._processes import BenchmarkProcess, Failed
from . import runner
from .cases import Case, cases_of, of_kind, suite_folder


def prepare(selection: str) -> dict[str, float]:
    """Prepare the cases that match a JSON list of patterns, and return the values measured in advance, by case id.

    A case that fails here is passed over. It fails again when asv runs it, and asv reports that.
    """
    patterns = json.loads(selection) or [""]
    found = disc_benchmarks(str(suite_folder()), ignore_import_errors=True)
    cases = [
        case
        for case in cases_of({benchmark.name: vars(benchmark) for benchmark in found})
        if any(re.search(pattern, case.name) for pattern in patterns) and not case.is_skipped
    ]
    values = _compile_and_measure(cases)
    if not of_kind("peakmemory", cases):  # whose peaks would include the kernels
        _load_kernels([case for case in cases if case.is_a_call or case.kind in ("track", "instructions")])
    gc.freeze()  # a fork's garbage collector would otherwise copy all of this process's memory
    return values


def _compile_and_measure(cases: list[Case]) -> dict[str, float]:
    values: dict[str, float] = {}

    def compile_and_measure(process: BenchmarkProcess, case: Case) -> None:
        if case.kind == "track" and case.is_measured_in_advance:
            values[case.id] = process.ask("value", case.id)
        else:
            process.ask("compile", case.id)

    def count_instructions(counted: list[Case]) -> None:
        with runner.process_pool() as pool:
            counter = pool.counter(None)
            for case in counted:
                with contextlib.suppress(Failed):
                    values[case.id] = counter.total(case.timed_id)

    counted = of_kind("instructions", cases) if _callgrind.is_installed() else []
    to_compile = [case for case in cases if case.kind in ("time", "track")]  # the others compile for themselves
    counting = functools.partial(count_instructions, counted) if counted else None
    runner.on_all_cores(None, to_compile, compile_and_measure, also=counting)
    return values


def _load_kernels(cases: list[Case]) -> None:
    """Set each case up once. Otherwise each fork would load its kernels again, which takes longer than most cases."""
    for case in cases:
        with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
            benchmark = get_benchmark_from_name(str(suite_folder()), case.id)
            benchmark.do_setup()
            benchmark.do_teardown()
