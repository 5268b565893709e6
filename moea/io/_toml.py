"""Read study files and paper files, which are TOML."""

import re
import tomllib
from pathlib import Path
from typing import Any

from moea.core import InputError
from moea.io._decoding import Warn, decode, read_bytes

_MAX_CHARACTERS = 2_000_000
_MAX_LEVELS = 20
# The parser's time grows with the square of the parts in a dotted key.
_LONG_DOTTED_KEY = re.compile(r"""(?:\.[ \t]*(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*){50}""")


def read_toml(path: Path, warn: Warn) -> dict[str, Any]:
    """Return the content of a TOML file, and refuse one that is too long or too deeply nested."""
    text = decode(read_bytes(path), None, warn)
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"it is over the limit of {_MAX_CHARACTERS:,} characters")
    too_deep = InputError(f"its lists and tables are nested beyond the limit of {_MAX_LEVELS} levels")
    if _LONG_DOTTED_KEY.search(text):
        raise too_deep
    try:
        content = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(str(error)) from None
    level: list[Any] = [content]
    for _ in range(_MAX_LEVELS + 1):
        nested = (each.values() if isinstance(each, dict) else each for each in level)
        level = [item for items in nested for item in items if isinstance(item, dict | list)]
    if level:
        raise too_deep
    return content
