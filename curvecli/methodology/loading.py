"""From a name or a file, through `extends` and overrides, to a validated methodology."""

import difflib
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from pydantic_core import ValidationError

from curvecli.conventions.indexes import INDEXES
from curvecli.errors import InputError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.methodology.paths import at_home
from curvecli.methodology.revisions import Revision
from curvecli.methodology.safe_yaml import MOST_LEVELS, parse_yaml, read_yaml
from curvecli.methodology.schema import METHODS, Methodology
from curvecli.methodology.validation_errors import complaints
from curvecli.validation import validated

Setting = tuple[str, Any]
"""A dotted key and its value."""


def shipped() -> dict[str, Path]:
    """The methodologies that come with the product, by name."""
    package = Path(__file__).parent.parent
    # A wheel carries the folder inside the package; a checkout has it beside.
    folder = package / "configs" if (package / "configs").is_dir() else package.parent / "configs"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"), key=lambda path: path.stem)}


def load_methodology(
    name: str | os.PathLike[str],
    settings: Iterable[Setting] = (),
    revision: Revision | None = None,
    files: dict[Path, bytes] | None = None,
) -> Methodology:
    """A shipped methodology or a YAML file, with `settings` laid over it in order.

    With a `revision`, the shipped ones are as they were then. `files` collects the user's own.
    """
    reader = _Files(revision or {}, {} if files is None else files)
    keys = reader.read(_locate(os.fspath(name), Path()), ())
    return _validated(keys, os.fspath(name), settings, reader)


def with_settings(methodology: Methodology, settings: Iterable[Setting]) -> Methodology:
    """A methodology that differs from another in those keys."""
    return _validated(methodology.as_mapping(), methodology.name, settings)


def reading_methodology(settings: Iterable[Setting]) -> Methodology:
    """For a command that builds no curve, but reads files and calendars by the same keys."""
    return _validated({"name": Text("the settings"), "interpolate": {}}, "--set", settings)


def differing_keys(
    one: Mapping[str, Any], other: Mapping[str, Any], prefix: str = ""
) -> dict[str, Any]:
    """The dotted keys at which two nested mappings differ, with the second's values."""
    found: dict[str, Any] = {}
    for key in {**one, **other}:
        first, second = one.get(key), other.get(key)
        if isinstance(first, dict) and isinstance(second, dict) and second:
            found |= differing_keys(first, second, f"{prefix}{key}.")
        elif first != second:
            found[prefix + key] = second
    return found


def parse_setting(text: str) -> Setting:
    """Reads `KEY=VALUE`, where the value is YAML.

    >>> parse_setting("select.types=[M, S]")
    ('select.types', ['M', 'S'])
    """
    key, equals, value = text.partition("=")
    if not equals or not all(key.strip().split(".")):
        raise UsageError(
            Text("--set: {text} is not KEY=VALUE", text=quoted(text)),
            Text("For example: --set output.decimals=4"),
        )
    return key.strip(), parse_yaml(value, f"--set {key.strip()}")


def to_yaml(methodology: Methodology) -> str:
    """A file that loads as the same methodology, with every key spelled out."""
    return yaml.dump(methodology.as_mapping(), Dumper=_Dumper, sort_keys=False, allow_unicode=True)


class _Dumper(yaml.SafeDumper):
    """Writes a list on one line."""

    def represent_sequence(self, tag: str, sequence: Any, flow_style: Any = None) -> Any:
        return super().represent_sequence(tag, sequence, flow_style=True)


def _validated(
    keys: dict[str, Any], origin: str, settings: Iterable[Setting], files: "_Files | None" = None
) -> Methodology:
    overridden, files = [], files or _Files({}, {})
    for key, value in settings:
        overridden.append(key)
        # The last part may be a heading, which can hold dots of its own.
        for part in reversed(key.split(".", 3 if key.startswith("discount.") else 2)):
            value = {part: value}
        keys = files.overlay(keys, value, Path(), ())
    try:
        return validated(Methodology, keys)
    except ValidationError as error:
        raise InputError(complaints(error, origin, overridden)) from error


