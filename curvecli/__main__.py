"""The process behind `curvecli` and `python -m curvecli`, set up before any import."""

import atexit
import gc
import os
import sys
from contextlib import suppress


def run() -> None:
    """Runs the command line as a process of its own."""
    # Registered first, so that it runs after every library's own clean-up.
    status: list[int] = []
    atexit.register(_leave, status)
    # The matrices here are small: BLAS threads only cost start-up time and fight with --jobs.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # Imports and large tables make many objects and little garbage.
    gc.set_threshold(500_000)
    from curvecli.cli.app import main

    try:
        main()
    except SystemExit as end:
        status[:] = [end.code if isinstance(end.code, int) else 1]
        raise


def _leave(status: list[int]) -> None:
    """Ends the process without freeing each object in turn, which would only take time."""
    if status:
        with suppress(OSError, AttributeError, ValueError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status[0])


if __name__ == "__main__":
    run()
