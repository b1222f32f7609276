"""The job file of `close`: where a day's files are, and which curves to build from them."""

import datetime as dt
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic_core import ValidationError

from curvecli.errors import InputError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.methodology.safe_yaml import read_yaml
from curvecli.methodology.schema import Methodology
from curvecli.methodology.validation_errors import complaints
from curvecli.validation import field_types, validated

BREAKEVEN = "breakeven"

EXAMPLE_JOB = """\
# A job for `curvecli close --job close.yaml --date today`. Paths are relative to this file.
output: archive
files: ["in/vector_{date:%Y%m%d}.csv", "in/swaps_{date:%Y%m%d}.csv"]

# The funding rate comes from the vector, unless a dated table is named here.
# funding: in/funding.csv

# With `strict`, a curve is published only if none of its checks warns.
strict: true

# Each curve named here must be built, or the exit status is 4. Without this key, the job builds
# every standard curve that the files allow.
curves:
  bonos-m: bonos-m
  cetes: cetes
  bonos-zero: bonos-zero
  udibonos: udibonos
  udibonos-zero: udibonos-zero
  ftiie: ftiie
  tiie-28-ois: tiie-28-ois
  # A curve may have its own name, files and settings:
  # nominal: {methodology: bonos-zero, files: [in/own.csv], set: {select.min_days: 7}}
"""

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,30}")
_RESERVED = re.compile(r"superseded|history|con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
"""The archive's own folder, and what Excel and Windows keep for themselves."""
_DATE = re.compile(r"\{date(?::([^{}]*))?\}")

Model = TypeVar("Model")


@dataclass(frozen=True)
class JobCurve:
    """One curve of a job."""

    methodology: str
    files: tuple[str, ...] = ()
    set: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class JobFile:
    """A job as it is written, with the dates still to be put into its paths."""

    output: str | None = None
    files: tuple[str, ...] = ()
    funding: str | None = None
    curves: dict[str, Any] = field(default_factory=dict)
    """A `JobCurve` by name, once the file has been read."""
    set: dict[str, Any] = field(default_factory=dict)
    strict: bool = False
    lang: Literal["en", "es"] | None = None


def read_job_file(path: Path) -> tuple[bytes, JobFile]:
    """The file's bytes, and the job in them."""
    data, keys = read_yaml(path)
    if not isinstance(keys, dict):
        raise InputError(
            Text("{path}: a job is a mapping of settings", path=path),
            Text("`curvecli close --init` prints one"),
        )
    job = _validated(JobFile, keys, str(path))
    curves = {}
    for name, entry in job.curves.items():
        origin = f"{path}: curves.{name}"
        entry = entry if isinstance(entry, dict) else {"methodology": entry or name}
        curves[name] = _validated(JobCurve, {"methodology": name} | entry, origin)
        _check_name(name, curves, origin)
    if job.output and _DATE.search(job.output):
        raise InputError(
            Text(
                "{path}: output cannot hold a date, since the archive has a folder a day", path=path
            )
        )
    for text in [job.funding or "", *job.files, *(f for c in curves.values() for f in c.files)]:
        _check_path(text, str(path))
    return data, replace(job, curves=curves)


def with_date(text: str, date: dt.date | None) -> str:
    """A path with the date in its place.

    >>> with_date("in/{date:%Y}/vector_{date:%d%m%y}_{date}.csv", dt.date(2026, 11, 5))
    'in/2026/vector_051126_2026-11-05.csv'
    """
    if not _DATE.search(text):
        return text
    if date is None:
        raise UsageError(
            Text("the job's path {text} needs a date", text=quoted(text)), Text("Add --date today")
        )
    return _DATE.sub(lambda field: date.strftime(field[1] or "%Y-%m-%d"), text)


def _validated(model: type[Model], keys: dict[str, Any], origin: str) -> Model:
    if isinstance(keys.get("files"), str):
        keys = keys | {"files": [keys["files"]]}
    try:
        return validated(model, {key: one for key, one in keys.items() if one is not None})
    except ValidationError as error:
        raise InputError(complaints(error, origin, model=model)) from error


def _check_name(name: str, curves: dict[str, JobCurve], origin: str) -> None:
    """A curve's name is also that of a folder, of a sheet, and of a prefix for `--set`."""
    if not _NAME.fullmatch(name):
        raise InputError(
            Text("{origin}: a curve's name is up to 31 letters, digits, - and _", origin=origin)
        )
    own = curves[name] == JobCurve(methodology=BREAKEVEN) and name == BREAKEVEN
    reserved = _RESERVED.fullmatch(name) or name in field_types(Methodology)
    if reserved or (name.lower() == BREAKEVEN and not own):
        raise InputError(
            Text(
                "{origin}: the name {name} is reserved; choose another",
                origin=origin,
                name=quoted(name),
            )
        )
    if sum(other.lower() == name.lower() for other in curves) > 1:
        raise InputError(Text("{origin}: two curves' names differ only in case", origin=origin))


def _check_path(text: str, origin: str) -> None:
    """Only numeric parts of a date are allowed: a month's name would depend on the locale."""
    formats = "".join(field[1] or "" for field in _DATE.finditer(text))
    if re.search("[{}\0]", _DATE.sub("", text)) or "%" in re.sub("%[Yymd]", "", formats):
        raise InputError(
            Text("{origin}: cannot put a date into {text}", origin=origin, text=quoted(text)),
            Text("Write it as {date:%Y%m%d}, with any of %Y, %y, %m and %d"),
        )