def _locate(name: str, folder: Path) -> Path:
    known = shipped()
    if name in known:
        return known[name]
    if name.endswith((".yaml", ".yml")) or Path(name).name != name or (folder / name).is_file():
        return folder / at_home(name)
    nearest = difflib.get_close_matches(name, known, n=1)
    raise InputError(
        Text("no methodology is named {name}", name=quoted(name)),
        Text('Did you mean "{nearest}"?', nearest=nearest[0])
        if nearest
        else Text("Choose from {known}", known=", ".join(known)),
    )


@dataclass(frozen=True)
class _Files:
    """Reads a methodology with all that it extends, and with its discount curve written out."""

    revision: Revision
    own: dict[Path, bytes]
    """Collects the user's files."""

    def read(self, path: Path, within: tuple[Path, ...]) -> dict[str, Any]:
        if path.resolve() in within or len(within) > MOST_LEVELS:
            raise InputError(
                Text(
                    "{path}: extends or discount goes in a circle, or past {limit} files",
                    path=path,
                    limit=MOST_LEVELS,
                )
            )
        data, keys = read_yaml(path)
        if not isinstance(keys, dict):
            hint = Text("`curvecli methods bonos-m` prints one")
            raise InputError(
                Text("{path}: a methodology is a mapping of settings", path=path), hint
            )
        if path == shipped().get(path.stem):
            # The conventions imply the index, and a file that extends this one may change them.
            keys = _with_index_conventions(_merged(keys, self.revision.get(path.stem, {})))
            keys.pop("index", None)
        else:
            self.own[path] = data
        return self._extended(
            {"name": path.stem, **keys}, {}, path.parent, (*within, path.resolve())
        )

    def overlay(
        self, base: dict[str, Any], over: dict[str, Any], folder: Path, within: tuple[Path, ...]
    ) -> dict[str, Any]:
        """A `discount` that names a methodology replaces the base's; other keys of it merge."""
        keys, discount = _overlay(base, _with_index_conventions(over)), over.get("discount")
        own = {"extends": discount} if isinstance(discount, str) else discount
        if isinstance(own, dict):
            earlier = base.get("discount") or {"name": "discount"}
            keys["discount"] = self._extended(own, earlier, folder, within)
        return keys

    def _extended(
        self, keys: dict[str, Any], base: dict[str, Any], folder: Path, within: tuple[Path, ...]
    ) -> dict[str, Any]:
        if (name := keys.get("extends")) is not None:
            if not isinstance(name, str) or "\0" in name:
                where = within[-1].name if within else "--set"
                raise InputError(
                    Text("{where}: extends should be a methodology's name or a file", where=where)
                )
            base = self.read(_locate(name, folder), within)
        return self.overlay(base, keys | {"extends": None}, folder, within)


def _with_index_conventions(keys: dict[str, Any]) -> dict[str, Any]:
    """Naming an index gives its conventions, but for those that are stated beside it."""
    if not (index := INDEXES.get(str(keys.get("index")).upper())):
        return keys
    conventions = {
        "floating": "overnight" if index.overnight else "term",
        "compounding_days": index.period_days,
        "day_count": index.day_count,
        "calendar": index.calendar,
        "settlement_days": index.start_lag,
        "payment_lag_days": index.payment_lag,
    }
    return _merged({"conventions": conventions}, keys)


def _overlay(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """Naming a method drops the base's other one, and a section set to null its keys."""
    if any(over.get(method) is not None for method in METHODS):
        base = {key: value for key, value in base.items() if key not in METHODS or key in over}
    return {key: value for key, value in _merged(base, over).items() if value is not None}


def _merged(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings merge key by key; an empty one, like any other value, replaces."""
    merged = dict(base)
    for key, value in over.items():
        deeper = value and isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if deeper else value
    return merged
