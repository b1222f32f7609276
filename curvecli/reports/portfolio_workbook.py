"""The workbook of a portfolio: its totals with their charts, and then a sheet a table."""

from collections.abc import Mapping, Sequence

import numpy as np

from curvecli.market_data.provenance import InputFile
from curvecli.portfolio.result import PortfolioRisk, Total
from curvecli.reports.phrases import Phrases
from curvecli.reports.portfolio_summary import (
    for_reading,
    headlines,
    method_names,
    method_table,
    pnl_totals,
    quote_ladder,
    scenario_totals,
)
from curvecli.reports.portfolio_tables import MONEY, subtotals
from curvecli.reports.workbook import Block, Sheet, workbook_bytes
from curvecli.table import Column, Table, text_table

_MOST_ROWS = 300_000
"""Of a sheet. Excel opens a longer one slowly, and the CSV file has it all."""
_MOST_GROUPS = 1000


def portfolio_workbook(
    risk: PortfolioRisk, tables: Mapping[str, Table], inputs: Sequence[InputFile], lang: str
) -> bytes:
    """In English, the tables' sheets have the headings of their CSV files."""
    t = Phrases(lang)
    title = t("value.title", date=risk.valued.market.date)
    long = [f"{name}.csv" for name, table in tables.items() if len(table[0].values) > _MOST_ROWS]
    lines = [t("value.complete" if risk.complete else "value.incomplete")]
    lines += [t("value.apart", count=len(risk.excluded))] if len(risk.excluded) else []
    lines += [t("value.too_long", names=", ".join(long))] if long else []
    sheets = [Sheet(t("value.summary"), _summary(risk, t), title, lines)]
    if ladders := [
        Block(for_reading(table, t), name, chart=True) for name, table in quote_ladder(risk).items()
    ]:
        sheets.append(Sheet(t("value.ladder"), ladders, t("value.ladder"), [t("value.ladder.how")]))
    if risk.history:
        table = [
            Column(t("date"), np.array(risk.history.dates, "datetime64[D]")),
            Column(t("heading.change"), risk.history.changes, 2),
        ]
        sheets.append(
            Sheet(
                t("value.past_days"),
                [Block(table)],
                t("value.distribution"),
                [t("value.distribution.how")],
            )
        )
    for name, table in tables.items():
        if f"{name}.csv" not in long:
            sheets.append(Sheet(t.term(name), [Block([_shown(one, t) for one in table])]))
    return workbook_bytes([*sheets, _checks(risk, inputs, title, t)])


def _shown(column: Column, t: Phrases) -> Column:
    is_money = column.decimals == MONEY and column.name != "spread"
    values = method_names(column.values, t) if column.name == "method" else column.values
    return Column(t.term(column.name), values, 2 if is_money else column.decimals)


def _totals_table(heading: str, totals: Mapping[str, Total], t: Phrases) -> Table:
    amounts, lacking = np.array(list(totals.values()), np.float64).T
    table = [
        Column(heading, np.array(list(totals), object)),
        Column("lacking", lacking, 0),
        Column("change", amounts, 2),
    ]
    return for_reading(table, t)


def _summary(risk: PortfolioRisk, t: Phrases) -> list[Block]:
    lines = headlines(risk, t)
    names = [
        f"{one.name} ({t('value.lacks', count=one.total.lacking)})"
        if one.total.lacking
        else one.name
        for one in lines
    ]
    totals = [
        Column(t("value.total"), np.array(names, object)),
        Column("MXN", np.array([one.total.amount for one in lines]), 2),
    ]
    blocks = [
        Block(totals),
        Block(for_reading(method_table(risk), t), t("value.methods"), t("value.methods.how")),
    ]
    for heading, groups in risk.by.items():
        table = subtotals(risk, heading, groups)
        if len(table[0].values) <= _MOST_GROUPS:
            blocks.append(
                Block([table[0], *for_reading(table[1:], t)], t("value.by", column=heading))
            )
    if risk.pnl:
        parts = {t(f"pnl.{name}"): total for name, total in pnl_totals(risk).items()}
        blocks.append(
            Block(_totals_table("part", parts, t), t("value.pnl", date=risk.pnl.since), total=True)
        )
    if risk.scenarios:
        table = _totals_table("scenario", scenario_totals(risk), t)
        blocks.append(Block(table, t("value.scenarios"), t("value.scenarios.how"), chart=True))
    return blocks


def _checks(risk: PortfolioRisk, inputs: Sequence[InputFile], title: str, t: Phrases) -> Sheet:
    messages = [
        (one.code if one.is_warning else t("note").rstrip(":"), one.text(t.lang))
        for one in risk.messages
    ]
    files = [(t(f"file.{file.role}"), file.name, file.sha256) for file in inputs]
    blocks = [
        Block(text_table([t("code"), t("details")], messages), t("day.checks")),
        Block(text_table([t("content"), t("file"), "SHA-256"], files), t("day.inputs")),
    ]
    return Sheet(t("day.checks_sheet"), blocks, title)
