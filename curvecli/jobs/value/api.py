"""`curvecli.value`."""

import datetime as dt
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from curvecli.errors import UsageError, require_choice
from curvecli.errors.language_choice import chosen_language
from curvecli.errors.policy import Policy
from curvecli.jobs.load import CurveSource
from curvecli.jobs.options import as_date, setting_pairs
from curvecli.jobs.value.job import ValueJob
from curvecli.jobs.value.run import ValuedPortfolio, value_portfolio
from curvecli.messages.language import Text
from curvecli.messages.message import Message, warnings_and_notes
from curvecli.methodology.paths import at_home
from curvecli.portfolio.result import PortfolioRisk
from curvecli.readers.files.source import Readable
from curvecli.reports.portfolio_tables import TABLES
from curvecli.reports.table_formats import data_frame
from curvecli.store.manifest import run_folder

if TYPE_CHECKING:
    import pandas as pd

_NEEDS = {
    "scenarios": Text("--shift or --scenarios"),
    "var": "--history",
    "pnl": "--previous",
    "subtotals": "--by",
}


def require_table(name: str, job: ValueJob) -> None:
    """Refuses a table whose option is not given."""
    require_choice("--table", name, tuple(TABLES))
    given = {
        "scenarios": job.shifts or job.scenarios is not None,
        "var": job.history,
        "pnl": job.previous,
        "subtotals": job.by,
    }
    if not given.get(name, True):
        raise UsageError(Text("the table {name} needs {needs}", name=name, needs=_NEEDS[name]))


def checked(
    portfolio: ValuedPortfolio, policy: Policy, earlier: Sequence[Message] = ()
) -> ValuedPortfolio:
    """Applies `--strict` and `--accept`."""
    messages = policy.marked([*earlier, *portfolio.risk.messages])
    policy.enforce(messages)
    return replace(
        portfolio, risk=replace(portfolio.risk, messages=messages + policy.unneeded(messages))
    )


def _table(name: str) -> Any:
    def frame(result: "ValueResult") -> "pd.DataFrame":
        require_table(name, result._job)
        return data_frame(TABLES[name](result._risk))

    return property(frame, doc=f"The table that `--table {name}` prints.")


class ValueResult:
    """A valued portfolio. A total that lacks a position is NaN; `totals` has the partial sums."""

    positions, ladder, scenarios = _table("positions"), _table("ladder"), _table("scenarios")
    var, pnl, subtotals, apart = _table("var"), _table("pnl"), _table("subtotals"), _table("apart")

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


def _each(given: Any) -> list[Any]:
    """One argument or several. The curves of `close` are several."""
    if isinstance(given, Mapping):
        return list(given.values())
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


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
    job = ValueJob(
        positions=[*_each(positions), *more_positions],
        curves=_each(curves),
        prices=_each(prices),
        fixings=_each(fixings),
        fixings_dated=fixings_dated,
        date=as_date(date),
        udi=udi,
        shifts=_each(shift),
        scenarios=scenarios,
        history=[run_folder(one) for one in _each(history)],
        levels=_each(level),
        window=window,
        previous=None if previous is None else run_folder(previous),
        by=_each(by),
        settings=setting_pairs(settings),
        policy=Policy.of(strict, accept, reason),
        output=None if output is None else Path(at_home(output)),
        lang=chosen_language(lang),
        html=html,
        force=force,
    )
    portfolio = checked(value_portfolio(job), job.policy)
    risk = portfolio.risk
    if job.output is not None:
        from curvecli.jobs.value.writing import publish_portfolio

        _, noticed = publish_portfolio(portfolio, job, job.output)
        risk = replace(risk, messages=risk.messages + noticed)
    return ValueResult(risk, job)
