"""The commands that are compared, and the lines of the table."""

import sys
from pathlib import Path

from timing import Process

OURS = Path(sys.executable).with_name("curvecli")
HEADER = """\
| Job | curvecli | Peer | Its cost | Ratio | With `--jobs 1` | Errors: ours and the peer's |
| --- | --- | --- | --- | --- | --- | --- |"""


def peer(script: str, *arguments: object) -> list[object]:
    """The command of one of the peers' scripts."""
    return [sys.executable, Path(__file__).parent / "peers" / f"{script}.py", *arguments]


def row(
    job: str,
    ours: Process,
    name: str,
    theirs: Process,
    remark: str = "",
    alone: Process | None = None,
) -> str:
    """A line of the table. `alone` is our command on one core."""
    costs = [f"{one.seconds:.2f} s, {one.peak_mb:.0f} MB" for one in (ours, theirs)]
    ratios = [_ratio(one, theirs) if one else "" for one in (ours, alone)]
    return f"| {' | '.join([job, costs[0], name, costs[1], *ratios, remark])} |"


def _ratio(ours: Process, theirs: Process) -> str:
    ratio = theirs.seconds / ours.seconds
    return f"{ratio:.1f}× faster" if ratio >= 2 else f"{1 / ratio:.2f} of its time"
