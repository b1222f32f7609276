"""Immutable values that cost little to define.

A frozen dataclass compiles six methods as its module is imported. A run imports about a hundred
classes, which would take longer than importing numpy. A record compiles only its `__init__`, and
only if it is used.
"""

from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any, TypeVar, dataclass_transform

Instance = TypeVar("Instance")

_GENERATED = ("__init__", "__dataclass_fields__", "__dataclass_params__")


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
    for name in _GENERATED:
        setattr(cls, name, _OnFirstUse(cls, name))
    return cls


class _OnFirstUse:
    """Stands for an attribute that `dataclass` generates, until one of them is looked up."""

    def __init__(self, cls: type, name: str) -> None:
        self.cls, self.name = cls, name

    def __get__(self, instance: object, owner: type) -> Any:
        cls = self.cls
        # They are generated on a copy, so that another thread never meets a half-made class.
        names = "__module__", "__doc__", "__post_init__", *cls.__annotations__
        kept = {name: vars(cls)[name] for name in names if name in vars(cls)}
        bases = tuple(filter(is_dataclass, cls.__bases__))
        copy = type(cls.__name__, bases, kept | {"__annotations__": cls.__annotations__})
        dataclass(eq=False, repr=False)(copy)
        for name in _GENERATED:
            setattr(cls, name, getattr(copy, name))
        return getattr(cls if instance is None else instance, self.name)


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
