"""Work shared among processes, with the results in order.

Each worker has a pipe of its own, which ends when the worker does. A `ProcessPoolExecutor` cannot
say how a worker ended, and waits for ever on one that is killed while it sends a result.
"""

import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar

from curvecli.errors import CurveError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised

Task = TypeVar("Task")
Done = TypeVar("Done")

_NAME = "curvecli-worker"
_RAN_THE_SCRIPT = 86
"""The exit status of a worker that was asked for a job by the script that it was importing."""


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_order(work: Callable[[Task], Done], tasks: Iterable[Task], jobs: int) -> Iterator[Done]:
    """`map`, with only a few tasks in hand at a time, so that memory stays flat."""
    if jobs <= 1 or not (method := _start_method()):
        yield from map(work, tasks)
        return
    from concurrent.futures import Future, ThreadPoolExecutor
    from queue import SimpleQueue

    idle: SimpleQueue[_Worker] = SimpleQueue()

    def hand_over(task: Task) -> Any:
        worker = idle.get()
        try:
            return worker.run(work, task)
        finally:
            idle.put(worker)

    with ExitStack() as stack:
        # The threads start with the first task, which is after the last fork.
        threads = ThreadPoolExecutor(jobs)
        stack.callback(threads.shutdown, cancel_futures=True)
        workers = []
        for _ in range(jobs):
            workers.append(worker := _Worker(method))
            stack.callback(worker.stop)
        for worker in workers:
            worker.wait_until_ready()
            idle.put(worker)
        waiting: deque[Future[Done]] = deque()
        for task in tasks:
            waiting.append(threads.submit(hand_over, task))
            if len(waiting) > 2 * jobs:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def end_if_worker() -> None:
    """Ends a worker that is running its parent's script, before it reads or locks anything.

    A job that starts workers calls this first.
    """
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing and multiprocessing.current_process().name == _NAME:
        os._exit(_RAN_THE_SCRIPT)


def _start_method() -> str | None:
    """How to start workers, or None if this process should do the work itself.

    A fork server is never used: it would import the script itself, and outlive the job.
    """
    import multiprocessing

    if multiprocessing.current_process().daemon:
        return None  # Python lets it have no children.
    usual = multiprocessing.get_all_start_methods()[0]
    if (multiprocessing.get_start_method(allow_none=True) or usual) != "fork":
        return "spawn"
    if sys.version_info < (3, 12) or not _has_threads():
        return "fork"
    # Forking beside threads is deprecated, but a script that counts on a fork may have no guard.
    return "spawn" if _may_import_script() else None


def _has_threads() -> bool:
    """Those of a library count too, and only the system knows of them."""
    try:
        return len(list(Path("/proc/self/task").iterdir())) > 1
    except OSError:
        return True


def _script() -> str | None:
    return getattr(sys.modules.get("__main__"), "__file__", None)


def _may_import_script() -> bool:
    try:
        return not (script := _script()) or b"__main__" in Path(script).read_bytes()
    except OSError:
        return False


class _Worker:
    """A process that does one task at a time."""

    def __init__(self, method: str) -> None:
        import multiprocessing

        context: Any = multiprocessing.get_context(method)
        try:
            self._pipe, theirs = context.Pipe()
            with theirs:
                self._process = context.Process(
                    target=_serve, args=(theirs,), name=_NAME, daemon=True
                )
                self._process.start()
        except OSError as error:
            raise CurveError(
                Text("cannot start a worker process: {cause}", cause=recognised(error.strerror)),
                Text("Run it again later, or use batch --jobs 1 or close --no-html"),
            ) from error
        self._reaping = threading.Lock()

    def wait_until_ready(self) -> None:
        """Raises if the worker ends while it imports the script."""
        try:
            self._pipe.recv()
        except (EOFError, OSError):
            status = self._last_status()
            raise (_lost(status) if status < 0 or not _script() else _not_started(status)) from None

    def run(self, work: Callable[[Any], Any], task: Any) -> Any:
        """Returns what the work returns in the worker, and raises what it raises."""
        request = pickle.dumps((work, task))
        try:
            self._pipe.send_bytes(request)
            reply = self._pipe.recv_bytes()
        except (EOFError, OSError):
            raise _lost(self._last_status()) from None
        result, error = pickle.loads(reply)
        if error:
            raise error
        return result

    def stop(self) -> None:
        """Ends the process if it still runs."""
        self._process.kill()
        self._last_status()

    def _last_status(self) -> int:
        with self._reaping:
            self._process.join()
            return int(self._process.exitcode)


def _not_started(status: int) -> UsageError:
    script = _script()
    if status == _RAN_THE_SCRIPT:
        cause = Text(
            "{script} has no __main__ guard, so each worker process began to run it again",
            script=script,
        )
    else:
        cause = Text("a worker process has to import {script}, and could not", script=script)
    hint = Text(
        'Put the work under if __name__ == "__main__": in a script file, or leave out jobs='
    )
    return UsageError(cause, hint)


def _lost(status: int) -> CurveError:
    if status < 0:
        cause = Text("a worker process was killed by signal {number}", number=-status)
    else:
        cause = Text("a worker process ended early, with status {status}", status=status)
    hint = Text(
        "Nothing that was published is lost. The system may have run out of memory: free some and"
        " run it again, or use batch --jobs 1 or close --no-html"
    )
    return CurveError(cause, hint)


def _serve(pipe: Any) -> None:
    """A worker's whole life."""
    import traceback

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        pipe.send("ready")
        while True:
            work, task = pipe.recv()
            try:
                pipe.send((work(task), None))
            except Exception as error:
                error.add_note(traceback.format_exc())
                pipe.send((None, error))


def _follow_parent() -> None:
    """A worker that outlived a killed run would hold the folder's lock, which it inherits."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
