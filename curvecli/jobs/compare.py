"""`compare`: several methods on one date's quotes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from curvecli.calibration.compare import MEASURES, MethodResult, compare_methods
from curvecli.errors import InputError, prefixed
from curvecli.errors.findings import Findings
from curvecli.jobs.steps.inputs import load_date, read_auxiliary
from curvecli.jobs.steps.options import MethodologyChoice, curve_date
from curvecli.market_data.provenance import MarketInput
from curvecli.messages.message import Message, without_repeats
from curvecli.methodology.unused import overridden
from curvecli.readers.files.source import Readable, open_source
from curvecli.reports.node_table import OutputOptions
from curvecli.store.manifest import json_number
from curvecli.store.result import Result
from curvecli.table import Column, Table


def compare(
    quotes: Readable,
    choices: Sequence[MethodologyChoice],
    funding: "float | Readable | None",
    instruments: "Readable | None",
    given_date: str | None,
    output: OutputOptions,
) -> tuple[Result, MarketInput]:
    """Those methodologies or, given one, every scheme and model under its conventions.

    It also returns how the quotes were read for the first.
    """
    first = choices[0].methodology
    date, source = curve_date(given_date, first), open_source(quotes)
    auxiliary = read_auxiliary(funding, instruments, first)
    findings, methods, refusals = Findings(), list[MethodResult](), []
    read: list[MarketInput] = []
    for base in (choice.methodology for choice in choices):
        try:
            read.append(load_date(source, auxiliary, date, base, Findings() if read else findings))
        except InputError as error:
            refusals.append(error)
            methods.append(MethodResult(base.name, error.causes[0]))
            findings = findings if read else Findings()
        else:
            methods += compare_methods(read[-1].markets, base, len(choices) == 1, findings)
    if not read:
        raise refusals[0]
    if all(method.series is None for method in methods):
        causes = [prefixed(source.name, prefixed(method.name, method.status)) for method in methods]
        raise InputError(causes, methods[0].hint)

    def page(record: dict[str, Any], messages: list[Message]) -> bytes:
        from curvecli.reports.html.compare_page import compare_page

        return compare_page(record, methods, messages, output.report_lang)

    date = read[0].markets.date()
    rows = [
        {"method": one.name, "status": one.status}
        | {name: json_number(one.measures.get(name)) for name in MEASURES}
        for one in methods
    ]
    inputs = [*read[0].inputs, *(file for choice in choices for file in choice.files)]
    messages = overridden(choices[0].settings) + without_repeats(findings.about(date))
    details = {"date": date and str(date), "methods": rows}
    draw = page if output.html else None
    return Result(
        "compare", _table(methods), messages, inputs, [], details, draw, bom=first.output.bom
    ), read[0]


def _table(methods: list[MethodResult]) -> Table:
    names, statuses = np.array([(one.name, one.status) for one in methods], object).T
    measured = (
        Column(name, np.array([one.measures.get(name, np.nan) for one in methods]), decimals)
        for name, decimals in MEASURES.items()
    )
    return [Column("method", names), *measured, Column("status", statuses)]
