"""Ways to value a made-up portfolio in a test."""

import datetime as dt
from pathlib import Path

import pandas as pd

import curvecli
from tests.days import FIXINGS, vector

CASES = Path(__file__).with_name("cases")
SWAP_HEAD = "position,index,start,tenor,rate,notional,pay"


def holding(names, quantity=1_000_000):
    return pd.DataFrame({"instrument": list(names), "quantity": quantity})


def on(archive, day, positions, **options):
    """Valued on one of the made-up days."""
    market = {"curves": archive / f"2026-03-{day}", "prices": vector(day), "fixings": FIXINGS}
    return curvecli.value(positions, **market | {"html": False} | options)


def codes(messages):
    return [message.code for message in messages]


def days_until(date, day):
    """From one of the made-up days."""
    return (dt.date.fromisoformat(date) - dt.date(2026, 3, day)).days


def flat_bonos(date, rate=9, **options):
    """`bonos-zero` from par bonds that all yield that rate."""
    quotes = pd.DataFrame({"type": "M", "days": [182, 1820, 3640, 7280, 10920]})
    return curvecli.build(
        quotes.assign(**{"yield": rate, "coupon": rate}), "bonos-zero", date=date, **options
    ).curve


def with_rows(write, day, *rows, name=None):
    """That day's vector, with more rows."""
    text = vector(day).read_text() + "".join(f"202603{day},{row}\n" for row in rows)
    return write(text, name or f"vector_202603{day}.csv")
