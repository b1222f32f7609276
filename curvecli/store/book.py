"""`book.json`: a valuation as a later P&L needs it. Each column of its positions is a list."""

import datetime as dt
import json
from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np
from pydantic_core import to_jsonable_python

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.loading import reading_methodology
from curvecli.methodology.schema import Methodology
from curvecli.portfolio.market import Market
from curvecli.portfolio.market_curves import MarketCurves
from curvecli.portfolio.positions import COMMON_COLUMNS, Positions
from curvecli.portfolio.previous import PreviousValuation
from curvecli.portfolio.products import PRODUCTS
from curvecli.portfolio.products.bonds import HOLDINGS
from curvecli.portfolio.products.swaps import SWAPS
from curvecli.securities.held import Securities
from curvecli.validation import validated

_FIGURES = {"methods": object, "value": np.float64, "spread": np.float64}
_NUMBERS = ("quantity", "row")


def book_bytes(valuation: PreviousValuation) -> bytes:
    """A product's terms are blank in the rows of other products, and a missing number is null."""
    positions, market = valuation.positions, valuation.market
    columns = {name: getattr(positions, name) for name in COMMON_COLUMNS}
    columns["apart"] = columns.pop("excluded")
    for product in PRODUCTS:
        for name, blank in vars(product.terms.blank(len(positions))).items():
            own = getattr(positions.terms[product.name], name)
            columns.setdefault(name, blank)[positions.product == product.name] = own
    columns |= {name: getattr(valuation, name) for name in _FIGURES}
    columns["security"] = market.securities.rows_of(positions.instrument)
    book = {
        "date": str(market.date),
        "positions": {name: _cells(values) for name, values in columns.items()},
        "securities": market.securities.quotes.records(),
        "curves": {name: _curve_record(curve) for name, curve in market.curves.items()},
        "udi": market.securities.methodology.input.udi,
    }
    return json.dumps(book, separators=(",", ":"), allow_nan=False).encode() + b"\n"


def _cells(values: Any) -> list[Any]:
    own = values.astype(str) if values.dtype.kind == "M" else values
    return [None if cell != cell else cell for cell in own.tolist()]


def _curve_record(curve: SourcedCurve) -> dict[str, Any]:
    plain = Curve(**{one.name: getattr(curve, one.name) for one in fields(Curve)})
    return {
        "curve": to_jsonable_python(asdict(plain)),
        "methodology": curve.methodology.as_mapping(),
        "folder": curve.location,
    }


def restored_book(book: dict[str, Any], report: dict[str, Any]) -> PreviousValuation:
    """Release 0.1.0 kept the UDI and the curves' folders only in the `report`."""
    cells, folders = book["positions"], {one["name"]: one["folder"] for one in report["curves"]}
    positions = _restored_positions(cells)
    figures = {name: np.array(cells[name], dtype) for name, dtype in _FIGURES.items()}

    quotes, security = Quotes.from_records(book["securities"]), np.array(cells["security"], int)
    prices, held = quotes.dirty.copy(), (security >= 0) & (positions.quantity != 0)
    prices[security[held]] = figures["value"][held] / positions.quantity[held]
    methodology = reading_methodology([("input.udi", book.get("udi", report["udi"]))])
    curves = {
        name: SourcedCurve.of(
            replace(validated(Curve, one["curve"]), name=name),
            validated(Methodology, one["methodology"]),
            None,
            one.get("folder") or folders[name],
        )
        for name, one in book["curves"].items()
    }
    market = Market(
        date=dt.date.fromisoformat(book["date"]),
        curves=MarketCurves(curves),
        securities=Securities.modelled(quotes, prices, methodology),
    )
    return PreviousValuation(positions=positions, market=market, **figures)


def _restored_positions(cells: dict[str, list[Any]]) -> Positions:
    """Release 0.1.0 named no products: a row with an index was a swap."""
    implied = [SWAPS.name if index else HOLDINGS.name for index in cells["index"]]
    cells = {"product": implied, "excluded": cells["apart"], **cells}
    columns = {
        name: np.array(cells[name], np.float64 if name in _NUMBERS else object)
        for name in COMMON_COLUMNS
    }
    terms = {}
    for product in PRODUCTS:
        own = {
            name: np.array(cells[name], blank.dtype) if name in cells else blank
            for name, blank in vars(product.terms.blank(len(implied))).items()
        }
        terms[product.name] = product.terms(**own).take(columns["product"] == product.name)
    return Positions(**columns, terms=terms, others={})
