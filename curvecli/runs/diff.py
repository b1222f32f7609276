"""Two curves side by side: two dates, or ours against a vendor's."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding
from curvecli.errors import CheckError, InputError, UsageError, quoted
from curvecli.inputs.nodes import NodeTable, read_nodes
from curvecli.inputs.source import open_source
from curvecli.market import InputFile
from curvecli.methodology.grid import grid_days, grid_keys
from curvecli.methodology.schema import MOST_NODES, Grid
from curvecli.notices import Notice, ignored
from curvecli.outputs.tables import Column, Table, csv_bytes
from curvecli.runs.checks.curve import reach_notices
from curvecli.runs.checks.quotes import NOISE_BP
from curvecli.runs.node_tables import node_values
from curvecli.runs.one_date import grid_of
from curvecli.runs.publish import listed_files, publish
from curvecli.runs.record import REPORT, notices_record, provenance, record_head, sha256, tidy
from curvecli.runs.saved import SavedRun, open_run, run_folder

_FACTOR_DAYS = (91, 1820, 3640)
"""Short, medium and long: three months, five years and ten."""


@dataclass(frozen=True)
class Side:
    """One of the two curves: its nodes as published, its run, or both."""

    name: str
    table: NodeTable | None
    run: SavedRun | None
    file: InputFile | None = None
    """The table's."""

    @property
    def label(self) -> str:
        """For a legend."""
        date = self.run and self.run.report["date"]
        return f"{self.name} ({date})" if date and date not in self.name else self.name

    @property
    def kind(self) -> str | None:
        """What its rates are, where that is known."""
        if self.run and self.table and self.table.is_zero_column:
            return f"{self.run.methodology.output.compounding}-zero"
        if self.run:
            return self.run.methodology.rate_kind
        return "simple-zero" if self.table and self.table.from_vendor else None

    @property
    def days(self) -> Floats:
        """The terms that it lists."""
        if self.table:
            return self.table.days
        assert self.run
        return grid_of(self.run.built, self.run.methodology)

    def rates(self, days: Floats) -> Floats:
        """In percent. Terms that a run did not publish come from its rebuilt curve."""
        if self.table and np.isin(days, self.table.days).all():
            return self.table.rates[np.searchsorted(self.table.days, days)]
        assert self.run
        column = "zero" if self.table and self.table.is_zero_column else "rate"
        return node_values(self.run.built, column, days, self.run.methodology)


@dataclass(frozen=True)
class Gaps:
    """B less A, in basis points."""

    nodes: int
    largest_bp: float
    largest_at_days: int
    mean_bp: float
    mean_absolute_bp: float
    level_bp: float
    slope_bp: float
    curvature_bp: float
    factor_days: list[int]
    """Level is the mean gap at these three terms, slope the long less the short, and curvature
    twice the medium less the other two."""


