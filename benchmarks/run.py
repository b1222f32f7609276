"""Each job beside its peer, in one run. Usage: python benchmarks/run.py [JOB...]

Jobs on public data read it from the folder that CURVECLI_PUBLIC_DATA names.
"""

import io
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import made_up
import pandas as pd
from timing import Process, race, seconds_to_write

OURS = Path(sys.executable).with_name("curvecli")
BATCH = [OURS, "batch", "--no-html", "--quiet"]
ARGENTINA = made_up.SAMPLES / "argentina-2017-2019"


def peer(script: str, *arguments: object) -> list[object]:
    """The command of one of the peers' scripts."""
    return [sys.executable, Path(__file__).parent / "peers" / f"{script}.py", *arguments]


def row(job: str, ours: Process, name: str, theirs: Process, remark: str = "") -> str:
    """A line of the table."""
    ratio = theirs.seconds / ours.seconds
    verdict = f"{ratio:.1f}× faster" if ratio >= 2 else f"{1 / ratio:.2f} of its time"
    sides = [f"{one.seconds:.2f} s, {one.peak_mb:.0f} MB" for one in (ours, theirs)]
    return f"| {job} | {sides[0]} | {name} | {sides[1]} | {verdict} | {remark} |"


def one_curve(scratch: Path) -> Iterator[str]:
    """One Bonos M curve to standard output."""
    ours = Process([OURS, "build", made_up.QUOTES, "--funding", 7.7], runs=25)
    peers = {
        "pandas script": Process(peer("one_curve_pandas", made_up.QUOTES, 7.7), runs=25),
        "empty Typer command": Process(peer("empty_typer", made_up.QUOTES), runs=25),
        "QuantLib script": Process(peer("one_curve_quantlib", made_up.QUOTES, 7.7), runs=25),
    }
    race(scratch, ours, *peers.values())
    printed = made_up.QUOTES.with_name("anexo3.csv").read_bytes().split()

    def wrong(process: Process) -> int:
        return sum(a != b for a, b in zip(process.output.split(), printed, strict=True))

    for name, theirs in peers.items():
        remark = f"nodes off Anexo III: {wrong(ours)} and {wrong(theirs)}" if theirs.output else ""
        yield row("One curve", ours, name, theirs, remark)


def many_curves(scratch: Path) -> Iterator[str]:
    """A thousand node tables."""
    quotes, out, other = (
        made_up.bonos_history(scratch / "q.csv", 1000),
        scratch / "a",
        scratch / "b",
    )
    ours = Process([*BATCH, quotes, "--funding", 7.7, "-o", out], out, runs=5)
    theirs = Process(peer("many_curves_pandas", quotes, 7.7, other), other, runs=2)
    race(scratch, ours, theirs)
    floor = seconds_to_write(out / "nodes", scratch / "c")
    gap = max(
        abs(pd.read_csv(path).rate - pd.read_csv(other / path.name).rate).max()
        for path in (out / "nodes").iterdir()
    )
    remark = f"largest gap {gap:.6f}; writing the bytes alone takes {floor:.2f} s"
    yield row("1,000 dates to CSV", ours, "pandas loop", theirs, remark)


def _errors(ours: Path, theirs: Path, scale: float, unit: str) -> str:
    own, other = (pd.read_csv(path).rmse * scale for path in (ours / "curves.csv", theirs))
    return (
        f"mean RMSE {own.mean():.3f} and {other.mean():.3f} {unit};"
        f" days failed: {own.isna().sum()} and {other.isna().sum()}"
    )


def treasuries(model: str, scratch: Path) -> Iterator[str]:
    """A model on every Treasury day."""
    path = Path(os.environ.get("CURVECLI_PUBLIC_DATA", "absent")) / "ust_par_1990_2024.csv"
    if not path.exists():
        yield f"| {model}, Treasuries | | | | | skipped: no {path.name} in CURVECLI_PUBLIC_DATA |"
        return
    out, other = scratch / "a", scratch / "b.csv"
    ours = Process([*BATCH, path, "-m", model, "--grid", "none", "-o", out], out)
    theirs = Process(peer("treasuries_nss", path, model, other), runs=1)
    race(scratch, ours, theirs)
    remark = _errors(out, other, 100, "bp")
    yield row(f"{model.title()}, 8,756 days", ours, "nelson-siegel-svensson", theirs, remark)


def argentina(scratch: Path) -> Iterator[str]:
    """Nelson-Siegel on 448 days of prices."""
    prices, terms, out, other = (
        ARGENTINA / "prices.csv",
        ARGENTINA / "bonds.csv",
        scratch / "a",
        scratch / "b.csv",
    )
    settings = [
        "--set",
        "conventions.price=dirty",
        "--set",
        "select.exclude=[AC17]",
        "--grid",
        "none",
    ]
    ours = Process(
        [
            *BATCH,
            prices,
            "--instruments",
            terms,
            "-m",
            "nelson-siegel-prices",
            *settings,
            "-o",
            out,
        ],
        out,
        runs=5,
    )
    theirs = Process(peer("argentina_quantlib", prices, terms, other), runs=2)
    race(scratch, ours, theirs)
    yield row(
        "Nelson-Siegel, 448 days of prices",
        ours,
        "QuantLib",
        theirs,
        _errors(out, other, 1, "points"),
    )


