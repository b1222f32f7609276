"""Scenarios: moves in the quotes of curves, in basis points."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.record import record

EVERY_CURVE = "all"
LARGEST_BP = 10_000
_EXAMPLE = "Write each as in: steeper: {bonos-zero: {28: -10, 3640: 25}}"


@record
class Scenario:
    """For each curve, or for `all` others, the moves at some terms."""

    name: str
    moves: Mapping[str, Mapping[float, float]]

    @classmethod
    def parallel(cls, bp: float) -> "Scenario":
        """Every quote moves alike."""
        return cls(f"{bp:+g}bp", {EVERY_CURVE: {1: bp}})

    def points(self, curve: str, days: Floats) -> Floats:
        """The move of a quote at each term, in percent: straight between terms, and flat beyond."""
        moves = self.moves.get(curve) or self.moves.get(EVERY_CURVE) or {1: 0}
        terms = sorted(moves)
        return np.asarray(np.interp(days, terms, [moves[term] for term in terms]) / 100)


def scenarios_in(keys: Any, origin: str) -> list[Scenario]:
    """From a mapping of names to `{curve: {days: bp}}`. One number stands for a flat move."""
    if not isinstance(keys, Mapping) or not keys:
        raise InputError(
            Text("{origin}: scenarios are a mapping of names", origin=origin), _EXAMPLE
        )
    scenarios = []
    for name, curves in keys.items():
        if not isinstance(curves, Mapping) or not curves:
            raise InputError(
                Text(
                    "{origin}: {name}: a scenario is a mapping of curves", origin=origin, name=name
                ),
                _EXAMPLE,
            )
        moves = {
            str(curve): _moves(one, f"{origin}: {name}: {curve}") for curve, one in curves.items()
        }
        scenarios.append(Scenario(str(name), moves))
    return scenarios


def _moves(given: Any, origin: str) -> dict[float, float]:
    moves = given if isinstance(given, Mapping) and given else {1: given}
    for days, bp in moves.items():
        if not _is_number(days) or days < 0:
            raise InputError(
                Text("{origin}: {days} is not a number of days", origin=origin, days=quoted(days)),
                _EXAMPLE,
            )
        if not _is_number(bp) or abs(bp) > LARGEST_BP:
            raise InputError(
                Text(
                    "{origin}: {bp} is not a move of up to {limit:,} bp",
                    origin=origin,
                    bp=quoted(bp),
                    limit=LARGEST_BP,
                ),
                _EXAMPLE,
            )
    return dict(moves)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
