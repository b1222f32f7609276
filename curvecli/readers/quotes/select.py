"""Which rows a methodology selects."""

import difflib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress

import numpy as np

from curvecli.conventions.arrays import Flags, Ints, Texts
from curvecli.conventions.indexes import FTIIE, TIIE28
from curvecli.errors import InputError, prefixed
from curvecli.errors.advice import set_option
from curvecli.market_data.provenance import SkippedRows
from curvecli.market_data.tickers import (
    family,
    key_maturity,
    key_type,
    spelling,
)
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import Select
from curvecli.readers.quotes.row_labels import row_codes, row_names, titled_types
from curvecli.readers.tables.raw_table import RawTable

_METHODOLOGIES = {
    "M": "bonos-m",
    "BI": "cetes",
    "S": "udibonos",
    TIIE28.name: "tiie-28",
    FTIIE.name: "ftiie",
}
_ISSUERS = {
    "cetes": "BI",
    "bonos": "M",
    "udibono": "S",
    "bondesd": "LD",
    "bondesf": "LF",
    "bondesg": "LG",
    "bpag28": "IM",
    "bpag91": "IQ",
    "bpa182": "IS",
}


@dataclass(frozen=True, eq=False)
class Selection:
    """The selected rows, and an account of the others."""

    table: RawTable
    names: Texts
    types: Texts
    whole: RawTable
    indices: Ints
    """Where the selected rows are in the `whole` table."""
    other_types: list[str]
    """The type of each row that was passed over for it."""
    passed_over: list[SkippedRows]
    messages: list[Message]

    def passed_over_but(self, code: str, count: int) -> list[SkippedRows]:
        """The account of the others, where that many rows of a type were used after all."""
        others = sorted(self.other_types, key=lambda other: other.upper() != code)[count:]
        return _of_other_types(others) + [one for one in self.passed_over if one.reason != "type"]


def _of_other_types(codes: list[str]) -> list[SkippedRows]:
    return [SkippedRows("type", len(codes), _tally(codes))] if codes else []


def select_rows(
    table: RawTable, select: Select, known: Callable[[str], bool] | None = None
) -> Selection:
    """Selects by type, never by issuer. A file that gives no types is taken whole.

    With no `select.types`, a file of several types is refused, unless `known` tells which to take.
    """
    codes = row_codes(table)
    wanted = {code.upper() if len(code) <= 2 else family(code) for code in select.types}
    asked = _each(codes, lambda code: not wanted or bool({code.upper(), family(code)} & wanted))
    kept = asked & _each(codes, lambda code: not known or known(family(code)))
    passed: list[SkippedRows] = []
    messages = list(table.messages)
    if wanted and not any(codes) and (titled := set(titled_types(table).values()) - {""} - wanted):
        messages.append(Message("no-type.title", titled=titled.pop(), types=listed(select.types)))

    untyped = _each(codes, lambda code: not code)
    if wanted and untyped.any():
        rows = list(compress(table.rows, untyped.tolist()))
        if (kept | untyped).all():
            kept |= untyped
            if not untyped.all():
                names = row_names(table.take(np.flatnonzero(untyped).tolist()))
                pairs = list(zip(names, rows, strict=True))[:20]
                messages += [
                    Message("no-type.taken", name=name or "?", row=row) for name, row in pairs
                ]
        else:
            messages.append(Message("no-type.left", rows=listed(rows)))
    refused = sorted({family(code) for code in compress(codes, asked & ~kept)}) if wanted else []
    if refused:
        messages.append(Message("unpriced-type", types=listed(refused)))
    others = [codes[index] or "?" for index in np.flatnonzero(~kept)]
    passed += _of_other_types(others)
    if others and not kept.any():
        raise _none_of_that_type(table.name, codes, select, refused, known)

    for heading, values in select.where.items():
        kept = _narrow(kept, _where(table, heading, values, kept), "where", passed)
    indices = np.flatnonzero(kept)
    selected, types = table.take(indices.tolist()), list(compress(codes, kept.tolist()))
    names = row_names(selected)

    if select.exclude:
        left = _excluded(selected, names, select.exclude, messages)
        if left.any():
            passed.append(
                SkippedRows("excluded", int(left.sum()), listed(sorted(set(names[left]))))
            )
        chosen, indices = np.flatnonzero(~left).tolist(), indices[~left]
        selected, names, types = selected.take(chosen), names[~left], [types[i] for i in chosen]

    families = {code: family(code) for code in set(types)}
    if not wanted and not known and len(set(families.values()) - {""}) > 1:
        raise InputError(
            Text(
                "{name}: it mixes types, and the methodology selects none: {tally}",
                name=table.name,
                tally=_tally(types, 30),
            ),
            Text("Choose, as in {option}", option=set_option("select.types", [_commonest(types)])),
        )
    if not any(types):
        _refuse_mixed_issuers(selected, pricing=known is not None)
    typed = np.array(list(map(families.__getitem__, types)), dtype=object)
    return Selection(selected, names, typed, table, indices, others, passed, messages)


class NoneSelectedError(InputError):
    """The table has no row that the methodology wants."""


