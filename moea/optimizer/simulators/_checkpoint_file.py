"""The bytes of a checkpoint: a line that names the format, a CRC-32, the content's length, and the content. After it
come the evaluations that have been finished since, a line of JSON each. Formats 1 and 2 had neither length nor lines.

The content is an .npz file. Its member `about` is JSON, with the run's `identity` and its `progress`, which is the
optimizer's snapshot. There, an array is the name of another member, and one of moea's records is its name in `RECORDS`
with its fields by name. So nothing depends on where a class lives, and a record may gain a field that has a default.
If a user's algorithm keeps anything else, `progress` is a pickle in the member of that name, as all of format 1 was.
Format 4 adds the problem's fingerprint to the identity, and the points that were evaluated to the progress.
"""

import contextlib
import dataclasses
import io
import json
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from moea.core import Algorithm
from moea.optimizer._optimizer import Snapshot
from moea.optimizer.simulators._pickles import RECORDS, Unreadable, pickled, unpickled
from moea.optimizer.simulators._run_file import Evaluation

FORMAT = 4
_HEADING = b"moea checkpoint "
_NO_LONGER_USED = ("first_ranges", "first_levels")  # of the progress, up to format 3


class Saved(NamedTuple):
    identity: dict[str, Any]
    snapshot: Snapshot
    evaluations: list[Evaluation]


class Damaged(Unreadable):
    """The file was a checkpoint, or may have been: a power loss leaves a file empty, cut short or full of zeros."""


def pack(identity: dict[str, Any], snapshot: Snapshot, algorithm: Algorithm) -> bytes | None:
    """Return the bytes up to the lines of evaluations, or None if `unpack` would refuse to load the snapshot."""
    flattener, fields = _Flattener(), snapshot._asdict()
    fields["ledger"] = fields.pop("cache")  # its name in the files
    try:
        plain = {name: flattener.flatten(value) for name, value in fields.items()}
        about, members = {"identity": identity, "progress": plain}, flattener.arrays
    except _NotPlain:
        if (pickle := pickled(fields, algorithm)) is None:
            return None
        about, members = {"identity": identity}, {"progress": np.frombuffer(pickle, np.uint8)}
    file = io.BytesIO()
    np.savez(file, allow_pickle=False, about=np.array(json.dumps(about).encode()), **members)
    content = file.getvalue()
    return b"%s%d\n" % (_HEADING, FORMAT) + zlib.crc32(content).to_bytes(4) + len(content).to_bytes(8) + content


def as_lines(evaluations: Iterable[Evaluation]) -> str:
    return "".join(json.dumps(each) + "\n" for each in evaluations)


def is_a_checkpoint(path: Path) -> bool:
    """Return whether the file begins as one, or is empty or zeroed as a power loss may leave one."""
    try:
        with path.open("rb") as file:
            return _HEADING.startswith(file.read(len(_HEADING)).rstrip(b"\0"))
    except OSError:
        return False


def unpack(file: io.BufferedReader, algorithm: Algorithm) -> Saved:
    """Read a checkpoint of any format so far."""
    heading = file.readline(len(_HEADING) + 4)
    number = heading.removeprefix(_HEADING).strip()
    if _HEADING.startswith(heading.rstrip(b"\0")):
        raise Damaged("is damaged")
    if not heading.startswith(_HEADING) or not number.isdigit():
        raise Unreadable("is not a checkpoint")
    if int(number) > FORMAT:
        raise Unreadable(f"has format {int(number)}, from a newer moea (this one reads up to {FORMAT})")
    checksum, content, lines = file.read(4), file.read(), b""
    if int(number) >= 3:
        end = 8 + int.from_bytes(content[:8])
        content, lines = content[8:end], content[end:]
    if not content or zlib.crc32(content).to_bytes(4) != checksum:
        raise Damaged("is damaged")
    try:
        identity, fields = (_of_format_1 if int(number) == 1 else _of_arrays)(content, algorithm)
        fields["cache"] = fields.pop("ledger", None)
        snapshot = Snapshot(**{name: value for name, value in fields.items() if name not in _NO_LONGER_USED})
    except (KeyError, TypeError) as error:
        raise Unreadable(f"is from a newer moea, and holds what this one lacks ({error})") from None
    return Saved(identity, snapshot, list(_evaluations_in(lines)))


def _evaluations_in(lines: bytes) -> Iterator[Evaluation]:
    """Yield the evaluations, without a line that a kill or a power loss has cut short."""
    for line in lines.splitlines():
        with contextlib.suppress(ValueError, TypeError):
            yield Evaluation(*json.loads(line))


def _of_format_1(content: bytes, algorithm: Algorithm) -> tuple[dict[str, Any], dict[str, Any]]:
    saved = unpickled(content, algorithm)
    return saved["run"], {name.lstrip("_"): value for name, value in saved["state"].items()}


def _of_arrays(content: bytes, algorithm: Algorithm) -> tuple[dict[str, Any], dict[str, Any]]:
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as file:
            arrays = dict(file)
    except ValueError:
        raise Unreadable("holds an array of objects, which a checkpoint may not load") from None
    about = json.loads(arrays["about"].item())
    if "progress" not in about:
        return about["identity"], unpickled(arrays["progress"].tobytes(), algorithm)
    nodes = about["progress"].items()
    return about["identity"], {name: _rebuilt(node, arrays) for name, node in nodes if name not in _NO_LONGER_USED}


class _NotPlain(Exception):
    pass


class _Flattener:
    """Turns values into JSON data, and collects their `arrays`."""

    def __init__(self) -> None:
        self.arrays: dict[str, Any] = {}
        self._names: dict[int, str] = {}
        self._met: set[int] = set()

    def flatten(self, value: Any) -> Any:
        if value is None or type(value) in (bool, int, float, str):
            return value
        if (type(value) is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
            name = self._names.setdefault(id(value), f"array{len(self._names)}")
            self.arrays[name] = value
            return {"array" if type(value) is np.ndarray else "scalar": name}
        if id(value) in self._met:  # only a pickle would bring back one object in both places
            raise _NotPlain
        self._met.add(id(value))
        if type(value) is np.random.Generator and type(bits := value.bit_generator) is np.random.PCG64:
            seeding = getattr(bits.seed_seq, "state", {})  # what `spawn` draws on
            if type(seeding.get("entropy")) is int:
                return {"pcg64": bits.state, "seeding": seeding}
        if type(value) is dict and all(type(name) is str for name in value):
            return {"dict": {name: self.flatten(item) for name, item in value.items()}}
        for name, record in RECORDS.items():
            if type(value) is record:
                fields = {field.name: self.flatten(getattr(value, field.name)) for field in dataclasses.fields(record)}
                return {"record": name, "fields": fields}
        raise _NotPlain


def _rebuilt(node: Any, arrays: dict[str, Any]) -> Any:
    match node:
        case {"array": name}:
            return arrays[name]
        case {"scalar": name}:
            return arrays[name][()]
        case {"pcg64": state, "seeding": seeding}:
            bits = np.random.PCG64(np.random.SeedSequence(**seeding))
            bits.state = state
            return np.random.Generator(bits)
        case {"dict": items}:
            return {name: _rebuilt(item, arrays) for name, item in items.items()}
        case {"record": name, "fields": fields}:
            return RECORDS[name](**{field: _rebuilt(value, arrays) for field, value in fields.items()})
    return node
