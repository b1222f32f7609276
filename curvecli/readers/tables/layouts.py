"""The headings and layouts that the readers know. A new vendor's are a line of data here.

Headings are compared without case, accents, spaces or punctuation. Where a file has two for one
field, the earlier in its list wins.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from curvecli.messages.language import Text
from curvecli.messages.text import plain


@dataclass(frozen=True)
class Layout:
    """What one publisher's files have in common, beyond their headings."""

    name: str
    marks: str = ""
    """A pattern for each heading that tells this layout from others, separated by commas."""
    ignored: str = ""
    """Headings that mean something else here than they do elsewhere."""
    date_order: Literal["dmy", "mdy"] | None = None
    price: Literal["clean", "dirty"] | None = None
    first_cell: str = ""
    """For a file with no header: a pattern for the first cell of its rows…"""
    fields: tuple[str, ...] = ()
    """…and the field in each position."""


PLAIN = Layout("plain")


@dataclass(frozen=True)
class Schema:
    """One kind of table."""

    what: str
    headings: Mapping[str, str]
    """For each field, its headings separated by commas."""
    needs: tuple[tuple[str, ...], ...]
    """A header has a field from each of these groups."""
    layouts: tuple[Layout, ...] = ()
    series: str = ""
    """A pattern for other headings, each of which is a column to keep."""
    chosen: Mapping[str, str] = field(default_factory=dict)
    """Fields whose heading the user has named."""
    also: tuple[str, ...] = ()
    """Other headings to keep, for `select.where`."""
    needs_terms: bool = True
    """Whether a row with a quote must have a term. A share has none."""

    @property
    def takes_chosen(self) -> bool:
        """Whether `input.columns` speaks of this kind of table."""
        return self.what == "quotes"

    @cached_property
    def ranked(self) -> dict[str, tuple[int, str]]:
        """For each plain heading, its rank and its field."""
        return {
            plain(heading): (rank, name)
            for name, headings in self.headings.items()
            for rank, heading in enumerate(headings.split(","))
        }


_SETTLEMENT = "settle, settlement, settle date, settlement date, fecha valor, fecha de liquidación"
_DATE = (
    "date, fecha, today, trade date, as of, valuation date, quote date, fecha de valuación,"
    "fecha valuación, observation date, time period"
)
_INSTRUMENT = (
    "instrument, instrumento, key, clave, name, nombre, bond, bono, ticker, security, id, isin,"
    "cusip, index"
)
_DAYS = (
    "days, días por vencer, días x vencer, días al vencimiento, días a vencer, días,"
    "días para vencimiento, días para vencer, días de vencimiento,"
    "plazo a vencimiento, plazo al vencimiento,"
    "days to maturity, dxv, dtm, plazo días, plazo en días, plazo por vencer, term days,"
    "maturity days, tenor days, días al vencimiento / nodo, nodo, node, day, plazos"
)
_TERMS = {
    "instrument": _INSTRUMENT,
    "type": "type, tv, tipo valor, tipo de valor, tipo",
    "maturity": (
        "maturity, maturity date, fecha vcto, fecha vto, fecha de vencimiento, fecha vencimiento,"
        "vencimiento, vcto"
    ),
    "coupon": (
        "coupon, tasa cupón, tasa de cupón, tasa cupón vigente, cupón actual, cupón, coupon rate"
    ),
    "issue": "issue, issue date, dated date, fecha de emisión, fecha emisión",
    "frequency": "frequency, frecuencia, coupons per year",
    "day_count": "day count, day count convention, basis, base",
    "first_coupon": "first coupon, first coupon date, primer cupón, fecha del primer cupón",
    "last_coupon": "last coupon, last coupon date, penultimate coupon date, penúltimo cupón",
    "ex_dividend_days": "ex dividend days, ex coupon days, días ex cupón",
    "redemption": "redemption, redemption price, valor de redención",
    "end_of_month": "end of month, eom, fin de mes",
    "period_days": "period days, coupon period days, días del periodo, plazo del cupón",
}

