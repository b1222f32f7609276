"""Plain values of options, converted without pydantic.

Typer imports pydantic to convert any value, even an absent one, and that takes a fifth of the time
of one curve. Whatever is not plain, and every wrong value, is still left to Typer.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from inspect import signature
from types import NoneType, UnionType
from typing import Any, get_args, get_origin


class NotPlainError(ValueError):
    """The value is one for Typer to convert or refuse."""


class DirectConversion:
    """A Typer command whose parameters try `plain_value` first."""

    params: list[Any]
    callback: Callable[..., Any] | None

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        declared = signature(self.callback).parameters if self.callback else {}
        for parameter in self.params:
            if parameter.name in declared and not parameter.callback:
                annotation = declared[parameter.name].annotation
                parameter.process_value = partial(_converted, parameter, annotation)

    def get_help_option(self, ctx: Any) -> Any:
        """Typer converts a flag unless it has a default."""
        if option := super().get_help_option(ctx):  # type: ignore[misc]
            option.default = False
        return option


def _converted(parameter: Any, annotation: Any, context: Any, value: Any) -> Any:
    with suppress(ValueError):
        if value or not parameter.required:
            return plain_value(annotation, value)
    return type(parameter).process_value(parameter, context, value)


def plain_value(annotation: Any, value: Any) -> Any:
    """What Typer makes of a value, for a parameter that is `Annotated[type, Option(...)]`."""
    if len(get_args(annotation)) != 2:
        raise NotPlainError
    kind, option = get_args(annotation)
    if get_origin(kind) is UnionType:
        (kind,) = set(get_args(kind)) - {NoneType}
    if get_origin(kind) is list:
        return () if value is None else [_one(get_args(kind)[0], option, one) for one in value]
    return None if value is None else _one(kind, option, value)


def _one(kind: type, option: Any, value: Any) -> Any:
    if option.parser:
        return option.parser(value)
    if kind is str and isinstance(value, str):
        return value
    if kind is int and str(value).isascii() and str(value).isdigit():
        number = int(value)
        above = option.min is None or number >= option.min
        if above and (option.max is None or number <= option.max):
            return number
    raise NotPlainError
