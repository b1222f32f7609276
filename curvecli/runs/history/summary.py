"""A history's tables and report."""

import datetime as dt
from collections import Counter
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.metrics import error_metrics
from curvecli.market import InputFile, Reading
from curvecli.methodology.loading import to_yaml
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, Notice
from curvecli.outputs.tables import Column, Table, csv_bytes
from curvecli.runs.history.folder import Recipe, node_files
from curvecli.runs.history.ledger import LEDGER, Ledger, ledger_bytes
from curvecli.runs.history.reading import Gathered
from curvecli.runs.node_tables import fit_table
from curvecli.runs.record import rate_convention, record_head, tidy

METRICS = ("mae", "mape", "rmse", "rmspe", "max")

Dated = tuple[dt.date | None, Notice]


@dataclass
class Outcome:
    """A history after a run, and that run's part in it."""

    recipe: Recipe
    ledger: Ledger
    built: Ledger
    """The dates that this run built or failed."""
    read: Gathered
    companions: list[InputFile]
    between_days: Findings
    earlier_report: dict[str, Any]
    noticed: list[Notice] = field(default_factory=list)

    @property
    def reading(self) -> tuple[str, Reading] | None:
        """The last file that had dates, and how it was read."""
        return next(
            ((file.name, file.reading) for file in reversed(self.read.files) if file.reading), None
        )

    @cached_property
    def notices(self) -> list[Dated]:
        """Of the whole history, each once, with its date if it has one."""
        told: list[Dated] = [(None, notice) for notice in self.read.findings.general]
        for date in sorted({*self.ledger.notices, *filter(None, self.between_days.notices)}):
            told += [
                (date, n)
                for n in self.ledger.notices.get(date, []) + self.between_days.notices.get(date, [])
            ]
        return list({(date, notice.message): (date, notice) for date, notice in told}.values())

    @property
    def own_notices(self) -> list[Dated]:
        """Those of the dates that this run built."""
        own = {None, *self.built.dates}
        read, failed = self.read.findings.notices, self.built.failures
        # A stale file gives a date that is already there, so nothing is built to warn about.
        stale: list[Dated] = [
            (d, n)
            for d in read
            if d not in own and d not in failed
            for n in read[d]
            if n.code == "date-mismatch"
        ]
        return (
            stale
            + [(date, notice) for date, notice in self.notices if date in own]
            + [(None, n) for n in self.noticed]
        )

    @cached_property
    def metrics(self) -> dict[str, float | None]:
        """The mean of each daily metric, but the largest of `max`."""
        by_date = {
            name: values[~np.isnan(values)] for name, values in daily_metrics(self.ledger).items()
        }
        return {
            name: tidy(values.max() if name == "max" else values.mean()) if len(values) else None
            for name, values in by_date.items()
        }

    @property
    def stability_cost(self) -> dict[str, float | None] | None:
        """What `fit.stable` adds to the weighted RMSE, in percent of the least."""
        if "least_error" not in self.ledger.by_date:
            return None
        excess = 100 * (1 / self.ledger.by_date["least_error"] - 1)
        return {"mean_percent": tidy(excess.mean()), "max_percent": tidy(excess.max())}


def daily_metrics(ledger: Ledger) -> dict[str, Floats]:
    """Each metric by date."""
    if not len(ledger.markets):
        return dict.fromkeys(METRICS, np.empty(0))
    quoted = ledger.by_quote["quoted"]
    return error_metrics(quoted, quoted - ledger.by_quote["model"], ledger.markets.bounds[:-1])


def curves_table(ledger: Ledger) -> Table:
    """A row a date, failed or not."""
    failed = len(ledger.failures)
    dates = np.append(ledger.markets.dates, np.array(list(ledger.failures), "datetime64[D]"))
    order = np.argsort(dates)

    def figures(name: str, values: Floats, decimals: int) -> Column:
        return Column(name, np.append(values, np.full(failed, np.nan))[order], decimals)

    return [
        Column("date", dates[order]),
        Column(
            "status",
            np.array(["ok"] * len(ledger.markets) + list(ledger.failures.values()), object)[order],
        ),
        figures("quotes", np.diff(ledger.markets.bounds).astype(np.float64), 0),
        *(figures(name, values, 10) for name, values in ledger.parameters.items()),
        *(figures(name, values, 8) for name, values in daily_metrics(ledger).items()),
    ]


def history_fit_table(ledger: Ledger, methodology: Methodology) -> Table:
    """Each quote of each date beside the model's value for it."""
    quotes = ledger.markets.quotes
    quoted, model = (ledger.by_quote.get(name, np.empty(0)) for name in ("quoted", "model"))
    return [Column("date", quotes.date), *fit_table(quotes, quoted, model, methodology)]


def history_files(outcome: Outcome) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The folder's files but for its node tables, and its report."""
    ledger, methodology, form = outcome.ledger, outcome.recipe.methodology, outcome.recipe.form
    record, fit = history_record(outcome), history_fit_table(ledger, methodology)
    files = {
        "curves.csv": csv_bytes(curves_table(ledger)),
        "fit.csv": csv_bytes(fit),
        LEDGER: ledger_bytes(ledger),
    }
    if form.html:
        from curvecli.outputs.history_page import HistoryPage, history_page

        page = HistoryPage(
            record=record,
            methodology=methodology,
            methodology_yaml=to_yaml(methodology),
            dates=ledger.markets.dates,
            key_rates=ledger.by_date.get("key_rates", np.empty((0, 0))),
            parameters=ledger.parameters,
            rmse=daily_metrics(ledger)["rmse"],
            quotes=ledger.markets.quotes,
            errors=fit[-1].values,
            notices=outcome.notices,
        )
        files["report.html"] = history_page(page, form.lang)
    return files, record


def history_record(outcome: Outcome) -> dict[str, Any]:
    """`report.json`. The quotes, which `verify` builds from, are in `history.json`."""
    ledger, dates = outcome.ledger, outcome.ledger.markets.dates
    files = [file.file for file in outcome.read.files if file.file] + outcome.companions
    inputs = [*outcome.earlier_report.get("inputs", ()), *(vars(file) for file in files)]
    notes = Counter(
        (notice.code, notice.message) for _, notice in outcome.notices if not notice.is_warning
    )
    return {
        **record_head("batch"),
        "date": str(dates[-1]) if len(dates) else None,
        "first_date": str(dates[0]) if len(dates) else None,
        "dates": len(dates),
        **outcome.recipe.record(),
        "rate_convention": rate_convention(outcome.recipe.methodology),
        "inputs": list({(file["name"], file["sha256"]): file for file in inputs}.values()),
        "reading": outcome.reading and asdict(outcome.reading[1]),
        "metrics": outcome.metrics,
        "stability_cost": outcome.stability_cost,
        "failures": [
            {"date": str(date), "cause": cause} for date, cause in ledger.failures.items()
        ],
        "unread": outcome.read.unread,
        "warnings": [
            {"date": date and str(date), "code": notice.code, "message": notice.message}
            for date, notice in outcome.notices
            if notice.is_warning
        ],
        "notes": [
            {"code": code, "message": message, "times": times}
            for (code, message), times in notes.items()
        ],
        "node_files": node_files(ledger, outcome.recipe.form),
    }
