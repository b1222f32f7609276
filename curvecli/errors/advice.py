"""Options for an error to suggest, written so that they can be pasted into any shell."""

import re
from collections.abc import Mapping

from curvecli.messages.language import Text

ADD_DATE = Text("Give the date with --date YYYY-MM-DD")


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
    return f"--set {argument(setting_text(key, value))}"


def setting_text(key: str, value: object) -> str:
    """A setting as `--set` takes it."""
    return f"{key}={_flow_yaml(value)}"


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
