"""Each row's name and type, and which rows a methodology selects."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Flags, Texts
from curvecli.errors import InputError, listed, quoted
from curvecli.inputs.cells import is_gap, plain
from curvecli.inputs.keys import family, is_vendor_key, key_type, type_in_title
from curvecli.inputs.table import Table
from curvecli.market import PassedOver
from curvecli.methodology.schema import Select
from curvecli.notices import Notice

_LONGEST_NAME = 200


@dataclass(frozen=True)
class Selection:
    """The selected rows, and an account of the others."""

    table: Table
    names: Texts
    types: Texts
    rows_read: int
    passed_over: list[PassedOver]
    notices: list[Notice]


def select_rows(
    table: Table, select: Select, known: Callable[[str], bool] | None = None
) -> Selection:
    """Selects by type, never by issuer. A file that gives no types is taken whole.

    With no `select.types`, a file of several types is refused, unless `known` tells which to take.
    """
    codes = _codes(table)
    wanted = {code.upper() if len(code) <= 2 else family(code) for code in select.types}
    kept = _each(codes, lambda code: not wanted or bool({code.upper(), family(code)} & wanted))
    if known:
        kept &= _each(codes, lambda code: known(family(code)))
    passed: list[PassedOver] = []
    notices = list(table.notices)
    if wanted and not any(codes) and (titled := set(_titles(table).values()) - {""} - wanted):
        notices.append(Notice("no-type.title", titled=titled.pop(), types=listed(select.types)))

    untyped = _each(codes, lambda code: not code)
    if wanted and untyped.any():
        rows = [table.rows[index] for index in np.flatnonzero(untyped)]
        if (kept | untyped).all():
            kept |= untyped
            if not untyped.all():
                names = _names(table.take(np.flatnonzero(untyped).tolist()))
                pairs = list(zip(names, rows, strict=True))[:20]
                notices += [
                    Notice("no-type.taken", name=name or "?", row=row) for name, row in pairs
                ]
        else:
            notices.append(Notice("no-type.left", rows=listed(rows)))
    if not kept.all():
        others = _tally([codes[index] or "?" for index in np.flatnonzero(~kept)])
        passed.append(PassedOver("type", int((~kept).sum()), others))
        if not kept.any():
            raise NoneSelectedError(
                f"{table.name}: no rows of type {listed(select.types) or 'that can be priced'};"
                f" it has {others}",
                "Choose another methodology with -m, or other types with --set 'select.types=[…]'",
            )

    for heading, values in select.where.items():
        kept = _narrow(kept, _where(table, heading, values, kept), "where", passed)
    chosen = np.flatnonzero(kept).tolist()
    selected, types = table.take(chosen), [codes[index] for index in chosen]
    names = _names(selected)

    if select.exclude:
        left = _excluded(selected, names, select.exclude, notices)
        if left.any():
            passed.append(PassedOver("excluded", int(left.sum()), listed(sorted(set(names[left])))))
        chosen = np.flatnonzero(~left).tolist()
        selected, names, types = selected.take(chosen), names[~left], [types[i] for i in chosen]

    families = {code: family(code) for code in set(types)}
    if not wanted and not known and len(set(families.values()) - {""}) > 1:
        raise InputError(
            f"{table.name}: it mixes types, and the methodology selects none: {_tally(types, 30)}",
            "Choose with --set 'select.types=[…]'",
        )
    typed = np.array(list(map(families.__getitem__, types)), dtype=object)
    return Selection(selected, names, typed, len(table), passed, notices)


class NoneSelectedError(InputError):
    """The table has no row that the methodology wants."""


def _each(values: list[str], test: Callable[[str], bool]) -> Flags:
    answers = {value: test(value) for value in set(values)}
    return np.fromiter(map(answers.__getitem__, values), bool, len(values))


def _tally(codes: list[str], most: int = 8) -> str:
    counts = sorted(Counter(codes).items(), key=lambda item: (-item[1], item[0]))
    return listed([f"{code[:20]} ({count:,})" for code, count in counts], most)


def _codes(table: Table) -> list[str]:
    """Each row's type: from its column, else its key, else the title of its block."""
    codes = table.texts("type")
    if all(codes):
        return codes
    keys = table.texts("instrument")
    if any(map(is_vendor_key, set(keys))):
        by_key = {key: key_type(key) for key in set(keys)}
        codes = [code or by_key[key] for code, key in zip(codes, keys, strict=True)]
    return codes if any(codes) else _block_codes(table)


