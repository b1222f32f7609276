"""Plain data, from YAML or JSON, checked and converted into dataclasses by their annotations.

pydantic-core does the checking. pydantic's models would derive the same schemas, but defining them
takes a twentieth of the time of one curve, and only the sections that a file uses are built here.
"""

import datetime as dt
from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache, partial
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    TypeVar,
    Union,
    cast,
    get_args,
    get_origin,
    get_type_hints,
)

from pydantic_core import SchemaValidator, core_schema

Instance = TypeVar("Instance")

_SIMPLE: dict[Any, Callable[..., Any]] = {
    Any: core_schema.any_schema,
    bool: core_schema.bool_schema,
    int: core_schema.int_schema,
    float: partial(core_schema.float_schema, allow_inf_nan=False),
    str: partial(core_schema.str_schema, coerce_numbers_to_str=True),
    dt.date: core_schema.date_schema,
}


class Within:
    """An annotation's limits: `ge`, `gt`, `le`, `min_length` or `max_length`."""

    def __init__(self, **limits: float) -> None:
        self.limits = limits


class Before:
    """An annotation's step that takes the value as it was written. It may raise `ValueError`."""

    wrap = staticmethod(core_schema.no_info_before_validator_function)

    def __init__(self, step: Callable[[Any], Any]) -> None:
        self.step = step


class After:
    """An annotation's step that takes the converted value. It may raise `ValueError`."""

    wrap = staticmethod(core_schema.no_info_after_validator_function)

    def __init__(self, step: Callable[[Any], Any]) -> None:
        self.step = step


def validated(cls: type[Instance], data: Any) -> Instance:
    """The dataclass that a mapping describes, or a `ValidationError` that lists each bad key.

    An unknown key is refused. A class's `check` method, if it has one, judges it as a whole.
    """
    found: Instance = _validator(cast(Any, cls)).validate_python(data)
    return found


def field_types(cls: type) -> dict[str, Any]:
    """A dataclass's annotations, by the names of its fields."""
    hints = get_type_hints(cls, include_extras=True)
    return {one.name: hints[one.name] for one in fields(cls)}


@cache
def _validator(cls: Any) -> SchemaValidator:
    def made(values: dict[str, Any]) -> Any:
        instance = cls(**values)
        if hasattr(instance, "check"):
            instance.check()
        return instance

    types = field_types(cls)
    keys = {
        one.name: core_schema.typed_dict_field(
            _schema(types[one.name]), required=one.default is one.default_factory is MISSING
        )
        for one in fields(cls)
    }
    mapping = core_schema.typed_dict_schema(keys, extra_behavior="forbid")
    return SchemaValidator(core_schema.no_info_after_validator_function(made, mapping))


def _schema(annotation: Any) -> Any:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        schema = _schema(arguments[0])
        for note in arguments[1:]:
            schema |= note.limits if isinstance(note, Within) else {}
        for note in arguments[1:]:
            schema = schema if isinstance(note, Within) else note.wrap(note.step, schema)
        return schema
    if origin in (Union, UnionType):
        choices = [_schema(one) for one in arguments if one is not NoneType]
        schema = choices[0] if len(choices) == 1 else core_schema.union_schema(choices)
        return core_schema.nullable_schema(schema) if NoneType in arguments else schema
    if origin is Literal:
        return core_schema.literal_schema(list(arguments))
    if origin is tuple:
        items = [_schema(one) for one in arguments if one is not ...]
        return core_schema.tuple_schema(items, variadic_item_index=0 if ... in arguments else None)
    if origin is dict:
        return core_schema.dict_schema(*map(_schema, arguments))
    if isinstance(annotation, type) and is_dataclass(annotation):
        # Its validator is built on first use, so that a dataclass may hold another of its own kind.
        return core_schema.no_info_plain_validator_function(partial(validated, annotation))
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return core_schema.enum_schema(annotation, list(annotation))
    return _SIMPLE[annotation]()
