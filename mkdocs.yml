site_name: moea
site_description: Reproducible benchmarks and paper replications for multi-objective evolutionary algorithms
strict: true

# Paths are the repository's: docs/theme/links.py gives the site the same layout.
nav:
  - Home: README.md
  - Replication report: figures/index.html
  - Tutorials:
      - Make the papers' figures again: docs/reproducing.md
      - Find a slow commit: docs/maintaining.md
      - Compare a new algorithm: docs/tutorial.md
      - Check a manuscript's table: docs/reviewing.md
      - Optimise a simulator: docs/optimising.md
  - Reference:
      - docs/own-work.md
      - docs/simulators.md
      - docs/own-algorithms.md
      - docs/algorithms.md
      - docs/problems-and-indicators.md
      - docs/studies.md
      - docs/conventions.md
      - docs/result-files.md
      - docs/replication.md
      - docs/paper-files.md
      - docs/benchmarks.md
      - docs/api.md
      - docs/glossary.md
      - docs/limits.md
  - Measurements:
      - docs/league.md
      - docs/performance.md
  - Development:
      - docs/contributing.md
      - docs/architecture.md
      - Changelog: CHANGELOG.md

exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, toc.integrate, content.code.copy]
  palette:
    primary: blue grey

extra_css: [docs/theme/style.css]
extra:
  generator: false
  polyfills: [docs/theme/iframe-worker.js]

hooks: [docs/theme/api.py, docs/theme/links.py]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # the anchors of a code host

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            allow_inspection: false
            group_by_category: false
            heading_level: 3
            inherited_members: true
            line_length: 72
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
