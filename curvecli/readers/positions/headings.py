"""What the other columns of a file of positions may state, by their headings.

Each pattern must match a whole heading, in its `plain` form.
"""

import re
from collections.abc import Iterator

from curvecli.errors.advice import set_option
from curvecli.messages.language import Text
from curvecli.messages.text import plain
from curvecli.methodology.schema import Input
from curvecli.readers.positions.table import OTHER
from curvecli.readers.tables.raw_table import RawTable

PORTFOLIO = re.compile(
    r".*(fondo|fund|cartera|portafolio|portfolio|siefore|operadora|cuenta|account|cliente|client"
    r"|contrato|mandato|libro|book|mesa|desk).*"
)
"""The columns that tell portfolios apart."""
DESCRIPTIVE = re.compile(
    rf"{PORTFOLIO.pattern}|.*(plazo|term|tenor|horizon|tramo|bucket|duraci|duration|vida|vencim"
    r"|matur|segment|curv|liquid|recom|estrateg|strateg|serie).*"
)
"""The columns in which `short` or `Corto` is a name or a term, and no side."""
SIDE = re.compile(
    r"(tipo(de)?)?(posicion|position|pos|operacion|oper|op|movimiento|transaccion|sentido|lado"
    r"|direccion|naturaleza|postura|signo|side|direction|dir|sign|way|action|accion)"
    r"(cv|bs|ls|lc|compraventa|buysell|longshort|larg[ao]cort[ao])?"
    r"|(trade|position|transaction|operation|deal)(type|side|direction)?|type|tipo"
    r"|cv|bs|ls|lc|compraventa|buysell|longshort|larg[ao]cort[ao]|cort[ao]larg[ao]"
)
PRODUCT = re.compile(
    r"(tipo(de)?)?(product[o]?|instrumento|activo|swap)(type)?|type|tipo|categoria"
)

VALUATION_DATE = re.compile(
    r"f(ec|echa)?(de|del)?(la)?(val(uacion)?|pos(icion)?|corte|cartera|reporte|informacion|proceso"
    r"|saldo)|(val(uation)?|pos(ition)?|holdings?|report|portfolio|business|cob|nav)date"
    r"|asof(date)?|corte|cob"
)
ANY_DATE = re.compile("fecha|date|dia|day")
OTHER_DATE = re.compile(
    r".*(compra|operaci|adquis|concert|alta|trade|purchas|acquis|buy|open|deal|venta|sale|liquid"
    r"|settle|valor|value|venc|matur|cupon|coupon|emisi|issue|inicio|start|fin|end|pago|pay).*"
)
"""The dates of a trade or of a security, which never say which day a row is of."""
OPENING_DATE = re.compile(
    r"f(echa)?(de)?(compra|operacion|adquisicion|concertacion|alta)"
    r"|(trade|purchase|acquisition|buy|open|deal)date"
)
CLOSING_DATE = re.compile(r"f(echa)?(de)?(venta|baja|cancelacion)|(sale|sell|unwind|cancel)date")


def other_columns(table: RawTable, settings: Input, *fields: str) -> Iterator[tuple[str, str]]:
    """The field and the plain heading of each column that gives no known field, and of `fields`.

    Those that `input.carried` lists are left out.
    """
    carried = set(map(plain, settings.carried))
    for field, heading in table.headings.items():
        if (field.startswith(OTHER) or field in fields) and plain(heading) not in carried:
            yield field, plain(heading)


def only_carried(table: RawTable, field: str, settings: Input) -> str:
    """The advice for a column that does not state what it seems to."""
    option = set_option("input.carried", [*settings.carried, table.headings[field]])
    return Text("if the column means something else, add {option}", option=option)
