"""YAML that builds only plain values, within limits, and without YAML 1.1's surprises."""

import re
from pathlib import Path
from typing import Any

import yaml

from curvecli.errors import FileError, InputError
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised

MOST_BYTES = 1_000_000
MOST_LEVELS = 20

_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_Base):  # type: ignore[misc]
    """Reads `NO` (a type), `091224` (a series) and `28:5460:28` (a grid) as the text they are."""

    yaml_implicit_resolvers: dict[str, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value in seen:
                problem = Text('the setting "{key}" is given twice', key=key.value)
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value if isinstance(key, yaml.ScalarNode) else None)
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9]\d{0,17})",
    "float": r"[-+]?((\d+\.\d*|\.\d+)([eE][-+]?\d+)?|\d+[eE][-+]?\d+)",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$"), None)


def read_yaml(path: Path) -> tuple[bytes, Any]:
    """A file's bytes, and the value in them."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise FileError(
            Text("cannot read {name}: {cause}", name=path, cause=recognised(error.strerror))
        ) from error
    if len(data) > MOST_BYTES:
        raise InputError(Text("{origin}: larger than the limit of 1 MB for YAML", origin=path))
    return data, parse_yaml(_decoded(data), str(path))


def _decoded(data: bytes) -> str:
    """Notepad saves UTF-16 and Windows-1252 as readily as UTF-8."""
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def parse_yaml(text: str, origin: str) -> Any:
    """The value in `text`; `origin` names it in an error."""
    if len(text) > MOST_BYTES:
        raise InputError(Text("{origin}: larger than the limit of 1 MB for YAML", origin=origin))
    try:
        _check_limits(text, origin)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        if "nesting depth" in str(error.problem):  # The parser's own limit, met as it reads ahead.
            raise _too_deep(origin) from error
        line = Text(", line {line}", line=error.problem_mark.line + 1) if error.problem_mark else ""
        raise InputError(
            Text(
                "{origin}{line}: not valid YAML: {cause}",
                origin=origin,
                line=line,
                cause=recognised(error.problem),
            )
        ) from error
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        raise InputError(
            Text(
                "{origin}: not valid YAML: {cause}",
                origin=origin,
                cause=recognised(str(error).splitlines()[0]),
            )
        ) from error


def _too_deep(origin: str) -> InputError:
    return InputError(
        Text(
            "{origin}: nested deeper than the limit of {limit} levels",
            origin=origin,
            limit=MOST_LEVELS,
        )
    )


def _check_limits(text: str, origin: str) -> None:
    """Measures the document with its aliases expanded, without expanding them."""
    anchors: dict[str | None, tuple[int, int]] = {}
    open_: list[tuple[str | None, int]] = []
    deepest = [0]
    size = 0
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            open_.append((event.anchor, size))
            deepest.append(len(open_))
            anchors[event.anchor] = (0, MOST_LEVELS + 1)  # An alias to itself has no bottom.
            size += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, size_before = open_.pop()
            depth = deepest.pop()
            anchors[anchor] = (size - size_before, depth - len(open_))
            deepest[-1] = max(deepest[-1], depth)
        elif isinstance(event, yaml.ScalarEvent):
            anchors[event.anchor] = (len(event.value) + 1, 0)
            size += len(event.value) + 1
        elif isinstance(event, yaml.AliasEvent):
            alias_size, alias_levels = anchors.get(event.anchor, (0, 0))
            size += alias_size
            deepest[-1] = max(deepest[-1], len(open_) + alias_levels)
        if deepest[-1] > MOST_LEVELS:
            raise _too_deep(origin)
        if size > MOST_BYTES:
            raise InputError(
                Text(
                    "{origin}: larger than the limit of 1 MB once aliases are expanded",
                    origin=origin,
                )
            )
