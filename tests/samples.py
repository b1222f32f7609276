"""The sample files, and ways to write a table as users would."""

import io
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