def _titles(table: Table) -> dict[int, str]:
    """For each titled block: where it starts, and the type that its titles name, if any."""
    blocks: dict[int, str] = {}
    for start, _, title in table.titles:
        code = type_in_title(title)
        if start < len(table) and (code or start in table.blocks):
            blocks[start] = code or blocks.get(start, "")
    return blocks


def _block_codes(table: Table) -> list[str]:
    """One title over a whole file may be only its subject; several tell its blocks apart."""
    codes, blocks = [""] * len(table), _titles(table)
    if len(blocks) > 1:
        for (start, code), end in zip(blocks.items(), [*list(blocks)[1:], len(table)], strict=True):
            codes[start:end] = [code] * (end - start)
    return codes


def _names(table: Table) -> Texts:
    written = table.texts("instrument")
    tidied = {name: "" if is_gap(name) else name[:_LONGEST_NAME] for name in set(written)}
    names = list(map(tidied.__getitem__, written))
    if "series" in table.cells:
        parts = zip(*(table.texts(field) for field in ("type", "issuer", "series")), strict=True)
        for index, (code, issuer, series) in enumerate(parts):
            # A spreadsheet takes a series such as 091224 for a number, and writes it as one.
            if number := re.fullmatch(r"(\d{2,3})[,.'\s]?(\d{3})(\.0)?", series):
                series = number[1].zfill(3) + number[2]
            if series and code and (issuer or not names[index]) and names[index].count("_") != 2:
                names[index] = f"{code}_{issuer or family(code)}_{series}"
            names[index] = names[index] or "_".join(filter(None, (issuer, series)))
            names[index] = names[index][:_LONGEST_NAME]
    return np.array(names, dtype=object)


def _where(table: Table, heading: str, values: tuple[str, ...], among: Flags) -> Flags:
    field = f"where:{heading}"
    if field not in table.cells:
        raise InputError(f"{table.name}: select.where: no column is headed {quoted(heading)}")
    cells, wanted = table.texts(field), {plain(value) or value for value in values}
    matched = _each(cells, lambda cell: (plain(cell) or cell) in wanted)
    if not (matched & among).any():
        raise NoneSelectedError(
            f"{table.name}: select.where: no row has {heading} of {listed(values)};"
            f" there are {_tally([cells[index] for index in np.flatnonzero(among)])}"
        )
    return matched


def _narrow(kept: Flags, test: Flags, reason: str, passed: list[PassedOver]) -> Flags:
    if dropped := int((kept & ~test).sum()):
        passed.append(PassedOver(reason, dropped))
    return kept & test


def _excluded(table: Table, names: Texts, exclude: tuple[str, ...], notices: list[Notice]) -> Flags:
    """A row with no name goes by its term as written, such as 1x1 or 28d."""
    terms = [
        tenor or days for tenor, days in zip(table.texts("tenor"), table.texts("days"), strict=True)
    ]
    labels = [name or term for name, term in zip(names, terms, strict=True)]

    def spelling(label: str) -> str:
        bare = "".join(label.casefold().split()).replace("×", "x")
        return f"{bare}d" if bare.isdigit() else bare

    unwanted = {spelling(name) for name in exclude}
    present = {spelling(label) for label in set(labels)}
    if unknown := [name for name in exclude if spelling(name) not in present]:
        notices.append(Notice("unknown-exclusion", names=listed(unknown)))
    return _each(labels, lambda label: spelling(label) in unwanted)