DECIMAL_COUPONS = ("TasaCuponVigente", "COUPONRATE")
"""Coupon columns that their publishers write as decimals."""

QUOTES = Schema(
    what=Text("quotes"),
    headings={
        **_TERMS,
        "date": f"{_DATE}, {_SETTLEMENT}",
        "issuer": "emisora, issuer",
        "series": "serie, series",
        "days": _DAYS,
        "tenor": "plazo, tenor, term",
        "years": "years, años, plazo años, plazo en años, maturity years, term years, tenor years",
        "months": "months, meses, plazo meses, maturity months, term months, tenor months",
        "yield": (
            "yield, tasa de rendimiento, tasa rendimiento, rendimiento, hoy, ytm,"
            "yield to maturity, rendimiento al vencimiento, rate, tasa, tasa de interés,"
            "rendimiento a vencimiento, tasa de rendimiento anual, rendimiento anual, tasa hoy,"
            "swap rate, par rate, zero rate, interpolación"
        ),
        "previous": "ayer, tasa ayer, previous, yesterday, anterior, previous yield",
        "clean": "clean, clean price, precio limpio, limpio",
        "dirty": "dirty, dirty price, precio sucio, sucio",
        "price": "price, precio",
        "accrued": (
            "accrued, accrued interest, intereses acumulados, intereses devengados, intereses,"
            "interés devengado, devengados, devengado"
        ),
        "spread": "sobretasa",
        "spread_bp": "spread, spread bp, sobretasa pb",
        "reference": "reference, reference rate, tasa de referencia",
        "face": "face, face value, nominal",
    },
    needs=(
        ("yield", "clean", "dirty", "price"),
        ("days", "tenor", "years", "months", "maturity", "instrument", "series"),
    ),
    layouts=(
        Layout("Valmer vector", "tv, diasporvencer, preciosucio", "Plazo", date_order="dmy"),
        Layout("vector analítico", "tipo(de)?valor, emisora, serie", "Plazo, ISIN", "dmy"),
        Layout("Valmer reference levels", "instrumento, hoy", date_order="dmy"),
        Layout("bond list", "isin, maturitydate, couponrate, accrued", price="clean"),
        Layout(
            "Valmer swaps",
            first_cell=r"(Swap|MM|FX|Future)\.\w+\.[^;,|\t]+",
            fields=("instrument", "yield"),
        ),
    ),
)

_MARGIN = {"margin": "margin, margin bp, quoted margin, margen, margen pb"}

BONDS = replace(QUOTES, headings={**QUOTES.headings, **_MARGIN, "date": f"{_SETTLEMENT}, {_DATE}"})
"""A price is as of settlement, so that date outranks the trade's."""

WHOLE_VECTOR = replace(
    BONDS,
    headings={
        **BONDS.headings,
        "duration": "modified duration, duración modificada, duración",
        "convexity": "convexity, convexidad",
        "coupon_start": "coupon start, fecha inicio cupón",
        "coupon_end": "coupon end, fecha fin cupón",
        "days_accrued": "days accrued, días transc cpn, días transcurridos",
        "coupons_left": "coupons left, cupones x cobrar, cupones por cobrar",
        "currency": "currency, moneda, moneda emisión",
    },
    needs_terms=False,
)
"""With the vendor's figures that tell how corporate paper pays, and that check our model of it."""

SERIES = Schema(
    what=Text("dated rates"),
    headings={"date": f"{_DATE}, month, mes, period, periodo"},
    needs=(("date",),),
    layouts=(
        Layout("Banxico SIE", r"fecha, s[a-z]\d+", date_order="dmy"),
        Layout("Banxico funding table", "fecha, apertura, cierre", date_order="dmy"),
    ),
    series=r".*[^\W\d_].*",
)

UNHEADED_RATE = "2"
"""What the rates of a file with no header are called: the number of their column."""

