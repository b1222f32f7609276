"""The terms of a swap that a file may state, and that we assume. Any other value is refused."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, days_between
from curvecli.instruments.swap import SwapConventions
from curvecli.messages.language import Text
from curvecli.messages.text import plain, quoted
from curvecli.methodology.schema import Input
from curvecli.portfolio.products.swaps import SwapContracts
from curvecli.readers.files.cells import is_gap
from curvecli.readers.positions.headings import PRODUCT, only_carried, other_columns
from curvecli.readers.tables.columns import DAY_COUNT_WORDS, Columns
from curvecli.readers.tables.dates import parse_dates
from curvecli.readers.tables.numbers import parse_numbers

LONGEST_ROLL = 5
"""The days by which holidays may move a date."""
PESO_WORDS = "mxn|mxp|mps|peso|pesos|mn"
FIXED = "fixed|fija|fijo|tasafija|payfixed|pagafija"
FLOATING = "floating|float|flotante|variable|payfloating"

_NONE = r"none|no|ninguna?|sin\w*|noaplica|false|falso"
_ZERO = r"0(d|bd|days?|dias?)?"
_MARGIN = re.compile(
    r"(float(ing)?)?(spread|sprd|diferencial|sobretasa|margin|margen)\w{0,14}|puntosbase|bps?|pbs?"
)
_NO_MARGIN = re.compile(r".*(dv01|inicial|initial|variaci|variation|call|requeri|require|garant).*")
"""The collateral behind a swap is called its margin too."""
_IN_BASIS_POINTS = re.compile(r"(float(ing)?)?(spread|sprd|diferencial)|.*(bps?|pbs?|puntosbase)")
_LEG = re.compile(r".*(variable|flotante|float|leg|pata|referencia|reference|indice|index).*")
_INDEX_PLUS_MARGIN = re.compile(r".*tiie[\w ]*?([+]| [-−]) ?0*[.,]?0*[1-9].*", re.IGNORECASE)
_NOTIONAL = re.compile(
    r"(current|outstanding|remaining)notional|(nocional|saldo)(vigente|insoluto|actual|remanente)"
)
_COUNT = re.compile(r"(numerode)?contratos|contracts|lots|lotes")
_END = re.compile(r"end(date)?|termination(date)?|(fecha(de)?)?(fin|final|termino|terminacion)")
_OTHER_PRODUCTS = re.compile(
    r"swaption|cap|floor|collar|fra|ccs|xccy|.*(crosscurrency|basis|amortiz|amortis|zerocoupon"
    r"|cuponcero|cancelable|callable).*"
)


class _Term(NamedTuple):
    headings: str
    values: str
    """Those that state what we assume. A swap's own lags and legs stand in braces."""
    assumed: str


_TERMS = (
    _Term(
        r".*(daycount|conteodedias|convenciondedias|basedecalculo|basededias).*|dcc|basis|base",
        r"(act|actual|a|real)?360",
        "Act/360",
    ),
    _Term(
        r".*(frequency|frecuencia|periodicidad|freq).*|period[o]?|reset|couponsperyear"
        r"|(plazo|dias|periodo)(de|del)?cupon|couponperiod|pagodeintereses",
        r"(cada|every)?28(d|days|dias)?|4(w|weeks|s|semanas)|1x1|13|lunar",
        Text("a payment every 28 days"),
    ),
    _Term(
        r".*(amortiz|amortis|notionalschedule|sinking|stepup).*",
        rf"{_NONE}|{_ZERO}|bullet|al?vencimiento|constante?",
        Text("a constant notional"),
    ),
    _Term(
        r"(rate|tasa)?(cap|techo|maxima)(rate|strike)?|strike|collar|barrier|barrera",
        rf"{_NONE}|{_ZERO}",
        Text("no cap"),
    ),
    _Term(r"(rate|tasa)?(floor|piso|minima)(rate|strike)?", _NONE, Text("no floor")),
    _Term(
        r".*stub.*|(periodo|cupon)irregular",
        rf"{_NONE}|(short)?(front|first|initial|start)(short)?|inicial(corto)?|cortoinicial",
        Text("an odd period only at the start, and a short one"),
    ),
    _Term(
        r"pay(ment)?(lag|delay|offset)(days)?|(desfase|retraso|rezago|dias)(de|del|enel)?pago",
        "{payment_lag}",
        Text("payment {payment_lag} business days after a period"),
    ),
    _Term(
        r"(fixing|reset)(lag|offset|days)(days)?|(desfase|rezago|dias)(de)?fijacion",
        "{fixing_lag}",
        Text("fixing {fixing_lag} business days before a period"),
    ),
    _Term(
        r".*(lookback|lockout|observationshift|ratecutoff).*",
        rf"{_NONE}|{_ZERO}",
        Text("each day's own fixing"),
    ),
    _Term(
        r"(businessday|roll)(convention)?|bdc|(convencion(de)?|ajuste(de)?)?diahabil",
        r"f|following|siguiente|posterior|diahabilsiguiente",
        Text("dates that roll to the next business day"),
    ),
    _Term(
        r".*(upfront|pagoinicial|(principal|notional)exchange|intercambio).*|fee|prima|premium",
        rf"{_NONE}|{_ZERO}",
        Text("no payment but interest"),
    ),
    _Term(
        r"callable|cancelable|puttable|break(clause)?|.*(terminacionanticipada|earlytermination).*",
        rf"{_NONE}|0",
        Text("no early end"),
    ),
    _Term(r"ccy|divisa|(moneda|divisa)(del)?nocional|notional(ccy|currency)", PESO_WORDS, "MXN"),
    _Term(r"gearing|leverage|multiplier|multiplicador", "1", Text("the index itself")),
    _Term(r"receives?|rec|recibe|cobra", "{received}", Text("the leg that pay does not name")),
)


