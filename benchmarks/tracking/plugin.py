"""The plugin that asv.conf.json names. It sets the variables with which asv builds and runs each commit."""

import json
import os
import sys
from pathlib import Path

from asv.commands import make_argparser
from asv.console import log

from .._in_advance import SELECTION


def setup() -> None:
    # Counts compare only under the same libraries. This is a URL because pip splits the variable at spaces.
    if (constraints := Path("constraints.txt")).exists():
        os.environ.setdefault("PIP_CONSTRAINT", constraints.resolve().as_uri())
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # pip is told not to compile the libraries, which saves time
    options = vars(make_argparser()[0].parse_args(sys.argv[1:]))
    patterns = options.get("bench") or options.get("benchmark") or []
    os.environ[SELECTION] = json.dumps([patterns] if isinstance(patterns, str) else patterns)
    if options.get("launch_method", "spawn") != "spawn":  # so this command runs benchmarks, and forks them
        log.info("Each commit is compiled on all cores before its first table. The first time, that takes minutes.")