def _none_of_that_type(
    name: str,
    codes: list[str],
    select: Select,
    refused: list[str],
    known: Callable[[str], bool] | None,
) -> NoneSelectedError:
    """`refused` are the types that were asked for and are in the file, but cannot be priced."""
    if refused:
        cause = Text("paper of type {refused} cannot be priced", refused=listed(refused))
    elif select.types:
        cause = Text(
            "no rows of type {types}; it has {tally}",
            types=listed(select.types),
            tally=_tally(codes),
        )
    else:
        cause = Text("none of its types can be priced: {tally}", tally=_tally(codes))
    usable = [code for code in codes if code and (not known or known(family(code)))]
    suited = [_METHODOLOGIES[family(code)] for code in usable if family(code) in _METHODOLOGIES]
    if not usable:
        hint = Text("`curvecli price --help` lists those that can")
    elif suited and not known:
        hint = Text(
            "Choose a methodology for these, as in -m {commonest}", commonest=_commonest(suited)
        )
    else:
        option = set_option("select.types", [_commonest(usable)])
        hint = Text("Choose other types, as in {option}", option=option)
    return NoneSelectedError(prefixed(name, cause), hint)


def _refuse_mixed_issuers(table: RawTable, pricing: bool) -> None:
    """A vector that has lost its types would pass for one kind of paper, if it were taken whole."""
    issuers = table.texts("issuer")
    if len(set(map(issuer_type, set(issuers))) - {None}) > 1:
        issuer = _commonest(list(filter(issuer_type, issuers)))
        option = set_option("select.where", {table.headings["issuer"]: issuer})
        raise InputError(
            Text(
                "{name}: its rows have no type, and are of several kinds: {tally}",
                name=table.name,
                tally=_tally(issuers),
            ),
            Text("Fill in the types, or take one kind, as in {option}", option=option)
            + (f" --type {issuer_type(issuer)}" if pricing else ""),
        )


def issuer_type(issuer: str) -> str | None:
    """The usual type of a government issuer's paper. It is only advice: strips share the issuer."""
    return _ISSUERS.get(plain(issuer))


def _commonest(values: list[str]) -> str:
    return Counter(filter(None, values)).most_common(1)[0][0]


def _each(values: list[str], test: Callable[[str], bool]) -> Flags:
    answers = {value: test(value) for value in set(values)}
    if len(outcomes := set(answers.values())) == 1:
        return np.full(len(values), bool(outcomes.pop()))
    return np.fromiter(map(answers.__getitem__, values), bool, len(values))


def _tally(codes: list[str], most: int = 8) -> str:
    counts = sorted(Counter(codes).items(), key=lambda item: (-item[1], item[0]))
    return listed([f"{code[:20]} ({count:,})" for code, count in counts], most)


def _where(table: RawTable, heading: str, values: tuple[str, ...], among: Flags) -> Flags:
    field = f"where:{heading}"
    if field not in table.cells:
        raise InputError(
            Text(
                "{name}: select.where: no column is headed {heading}",
                name=table.name,
                heading=quoted(heading),
            )
        )
    cells, wanted = table.texts(field), {plain(value) or value for value in values}
    matched = _each(cells, lambda cell: (plain(cell) or cell) in wanted)
    if not (matched & among).any():
        raise NoneSelectedError(
            Text(
                "{name}: select.where: no row has {heading} of {values}; there are {tally}",
                name=table.name,
                heading=heading,
                values=listed(values),
                tally=_tally([cells[index] for index in np.flatnonzero(among)]),
            )
        )
    return matched


def _narrow(kept: Flags, test: Flags, reason: str, passed: list[SkippedRows]) -> Flags:
    if dropped := int((kept & ~test).sum()):
        passed.append(SkippedRows(reason, dropped))
    return kept & test


def _excluded(
    table: RawTable, names: Texts, exclude: tuple[str, ...], messages: list[Message]
) -> Flags:
    """A row with no name goes by its term as written, such as 1x1 or 28d."""
    terms = [
        tenor or days for tenor, days in zip(table.texts("tenor"), table.texts("days"), strict=True)
    ]
    labels = [name or term for name, term in zip(names, terms, strict=True)]

    unwanted = {spelling(name) for name in exclude}
    present = {spelling(label) for label in set(labels)}
    unknown = [name for name in exclude if spelling(name) not in present]
    others = sorted(label for label in set(labels) if spelling(label) not in unwanted)
    meant = {name: label for name in unknown if (label := _probably_meant(name, others))}
    messages += [Message("unknown-exclusion.near", name=name, meant=meant[name]) for name in meant]
    if absent := [name for name in unknown if name not in meant]:
        messages.append(Message("unknown-exclusion", names=listed(absent)))
    return _each(labels, lambda label: spelling(label) in unwanted)


def _probably_meant(name: str, labels: list[str]) -> str | None:
    """The row that a mistyped exclusion stands for. A well-formed key may be of a bond now gone."""
    if maturity := key_maturity(name):
        kind = family(key_type(name))
        same = (one for one in labels if key_maturity(one) == maturity)
        return next((one for one in same if family(key_type(one)) == kind), None)
    if len(name) < 6:
        return None
    holding = [label for label in labels if plain(name) in plain(label)]
    keys = [label for label in labels if key_maturity(label)]
    return next(iter(holding + difflib.get_close_matches(name.upper(), keys, 1, 0.85)), None)
