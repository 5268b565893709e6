"""The two tiers of the suite. Plain `asv run` is the quick suite, and MOEA_BENCH_FULL=1 adds the rest."""

import os
from typing import Any

FULL_SUITE = "MOEA_BENCH_FULL"
IS_FULL = os.environ.get(FULL_SUITE, "") not in ("", "0")


def in_the_full_suite(benchmark: Any) -> Any:
    """Hide a class of benchmarks, or one method, from the quick suite."""
    return benchmark if IS_FULL else None
