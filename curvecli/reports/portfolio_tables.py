"""A valued portfolio as tables. None has a row of totals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats, Texts
from curvecli.portfolio.result import PortfolioRisk
from curvecli.securities.vendor_agreement import CASH_FLOWS
from curvecli.table import Column, Table, columns_of, stacked

MONEY, RISK = 4, 6
"""The decimals of an amount, and of a DV01."""


def _quantity(values: Floats) -> Column:
    return Column("quantity", values, 6 if (np.nan_to_num(values) % 1).any() else 0)


def _with_others(table: Table, others: dict[str, Texts]) -> Table:
    """A column that is carried through gives way where its heading is one of ours."""
    own = {column.name for column in table}
    return table + [
        Column(f"{name} (given)" if name.lower() in own else name, values)
        for name, values in others.items()
    ]


def positions_table(risk: PortfolioRisk) -> Table:
    """Each position with its value and its risk, and then its own columns."""
    valued, positions = risk.valued, risk.valued.positions
    table = [
        Column("position", positions.position),
        Column("instrument", positions.instrument),
        _quantity(positions.quantity),
        Column("price", valued.price, 8),
        Column("value", valued.value, MONEY),
        Column("dv01", risk.ladder.dv01, RISK),
        Column("spread_dv01", valued.spread_dv01, RISK),
        Column("spread", np.where(valued.methods == CASH_FLOWS, 1e4 * valued.spread, np.nan), 4),
        Column("par_rate", valued.par_rate, 8),
        Column("curve", valued.curves),
        Column("method", valued.methods),
    ]
    return _with_others(table, dict(positions.others))


def ladder_table(risk: PortfolioRisk) -> Table:
    """A row for each position and each quote that moves it."""
    ladder = risk.ladder
    curves, quotes = np.array(ladder.quotes, object).reshape(-1, 2).T
    return [
        Column("position", risk.valued.positions.position[ladder.position]),
        Column("curve", curves[ladder.quote]),
        Column("quote", quotes[ladder.quote]),
        Column("dv01", ladder.amount, RISK),
    ]


def scenarios_table(risk: PortfolioRisk) -> Table:
    """A row for each scenario and position."""
    names, positions = np.array(list(risk.scenarios), object), risk.valued.positions.position
    return [
        Column("scenario", np.repeat(names, len(positions))),
        Column("position", np.tile(positions, len(names))),
        Column("change", np.concatenate(list(risk.scenarios.values())), MONEY),
    ]


def var_table(risk: PortfolioRisk) -> Table:
    """A row a level. `days` is the number of past changes."""
    assert risk.history
    levels = np.array(risk.levels, np.float64)
    var, shortfall = np.array([risk.history.var(level) for level in risk.levels]).T
    decimals = next((count for count in range(6) if (levels.round(count) == levels).all()), 6)
    return [
        Column("level", levels, decimals),
        *columns_of({"var": var, "expected_shortfall": shortfall}, MONEY),
        Column("days", np.full(len(levels), len(risk.history.changes)), 0),
    ]


def pnl_table(risk: PortfolioRisk) -> Table:
    """A row for each position of the earlier valuation. On a job's first night there are none."""
    pnl, names = risk.pnl, ("total", "carry", "curves", "spread", "payments")
    parts = {name: getattr(pnl, name) if pnl else np.empty(0) for name in names}
    positions = pnl.positions.position if pnl else np.empty(0, object)
    return [Column("position", positions), *columns_of(parts, MONEY)]


def subtotals(risk: PortfolioRisk, heading: str, groups: Texts) -> Table:
    """A row a group, the largest first. `lacking` counts its positions with a figure missing."""
    numbers = {name: index for index, name in enumerate(dict.fromkeys(groups.tolist()))}
    group = np.fromiter(map(numbers.__getitem__, groups.tolist()), np.int64, len(groups))
    sums = {
        name: np.bincount(group, np.nan_to_num(values), len(numbers))
        for name, values in risk.figures.items()
    }
    lacking = np.isnan(list(risk.figures.values())).any(axis=0)
    order = np.argsort(-np.abs(sums["value"]), kind="stable")
    return [
        Column(heading, np.array(list(numbers), object)[order]),
        Column("positions", np.bincount(group, minlength=len(numbers))[order], 0),
        *(
            Column(name, values[order], MONEY if name == "value" else RISK)
            for name, values in sums.items()
        ),
        Column("lacking", np.bincount(group, lacking, len(numbers))[order], 0),
    ]


def subtotals_table(risk: PortfolioRisk) -> Table:
    """The subtotals of every column that was asked for."""
    tables = [subtotals(risk, "group", groups) for groups in risk.by.values()]
    by = np.repeat(np.array(list(risk.by), object), [len(table[0].values) for table in tables])
    return [Column("by", by), *stacked(tables)]


def excluded_table(risk: PortfolioRisk) -> Table:
    """The rows that are no holdings."""
    excluded = risk.excluded
    table = [
        Column("position", excluded.position),
        Column("instrument", excluded.instrument),
        _quantity(excluded.quantity),
        Column("reason", excluded.excluded),
        Column("file", excluded.place),
        Column("row", excluded.row, 0),
    ]
    return _with_others(table, dict(excluded.others))


@dataclass(frozen=True)
class PortfolioTable:
    """How one table of `value` is built, and when it exists."""

    build: Callable[[PortfolioRisk], Table]
    needs: tuple[str, ...] = ()
    """The table can be asked for only with one of these options, which are fields of the job."""
    is_written: Callable[[PortfolioRisk], object] = lambda risk: True
    """Whether the folder and the workbook of this valuation get the table."""


TABLES = {
    "positions": PortfolioTable(positions_table),
    "ladder": PortfolioTable(ladder_table),
    "scenarios": PortfolioTable(
        scenarios_table, needs=("shift", "scenarios"), is_written=lambda risk: risk.scenarios
    ),
    "var": PortfolioTable(var_table, needs=("history",), is_written=lambda risk: risk.history),
    "pnl": PortfolioTable(pnl_table, needs=("previous",), is_written=lambda risk: risk.pnl),
    "subtotals": PortfolioTable(subtotals_table, needs=("by",), is_written=lambda risk: risk.by),
    "apart": PortfolioTable(excluded_table, is_written=lambda risk: len(risk.excluded)),
}
"""Each name is a choice of `--table`, a CSV file, a sheet and an attribute of `ValueResult`."""


def tables_of(risk: PortfolioRisk) -> dict[str, Table]:
    """The tables that a valuation's folder and workbook hold."""
    return {name: table.build(risk) for name, table in TABLES.items() if table.is_written(risk)}
