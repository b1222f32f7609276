"""Help and usage errors, in the user's language."""

import inspect
import re
from typing import Any

from typer.core import TyperGroup

from curvecli.cli import console
from curvecli.messages.language import Text, lookup
from curvecli.messages.library_errors import recognised

COMMANDS_BY_TASK = {
    Text("The day's work"): ("close", "value", "verify"),
    Text("Curves"): ("build", "batch", "compare", "diff", "breakeven", "methods"),
    Text("Prices and rates"): ("price", "swap", "rate"),
    Text("Analysis of a history"): ("hedge", "signals", "forecast", "shocks", "portfolio"),
}
"""Each command is a module of this package, with a function `command` and an `EXAMPLE`."""

PLACEHOLDER = re.compile(r"[A-Z]{2,}(?:-[A-Z]{2})*")
"""A word that stands for a value, such as FILE."""


class Help:
    """Lays out the help of a command or of the whole program."""

    help: str | None
    epilog: str | None

    def format_usage(self, ctx: Any, formatter: Any) -> None:
        arguments = [_placeholder(one) for one in _parameters(ctx, "argument")]
        rest = _worded_placeholders("COMMAND ...") if ctx.parent is None else " ".join(arguments)
        options = _worded_placeholders("[OPTIONS]")
        prefix = console.worded(Text("Usage: "))
        formatter.write_usage(ctx.command_path, f"{options} {rest}".rstrip(), prefix)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        self.format_usage(ctx, formatter)
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(_description(self.help))
        sections = {
            Text("Arguments"): [
                (_placeholder(one), _explained(one)) for one in _parameters(ctx, "argument")
            ],
            **(_commands(ctx) if ctx.parent is None else {}),
            Text("Options"): [
                (_spelling(one), _explained(one)) for one in _parameters(ctx, "option")
            ],
        }
        for title, rows in sections.items():
            if rows:
                with formatter.section(console.worded(title)):
                    formatter.write_dl(rows)
        with formatter.section(console.worded(Text("Example"))):
            for line in lookup(self.epilog or "", console.language).splitlines():
                formatter.write(f"  {line}\n")


class Program(Help, TyperGroup):
    """The command that holds the others."""


def show_usage_error(error: Any) -> None:
    """Shows one of Typer's errors. Words that the catalogue does not know stay in English."""
    own = getattr(error, "message", "")
    if isinstance(own, Text) and getattr(error, "param", None):
        cause: str = Text(
            "Invalid value for '{option}': {cause}", option=error.param.opts[-1], cause=own
        )
    else:
        cause = recognised(
            re.sub(
                r"'[A-Z]+(\.\.\.)?'",
                lambda found: _worded_placeholders(found[0]),
                error.format_message(),
            )
        )
    console.say(cause, label="error")
    command = error.ctx.command_path if error.ctx else "curvecli"
    console.say(Text("  For the options, run {command} --help", command=command), always=True)


def _parameters(ctx: Any, kind: str) -> list[Any]:
    own = ctx.command.get_params(ctx)
    return [one for one in own if one.param_type_name == kind and not getattr(one, "hidden", False)]


def _commands(ctx: Any) -> dict[Text, list[tuple[str, str]]]:
    first_lines = {
        name: _description(command.help).partition("\n")[0]
        for name, command in ctx.command.commands.items()
    }
    return {
        task: [(name.ljust(9), first_lines[name]) for name in names if name in first_lines]
        for task, names in COMMANDS_BY_TASK.items()
    }


def _description(docstring: str | None) -> str:
    paragraphs = inspect.cleandoc(docstring or "").split("\n\n")
    return "\n\n".join(lookup(" ".join(one.split()), console.language) for one in paragraphs)


def _worded_placeholders(text: str) -> str:
    return PLACEHOLDER.sub(lambda word: lookup(word[0], console.language), text)


def _placeholder(parameter: Any) -> str:
    return _worded_placeholders(parameter.metavar or "")


def _spelling(option: Any) -> str:
    names = ", ".join(sorted(option.opts, key=lambda name: name.startswith("--")))
    return " ".join(
        filter(None, [" / ".join([names, *option.secondary_opts]), _placeholder(option)])
    )


def _explained(parameter: Any) -> str:
    default = parameter.default
    if parameter.required and parameter.param_type_name == "option":
        extra: str = Text("Required.")
    elif parameter.required or default is None or isinstance(default, bool):
        extra = ""
    else:
        shown = f"{default:,.10g}" if isinstance(default, int | float) else f"`{default}`"
        extra = Text("Default: {value}.", value=shown)
    described = lookup(parameter.help or "", console.language)
    return f"{described} {console.worded(extra)}".strip()
