"""What an analysis needs of a history, and the `batch` command that would provide it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from curvecli.analytics.history import History
from curvecli.errors import InputError
from curvecli.errors.advice import argument, set_option
from curvecli.market_data.market_data import Span, within
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.loading import differing_keys, load_methodology, shipped
from curvecli.methodology.model_settings import settings_for_model


def require_dates(history: History, count: int, needed: int, purpose: str) -> None:
    """Refuses a history, or a span of it, that is too short."""
    if count < needed:
        more = Text(
            "Add earlier dates: {command}",
            command=batch_command(history, {}, str(history.folder)),
        )
        raise InputError(
            Text(
                "{folder}: too short: {purpose} needs {needed} dates, and there are {count}",
                folder=history.folder,
                purpose=purpose,
                needed=needed,
                count=max(count, 0),
            ),
            Text("Widen --from and --to") if len(history.curves.markets) >= needed else more,
        )


def failed_dates(histories: Sequence[History], span: Span) -> list[Message]:
    """Warnings for the dates in the span that failed. A hole matters, since horizons count rows."""
    messages = []
    for history in histories:
        failed = np.array(history.failed, "datetime64[D]")
        failed = failed[within(failed, span)]
        kept = np.isin(failed, history.curves.markets.dates)
        for key, dates in (("failed-dates", failed[~kept]), ("failed-dates.kept", failed[kept])):
            if len(dates):
                messages.append(Message(key, name=history.folder, dates=listed(dates.tolist(), 3)))
    return messages


def require_fit(
    history: History, purpose: str, factors: bool = False, prices: bool = False
) -> None:
    """Refuses a history that is not fitted: to `prices`, or in `factors` with fixed τ, if asked."""
    quotes = history.curves.markets.quotes
    if prices and quotes.unnamed.all() and len(quotes):
        raise InputError(
            Text(
                "{folder}: {purpose} needs named bonds, and this history has only terms",
                folder=history.folder,
                purpose=purpose,
            )
        )
    parameters = history.curves.parameters
    taus = [round(float(np.median(parameters[n])), 3) for n in ("tau1", "tau2") if n in parameters]
    if changes := settings_for_model(history.methodology, factors, prices, taus):
        folder = f"{history.folder}-{'prices' if prices else 'factors' if factors else 'fitted'}"
        wanted = Text("a model with a fixed τ") if factors else Text("a model")
        wanted += Text(", fitted to prices") if prices else ""
        raise InputError(
            Text(
                "{folder}: {purpose} needs a history of {wanted}",
                folder=history.folder,
                purpose=purpose,
                wanted=wanted,
            ),
            Text(
                "This command would build one: {command}",
                command=batch_command(history, changes, folder),
            ),
        )


def batch_command(history: History, changes: dict[str, Any], folder: str) -> str:
    """The command that built a history, with some keys changed."""
    methodology, words = history.methodology, ["curvecli", "batch"]
    files = {
        role: [f["name"] for f in history.report["inputs"] if f["role"] == role]
        for role in ("quotes", "instruments", "funding")
    }
    quotes = list(dict.fromkeys(files["quotes"]))
    same_folder = folder == str(history.folder)
    words += quotes if len(quotes) <= 2 and not same_folder else ["QUOTES"]
    for role in ("instruments", "funding"):
        words += [f"--{role}", files[role][-1]] if files[role] else []
    if not files["funding"] and len(rates := set(history.curves.markets.funding.tolist())) == 1:
        words += [word for rate in rates if rate == rate for word in ("--funding", f"{rate:g}")]
    # A methodology of the user's own is spelled out over a shipped one, since its file may be gone.
    base = methodology.name if methodology.name in shipped() else "nelson-siegel"
    settings = differing_keys(load_methodology(base).as_mapping(), methodology.as_mapping())
    settings.pop("description", None)
    words += ["-m", base]
    settings = {
        key: settings[key] for key in settings if same_folder or not key.startswith("grid.")
    }
    options = [set_option(key, value) for key, value in (settings | changes).items()]
    if same_folder:
        form = history.report["output"]
        columns = argument(",".join(form["columns"]))
        options.append(f"--columns {columns} --format {form['format']} --lang {form['lang']}")
    else:
        options.append("--grid none")
    return " ".join([*map(argument, words), *options, "-o", argument(folder)])
