"""TIIE 28 zero rates for each date, with QuantLib's natural log-cubic bootstrap.

Usage: QUOTES TERMS FOLDER
"""

import csv
import sys
from itertools import groupby
from pathlib import Path

import QuantLib as ql

quotes, terms, folder = sys.argv[1], [int(one) for one in sys.argv[2].split(",")], Path(sys.argv[3])
calendar, basis, period = ql.Mexico(), ql.Actual360(), ql.Period(4, ql.Weeks)
tiie = ql.IborIndex("TIIE", period, 1, ql.MXNCurrency(), calendar, ql.Following, False, basis)
conventions = calendar, ql.EveryFourthWeek, ql.Following, basis, tiie

folder.mkdir()
rows = csv.DictReader(Path(quotes).read_text().splitlines())
for date, swaps in groupby(rows, key=lambda row: row["date"]):
    today = ql.Settings.instance().evaluationDate = ql.DateParser.parseISO(date)
    helpers = [
        ql.SwapRateHelper(
            float(swap["rate"]) / 100,
            ql.Period(4 * int(swap["tenor"][:-2]), ql.Weeks),
            *conventions,
        )
        for swap in swaps
    ]
    curve = ql.PiecewiseNaturalLogCubicDiscount(today, helpers, basis)
    rates = (100 * (1 / curve.discount(today + days) - 1) * 360 / days for days in terms)
    lines = (f"{days},{rate:.6f}\n" for days, rate in zip(terms, rates, strict=True))
    (folder / f"{date}.csv").write_text("days,rate\n" + "".join(lines))
    # Helpers that outlive their date would all be laid out again when the next date is set.
    del helpers, curve
