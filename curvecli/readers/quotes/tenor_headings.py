"""The tenor that heads each column of a wide history: `10Y`, `120`, or inside a code, `DGS10`."""

import re
from collections import Counter
from collections.abc import Sequence

from curvecli.conventions.tenors import tenor_days
from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.messages.language import Text
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import Input
from curvecli.readers.tables.layouts import CODED_UNITS
from curvecli.readers.tables.numbers import parse_numbers

_CODE = re.compile(r"(\D*[^\W\d_])[\W_]*(\d{1,3}(?:\.\d\d?)?)[ _-]?([^\W\d_]*)\.?")
"""Letters, one number, and perhaps its unit. A spread's code, such as `T10Y2Y`, has two."""
_KNOWN_UNITS = {code.lower(): unit for unit, codes in CODED_UNITS.items() for code in codes}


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
