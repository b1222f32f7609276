"""A history's state as `history.json`. Quotes and results are stored as a list for each column."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import from_json, to_json

from curvecli.conventions.arrays import Floats
from curvecli.inputs.listing import without_filler_coupons
from curvecli.market import InputFile, Markets, Quotes
from curvecli.notices import Notice
from curvecli.notices.policy import Policy
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.recipe import Recipe, reading_settings
from curvecli.runs.history.state import Entry, Origin, State, shelved

STATE_FILE = "history.json"

_READING_CODES = (
    "blank-quote", "matured", "short-row", "unreadable-cell", "no-type", "text-row", "cut-off",
    "date-mismatch", "low-rates", "funding-series",
)  # fmt: skip


def state_bytes(state: State, recipe: Recipe) -> bytes:
    """The curves that follow `recipe` stand at the top level. It is stored beside this file."""
    origins: dict[Origin, int] = {}
    entries = {date: _entry_record(entry, origins) for date, entry in state.entries.items()}
    document = {
        **_ledger_record(state.ledger(recipe)),
        "failures": state.failures,
        "entries": entries,
        "origins": [
            {**vars(origin), "notices": [notice.saved() for notice in origin.notices]}
            for origin in origins
        ],
        "failed_quotes": _markets_record(state.failed_quotes),
        "kept_from_other_settings": [
            own.record() | _ledger_record(ledger) for own, ledger in state.other_shelves(recipe)
        ],
    }
    return to_json(document, inf_nan_mode="null") + b"\n"


def read_state(data: bytes, recipe: Recipe) -> State:
    """The inverse of `state_bytes`, which also reads format 1."""
    document = from_json(data)
    if "entries" not in document:
        return _from_format_1(document, recipe)
    origins = [
        Origin(
            tuple(InputFile(**file) for file in one["files"]),
            one["settings"],
            one["wide"],
            _notices(one["notices"]),
        )
        for one in document["origins"]
    ]
    others = [(Recipe.of(one), _ledger(one)) for one in document["kept_from_other_settings"]]
    return State(
        {_date(date): _entry(record, origins) for date, record in document["entries"].items()},
        _markets(document["failed_quotes"]),
        shelved([(recipe, _ledger(document)), *others]),
    )


def _from_format_1(document: dict[str, Any], recipe: Recipe) -> State:
    """It kept no quotes for a date that failed, and did not say how each date was judged."""
    stable = document["by_date"].pop("after", None) is not None
    ledger = _ledger(document)
    by_date = ledger.by_date | {"format": np.ones(len(ledger))}
    if stable:
        starts = [ledger.parameters_at(place - 1) for place in range(len(ledger))]
        by_date["start"] = np.array(starts, object)
    read = {
        date: tuple(notice for notice in notices if notice.code in _READING_CODES)
        for date, notices in ledger.notices.items()
    }
    ledger = replace(
        ledger,
        markets=replace(ledger.markets, quotes=without_filler_coupons(ledger.markets.quotes)),
        by_date=by_date,
        notices={
            date: [notice for notice in notices if notice not in read[date]]
            for date, notices in ledger.notices.items()
        },
    )
    # Whether its files were wide is not known, so no quote is held to be missing from them.
    origin = Origin(settings=reading_settings(recipe.methodology), wide=True)
    entries = {date: Entry(origin, read.get(date, ())) for date in ledger.dates} | {
        _date(date): Entry(origin, unreadable=cause, failure=cause)
        for date, cause in document["failures"].items()
    }
    return State(dict(sorted(entries.items())), shelves=shelved([(recipe, ledger)]))


def _entry_record(entry: Entry, origins: dict[Origin, int]) -> dict[str, Any]:
    optional = {
        "strict": entry.policy.strict,
        "accepted": dict(entry.policy.accepted),
        "read": [notice.saved() for notice in entry.read],
        "unreadable": entry.unreadable,
        "checked_against": entry.checked_against,
        "changes": [notice.saved() for notice in entry.changes],
        "failure": entry.failure,
        "published": entry.published and _entry_record(entry.published, origins),
    }
    return {
        "verdict": "failed" if entry.failure else "passed",
        "origin": origins.setdefault(entry.origin, len(origins)),
        **{key: value for key, value in optional.items() if value},
    }


def _entry(record: Mapping[str, Any], origins: list[Origin]) -> Entry:
    return Entry(
        origins[record["origin"]],
        _notices(record.get("read", ())),
        record.get("unreadable", ""),
        Policy(record.get("strict", False), tuple(record.get("accepted", {}).items())),
        _date(record["checked_against"]) if "checked_against" in record else None,
        _notices(record.get("changes", ())),
        record.get("failure", ""),
        _entry(record["published"], origins) if "published" in record else None,
    )


def _ledger_record(ledger: Ledger) -> dict[str, Any]:
    told = {
        str(date): tuple(notice.saved() for notice in notices)
        for date, notices in ledger.notices.items()
        if notices
    }
    return {
        **_markets_record(ledger.markets),
        "by_quote": {name: values.tolist() for name, values in ledger.by_quote.items()},
        "by_date": {name: values.tolist() for name, values in ledger.by_date.items()},
        "parameters": {name: values.tolist() for name, values in ledger.parameters.items()},
        "notices": {"dates": list(told), **_coded(list(told.values()))},
    }


def _ledger(record: Mapping[str, Any]) -> Ledger:
    told = [list(_notices(notices)) for notices in record["notices"]["values"]]
    codes = zip(record["notices"]["dates"], record["notices"]["codes"], strict=True)
    return Ledger(
        _markets(record),
        {name: _numbers(values) for name, values in record["by_quote"].items()},
        {
            name: np.array(values, object) if name in ("nodes", "start") else _numbers(values)
            for name, values in record["by_date"].items()
        },
        {name: _numbers(values) for name, values in record["parameters"].items()},
        {_date(date): told[code] for date, code in codes},
    )


def _markets_record(markets: Markets) -> dict[str, Any]:
    """Text that repeats is listed once and referred to."""
    quotes = {name: values for name, values in vars(markets.quotes).items() if name != "date"}
    return {
        "dates": markets.dates.tolist(),
        "funding": markets.funding.tolist(),
        "counts": np.diff(markets.bounds).tolist(),
        "quotes": {
            name: _encoded(values) for name, values in quotes.items() if not _all_missing(values)
        },
    }


def _markets(record: Mapping[str, Any]) -> Markets:
    dates, counts = np.array(record["dates"], "datetime64[D]"), record["counts"]
    known = {field.name for field in fields(Quotes)}
    columns = {
        name: _decoded(name, saved) for name, saved in record["quotes"].items() if name in known
    }
    quotes = Quotes.of(sum(counts), date=np.repeat(dates, np.array(counts, np.int64)), **columns)
    return Markets(quotes, dates, _numbers(record["funding"]))


def _notices(saved: Any) -> tuple[Notice, ...]:
    return tuple(Notice.restored(*one) for one in saved)


_date = dt.date.fromisoformat


def _numbers(values: list[Any]) -> Floats:
    return np.array(values, dtype=np.float64)


def _all_missing(values: NDArray[Any]) -> bool:
    return bool(
        np.isnan(values).all() if values.dtype.kind in "fM" else not values.astype(bool).any()
    )


def _encoded(values: NDArray[Any]) -> Any:
    return values.tolist() if values.dtype.kind in "fb" else _coded(values.tolist())


def _coded(values: list[Any]) -> dict[str, list[Any]]:
    codes = {value: code for code, value in enumerate(dict.fromkeys(values))}
    return {"values": list(codes), "codes": list(map(codes.__getitem__, values))}


def _decoded(name: str, saved: Any) -> Any:
    if isinstance(saved, list):
        return np.array(saved, bool if name == "unnamed" else np.float64)
    values = saved["values"]
    if name == "payments":
        values = [
            tuple((dt.date.fromisoformat(date), amount) for date, amount in flows)
            for flows in values
        ]
    return getattr(Quotes.of(len(values), **{name: values}), name)[saved["codes"]]
