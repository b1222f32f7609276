"""The `curvecli` command: finds the subcommand, and turns a failure into its exit status."""

import sys
from collections.abc import Callable
from importlib import import_module
from inspect import Signature, signature
from typing import Annotated, Any

import typer

from curvecli.cli import console
from curvecli.cli.invocation import Command
from curvecli.cli.options import Debug, Quiet
from curvecli.errors import CurveError
from curvecli.version import __version__

COMMANDS = (
    "close", "value", "build", "batch", "compare", "diff", "verify", "methods",
    "price", "swap", "rate", "breakeven",
    "hedge", "signals", "forecast", "shocks", "portfolio",
)  # fmt: skip
"""Each is a module of this package, with a function `command` and an `EXAMPLE`."""

_EXAMPLE = """curvecli close vector.csv swaps.csv -o archive"""


def _version(asked: bool) -> None:
    if asked:
        console.write(f"curvecli {__version__}\n".encode())
        raise typer.Exit


def _top(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_version, is_eager=True)
    ] = False,
    debug: Debug = False,
) -> None:
    """Daily yield curves and bond prices from a price vendor's file.

    Data goes to standard output as CSV, and words for people to standard error. Rates are in
    percent. Exit status: 0 done, 1 I/O failure, 2 wrong usage, 3 bad input, 4 a check failed.
    """


def _epilog(example: str) -> str:
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in example.splitlines())


def _with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with the options that every one has."""

    def run(*, quiet: Quiet = False, debug: Debug = False, **options: Any) -> None:
        console.quiet = quiet
        command(**options)

    *shared, _ = signature(run).parameters.values()
    run.__dict__["__signature__"] = Signature([*signature(command).parameters.values(), *shared])
    run.__doc__ = command.__doc__
    return run


def make_app(arguments: list[str]) -> typer.Typer:
    """The command line. Only the subcommand that is asked for is loaded."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    help_names = {"help_option_names": ["-h", "--help"]}
    app.callback(epilog=_epilog(_EXAMPLE), no_args_is_help=True, context_settings=help_names)(_top)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = import_module(f"curvecli.cli.{name}")
        settings = getattr(module, "SETTINGS", None)
        epilog, command = _epilog(module.EXAMPLE), _with_shared_options(module.command)
        app.command(name, cls=Command, epilog=epilog, context_settings=settings)(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Runs the command line and exits."""
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        make_app(arguments)(arguments, prog_name="curvecli")
    except Exception as error:
        if "--debug" in arguments:
            raise
        failure = error if isinstance(error, CurveError) else _unforeseen(error)
        console.show_error(failure)
        sys.exit(failure.exit_status)


def _unforeseen(error: Exception) -> CurveError:
    if isinstance(error, MemoryError):
        return CurveError("out of memory")
    if isinstance(error, OSError):
        return CurveError(f"{error.filename or 'I/O failure'}: {error.strerror or error}")
    hint = "This is a fault in curvecli; --debug shows where"
    return CurveError(f"internal failure: {type(error).__name__}: {error}", hint)
