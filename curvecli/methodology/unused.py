"""The `--set` options that cannot apply, because of another setting or of the command."""

from collections.abc import Iterator, Sequence
from typing import Any

from curvecli.messages.message import Message, ignored
from curvecli.methodology.loading import Setting
from curvecli.methodology.schema import METHODS, Checks, Methodology, Output
from curvecli.validation import field_types

_CURVES_ONLY = (
    *METHODS, "currency", "index", "derive", "first_node", "last_node", "grid", "select.short_end",
    *(f"output.{key}" for key in field_types(Output) if key != "bom"),
    "conventions.floating", "conventions.real", "conventions.payment_lag_days",
    "conventions.fixing_lag_days", "conventions.swap_dates",
)  # fmt: skip


def unused_by_curve(
    settings: Sequence[Setting], methodology: Methodology, history: bool
) -> list[Message]:
    """Warnings for the settings that this methodology's curve does not read."""
    fit, first, last = methodology.fit, methodology.first_node, methodology.last_node
    reasons: dict[str, str] = {}
    if fit:
        reasons |= dict.fromkeys(("first_node", "last_node"), "fit")
        if not history:
            reasons |= dict.fromkeys(("fit.stable", "fit.stable_tolerance"), "one-date")
        if fit.model != "mcculloch":
            reasons["fit.knots"] = "other-model"
        if fit.model != "svensson":
            reasons["fit.tau_ratio"] = "other-model"
        if fit.loss != "robust":
            reasons["fit.robust_scale_bp"] = "squared-loss"
    if methodology.bootstrap:
        reasons["derive"] = "bootstrap"
    if methodology.conventions.floating == "overnight":
        reasons["conventions.fixing_lag_days"] = "overnight"
    for key in ("input", "grid", "conventions.calendar"):
        reasons[f"discount.{key}"] = "shared"
    if first.rule != "funding":
        keys = ("first_node.term_days", "first_node.decimals", "first_node.rounding")
        reasons |= dict.fromkeys(keys, "no-funding-rule")
    if last.rule == "none":
        reasons["last_node.days"] = "no-last-rule"
    if methodology.held_compounding is None:
        reasons["last_node.compounding"] = "no-last-rule"
    return _warnings(settings, reasons)


def unused_without_curve(settings: Sequence[Setting]) -> list[Message]:
    """Warnings for the settings that a command which only reads files does not use."""
    checks = [f"checks.{key}" for key in field_types(Checks) if key != "max_price_mismatch_bp"]
    return _warnings(settings, dict.fromkeys((*_CURVES_ONLY, *checks), "no-curve"))


def overridden(settings: Sequence[Setting]) -> list[Message]:
    """Warnings for the settings that are given again with a value that leaves the first out."""
    latest: dict[str, Any] = {}
    lost = []
    for key, value in _leaves(settings):
        earlier: Any = latest.get(key, value)
        both_lists = isinstance(earlier, list) and isinstance(value, list)
        if earlier != value and not (both_lists and all(item in value for item in earlier)):
            lost.append(key)
        latest[key] = value
    return [Message("ignored-option.repeated", option=key, value=latest[key]) for key in lost]


def _warnings(settings: Sequence[Setting], reasons: dict[str, str]) -> list[Message]:
    """A setting that turns something off asks for nothing, and so is never ignored."""
    given = {key for key, value in _leaves(settings) if value not in (None, False, "none")}
    return [
        ignored(f"--set {key}", why)
        for key in sorted(given)
        if (why := next((reasons[one] for one in reasons if f"{key}.".startswith(f"{one}.")), None))
    ]


def _leaves(settings: Sequence[Setting]) -> Iterator[Setting]:
    for key, value in settings:
        if isinstance(value, dict) and value:
            yield from _leaves([(f"{key}.{inner}", item) for inner, item in value.items()])
        else:
            yield key, value