FIXINGS = replace(
    SERIES,
    layouts=(
        *SERIES.layouts,
        Layout(
            "dates and rates",
            first_cell=r"\d{1,4}[-/]\w{1,3}[-/]\d{1,4}( 00:00:00)?|\d{8}",
            fields=("date", f"series:{UNHEADED_RATE}"),
        ),
    ),
)

CORNER_UNITS = {
    "years": "years",
    "anos": "years",
    "months": "months",
    "meses": "months",
    "days": "days",
    "dias": "days",
}
"""A wide history's corner cell may give the unit of its headings, as in `years:`."""

CODED_UNITS = {
    "years": ("DGS", "WGS", "GS", "DFII", "WFII", "FII", "SVENY", "SVENPY", "THREEFY"),
    "months": ("DTB",),
}
"""The Federal Reserve's series whose code ends in a bare tenor, such as `DGS10`."""

WIDE = Schema(
    what=Text("quotes"),
    headings={"date": f"{_DATE}, {', '.join(CORNER_UNITS)}"},
    needs=(("date",),),
    layouts=(Layout("US Treasury par yields", "date, 3mo, 10yr", date_order="mdy"),),
    series=r"(?!\d+[-/]\w+[-/]\d+).+",
)

FUNDING_HEADINGS = (
    "Cierre, close, closing, SF43774, funding, funding rate, fondeo, tasa de fondeo,"
    "tasa fondeo, t fondeo, fondeo gubernamental, TPFG, G2i, rate, tasa"
)
"""SF43774 is Banxico's weighted government funding rate."""

REFERENCE_RATES = Schema(
    what=Text("reference rates"),
    headings={
        name: QUOTES.headings[name]
        for name in ("date", "instrument", "type", "issuer", "series", "dirty", "clean", "yield")
    },
    needs=(("dirty", "clean", "yield"), ("instrument", "series")),
    layouts=QUOTES.layouts[:2],
)
"""A vector, for its rows of type `TR`, which hold a rate in the price column."""

INSTRUMENTS = Schema(
    what=Text("instrument terms or cash flows"),
    headings={
        **_TERMS,
        "date": "date, fecha, payment date, fecha de pago",
        "amount": "amount, cf, cash flow, flow, flujo, monto, importe",
        "interest": "interest, intereses, interés",
        "principal": "principal, amortization, amortisation, amortización, capital",
        **_MARGIN,
    },
    needs=(("instrument",), ("maturity", "amount", "interest", "principal")),
)

POSITIONS = Schema(
    what=Text("positions"),
    headings={
        "position": "position, posición, position id, trade, trade id, folio",
        "instrument": "instrument, instrumento, ticker, security, key, clave, bond, bono",
        "type": "tipo de valor, tipo valor, tv, type, tipo",
        "issuer": "emisora, issuer",
        "series": "serie, series",
        "quantity": (
            "quantity, cantidad de títulos operados, cantidad de títulos, número de títulos,"
            "títulos, cantidad, units, qty"
        ),
        "holding": "tipo de inversión, tipo de operación, tipo de posición, investment type",
        "side": "side, long short, buy sell, compra venta, sentido",
        "curve": "curve, curva",
        "index": "index, índice",
        "start": "start, start date, effective date, inicio, fecha de inicio, fecha inicio",
        "tenor": "tenor, plazo",
        "maturity": _TERMS["maturity"],
        "rate": "rate, fixed rate, tasa fija, tasa",
        "notional": "notional, nocional, monto nocional",
        "pay": "pay, pays, paga",
        "period_days": _TERMS["period_days"],
        "currency": "currency, moneda",
        **_MARGIN,
    },
    needs=(("quantity", "notional"), ("instrument", "series", "index")),
)

NODES = Schema(
    what=Text("nodes"),
    headings={
        "days": f"{_DAYS}, plazo",
        "rate": "rate, interpolación, tasa, yield, rendimiento, zero, cero",
    },
    needs=(("days",), ("rate",)),
    layouts=(
        Layout(
            "vendor nodes",
            first_cell=r"\*?\w{1,4}",
            fields=("", "instrument", "node_date", "days", "rate"),
        ),
    ),
)
