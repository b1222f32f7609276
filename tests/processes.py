"""Work for a process of its own, to be killed or to change account.

The tests' process has threads, so it is not safe to fork. A fork server, which has none, imports
this file once and forks in its place.
"""

import multiprocessing
import os
from itertools import count

import curvecli.jobs.batch.run  # noqa: F401
from curvecli.cli.app import main

KILLED = 137
CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()


def status_of(work, *arguments):
    """The exit status of a process that does the work."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    process = context.Process(target=work, args=arguments)
    process.start()
    process.join()
    return process.exitcode


def stop_at(step, names, stop, patch=setattr):
    """Calls `stop` in place of that call of the named functions of `os`."""
    calls = count()

    def counted(function):
        return lambda *a, **k: stop() if next(calls) == step else function(*a, **k)

    for name in names:
        patch(os, name, counted(getattr(os, name)))


def killed_at(step, names, work):
    """Does the work, and ends with no clean-up if it reaches that call."""
    stop_at(step, names, lambda: os._exit(KILLED))
    work()


def command(arguments):
    main([str(argument) for argument in arguments])
