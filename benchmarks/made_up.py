"""Made-up inputs for the benchmarks, the same on every run."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter

from curvecli.conventions.calendars import Calendar

SAMPLES = Path(__file__).parent.parent / "sample_data"
QUOTES = SAMPLES / "bonos-m-2009" / "quotes.csv"


def bonos_history(path: Path, dates: int) -> Path:
    """The 2009 bonds on that many weekdays, ageing and wandering a little."""
    rng, bonds = np.random.default_rng(1), pd.read_csv(QUOTES)
    ages = np.arange(dates)[:, None] % 200
    level = np.sin(np.arange(dates) / 90)[:, None] / 2
    rates = bonds.Hoy.to_numpy() + level + rng.normal(0, 0.005, (dates, len(bonds)))
    table = {
        "date": pd.bdate_range("1996-01-01", periods=dates).repeat(len(bonds)),
        "instrument": np.tile([f"B{place}" for place in range(len(bonds))], dates),
        "days": (bonds.Plazos.to_numpy() - ages).ravel(),
        "rate": rates.round(2).ravel(),
    }
    pd.DataFrame(table).to_csv(path, index=False)
    return path


def tiie_history(path: Path, dates: int) -> Path:
    """TIIE 28 swaps of one month to 30 years on that many business days, wandering a little."""
    periods = np.array([1, 3, 6, 9, 13, 26, 39, 52, 65, 91, 130, 195, 260, 390])
    weekdays = pd.bdate_range("2022-01-03", periods=2 * dates).to_numpy("datetime64[D]")
    days = weekdays[Calendar().following(weekdays) == weekdays][:dates]
    level = 7.5 + np.sin(np.arange(dates) / 90)[:, None]
    noise = np.random.default_rng(4).normal(0, 0.003, (dates, len(periods)))
    table = {
        "date": days.repeat(len(periods)),
        "tenor": np.tile([f"{count}x1" for count in periods], dates),
        "rate": (level - 0.9 * np.expm1(-periods / 80) + noise).round(4).ravel(),
    }
    pd.DataFrame(table).to_csv(path, index=False)
    return path


def bonds(path: Path, count: int) -> Path:
    """Ordinary bonds of one to thirty years, with clean prices."""
    rng = np.random.default_rng(2)
    settle = np.datetime64("2024-01-02") + rng.integers(0, 365, count)
    table = {
        "settle": settle,
        "maturity": settle + rng.integers(400, 10950, count),
        "coupon": rng.integers(8, 96, count) / 8,
        "frequency": rng.choice([1, 2, 2, 4], count),
        "day_count": rng.choice(["act/act", "30/360"], count),
        "clean": rng.uniform(80, 110, count).round(4),
    }
    pd.DataFrame(table).to_csv(path, index=False)
    return path


def vector(path: Path, rows: int) -> Path:
    """A vector of 64 columns, as CSV or a workbook, with the 2009 bonds among its rows."""
    if path.suffix == ".csv":
        with path.open("w", encoding="latin-1", newline="") as file:
            csv.writer(file).writerows(_vector_rows(rows))
        return path
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(_vector_rows(rows)):
            sheet.write_row(number, 0, row)
    return path


def _vector_rows(rows: int) -> Iterator[list[object]]:
    rng, today = np.random.default_rng(3), np.datetime64("2009-01-30")
    named = ["FECHA", "TIPO VALOR", "EMISORA", "SERIE", "FECHA VCTO", "TASA DE RENDIMIENTO"]
    yield [*named, *(f"CAMPO {place}" for place in range(58))]
    bonos = pd.read_csv(QUOTES)[["Instrumento", "Plazos", "Hoy"]].to_numpy().tolist()
    for number in range(rows):
        others = [*rng.uniform(0, 100, 38).round(6).tolist(), *["AÑO", "mxAAA", "-", "MPS"] * 5]
        if number % 100 == 0 and bonos:
            key, days, rate = bonos.pop()
            yield [20090130, *key.split("_"), str(today + days), rate, *others]
        elif number % 4 == 0:
            yield [20090130, "1", f"EMISORA{number}", "*", "", "", *others]
        else:
            yield [20090130, "91", f"EMISORA{number}", "08", "2015-06-30", 9.1, *others]


def swaps(path: Path, count: int, date: str) -> Path:
    """Swaps on both indexes, of 2 to 20 years, that started in the last year or start soon."""
    random = np.random.default_rng(count)
    starts = np.busday_offset(date, random.integers(-240, 20, count))
    periods = 13 * random.choice([2, 3, 4, 5, 7, 10, 15, 20], count)
    columns = {
        "position": [f"S{number}" for number in range(count)],
        "index": random.choice(["FTIIE", "TIIE28"], count),
        "start": Calendar().following(starts),
        "tenor": [f"{one}x1" for one in periods],
        "rate": random.uniform(6.5, 9, count).round(3),
        "notional": 10_000_000 * random.integers(1, 20, count),
        "pay": random.choice(["fixed", "floating"], count),
    }
    pd.DataFrame(columns).to_csv(path, index=False)
    return path
