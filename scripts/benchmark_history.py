"""Benchmark the commits that have no results, and draw the history."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    from benchmarks.tracking.history import main

    raise SystemExit(main(sys.argv[1:]))
