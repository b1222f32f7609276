"""The jobs of many dates."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import made_up
import pandas as pd
from table import OURS, peer, row
from timing import Process, race, seconds_to_write

ARGENTINA = made_up.SAMPLES / "argentina-2017-2019"


def batch(*arguments: object, out: Path, runs: int = 7) -> Process:
    """A history that is built afresh in each run."""
    return Process([OURS, "batch", "--no-html", "--quiet", *arguments, "-o", out], out, runs)


def batches(*arguments: object, out: Path) -> tuple[Process, Process]:
    """The same history on every core, and on one."""
    return batch(*arguments, out=out), batch(*arguments, "--jobs", 1, out=out, runs=4)


def _largest_gap(ours: Path, theirs: Path) -> float:
    return max(
        abs(pd.read_csv(path).rate - pd.read_csv(theirs / path.name).rate).max()
        for path in (ours / "nodes").iterdir()
    )


def many_curves(scratch: Path) -> Iterator[str]:
    """A thousand node tables."""
    quotes, out, other = (
        made_up.bonos_history(scratch / "q.csv", 1000),
        scratch / "a",
        scratch / "b",
    )
    ours, alone = batches(quotes, "--funding", 7.7, out=out)
    theirs = Process(peer("many_curves_pandas", quotes, 7.7, other), other, runs=2)
    race(scratch, ours, alone, theirs)
    gap, floor = _largest_gap(out, other), seconds_to_write(out / "nodes", scratch / "c")
    remark = f"largest gap {gap:.6f}; writing the bytes alone takes {floor:.2f} s"
    yield row("1,000 dates to CSV", ours, "pandas loop", theirs, remark, alone)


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
        yield f"| {model}, Treasuries | | | | | | skipped: no {path.name} in CURVECLI_PUBLIC_DATA |"
        return
    out, other = scratch / "a", scratch / "b.csv"
    ours, alone = batches(path, "-m", model, "--grid", "none", out=out)
    theirs = Process(peer("treasuries_nss", path, model, other), runs=1)
    race(scratch, ours, alone, theirs)
    job, remark = f"{model.title()}, 8,756 days", _errors(out, other, 100, "bp")
    yield row(job, ours, "nelson-siegel-svensson", theirs, remark, alone)


def argentina(scratch: Path) -> Iterator[str]:
    """Nelson-Siegel on 448 days of prices."""
    prices, terms = ARGENTINA / "prices.csv", ARGENTINA / "bonds.csv"
    out, other = scratch / "a", scratch / "b.csv"
    settings = "--set", "conventions.price=dirty", "--set", "select.exclude=[AC17]"
    options = "--instruments", terms, "-m", "nelson-siegel-prices", "--grid", "none"
    ours, alone = batches(prices, *options, *settings, out=out)
    theirs = Process(peer("argentina_quantlib", prices, terms, other), runs=2)
    race(scratch, ours, alone, theirs)
    remark = _errors(out, other, 1, "points")
    yield row("Nelson-Siegel, 448 days of prices", ours, "QuantLib", theirs, remark, alone)


def swap_curves(scratch: Path) -> Iterator[str]:
    """The TIIE 28 bootstrap on 600 dates, with five terms written for each."""
    quotes, out, other = made_up.tiie_history(scratch / "q.csv", 600), scratch / "a", scratch / "b"
    terms = "28,364,1820,3640,7280"
    ours, alone = batches(quotes, "-m", "tiie-28", "--grid", terms, out=out)
    theirs = Process(peer("tiie_quantlib", quotes, terms, other), other, runs=2)
    race(scratch, ours, alone, theirs)
    remark = f"largest gap {100 * _largest_gap(out, other):.4f} bp"
    yield row("`tiie-28`, 600 dates", ours, "QuantLib", theirs, remark, alone)


def nightly(scratch: Path, dates: int = 7560) -> Iterator[str]:
    """One more date for 30 years of node tables, against building them all."""
    whole, out = made_up.bonos_history(scratch / "all.csv", dates + 5), scratch / "a"
    table = pd.read_csv(whole)
    days = [own for _, own in table.groupby("date")]
    pd.concat(days[:dates]).to_csv(whole, index=False)
    everything = batch(whole, "--funding", 7.7, out=out, runs=3)
    race(scratch, everything)
    tonight = batch(scratch / "today.csv", "--funding", 7.7, out=out)
    tonight.writes = None
    for day in days[dates:]:
        day.to_csv(scratch / "today.csv", index=False)
        tonight.run(scratch)
    remark = f"node tables at the end: {len(list((out / 'nodes').iterdir())):,}"
    shutil.rmtree(out)
    yield row("One more date for 30 years", tonight, "our whole 30 years", everything, remark)


def scaling(scratch: Path) -> Iterator[str]:
    """Ten times the dates."""
    files = [made_up.bonos_history(scratch / f"{dates}.csv", dates) for dates in (7500, 750)]
    for form in ("csv", "parquet"):
        options = "--funding", 7.7, "--format", form
        many, few = (batch(file, *options, out=scratch / "out", runs=2) for file in files)
        race(scratch, many, few)
        yield row(f"7,500 dates to {form}", many, "our 750 dates", few)
