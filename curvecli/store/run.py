"""Opening one date's run folder, from its report alone."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.calibration.calibrate import calibrate_date, complete_yields
from curvecli.calibration.format_1_corrections import as_in_format_1, corrections
from curvecli.calibration.result import Calibration
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Dates, Floats
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import without_filler_coupons
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import open_source
from curvecli.reports.node_table import OutputOptions
from curvecli.store.manifest import MALFORMED, REPORT, restored_messages, run_folder
from curvecli.store.seal import SealedFolder, open_sealed
from curvecli.validation import validated


@dataclass(frozen=True, eq=False)
class SavedRun(SealedFolder):
    """A folder that `build -o` wrote, or one curve of a day in an archive."""

    methodology: Methodology
    output: OutputOptions
    markets: MarketData

    @cached_property
    def curve(self) -> SourcedCurve:
        """The curve as it was saved. Format 1 saved none, so its quotes are calibrated again."""
        path, (market, methodology) = self.folder / REPORT, self._inputs
        if self.report["format_version"] == 1:
            curve, faults = self.recalibrated.curve, corrections(self.markets, self.methodology)
        else:
            with _refusing_damage(path):
                curve, faults = validated(Curve, self.report["curve"]), {}
        market = complete_yields(market, methodology, Findings())
        sourced = replace(
            SourcedCurve.of(curve, methodology, market, str(self.folder)),
            digest=self.report.get("digest"),
            file=open_source(path).as_input("curve"),
            warnings=tuple(Message(f"corrected.{fault}", name=self.folder) for fault in faults),
        )
        with _refusing_damage(path):
            return sourced.built_with(restored_messages(self.report))

    @cached_property
    def recalibrated(self) -> Calibration:
        """The calibration of the stored quotes, done again."""
        return calibrate_date(*self._inputs, str(self.folder / REPORT))

    @cached_property
    def _inputs(self) -> tuple[MarketData, Methodology]:
        """The quotes and settings that give the stored numbers, with format 1's faults."""
        if self.report["format_version"] == 1:
            return as_in_format_1(self.markets, self.methodology)
        return self.markets, self.methodology


def open_run(given: str | os.PathLike[str]) -> SavedRun:
    """Opens the run of one date, to build on. An edited report is refused."""
    return saved_run(open_sealed(run_folder(given), "build"))


def saved_run(opened: SealedFolder) -> SavedRun:
    """The run that an opened folder holds."""
    opened.require_kind("build")
    folder, report = opened.folder, opened.report
    with _refusing_damage(folder / REPORT):
        dates = np.array([report["date"]], dtype="datetime64[D]")
        markets = _market(report, dates, np.array([report["funding"]], dtype=np.float64))
        if report["format_version"] == 1:
            markets = replace(markets, quotes=without_filler_coupons(markets.quotes))
        output = OutputOptions.of(**report["output"])
        methodology = validated(Methodology, report["methodology"])
        return SavedRun(folder, report, methodology=methodology, output=output, markets=markets)


def _market(record: Mapping[str, Any], dates: Dates, funding: Floats) -> MarketData:
    quotes = Quotes.from_records(record["quotes"])
    in_order = len(quotes) and quotes.days[0] > 0 and (np.diff(quotes.days) >= 0).all()
    if not in_order or (quotes.date.view(np.int64) != dates.view(np.int64)).any():
        raise ValueError(Text("the quotes are not those of one date, in order"))
    related = {
        role: _market(one, dates, funding) for role, one in record.get("related", {}).items()
    }
    return MarketData(quotes, dates, funding, related)


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except MALFORMED as error:
        cause = str(error).partition("\n")[0]
        raise InputError(Text("{path}: it is damaged: {cause}", path=path, cause=cause)) from error
