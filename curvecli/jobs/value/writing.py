"""The folder that `value -o` writes."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from curvecli.jobs.value.job import ValueJob
from curvecli.jobs.value.run import ValuedPortfolio
from curvecli.messages.message import Message
from curvecli.methodology.loading import reading_methodology
from curvecli.portfolio.result import Total
from curvecli.reports.portfolio_summary import pnl_totals, scenario_totals
from curvecli.reports.portfolio_tables import tables_of
from curvecli.reports.portfolio_workbook import portfolio_workbook
from curvecli.reports.table_formats import csv_bytes
from curvecli.store.atomic import locked, replace_set
from curvecli.store.book import book_bytes
from curvecli.store.manifest import REPORT, messages_record, record_head
from curvecli.store.reserved import refuse_reserved
from curvecli.store.valuation import BOOK, PREVIOUS_BOOK, keep_complete


def portfolio_record(portfolio: ValuedPortfolio, options: Mapping[str, Any]) -> dict[str, Any]:
    """The report, but for its files' hashes."""
    risk, market = portfolio.risk, portfolio.risk.valued.market

    def totals(named: Mapping[str, Total]) -> dict[str, Any]:
        return {
            name: {"amount": round(one.amount, 6) + 0.0, "lacking": one.lacking}
            for name, one in named.items()
        }

    used = risk.valued.curve_names
    return {
        **record_head("value"),
        "date": str(market.date),
        "complete": risk.complete,
        "positions": len(risk.valued.positions),
        "apart": len(risk.excluded),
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
    portfolio: ValuedPortfolio, job: ValueJob, folder: Path
) -> tuple[list[str], list[Message]]:
    """Writes every table, the workbook and the reports. Returns their names, and what it noticed.

    An incomplete valuation does not destroy a complete one, which is kept beside it.
    """
    risk, record = portfolio.risk, portfolio_record(portfolio, job.options())
    tables, bom = tables_of(risk), reading_methodology(job.settings).output.bom
    files = {f"{name}.csv": csv_bytes(one, bom=bom) for name, one in tables.items()}
    files["portfolio.xlsx"] = portfolio_workbook(risk, tables, portfolio.inputs, job.lang)
    files[BOOK] = book_bytes(portfolio.as_previous)
    if portfolio.previous and job.replaces_previous:
        files[PREVIOUS_BOOK] = book_bytes(portfolio.previous)
    if job.html:
        from curvecli.reports.html.portfolio_page import portfolio_page

        files["report.html"] = portfolio_page(risk, record, job.lang)
    refuse_reserved(folder, REPORT, job.force)
    with locked(folder):
        kept = None if risk.complete else keep_complete(folder)
        replace_set(folder, files, record, REPORT, job.force)
    return [*files, REPORT], [Message("kept-valuation", folder=kept)] if kept else []
