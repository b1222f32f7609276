"""Nelson-Siegel on each day's dirty prices, with QuantLib. Usage: PRICES BONDS OUTPUT

It is unweighted and leaves out the century bond, as our run does. Every day starts from one fair
guess, which ends lower than starting from the day before.
"""

import sys

import numpy as np
import pandas as pd
import QuantLib as ql

prices = pd.read_csv(sys.argv[1], sep=";", decimal=",", index_col=0).drop(columns="AC17")
bonds = {}
for row in pd.read_csv(sys.argv[2]).itertuples():
    issue, maturity = ql.DateParser.parseISO(row.issue), ql.DateParser.parseISO(row.maturity)
    schedule = ql.MakeSchedule(issue, maturity, ql.Period(ql.Semiannual))
    basis = ql.ActualActual(ql.ActualActual.ISMA)
    bonds[row.instrument] = ql.FixedRateBond(
        0, 100, schedule, [row.coupon / 100], basis, ql.Unadjusted
    )

rows, guess = [], [0.09, -0.06, 0.0, 0.3]
for date, quotes in prices.iterrows():
    today = ql.Settings.instance().evaluationDate = ql.DateParser.parseFormatted(date, "%d/%m/%Y")
    helpers = [
        ql.BondHelper(ql.makeQuoteHandle(price), bonds[name], ql.BondPrice.Dirty)
        for name, price in quotes.dropna().items()
    ]
    method = ql.NelsonSiegelFitting(ql.Array(len(helpers), 1.0))
    curve = ql.FittedBondDiscountCurve(
        today, helpers, ql.Actual365Fixed(), method, 1e-8, 10_000, guess, 0.02
    )
    parameters = curve.fitResults().solution()
    errors = [helper.quoteError() for helper in helpers]
    rows.append(
        {"date": date, **dict(enumerate(parameters)), "rmse": np.sqrt(np.mean(np.square(errors)))}
    )
pd.DataFrame(rows).to_csv(sys.argv[3], index=False)
