"""Daily yield curves and bond prices for Mexican fixed income.

`__all__` is the whole public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from curvecli.errors import CheckError, CurveError, FileError, InputError, UsageError
from curvecli.version import __version__

if TYPE_CHECKING:
    from curvecli.runs.api import BuildResult, build
    from curvecli.runs.history.api import BatchResult, batch
    from curvecli.runs.pricing.api import PriceResult, price

__all__ = [
    "BatchResult",
    "BuildResult",
    "CheckError",
    "CurveError",
    "FileError",
    "InputError",
    "PriceResult",
    "UsageError",
    "__version__",
    "batch",
    "build",
    "price",
]

_HOMES = {
    "curvecli.runs.api": ("BuildResult", "build"),
    "curvecli.runs.history.api": ("BatchResult", "batch"),
    "curvecli.runs.pricing.api": ("PriceResult", "price"),
}


def __getattr__(name: str) -> Any:
    """Loads the API on first use, so that the command line starts without it."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'curvecli' has no attribute {name!r}")
