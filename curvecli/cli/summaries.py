"""What the commands tell a person about their work."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from curvecli.calibration.error_metrics import ERROR_SCALE
from curvecli.cli import console
from curvecli.conventions.arrays import Floats
from curvecli.market_data.provenance import Reading
from curvecli.messages.text import listed, quoted
from curvecli.methodology.loading import Setting, parse_setting
from curvecli.methodology.schema import Methodology
from curvecli.reports.table_formats import aligned, csv_bytes
from curvecli.table import Table

if TYPE_CHECKING:
    from curvecli.calibration.sourced_curve import SourcedCurve

LONG_TABLE = 60

_UNITS = {"bp": "bp", "price": "price points"}
_DATE_FROM = {
    "column": "its date column",
    "option": "--date",
    "maturities": "each maturity less its days",
    "title": "its title",
    "name": "the file's name",
    "none": "nowhere: the file gives none",
}
_PASSED = {
    "type": "of other types",
    "where": "by select.where",
    "excluded": "by select.exclude",
    "date": "of other dates",
    "min_days": "by select.min_days",
    "max_days": "by select.max_days",
    "short_end": "by select.short_end",
    "blank": "with no quote",
    "unpriced": "with no price",
    "text": "of titles or notes, in rows",
}


def parse_settings(settings: list[str] | None, udi: float | None = None) -> list[Setting]:
    """The overrides that `--set` and `--udi` stand for."""
    return [*map(parse_setting, settings or ()), *([] if udi is None else [("input.udi", udi)])]


def show_reading(name: str, reading: Reading) -> None:
    """How a file was read."""
    columns = ", ".join(
        field if field == heading else f'{field} "{heading}"'
        for field, heading in reading.columns.items()
    )
    console.say(f"  read     {name}: {reading.layout} ({reading.form})", f"  columns  {columns}")
    if reading.unused_columns:
        console.say(f"  unused   {listed([quoted(one) for one in reading.unused_columns], 70)}")
    console.say(f"  units    {reading.units}; date from {_DATE_FROM[reading.date_from]}")
    console.say(f"  rows     {reading.used:,} used of {reading.rows:,}")
    for passed in reading.passed_over:
        examples = f": {passed.examples}" if passed.examples else ""
        reason = _PASSED.get(passed.reason, f"as {passed.reason}")
        console.say(f"           {passed.count:,} passed over {reason}{examples}")


def show_curve(curve: "SourcedCurve") -> None:
    """Which curve a result rests on."""
    console.say(f"  curve    {curve.label}")


def errors_in_words(metrics: Mapping[str, float | None], methodology: Methodology) -> str:
    """The metrics of a fit, in basis points or in price points."""
    scale, unit = ERROR_SCALE[methodology.error_unit], _UNITS[methodology.error_unit]
    words = {"rmse": "RMSE", "mae": "MAE", "max": "largest"}
    sizes = (f"{word} {scale * (metrics[key] or 0):.4g}" for key, word in words.items())
    return f"{', '.join(sizes)} {unit}"


def show_written(folder: Path, names: Sequence[str]) -> None:
    """Where the files are."""
    console.say(f"  wrote    {folder}: {', '.join(names)}")


def show_chart(days: Floats, values: Floats) -> None:
    """A curve, where the terminal can draw one."""
    from curvecli.reports.terminal_chart import text_chart

    if console.can_draw() and len(days) > 1:
        ends = f"{days[0]:,.0f}", f"{days[-1]:,.0f} days"
        console.say(
            "", *(f"  {line}" for line in text_chart(days, values, ends, console.width() - 3)), ""
        )


def write_by_days(table: Table, plotted: Floats, key_days: Sequence[int]) -> None:
    """A table by term as CSV. At a terminal, a long one gives way to a chart and its key terms."""
    days = table[0].values
    if not console.at_terminal() or len(days) <= LONG_TABLE:
        console.write(csv_bytes(table))
    else:
        show_chart(days, plotted)
        rows = {0, len(days) - 1, *np.flatnonzero(np.isin(days, key_days)).tolist()}
        console.say(*(f"  {line}" for line in aligned(table, sorted(rows))))
        console.say("", f"  For all {len(days):,} rows, redirect the output to a file.")


def print_table(table: Table) -> None:
    """CSV to a pipe, or aligned columns at a terminal."""
    count = len(table[0].values)
    if not console.at_terminal():
        console.write(csv_bytes(table))
    elif count == 1:
        cells = [(column.name, aligned([column], [0])[1].strip()) for column in table]
        console.write("".join(f"{name:<18}{cell:>18}\n" for name, cell in cells).encode())
    else:
        console.write(
            "".join(f"{line}\n" for line in aligned(table, range(min(count, LONG_TABLE)))).encode()
        )
        if count > LONG_TABLE:
            console.say(f"  For all {count:,} rows, redirect the output to a file.", always=True)
