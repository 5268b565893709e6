"""What a release does, as plain data. Running this file on 0.1.0 (e7047dc) records it beside the tests."""

import contextlib
import hashlib
import io
import json
import re
from dataclasses import fields
from pathlib import Path

import numpy as np

import moea
import moea.cli

HERE = Path(__file__).parent


def flags():
    """Return the flags that each command's help lists."""
    found = {}
    for command in re.findall(r"^  (\w+)  ", _help().partition("Commands:")[2], re.MULTILINE):
        found[command] = sorted(set(re.findall(r"--[\w-]+", _help(command))))
    return found


def _help(*command):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        moea.cli.main([*command, "--help"])
    return text.getvalue()


def names():
    return {name: getattr(moea, name).names() for name in ("algorithms", "diversity", "problems", "sorting")}


def options(algorithm):
    configuration = moea.algorithms.get(algorithm)
    return {field.name: getattr(configuration, field.name) for field in fields(configuration)}


def digest_of(result):
    """To nine places, since the last bits of a sine or a power belong to the platform."""
    values = np.hstack([result.X, result.F]).round(9) + 0.0
    return f"{hashlib.sha256(values.tobytes()).hexdigest()[:16]} {result.evaluations} {result.comparisons}"


def record():
    recorded = {
        "flags": flags(),
        "names": names(),
        "options": {name: options(name) for name in moea.algorithms.names()},
    }
    write(HERE, recorded)


def write(folder, recorded):
    parts = [f' "{part}": {{\n' + _lines(entries.items()) + "\n }" for part, entries in recorded.items()]
    (folder / "release.json").write_text("{\n" + ",\n".join(parts) + "\n}\n")


def _lines(entries):
    return ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries)


if __name__ == "__main__":
    record()
