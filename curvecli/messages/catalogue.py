"""The English texts that have keys, which YAML files hold: those of messages and of reports."""

from functools import cache
from pathlib import Path
from typing import Any


@cache
def catalogue(folder: Path = Path(__file__).parent) -> dict[str, Any]:
    """All the texts in a folder. By default these are the messages."""
    import yaml

    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    files = (
        yaml.compose(path.read_text("utf-8"), loader) for path in sorted(folder.glob("*.yaml"))
    )
    return {key: texts for file in files for key, texts in _plain(file).items()}


def _plain(node: Any) -> Any:
    """A node's value. Every scalar here is text, so this is much faster than `yaml.load`."""
    if node.id == "mapping":
        return {key.value: _plain(value) for key, value in node.value}
    return [one.value for one in node.value] if node.id == "sequence" else node.value
