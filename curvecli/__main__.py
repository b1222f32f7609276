"""The process behind `curvecli` and `python -m curvecli`, set up before any import."""

import gc
import os


def run() -> None:
    """Runs the command line as a process of its own."""
    # The matrices here are small: BLAS threads only cost start-up time and fight with --jobs.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # Imports and large tables make many objects and little garbage.
    gc.set_threshold(500_000)
    from curvecli.cli.app import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
