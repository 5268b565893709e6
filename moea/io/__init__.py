"""Reading result files.

The reader's rule: what a file says of itself is honoured, what the user says wins, and what is left open is asked for.
Every format becomes a Table, `_declared` notes in it what the file says, and `_reader` weighs that against the options.
"""

from moea.io._columns import place
from moea.io._decoding import decode, read_bytes
from moea.io._designs import read_designs
from moea.io._directions import agreed, overruled, with_signs
from moea.io._pairing import paired
from moea.io._reader import read, read_fronts
from moea.io._result_file import ResultFile

__all__ = [
    "ResultFile",
    "agreed",
    "decode",
    "overruled",
    "paired",
    "place",
    "read",
    "read_bytes",
    "read_designs",
    "read_fronts",
    "with_signs",
]
