"""The bond that the options of `price` describe, where no table is given."""

import datetime as dt
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import days_between
from curvecli.errors import InputError, UsageError
from curvecli.errors.findings import Findings
from curvecli.instruments.security_types import SECURITY_TYPES
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.message import ignored
from curvecli.messages.text import quoted
from curvecli.methodology.schema import MOST_NODES, Methodology
from curvecli.readers.bonds.bond_options import TABLE_DEFAULTS, BondOptions, with_types
from curvecli.readers.files.source import Readable, open_source
from curvecli.readers.quotes.instrument_terms import InstrumentTerms, read_instruments
from curvecli.securities.bond_list import BondList

TYPES = Text(
    "cete, bono, udibono, bonde, floater, discount, fixed, corporate, corporate-udi,"
    " tiie-floater, ftiie-floater or corporate-floater"
)


def known_type(word: str | None) -> str:
    """The type that `--type` names, or blank."""
    if word is not None and family(word) not in SECURITY_TYPES:
        raise UsageError(
            Text(
                "--type: {word} is not {types}, nor a type code such as LF",
                word=quoted(word),
                types=TYPES,
            )
        )
    return family(word or "")


def one_bond(
    bond: BondOptions,
    kind: str,
    settle: dt.date | None,
    instruments: "Readable | None",
    methodology: Methodology,
) -> BondList:
    """The list of the bond that the options describe, or of each in `instruments`."""
    if instruments is not None:
        return _listed_bonds(
            read_instruments(open_source(instruments), methodology.input), bond, kind, settle
        )
    if (bond.days is None) == (bond.maturity is None):
        raise UsageError(
            Text("give a table of bonds, or one bond's --days or --maturity, and not both")
        )
    if bond.maturity and not settle:
        raise UsageError(Text("--maturity needs --settle"))
    days = (bond.maturity - settle).days if bond.maturity and settle else bond.days or 0
    findings = Findings()
    term = np.array([float(min(max(days, -MOST_NODES), 2 * MOST_NODES))])
    quotes = with_types(replace(_quote(bond, 1, settle), days=term), kind, findings)
    name = f"{quotes.type[0] or 'FIXED'}_{bond.maturity or f'{days}d'}"
    if not 0 < days <= MOST_NODES:
        raise InputError(
            Text("{name} has matured", name=name)
            if days <= 0
            else Text("{name} is past the limit of {limit:,} days", name=name, limit=MOST_NODES)
        )
    kind = SECURITY_TYPES[quotes.type[0] or "FIXED"].kind
    if kind != "fixed" and (bond.frequency or bond.day_count):
        raise UsageError(
            Text("--frequency and --day-count describe --type fixed; other types have their own")
        )
    for field, (kinds, _) in TABLE_DEFAULTS.items():
        if getattr(bond, field) is not None and kind not in kinds:
            raise UsageError(
                Text(
                    "--{field} does not apply to a bond of this type", field=field.replace("_", "-")
                )
            )
    if kind == "discount" and bond.coupon:
        raise UsageError(Text("--coupon: discount paper pays none"))
    if kind in ("fixed", "discount") and bond.period_days:
        raise UsageError(Text("--period-days describes --type bono, udibono, bonde or floater"))
    if kind == "discount" and bond.issue:
        findings.general.append(ignored("--issue", "no-accrual"))
    named = replace(quotes, instrument=np.array([name], object))
    return BondList(named, findings.general)


def _quote(bond: BondOptions, count: int, settle: dt.date | None) -> Quotes:
    return Quotes.of(count, date=settle, **bond.columns())


def _listed_bonds(
    terms: InstrumentTerms, bond: BondOptions, kind: str, settle: dt.date | None
) -> BondList:
    if settle is None:
        raise UsageError(Text("--instruments without a table of quotes needs --settle"))
    findings = Findings()
    if bond.days is not None:
        findings.general.append(ignored("--days", "listed-terms"))
    quotes = replace(_quote(bond, len(terms.terms), settle), instrument=terms.terms.instrument)
    quotes = terms.add_coupons(terms.date_rows(quotes))
    quotes = with_types(
        replace(quotes, days=days_between(quotes.date, quotes.maturity)), kind, findings
    )
    if not (quotes.days > 0).all():
        raise InputError(
            [
                Text(
                    "{name}: {instrument} has matured, or has no maturity",
                    name=terms.name,
                    instrument=name,
                )
                for name in quotes.instrument[~(quotes.days > 0)]
            ]
        )
    return BondList(quotes, findings.general, inputs=(terms.file,))
