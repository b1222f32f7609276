"""A curve as the tables that a run writes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from curvecli.calibration.result import Calibration
from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.errors import InputError, require_choice
from curvecli.errors.language_choice import chosen_language
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology
from curvecli.table import Column, Table, days_column

COLUMNS = ("rate", "zero", "discount", "forward", "par", "source")
DERIVED = frozenset(("zero", "discount", "forward", "par"))
FORMATS = ("csv", "xlsx", "parquet")

_SPANISH = {
    "days": "Días al vencimiento / Nodo",
    "rate": "Interpolación",
    "zero": "Cero",
    "discount": "Descuento",
    "forward": "Forward",
    "par": "Par",
    "source": "Origen",
}


@dataclass(frozen=True)
class OutputOptions:
    """How a run's tables and report are written."""

    columns: tuple[str, ...] = ("rate",)
    format: str = "csv"
    lang: str = "en"
    """Of a node table's headings, which only `--lang` changes, since programs read them."""
    html: bool = True
    report_lang: str = field(default="en", compare=False)

    @classmethod
    def of(
        cls, columns: str | Sequence[str], format: str, lang: str | None, html: bool = True
    ) -> "OutputOptions":
        """Checks the options. `columns` may be one text with commas."""
        given = columns.split(",") if isinstance(columns, str) else columns
        names = [name.strip().lower() for name in given]
        names = [name for name in dict.fromkeys(names) if name != "days"] or ["rate"]
        for name in names:
            require_choice("--columns", name, COLUMNS)
        require_choice("--format", format, FORMATS)
        return cls(tuple(names), format, lang or "en", html, chosen_language(lang))

    def record(self) -> dict[str, object]:
        """What a report keeps of it, as the keywords of `of`."""
        return {"columns": list(self.columns), "format": self.format, "lang": self.lang}


def node_values(curve: Curve, name: str, days: Floats) -> Floats:
    """One numeric column, each of which is the `Curve` method of that name."""
    values: Floats = getattr(curve, name)(days)
    return values


def node_table(
    curve: Curve, days: Floats, methodology: Methodology, output: OutputOptions
) -> Table:
    """The node table, which never holds a value that is not finite."""
    table = [Column("days", days, 0)]
    for name in output.columns if len(days) else ():
        if name == "source":
            table.append(Column(name, curve.sources(days)))
            continue
        values = node_values(curve, name, days)
        if not np.isfinite(values).all():
            raise InputError(
                Text(
                    "the curve has no {name} at day {days:,.0f}: its rates imply a discount"
                    " factor that is not positive",
                    name=name,
                    days=days[~np.isfinite(values)][0],
                ),
                Text("Check the longest quotes, or end the grid before that day"),
            )
        digits = methodology.output
        decimals = digits.discount_decimals if name == "discount" else digits.decimals
        table.append(Column(name, values, decimals))
    if output.lang == "es":
        return [Column(_SPANISH[column.name], column.values, column.decimals) for column in table]
    return table


def discount_table(calibration: Calibration, days: Floats, output: OutputOptions) -> Table:
    """The nodes of the curve that discounts a calibration's swaps; none if that is its own."""
    if not (curve := calibration.curve.discounted_on) or not len(days):
        return []
    return node_table(
        curve, days, calibration.methodology, replace(output, columns=("rate", "discount"))
    )


def parameter_table(calibration: Calibration) -> Table:
    """What stands for a curve when no terms are asked for: its parameters, else its base nodes."""
    if calibration.parameters:
        return [Column(name, values, 10) for name, values in calibration.parameters.items()]
    days, rates = np.array([(node.days, 100 * node.rate) for node in calibration.curve.nodes]).T
    return [Column("days", days, 0), Column("rate", rates, 6)]


def fit_table(quotes: Quotes, quoted_: Floats, model: Floats, methodology: Methodology) -> Table:
    """Each quote beside the model's value for it."""
    decimals = methodology.output.decimals
    return [
        Column("instrument", quotes.instrument),
        days_column(quotes.days),
        Column("quote", quoted_, decimals),
        Column("model", model, decimals),
        Column("error", quoted_ - model, decimals),
    ]


def shown_notes(calibration: Calibration, output: OutputOptions, index: int = 0) -> list[Message]:
    """What was assumed to get one date's discount factors, if its table rests on them."""
    rests_on_them = calibration.methodology.takes_prices or DERIVED.intersection(output.columns)
    return calibration.notes_at(index) if rests_on_them else []


def rate_convention(methodology: Methodology) -> str:
    """Names the convention of the `rate` column."""
    kind, conventions = methodology.rate_kind, methodology.conventions
    compounds = kind in ("yield", "par")
    period = (
        Text(
            ", compounded every {compounding_days} days",
            compounding_days=conventions.compounding_days,
        )
        if compounds
        else ""
    )
    return Text(
        "{kind}, {day_count}{period}",
        kind=Text(kind),
        day_count=conventions.day_count,
        period=period,
    )


def calibration_fit_table(calibration: Calibration) -> Table:
    """`fit.csv` of one date."""
    quotes, methodology = calibration.markets.quotes, calibration.methodology
    return fit_table(quotes, calibration.quoted, calibration.model, methodology)
