"""A curve as the tables that a run writes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError, require_choice
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.outputs.tables import Column, Table, days_column
from curvecli.runs.built import Built

COLUMNS = ("rate", "zero", "discount", "forward", "par", "source")
DERIVED = frozenset(("zero", "discount", "forward", "par"))
FORMATS = ("csv", "xlsx", "parquet")
LANGUAGES = ("en", "es")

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
class Form:
    """How a run's tables and page are written."""

    columns: tuple[str, ...] = ("rate",)
    format: str = "csv"
    lang: str = "en"
    html: bool = True

    @classmethod
    def of(cls, columns: str | Sequence[str], format: str, lang: str, html: bool = True) -> "Form":
        """Checks the options. `columns` may be one text with commas."""
        names = [
            name.strip().lower()
            for name in (columns.split(",") if isinstance(columns, str) else columns)
        ]
        names = [name for name in dict.fromkeys(names) if name != "days"] or ["rate"]
        for name in names:
            require_choice("--columns", name, COLUMNS)
        require_choice("--format", format, FORMATS)
        require_choice("--lang", lang, LANGUAGES)
        return cls(tuple(names), format, lang, html)

    def record(self) -> dict[str, object]:
        """What a report keeps of it, as the keywords of `of`."""
        return {"columns": list(self.columns), "format": self.format, "lang": self.lang}


def node_values(built: Built, name: str, days: Floats, methodology: Methodology) -> Floats:
    """One numeric column: rates in percent, or discount factors."""
    conventions = methodology.conventions
    match name:
        case "rate":
            return 100 * built.curve.rate(days)
        case "zero":
            return 100 * built.discounts.zero(days, methodology.zero_compounding)
        case "forward":
            return 100 * built.discounts.forward(days, methodology.zero_compounding)
        case "par":
            return 100 * built.discounts.par(
                days, conventions.compounding_days, conventions.year_days
            )
        case _:
            return built.discounts.discount(days)


def node_table(built: Built, days: Floats, methodology: Methodology, form: Form) -> Table:
    """The node table, which never holds a value that is not finite."""
    table = [Column("days", days, 0)]
    for name in form.columns if len(days) else ():
        if name == "source":
            table.append(Column(name, built.curve.source(days)))
            continue
        values = node_values(built, name, days, methodology)
        if not np.isfinite(values).all():
            raise InputError(
                f"the curve has no {name} at day {days[~np.isfinite(values)][0]:,.0f}:"
                " its rates imply a discount factor that is not positive",
                "Check the longest quotes, or end the grid before that day",
            )
        output = methodology.output
        table.append(
            Column(
                name, values, output.discount_decimals if name == "discount" else output.decimals
            )
        )
    if form.lang == "es":
        return [Column(_SPANISH[column.name], column.values, column.decimals) for column in table]
    return table


def parameter_table(built: Built) -> Table:
    """What stands for a curve when no terms are asked for: its parameters, else its base nodes."""
    if built.parameters:
        return [Column(name, np.array([value]), 10) for name, value in built.parameters.items()]
    days, rates = np.array([(node.days, 100 * node.rate) for node in built.curve.nodes]).T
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
