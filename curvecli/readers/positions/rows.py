"""From the rows of a file to positions, with every bad cell named at once."""

import re

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts
from curvecli.market_data.positions import Positions
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import Input
from curvecli.readers.files.cells import is_error, text
from curvecli.readers.files.source import Source
from curvecli.readers.positions.swap_terms import read_swap_terms
from curvecli.readers.positions.table import OTHER, position_tables
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.numbers import parse_numbers
from curvecli.readers.tables.raw_table import RawTable
from curvecli.record import record

_NOT_HELD = {
    "collateral": "garant|collateral|margen",
    "derivative": "deriv|futur|forward|swap|opci|option",
    "repo": "repo",
    "loan": "prest|lend|lent|loan",
}
_HELD = re.compile("|.*direct.*|holding|held|outright|tenencia|propia|posicionpropia")
_DERIVATIVE_TYPES = re.compile(r"SWP|FWDS?|F[ABCDIMSU](SP)?|O[ACDI]|PUT|CALL", re.IGNORECASE)
"""A vector prices futures and options, whose value is not their number times that price."""
_SHORT, _LONG = (
    re.compile("short|sell|sold|corto|corta|venta|s|v"),
    re.compile("|long|buy|bought|largo|larga|compra|l|b|c"),
)
_SWAP_FIELDS = (
    "index",
    "start",
    "tenor",
    "maturity",
    "rate",
    "notional",
    "pay",
    "margin",
    "period_days",
)
_LARGEST = 1e15


@record
class PositionsFile:
    """One file's positions."""

    positions: Positions
    skipped: list[int]
    """The rows of titles and totals."""
    messages: list[Message]


def read_positions(source: Source, settings: Input) -> PositionsFile:
    """Reads bonds, swaps or both, from every sheet that has any."""
    tables, messages = position_tables(source, settings.encoding), list[Message]()
    parts = [_positions(table, settings, messages) for table in tables]
    if len(sheets := dict.fromkeys(table.sheet for table in tables)) > 1:
        messages.append(Message("many-sheets", name=source.name, sheets=listed(list(sheets))))
    skipped = [number for table in tables for _, number, _ in table.titles]
    return PositionsFile(Positions.joined(parts), skipped, messages)


def _positions(table: RawTable, settings: Input, messages: list[Message]) -> Positions:
    columns = Columns(table)
    for index, (has, should) in table.ragged.items():
        if has < should and index == len(table) - 1 and len(table.ragged) == 1:
            columns.fault(
                index,
                None,
                Text(
                    "the file is cut off: its last row has {has} of {should} fields",
                    has=has,
                    should=should,
                ),
            )
    names, apart = _instruments(table), _apart(table)
    of_swaps = "index" in table.cells and "notional" in table.cells
    is_swap = np.array(
        [
            of_swaps and (bool(index) or not name)
            for index, name in zip(table.texts("index"), names, strict=True)
        ]
    )
    apart[is_swap & (apart == "derivative")] = ""
    held = apart == ""
    quantity = _amounts(columns, "quantity", held & ~is_swap) * _sides(columns, held & ~is_swap)
    quantity = np.where(is_swap, _amounts(columns, "notional", held & is_swap), quantity)
    for index in np.flatnonzero(held & ~is_swap & (names == "")).tolist():
        columns.fault(
            index,
            "instrument" if "instrument" in columns else "series",
            Text("no security is named"),
        )
    terms, labels = read_swap_terms(columns, held & is_swap, quantity, settings, messages)
    for index in np.flatnonzero(~held).tolist():
        columns.faults.pop(index, None)
    columns.raise_faults()
    names = np.where(is_swap & (names == ""), labels, names)
    given = _texts(table, "position")
    return Positions(
        position=np.where(given == "", names, given),
        instrument=names,
        quantity=quantity,
        curve=_texts(table, "curve"),
        apart=apart,
        place=np.full(len(table), table.name, object),
        row=np.array(table.rows, np.float64),
        others=_carried(table, of_swaps),
        **terms,
    )


