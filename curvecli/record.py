"""Immutable values that cost little to define.

A frozen dataclass compiles six methods as its module is imported. A run imports about a hundred
classes, which would take longer than importing numpy. A record compiles only its `__init__`.
"""

from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, TypeVar, dataclass_transform

Instance = TypeVar("Instance")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[Instance]) -> type[Instance]:
    """A dataclass that compares and hashes by its fields. The type checker keeps it immutable.

    >>> @record
    ... class Term:
    ...     days: int
    >>> Term(28), Term(28) == Term(28), len({Term(28), Term(28), Term(91)})
    (Term(days=28), True, 2)
    """
    for name, method in {"__eq__": _equal, "__hash__": _hash, "__repr__": _shown}.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    return dataclass(eq=False, repr=False)(cls)


def _compared(self: Any) -> tuple[Any, ...]:
    return tuple([getattr(self, name) for name in _compared_names(self.__class__)])


@cache
def _compared_names(cls: Any) -> list[str]:
    return [one.name for one in fields(cls) if one.compare]


def _equal(self: Any, other: Any) -> Any:
    return _compared(self) == _compared(other) if type(other) is type(self) else NotImplemented


def _hash(self: Any) -> int:
    return hash(_compared(self))


def _shown(self: Any) -> str:
    values = ", ".join(f"{one.name}={getattr(self, one.name)!r}" for one in fields(self))
    return f"{type(self).__name__}({values})"
