"""The files that a job reads: one date's quotes, and the funding and terms that go with them."""

import datetime as dt
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from curvecli.errors import CheckError, UsageError
from curvecli.errors.advice import ADD_DATE
from curvecli.errors.findings import Findings
from curvecli.market_data.provenance import InputFile, MarketInput
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology
from curvecli.readers.discount_and_basis import RelatedReader
from curvecli.readers.files.source import Readable, Source, open_source
from curvecli.readers.funding import Funding, funding_number, read_funding
from curvecli.readers.market_data import listed_dates, one_date, read_markets
from curvecli.readers.quotes.instrument_terms import InstrumentTerms, read_instruments
from curvecli.readers.quotes.rows import QuoteRows, read_quote_rows


@dataclass(frozen=True)
class AuxiliaryInputs:
    """The files that go with the quotes."""

    funding: Funding
    terms: InstrumentTerms | None
    inputs: list[InputFile]
    related: Mapping[str, Source] = field(default_factory=dict)
    """The files of related quotes that are not with the curve's own, by their role."""


def read_auxiliary(
    funding: "float | Readable | None", instruments: "Readable | None", methodology: Methodology
) -> AuxiliaryInputs:
    """Reads `--funding` and `--instruments`."""
    inputs, rates, terms = [], Funding(), None
    if funding is not None and (rate := funding_number(funding)) is not None:
        rates = Funding(rate)
    elif funding is not None:
        if isinstance(funding, str) and _is_mistyped_rate(funding):
            raise UsageError(
                Text('--funding: "{funding}" is neither a rate nor a file', funding=funding),
                Text("Write a rate in percent, as in --funding 7.70"),
            )
        source = open_source(funding)
        rates = read_funding(source, methodology.input)
        inputs.append(source.as_input("funding"))
    if instruments is not None:
        terms = read_instruments(open_source(instruments), methodology.input)
        inputs.append(terms.file)
    return AuxiliaryInputs(rates, terms, inputs)


def _is_mistyped_rate(funding: str) -> bool:
    looks_like_file = funding == "-" or re.search(r"[/\\]|\.[A-Za-z]+$", funding)
    return not looks_like_file and not os.path.lexists(funding)


def load_date(
    quotes: Readable,
    auxiliary: AuxiliaryInputs,
    date: dt.date | None,
    methodology: Methodology,
    findings: Findings,
    expected: dt.date | None = None,
) -> MarketInput:
    """Reads the market of one date. Raises a `CheckError` if that is not the `expected` one."""
    source = open_source(quotes)
    parsed = read_quote_rows(source, methodology, date, auxiliary.terms)
    if expected:
        _check_expected(parsed, expected, date, findings)
    dates = one_date(parsed, date or expected)
    markets, reading = read_markets(
        parsed, dates, methodology, auxiliary.funding, auxiliary.terms, findings
    )
    related = RelatedReader(
        source, date, reading.units, methodology.name, findings, auxiliary.related
    )
    markets = related.add_to(markets, methodology)
    findings.raise_first()
    return MarketInput(markets, reading, [source.as_input("quotes"), *auxiliary.inputs])


def _check_expected(
    parsed: QuoteRows, expected: dt.date, chosen: dt.date | None, findings: Findings
) -> None:
    """`--date` stands in for a date column, but cannot vouch for a file that shows another date."""
    name, found = parsed.columns.table.name, listed_dates(parsed).tolist()
    if parsed.date_from == "option" and parsed.own_date:
        found = [parsed.own_date]
    elif parsed.date_from == "option":
        findings.add_general("unconfirmed-date")
    require_date(expected, found, name)
    require_same_date(expected, chosen)


def require_same_date(expected: dt.date | None, chosen: dt.date | None) -> None:
    """Refuses a `--date` that is not the `--expect-date`, where both are given."""
    if expected and chosen and chosen != expected:
        raise CheckError(
            Text(
                "the expected date is {expected}, and --date is {date}",
                expected=expected,
                date=chosen,
            )
        )


def require_date(expected: dt.date, found: Sequence[dt.date | None], name: str) -> None:
    """What `--expect-date` does."""
    if expected not in found:
        dates = sorted(filter(None, found))
        has = (
            Text("the latest there is {dates}", dates=dates[-1])
            if dates
            else Text("there is no date there")
        )
        raise CheckError(
            Text(
                "{name}: the expected date is {expected}, and {has}",
                name=name,
                expected=expected,
                has=has,
            ),
            Text("The vendor's file may be late; run again when it comes") if dates else ADD_DATE,
        )
