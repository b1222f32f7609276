"""What the commands tell a person about their work."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from curvecli.calibration.error_metrics import ERROR_SCALE
from curvecli.cli import console
from curvecli.conventions.arrays import Floats
from curvecli.jobs.steps.options import with_udi
from curvecli.market_data.provenance import Reading
from curvecli.messages.language import Text
from curvecli.messages.text import listed, printable, quoted
from curvecli.methodology.loading import Setting, parse_setting, reading_methodology
from curvecli.methodology.schema import Methodology
from curvecli.reports.phrases import Phrases
from curvecli.reports.table_formats import aligned, csv_bytes
from curvecli.table import Column, Table

if TYPE_CHECKING:
    from curvecli.calibration.sourced_curve import SourcedCurve

LONG_TABLE = 60
NARROW_TABLE = 5
"""A short table of this many columns is readable at a terminal as CSV."""


def parse_settings(settings: list[str] | None, udi: float | None = None) -> list[Setting]:
    """The overrides that `--set` and `--udi` stand for."""
    return with_udi(map(parse_setting, settings or ()), udi)


def wants_bom(settings: list[str] | None) -> bool:
    """Whether `--set` asks for `output.bom`, in a command that has no methodology to hold it."""
    own = [one for one in parse_settings(settings) if one[0] in ("output", "output.bom")]
    return bool(own) and reading_methodology(own).output.bom


def show_layout(name: str, reading: Reading) -> None:
    """Says which layout and format a file was found to have."""
    t = Phrases(console.language)
    layout, form = t.get(f"layout.{reading.layout}", reading.layout), t.form(reading.form)
    console.say(Text("  read     {name}: {layout} ({form})", name=name, layout=layout, form=form))


def show_reading(name: str, reading: Reading) -> None:
    """Says which columns, units, date and rows of a file were used."""
    t = Phrases(console.language)
    show_layout(name, reading)
    columns = ", ".join(
        field if field == heading else f'{t.term(field)} "{console.worded(heading)}"'
        for field, heading in reading.columns.items()
    )
    console.say(Text("  columns  {columns}", columns=columns))
    if reading.unused_columns:
        unused = listed([quoted(one) for one in reading.unused_columns], 70)
        console.say(Text("  unused   {columns}", columns=unused))
    units, date = t(f"units.{reading.units}"), t(f"date_from.{reading.date_from}")
    console.say(Text("  units    {units}", units=units), Text("  date     {source}", source=date))
    console.say(Text("  rows     {used:,} used of {rows:,}", used=reading.used, rows=reading.rows))
    for skipped in reading.passed_over:
        reason = t(f"passed.{skipped.reason}")
        examples = ": " + skipped.examples if skipped.examples else ""
        console.say(
            Text("           {count:,} skipped {reason}", count=skipped.count, reason=reason)
            + examples
        )


def show_curve(curve: "SourcedCurve") -> None:
    """Names the curve that a result was computed on."""
    console.say(Text("  curve    {label}", label=curve.label))


def errors_in_words(metrics: Mapping[str, float | None], methodology: Methodology) -> str:
    """The metrics of a fit, in basis points or in price points."""
    scale = ERROR_SCALE[methodology.error_unit]
    return Text(
        "RMSE {rmse:.4g}, MAE {mae:.4g}, largest {max:.4g} {unit}",
        **{key: scale * (metrics[key] or 0) for key in ("rmse", "mae", "max")},
        unit=Text("price points") if methodology.error_unit == "price" else Text("bp"),
    )


def show_written(folder: Path, names: Sequence[str]) -> None:
    """Names the folder and the files that were written."""
    console.say(Text("  wrote    {folder}: {names}", folder=folder, names=", ".join(names)))


def show_chart(days: Floats, values: Floats) -> None:
    """Draws a curve against its terms in days, if the terminal has the characters."""
    from curvecli.reports.terminal_chart import text_chart

    if console.can_draw() and len(days) > 1:
        ends = f"{days[0]:,.0f}", Text("{days:,.0f} days", days=days[-1])
        console.say(
            "",
            *(
                f"  {line}"
                for line in text_chart(days, values, ends, min(console.columns(), 88) - 3)
            ),
            "",
        )


def write_by_days(
    table: Table, plotted: Floats, key_days: Sequence[int], bom: bool = False
) -> None:
    """A table by term as CSV. At a terminal, a long one gives way to a chart and its key tenors."""
    days = table[0].values
    if not console.at_terminal():
        console.write(csv_bytes(table, bom=bom))
    elif len(days) <= LONG_TABLE and len(table) <= NARROW_TABLE:
        console.write(csv_bytes([_printable(column) for column in table]))
    elif len(days) <= LONG_TABLE:
        print_table(table)
    else:
        show_chart(days, plotted)
        rows = {0, len(days) - 1, *np.flatnonzero(np.isin(days, key_days)).tolist()}
        say_rows(table, sorted(rows))
        console.say("", _how_to_see_all(len(days)))


def say_rows(table: Table, rows: Sequence[int]) -> None:
    """Shows some rows of a table in aligned columns, indented as a summary is."""
    console.say(*(f"  {line}" for line in aligned(table, rows, console.columns() - 2)))


def _printable(column: Column) -> Column:
    if column.values.dtype.kind not in "OU":
        return column
    texts = [printable(str(value or "")) for value in column.values.tolist()]
    return Column(column.name, np.array(texts, object), column.decimals)


def print_table(table: Table, bom: bool = False) -> None:
    """CSV to a pipe, or aligned columns at a terminal."""
    count = len(table[0].values)
    if not console.at_terminal():
        console.write(csv_bytes(table, bom=bom))
    elif count == 1:
        cells = [(column.name, aligned([column], [0])[1].strip()) for column in table]
        console.write(
            "".join(f"{printable(name):<20}{cell:>20}\n" for name, cell in cells).encode()
        )
    else:
        lines = aligned(table, range(min(count, LONG_TABLE)), console.columns())
        console.write("".join(f"{line}\n" for line in lines).encode())
        if count > LONG_TABLE:
            console.say(_how_to_see_all(count), always=True)


def _how_to_see_all(count: int) -> str:
    return Text("  For all {count:,} rows, redirect the output to a file.", count=count)
