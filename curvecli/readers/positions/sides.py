"""Whether each row is long or short, or no holding at all. A column is judged by its values too."""

import re
from collections.abc import Callable

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import plain, quoted
from curvecli.methodology.schema import Input
from curvecli.readers.files.cells import is_gap
from curvecli.readers.positions.headings import (
    DESCRIPTIVE,
    PRODUCT,
    SIDE,
    only_carried,
    other_columns,
)
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.raw_table import RawTable

_NOT_HELD = {
    "collateral": re.compile(r"garant.*|col+ateral.*|margen"),
    "derivative": re.compile(r"deriv.*|futur.*|forwards?|swaps?|opcion(es)?|options?"),
    "repo": re.compile(r"repos?|reportos?|reportad.*|repurchase"),
    "loan": re.compile(r"prest.*|lend.*|lent|loan.*"),
}
"""By a word of the kind of investment."""
_HELD = re.compile(
    r"|(?!.*indirect).*direct.*|holding|held|outright|tenencia|propia|posicionpropia"
    r"|.*(negocia|paralaventa|paravender|a(l|su)?vencimiento|paracobrar).*|ifn|ifcv|ifcpi"
    r"|.*(trading|forsale|tomaturity)|afs|htm"
)
"""These include the accounting categories of a holding."""
_DERIVATIVE_TYPES = re.compile(r"SWP|FWDS?|F[ABCDIMSU](SP)?|O[ACDI]|PUT|CALL", re.IGNORECASE)
"""A vector prices futures and options, whose value is not their number times that price."""

_OUTRIGHT = r"(en)?direct[ao]|definitiva|spot|md|mismodia|\d+h\w*"
_SOLD = re.compile(
    rf"(posicion)?cortas?|ventas?(encorto|{_OUTRIGHT})?|encorto|vendid[oa]s?|vende(dor|dora|r)?"
    r"|(short)?(sell|sold|sale|seller)|(sell|sold)(short|toopen)|shortposition"
)
_LIABILITY = re.compile("pasiv[ao]")
_LIKE_SOLD = re.compile(r"(venta|vta|sell|sold|short(?!term|dur|end)).*|pasiv[ao]")
"""Under a heading of sides, these are never passed over."""
_SHORT_FLAG = re.compile(r"(is|es|en|ventaen|posicion)?(short|cort[ao])(flag|position|sale)?")
_YES = ("si", "s", "yes", "y", "true", "verdadero", "1", "x")
_SHORT = re.compile(rf"{_SOLD.pattern}|shorts?|cortos?|s|v|vta")
"""Besides the words that can only be a side, those that could be a term or a name."""
_LONG = re.compile(
    rf"(posicion)?larg[ao]s?|long(s|position)?|compras?({_OUTRIGHT})?|comprad[oa]s?|comprador"
    r"|comprar|buy(er|toopen)?|bought|purchase|l|b|c|cpa"
)
_SIGNS = {"-1": -1, "1": 1, "+1": 1, "+": 1}


def exclusion_reasons(table: RawTable, names: Texts, settings: Input) -> Texts:
    """Why each row is no holding of its security; blank if it is one.

    A kind of investment that is not known to be a holding is never valued as one.
    """

    def of_kind(kind: str) -> str:
        return _not_held(kind) or ("" if _HELD.fullmatch(plain(kind)) or _sign(kind) else "other")

    def of_product(product: str) -> str:
        """Only its opening words count, since `Bono con garantía` is a holding."""
        return _not_held(re.sub(r"(?i)^operaci.n(es)? de ", "", product).partition(" ")[0])

    codes = [name.partition("_")[0] if name.count("_") == 2 else "" for name in names]
    readings: list[tuple[list[str], Callable[[str], str]]] = [(table.texts("holding"), of_kind)]
    for field, heading in other_columns(table, settings, *_spare_type(table)):
        if SIDE.fullmatch(heading) or PRODUCT.fullmatch(heading):
            readings.append((table.texts(field), of_product))
    reasons = np.full(len(table), "", object)
    for cells, reason in [*readings, (codes, _of_type)]:
        known = {cell: reason(cell) for cell in set(cells)}
        if any(known.values()):
            own = np.array([known[cell] for cell in cells], object)
            reasons = np.where(reasons == "", own, reasons)
    return reasons


def _not_held(kind: str) -> str:
    words = [plain(word) for word in re.split(r"[\s/_-]+", kind)]
    return next((name for name, form in _NOT_HELD.items() if any(map(form.fullmatch, words))), "")


def _of_type(code: str) -> str:
    return "derivative" if _DERIVATIVE_TYPES.fullmatch(code) else ""


def _spare_type(table: RawTable) -> tuple[str, ...]:
    """A column headed `type` names no security where there is no series beside it."""
    return () if "series" in table.cells else ("type",)


def signed_quantities(
    columns: Columns, quantity: Floats, rows: Flags, settings: Input, messages: list[Message]
) -> tuple[Floats, list[str]]:
    """The quantities of `rows`, negative where a column says short, and the fields of sides."""
    table, sides = columns.table, np.zeros(len(rows))
    found = _side_columns(columns, quantity, rows, settings, messages)
    for field, signs in found.items():
        short, minus = rows & (signs < 0), quantity < 0
        # A file may give every short position its minus sign as well, but not only some of them.
        doubled = short & minus & (short & (quantity > 0)).any()
        causes = {
            Text("a short position has a minus sign too; keep only one"): doubled,
            Text("the position is long, and its quantity is negative"): rows & (signs > 0) & minus,
            Text("another column gives the opposite side"): rows & (signs * sides < 0),
        }
        for cause, faulty in causes.items():
            columns.fault_rows(faulty, field, cause)
        if field not in ("side", "holding") and (count := (short & ~minus).sum()):
            messages.append(Message("side-column", heading=table.headings[field], count=count))
        sides = np.where(signs != 0, signs, sides)
    return np.where(sides < 0, -np.abs(quantity), quantity), list(found)


