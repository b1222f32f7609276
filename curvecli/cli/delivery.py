"""The last step of every command that gives one table."""

from collections.abc import Callable
from dataclasses import replace

from typer import Context

from curvecli.cli import console, summaries
from curvecli.cli.invocation import recorded_options, repeated_options
from curvecli.errors.policy import Policy
from curvecli.store.result import Result, publish_result
from curvecli.table import Table


def deliver(
    context: Context,
    result: Result,
    policy: Policy | None = None,
    show: Callable[[Table], None] = summaries.print_table,
) -> None:
    """Shows the table or, with `-o`, publishes it; and then tells the warnings and notes."""
    output, force = context.params["output"], context.params["force"]
    policy = policy or Policy()
    messages = policy.marked(repeated_options(context) + result.messages)
    policy.enforce(messages)
    result = replace(result, messages=messages + policy.unneeded(messages))
    if summaries.wants_bom(context.params.get("settings")):
        result = replace(result, bom=True)
    if output is None and console.at_terminal():
        show(result.table)
    elif output is None:
        summaries.print_table(result.table, result.bom)
    else:
        names = publish_result(result, recorded_options(context), output, force)
        summaries.show_written(output, names)
    console.show_messages(result.messages)
