PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PAPERS ?=
PROBLEMS ?=
RECHECK ?=
RANGE ?=
BASE ?= main
HEAD ?= HEAD
CASE ?=
ASV_ARGS ?=

# A URL, because pip splits this variable at spaces.
export PIP_CONSTRAINT := $(shell $(PYTHON) -c "import pathlib; print(pathlib.Path('constraints.txt').resolve().as_uri())")

.PHONY: docs site replicate figures league libraries published-tables pymoo-table fronts preview test test-slow lint wheel-check bench bench-history dashboard bench-compare bench-find bench-extensions bench-peers quality-peers asv-machine install

install: $(VENV)/.installed

replicate: install
	$(BIN)/moea replicate --printed $(PAPERS)

# git protects the committed report, and a pull changes its files behind the list that moea keeps of them.
FORGET_FIGURES := rm -f figures/.moea-* figures/*/.moea-* figures/libraries/*/.moea-*

figures: install
	$(FORGET_FIGURES)
	$(BIN)/python scripts/regenerate_figures.py --out figures $(PAPERS) $(RECHECK:%=--recheck %)
	$(if $(PAPERS),,$(BIN)/python scripts/draw_overview.py figures)

league: install
	$(FORGET_FIGURES)
	$(BIN)/moea league --out figures/league --stores results/league/runs

libraries: install
	$(FORGET_FIGURES)
	$(BIN)/python scripts/match_libraries.py figures/libraries

published-tables: install
	for table in benchmarks/published/*.toml; do $(BIN)/moea replicate "$$table" || exit; done

pymoo-table: $(VENV)/.with-dev
	$(BIN)/python -m benchmarks.peers.pymoo_table moea/papers/libraries/pymoo.csv

fronts: install
	$(BIN)/python scripts/search_fronts.py $(PROBLEMS)

preview: install
	$(BIN)/python scripts/regenerate_figures.py --quick $(PAPERS)

test: lint
	$(BIN)/pytest -n auto --maxprocesses 4 -q

test-slow: $(VENV)/.with-dev
	$(BIN)/pytest -n auto --maxprocesses 4 -q -m slow

lint: $(VENV)/.with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

docs: $(VENV)/.with-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

site: docs $(BIN)/asv
	$(BIN)/asv publish --no-pull --html-dir site/dashboard

wheel-check:
	set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT; \
	$(PYTHON) -m venv "$$scratch/venv"; \
	"$$scratch/venv/bin/pip" wheel -q --no-deps -w "$$scratch" .; cd "$$scratch"; \
	venv/bin/pip install -q --no-compile moea-*.whl; \
	venv/bin/moea replicate nsga2 --quick; test -s preview/index.html

asv-machine: $(VENV)/.with-bench
	$(BIN)/asv machine --yes

bench: asv-machine
	$(BIN)/asv run --show-stderr $(ASV_ARGS) 'HEAD^!'

bench-history: asv-machine
	$(FORGET_FIGURES)
	$(BIN)/python scripts/benchmark_history.py $(ASV_ARGS) $(foreach name,$(RANGE),'$(name)')

dashboard: $(BIN)/asv
	$(BIN)/asv publish --no-pull
	$(BIN)/asv preview $(ASV_ARGS)

bench-compare: $(VENV)/.with-bench
	$(BIN)/python scripts/check_regressions.py $(ASV_ARGS) '$(BASE)' '$(HEAD)'

bench-find: export CASE := $(CASE)
bench-find: $(VENV)/.with-bench
	$(BIN)/python scripts/find_regression.py '$(or $(RANGE),HEAD~3..HEAD)' "$$CASE"

bench-extensions: $(VENV)/.with-bench
	$(BIN)/python scripts/measure_extensions.py $(ASV_ARGS)

bench-peers: $(VENV)/.with-peers
	$(BIN)/python -m benchmarks.peers
	$(BIN)/python -m benchmarks.peers.tours

quality-peers: $(VENV)/.with-peers
	$(BIN)/python -m benchmarks.peers.quality

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# The dashboard needs nothing else, and so need not wait for the project's libraries.
$(BIN)/asv: | $(BIN)/python
	$(BIN)/python -m pip install -q asv

# pip would compile the bytecode on one core, and that of the libraries' own tests too, which is half of the wait.
define pip-install
$(BIN)/python -m pip install -q --no-compile -e $(1)
@$(BIN)/python -m compileall -qq -j 0 -x '/tests/' $(VENV)/lib moea || true
endef

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(call pip-install,.)
	touch $@

$(VENV)/.with-%: pyproject.toml constraints.txt | $(BIN)/python
	$(call pip-install,'.[$*]')
	touch $@
