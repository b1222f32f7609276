"""Each row's name and type."""

import re
import unicodedata

import numpy as np

from curvecli.conventions.arrays import Texts
from curvecli.conventions.indexes import FTIIE
from curvecli.instruments.security_types import CORPORATE_FACES
from curvecli.market_data.tickers import (
    family,
    is_vendor_key,
    key_type,
    type_in_title,
)
from curvecli.readers.files.cells import is_error, is_gap
from curvecli.readers.quotes.vector_swaps import is_vector_swap
from curvecli.readers.tables.raw_table import RawTable

_LONGEST_NAME = 200


def types_in(table: RawTable) -> set[str]:
    """The types of a table's rows."""
    return {family(code) for code in set(row_codes(table)) if code}


def row_codes(table: RawTable) -> list[str]:
    """Each row's type: from its column, else its key, else the title of its block."""
    codes = table.texts("type")
    if untidy := {code: tidy for code in set(codes) if (tidy := _tidy_code(code)) != code}:
        codes = [untidy.get(code, code) for code in codes]
    if mcc := {code for code in set(codes) if code.upper() == "MCC"}:
        rows = zip(codes, table.texts("issuer"), table.texts("instrument"), strict=True)
        codes = [FTIIE.name if row[0] in mcc and is_vector_swap(*row) else row[0] for row in rows]
    if all(codes):
        return codes
    keys = table.texts("instrument")
    if any(map(is_vendor_key, set(keys))):
        by_key = {key: key_type(key) for key in set(keys)}
        codes = [code or by_key[key] for code, key in zip(codes, keys, strict=True)]
    return codes if any(codes) else _block_codes(table)


def _tidy_code(code: str) -> str:
    """A type as it was meant: a stray period must not hide a row, and an error cell is no type."""
    if is_error(code) or code.lower() in ("#n/a", "#n/d"):
        return ""
    return without_point(unicodedata.normalize("NFKC", code).rstrip("."))


def without_point(code: str) -> str:
    """A code such as `91` that a program took for a number, and wrote as `91.0`."""
    return code[:-2] if re.fullmatch(r"\d+\.0", code) else code


def titled_types(table: RawTable) -> dict[int, str]:
    """For each titled block: where it starts, and the type that its titles name, if any."""
    blocks: dict[int, str] = {}
    for start, _, title in table.titles:
        code = type_in_title(title)
        if start < len(table) and (code or start in table.blocks):
            blocks[start] = code or blocks.get(start, "")
    return blocks


def _block_codes(table: RawTable) -> list[str]:
    """One title over a whole file may be only its subject; several tell its blocks apart."""
    codes, blocks = [""] * len(table), titled_types(table)
    if len(blocks) > 1:
        for (start, code), end in zip(blocks.items(), [*list(blocks)[1:], len(table)], strict=True):
            codes[start:end] = [code] * (end - start)
    return codes


def row_names(table: RawTable) -> Texts:
    """Each row's name: as written, or from its type, issuer and series."""
    written = table.texts("instrument")
    tidied = {name: "" if is_gap(name) else name[:_LONGEST_NAME] for name in set(written)}
    names = list(map(tidied.__getitem__, written))
    if "series" in table.cells:
        parts = zip(*(table.texts(field) for field in ("type", "issuer", "series")), strict=True)
        for index, (code, issuer, series) in enumerate(parts):
            if code.endswith(".0") or series.endswith(".0"):
                code, series = without_point(code), without_point(series)
            # A spreadsheet takes a series such as 091224 for a number, and writes it as one.
            if number := re.fullmatch(r"(\d{2,3})[,.'\s]?(\d{3})", series):
                # Only government paper has six digits, its maturity, as its series.
                series = number[1].zfill(0 if code.upper() in CORPORATE_FACES else 3) + number[2]
            if series and code and (issuer or not names[index]) and names[index].count("_") != 2:
                names[index] = f"{code}_{issuer or family(code)}_{series}"
            names[index] = names[index] or "_".join(filter(None, (issuer, series)))
            names[index] = names[index][:_LONGEST_NAME]
    return np.array(names, dtype=object)