def _texts(table: RawTable, field: str) -> Texts:
    return np.array(table.texts(field), dtype=object)


def _instruments(table: RawTable) -> Texts:
    """Each row's ticker: its own, or its type, issuer and series joined as vendors join them."""
    parts = zip(
        *(table.texts(field) for field in ("instrument", "type", "issuer", "series")), strict=True
    )
    return np.array(
        [
            own
            if own.count("_") == 2 or not series
            else f"{code.removesuffix('.0')}_{issuer}_{series}"
            for own, code, issuer, series in parts
        ],
        dtype=object,
    )


def _apart(table: RawTable) -> Texts:
    """A kind of investment that is not known to be a holding is never valued as one."""

    def reason(kind: str, code: str) -> str:
        if (
            not _HELD.fullmatch(word := plain(kind))
            and not _SHORT.fullmatch(word)
            and not _LONG.fullmatch(word)
        ):
            return next(
                (name for name, stem in _NOT_HELD.items() if re.search(stem, word)), "other"
            )
        return "derivative" if _DERIVATIVE_TYPES.fullmatch(code) else ""

    codes = [name.partition("_")[0] if name.count("_") == 2 else "" for name in _instruments(table)]
    pairs = list(zip(table.texts("holding"), codes, strict=True))
    reasons = {pair: reason(*pair) for pair in set(pairs)}
    return np.array([reasons[pair] for pair in pairs], dtype=object)


def _sides(columns: Columns, rows: Flags) -> Floats:
    """−1 where a column says that the position is short."""
    signs = np.ones(len(rows))
    for field in ("side", "holding"):
        words = columns.table.texts(field)
        short = {word for word in set(words) if _SHORT.fullmatch(plain(word))}
        unknown = {word for word in set(words) - short if not _LONG.fullmatch(plain(word))}
        signs[[word in short for word in words]] = -1
        if field == "side":
            columns.unreadable(
                (i for i, word in enumerate(words) if word in unknown and rows[i]),
                field,
                Text("long or short"),
            )
    for index in np.flatnonzero(rows & (signs < 0)).tolist():
        if text(columns.table.cells["quantity"][index]).startswith(("-", "−", "(")):
            columns.fault(
                index, "quantity", Text("a short position has a minus sign too; keep only one")
            )
    return signs


def _amounts(columns: Columns, field: str, rows: Flags) -> Floats:
    """`1,500` is fifteen hundred, as in Mexico. `1.500` is refused unless its column settles it."""
    cells, mark = columns.table.cells.get(field, [""] * len(rows)), columns.usual_mark or "."
    parsed = parse_numbers(cells, usual_mark=mark)
    torn = re.compile(rf"\(?[-−]?\$? ?[1-9]\d{{0,2}}\{mark}\d{{3}}\)?")
    doubted = np.array(
        [
            not parsed.mark and isinstance(cell, str) and bool(torn.fullmatch(cell.strip()))
            for cell in cells
        ]
    )
    for index in np.flatnonzero(
        rows & (doubted | parsed.percent | ~(np.abs(parsed.values) < _LARGEST))
    ).tolist():
        cell = text(cells[index])
        cause = (
            Text("cannot read {text} as a number", text=quoted(cell))
            if cell or is_error(cells[index])
            else Text("the {field} is blank", field=Text(field))
        )
        if doubted[index]:
            cause = Text(
                "{cell} could be thousands or decimals; write it without the separator",
                cell=quoted(cell),
            )
        columns.fault(index, field, cause)
    return parsed.values


def _carried(table: RawTable, of_swaps: bool) -> dict[str, Texts]:
    """All but what the table of positions already shows, and a swap's terms."""
    shown = ("position", "instrument", "quantity", "curve", *(_SWAP_FIELDS if of_swaps else ()))
    return {
        field.removeprefix(OTHER) if field.startswith(OTHER) else table.headings[field]: _texts(
            table, field
        )
        for field in table.cells
        if field not in shown
    }
