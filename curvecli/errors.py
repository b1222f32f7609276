"""The failures that a user can fix. Each kind has its exit status."""

import re
from collections.abc import Mapping, Sequence

SCREENFUL = 20
ADD_DATE = "Give the date with --date YYYY-MM-DD"
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class CurveError(Exception):
    """A cause in plain words and, where there is one, the way to fix it."""

    exit_status = 1

    def __init__(self, message: str | Sequence[str], hint: str = "") -> None:
        self.causes = [message] if isinstance(message, str) else list(message)
        self.hint = hint
        super().__init__(self.causes, hint)

    def lines(self) -> list[str]:
        """The causes, cut to a screenful."""
        more = len(self.causes) - SCREENFUL
        return self.causes[:SCREENFUL] + ([f"and {more:,} more"] if more > 0 else [])

    def __str__(self) -> str:
        return "\n".join(self.lines() + ([f"  {self.hint}"] if self.hint else []))


class FileError(CurveError):
    """A file could not be read or written."""

    exit_status = 1


class UsageError(CurveError):
    """The options are malformed or contradict one another."""

    exit_status = 2


class InputError(CurveError):
    """The quotes, the funding rate or the methodology cannot give a result."""

    exit_status = 3


class CheckError(CurveError):
    """A result was computed, and a check on it failed."""

    exit_status = 4


def require_choice(option: str, value: str | None, known: Sequence[str]) -> None:
    """Refuses a word that is not one of an option's. None is an option left out."""
    if value is not None and value not in known:
        raise UsageError(f"{option}: {quoted(value)} is not one of {', '.join(known)}")


def listed(items: Sequence[object], most: int = 6) -> str:
    """Items for a message, without flooding it.

    >>> listed(range(8), most=3)
    '0, 1, 2, … (8 in all)'
    """
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown}, … ({len(items):,} in all)"


def quoted(text: object, most: int = 60) -> str:
    """A user's text for a message, cut to a readable length."""
    whole = str(text)
    return f'"{whole}"' if len(whole) <= most else f'"{whole[:most]}…"'


def argument(text: object) -> str:
    """A word for a command that can be pasted into a POSIX shell or into `cmd.exe`.

    >>> print(argument("out/today"), argument("4. spot curve"))
    out/today "4. spot curve"
    """
    return str(text) if re.fullmatch(r"[\w./:=+-]+", str(text)) else f'"{text}"'


def set_option(key: str, value: object) -> str:
    """The `--set` option that gives a setting that value, ready to paste.

    >>> print(set_option("input.units", "decimal"), set_option("select.exclude", ["A, B", "1x1"]))
    --set input.units=decimal --set "select.exclude=['A, B', 1x1]"
    """
    return f"--set {argument(f'{key}={_flow_yaml(value)}')}"


def _flow_yaml(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_flow_yaml(key)}: {_flow_yaml(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow_yaml, value))}]"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if not isinstance(value, str):
        return str(value)
    reserved = value.lower() in ("null", "true", "false") or re.fullmatch(r"[\d.eE+-]+", value)
    if re.fullmatch(r"\w([\w ./+-]*\w)?", value) and not reserved:
        return value
    return "'" + value.replace("'", "''") + "'"


def printable(text: str) -> str:
    """The text without the characters that a terminal would obey."""
    return _CONTROLS.sub("\ufffd", text)
