"""A history's tables and report."""

import datetime as dt
from collections import Counter
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.metrics import error_metrics
from curvecli.errors import CheckError
from curvecli.market import Reading
from curvecli.methodology.loading import to_yaml
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice, once_each
from curvecli.outputs.tables import Column, Table, csv_bytes
from curvecli.runs.history.folder import node_files
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.reading import Gathered
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.history.state import Origin, State
from curvecli.runs.history.state_file import STATE_FILE, state_bytes
from curvecli.runs.node_tables import fit_table
from curvecli.runs.record import accepted_record, rate_convention, record_head, tidy, verdict

METRICS = ("mae", "mape", "rmse", "rmspe", "max")

Dated = tuple[dt.date | None, Notice]


@dataclass
class Outcome:
    """A history after a run, and that run's part in it."""

    recipe: Recipe
    state: State
    before: State
    """As the last completed run left it."""
    built: set[dt.date]
    read: Gathered
    blocked: dict[dt.date, list[Notice]]
    """The warnings for which each date failed."""
    inputs: list[dict[str, str]]
    """Of this run and the earlier ones."""
    options: dict[str, Any]
    general: list[Notice]
    """What concerns this run, and no one date."""
    missing: CheckError | None = None
    """The failure to find the date of `--expect-date`."""

    @cached_property
    def ledger(self) -> Ledger:
        """The published curves."""
        return self.state.ledger(self.recipe)

    @property
    def reading(self) -> tuple[str, Reading] | None:
        """The last file that had dates, and how it was read."""
        return next(
            ((file.name, file.reading) for file in reversed(self.read.files) if file.reading), None
        )

    @property
    def own_failures(self) -> dict[dt.date, str]:
        """Of the dates in this run's files, and of any other that they have made fail."""
        return {
            date: cause
            for date, cause in self.state.failures.items()
            if date in self.read.entries or date not in self.before.failures
        }

    @cached_property
    def dated_notices(self) -> list[Dated]:
        """Of every published curve. Those of a whole file come once, with no date."""
        built = {date: told for _, one in self.state.shelves for date, told in one.notices.items()}
        whole: dict[Origin, list[Notice]] = {}
        own: list[Dated] = []
        for date, entry in self.state.entries.items():
            if date in self.state.published:
                entry = entry.as_published
                if entry.origin not in whole:
                    whole[entry.origin] = entry.policy.marked(entry.origin.notices)
                if entry.read or entry.changes or date in built:
                    own += [(date, notice) for notice in entry.notices(built.get(date, []))]
        return [(None, one) for one in once_each(chain.from_iterable(whole.values()))] + own

    @property
    def notices(self) -> list[Dated]:
        """Of this run and of the whole history."""
        return [(None, notice) for notice in self.general] + self.dated_notices

    @property
    def own_notices(self) -> list[Dated]:
        """Those of this run's files as a whole, and of each date that is new or has new ones."""
        files = {notice for file in self.read.files for notice in file.origin.notices}
        return [(None, notice) for notice in self.general] + [
            (date, notice)
            for date, notice in self.dated_notices
            if (self._is_news(date, notice) if date else notice in files)
        ]

    def _is_news(self, date: dt.date, notice: Notice) -> bool:
        entry, earlier = self.state.entries[date], self.before.entries.get(date)
        if entry.failure or date in self.built or earlier is None or earlier.failure:
            return not entry.failure
        new = notice in (*entry.read, *entry.changes) and notice not in (
            *earlier.read,
            *earlier.changes,
        )
        return new and bool(earlier.origin.files or date in self.read.entries)

    @property
    def accepted(self) -> list[dict[str, Any]]:
        """Each accepted code and reason, with the dates that they cover."""
        covered: dict[tuple[str, str], list[str]] = {}
        for date, entry in self.state.entries.items():
            for acceptance in entry.as_published.policy.accepted:
                if date in self.state.published:
                    covered.setdefault(acceptance, []).append(str(date))
        general = accepted_record((None, notice) for notice in self.general)
        return general + [
            {"code": code, "reason": reason, "dates": dates}
            for (code, reason), dates in covered.items()
        ]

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


def curves_table(state: State, ledger: Ledger) -> Table:
    """A row a date, failed or not. The figures are those of its curve in `ledger`."""
    dates = np.array(list(state.entries), "datetime64[D]")
    places = np.searchsorted(dates, ledger.markets.dates)

    def figures(name: str, values: Floats, decimals: int) -> Column:
        column = np.full(len(dates), np.nan)
        column[places] = values
        return Column(name, column, decimals)

    return [
        Column("date", dates),
        Column("status", np.array([one.failure or "ok" for one in state.entries.values()], object)),
        figures("quotes", np.diff(ledger.markets.bounds).astype(np.float64), 0),
        *(figures(name, values, 10) for name, values in ledger.parameters.items()),
        *(figures(name, values, 8) for name, values in daily_metrics(ledger).items()),
        *state_columns(state),
    ]


def state_columns(state: State) -> Table:
    """For each date: which curve it has, the date it was checked against, and what was accepted."""
    entries = state.entries.values()
    curve = ["kept" if one.published else "" if one.failure else "current" for one in entries]
    accepted = [" ".join(dict(one.policy.accepted)) for one in entries]
    against = [one.checked_against.isoformat() if one.checked_against else "NaT" for one in entries]
    return [
        Column("curve", np.array(curve, object)),
        Column("checked_against", np.array(against, "datetime64[D]")),
        Column("accepted", np.array(accepted, object)),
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
        "curves.csv": csv_bytes(curves_table(outcome.state, ledger)),
        "fit.csv": csv_bytes(fit),
        STATE_FILE: state_bytes(outcome.state, outcome.recipe),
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
    dates = outcome.ledger.markets.dates
    failed = bool(outcome.state.failures or outcome.read.unread or outcome.missing)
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
        "inputs": outcome.inputs,
        "reading": outcome.reading and asdict(outcome.reading[1]),
        "metrics": outcome.metrics,
        "stability_cost": outcome.stability_cost,
        "failures": [
            {"date": str(date), "cause": cause, "kept": date in outcome.state.published}
            for date, cause in outcome.state.failures.items()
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
        "options": outcome.options,
        "missing_date": outcome.options["expect_date"] if outcome.missing else None,
        "accepted": outcome.accepted,
        "verdict": verdict((notice for _, notice in outcome.notices), failed),
        "node_files": node_files(outcome.state),
    }
