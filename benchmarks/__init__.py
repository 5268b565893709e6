"""The asv suite, a module per subject. docs/benchmarks.md says how to run and extend it.

asv imports every package in here into the process that it measures, so `tracking` has no `__init__.py`.
"""

from ._in_advance import prepare_asv_server

prepare_asv_server()
