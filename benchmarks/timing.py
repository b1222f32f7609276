"""Whole processes, timed in turn so that each meets the same machine."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# A fresh small parent, because a child's peak memory starts from that of the process that forks it.
_WATCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""
_RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


@dataclass
class Process:
    """A command, and the best that it has measured."""

    arguments: Sequence[object]
    writes: Path | None = None
    """A folder to clear before each run."""
    runs: int = 3
    seconds: float = float("inf")
    peak_mb: float = 0
    """Of its largest process."""
    output: bytes = b""

    def run(self, scratch: Path) -> None:
        """Runs it once."""
        if self.writes:
            shutil.rmtree(self.writes, ignore_errors=True)
        os.sync()
        command = [sys.executable, "-S", "-c", _WATCH, scratch / "usage", *self.arguments]
        with (scratch / "output").open("wb") as output:
            done = subprocess.run(list(map(str, command)), stdout=output, stderr=subprocess.PIPE)
        if done.returncode:
            raise RuntimeError(f"{self.arguments} failed:\n{done.stderr.decode()[-2000:]}")
        seconds, peak = map(float, (scratch / "usage").read_text().split())
        self.seconds, self.peak_mb = (
            min(self.seconds, seconds),
            max(self.peak_mb, peak / _RSS_PER_MB),
        )
        self.output = (scratch / "output").read_bytes()


def race(scratch: Path, *processes: Process) -> None:
    """Runs each as often as it asks, in alternation."""
    for round_ in range(max(process.runs for process in processes)):
        for process in processes:
            if round_ < process.runs:
                process.run(scratch)


def seconds_to_write(source: Path, target: Path) -> float:
    """The time to write the bytes of a folder's files again, with nothing to compute."""
    target.mkdir()
    total = 0.0
    for path in source.iterdir():
        data, start = path.read_bytes(), time.perf_counter()
        (target / path.name).write_bytes(data)
        total += time.perf_counter() - start
    return total
