"""Validation errors in the words of the YAML file."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from typing import Any, get_args

from pydantic_core import ValidationError

from curvecli.errors import prefixed
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised
from curvecli.messages.text import quoted
from curvecli.methodology.schema import Methodology
from curvecli.validation import field_types


def complaints(
    error: ValidationError,
    origin: str,
    overridden: Sequence[str] = (),
    model: type = Methodology,
) -> list[str]:
    """A line for each bad key, laid at the door of `--set` or of the file."""
    known = list(_keys(model))
    lines: dict[str, str] = {}
    for problem in error.errors():
        unknown = problem["type"] in ("extra_forbidden", "invalid_key")
        key = ".".join(str(part) for part in problem["loc"])
        while key and not unknown and key not in known:
            key = key.rpartition(".")[0]
        by_setting = key and any(
            f"{s}.".startswith(f"{key}.") or key.startswith(f"{s}.") for s in overridden
        )
        cause = (
            _unknown(key, known) if unknown else _invalid(key, _cause(problem), problem["input"])
        )
        lines.setdefault(key, prefixed("--set" if by_setting else origin, cause))
    return list(lines.values())


def _unknown(key: str, known: Sequence[str]) -> str:
    section, _, leaf = key.rpartition(".")
    in_discount = key.startswith("discount.")
    siblings = [k.rpartition(".")[2] for k in known if k.rpartition(".")[0] == section]
    near = difflib.get_close_matches(
        leaf, siblings + (["extends"] if "name" in siblings else []), n=1
    )
    nearest = [f"{section}.{name}".lstrip(".") for name in near]
    elsewhere = [k for k in known if k.rpartition(".")[2] == leaf]
    nearest += sorted(elsewhere, key=lambda k: k.startswith("discount.") != in_discount)
    if nearest and nearest[0] != key:
        return Text(
            'unknown setting {key}; did you mean "{nearest}"?', key=quoted(key), nearest=nearest[0]
        )
    return Text(
        "unknown setting {key}; the settings here are {siblings}",
        key=quoted(key),
        siblings=", ".join(siblings),
    )


def _cause(problem: Mapping[str, Any]) -> str:
    """Our own validator's words, or else those of pydantic-core."""
    if problem["type"] == "value_error":
        return str(problem["ctx"]["error"].args[0])
    if problem["type"] == "dict_type":
        return Text("should be a mapping of settings")
    return recognised(problem["msg"].removeprefix("Input "))


def _invalid(key: str, message: str, value: Any) -> str:
    if isinstance(value, dict):
        return Text("{key}: {message}", key=key, message=message) if key else message
    return Text("{key}: {value} {message}", key=key, value=quoted(value), message=message)


def _keys(section: type, prefix: str = "") -> Iterator[str]:
    for name, annotation in field_types(section).items():
        yield prefix + name
        for kind in (annotation, *get_args(annotation)):
            nested = prefix and name == "discount"
            if isinstance(kind, type) and is_dataclass(kind) and not nested:
                yield from _keys(kind, f"{prefix}{name}.")
