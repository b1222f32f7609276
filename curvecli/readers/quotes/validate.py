"""Which rows of a file become quotes: bad rows fail their date, and empty ones are left out."""

from collections import defaultdict

import numpy as np

from curvecli.calibration.checks.compounding import compounded_rates
from curvecli.calibration.shape import isolated
from curvecli.conventions.arrays import Flags, Floats, Ints, distinct
from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.errors.findings import Findings
from curvecli.market_data.provenance import SkippedRows
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.rate_units import HIGHEST_RATE, LOWEST_RATE
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.messages.text import listed
from curvecli.methodology.schema import MOST_NODES, Methodology, Select
from curvecli.readers.quotes.rows import QuoteRows

MOST_QUOTES = 5000
_MOST_EXCLUDED = 5


class RowFilter:
    """Narrows the rows in steps, and keeps account of what each step leaves out."""

    def __init__(self, parsed: QuoteRows, quotes: Quotes, findings: Findings) -> None:
        self.parsed, self.quotes, self.findings = parsed, quotes, findings
        self.name, self.kept = parsed.columns.table.name, np.ones(len(quotes), dtype=bool)
        self.passed_over = list(parsed.selection.passed_over)

    def drop(self, rows: Flags, reason: str, warning: str | None = None) -> None:
        """Leaves out those of `rows` that are still kept."""
        dropped = np.flatnonzero(rows & self.kept)
        if not len(dropped):
            return
        self.kept[dropped] = False
        names = (
            "" if reason == "date" else listed(list(dict.fromkeys(self.quotes.instrument[dropped])))
        )
        self.passed_over.append(SkippedRows(reason, len(dropped), names))
        for index in dropped.tolist() if warning else ():
            name, row = self.quotes.instrument[index], int(self.quotes.row[index])
            self.findings.add(self._date(index), warning or "", name=name, row=row)

    def drop_beyond_terms(self, select: Select) -> None:
        """Leaves out rows shorter or longer than the methodology selects."""
        days = self.quotes.days
        self.drop(days < (select.min_days or -np.inf), "min_days")
        self.drop(days > (select.max_days or np.inf), "max_days")

    def drop_matured(self, among: Flags | bool = True) -> None:
        """Leaves out bonds with no days left."""
        self.drop((self.quotes.days <= 0) & among, "matured", "matured")

    def drop_blank(self, blank: Flags, reason: str = "blank", warn: bool = True) -> None:
        """Leaves out rows with no quote. One whose quote is unreadable stays, to be reported."""
        self.drop(blank & ~self.parsed.columns.faulty, reason, "blank-quote" if warn else None)

    def drop_short_end_overlap(self, types: tuple[str, ...]) -> None:
        """Leaves out other types' quotes up to the longest of `types` on their date."""
        quotes = self.quotes
        own = np.isin(quotes.type, [code.upper() for code in types]) & self.kept
        dates, date_index = np.unique(quotes.date.view(np.int64), return_inverse=True)
        longest = np.zeros(len(dates))
        np.fmax.at(longest, date_index[own], quotes.days[own])
        self.drop(~own & (quotes.days <= longest[date_index]), "short_end")

    def in_order(self) -> Ints:
        """The kept rows by date and term, each once however often the file repeats it."""
        quotes, rows = self.quotes, np.flatnonzero(self.kept)
        dates = quotes.date.view(np.int64)
        rows = rows[np.lexsort((quotes.days[rows], dates[rows]))]
        tied = (np.diff(dates[rows]) == 0) & (np.diff(quotes.days[rows]) == 0)
        if not tied.any():
            return rows
        values = np.nan_to_num([quotes.rate, quotes.clean, quotes.dirty, quotes.coupon], nan=np.inf)
        keys = {
            i: (dates[i], quotes.days[i], quotes.instrument[i], *values[:, i])
            for i in rows.tolist()
        }
        first = {key: index for index, key in reversed(keys.items())}
        once = self.parsed.columns.faulty
        once[list(first.values())] = True
        self.drop(~once, "repeated")
        return np.array(
            sorted((i for i in keys if self.kept[i]), key=keys.__getitem__), dtype=np.int64
        )

    def fault_absurd_terms(self, among: Flags | bool = True) -> None:
        """Faults terms, coupons and prices that no bond has."""
        quotes, columns, kept = self.quotes, self.parsed.columns, self.kept & among
        term = next((name for name in ("days", "tenor", "years") if name in columns), "maturity")
        for index in np.flatnonzero(kept & (quotes.days > MOST_NODES)).tolist():
            limit = Text("the limit of {limit:,} nodes a curve", limit=MOST_NODES)
            columns.fault(
                index,
                term,
                Text("{days:,.0f} days is past {limit}", days=quotes.days[index], limit=limit),
            )
        for name, prices in (("clean", quotes.clean), ("dirty", quotes.dirty)):
            rows = kept & np.isnan(quotes.rate) & (prices <= 0)
            field = name if name in columns else "price"
            columns.fault_rows(rows, field, Text("a price must be above zero"))
        for index in np.flatnonzero(kept & (np.abs(quotes.coupon) >= 100)).tolist():
            columns.fault(
                index,
                "coupon",
                Text("{coupon:g} is not a coupon rate in percent", coupon=quotes.coupon[index]),
            )

    def fault_absurd_rates(self, methodology: Methodology) -> None:
        """Faults rates that no market has, or that lie far from all the others of their date."""
        quotes, columns = self.quotes, self.parsed.columns
        wild = self.kept & ((quotes.rate >= HIGHEST_RATE) | (quotes.rate <= LOWEST_RATE))
        for index in np.flatnonzero(wild).tolist():
            columns.fault(
                index, "yield", Text("{rate:g} is not a rate in percent", rate=quotes.rate[index])
            )
        if (isolation := methodology.checks.max_isolation_points) is None:
            return
        rates = compounded_rates(quotes, methodology.conventions)
        self._fault_isolated(np.flatnonzero(self.kept & ~wild & ~np.isnan(rates)), rates, isolation)

    def _fault_isolated(self, rows: Ints, comparable: Floats, isolation: float) -> None:
        rates, days, dates = self.quotes.rate, self.quotes.days, self.quotes.date.view(np.int64)
        if not len(rows) or np.ptp(rates[rows]) <= isolation:
            return
        rows = rows[np.lexsort((rates[rows], dates[rows]))]
        wide = (np.diff(rates[rows]) > isolation) & (np.diff(dates[rows]) == 0)
        for date in distinct(dates[rows[1:][wide]]):
            own = rows[dates[rows] == date]
            own = own[np.argsort(days[own], kind="stable")]
            apart = isolated(rates[own], isolation) & isolated(comparable[own], isolation)
            span = Text(
                "{low:g} to {high:g}", low=rates[own[~apart]].min(), high=rates[own[~apart]].max()
            )
            for index in own[apart].tolist():
                cause = Text(
                    "{rate:g} lies more than {isolation:g} points from the others, {span}",
                    rate=rates[index],
                    isolation=isolation,
                    span=span,
                )
                self.parsed.columns.fault(index, "yield", cause)

    def fail_dates_in_other_units(self, small: float, wanted: Flags) -> None:
        """Fails each wanted date whose rates could be decimals, where other dates' could not."""
        quotes, rows = self.quotes, np.nan_to_num(self.quotes.rate) != 0
        large = distinct(quotes.date[rows & ((quotes.rate >= small) | (quotes.rate < 0))])
        doubted = len(large) and not np.isnat(large).any() and (np.abs(quotes.rate) < small).any()
        for date in np.setdiff1d(quotes.date[rows & wanted], large).tolist() if doubted else ():
            cause = Text(
                "every rate of {date} is under {small:g}, unlike the file's other dates",
                date=date,
                small=small,
            )
            hint = Text(
                "Write the whole file in one unit or, if it is, add --set input.units=percent"
            )
            error = InputError(
                Text("{name}: {cause}, so they could be decimals", name=self.name, cause=cause),
                hint,
            )
            self.findings.fail(date, error)

    def report_faults(self, select: Select) -> None:
        """Fails each date that has a bad row among those kept, naming all of them."""
        table = self.parsed.columns.table
        by_date: dict[Day, list[int]] = defaultdict(list)
        for index in sorted(self.parsed.columns.faults):
            if self.kept[index]:
                by_date[self._date(index)].append(index)
        for date, rows in by_date.items():
            hint = Text("Fix the cell") if len(rows) == 1 else Text("Fix these cells")
            if not self.quotes.unnamed[rows].any() and len(rows) <= _MOST_EXCLUDED:
                names = dict.fromkeys([*select.exclude, *self.quotes.instrument[rows]])
                bonds = Text("the bond") if len(rows) == 1 else Text("the bonds")
                hint += Text(
                    ", or leave {bonds} out with {option}",
                    bonds=bonds,
                    option=set_option("select.exclude", list(names)),
                )
            lines = [line for index in rows for line in self.parsed.columns.faults[index]]
            self.findings.fail(date, InputError(list(dict.fromkeys(lines)), hint))
        for index, (has, should) in table.ragged.items():
            if has < should and self.kept[index] and not table.melted:
                self.findings.add(
                    self._date(index), "short-row", row=table.rows[index], has=has, should=should
                )
        for index, doubts in self.parsed.columns.doubts.items():
            self.findings.messages[self._date(index)] += doubts if self.kept[index] else []
        keyed, maturity = self.parsed.keyed, self.quotes.maturity
        for index in np.flatnonzero(self.kept & ~np.isnat(keyed) & (keyed != maturity)).tolist():
            name = self.quotes.instrument[index]
            self.findings.add(
                self._date(index), "days-mismatch.key", name=name, maturity=maturity[index]
            )

    def refuse_too_many(self) -> None:
        """Fails each date that has more quotes than the limit."""
        dates, counts = np.unique(self.quotes.date[self.kept], return_counts=True)
        for date, count in zip(
            dates[counts > MOST_QUOTES], counts[counts > MOST_QUOTES], strict=True
        ):
            message = Text(
                "{name}: {count:,} quotes are past the limit of {limit:,} a curve",
                name=self.name,
                count=count,
                limit=MOST_QUOTES,
            )
            self.findings.fail(
                date.item(),
                InputError(message, Text("Narrow them with select.types or select.where")),
            )
            self.kept &= self.quotes.date.view(np.int64) != date.astype(np.int64)

    def _date(self, index: int) -> Day:
        date: Day = self.quotes.date[index].item()
        return date
