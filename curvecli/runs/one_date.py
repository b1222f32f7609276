"""One date, from its files to a checked curve."""

import datetime as dt
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from curvecli.conventions.arrays import Floats
from curvecli.errors import ADD_DATE, CheckError, InputError, UsageError
from curvecli.inputs.funding import Funding, funding_number, read_funding
from curvecli.inputs.instrument_terms import InstrumentTerms, read_instruments
from curvecli.inputs.listing import Listing, read_listing
from curvecli.inputs.markets import listed_dates, one_date, read_markets
from curvecli.inputs.source import Readable, open_source
from curvecli.market import InputFile, Markets, Reading
from curvecli.methodology.grid import grid_days
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, Notice, once_each
from curvecli.outputs.tables import Table
from curvecli.runs.built import Built, Market
from curvecli.runs.checks.changes import check_against, check_moves
from curvecli.runs.checks.curve import check_curve
from curvecli.runs.checks.prices import check_prices
from curvecli.runs.checks.quotes import check_quotes
from curvecli.runs.construct import construct, market_at
from curvecli.runs.node_tables import DERIVED, Form, fit_table, node_table

if TYPE_CHECKING:
    from curvecli.runs.saved import SavedRun


@dataclass(frozen=True)
class Companions:
    """The files that go with the quotes."""

    funding: Funding
    terms: InstrumentTerms | None
    inputs: list[InputFile]


@dataclass(frozen=True)
class Loaded:
    """One date's market as it was read."""

    markets: Markets
    reading: Reading
    inputs: list[InputFile]


@dataclass(frozen=True)
class Run:
    """One date's curve, and all that its report tells."""

    loaded: Loaded
    methodology: Methodology
    form: Form
    market: Market
    built: Built
    grid: Floats
    nodes: Table
    notices: list[Notice]
    previous: "SavedRun | None"
    options: dict[str, Any] = field(default_factory=dict)
    """Those that the methodology and the form do not hold."""

    @cached_property
    def fit(self) -> Table:
        """Each quote beside the curve's value for it."""
        return fit_table(self.market.quotes, self.built.quoted, self.built.model, self.methodology)


def read_companions(
    funding: "float | Readable | None", instruments: "Readable | None", methodology: Methodology
) -> Companions:
    """Reads `--funding` and `--instruments`."""
    inputs, rates, terms = [], Funding(), None
    if funding is not None and (rate := funding_number(funding)) is not None:
        rates = Funding(rate)
    elif funding is not None:
        if isinstance(funding, str) and _is_mistyped_rate(funding):
            raise UsageError(
                f'--funding: "{funding}" is neither a rate nor a file',
                "Write a rate in percent, as in --funding 7.70",
            )
        source = open_source(funding)
        rates = read_funding(source, methodology.input)
        inputs.append(source.as_input("funding"))
    if instruments is not None:
        terms = read_instruments(open_source(instruments), methodology.input)
        inputs.append(terms.file)
    return Companions(rates, terms, inputs)


def _is_mistyped_rate(funding: str) -> bool:
    looks_like_file = funding == "-" or re.search(r"[/\\]|\.[A-Za-z]+$", funding)
    return not looks_like_file and not os.path.lexists(funding)


def load_date(
    quotes: Readable,
    companions: Companions,
    date: dt.date | None,
    methodology: Methodology,
    findings: Findings,
    expected: dt.date | None = None,
) -> Loaded:
    """Reads the market of one date. Raises a `CheckError` if that is not the `expected` one."""
    source = open_source(quotes)
    listing = read_listing(source, methodology, date, companions.terms)
    if expected:
        _check_expected(listing, expected, date, findings)
    dates = one_date(listing, date or expected)
    markets, reading = read_markets(
        listing, dates, methodology, companions.funding, companions.terms, findings
    )
    findings.raise_first()
    return Loaded(markets, reading, [source.as_input("quotes"), *companions.inputs])


def _check_expected(
    listing: Listing, expected: dt.date, chosen: dt.date | None, findings: Findings
) -> None:
    """`--date` stands in for a date column, but cannot vouch for a file that shows another date."""
    name, found = listing.columns.table.name, listed_dates(listing).tolist()
    if listing.date_from == "option" and listing.own_date:
        found = [listing.own_date]
    elif listing.date_from == "option":
        findings.tell_all("unconfirmed-date")
    require_date(expected, found, name)
    if chosen and chosen != expected:
        raise CheckError(f"the expected date is {expected}, and --date is {chosen}")


def require_date(expected: dt.date, found: Sequence[dt.date | None], name: str) -> None:
    """What `--expect-date` does."""
    if expected not in found:
        dates = sorted(filter(None, found))
        has = f"the latest there is {dates[-1]}" if dates else "there is no date there"
        raise CheckError(
            f"{name}: the expected date is {expected}, and {has}",
            "The vendor's file may be late; run again when it comes" if dates else ADD_DATE,
        )


def run_date(
    loaded: Loaded,
    methodology: Methodology,
    form: Form,
    findings: Findings,
    previous: "SavedRun | None" = None,
) -> Run:
    """Builds and checks the curve."""
    with blamed_on(loaded.inputs[0].name):
        curves = construct(loaded.markets, methodology, findings)
        findings.raise_first()
        markets, built = curves.markets, curves.built(0)
        market = market_at(markets, 0)
        grid = grid_of(built, methodology)
        nodes = node_table(built, grid, methodology, form)

    check_prices(loaded.markets, methodology, findings)
    check_quotes(markets, methodology, findings)
    check_moves(markets, markets.quotes.previous, methodology.checks, findings)
    check_curve(built, market.date, grid, methodology, findings)
    if previous:
        if previous.methodology.name != methodology.name:
            findings.tell_all(
                "other-methodology", before=previous.methodology.name, name=methodology.name
            )
        check_against(previous.curves.markets, markets, methodology.checks, findings)
    notices = once_each(findings.about(market.date) + shown_notes(built, methodology, form))
    return Run(loaded, methodology, form, market, built, grid, nodes, notices, previous)


def shown_notes(built: Built, methodology: Methodology, form: Form) -> list[Notice]:
    """What was assumed to get discount factors, if the table rests on them."""
    return built.notes if methodology.takes_prices or DERIVED.intersection(form.columns) else []


def grid_of(built: Built, methodology: Methodology) -> Floats:
    """The terms to write for one date."""
    last_quote = max(node.days for node in built.curve.nodes if node.quoted)
    grid = grid_days(methodology.grid, last_quote)
    if not len(grid) and methodology.grid.days is None:
        raise InputError(f"the grid starts after the last quote, at day {last_quote:,.0f}")
    return grid


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Puts a file's name before the causes that the layers below, which know no files, give."""
    try:
        yield
    except InputError as error:
        raise InputError([f"{name}: {cause}" for cause in error.causes], error.hint) from error
