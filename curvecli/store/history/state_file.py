"""A history's state as `history.json`. Quotes and results are stored as a list for each column."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import from_json, to_json

from curvecli.calibration.history import CurveHistory
from curvecli.conventions.arrays import Floats
from curvecli.errors.policy import Policy
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.provenance import InputFile
from curvecli.market_data.quotes import Quotes, is_repeat, restored_payments
from curvecli.market_data.tickers import without_filler_coupons
from curvecli.messages.language import restored_text, saved_text
from curvecli.messages.message import Message, restored
from curvecli.store.history.config import BatchConfig, reading_settings
from curvecli.store.history.state import DateStatus, FileReading, State, non_empty

_AS_RATE = "rate"
"""Stands for a column that repeats the quotes' rates."""

_READING_CODES = (
    "blank-quote", "matured", "short-row", "unreadable-cell", "no-type", "text-row", "cut-off",
    "date-mismatch", "low-rates", "funding-series",
)  # fmt: skip


def state_bytes(state: State, config: BatchConfig) -> bytes:
    """The file's bytes. Its top level has the curves of `config`, which the report holds."""
    origins: dict[FileReading, int] = {}
    statuses = {date: _status_record(status, origins) for date, status in state.statuses.items()}
    document = {
        **_curves_record(state.curves(config)),
        "failures": state.failures,
        "entries": statuses,
        "origins": [
            {**vars(origin), "messages": [message.saved() for message in origin.messages]}
            for origin in origins
        ],
        "failed_quotes": _markets_record(state.failed_quotes),
        "kept_from_other_settings": [
            own.record() | _curves_record(curves)
            for own, curves in state.under_other_configs(config)
        ],
    }
    return to_json(document, inf_nan_mode="null") + b"\n"


def read_state(data: bytes, config: BatchConfig) -> State:
    """The inverse of `state_bytes`, which also reads format 1."""
    document = from_json(data)
    if "entries" not in document:
        return _from_format_1(document, config)
    origins = []
    for one in document["origins"]:
        files = tuple(InputFile(**file) for file in one["files"])
        origins.append(FileReading(files, one["settings"], one["wide"], _messages(one["messages"])))
    others = [(BatchConfig.of(one), _curves(one)) for one in document["kept_from_other_settings"]]
    return State(
        {_date(date): _status(record, origins) for date, record in document["entries"].items()},
        _markets(document["failed_quotes"]),
        non_empty([(config, _curves(document)), *others]),
    )


def _from_format_1(document: dict[str, Any], config: BatchConfig) -> State:
    """Format 1 kept no quotes for a date that failed, nor how each date was checked."""
    stable = document["by_date"].pop("after", None) is not None
    curves = _curves(document)
    by_date = curves.by_date | {"format": np.ones(len(curves))}
    if stable:
        starts = [curves.parameters_at(index - 1) for index in range(len(curves))]
        by_date["start"] = np.array(starts, object)
    read = {
        date: tuple(message for message in messages if message.code in _READING_CODES)
        for date, messages in curves.messages.items()
    }
    markets = replace(curves.markets, quotes=without_filler_coupons(curves.markets.quotes))
    built = {day: [one for one in curves.messages[day] if one not in read[day]] for day in read}
    curves = replace(curves, markets=markets, by_date=by_date, messages=built)
    # Whether its files were wide is not known, so no quote is held to be missing from them.
    origin = FileReading(settings=reading_settings(config.methodology), wide=True)
    statuses = {date: DateStatus(origin, read.get(date, ())) for date in curves.dates} | {
        _date(date): DateStatus(origin, unreadable=cause, failure=cause)
        for date, cause in document["failures"].items()
    }
    return State(dict(sorted(statuses.items())), by_config=non_empty([(config, curves)]))


