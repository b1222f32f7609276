"""How a curve that is built again differs from the one that its day has published."""

from collections.abc import Iterator
from dataclasses import replace

from curvecli.calibration.closed_day import CorrectedItem
from curvecli.market_data.market_data import MarketData, unchanged
from curvecli.market_data.matching import matching_rows
from curvecli.messages.language import Text
from curvecli.methodology.loading import differing_keys
from curvecli.methodology.schema import Methodology
from curvecli.store.manifest import json_number
from curvecli.store.run import SavedRun
from curvecli.store.write_run import Run

_FIELDS = ("rate", "days", "coupon", "clean", "dirty")


def is_published(run: Run, saved: SavedRun) -> bool:
    """Whether the saved run has the same quotes, funding rate, settings and files."""
    return (
        bool(unchanged(run.read.markets, saved.markets)[0])
        and not list(_setting_changes(run, saved))
        and replace(saved.output, html="report.html" in saved.report["files"]) == run.output
    )


def changes(run: Run, saved: SavedRun) -> list[CorrectedItem]:
    """The funding rate, the quotes and the settings that differ."""
    before, after = saved.markets.funding_rate(), run.read.markets.funding_rate()
    funding = [CorrectedItem("funding", before, after)] if before != after else []
    return [
        *funding,
        *_quote_changes(saved.markets, run.read.markets, run.calibration.methodology),
        *_setting_changes(run, saved),
    ]


def _quote_changes(
    before: MarketData, after: MarketData, methodology: Methodology
) -> Iterator[CorrectedItem]:
    """For each instrument, the first of its figures that differs."""
    old, new = before.quotes, after.quotes
    match = matching_rows(before, after, swaps=methodology.conventions.quote == "par").tolist()
    later = {row: index for index, row in enumerate(match)}
    pairs = [(row, later.get(row, -1)) for row in range(len(old))]
    pairs += [(-1, index) for index, row in enumerate(match) if row < 0]
    for row, index in pairs:
        name = old.instrument[row] if index < 0 else new.instrument[index]
        for field in _FIELDS:
            was = getattr(old, field)[row] if row >= 0 else None
            now = getattr(new, field)[index] if index >= 0 else None
            if json_number(was) != json_number(now):
                with_field = Text("{name}: {field}", name=name, field=Text(field))
                item = name if field == "rate" else with_field
                yield CorrectedItem(item, json_number(was), json_number(now))
                break
    for role in sorted(before.related.keys() & after.related.keys()):
        yield from _quote_changes(
            before.related[role], after.related[role], methodology.related[role]
        )


def _setting_changes(run: Run, saved: SavedRun) -> Iterator[CorrectedItem]:
    old, new = saved.methodology.as_mapping(), run.calibration.methodology.as_mapping()
    was, now = differing_keys(new, old), differing_keys(old, new)
    for key in {**was, **now}:
        before, after = (None if one.get(key) is None else str(one[key]) for one in (was, now))
        yield CorrectedItem(key, before, after)
