"""`curvecli.value`."""

import datetime as dt
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from curvecli.errors.policy import Policy
from curvecli.jobs.steps.load import CurveSource
from curvecli.jobs.steps.options import python_options
from curvecli.jobs.value.job import ValueJob, as_list
from curvecli.jobs.value.run import ValuedPortfolio, value_portfolio
from curvecli.messages.message import Message, warnings_and_notes
from curvecli.portfolio.result import PortfolioRisk
from curvecli.readers.files.source import Readable
from curvecli.reports.portfolio_tables import TABLES
from curvecli.reports.table_formats import data_frame

if TYPE_CHECKING:
    import pandas as pd


def apply_policy(
    portfolio: ValuedPortfolio, policy: Policy, earlier: Sequence[Message] = ()
) -> ValuedPortfolio:
    """Applies `--strict` and `--accept` to the warnings in `earlier` and to the portfolio's."""
    messages = policy.marked([*earlier, *portfolio.risk.messages])
    policy.enforce(messages)
    return replace(
        portfolio, risk=replace(portfolio.risk, messages=messages + policy.unneeded(messages))
    )


class ValueResult:
    """A valued portfolio, in pesos. Each table of `--table` is an attribute of that name.

    A total that lacks a position is NaN; `totals` has the partial sums.
    """

    if TYPE_CHECKING:

        def __getattr__(self, table: str) -> "pd.DataFrame": ...

    def __init__(self, risk: PortfolioRisk, job: ValueJob) -> None:
        self._risk, self._job = risk, job
        self.date: dt.date = risk.valued.market.date
        self.complete, self.totals = risk.complete, risk.totals
        self.value, self.dv01, self.spread_dv01 = (
            math.nan if one.lacking else one.amount for one in self.totals.values()
        )
        self.warnings, self.notes = warnings_and_notes(risk.messages)

    def __repr__(self) -> str:
        state = "" if self.complete else ", incomplete"
        return f"<portfolio on {self.date}: value {self.value:,.2f}, dv01 {self.dv01:,.2f}{state}>"


def _table_property(name: str) -> property:
    def frame(result: ValueResult) -> "pd.DataFrame":
        result._job.require_table(name)
        return data_frame(TABLES[name].build(result._risk))

    return property(frame, doc=f"The table that `--table {name}` prints.")


for _name in TABLES:
    setattr(ValueResult, _name, _table_property(_name))


def value(
    positions: "Readable | Sequence[Readable]",
    *more_positions: Readable,
    curves: CurveSource | Sequence[CurveSource] | Mapping[str, CurveSource] | None = None,
    prices: "Readable | Sequence[Readable] | None" = None,
    fixings: "Readable | Sequence[Readable] | None" = None,
    fixings_dated: str | None = None,
    date: dt.date | str | None = None,
    udi: float | None = None,
    shift: float | Sequence[float] | None = None,
    scenarios: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    history: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None = None,
    level: float | Sequence[float] | None = None,
    window: int | None = None,
    previous: str | os.PathLike[str] | None = None,
    by: str | Sequence[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    strict: bool = False,
    accept: str | Sequence[str] | None = None,
    reason: str | None = None,
    output: str | os.PathLike[str] | None = None,
    lang: str | None = None,
    html: bool = True,
    force: bool = False,
) -> ValueResult:
    """Values bonds and swaps from paths or DataFrames; `output` also writes a folder.

    The arguments are the options of `curvecli value`, with `settings` for `--set`. A position that
    cannot be valued does not raise: `complete` is then false, and a warning names it.
    """
    options = python_options(locals())
    job = ValueJob.of(options | {"positions": [*as_list(positions), *more_positions]})
    portfolio = apply_policy(value_portfolio(job), job.policy)
    risk = portfolio.risk
    if job.output is not None:
        from curvecli.jobs.value.writing import publish_portfolio

        _, noticed = publish_portfolio(portfolio, job, job.output)
        risk = replace(risk, messages=risk.messages + noticed)
    return ValueResult(risk, job)
