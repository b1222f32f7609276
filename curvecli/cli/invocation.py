"""A command line as it was typed: the options that a report keeps, and those given twice."""

from collections.abc import Iterator
from typing import Any

import typer
from typer.core import TyperCommand

from curvecli.messages.message import Message

_NO_BEARING = ("output", "force", "quiet", "debug", "jobs")
"""Options that cannot change a result."""


class Command(TyperCommand):
    """A subcommand that remembers its arguments."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = list(args)
        return super().parse_args(ctx, args)


def used_options(context: typer.Context) -> dict[str, Any]:
    """Each option that has a value, given or by default, by its name without the dashes."""
    options = {}
    for parameter in context.command.params:
        names = [name for name in parameter.opts if name.startswith("--")]
        value = context.params.get(parameter.name or "")
        if names and value not in (None, ()) and parameter.name not in _NO_BEARING:
            options[names[0][2:].replace("-", "_")] = _plain(value)
    return options


def _plain(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_plain(one) for one in value]
    return value if isinstance(value, str | int | float) else str(value)


def repeated_options(context: typer.Context) -> list[Message]:
    """A warning for each option that takes one value and was given different ones."""
    messages = []
    for parameter in context.command.params:
        if parameter.multiple or getattr(parameter, "is_flag", True):
            continue
        values = list(_values(context.meta["arguments"], parameter.opts))
        if len(set(values)) > 1:
            option = parameter.opts[0]
            messages.append(Message("ignored-option.repeated", option=option, value=values[-1]))
    return messages


def was_given(context: typer.Context, option: str) -> bool:
    """Whether an option that has a default was typed, under any of its names."""
    parameter = next(one for one in context.command.params if option in one.opts)
    return any(True for _ in _values(context.meta["arguments"], parameter.opts))


def _values(arguments: list[str], names: list[str]) -> Iterator[str]:
    """The values in `--name VALUE`, `--name=VALUE`, `-n VALUE` and `-nVALUE`."""
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=True):
        for name in names:
            joined = f"{name}=" if name.startswith("--") else name
            if argument == name or argument.startswith(joined):
                yield following if argument == name else argument.removeprefix(joined)
