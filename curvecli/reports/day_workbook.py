"""The workbook of a day: key tenors with their moves, a sheet for each curve, and the checks."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.closed_day import ClosedDay, DayCurve
from curvecli.errors import CurveError
from curvecli.messages.language import translated
from curvecli.reports.day_tables import day_nodes
from curvecli.reports.phrases import Phrases
from curvecli.reports.workbook import Block, Sheet, workbook_bytes
from curvecli.table import Column, text_table


def day_workbook(day: ClosedDay, lang: str) -> bytes:
    """The bytes of `curves.xlsx`."""
    t = Phrases(lang)
    curves = [_curve_sheet(one, t) for one in day.built]
    return workbook_bytes([_key_tenors(day, t), *curves, _checks(day, t)])


def convention(one: DayCurve, t: Phrases) -> str:
    """What a curve is, and what its `rate` column holds."""
    if one.is_breakeven:
        return t("day.breakeven.how", nominal=one.curves[0].name, real=one.curves[1].name)
    methodology = one.curves[0].methodology
    kind = t(f"rate.{methodology.rate_kind}", period=methodology.conventions.compounding_days)
    title = t.get(f"title.{methodology.name}", methodology.name)
    return f"{title}. {kind}, {methodology.conventions.day_count.title()}"


def _key_tenors(day: ClosedDay, t: Phrases) -> Sheet:
    days = day.key_days
    names = np.array([t.tenor(one) for one in days.tolist()], dtype=object)
    terms = [Column(t("tenor"), names), Column(t("days"), days, 0)]
    blocks = []
    for comparable, kind, decimals in ((True, "comparable", 4), (False, "published", 6)):
        rates = day.at_key_days(moves=False, comparable=comparable)
        table = terms + [Column(name, values, decimals) for name, values in rates.items()]
        blocks.append(Block(table, t(f"day.{kind}"), t(f"day.{kind}.how")))
        if day.previous_dates:
            moves = day.at_key_days(moves=True, comparable=comparable)
            table = terms + [Column(name, values, 1) for name, values in moves.items()]
            blocks.append(
                Block(table, t("day.moves", dates=", ".join(day.previous_dates)), signed=True)
            )
    lines = [_summary(day, t), *([] if day.previous_dates else [t("day.first")])]
    return Sheet(t("day.key_tenors"), blocks, title=t("day.title", date=day.date), lines=lines)


def _summary(day: ClosedDay, t: Phrases) -> str:
    """A workbook is often sent alone, so its first lines say what is wrong with the day."""
    failed = [one.name for one in day.curves if one.status == "failed"]
    count = sum(message.is_warning for message in day.all_messages)
    parts = [t("day.version", number=len(day.superseded) + 1)] if day.superseded else []
    parts += [t("day.not_built", names=", ".join(failed))] if failed else []
    parts += [t("day.unread")] if day.unread else []
    parts.append(t("verdict.warned", count=count) if count else t("verdict.passed"))
    return ". ".join(parts) + "."


def _curve_sheet(one: DayCurve, t: Phrases) -> Sheet:
    """In English, its headings are those of `curves.csv`."""
    table = day_nodes(one)[:3] if one.is_breakeven else day_nodes(one)
    return Sheet(one.name, [Block([replace(column, name=t.term(column.name)) for column in table])])


def _causes(error: CurveError | None, t: Phrases) -> str:
    return " ".join(translated(cause, t.lang) for cause in error.causes) if error else ""


def _checks(day: ClosedDay, t: Phrases) -> Sheet:
    curves = []
    for one in day.curves:
        details = convention(one, t) if one.curves else _causes(one.error, t)
        curves.append((one.name, t(f"status.{one.status}"), details))
    blocks = [Block(text_table([t("curve"), t("status"), t("details")], curves), t("day.curves"))]
    messages = []
    for message, names in day.all_messages.items():
        code = message.code if message.is_warning else t("note").rstrip(":")
        reason = f" ({t('accepted')} {message.accepted})" if message.accepted else ""
        messages.append((", ".join(names), code, message.text(t.lang) + reason))
    messages += [("", t("status.failed"), _causes(error, t)) for error in day.unread]
    if messages:
        table = text_table([t("curve"), t("code"), t("details")], messages)
        blocks.append(Block(table, t("day.checks")))
    files = [(t(f"file.{file.role}"), file.name, file.sha256) for file in day.inputs]
    blocks.append(Block(text_table([t("content"), t("file"), "SHA-256"], files), t("day.inputs")))
    return Sheet(t("day.checks_sheet"), blocks, t("day.title", date=day.date))
