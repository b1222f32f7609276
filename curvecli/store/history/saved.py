"""Reopening a history."""

import datetime as dt
import os
from dataclasses import dataclass, replace
from typing import Any

from curvecli.analytics.history import History
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import InputError, prefix_errors
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.readers.files.source import open_source
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import saved_state
from curvecli.store.history.state import State
from curvecli.store.manifest import REPORT, run_folder
from curvecli.store.seal import SealedFolder, open_sealed


@dataclass(frozen=True)
class SavedHistory(History):
    """A folder that `batch` wrote."""

    state: State

    @property
    def corrections(self) -> list[Message]:
        """A warning for each way in which this release would build other numbers."""
        warnings = []
        for fault, dates in self.state.corrected_dates.items():
            name = Text("{folder} ({dates})", folder=self.folder, dates=listed(dates, 3))
            warnings.append(Message(f"corrected.{fault}", name=name))
        return warnings

    @property
    def label(self) -> str:
        """Its methodology, dates and folder, for a person."""
        name, first, last = self.methodology.name, self.report["first_date"], self.report["date"]
        dates = Text("{first_date} to {date}", first_date=first, date=last)
        return Text("{name}, {dates}, in {folder}", name=name, dates=dates, folder=self.folder)

    @property
    def reference(self) -> dict[str, Any]:
        """What another report keeps to name these curves."""
        own = {key: self.report[key] for key in ("date", "digest", "first_date")}
        return {"name": self.methodology.name, "folder": str(self.folder), **own}

    @property
    def file(self) -> InputFile:
        """Its report, as an input of another run."""
        return open_source(self.folder / REPORT).as_input("history")

    def plain_curve(self, date: dt.date) -> Curve:
        """One date's curve, without its provenance, for work on many dates."""
        with prefix_errors(str(self.folder)):
            config, curves = self.state.holding(date)
            return curves.calibration(config.methodology, date).curve

    def curve(self, date: dt.date) -> SourcedCurve:
        """One date's curve. A history stores quotes, and not curves, so it is calibrated again."""
        with prefix_errors(str(self.folder)):
            config, curves = self.state.holding(date)
            calibration = curves.calibration(config.methodology, date)
            if curves.disagrees_with(calibration)[0]:
                raise InputError(
                    Text("the quotes of {date} no longer give its stored curve", date=date)
                )
        faults = [fault for fault, dates in self.state.corrected_dates.items() if date in dates]
        warnings = [Message(f"corrected.{fault}", name=self.folder) for fault in faults]
        if date in self.failed:
            warnings.append(Message("failed-dates.kept", name=self.folder, dates=date))
        market, methodology = calibration.markets, calibration.methodology
        curve = SourcedCurve.of(calibration.curve, methodology, market, str(self.folder))
        curve = replace(
            curve, digest=self.report["digest"], file=self.file, warnings=tuple(warnings)
        )
        status = self.state.statuses[date].as_published
        of_file = status.policy.marked(status.origin.messages)
        return curve.built_with(of_file + status.messages(curves.messages.get(date, [])))


def open_history(given: str | os.PathLike[str]) -> SavedHistory:
    """Opens a history. An edited report or state is refused."""
    folder = run_folder(given)
    return read_consistently(folder, lambda: saved_history(open_sealed(folder, "batch")))


def saved_history(opened: SealedFolder) -> SavedHistory:
    """The history that an opened folder of that kind holds."""
    state, config = saved_state(opened), BatchConfig.of(opened.report)
    return SavedHistory(
        folder=opened.folder,
        report=opened.report,
        methodology=config.methodology,
        curves=state.curves(config),
        failed=list(state.failures),
        state=state,
    )
