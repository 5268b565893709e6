name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python: ["3.11", "3.14", "3.15"] # the oldest that we allow, and the two newest that numba supports
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: make docs
      - run: make test
      - run: make wheel-check

  # A short trial of what depends most on the system: compiling, workers, locks, and writing files.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.14"
      - run: python -m pip install -c constraints.txt -e ".[dev]"
      - run: moea run zdt1 --generations 20 --jobs 2 --checkpoint trial/checkpoint --log trial/log.csv --out trial/front.csv
      - run: moea score trial/front.csv --problem zdt1
      - run: moea replicate nsga2 --quick
      - run: python -m pytest -q tests/optimizer/test_stored_values.py tests/test_folders.py

  regressions:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: sudo apt-get update && sudo apt-get install -y valgrind  # to name the kernels that got slower
      # The base is the merge commit's first parent, since the event's base can lag it.
      - run: make bench-compare BASE=HEAD^1 ASV_ARGS="--summary $GITHUB_STEP_SUMMARY"
