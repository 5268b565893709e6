"""Read the result files of any tool, the tables that papers print, and TOML files.

What a result file says about itself is honoured, the user's options override that, and a file that leaves something
open is refused with the option that settles it. `_formats` turns any format into a `RawTable`, `_annotation` records
there what the file says about its columns, and `_reader` applies the options to give a `ResultFile`.
"""

from moea.io._decoding import decode, read_bytes
from moea.io._designs import read_designs
from moea.io._directions import override_directions, share_directions, with_directions
from moea.io._matching import match_objectives
from moea.io._objectives import column_index
from moea.io._printed_scores import PrintedScore, decimal_mark_of, has_no_score, is_score, read_score
from moea.io._printed_tables import read_sheets
from moea.io._reader import read_fronts, read_result_file
from moea.io._result_file import ResultFile
from moea.io._sheet import Sheet
from moea.io._toml import read_toml

__all__ = [
    "PrintedScore",
    "ResultFile",
    "Sheet",
    "column_index",
    "decimal_mark_of",
    "decode",
    "has_no_score",
    "is_score",
    "match_objectives",
    "override_directions",
    "read_bytes",
    "read_designs",
    "read_fronts",
    "read_result_file",
    "read_score",
    "read_sheets",
    "read_toml",
    "share_directions",
    "with_directions",
]