def _status_record(status: DateStatus, origins: dict[FileReading, int]) -> dict[str, Any]:
    optional = {
        "strict": status.policy.strict,
        "accepted": status.policy.accepted and dict(status.policy.accepted),
        "read": status.read and [message.saved() for message in status.read],
        "unreadable": saved_text(status.unreadable),
        "checked_against": status.checked_against,
        "changes": status.changes and [message.saved() for message in status.changes],
        "failure": saved_text(status.failure),
        "published": status.published and _status_record(status.published, origins),
    }
    origin = origins.setdefault(status.origin, len(origins))
    given = {key: value for key, value in optional.items() if value}
    return {"verdict": "failed" if status.failure else "passed", "origin": origin, **given}


def _status(record: Mapping[str, Any], origins: list[FileReading]) -> DateStatus:
    return DateStatus(
        origin=origins[record["origin"]],
        read=_messages(record.get("read", ())),
        unreadable=restored_text(record.get("unreadable", "")),
        policy=Policy(record.get("strict", False), tuple(record.get("accepted", {}).items())),
        checked_against=_date(record["checked_against"]) if "checked_against" in record else None,
        changes=_messages(record.get("changes", ())),
        failure=restored_text(record.get("failure", "")),
        published=_status(record["published"], origins) if "published" in record else None,
    )


def _curves_record(curves: CurveHistory) -> dict[str, Any]:
    messages = {
        str(date): tuple(message.saved() for message in messages)
        for date, messages in curves.messages.items()
        if messages
    }
    return {
        **_markets_record(curves.markets),
        "by_quote": {
            name: _AS_RATE
            if np.array_equal(values, curves.markets.quotes.rate)
            else values.tolist()
            for name, values in curves.by_quote.items()
        },
        "by_date": {name: values.tolist() for name, values in curves.by_date.items()},
        "parameters": {name: values.tolist() for name, values in curves.parameters.items()},
        "notices": {"dates": list(messages), **_coded(list(messages.values()))},
    }


def _curves(record: Mapping[str, Any]) -> CurveHistory:
    messages = [list(_messages(messages)) for messages in record["notices"]["values"]]
    codes = zip(record["notices"]["dates"], record["notices"]["codes"], strict=True)
    markets = _markets(record)
    return CurveHistory(
        markets=markets,
        by_quote={
            name: markets.quotes.rate if values == _AS_RATE else _numbers(values)
            for name, values in record["by_quote"].items()
        },
        by_date={
            name: np.array(values, object) if name in ("nodes", "start") else _numbers(values)
            for name, values in record["by_date"].items()
        },
        parameters={name: _numbers(values) for name, values in record["parameters"].items()},
        messages={_date(date): messages[code] for date, code in codes},
    )


def _markets_record(markets: MarketData) -> dict[str, Any]:
    """Text that repeats is listed once and referred to."""
    quotes = {name: values for name, values in vars(markets.quotes).items() if name != "date"}
    return {
        "dates": markets.dates.tolist(),
        "funding": markets.funding.tolist(),
        "counts": np.diff(markets.bounds).tolist(),
        "quotes": {name: _encoded(one) for name, one in quotes.items() if not _all_missing(one)},
        "related": {role: _markets_record(one) for role, one in markets.related.items()},
    }


def _markets(record: Mapping[str, Any]) -> MarketData:
    dates, counts = np.array(record["dates"], "datetime64[D]"), record["counts"]
    known = {field.name for field in fields(Quotes)}
    columns = {name: _decoded(name, one) for name, one in record["quotes"].items() if name in known}
    quotes = Quotes.of(sum(counts), date=np.repeat(dates, np.array(counts, np.int64)), **columns)
    related = {role: _markets(one) for role, one in record.get("related", {}).items()}
    return MarketData(quotes, dates, _numbers(record["funding"]), related)


def _messages(saved: Any) -> tuple[Message, ...]:
    return tuple(restored(one) for one in saved)


_date = dt.date.fromisoformat


def _numbers(values: list[Any]) -> Floats:
    return np.array(values, dtype=np.float64)


def _all_missing(values: NDArray[Any]) -> bool:
    values = values[:1] if is_repeat(values) else values
    missing = np.isnan(values) if values.dtype.kind in "fM" else ~values.astype(bool)
    return bool(missing.all())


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
        values = list(map(restored_payments, values))
    return getattr(Quotes.of(len(values), **{name: values}), name)[saved["codes"]]
