"""A portfolio's totals, as its workbook, its report and the terminal all show them."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Texts
from curvecli.portfolio.result import PortfolioRisk, Total
from curvecli.reports.phrases import Phrases
from curvecli.reports.portfolio_tables import subtotals
from curvecli.table import Column, Table


@dataclass(frozen=True)
class Headline:
    """One total, under its name and over what it means."""

    name: str
    total: Total
    meaning: str


def headlines(risk: PortfolioRisk, t: Phrases) -> list[Headline]:
    """The value, the DV01s, and then whichever other measures there are."""
    lines = [
        Headline(t(f"value.{name}"), total, t(f"value.{name}.how"))
        for name, total in risk.totals.items()
    ]
    if history := risk.history:
        lacking, days = int((~risk.valued.has_risk).sum()), len(history.changes)
        for level in risk.levels:
            var, shortfall = history.var(level)
            lines.append(
                Headline(
                    t("value.var", level=level), Total(var, lacking), t("value.var.how", days=days)
                )
            )
            lines.append(
                Headline(
                    t("value.shortfall", level=level),
                    Total(shortfall, lacking),
                    t("value.shortfall.how"),
                )
            )
    if pnl := risk.pnl:
        lines.append(
            Headline(t("value.pnl", date=pnl.since), Total.of(pnl.total), t("value.pnl.how"))
        )
    return lines


def scenario_totals(risk: PortfolioRisk) -> dict[str, Total]:
    """The change in the portfolio's value under each scenario."""
    return {name: Total.of(changes) for name, changes in risk.scenarios.items()}


def pnl_totals(risk: PortfolioRisk) -> dict[str, Total]:
    """The parts of the P&L, and then its total."""
    return {
        name: Total.of(getattr(risk.pnl, name)) for name in ("carry", "curves", "spread", "total")
    }


def method_table(risk: PortfolioRisk) -> Table:
    """Subtotals by method, with each one's share of the value, longs and shorts alike."""
    methods, sizes = risk.valued.methods, np.abs(np.nan_to_num(risk.valued.value))
    table = subtotals(risk, "method", methods)
    shares = np.array([sizes[methods == name].sum() for name in table[0].values], np.float64)
    return [*table[:3], Column("share", 100 * shares / (sizes.sum() or 1), 1), *table[3:]]


def quote_ladder(risk: PortfolioRisk) -> dict[str, Table]:
    """For each curve, the portfolio's DV01 on each of its quotes."""
    ladder = risk.ladder
    curves, quotes = np.array(ladder.quotes, object).reshape(-1, 2).T
    return {
        name: [
            Column("quote", quotes[curves == name]),
            Column("days", ladder.days[curves == name], 0),
            Column("dv01", ladder.by_quote[curves == name], 2),
        ]
        for name in dict.fromkeys(curves)
    }


def for_reading(table: Table, t: Phrases) -> Table:
    """With headings in words, amounts in centavos, and no count of what lacks where none does."""
    money = ("value", "dv01", "spread_dv01")
    return [
        Column(
            t.get(f"heading.{column.name}", column.name),
            method_names(column.values, t) if column.name == "method" else column.values,
            2 if column.name in money else column.decimals,
        )
        for column in table
        if column.name != "lacking" or column.values.any()
    ]


def method_names(names: Texts, t: Phrases) -> Texts:
    """Each position's method, in words."""
    words = {name: t.get(f"method.{name}", name) for name in set(names.tolist())}
    return np.array([words[name] for name in names.tolist()], object)
