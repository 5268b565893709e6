"""Reading result files, and the tables that papers print.

The reader's rule: what a file says of itself is honoured, what the user says wins, and what is left open is asked for.
Every format becomes a Table, `_declared` notes in it what the file says, and `_reader` weighs that against the options.
"""

from moea.io._columns import place
from moea.io._decoding import decode, read_bytes
from moea.io._designs import read_designs
from moea.io._directions import agreed, overruled, with_signs
from moea.io._pairing import paired
from moea.io._printed_scores import Score, decimal_mark_of, has_no_score, is_score, read_score
from moea.io._reader import read, read_fronts
from moea.io._result_file import ResultFile
from moea.io._sheet import Sheet
from moea.io._sheets import read_sheets
from moea.io._toml import read_toml

__all__ = [
    "ResultFile",
    "Score",
    "Sheet",
    "agreed",
    "decimal_mark_of",
    "decode",
    "has_no_score",
    "is_score",
    "overruled",
    "paired",
    "place",
    "read",
    "read_bytes",
    "read_designs",
    "read_fronts",
    "read_score",
    "read_sheets",
    "read_toml",
    "with_signs",
]
