"""Options that are converted without pydantic get the values that Typer would give them."""

import pytest
import typer

from curvecli.cli.app import make_app

PROGRAM = typer.main.get_command(make_app([]))
TYPED = [
    None, "", " ", "x", "-", "0", "1", "007", "60", "61", "3661", "-1", "+2", "2.0", "7,5", "1,820",
    "99-16+", "1e3", "nan", "١٢", "²", "a\udce9.csv", "año.csv", "9" * 5000,
]  # fmt: skip


def outcome(convert, context, value):
    try:
        converted = convert(context, value)
    except Exception as error:
        return type(error), str(error)
    return type(converted), repr(converted)


@pytest.mark.parametrize("name", [None, *PROGRAM.commands])
def test_each_parameter_gets_typers_value_or_typers_error(name):
    command = PROGRAM.commands[name] if name else PROGRAM
    context = typer.Context(command)
    direct = [one for one in command.params if "process_value" in vars(one)]
    assert direct
    for parameter in direct:
        typers = type(parameter).process_value.__get__(parameter)
        values = [parameter.default, *TYPED]
        if parameter.multiple or parameter.nargs == -1:
            values = [parameter.default, (), *((one,) for one in TYPED[1:]), ["1", "2"]]
        for value in values:
            expected = outcome(typers, context, value)
            assert outcome(parameter.process_value, context, value) == expected, (parameter, value)
