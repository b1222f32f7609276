"""The bytes of a file, of standard input or of a DataFrame."""

import hashlib
import os
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

from curvecli.errors import FileError, InputError, UsageError
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised
from curvecli.methodology.paths import at_home

if TYPE_CHECKING:
    import pandas as pd

Readable: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Source"

MOST_BYTES = 512 * 2**20
MOST_CELLS = 40_000_000
_CHUNK = 2**24


@dataclass(frozen=True)
class Source:
    """Content, and the name that messages give it."""

    name: str
    data: bytes
    tables: dict[str, Any] | None = field(default=None, compare=False, repr=False)
    """What has been read from the data, where that is kept."""

    def keeping_tables(self) -> "Source":
        """The source for a job that reads it several times, and should parse it only once."""
        return replace(self, tables={})

    def as_input(self, role: str) -> InputFile:
        """The entry that a report keeps."""
        return InputFile(role, self.name, hashlib.sha256(self.data).hexdigest())


def open_source(given: Readable) -> Source:
    """Reads a path, `-` or a DataFrame."""
    if isinstance(given, Source):
        return given
    if not isinstance(given, str | os.PathLike):
        return _from_frame(given)
    path = at_home(given)
    name = Text("standard input") if path == "-" else path.encode(errors="replace").decode()
    try:
        if path == "-":
            return Source(name, _read_to_limit(sys.stdin.buffer, name) if sys.stdin else b"")
        if Path(path).stat().st_size > MOST_BYTES:
            raise too_large(name)
        with Path(path).open("rb") as file:
            return Source(name, _read_to_limit(file, name))
    except OSError as error:
        raise FileError(
            Text("cannot read {name}: {cause}", name=name, cause=recognised(error.strerror))
        ) from error


def too_large(name: str, when: str = "") -> InputError:
    """The refusal of a file past the size limit."""
    return InputError(
        Text("{name}: larger than the limit of 512 MB a file{when}", name=name, when=when)
    )


def _read_to_limit(stream: BinaryIO, name: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        if size > MOST_BYTES:
            raise too_large(name)
    return b"".join(chunks)


def _from_frame(frame: "pd.DataFrame") -> Source:
    """A DataFrame is read as the CSV that it writes, so that it meets the same checks."""
    if not hasattr(frame, "to_csv"):
        raise UsageError(
            Text("expected a path or a DataFrame, not a {name}", name=type(frame).__name__)
        )
    if frame.ndim == 1 and frame.name is None:
        frame = frame.rename("rate")
    columns = list(getattr(frame, "columns", ()))
    labelled = frame.index.dtype.kind != "i" or any(frame.index.names)
    index = labelled and not any(name in columns for name in frame.index.names)
    unnamed = "date" if frame.index.dtype.kind == "M" else "index"
    labels = [name or unnamed for name in frame.index.names]
    text = frame.to_csv(index=index, index_label=labels, lineterminator="\n")
    return Source("DataFrame", text.encode(errors="replace"))
