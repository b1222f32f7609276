"""Two curves side by side: two dates, or ours against a vendor's."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from curvecli.calibration.checks.curve import extrapolation_warnings
from curvecli.calibration.checks.quotes import NOISE_BP
from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding, ZeroCompounding, zero_compounding
from curvecli.errors import CheckError, InputError, require_choice
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored
from curvecli.methodology.grid import grid_days, grid_keys, grid_of
from curvecli.methodology.schema import MOST_NODES, Grid
from curvecli.readers.files.source import open_source
from curvecli.readers.nodes import NodeTable, read_nodes
from curvecli.reports.node_table import node_values
from curvecli.store.manifest import REPORT, json_number, listed_files, run_folder
from curvecli.store.result import Result
from curvecli.store.run import SavedRun, open_run
from curvecli.store.seal import sha256
from curvecli.table import Column, Table
from curvecli.validation import validated

_FACTOR_DAYS = (91, 1820, 3640)
"""Short, medium and long: three months, five years and ten."""


@dataclass(frozen=True)
class DiffCurve:
    """One of the two curves: its nodes as published, its run, or both."""

    name: str
    table: NodeTable | None
    run: SavedRun | None
    file: InputFile | None = None
    """The file of the table."""

    @property
    def label(self) -> str:
        """Its name and date, for a legend."""
        date = self.run and self.run.report["date"]
        if date and date not in self.name:
            return Text("{name} ({date})", name=self.name, date=date)
        return self.name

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
        """The terms that it lists, in days."""
        if self.table:
            return self.table.days
        assert self.run
        return grid_of(self.run.curve, self.run.methodology)

    def rates(self, days: Floats) -> Floats:
        """Rates in percent. Terms that a run did not publish come from its saved curve."""
        if self.table and np.isin(days, self.table.days).all():
            return self.table.rates[np.searchsorted(self.table.days, days)]
        assert self.run
        column = "zero" if self.table and self.table.is_zero_column else "rate"
        if not np.isfinite(rates := node_values(self.run.curve, column, days)).all():
            raise InputError(
                Text(
                    "{name} has no {column} at day {days:,.0f}",
                    name=self.name,
                    column=column,
                    days=days[~np.isfinite(rates)][0],
                )
            )
        return rates


@dataclass(frozen=True, eq=False)
class Diff:
    """Two curves on the terms that they share."""

    a: DiffCurve
    b: DiffCurve
    days: Floats
    a_rates: Floats
    b_rates: Floats
    """Both are in percent."""
    messages: list[Message]
    continuous: bool

    @property
    def gap_bp(self) -> Floats:
        """B minus A, in basis points."""
        return 100 * (self.b_rates - self.a_rates)

    @property
    def table(self) -> Table:
        """One row for each term."""
        rates = [Column("a", self.a_rates, 6), Column("b", self.b_rates, 6)]
        return [Column("days", self.days, 0), *rates, Column("gap_bp", self.gap_bp, 4)]

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The gaps' size and shape, in basis points, as `diff.json` has them."""
        gap, days, wanted = self.gap_bp, self.days, _FACTOR_DAYS
        if days[-1] < wanted[-1] or days[0] >= wanted[1]:
            wanted = (int(days[0]), int(days[0] + days[-1]) // 2, int(days[-1]))
        indices = [int(np.abs(days - day).argmin()) for day in wanted]
        (short, medium, long), worst = gap[indices], np.round(np.abs(gap), 9).argmax()
        return {
            "nodes": len(days),
            "largest_bp": json_number(gap[worst]),
            "largest_at_days": int(days[worst]),
            "mean_bp": json_number(gap.mean()),
            "mean_absolute_bp": json_number(np.abs(gap).mean()),
            "level_bp": json_number((short + medium + long) / 3),
            "slope_bp": json_number(long - short),
            "curvature_bp": json_number(2 * medium - short - long),
            "factor_days": [int(day) for day in days[indices]],
        }

    def nodes_past(self, tolerance_bp: float) -> int:
        """How many gaps are larger than the tolerance."""
        return int((np.abs(self.gap_bp) > tolerance_bp + NOISE_BP).sum())

    def check(self, tolerance_bp: float) -> None:
        """Raises a `CheckError` if any gap is past the tolerance."""
        if past := self.nodes_past(tolerance_bp):
            most, day = self.summary["largest_bp"], self.summary["largest_at_days"]
            raise CheckError(
                Text(
                    "{past:,} of {count:,} nodes differ by more than {tolerance_bp:g} bp; the"
                    " most is {most:+.4f} bp, at day {day:,}",
                    past=past,
                    count=len(self.days),
                    tolerance_bp=tolerance_bp,
                    most=most,
                    day=day,
                )
            )


def diff(a: str, b: str, grid: str | None, basis: str | None, table_rates: str | None) -> Diff:
    """Compares two node tables or run folders. `basis` is None or `continuous`."""
    require_choice("--as", basis, ("continuous",))
    require_choice("--table-rates", table_rates, ("simple", "continuous"))
    messages: list[Message] = []
    first, second = _open_side(a, messages), _open_side(b, messages)
    days = _shared_days(first, second, grid)
    if grid is None and (left := max(len(first.days), len(second.days)) - len(days)):
        code = "few-in-common" if left > len(days) / 4 else "uncompared"
        messages.append(Message(code, count=left))
    if table_rates and (basis is None or (first.run and second.run)):
        messages.append(ignored("--table-rates", "no-bare-table" if basis else "no-basis"))
    for run in filter(None, (first.run, second.run)):
        messages += run.curve.warnings
        messages += extrapolation_warnings(run.curve, days[-1], run.methodology) if grid else []
    if basis is None:
        if first.kind and second.kind and first.kind != second.kind:
            messages.append(Message("other-convention", a=Text(first.kind), b=Text(second.kind)))
        rates = [first.rates(days), second.rates(days)]
    else:
        runs = [side.run for side in (first, second) if side.run]
        year_days = runs[0].methodology.conventions.year_days if runs else 360
        rates = [
            100 * _log_growth(side, other, days, table_rates, messages) * year_days / days
            for side, other in ((first, second), (second, first))
        ]
        if not np.isfinite(rates).all():
            raise InputError(Text("these rates imply a discount factor that is not positive"))
    return Diff(
        a=first,
        b=second,
        days=days,
        a_rates=rates[0],
        b_rates=rates[1],
        messages=messages,
        continuous=basis is not None,
    )


def diff_result(diff: Diff, tolerance_bp: float | None, lang: str) -> Result:
    """The gaps, with their summary and the verdict on the tolerance."""

    def page(record: dict[str, Any], messages: list[Message]) -> bytes:
        from curvecli.reports.html.diff_page import diff_page

        simple = not diff.continuous and "simple-zero" in (diff.a.kind, diff.b.kind)
        return diff_page(record, diff.days, diff.a_rates, diff.b_rates, simple, messages, lang)

    curves = [side.run.curve for side in (diff.a, diff.b) if side.run]
    past = None if tolerance_bp is None else diff.nodes_past(tolerance_bp)
    details = {
        "a": diff.a.label,
        "b": diff.b.label,
        "as": "continuous" if diff.continuous else None,
        **diff.summary,
        "tolerance_bp": tolerance_bp,
        "nodes_past_tolerance": past,
    }
    return Result(
        name="diff",
        table=diff.table,
        messages=diff.messages,
        inputs=[diff.a.file, diff.b.file, *(curve.file for curve in curves)],
        curves=[curve.reference for curve in curves],
        details=details,
        page=page,
        failed=bool(past),
    )


def _open_side(name: str, messages: list[Message]) -> DiffCurve:
    path = run_folder(name)
    if name == "-" or not path.is_dir():
        source = open_source(name)
        published = (listed_files(path.parent / REPORT) or {}).get(path.name) == sha256(source.data)
        run = open_run(path.parent) if published else None
        return DiffCurve(source.name, read_nodes(source), run, file=source.as_input("nodes"))

    run, file = open_run(path), None
    if {"rate", "zero"} & set(run.output.columns):
        file = path / f"nodes.{run.output.format}"
    if file is None or not file.is_file() or file.name not in run.hashes:
        return DiffCurve(str(path), None, run)
    source = open_source(file)
    if not run.lists(file.name, source.data):
        messages.append(Message("edited-nodes", name=source.name))
    return DiffCurve(str(path), read_nodes(source), run, file=source.as_input("nodes"))


def _shared_days(first: DiffCurve, second: DiffCurve, grid: str | None) -> Floats:
    if grid is None:
        days = np.intersect1d(first.days, second.days)
    else:
        keys = grid_keys(grid)
        if max(keys["days"] or [keys.get("last", 1)]) > MOST_NODES:
            raise InputError(
                Text("--grid: past the limit of {limit:,} nodes a curve", limit=MOST_NODES)
            )
        days = grid_days(validated(Grid, keys), 0)
        for side in (first, second):
            if not side.run and len(absent := np.setdiff1d(days, side.days)):
                raise InputError(
                    Text(
                        "{name} has no node at day {absent:,.0f}, which --grid asks for",
                        name=side.name,
                        absent=absent[0],
                    ),
                    Text(
                        "It runs from day {first:,.0f} to {last:,.0f}",
                        first=side.days[0],
                        last=side.days[-1],
                    ),
                )
    if not len(days):
        raise InputError(
            Text(
                "{name} and {other_name} have no term in common",
                name=first.name,
                other_name=second.name,
            ),
            Text("Give the terms, as in --grid 28,91,182") if first.run and second.run else "",
        )
    return days


def _log_growth(
    side: DiffCurve,
    other: DiffCurve,
    days: Floats,
    table_rates: str | None,
    messages: list[Message],
) -> Floats:
    if side.run:
        name, _, is_zero = (side.kind or "").partition("-")
        if not is_zero:
            return -side.run.curve.log_discount(days)
        year_days = side.run.methodology.conventions.year_days
        compounding = zero_compounding(cast(ZeroCompounding, name), year_days)
        return compounding.log_growth(side.rates(days) / 100, days)
    kind = f"{table_rates}-zero" if table_rates else side.kind or other.kind or "simple-zero"
    if kind not in ("simple-zero", "continuous-zero"):
        raise InputError(
            Text(
                "{name} does not say what its rates are, and only zero rates convert",
                name=side.name,
            ),
            Text("If they are zero rates, add --table-rates simple or --table-rates continuous"),
        )
    like_other = other.run and not side.kind
    year_days = other.run.methodology.conventions.year_days if other.run and like_other else 360
    if not table_rates and not side.kind:
        assumed = Text("{kind}, act/{year_days}", kind=Text(kind), year_days=year_days)
        messages.append(Message("table-rates", name=side.name, kind=assumed))
    compounding = Compounding("simple" if kind == "simple-zero" else "continuous", year_days)
    return compounding.log_growth(side.rates(days) / 100, days)
