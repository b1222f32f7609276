"""A wide history, date by tenor or date by bond, as the long table that it stands for."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import replace

from curvecli.conventions.tenors import tenor_days
from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.market_data.tickers import is_vendor_key
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import Input
from curvecli.readers.files.cells import Cell, is_gap, text
from curvecli.readers.tables.layouts import CODED_UNITS, CORNER_UNITS, PLAIN
from curvecli.readers.tables.numbers import parse_numbers
from curvecli.readers.tables.raw_table import RawTable

_CODE = re.compile(r"(\D*[^\W\d_])[\W_]*(\d{1,3}(?:\.\d\d?)?)[ _-]?([^\W\d_]*)\.?")
"""Letters, one number, and perhaps its unit. A spread's code, such as `T10Y2Y`, has two."""
_KNOWN_UNITS = {code.lower(): unit for unit, codes in CODED_UNITS.items() for code in codes}


def melt(
    table: RawTable, known_names: Container[str], value: str, settings: Input
) -> RawTable | None:
    """A row for each cell that is not a gap, or None unless the headings are tenors or bonds.

    `value` is the field that a bond's cells hold; a tenor's hold a rate.
    """
    table = _without_second_header(table)
    headings = {
        name: heading for name, heading in table.headings.items() if name.startswith("series:")
    }
    words, messages = list(headings.values()), list(table.messages)
    bonds = sum(word in known_names or is_vendor_key(word) for word in words)
    plain_tenors = sum(tenor_days(word) is not None for word in words)
    if bonds and plain_tenors <= len(words) / 2:
        label, terms = "instrument", {word: word for word in words}
    else:
        label, value, terms = "tenor", "yield", heading_tenors(words, settings, table.name)
        if len(terms) <= len(words) / 2 and not settings.tenors:
            return None
    if unknown := [word for word in words if word not in terms]:
        headings = {name: heading for name, heading in headings.items() if heading in terms}
        messages.append(Message("other-columns", names=listed(unknown)))

    indices, values, labels = list[int](), list[Cell](), list[str]()
    for name, heading in headings.items():
        cells = table.cells[name]
        gaps = {cell for cell in set(cells) if is_gap(cell)}
        filled = (
            [at for at, cell in enumerate(cells) if cell not in gaps] if gaps else range(len(cells))
        )
        indices += filled
        values += [cells[index] for index in filled] if gaps else cells
        labels += [heading] * len(filled)

    others = {name: cells for name, cells in table.cells.items() if not name.startswith("series:")}
    ragged = table.ragged
    return replace(
        table,
        layout=replace(table.layout, name="wide history")
        if table.layout == PLAIN
        else table.layout,
        headings={"date": table.headings["date"], label: Text("headings"), value: Text("cells")},
        cells={name: [cells[index] for index in indices] for name, cells in others.items()}
        | {label: list(map(terms.__getitem__, labels)), value: values},
        rows=[table.rows[index] for index in indices],
        titles=[title for title in table.titles if title[0] == 0],
        ragged={new: ragged[old] for new, old in enumerate(indices) if old in ragged}
        if ragged
        else {},
        melted=labels,
        messages=messages,
        unused=[*table.unused, *unknown],
        term_unit=CORNER_UNITS.get(plain(table.headings["date"])),
    )


def _without_second_header(table: RawTable) -> RawTable:
    """The Bank of England heads its columns twice: `months:`, and then `years:`."""
    first = table.cells["date"][0]
    return table.take(list(range(1, len(table)))) if plain(text(first)) in CORNER_UNITS else table


def heading_tenors(headings: Sequence[str], settings: Input, file: str) -> dict[str, str]:
    """The tenor, or the bare term, of each heading that gives one."""
    mapped = {plain(heading): tenor for heading, tenor in settings.tenors.items()}
    if absent := [one for one in settings.tenors if plain(one) not in map(plain, headings)]:
        raise InputError(
            Text(
                "{name}: input.columns: no column is headed {heading}",
                name=file,
                heading=quoted(absent[0]),
            )
        )
    given = [heading for heading in headings if plain(heading) in mapped or _is_term(heading)]
    stated = {heading: mapped.get(plain(heading), heading) for heading in given}
    codes = {one: code for one in headings if not _is_term(one) and (code := _CODE.fullmatch(one))}
    read = {one: _coded_tenor(code, settings) for one, code in codes.items() if one not in stated}
    coded = {heading: tenor for heading, tenor in read.items() if tenor}
    if not stated and not coded:
        _refuse_unitless([code for code in codes.values() if not code[3]], file)
    families = {one: plain(code[1]) for one, code in codes.items() if one in stated | coded}
    terms = [tenor_days(tenor) for tenor in (*stated.values(), *coded.values())]
    repeated = len(set(terms) - {None}) < sum(term is not None for term in terms)
    if coded and (repeated or len(set(families.values()) & set(_KNOWN_UNITS)) > 1):
        if mapped:
            return stated
        largest = Counter(families.values()).most_common(1)[0][0]
        own = {heading: coded[heading] for heading in coded if families[heading] == largest}
        raise InputError(
            Text(
                "{file}: these columns seem to be of more than one curve: {headings}",
                file=file,
                headings=listed(headings, 12),
            ),
            Text(
                "Give the tenor of each one to use, as in {option}",
                option=set_option("input.columns", own),
            ),
        )
    return stated | coded


def _is_term(heading: str) -> bool:
    return tenor_days(heading) is not None or not parse_numbers([heading]).bad


def _coded_tenor(code: re.Match[str], settings: Input) -> str | None:
    unit = code[3] or _KNOWN_UNITS.get(plain(code[1])) or settings.term_unit
    tenor = f"{float(code[2]):g} {unit}"
    return tenor if unit and tenor_days(tenor) else None


def _refuse_unitless(codes: list[re.Match[str]], file: str) -> None:
    """One code with several numbers is a curve. Several codes are likelier the names of bonds."""
    if len(codes) > 1 and len({plain(code[1]) for code in codes}) == 1:
        raise InputError(
            Text(
                "{file}: the numbers in the headings {codes} could be days, months or years",
                file=file,
                codes=listed([code[0] for code in codes], 3),
            ),
            Text(
                "{term_unit_hint}. If they name bonds, give their terms with --instruments",
                term_unit_hint=TERM_UNIT_HINT,
            ),
        )


TERM_UNIT_HINT = Text(
    "Add --set input.term_unit=years, --set input.term_unit=months or --set input.term_unit=days"
)
