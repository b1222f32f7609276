"""Swap quotes inside a vector, which lists them as type `MCC` with the rate in a price column."""

from dataclasses import replace

from curvecli.conventions.arrays import Texts
from curvecli.market_data.tickers import VECTOR_OFFER, VECTOR_SWAP
from curvecli.readers.tables.raw_table import RawTable


def is_vector_swap(code: str, issuer: str, key: str) -> bool:
    """Whether a row of that type, issuer and key is an F-TIIE swap."""
    return bool(VECTOR_SWAP.fullmatch(f"{code}_{issuer}_X") or VECTOR_SWAP.fullmatch(key))


def are_vector_swaps(names: Texts) -> bool:
    """Whether rows of these names are all such swaps."""
    return all(map(VECTOR_SWAP.fullmatch, names))


def as_swap_quotes(table: RawTable, names: Texts) -> RawTable:
    """Rows that are each a side of such a swap, as a table of tenors and rates."""
    keys = [VECTOR_SWAP.fullmatch(name) or VECTOR_OFFER.fullmatch(name) for name in names]
    rate = next(name for name in ("dirty", "clean", "price", "yield") if name in table.cells)
    tenor = "series" if "series" in table.cells else "instrument"
    kept = [name for name in ("date", "instrument", "type", "issuer") if name in table.cells]
    fields = {name: name for name in kept} | {"tenor": tenor, "yield": rate}
    cells = {name: table.cells[source] for name, source in fields.items()}
    cells["tenor"] = [key[1] for key in keys if key]
    headings = {name: table.headings[source] for name, source in fields.items()}
    others = [heading for heading in table.headings.values() if heading not in headings.values()]
    return replace(table, cells=cells, headings=headings, unused=table.unused + others)
