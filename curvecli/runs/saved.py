"""Reopening a run folder, from its report alone."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.errors import FileError, InputError, UsageError
from curvecli.inputs.listing import without_filler_coupons
from curvecli.inputs.source import open_source
from curvecli.market import InputFile, Markets, Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, Notice
from curvecli.runs.built import Built, Market
from curvecli.runs.construct import Curves, construct, market_at
from curvecli.runs.corrections import as_in_format_1, corrections
from curvecli.runs.node_tables import Form
from curvecli.runs.one_date import blamed_on
from curvecli.runs.record import FORMAT_VERSION, REPORT, digest

MALFORMED = (LookupError, TypeError, ValueError, AttributeError, OverflowError)


@dataclass(frozen=True)
class SavedRun:
    """One date's run."""

    folder: Path
    report: dict[str, Any]
    methodology: Methodology
    form: Form
    markets: Markets

    @cached_property
    def curves(self) -> Curves:
        """The curve, built again with the numbers that were stored."""
        findings = Findings()
        with blamed_on(str(self.folder / REPORT)):
            curves = construct(*self.recipe, findings)
            findings.raise_first()
        return curves

    @cached_property
    def recipe(self) -> tuple[Markets, Methodology]:
        """What gives the stored numbers, even those that this release would correct."""
        if self.report["format_version"] == 1:
            return as_in_format_1(self.markets, self.methodology)
        return self.markets, self.methodology

    @property
    def corrections(self) -> list[Notice]:
        """A warning for each way in which this release would build other numbers."""
        old = self.report["format_version"] == 1
        faults = corrections(self.markets, self.methodology) if old else {}
        return [Notice(f"corrected.{fault}", name=self.folder) for fault in faults]

    @property
    def label(self) -> str:
        """The curve's name, date and folder, for a person."""
        return f"{self.methodology.name} of {self.report['date'] or 'no date'}, in {self.folder}"

    @property
    def reference(self) -> dict[str, Any]:
        """What another report keeps to name this curve."""
        return curve_reference(self.folder, self.report)

    @property
    def file(self) -> InputFile:
        """Its report, as an input of another run."""
        return open_source(self.folder / REPORT).as_input("curve")

    @cached_property
    def built(self) -> Built:
        """The curve of the run's one date."""
        return self.curves.built(0)

    @property
    def market(self) -> Market:
        """The market, with a rate for every quote."""
        return market_at(self.curves.markets, 0)


def curve_reference(folder: Path, report: Mapping[str, Any]) -> dict[str, Any]:
    """The name, date, folder and digest of a run or a history."""
    name = report["methodology"]["name"]
    return {"name": name, "date": report["date"], "folder": str(folder), "digest": report["digest"]}


def read_report(folder: Path) -> dict[str, Any]:
    """The report of a run folder, of any format version up to this release's."""
    path = folder / REPORT
    if folder.is_dir() and not path.exists():
        raise InputError(
            f"{folder} is not a run folder: it has no {REPORT}",
            "`curvecli build -o DIR` writes one",
        )
    if not folder.is_dir():
        raise FileError(f"cannot read {folder}: no such folder")
    try:
        report: dict[str, Any] = json.loads(open_source(path).data)
        newer = report["format_version"] > FORMAT_VERSION
    except (*MALFORMED, RecursionError) as error:
        raise InputError(f"{path}: it is damaged, or is not a report of curvecli") from error
    if newer:
        raise InputError(
            f"{path}: its format version is {report['format_version']},"
            f" and this release reads up to {FORMAT_VERSION}",
            "Upgrade curvecli",
        )
    return report


def run_folder(given: str | os.PathLike[str]) -> Path:
    """The folder, also when its report is named instead."""
    if not isinstance(given, str | os.PathLike):
        raise UsageError(f"expected the path of a run folder, not a {type(given).__name__}")
    path = Path(given)
    return path.parent if path.name == REPORT else path


def open_run(given: str | os.PathLike[str]) -> SavedRun:
    """A run of one date, to build on. An edited report is refused."""
    folder = run_folder(given)
    report = read_report(folder)
    if report.get("digest") != digest(report):
        raise InputError(
            f"{folder / REPORT}: it has been edited since its run wrote it", "Build the curve again"
        )
    return saved_run(folder, report)


def saved_run(folder: Path, report: dict[str, Any]) -> SavedRun:
    """The run that a report describes."""
    if report.get("kind") != "build":
        raise InputError(
            f"{folder} does not hold the curve of one date", "`curvecli build -o DIR` writes one"
        )
    try:
        quotes = Quotes.from_records(report["quotes"])
        if report["format_version"] == 1:
            quotes = without_filler_coupons(quotes)
        dates = np.array([report["date"]], dtype="datetime64[D]")
        markets = Markets(quotes, dates, np.array([report["funding"]], dtype=np.float64))
        in_order = len(quotes) and quotes.days[0] > 0 and (np.diff(quotes.days) >= 0).all()
        if not in_order or (quotes.date.view(np.int64) != dates.view(np.int64)).any():
            raise ValueError("the quotes are not those of one date, in order")
        form = Form.of(**report["output"])
        return SavedRun(
            folder, report, Methodology.model_validate(report["methodology"]), form, markets
        )
    except MALFORMED as error:
        raise InputError(
            f"{folder / REPORT}: it is damaged: {str(error).splitlines()[0]}"
        ) from error
