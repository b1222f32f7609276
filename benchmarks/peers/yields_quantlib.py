"""Each bond's yield from its clean price, with QuantLib. Usage: BONDS"""

import csv
import sys
from pathlib import Path

import QuantLib as ql

BASES = {
    "act/act": ql.ActualActual(ql.ActualActual.ISMA),
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
}

print("yield")
for row in csv.DictReader(Path(sys.argv[1]).read_text().splitlines()):
    settle, maturity = (
        ql.DateParser.parseISO(row["settle"]),
        ql.DateParser.parseISO(row["maturity"]),
    )
    frequency, basis = int(row["frequency"]), BASES[row["day_count"]]
    schedule = ql.Schedule(
        settle - 400, maturity, ql.Period(frequency), ql.NullCalendar(), ql.Unadjusted,
        ql.Unadjusted, ql.DateGeneration.Backward, ql.Date.isEndOfMonth(maturity),
    )  # fmt: skip
    bond = ql.FixedRateBond(0, 100, schedule, [float(row["coupon"]) / 100], basis)
    price = ql.BondPrice(float(row["clean"]), ql.BondPrice.Clean)
    print(f"{100 * bond.bondYield(price, basis, ql.Compounded, frequency, settle, 1e-10):.8f}")
