"""Each job beside its peer, in one run. Usage: python benchmarks/run.py [JOB...]

Jobs on public data read it from the folder that CURVECLI_PUBLIC_DATA names.
"""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import histories
import single_runs
from table import HEADER

JOBS: dict[str, Callable[[Path], Iterator[str]]] = {
    "one": single_runs.one_curve,
    "close": single_runs.whole_day,
    "value": single_runs.portfolio,
    "many": histories.many_curves,
    "nelson-siegel": partial(histories.treasuries, "nelson-siegel"),
    "svensson": partial(histories.treasuries, "svensson"),
    "argentina": histories.argentina,
    "tiie": histories.swap_curves,
    "nightly": histories.nightly,
    "scaling": histories.scaling,
    "yields": single_runs.yields,
    "vectors": single_runs.vectors,
}

if __name__ == "__main__":
    print(HEADER)
    for job in sys.argv[1:] or JOBS:
        folder = Path(tempfile.mkdtemp())
        try:
            for line in JOBS[job](folder):
                print(line, flush=True)
        finally:
            shutil.rmtree(folder)
