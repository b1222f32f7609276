"""A command line as it was typed: its options for the job and for the report."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import typer
from typer.core import TyperCommand

from curvecli.cli import console
from curvecli.cli.help import Help
from curvecli.messages.message import Message
from curvecli.methodology.loading import parse_setting
from curvecli.methodology.paths import at_home

_NOT_RECORDED = ("output", "force", "quiet", "debug", "jobs")
"""These options cannot change a result."""


class Command(Help, TyperCommand):
    """A subcommand that remembers its arguments."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = list(args)
        return super().parse_args(ctx, args)


def normalised(arguments: list[str]) -> list[str]:
    """The arguments with `~` expanded, and with a leading `--lang` moved after the subcommand.

    A shell leaves `~` alone inside quotes and after `=`, and `cmd.exe` always does.
    """
    home = re.compile(r"^(--[\w-]+=)?(~(?:[/\\].*)?)$", re.DOTALL)
    expanded = [
        home.sub(lambda found: f"{found[1] or ''}{at_home(found[2])}", one) for one in arguments
    ]
    first = expanded[0] if expanded else ""
    length = 2 if first == "--lang" else 1 if first.startswith("--lang=") else 0
    option, rest = expanded[:length], expanded[length:]
    return [rest[0], *option, *rest[1:]] if rest and not rest[0].startswith("-") else expanded


def last_value(arguments: list[str], option: str) -> str | None:
    """What an option was last given, if anything."""
    return next(reversed([value for value in _values(arguments, [option]) if value]), None)


def command_options(context: typer.Context) -> dict[str, Any]:
    """The command's parameters, in the form that `python_options` gives to a Python call's.

    `messages` holds the warnings about options that were typed twice.
    """
    return {
        **context.params,
        "settings": [parse_setting(one) for one in context.params.get("settings", ())],
        "html": not context.params.get("no_html"),
        "messages": repeated_options(context),
    }


def recorded_options(context: typer.Context) -> dict[str, Any]:
    """What a report keeps: each option that has a value, by its flag without the dashes."""
    options = {}
    for parameter in context.command.params:
        names = [name for name in parameter.opts if name.startswith("--")]
        value = context.params.get(parameter.name or "")
        if names and value not in (None, ()) and parameter.name not in _NOT_RECORDED:
            options[names[0][2:].replace("-", "_")] = _json_value(value)
    return options | {"lang": console.language}


def _json_value(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_json_value(one) for one in value]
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
    for argument, following in pairwise([*arguments, ""]):
        for name in names:
            joined = f"{name}=" if name.startswith("--") else name
            if argument == name or argument.startswith(joined):
                yield following if argument == name else argument.removeprefix(joined)
