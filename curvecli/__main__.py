"""The process behind `curvecli` and `python -m curvecli`, set up before any import."""

import gc
import os


def run() -> None:
    """Runs the command line as a process of its own."""
    # The matrices here are small: BLAS threads only cost start-up time and fight with --jobs.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # No plugin of pydantic's is used, and the search for them reads every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # Once a block this large has been freed, glibc keeps freed memory, and so does not hand every
    # temporary array back to the system and fault it in again.
    bytes(30 * 2**20)
    # Imports and large tables make many objects and little garbage.
    gc.set_threshold(500_000)
    from curvecli.cli.app import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