def yields(scratch: Path) -> Iterator[str]:
    """The yields of 100,000 bonds. Ours gives their risk as well."""
    bonds = made_up.bonds(scratch / "bonds.csv", 100_000)
    ours, theirs = Process([OURS, "price", bonds]), Process(peer("yields_quantlib", bonds), runs=1)
    race(scratch, ours, theirs)
    own, other = (pd.read_csv(io.BytesIO(one.output))["yield"] for one in (ours, theirs))
    yield row(
        "100,000 yields",
        ours,
        "QuantLib loop",
        theirs,
        f"largest gap {100 * abs(own - other).max():.6f} bp",
    )


def scaling(scratch: Path) -> Iterator[str]:
    """Ten times the dates."""
    files = [made_up.bonos_history(scratch / f"{dates}.csv", dates) for dates in (7500, 750)]
    for form in ("csv", "parquet"):
        out = scratch / "out"
        many, few = (
            Process([*BATCH, file, "--funding", 7.7, "--format", form, "-o", out], out, runs=2)
            for file in files
        )
        race(scratch, many, few)
        yield row(f"7,500 dates to {form}", many, "our 750 dates", few)


def vectors(scratch: Path, rows: int = 40_000) -> Iterator[str]:
    """A full vector, against its reader library's time to load it."""
    for suffix, library in ((".csv", "csv"), (".xlsx", "python-calamine")):
        path = made_up.vector(scratch / f"vector{suffix}", rows)
        ours, theirs = (
            Process([OURS, "build", path, "--funding", 7.7]),
            Process(peer("load_only", path)),
        )
        race(scratch, ours, theirs)
        yield row(f"Vector of {rows:,} rows, {suffix}", ours, f"loading it with {library}", theirs)


def whole_day(scratch: Path) -> Iterator[str]:
    """`close`, against a `build -o` for each of its curves and a `breakeven -o`."""
    vector, swaps = (
        made_up.SAMPLES / f"made-up/days/{name}_20260312.csv" for name in ("vector", "swaps")
    )
    archive, apart = scratch / "archive", scratch / "apart"
    ours = Process([OURS, "close", vector, swaps, "-o", archive], archive, runs=5)
    commands = {name: [vector, "--funding", vector] for name in ("bonos-m", "cetes", "bonos-zero")}
    commands |= {name: [vector] for name in ("udibonos", "udibonos-zero")}
    commands |= {name: [swaps] for name in ("ftiie", "tiie-28-ois")}
    builds = [
        Process([OURS, "build", *files, "-m", name, "-o", apart / name], apart / name, runs=5)
        for name, files in commands.items()
    ]
    pair, out = (apart / "bonos-zero", apart / "udibonos-zero"), apart / "breakeven"
    builds.append(Process([OURS, "breakeven", *pair, "-o", out], out, runs=5))
    race(scratch, ours, *builds)
    seconds, peak = sum(one.seconds for one in builds), max(one.peak_mb for one in builds)
    differing = sum(
        (apart / name / "nodes.csv").read_bytes()
        != (archive / "2026-03-12" / name / "nodes.csv").read_bytes()
        for name in commands
    )
    theirs = Process([], seconds=seconds, peak_mb=peak)
    yield row(
        "A day's curves, with reports",
        ours,
        "our 8 separate commands",
        theirs,
        f"node tables that differ: {differing}",
    )


def portfolio(scratch: Path) -> Iterator[str]:
    """The value and the ladder of 5,000 swaps, and of ten times as many."""
    days, date = made_up.SAMPLES / "made-up/days", "2026-03-19"
    quotes, fixings, archive = (
        days / "swaps_20260319.csv",
        days / "fixings.csv",
        scratch / "archive",
    )
    Process([OURS, "close", quotes, "-o", archive, "--no-html"]).run(scratch)
    few, many = (made_up.swaps(scratch / f"{count}.csv", count, date) for count in (5000, 50_000))
    options = ["--curves", archive / date, "--fixings", fixings, "--table", "ladder"]
    ours, more = (Process([OURS, "value", file, *options], runs=5) for file in (few, many))
    theirs = Process(peer("swaps_quantlib", quotes, date, fixings, few), runs=1)
    race(scratch, ours, theirs, more)
    own, other = (
        pd.read_csv(io.BytesIO(one.output)).set_index(["position", "quote"]).dv01
        for one in (ours, theirs)
    )
    gap = own.sub(other, fill_value=0).abs().sum() / own.abs().sum()
    yield row(
        "Ladder of 5,000 swaps", ours, "QuantLib, bumping", theirs, f"ladders differ by {gap:.2%}"
    )
    yield row("Ladder of 50,000 swaps", more, "our 5,000", ours)


JOBS: dict[str, Callable[[Path], Iterator[str]]] = {
    "one": one_curve,
    "close": whole_day,
    "value": portfolio,
    "many": many_curves,
    "nelson-siegel": partial(treasuries, "nelson-siegel"),
    "svensson": partial(treasuries, "svensson"),
    "argentina": argentina,
    "yields": yields,
    "scaling": scaling,
    "vectors": vectors,
}

if __name__ == "__main__":
    print("| Job | curvecli | Peer | Its cost | Ratio | Errors: ours and the peer's |")
    print("| --- | --- | --- | --- | --- | --- |")
    for job in sys.argv[1:] or JOBS:
        folder = Path(tempfile.mkdtemp())
        try:
            for line in JOBS[job](folder):
                print(line, flush=True)
        finally:
            shutil.rmtree(folder)
