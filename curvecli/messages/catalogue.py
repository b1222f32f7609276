"""The English texts that have keys, which YAML files hold: those of messages and of reports."""

from functools import cache
from pathlib import Path
from typing import Any


@cache
def catalogue(folder: Path = Path(__file__).parent) -> dict[str, Any]:
    """All the texts in a folder. By default these are the messages."""
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = (yaml.load(path.read_text("utf-8"), loader) for path in sorted(folder.glob("*.yaml")))
    return {key: texts for file in files for key, texts in file.items()}
