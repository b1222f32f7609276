"""The settings that decide a date's files, and those that decide how its quotes are read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import spelling
from curvecli.methodology.loading import differing_keys, reading_methodology
from curvecli.methodology.schema import Checks, Methodology
from curvecli.reports.node_table import OutputOptions
from curvecli.validation import field_types, validated

_READING = ("select.", "input.", "conventions.price", "conventions.bonds", "conventions.frequency")
PRICES_AS_QUOTES = "prices_as_quotes"


@dataclass(frozen=True)
class BatchConfig:
    """The settings that, with a date's market data, decide its files."""

    methodology: Methodology
    output: OutputOptions
    newer_checks: frozenset[str] = frozenset()

    @classmethod
    def of(cls, record: Mapping[str, Any]) -> "BatchConfig":
        """The configuration in a report or a journal entry."""
        keys = record["methodology"]
        newer = frozenset(field_types(Checks).keys() - keys["checks"].keys())
        return cls(validated(Methodology, keys), OutputOptions.of(**record["output"]), newer)

    def record(self) -> dict[str, Any]:
        """The inverse of `of`."""
        return {"methodology": self.methodology.as_mapping(), "output": self.output.record()}

    def differences(self, other: "BatchConfig") -> list[str]:
        """The keys and options that differ. Those under `input` belong to each date's file."""
        if other is self:
            return []
        # A check that is newer than a stored configuration takes the threshold that is asked for.
        newer = {f"methodology.checks.{key}" for key in self.newer_checks | other.newer_checks}
        differing = differing_keys(self.record(), other.record())
        keys = [key for key in differing if key not in newer and not key.endswith(".description")]
        own = [
            key for key in keys if not key.startswith("methodology.input.") or key.endswith(".udi")
        ]
        return [re.sub(r"^output\.", "--", key).removeprefix("methodology.") for key in own]


def reading_settings(methodology: Methodology) -> dict[str, Any]:
    """The settings that turn a file into quotes, where they are not the defaults."""
    keys = differing_keys(reading_methodology(()).as_mapping(), methodology.as_mapping())
    own = {key: keys[key] for key in keys if key.startswith(_READING) and key != "input.udi"}
    for role, other in methodology.related.items():
        settings = reading_settings(other)
        own |= {f"{role}.{key}": value for key, value in settings.items() if "input." not in key}
    return own | ({PRICES_AS_QUOTES: True} if methodology.takes_prices else {})


def changed_settings(then: Mapping[str, Any], now: Mapping[str, Any]) -> list[str]:
    """The keys at which two sets of `reading_settings` differ."""
    return [key for key in {**then, **now} if then.get(key) != now.get(key)]


def could_change(
    key: str, then: Mapping[str, Any], now: Mapping[str, Any], quotes: Quotes, had_blanks: bool
) -> bool:
    """Whether a date's file might give other quotes, now that one of its settings differs."""
    before, after = then.get(key), now.get(key)
    match key:
        case "select.min_days":
            return (after or 0) < (before or 0) or bool((quotes.days < (after or 0)).any())
        case "select.max_days":
            longest = after or np.inf
            return longest > (before or np.inf) or bool((quotes.days > longest).any())
        case "select.exclude":
            added = {spelling(name) for name in after or ()}
            given_back = not added >= {spelling(name) for name in before or ()}
            named = not added.isdisjoint(map(spelling, quotes.instrument))
            return given_back or named or bool(quotes.unnamed.any())
        case "conventions.bonds" | "conventions.frequency":
            return not np.isnan(quotes.stated_accrued).all()
        case "prices_as_quotes":
            priced_only = np.isnan(quotes.rate)
            return had_blanks or bool(priced_only.any() and not priced_only.all())
        case _:
            return True
