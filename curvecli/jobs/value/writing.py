"""The folder that `value -o` writes."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from curvecli.jobs.value.run import ValuedPortfolio
from curvecli.reports.portfolio_summary import pnl_totals, scenario_totals
from curvecli.reports.portfolio_tables import tables_of
from curvecli.reports.portfolio_workbook import portfolio_workbook
from curvecli.reports.table_formats import csv_bytes
from curvecli.risk.portfolio.result import Total
from curvecli.store.atomic import publish
from curvecli.store.manifest import REPORT, messages_record, record_head
from curvecli.store.valuation import BOOK, book_bytes


def portfolio_record(portfolio: ValuedPortfolio, options: Mapping[str, Any]) -> dict[str, Any]:
    """The report, but for its files' hashes."""
    risk, market = portfolio.risk, portfolio.risk.valued.market

    def totals(named: Mapping[str, Total]) -> dict[str, Any]:
        return {
            name: {"amount": round(one.amount, 6) + 0.0, "lacking": one.lacking}
            for name, one in named.items()
        }

    used = dict.fromkeys(use.name for use in risk.valued.uses)
    return {
        **record_head("value"),
        "date": str(market.date),
        "complete": risk.complete,
        "positions": len(risk.valued.positions),
        "apart": len(risk.apart),
        "totals": totals(risk.totals),
        "scenarios": totals(scenario_totals(risk)),
        "pnl": risk.pnl and {"since": str(risk.pnl.since), **totals(pnl_totals(risk))},
        "var_dates": risk.history and [str(risk.history.dates[at]) for at in (0, -1)],
        "udi": risk.udi,
        "inputs": [asdict(file) for file in portfolio.inputs],
        "curves": [market.curves[name].reference for name in used],
        "options": dict(options),
        **messages_record(risk.messages, market.date, not risk.complete),
    }


def publish_portfolio(
    portfolio: ValuedPortfolio,
    options: Mapping[str, Any],
    folder: Path,
    lang: str,
    html: bool,
    force: bool,
    bom: bool,
) -> list[str]:
    """Writes every table, the workbook and the reports, and returns their names."""
    risk, record = portfolio.risk, portfolio_record(portfolio, options)
    tables = tables_of(risk)
    files = {f"{name}.csv": csv_bytes(table, bom=bom) for name, table in tables.items()}
    files["portfolio.xlsx"] = portfolio_workbook(risk, tables, portfolio.inputs, lang)
    files[BOOK] = book_bytes(portfolio.snapshot)
    if html:
        from curvecli.reports.html.portfolio_page import portfolio_page

        files["report.html"] = portfolio_page(risk, record, lang)
    publish(folder, files, record, force=force)
    return [*files, REPORT]
