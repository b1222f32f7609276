"""Daily yield curves and bond prices for Mexican fixed income.

`__all__` is the whole public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from curvecli.errors import CheckError, CurveError, FileError, InputError, UsageError
from curvecli.version import __version__

if TYPE_CHECKING:
    from curvecli.curves.curve import Curve
    from curvecli.jobs.batch.api import BatchResult, batch
    from curvecli.jobs.build import BuildResult, build
    from curvecli.jobs.close.api import CloseResult, close
    from curvecli.jobs.price.api import PriceResult, price
    from curvecli.jobs.steps.load import load
    from curvecli.jobs.swap.api import SwapResult, swap
    from curvecli.jobs.value.api import ValueResult, value

__all__ = [
    "BatchResult",
    "BuildResult",
    "CheckError",
    "CloseResult",
    "Curve",
    "CurveError",
    "FileError",
    "InputError",
    "PriceResult",
    "SwapResult",
    "UsageError",
    "ValueResult",
    "__version__",
    "batch",
    "build",
    "close",
    "load",
    "price",
    "swap",
    "value",
]

_HOMES = {
    "curvecli.curves.curve": ("Curve",),
    "curvecli.jobs.close.api": ("CloseResult", "close"),
    "curvecli.jobs.value.api": ("ValueResult", "value"),
    "curvecli.jobs.steps.load": ("load",),
    "curvecli.jobs.swap.api": ("SwapResult", "swap"),
    "curvecli.jobs.build": ("BuildResult", "build"),
    "curvecli.jobs.batch.api": ("BatchResult", "batch"),
    "curvecli.jobs.price.api": ("PriceResult", "price"),
}


def __getattr__(name: str) -> Any:
    """Loads the API on first use, so that the command line starts without it."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'curvecli' has no attribute {name!r}")
