"""What a run of `batch` leaves, and the files that report it."""

import datetime as dt
from collections import ChainMap, Counter
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from curvecli.calibration.history import CurveHistory
from curvecli.errors import CheckError
from curvecli.jobs.batch.reading import BatchInput
from curvecli.market_data.provenance import Reading
from curvecli.messages.message import Message, without_repeats
from curvecli.reports.node_table import rate_convention
from curvecli.reports.table_formats import csv_bytes
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import node_files
from curvecli.store.history.state import FileReading, State
from curvecli.store.history.state_file import state_bytes
from curvecli.store.history.tables import curves_table, history_fit_table
from curvecli.store.manifest import STATE_FILE, accepted_record, json_number, record_head, verdict

Dated = tuple[dt.date | None, Message]


@dataclass
class BatchOutcome:
    """A history after a run, and that run's part in it."""

    config: BatchConfig
    state: State
    before: State
    """As the last completed run left it."""
    built: set[dt.date]
    read: BatchInput
    blocked: dict[dt.date, list[Message]]
    """The warnings for which each date failed."""
    inputs: list[dict[str, str]]
    """Of this run and the earlier ones."""
    options: dict[str, Any]
    general: list[Message]
    """What concerns this run, and no one date."""
    missing: CheckError | None = None
    """The failure to find the date of `--expect-date`."""
    advice: str = ""
    """What a failed date says of all the others."""

    @cached_property
    def curves(self) -> CurveHistory:
        """The published curves."""
        return self.state.curves(self.config)

    @property
    def reading(self) -> tuple[str, Reading] | None:
        """The last file that had dates, and how it was read."""
        read = [(file.name, file.reading) for file in self.read.files if file.reading]
        return read[-1] if read else None

    @property
    def own_failures(self) -> dict[dt.date, str]:
        """Of the dates in this run's files, and of any other that they have made fail."""
        older = self.before.failures.keys() - self.read.statuses.keys()
        return {date: cause for date, cause in self.state.failures.items() if date not in older}

    @cached_property
    def dated_messages(self) -> list[Dated]:
        """Of every published curve. Those of a whole file come once, with no date."""
        built = ChainMap(*(curves.messages for _, curves in self.state.by_config))
        whole: dict[FileReading, list[Message]] = {}
        own: list[Dated] = []
        for date, status in self.state.statuses.items():
            if date in self.state.published:
                status = status.as_published
                if status.origin not in whole:
                    whole[status.origin] = status.policy.marked(status.origin.messages)
                if status.read or status.changes or date in built:
                    own += [(date, message) for message in status.messages(built.get(date, []))]
        return [(None, one) for one in without_repeats(chain.from_iterable(whole.values()))] + own

    @property
    def messages(self) -> list[Dated]:
        """Of this run and of the whole history."""
        return [(None, message) for message in self.general] + self.dated_messages

    @property
    def own_messages(self) -> list[Dated]:
        """Those of this run's files as a whole, and of each date that is new or has new ones."""
        files = {message for file in self.read.files for message in file.origin.messages}
        return [(None, message) for message in self.general] + [
            (date, message)
            for date, message in self.dated_messages
            if (self._is_news(date, message) if date else message in files)
        ]

    def _is_news(self, date: dt.date, message: Message) -> bool:
        status, earlier = self.state.statuses[date], self.before.statuses.get(date)
        if status.failure or date in self.built or earlier is None or earlier.failure:
            return not status.failure
        new = message in {*status.read, *status.changes} - {*earlier.read, *earlier.changes}
        return new and bool(earlier.origin.files or date in self.read.statuses)

    @property
    def accepted(self) -> list[dict[str, Any]]:
        """Each accepted code and reason, with the dates that they cover."""
        published = {date: self.state.statuses[date].as_published for date in self.state.published}
        general = accepted_record((None, one.code, one.accepted) for one in self.general)
        return general + accepted_record(
            (date, *one) for date in sorted(published) for one in published[date].policy.accepted
        )

    @cached_property
    def metrics(self) -> dict[str, float | None]:
        """The mean of each daily metric, but the largest of `max`."""
        means = {}
        for name, values in self.curves.metrics.items():
            known, combine = values[~np.isnan(values)], np.max if name == "max" else np.mean
            means[name] = json_number(float(combine(known))) if len(known) else None
        return means

    @property
    def stability_cost(self) -> dict[str, float | None] | None:
        """What `fit.stable` adds to the weighted RMSE, in percent of the least."""
        if "least_error" not in self.curves.by_date:
            return None
        excess = 100 * (1 / self.curves.by_date["least_error"] - 1)
        return {
            "mean_percent": json_number(excess.mean()),
            "max_percent": json_number(excess.max()),
        }


def history_files(outcome: BatchOutcome) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The folder's files but for its node tables, and its report."""
    curves, methodology, output = outcome.curves, outcome.config.methodology, outcome.config.output
    record = history_record(outcome)
    files = {
        "curves.csv": csv_bytes(curves_table(outcome.state, curves), bom=methodology.output.bom),
        "fit.csv": csv_bytes(history_fit_table(curves, methodology), bom=methodology.output.bom),
        STATE_FILE: state_bytes(outcome.state, outcome.config),
    }
    if output.html:
        from curvecli.reports.html.history_page import history_page

        files["report.html"] = history_page(
            curves, methodology, record, outcome.messages, _spans(outcome.state), output.report_lang
        )
    return files, record


def _spans(state: State) -> dict[str, tuple[dt.date, dt.date]]:
    """The first and the last date that rest on each file, by its hash."""
    spans: dict[str, tuple[dt.date, dt.date]] = {}
    for date, status in sorted(state.statuses.items()):
        for file in status.origin.files:
            spans[file.sha256] = spans.get(file.sha256, (date,))[0], date
    return spans


def history_record(outcome: BatchOutcome) -> dict[str, Any]:
    """`report.json`. The quotes, which `verify` builds from, are in `history.json`."""
    dates = outcome.curves.markets.dates
    failed = bool(outcome.state.failures or outcome.read.unread or outcome.missing)
    notes = Counter(
        (message.code, message.text()) for _, message in outcome.messages if not message.is_warning
    )
    return {
        **record_head("batch"),
        "date": str(dates[-1]) if len(dates) else None,
        "first_date": str(dates[0]) if len(dates) else None,
        "dates": len(dates),
        **outcome.config.record(),
        "rate_convention": rate_convention(outcome.config.methodology),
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
            {"date": date and str(date), "code": message.code, "message": message.text()}
            for date, message in outcome.messages
            if message.is_warning
        ],
        "notes": [
            {"code": code, "message": message, "times": times}
            for (code, message), times in notes.items()
        ],
        "options": outcome.options,
        "missing_date": outcome.options["expect_date"] if outcome.missing else None,
        "accepted": outcome.accepted,
        "verdict": verdict((message for _, message in outcome.messages), failed),
        "node_files": node_files(outcome.state),
    }