@dataclass(frozen=True)
class Diff:
    """Two curves on the terms that they share."""

    a: Side
    b: Side
    days: Floats
    a_rates: Floats
    b_rates: Floats
    continuous: bool
    notices: list[Notice]

    @property
    def gap_bp(self) -> Floats:
        """B less A."""
        return 100 * (self.b_rates - self.a_rates)

    @property
    def table(self) -> Table:
        """A row a term."""
        rates = [Column("a", self.a_rates, 6), Column("b", self.b_rates, 6)]
        return [Column("days", self.days, 0), *rates, Column("gap_bp", self.gap_bp, 4)]

    @property
    def gaps(self) -> Gaps:
        """The summary."""
        gap, days = self.gap_bp, self.days
        wanted = _FACTOR_DAYS
        if days[-1] < wanted[-1] or days[0] >= wanted[1]:
            wanted = (int(days[0]), int(days[0] + days[-1]) // 2, int(days[-1]))
        places = [int(np.abs(days - day).argmin()) for day in wanted]
        short, medium, long = gap[places].tolist()
        worst = np.round(np.abs(gap), 9).argmax()
        figures = (
            gap.mean(),
            np.abs(gap).mean(),
            (short + medium + long) / 3,
            long - short,
            2 * medium - short - long,
        )
        mean, absolute, level, slope, curvature = (tidy(figure) or 0.0 for figure in figures)
        at = [int(day) for day in days[places]]
        return Gaps(
            len(days),
            tidy(gap[worst]) or 0.0,
            int(days[worst]),
            mean,
            absolute,
            level,
            slope,
            curvature,
            at,
        )

    def nodes_past(self, tolerance_bp: float) -> int:
        """How many gaps are larger than the tolerance."""
        return int((np.abs(self.gap_bp) > tolerance_bp + NOISE_BP).sum())

    def check(self, tolerance_bp: float) -> None:
        """Raises a `CheckError` if any gap is past the tolerance."""
        if past := self.nodes_past(tolerance_bp):
            gaps = self.gaps
            raise CheckError(
                f"{past:,} of {gaps.nodes:,} nodes differ by more than {tolerance_bp:g} bp;"
                f" the most is {gaps.largest_bp:+.4f} bp, at day {gaps.largest_at_days:,}"
            )


def diff(
    a: str,
    b: str,
    grid: str | None = None,
    basis: str | None = None,
    table_rates: str | None = None,
) -> Diff:
    """Compares two node tables or run folders. `basis` is None or `continuous`."""
    for option, value, known in (
        ("--as", basis, ("continuous",)),
        ("--table-rates", table_rates, ("simple", "continuous")),
    ):
        if value is not None and value not in known:
            raise UsageError(f"{option}: {quoted(value)} is not {' or '.join(known)}")
    notices: list[Notice] = []
    first, second = _open_side(a, notices), _open_side(b, notices)
    days = _shared_days(first, second, grid)
    if grid is None and (left := max(len(first.days), len(second.days)) - len(days)):
        notices.append(
            Notice("few-in-common" if left > len(days) / 4 else "uncompared", count=left)
        )
    if table_rates and (basis is None or (first.run and second.run)):
        notices.append(ignored("--table-rates", "no-bare-table" if basis else "no-basis"))
    for run in filter(None, (first.run, second.run)):
        notices += run.corrections
        notices += reach_notices(run.built, days[-1], run.methodology) if grid else []
    if basis is None:
        if first.kind and second.kind and first.kind != second.kind:
            notices.append(Notice("other-convention", a=first.kind, b=second.kind))
        return Diff(first, second, days, first.rates(days), second.rates(days), False, notices)

    runs = [side.run for side in (first, second) if side.run]
    continuous = Compounding(
        "continuous", runs[0].methodology.conventions.year_days if runs else 360
    )
    rates = [
        100 * continuous.rate(_log_growth(side, other, days, table_rates, notices), days)
        for side, other in ((first, second), (second, first))
    ]
    if not np.isfinite(rates).all():
        raise InputError("these rates imply a discount factor that is not positive")
    return Diff(first, second, days, rates[0], rates[1], True, notices)


def publish_diff(
    result: Diff,
    tolerance_bp: float | None,
    options: dict[str, Any],
    folder: Path,
    lang: str,
    force: bool,
) -> list[str]:
    """Writes `diff.csv`, `diff.html` and `diff.json`, which leave a run in the same folder be."""
    from curvecli.outputs.diff_page import diff_page

    sides = result.a, result.b
    runs = [side.run for side in sides if side.run]
    inputs = [*(side.file for side in sides if side.file), *(run.file for run in runs)]
    past = None if tolerance_bp is None else result.nodes_past(tolerance_bp)
    record: dict[str, Any] = {
        **record_head("diff"),
        "a": result.a.label,
        "b": result.b.label,
        "as": "continuous" if result.continuous else None,
        **asdict(result.gaps),
        "tolerance_bp": tolerance_bp,
        "nodes_past_tolerance": past,
        **provenance(inputs, [run.reference for run in runs], options),
        **notices_record(result.notices, failed=bool(past)),
    }
    page = diff_page(record, result.days, result.a_rates, result.b_rates, result.notices, lang)
    files = {"diff.csv": csv_bytes(result.table), "diff.html": page}
    publish(folder, files, record, "diff.json", force)
    return [*files, "diff.json"]


def _open_side(name: str, notices: list[Notice]) -> Side:
    path = run_folder(name)
    if name == "-" or not path.is_dir():
        source = open_source(name)
        published = (listed_files(path.parent / REPORT) or {}).get(path.name) == sha256(source.data)
        run = open_run(path.parent) if published else None
        return Side(source.name, read_nodes(source), run, source.as_input("nodes"))

    run, file = open_run(path), None
    if {"rate", "zero"} & set(run.form.columns):
        file = path / f"nodes.{run.form.format}"
    if file is None or not file.is_file() or file.name not in run.report["files"]:
        return Side(str(path), None, run)
    source = open_source(file)
    if sha256(source.data) != run.report["files"][file.name]:
        notices.append(Notice("edited-nodes", name=source.name))
    return Side(str(path), read_nodes(source), run, source.as_input("nodes"))


def _shared_days(first: Side, second: Side, grid: str | None) -> Floats:
    if grid is None:
        days = np.intersect1d(first.days, second.days)
    else:
        keys = grid_keys(grid)
        if max(keys["days"] or [keys.get("last", 1)]) > MOST_NODES:
            raise InputError(f"--grid: past the limit of {MOST_NODES:,} nodes a curve")
        days = grid_days(Grid.model_validate(keys), 0)
        for side in (first, second):
            if not side.run and len(absent := np.setdiff1d(days, side.days)):
                raise InputError(
                    f"{side.name} has no node at day {absent[0]:,.0f}, which --grid asks for",
                    f"It runs from day {side.days[0]:,.0f} to {side.days[-1]:,.0f}",
                )
    if not len(days):
        raise InputError(
            f"{first.name} and {second.name} have no term in common",
            "Give the terms, as in --grid 28,91,182" if first.run and second.run else "",
        )
    return days


def _log_growth(
    side: Side, other: Side, days: Floats, table_rates: str | None, notices: list[Notice]
) -> Floats:
    if side.run:
        methodology = side.run.methodology
        if not (side.kind or "").endswith("-zero"):
            return -side.run.built.discounts.log_discount(days)
        quoted_zero = side.kind == methodology.conventions.quote and not methodology.bootstrap
        compounding = (
            methodology.conventions.quoted_as if quoted_zero else methodology.zero_compounding
        )
        return compounding.log_growth(side.rates(days) / 100, days)

    kind = f"{table_rates}-zero" if table_rates else side.kind or other.kind or "simple-zero"
    if kind not in ("simple-zero", "continuous-zero"):
        raise InputError(
            f"{side.name} does not say what its rates are, and only zero rates convert",
            "If they are zero rates, add --table-rates simple or --table-rates continuous",
        )
    like_other = other.run and not side.kind
    year_days = other.run.methodology.conventions.year_days if other.run and like_other else 360
    if not table_rates and not side.kind:
        notices.append(Notice("table-rates", name=side.name, kind=f"{kind}, act/{year_days}"))
    return Compounding("simple" if kind == "simple-zero" else "continuous", year_days).log_growth(
        side.rates(days) / 100, days
    )
