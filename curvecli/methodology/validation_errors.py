"""Validation errors in the words of the YAML file."""

import difflib
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from pydantic import ValidationError

from curvecli.messages.text import quoted
from curvecli.methodology.schema import Methodology, Section


def complaints(
    error: ValidationError,
    origin: str,
    overridden: Sequence[str] = (),
    model: type[Section] = Methodology,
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
        cause = _unknown(key, known) if unknown else _invalid(key, problem["msg"], problem["input"])
        lines.setdefault(key, f"{'--set' if by_setting else origin}: {cause}")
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
        return f'unknown key {quoted(key)}; did you mean "{nearest[0]}"?'
    return f"unknown key {quoted(key)}; the keys here are {', '.join(siblings)}"


def _invalid(key: str, message: str, value: Any) -> str:
    message = message.removeprefix("Value error, ").removeprefix("Input ")
    if "dictionary" in message:
        message = "should be a mapping of keys"
    if isinstance(value, dict):
        return f"{key}: {message}" if key else message
    return f"{key}: {quoted(value)} {message}"


def _keys(section: type[Section], prefix: str = "") -> Iterator[str]:
    for name, field in section.model_fields.items():
        yield prefix + name
        for kind in (field.annotation, *get_args(field.annotation)):
            nested = prefix and name == "discount"
            if isinstance(kind, type) and issubclass(kind, Section) and not nested:
                yield from _keys(kind, f"{prefix}{name}.")
