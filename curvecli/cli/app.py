"""The `curvecli` command: finds the subcommand, and turns a failure into its exit status."""

import sys
from collections.abc import Callable
from importlib import import_module
from inspect import Signature, signature
from typing import Annotated, Any

import typer

from curvecli.cli import console
from curvecli.cli.help import COMMANDS_BY_TASK, Program, show_usage_error
from curvecli.cli.invocation import Command, last_value, normalised
from curvecli.cli.options import Debug, Lang, Quiet
from curvecli.errors import CurveError, prefixed
from curvecli.errors.language_choice import chosen_language
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised
from curvecli.version import __version__

COMMANDS = tuple(name for names in COMMANDS_BY_TASK.values() for name in names)

EXAMPLE = """\
curvecli close vector.csv swaps.csv -o archive
curvecli value positions.csv --curves archive --prices vector.csv -o risk"""


def _version(asked: bool) -> None:
    if asked:
        console.write(f"curvecli {__version__}\n".encode())
        raise typer.Exit


def _top(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_version, is_eager=True)
    ] = False,
    lang: Lang = None,
    debug: Debug = False,
) -> None:
    """Build the day's yield curves from a price vendor's file, and value a portfolio on them.

    Data goes to standard output as CSV, and messages to standard error. Rates are in percent.
    Exit status: 0 done, 1 I/O failure, 2 wrong usage, 3 bad input, 4 a check failed.
    """


def _with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with the options that every one has."""

    def run(
        *, lang: Lang = None, quiet: Quiet = False, debug: Debug = False, **options: Any
    ) -> None:
        console.quiet = quiet
        command(**options)

    *shared, _ = signature(run).parameters.values()
    run.__dict__["__signature__"] = Signature([*signature(command).parameters.values(), *shared])
    run.__doc__ = command.__doc__
    return run


def make_app(arguments: list[str]) -> typer.Typer:
    """The command line. Only the subcommand that is asked for is loaded."""
    asked = [name for name in arguments[:1] if name in COMMANDS]
    app = typer.Typer(
        cls=Program, add_completion=not asked, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    help_names = {"help_option_names": ["-h", "--help"]}
    app.callback(epilog=EXAMPLE, no_args_is_help=True, context_settings=help_names)(_top)
    for name in asked or COMMANDS:
        module = import_module(f"curvecli.cli.{name}")
        settings, command = getattr(module, "SETTINGS", None), _with_shared_options(module.command)
        app.command(name, cls=Command, epilog=module.EXAMPLE, context_settings=settings)(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Runs the command line and exits."""
    arguments = normalised(sys.argv[1:] if arguments is None else arguments)
    console.language = "en"
    try:
        # Help and usage errors come before any option is parsed.
        console.language = chosen_language(last_value(arguments, "--lang"))
        status = make_app(arguments)(arguments, prog_name="curvecli", standalone_mode=False)
    except Exception as error:
        if hasattr(error, "format_message"):
            status = _refused_by_typer(error)
        elif "--debug" in arguments:
            raise
        else:
            failure = error if isinstance(error, CurveError) else _unforeseen(error)
            console.show_error(failure)
            status = failure.exit_status
    sys.exit(status or 0)


def _refused_by_typer(error: Any) -> int:
    """Shows a usage error and returns its status. Typer exports no classes to tell them by."""
    if type(error).__name__ == "NoArgsIsHelpError":
        error.show()
    else:
        show_usage_error(error)
    return int(error.exit_code)


def _unforeseen(error: Exception) -> CurveError:
    if isinstance(error, MemoryError):
        return CurveError(Text("out of memory"))
    if isinstance(error, OSError):
        where = error.filename or Text("I/O failure")
        return CurveError(prefixed(where, recognised(error.strerror or error)))
    hint = Text("This is a fault in curvecli; --debug shows where")
    return CurveError(
        Text("internal failure: {name}: {error}", name=type(error).__name__, error=error), hint
    )
