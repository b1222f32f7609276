"""Two made-up years of a strict nightly job, with auctions, maturities, coupons and holidays."""

import csv
import datetime as dt
import os
from itertools import pairwise

import numpy as np
import pytest
import QuantLib as ql

from curvecli.calibration import diagnostics
from tests.days import SHORT
from tests.market import DAY, MEXICO, Market, business_days, rolled
from tests.portfolios import SWAP_HEAD
from tests.samples import report_of

START, PERIODS, RATE, NOTIONAL = dt.date(2025, 1, 9), 20, 8.9, 5e6


def swap_payments(market):
    """By date, what the payer of the fixed rate receives on F-TIIE."""
    ends, paid = [rolled(START + DAY * 28 * k, ql.Following) for k in range(PERIODS + 1)], {}
    for start, end in pairwise(ends):
        days = business_days(start, end)
        growth = np.prod([1 + market.funding[a] * (b - a).days / 36000 for a, b in pairwise(days)])
        date = MEXICO.advance(ql.Date.from_date(end), 2, ql.Days).to_date()
        paid[date] = NOTIONAL * (growth - 1 - RATE * (end - start).days / 36000)
    return paid


def column(path, name):
    with path.open(encoding="utf-8") as file:
        return np.array([float(row[name]) for row in csv.DictReader(file)])


def test_no_night_fails_and_the_pnl_adds_up(cli, write, tmp_path, monkeypatch):
    # Neither waiting for the disk nor a report's leave-one-out errors bear on a night's verdict.
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)
    monkeypatch.setattr(diagnostics, "MOST_REBUILDS", 0)
    market = Market(dt.date(2025, 1, 2), dt.date(2026, 12, 31), seed=23)
    archive, risk, of_swap = tmp_path / "archive", tmp_path / "risk", swap_payments(market)
    job = write(
        "curves: {bonos-zero: bonos-zero, udibonos-zero: udibonos-zero, ftiie: ftiie}", "job.yaml"
    )
    held, pnl, payments, purchases = {}, 0, 0, 0
    for date in market.dates:
        text, prices = market.vector(date)
        vector = write(text, f"vector_{date:%Y%m%d}.csv")
        closed = cli(
            "close", vector, "--job", job, "-o", archive, "--strict", "--quiet", "--no-html", *SHORT
        )
        assert (closed.status, closed.err) == (0, ""), (date, closed.err)

        paid = sum(quantity * market.payment(one, date) for one, quantity in held.items())
        paid += of_swap.get(date, 0)
        # A bond is still in the fund's file on the day that it matures, and is gone on the next.
        held = {one: quantity for one, quantity in held.items() if one.maturity >= date}
        bought = {one: 1000 * (-1) ** (one.coupon == 7.75) for one in prices if one not in held}
        held |= bought
        rows = "".join(f"{one.name},{quantity}\n" for one, quantity in held.items())
        files = [write(f"instrument,quantity\n{rows}", "held.csv")]
        if date < max(of_swap):
            files.append(
                write(
                    f"{SWAP_HEAD}\nS,FTIIE,{START},{PERIODS}x1,{RATE},{NOTIONAL:.0f},fixed\n",
                    "swap.csv",
                )
            )
        recent = business_days(date - 38 * DAY, date)
        fixings = write(
            "date,FTIIE\n" + "".join(f"{day},{market.funding[day]}\n" for day in recent),
            "fixings.csv",
        )
        options = [
            "--curves",
            archive,
            "--prices",
            vector,
            "--fixings",
            fixings,
            "--previous",
            risk,
            "-o",
            risk,
        ]
        valued = cli("value", *files, *options, "--strict", "--quiet", "--no-html")
        assert (valued.status, valued.err) == (0, ""), (date, valued.err)

        if date == market.dates[0]:
            first = report_of(risk)["totals"]["value"]["amount"]
            continue
        assert column(risk / "pnl.csv", "payments").sum() == pytest.approx(paid, abs=0.01), date
        pnl, payments = pnl + column(risk / "pnl.csv", "total").sum(), payments + paid
        purchases += sum(quantity * prices[one] for one, quantity in bought.items())
    last = sum(quantity * prices.get(one, 0) for one, quantity in held.items())
    assert len(market.dates) > 500 and payments > 1e6 and purchases > 1e6
    assert pnl == pytest.approx(last - first - purchases + payments, abs=0.5)
