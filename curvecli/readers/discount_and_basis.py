"""The other quotes in a file that a curve needs: those of its discount curve, and a basis."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from curvecli.errors import InputError, prefixed
from curvecli.errors.advice import set_option
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData, among, without_failures
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology, Units
from curvecli.readers.files.source import Source
from curvecli.readers.funding import Funding
from curvecli.readers.market_data import listed_dates, read_markets
from curvecli.readers.quotes.rows import read_quote_rows
from curvecli.readers.quotes.select import NoneSelectedError

_WIDEST_BASIS = 5
"""In percentage points. A wider one is in basis points, or is no basis."""
_NEEDS = {
    "discount": Text("its swaps are discounted on them"),
    "basis": Text("they are a basis that it adds"),
}
_WITHOUT = {
    ("tiie-28-ois", "discount"): "tiie-28",
    ("tiie-28-valmer", "discount"): "tiie-28",
    ("tiie-28-valmer", "discount.basis"): "tiie-28-ois",
}
"""For a shipped methodology and the quotes that a file lacks, the one that does without them."""


@dataclass(frozen=True)
class RelatedReader:
    """Reads each role's quotes, by default from the file that gave a curve its own."""

    source: Source
    date: dt.date | None
    """The one to use where the file gives none."""
    units: str
    """Those of the curve's own quotes. A basis is too small to show its own."""
    name: str
    """Of the curve's methodology."""
    findings: Findings
    elsewhere: Mapping[str, Source] = field(default_factory=dict)
    """The file of each role that is not in `source`, by its key, such as `discount.basis`."""

    def add_to(self, markets: MarketData, methodology: Methodology, path: str = "") -> MarketData:
        """The market data with its related quotes. A date that lacks them fails."""
        related = {}
        for role, other in methodology.related.items() if len(markets) else ():
            own = self._read(markets, other, path + role)
            related[role] = self.add_to(own, other, f"{path}{role}.")
        related = {role: without_failures(one, self.findings) for role, one in related.items()}
        return replace(without_failures(markets, self.findings), related=related)

    def _read(self, markets: MarketData, methodology: Methodology, key: str) -> MarketData:
        source, found = self.elsewhere.get(key, self.source), Findings()
        if key not in self.elsewhere or key.endswith("basis"):
            settings = replace(methodology.input, units=cast(Units, self.units))
            methodology = replace(methodology, input=settings)
        try:
            parsed = read_quote_rows(source, methodology, self.date)
        except NoneSelectedError as error:
            raise self._lacking(methodology, key) from error
        if (parsed.quotes.type == "").any() and not methodology.select.where:
            raise self._lacking(methodology, key)
        for date in markets.dates[~among(markets, listed_dates(parsed).tolist())].tolist():
            found.fail(date, self._lacking(methodology, key, Text(" of {date}", date=date)))
        own = read_markets(parsed, markets.dates, methodology, Funding(), None, found)[0]
        if key.endswith("basis"):
            for row in np.flatnonzero(np.abs(own.quotes.rate) > _WIDEST_BASIS).tolist():
                cause = Text(
                    "{instrument} is {rate:g} percentage points",
                    instrument=own.quotes.instrument[row],
                    rate=own.quotes.rate[row],
                )
                hint = Text("Write the basis in the units of the other quotes, not in basis points")
                found.fail(
                    own.quotes.date[row].item(), InputError(prefixed(source.name, cause), hint)
                )
        self._absorb(found)
        return replace(own, funding=markets.funding[among(markets, own.dates.tolist())])

    def _absorb(self, found: Findings) -> None:
        """An exclusion is unknown only if no role's rows have it."""
        general, own = self.findings.general, found.general
        general[:] = [one for one in general if one.key != "unknown-exclusion" or one in own]
        found.general = [one for one in own if one.key != "unknown-exclusion"]
        self.findings.absorb(found)

    def _lacking(self, methodology: Methodology, key: str, when: str = "") -> InputError:
        types, why = listed(methodology.select.types), _NEEDS[key.rpartition(".")[2]]
        other = _WITHOUT.get((self.name, key))
        option = f"-m {other}" if other else set_option(key, None)
        cause = Text(
            "it has no quotes of type {types}{when}, which {name} needs: {why}",
            types=types,
            when=when,
            name=self.name,
            why=why,
        )
        hint = Text("Add those rows, or do without them with {option}", option=option)
        return InputError(prefixed(self.elsewhere.get(key, self.source).name, cause), hint)
