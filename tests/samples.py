"""The sample files, and ways to write a table as users would."""

import csv
import datetime as dt
import io
import json
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "sample_data"
QUOTES = SAMPLES / "bonos-m-2009" / "quotes.csv"
FUNDING = SAMPLES / "bonos-m-2009" / "funding.csv"
TIIE = SAMPLES / "tiie-2012" / "quotes.csv"
ARGENTINA = SAMPLES / "argentina-2017-2019"
QUOTES_TEXT = QUOTES.read_text("utf-8")
QUOTE_ROWS = [line.split(",") for line in QUOTES_TEXT.splitlines()]
ANEXO_III = (SAMPLES / "bonos-m-2009" / "anexo3.csv").read_bytes()
SWAPS = SAMPLES / "made-up" / "swaps_20260310.csv"
FIXINGS = SAMPLES / "made-up" / "fixings.csv"
COMMAND = [sys.executable, "-m", "curvecli"]


def plain(*quotes):
    return "days,yield\n" + "".join(f"{days},{rate}\n" for days, rate in quotes)


def workbook(sheets, kind="xlsx"):
    """The bytes of a workbook of these rows, by sheet name."""
    buffer = io.BytesIO()
    if kind == "ods":
        import pandas as pd

        with pd.ExcelWriter(buffer, engine="odf") as writer:
            for name, rows in sheets.items():
                pd.DataFrame(
                    [[*row, *[None] * (9 - len(row))] for row in rows], dtype=object
                ).to_excel(writer, sheet_name=name, header=False, index=False)
        return buffer.getvalue()
    import xlsxwriter
    import xlwt

    book = (
        xlwt.Workbook()
        if kind == "xls"
        else xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy"})
    )
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if kind == "xls" else book.add_worksheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(buffer) if kind == "xls" else book.close()
    return buffer.getvalue()


TIIE_2026 = "tenor,rate\n1x1,7.30\n3x1,7.28\n6x1,7.25\n13x1,7.30\n26x1,7.50\n39x1,7.70\n65x1,8.00\n130x1,8.45\n"
"""Made-up swap quotes, for 2026-03-10."""

VECTOR = SAMPLES / "made-up" / "vector.csv"


def bonos_on(date, shift=0.0, changes=None):
    """The 2009 bonds on another date, with made-up yields: `changes` are by series."""
    elapsed = (date - dt.date(2009, 1, 30)).days
    rows = [
        f"{key},{int(days) - elapsed},{float(rate) + shift + (changes or {}).get(key[-6:], 0):.2f}\n"
        for key, days, rate, *_ in QUOTE_ROWS[1:]
    ]
    return "Instrumento,Plazos,Hoy\n" + "".join(rows)


def report_of(folder, name="report"):
    return json.loads((folder / f"{name}.json").read_bytes())


def node_tables(folder):
    return {path.stem: path.read_bytes() for path in sorted(folder.glob("nodes/*"))}


def curve_rows(folder):
    """`curves.csv` by date."""
    with (folder / "curves.csv").open(encoding="utf-8") as file:
        return {row["date"]: row for row in csv.DictReader(file)}
