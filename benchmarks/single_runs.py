"""The jobs of one date."""

import io
from collections.abc import Iterator
from pathlib import Path

import made_up
import pandas as pd
from table import OURS, peer, row
from timing import Process, race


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
