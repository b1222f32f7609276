"""Value and DV01 by quote of many swaps, with QuantLib: each quote is bumped once, one-sided.

Usage: QUOTES DATE FIXINGS SWAPS
"""

import csv
import sys
from pathlib import Path

import QuantLib as ql

quotes_file, date, fixings_file, swaps_file = sys.argv[1:]
today = ql.Settings.instance().evaluationDate = ql.DateParser.parseISO(date)
calendar, basis, period = ql.Mexico(), ql.Actual360(), ql.Period(4, ql.Weeks)
on_ftiie, on_tiie = ql.RelinkableYieldTermStructureHandle(), ql.RelinkableYieldTermStructureHandle()
ftiie = ql.OvernightIndex("FTIIE", 0, ql.MXNCurrency(), calendar, basis, on_ftiie)
tiie = ql.IborIndex(
    "TIIE", period, 1, ql.MXNCurrency(), calendar, ql.Following, False, basis, on_tiie
)
for row in csv.DictReader(Path(fixings_file).read_text().splitlines()):
    if (day := ql.DateParser.parseISO(row["date"])) < today:
        ftiie.addFixing(day, float(row["FTIIE"]) / 100)
        tiie.addFixing(day, float(row["TIIE28"]) / 100)

quotes, overnight, term = {}, [], []
for name, rate in csv.reader(Path(quotes_file).read_text().splitlines()):
    tenor, quotes[name] = name.split(".")[1], ql.SimpleQuote(float(rate) / 100)
    weeks = 4 if name.startswith("MM") else int(tenor[:-1]) * (1 if tenor[-1] == "W" else 30 / 7)
    length, handle = ql.Period(round(weeks), ql.Weeks), ql.QuoteHandle(quotes[name])
    if "FTIIE" in name:
        terms = {
            "paymentLag": 2,
            "paymentFrequency": ql.EveryFourthWeek,
            "telescopicValueDates": True,
        }
        overnight.append(
            ql.OISRateHelper(2, length, handle, ftiie, convention=ql.Following, **terms)
        )
    else:
        terms = (
            ql.EveryFourthWeek,
            ql.Following,
            basis,
            tiie,
            ql.QuoteHandle(),
            ql.Period(),
            on_ftiie,
        )
        term.append(ql.SwapRateHelper(handle, length, calendar, *terms))
for link, helpers in ((on_ftiie, overnight), (on_tiie, term)):
    link.linkTo(curve := ql.PiecewiseNaturalLogCubicDiscount(today, helpers, basis))
    curve.enableExtrapolation()

swaps, engine = {}, ql.DiscountingSwapEngine(on_ftiie)
for row in csv.DictReader(Path(swaps_file).read_text().splitlines()):
    start, count = ql.DateParser.parseISO(row["start"]), int(row["tenor"].partition("x")[0])
    rules = ql.Following, ql.Following, ql.DateGeneration.Forward, False
    dates = ql.Schedule(start, start + 28 * count, period, calendar, *rules)
    side = ql.Swap.Payer if row["pay"] == "fixed" else ql.Swap.Receiver
    fixed = side, float(row["notional"]), dates, float(row["rate"]) / 100, basis
    if row["index"] == "FTIIE":
        swap = ql.OvernightIndexedSwap(*fixed, ftiie, 0, 2, ql.Following, calendar, True)
    else:
        swap = ql.VanillaSwap(*fixed, dates, tiie, 0, basis)
    swap.setPricingEngine(engine)
    swaps[row["position"]] = swap

values = {name: swap.NPV() for name, swap in swaps.items()}
print("position,quote,dv01")
for key, quote in quotes.items():
    quote.setValue((rate := quote.value()) + 1e-4)
    print(
        *(f"{name},{key},{values[name] - swap.NPV():.6f}" for name, swap in swaps.items()), sep="\n"
    )
    quote.setValue(rate)