def check_swap_sides(columns: Columns, pays_fixed: Flags, settings: Input) -> None:
    """To buy a swap is to pay its fixed rate. A side that says otherwise is a fault."""
    table, said = columns.table, np.where(pays_fixed, 1, -1)
    for field, heading in other_columns(table, settings, "position", "holding", "type"):
        if SIDE.fullmatch(heading) or field == "holding":
            words = table.texts(field)
            # A swap may well be named `long` or `S`.
            known = {
                word: _sign(word) * (field != "position" or bool(_SOLD.fullmatch(plain(word))))
                for word in set(words)
            }
            for index in np.flatnonzero(
                np.array([known[one] for one in words]) * said < 0
            ).tolist():
                cause = Text(
                    "{word} contradicts pay, since to buy a swap is to pay fixed; {advice}",
                    word=quoted(words[index]),
                    advice=only_carried(table, field, settings),
                )
                columns.fault(index, field, cause)


def _side_columns(
    columns: Columns, quantity: Floats, rows: Flags, settings: Input, messages: list[Message]
) -> dict[str, Floats]:
    """For each column that states a side: −1 where it is short, 1 where long, and else 0."""
    table, found = columns.table, dict[str, Floats]()
    stated = [
        (name, plain(table.headings[name])) for name in ("side", "holding") if name in columns
    ]
    others = other_columns(table, settings, "position", *_spare_type(table))
    for field, heading in [*stated, *others] if rows.any() else ():
        named = field in ("side", "holding") or bool(SIDE.fullmatch(heading))
        if not named and DESCRIPTIVE.fullmatch(heading):
            continue
        words, unsigned = np.array(table.texts(field), object), rows & (quantity > 0)
        # Under `Tipo`, `Corto` is as likely to be a term as a side.
        if marks := _YES if _SHORT_FLAG.fullmatch(heading) else ("corto",) * (heading == "tipo"):
            marked = [word for word in set(words) if plain(word) in marks]
            _refuse_doubted(columns, field, unsigned & np.isin(words, marked), settings)
        meanings = _meanings(set(words[rows]), heading)
        if field not in ("side", "holding") and not _states_sides(meanings, field, named):
            continue
        signs = np.array([meanings.get(word, 0) for word in words], np.float64)
        if named:
            unknown = np.isnan(signs) & rows & (field != "holding")
            columns.unreadable(np.flatnonzero(unknown), field, Text("long or short"))
            found[field] = np.nan_to_num(signs)
        elif len(short := words[unsigned & (signs < 0)]) and plain(short[0]).startswith("corto"):
            messages.append(
                Message("side-column.not", heading=table.headings[field], word=short[0])
            )
        else:
            _refuse_doubted(columns, field, unsigned & (signs < 0), settings)
    return found


def _refuse_doubted(columns: Columns, field: str, rows: Flags, settings: Input) -> None:
    """Faults the first of the rows that seem short, under a heading that does not settle it."""
    for index in np.flatnonzero(rows)[:1].tolist():
        cause = Text(
            "{word} may mean a short position. If it does, make the quantity negative; {advice}",
            word=quoted(columns.table.texts(field)[index]),
            advice=only_carried(columns.table, field, settings),
        )
        columns.fault(index, field, cause)


def _sign(word: str) -> int:
    if _SHORT.fullmatch(plain(word)):
        return -1
    return 1 if _LONG.fullmatch(plain(word)) else _SIGNS.get(word.replace("−", "-"), 0)


def _meanings(words: set[str], heading: str) -> dict[str, float]:
    """0 for a word that names no side, and NaN for one that is not understood."""
    meanings = {
        word: _sign(word) or (0 if is_gap(word) or _HELD.fullmatch(plain(word)) else np.nan)
        for word in words
    }
    if "-" in words and ("+" in words or heading.startswith("sign")):
        meanings["-"] = -1
    letters = {plain(word): word for word in words}
    # Beside L, C is `corta`. Beside V it is `compra`. Alone under `Posición`, it may be either.
    if "c" in letters and ("l" in letters or heading.endswith(("lc", "largacorta", "largocorto"))):
        meanings[letters["c"]] = -1
    elif "c" in letters and "v" not in letters and heading.endswith("posicion"):
        meanings[letters["c"]] = np.nan
    return meanings


def _states_sides(meanings: dict[str, float], field: str, named: bool) -> bool:
    """Whether a column that may hold something else holds sides."""
    short = [plain(word) for word, sign in meanings.items() if sign < 0]
    if named and any(map(_SOLD.fullmatch, short)):
        return True
    # A position may be named `Venta marzo`.
    doubted = _LIABILITY if field == "position" else _LIKE_SOLD
    if named and any(doubted.fullmatch(plain(word)) for word in meanings):
        return True
    if any(map(np.isnan, meanings.values())):
        return False
    if any(len(word) > 1 for word in short):
        return True
    if not short:
        long = [plain(word) for word, sign in meanings.items() if sign and len(word) > 2]
        return named and any(field != "position" or word != "long" for word in long)
    # A letter alone may be a type of security, or a position's name.
    return named and (field not in ("position", "type") or 1 in meanings.values())
