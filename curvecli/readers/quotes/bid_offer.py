"""The two sides of the swaps in a vector: the bid in a row `MCC`, and the offer in a row `MCV`."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts, distinct
from curvecli.errors.findings import Findings
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import VECTOR_OFFER
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.methodology.schema import Input
from curvecli.readers.quotes.days_to_maturity import stated_days
from curvecli.readers.quotes.row_dates import read_dates
from curvecli.readers.quotes.row_labels import row_names
from curvecli.readers.quotes.select import Selection
from curvecli.readers.quotes.vector_swaps import as_swap_quotes
from curvecli.readers.tables.columns import Columns

_WIDEST_BP = 20


@dataclass(frozen=True, eq=False)
class SwapSides:
    """For each selected swap, its two rates in the file's units. One that is absent is NaN."""

    bid: Floats
    offer: Floats
    wanted: str
    """The value of `input.swap_quotes`."""

    @property
    def rates(self) -> Floats:
        """The side that is wanted or, where a swap has only one, that one."""
        mid = np.round((self.bid + self.offer) / 2, 12)
        rates = {"bid": self.bid, "offer": self.offer, "mid": mid}[self.wanted]
        return np.where(np.isnan(rates), np.fmax(self.bid, self.offer), rates)

    @property
    def uses_offer(self) -> Flags:
        """Which swaps take their rate from a row `MCV`, wholly or in part."""
        return np.asarray(~np.isnan(self.offer) & ((self.wanted != "bid") | np.isnan(self.bid)))

    def check(self, quotes: Quotes, rows: Ints, units: str, findings: Findings) -> None:
        """Of the `rows` that are used: says that they are mids, and warns of a doubtful side."""
        gap_bp = np.round((self.offer - self.bid) * (1e4 if units == "decimal" else 100), 6)
        if self.wanted == "mid" and not np.isnan(gap_bp[rows]).all():
            findings.add_general("mid-quotes")
        dates = quotes.date[rows].view(np.int64)
        for key in distinct(dates):
            own = rows[dates == key]
            date, names = quotes.date[own[0]].item(), quotes.instrument[own]
            if wide := names[(gap_bp[own] < 0) | (gap_bp[own] > _WIDEST_BP)].tolist():
                findings.add(date, "wide-bid-offer", names=listed(wide), limit=_WIDEST_BP)
            for side, rates in ((Text("bid"), self.bid), (Text("offer"), self.offer)):
                absent = np.isnan(rates[own])
                expected = self.wanted == side or (self.wanted == "mid" and not absent.all())
                if expected and absent.any():
                    findings.add(date, "one-sided", names=listed(names[absent].tolist()), side=side)


def read_sides(
    selection: Selection, columns: Columns, bids: Floats, settings: Input, date: dt.date | None
) -> SwapSides:
    """Finds the offer of each selected swap among all the file's rows.

    A bad offer is a fault of its swap in `columns`, unless the swap does without it.
    """
    bids, offers = np.where(bids == 0, np.nan, bids), np.full(len(bids), np.nan)
    names = row_names(selection.whole)
    is_offer = np.array([bool(VECTOR_OFFER.fullmatch(name)) for name in names])
    if is_offer.any():
        rows = np.sort(np.append(selection.indices, np.flatnonzero(is_offer)))
        both = Columns(as_swap_quotes(selection.whole.take(rows.tolist()), names[rows]))
        rates = both.numbers("yield", Text("a rate"))
        for index, own in enumerate(_offer_rows(both, names[rows], is_offer[rows], settings, date)):
            given = [row for row in own if np.nan_to_num(rates[row])]
            offers[index] = rates[given[0]] if given else np.nan
            for row in given:
                if rates[row] != offers[index]:
                    cause = Text(
                        "row {row} gives another offer for this swap", row=both.table.rows[given[0]]
                    )
                    both.fault(row, "yield", cause)
            faults = [line for row in own for line in both.faults.get(row, ())]
            if faults and (settings.swap_quotes != "bid" or np.isnan(bids[index])):
                columns.faults[index] += faults
    return SwapSides(bids, offers, settings.swap_quotes)


def _offer_rows(
    both: Columns, names: Texts, is_offer: Flags, settings: Input, date: dt.date | None
) -> list[list[int]]:
    """For each bid, the offers of its term and date. One with no date may be that of any."""
    days = stated_days(both, names, settings)
    dates = read_dates(both, names, days, settings.date_order, date).date.tolist()
    found = defaultdict(list)
    for row in np.flatnonzero(is_offer).tolist():
        found[days[row], dates[row]].append(row)
    return [
        [offer for day in dict.fromkeys((dates[row], None)) for offer in found[days[row], day]]
        for row in np.flatnonzero(~is_offer).tolist()
    ]
