"""All that a history knows: each date's latest quotes and verdict, and the curves published."""

import datetime as dt
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from curvecli.calibration.history import CurveHistory, merged
from curvecli.errors import InputError
from curvecli.errors.policy import Policy
from curvecli.market_data.market_data import MarketData, among
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, without_repeats
from curvecli.store.history.config import BatchConfig


@dataclass(frozen=True, eq=False)
class FileReading:
    """One reading of one file, which the dates in it share."""

    files: tuple[InputFile, ...] = ()
    """The quotes, and the funding and instruments that were read with them."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The settings with which it was read, as `reading_settings` gives them."""
    wide: bool = False
    """A wide history has gaps, so a quote that is missing from it is no fault."""
    messages: tuple[Message, ...] = ()
    """The warnings and notes that concern the whole file."""


class DateStatus(NamedTuple):
    """What a date was last given, and the verdict on that."""

    origin: FileReading
    read: tuple[Message, ...] = ()
    """What was found in reading its rows."""
    unreadable: str = ""
    """Why it has no quotes, if it has none."""
    policy: Policy = Policy()
    checked_against: dt.date | None = None
    changes: tuple[Message, ...] = ()
    """What was found in checking it against that date."""
    failure: str = ""
    """Why it failed, if it did."""
    published: "DateStatus | None" = None
    """For a date that failed and keeps an earlier curve: its entry when that was published."""

    @property
    def as_published(self) -> "DateStatus":
        """The entry of the date's published curve."""
        return self.published or self

    def messages(self, built: list[Message]) -> list[Message]:
        """Its own messages, with those of building it, and with the accepted ones marked."""
        return self.policy.marked(without_repeats([*self.read, *built, *self.changes]))


ConfigCurves = tuple[BatchConfig, CurveHistory]


@dataclass(frozen=True, eq=False)
class State:
    """A date that passes is in `by_config` with its latest quotes. One that fails may be there
    with earlier quotes, and even under earlier settings; its latest are in `failed_quotes`."""

    statuses: dict[dt.date, DateStatus] = field(default_factory=dict)
    failed_quotes: MarketData = field(default_factory=MarketData.none)
    by_config: tuple[ConfigCurves, ...] = ()
    """The published curves, by the configuration that built them."""

    @cached_property
    def failures(self) -> dict[dt.date, str]:
        """The cause for each date that failed."""
        return {date: status.failure for date, status in self.statuses.items() if status.failure}

    @cached_property
    def published(self) -> set[dt.date]:
        """The dates that have a curve."""
        return {date for _, curves in self.by_config for date in curves.dates}

    @cached_property
    def latest_quotes(self) -> MarketData:
        """The latest quotes of each date that could be read."""
        passed = [curves.without(self.failures).markets for _, curves in self.by_config]
        return MarketData.joined([*passed, self.failed_quotes])[0]

    @cached_property
    def corrected_dates(self) -> dict[str, list[dt.date]]:
        """For each fault of format 1, the dates that are still published with it."""
        found: dict[str, list[dt.date]] = {}
        for config, curves in self.by_config:
            if len(old := curves.markets.keep(curves.column("format") == 1)):
                from curvecli.calibration.format_1_corrections import corrections

                for fault, dates in corrections(old, config.methodology).items():
                    found.setdefault(fault, []).extend(old.dates[dates].tolist())
        return found

    def curves(self, config: BatchConfig) -> CurveHistory:
        """The curves that follow a configuration."""
        return next(
            (one for own, one in self.by_config if not config.differences(own)), CurveHistory()
        )

    def holding(self, date: dt.date | None) -> ConfigCurves:
        """The configuration and the group of curves that hold a date's published curve."""
        for config, curves in self.by_config:
            if date in curves.dates:
                return config, curves
        span = ""
        if dates := sorted(self.published):
            span = Text("; its curves run from {first} to {last}", first=dates[0], last=dates[-1])
        raise InputError(Text("the history has no curve of {date}{span}", date=date, span=span))

    def under_other_configs(self, config: BatchConfig) -> list[ConfigCurves]:
        """The curves that follow any other configuration."""
        return [(own, curves) for own, curves in self.by_config if config.differences(own)]

    def without(self, dates: Collection[dt.date]) -> "State":
        """The state with those dates removed."""
        return State(
            {date: status for date, status in self.statuses.items() if date not in dates},
            self.failed_quotes.keep(~among(self.failed_quotes, dates)),
            non_empty([(config, curves.without(dates)) for config, curves in self.by_config]),
        )

    def with_passed(self, config: BatchConfig, later: list["State"]) -> "State":
        """The state updated with `later`, which hold only dates that passed under `config`."""
        statuses = {date: status for one in later for date, status in one.statuses.items()}
        rest = self.without(statuses)
        curves = merged([rest.curves(config), *(one.curves(config) for one in later)])
        return State(
            dict(sorted((rest.statuses | statuses).items())),
            rest.failed_quotes,
            non_empty([(config, curves), *rest.under_other_configs(config)]),
        )


def non_empty(by_config: list[ConfigCurves]) -> tuple[ConfigCurves, ...]:
    """The groups that hold any date."""
    return tuple(group for group in by_config if len(group[1]))
