"""A made-up market, day by day, priced by the vendor's formulas and with none of our code."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
import QuantLib as ql

HEAD = (
    "FECHA,TIPO VALOR,EMISORA,SERIE,PRECIO LIMPIO,PRECIO SUCIO,INTERESES ACUMULADOS,SOBRETASA,"
    "FECHA VCTO,TASA CUPON,TASA DE RENDIMIENTO\n"
)
DAY, MEXICO = dt.timedelta(1), ql.Mexico()
ISSUERS = {"BI": "CETES", "M": "BONOS", "S": "UDIBONO", "LF": "BONDESF"}
SWAP_PERIODS = (1, 3, 13, 26, 65, 130)


def rolled(date, rule=ql.Preceding):
    return MEXICO.adjust(ql.Date.from_date(date), rule).to_date()


def business_days(first, last):
    every = (first + DAY * days for days in range((last - first).days + 1))
    return [date for date in every if rolled(date) == date]


@dataclass(frozen=True)
class Security:
    """Government paper, which falls due on a Thursday or on the business day before it."""

    type: str
    issued: dt.date
    due: dt.date
    coupon: float = 0

    @property
    def maturity(self):
        return rolled(self.due)

    @property
    def name(self):
        return f"{self.type}_{ISSUERS[self.type]}_{self.maturity:%y%m%d}"

    def coupon_dates(self, date):
        """From the last one up to that date, to maturity."""
        period = 28 if self.type == "LF" else 182
        count = (self.due - date).days // period + 2
        dates = [rolled(self.due - DAY * period * back) for back in range(count, -1, -1)]
        return dates[sum(one <= date for one in dates) - 1 :]


def securities(first, last):
    """Cetes are auctioned every few weeks, the longest of them past the shortest Bonos."""
    thursday = first + DAY * ((3 - first.weekday()) % 7)

    def week(number):
        return thursday + dt.timedelta(weeks=int(number))

    weeks = (last - first).days // 7
    bills = {
        number + term: Security("BI", week(number), week(number + term))
        for term, every in ((13, 4), (52, 13), (104, 17))
        for number in range(-6 * 17 * 2, weeks, every)
    }
    bonos = [(-300, 9, 6.5), (-300, 51, 7.5), (-300, 111, 8.5), (-300, 163, 7.75), (-300, 337, 8), (-300, 650, 8.5), (-300, 1180, 7.75), (-300, 1480, 8), (30, 290, 9), (70, 1560, 8)]  # fmt: skip
    udibonos = [(-300, 48, 3), (-300, 204, 4), (-300, 568, 4.5), (-300, 1400, 4), (40, 900, 3.5)]
    return [
        *(one for one in bills.values() if one.due > first),
        *(Security("M", week(start), week(end), coupon) for start, end, coupon in bonos),
        *(Security("S", week(start), week(end), coupon) for start, end, coupon in udibonos),
        *(
            Security("LF", week(start), week(end))
            for start, end in ((-100, 20), (-100, 160), (51, 303))
        ),
    ]


class Market:
    """Curves that wander, a funding rate that moves in steps, and a UDI that grows."""

    def __init__(self, first, last, seed):
        rng, self.dates = np.random.default_rng(seed), business_days(first - 40 * DAY, last)
        count = len(self.dates)
        steps = rng.choice([0, -0.25, 0.25], count, p=[0.98, 0.013, 0.007]).cumsum()
        funding = np.round(9 + steps + rng.integers(-2, 3, count) / 100, 2)
        self.funding = dict(zip(self.dates, funding, strict=True))
        self._short = dict(zip(self.dates, 9 + steps + rng.normal(0, 0.02, count), strict=True))
        self._long = dict(zip(self.dates, 9.5 + rng.normal(0, 0.04, count).cumsum(), strict=True))
        self._real = dict(zip(self.dates, 4.5 + rng.normal(0, 0.02, count).cumsum(), strict=True))
        self.securities, self.dates = securities(first, last), business_days(first, last)

    def udi(self, date):
        return round(8.3 * 1.04 ** ((date - self.dates[0]).days / 365), 6)

    def listed(self, date):
        return [one for one in self.securities if one.issued <= date < one.maturity]

    def overnight_interest(self, start, end):
        days = (start + DAY * days for days in range((end - start).days))
        return np.prod([1 + self.funding[rolled(day)] / 36000 for day in days]) - 1

    def payment(self, security, date):
        """What one title is paid on that date, in pesos."""
        face = {"BI": 10, "S": 100 * self.udi(date)}.get(security.type, 100)
        paid = face * (date == security.maturity)
        if security.type == "BI" or date > security.maturity:
            return paid
        start, end = security.coupon_dates(date - DAY)[:2]
        if end != date:
            return 0
        if security.type == "LF":
            return paid + face * self.overnight_interest(start, end)
        return paid + face * security.coupon * (end - start).days / 36000

    def _zero(self, date, days):
        """Continuous, as a decimal."""
        share = -np.expm1(-days / 900) / (days / 900)
        return (share * self._short[date] + (1 - share) * self._long[date]) / 100

    def _par(self, date, days, period):
        ends = np.arange(days, 0, -period)
        factors = np.exp(-self._zero(date, ends) * ends / 360)
        return 100 * (1 - factors[0]) / (factors @ np.minimum(ends, period) / 360)

    def quote(self, security, date):
        """Its dirty price, accrued interest, spread, coupon and yield."""
        days = (security.maturity - date).days
        noise = np.random.default_rng([date.toordinal(), days]).normal(0, 0.005)
        if security.type == "BI":
            rate = round(
                100 * np.expm1(self._zero(date, days) * days / 360) * 360 / days + noise, 2
            )
            return round(10 / (1 + rate * days / 36000), 6), 0, 0, 0, rate
        terms = np.array([(one - date).days for one in security.coupon_dates(date)])
        if security.type == "LF":
            funding, spread = self.funding[date], round(0.05 + days / 20_000, 3)
            earned = self.overnight_interest(date + DAY * int(terms[0]), date)
            coupon = earned * 36000 / -terms[0] if terms[0] else funding
            amounts = (1 + funding / 36000) ** np.diff(np.maximum(terms, 0))
            amounts[0] *= 1 + earned
            factors = (1 + (funding + spread) / 36000) ** -terms[1:]
            dirty = 100 * ((amounts - 1) @ factors + factors[-1])
            return (
                round(dirty, 6),
                round(100 * earned, 6),
                spread,
                round(coupon, 8),
                round(funding + spread, 3),
            )
        if security.type == "S":
            rate, unit = round(self._real[date] + days / 30_000 + noise, 4), self.udi(date)
        else:
            short = np.expm1(self._zero(date, days) * 182 / 360) * 36000 / 182
            rate, unit = round((self._par(date, days, 182) if days > 182 else short) + noise, 2), 1
        factors = (1 + rate * 182 / 36000) ** (-terms[1:] / 182)
        dirty = security.coupon * np.diff(terms) / 360 @ factors + 100 * factors[-1]
        return (
            round(unit * dirty, 6),
            round(unit * security.coupon * -terms[0] / 360, 6),
            0,
            security.coupon,
            rate,
        )

    def vector(self, date):
        """The vendor's file, and each security's dirty price."""
        rows, prices, eve = [], {}, rolled(date - DAY)
        for one in self.listed(date):
            dirty, accrued, spread, coupon, rate = self.quote(one, date)
            prices[one] = dirty
            figures = f"{dirty - accrued:.6f},{dirty:.6f},{accrued:.6f},{spread},{one.maturity},{coupon},{rate}"
            rows.append(f"{one.name.replace('_', ',')},{figures}")
        rates = {("TR", "TPFG", f"{eve:%y%m%d}"): self.funding[eve]}
        for periods in SWAP_PERIODS:
            mid = round(self._par(date, 28 * periods, 28), 3)
            rates |= {
                (side, "TIIEF1D", f"{periods}X1"): mid + gap
                for side, gap in (("MCC", -0.01), ("MCV", 0.01))
            }
        rows += [f"{','.join(name)},{rate:.3f},{rate:.3f},0,0,,0,0" for name, rate in rates.items()]
        return HEAD + "".join(f"{date:%Y%m%d},{row}\n" for row in rows), prices
