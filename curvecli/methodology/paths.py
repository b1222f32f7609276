"""Paths as users write them."""

import os


def at_home(path: str | os.PathLike[str]) -> str:
    """The path with a leading `~` expanded. A name such as Excel's `~$book.xlsx` stays as it is."""
    return os.path.expanduser(path)  # noqa: PTH111


def file_name(source: str) -> str:
    """A source's name without its folders."""
    return os.path.basename(source)  # noqa: PTH119