def stated_margins(columns: Columns, margin: Floats, settings: Input) -> tuple[Floats, str]:
    """Each margin in basis points, which a column such as `spread` may give, and its field."""
    used = "margin"
    for field, heading in other_columns(columns.table, settings):
        if not _MARGIN.fullmatch(heading) or _NO_MARGIN.fullmatch(heading):
            continue
        own = np.nan_to_num(columns.numbers(field, Text("basis points")))
        in_percent = "%" in columns.table.headings[field] or columns.in_percent(field)
        if in_percent or not _IN_BASIS_POINTS.fullmatch(heading):
            faulty, cause = (
                own != 0,
                Text("write a margin in basis points, under the heading margin"),
            )
        else:
            faulty = (own != 0) & (np.nan_to_num(margin) != 0) & (own != margin)
            cause = Text("another column gives another margin")
            margin, used = np.where(own != 0, own, margin), field if own.any() else used
        _refuse(columns, faulty, field, cause, settings)
    return margin, used


def check_notionals(columns: Columns, notional: Floats, settings: Input) -> None:
    """Faults each cell that gives a swap another notional, or counts several of it."""
    for field, heading in other_columns(columns.table, settings, "quantity"):
        is_count = field == "quantity" or _COUNT.fullmatch(heading)
        if is_count or _NOTIONAL.fullmatch(heading):
            stated = np.abs(parse_numbers(columns.table.cells[field], usual_mark=".").values)
            faulty = (stated > (1 if is_count else -1)) & (np.abs(stated - notional) > 1)
            cause = Text("the swap is valued once, on a notional that is not this amount")
            _refuse(columns, faulty, field, cause, settings)


def check_other_terms(
    columns: Columns,
    swaps: SwapContracts,
    conventions: Mapping[str, SwapConventions],
    settings: Input,
) -> None:
    """Faults each cell that states a term which its swap is not valued with."""
    table = columns.table
    for field, heading in other_columns(table, settings, "type", "instrument"):
        cells = table.texts(field)
        if _END.fullmatch(heading):
            readings = parse_dates(table.cells[field]).readings.values()
            gaps = np.abs([days_between(swaps.maturity, one) for one in readings])
            cause = Text("this is not the swap's maturity")
            _refuse(columns, gaps.min(axis=0) > LONGEST_ROLL, field, cause, settings)
            continue
        term = next((one for one in _TERMS if re.fullmatch(one.headings, heading)), None)
        rows = list(zip(cells, swaps.index, swaps.pays_fixed.tolist(), strict=True))
        for cell, own, pays in set(rows) if term else {(cell, "", False) for cell in cells}:
            if assumed := _contradicted(term, heading, cell, conventions.get(own), pays):
                cause = Text(
                    "{cell} is a term that cannot be valued, since a swap is taken to have"
                    " {assumed}",
                    cell=quoted(cell),
                    assumed=assumed,
                )
                same = [row == (cell, own, pays) if term else row[0] == cell for row in rows]
                _refuse(columns, np.array(same), field, cause, settings)


def _contradicted(
    term: _Term | None, heading: str, cell: str, swap: SwapConventions | None, pays_fixed: bool
) -> str:
    """What we assume, if a cell says otherwise. Some values speak under any heading."""
    word = plain(cell)
    if is_gap(cell):
        return ""
    if term is None:
        if PRODUCT.fullmatch(heading) and _OTHER_PRODUCTS.fullmatch(word):
            return Text("a fixed leg and a floating leg, on a constant notional")
        if _LEG.fullmatch(heading) and _INDEX_PLUS_MARGIN.fullmatch(cell):
            return Text("its margin under the heading margin, in basis points")
        return (
            "Act/360" if "/" in cell and DAY_COUNT_WORDS.get(word, "act/360") != "act/360" else ""
        )
    if swap is None:
        return ""
    lags = {"payment_lag": swap.payment_lag, "fixing_lag": swap.fixing_lag}
    forms = {name: rf"t?{lag}(d|bd|days?|dias?(habiles)?)?" for name, lag in lags.items()}
    received = f"{FLOATING}|f?tiie.*" if pays_fixed else FIXED
    values = term.values.format(received=received, **forms)
    daily = swap.overnight and "reset" in heading and re.fullmatch("1d|daily|diari[ao]", word)
    if daily or re.fullmatch(values, plain(re.sub(r"[.,]0+\b", "", cell))):
        return ""
    return Text(term.assumed, **lags)


def _refuse(columns: Columns, rows: Flags, field: str, cause: str, settings: Input) -> None:
    advice = only_carried(columns.table, field, settings)
    columns.fault_rows(rows, field, Text("{cause}; {advice}", cause=cause, advice=advice))
