"""Scenarios: moves in the quotes of curves, in basis points."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.tenors import tenor_days
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted

EVERY_CURVE = "all"
LARGEST_BP = 10_000
MOST_SCENARIOS = 1000
_MOST_YEARS = 50
_EXAMPLE = Text("Write each as in: {example}", example="steeper: {bonos-zero: {28: -10, 10Y: 25}}")

Term = float | str
"""A number of days, or a tenor such as `2Y`."""


@dataclass(frozen=True)
class Scenario:
    """For each curve, or for `all` others, the moves at some terms."""

    name: str
    moves: Mapping[str, Mapping[Term, float]]

    @classmethod
    def parallel(cls, bp: float) -> "Scenario":
        """Every quote moves alike."""
        return cls(f"{bp:+g}bp", {EVERY_CURVE: {1: bp}})

    def points(self, curve: str, days: Floats, year_days: float) -> Floats:
        """The move of a quote at each term, in percent: straight between terms, and flat beyond.

        A tenor counts in the curve's own year, so that `10Y` falls on a swap of 130 periods.
        """
        moves = self.moves.get(curve) or self.moves.get(EVERY_CURVE) or {1: 0}
        terms, bp = np.array(sorted((_days(one, year_days), moves[one]) for one in moves)).T
        return np.asarray(np.interp(days, terms, bp) / 100)

    @property
    def warnings(self) -> list[Message]:
        """One for each curve whose bare terms, which are days, may have been meant otherwise."""
        messages = []
        for moves in self.moves.values():
            bare = [term for term in moves if not isinstance(term, str)]
            short = len(moves) > 1 and max(bare, default=0) <= _MOST_YEARS
            if any(term % 1 or (short and term > 1 and term % 7) for term in bare):
                terms = listed([f"{term:g}" for term in bare])
                messages.append(Message("scenario-terms", scenario=self.name, terms=terms))
        return messages


def _days(term: Term, year_days: float = 365) -> float:
    """NaN for text that is no tenor."""
    days = tenor_days(term, year_days) if isinstance(term, str) else term
    return math.nan if days is None else days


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


def _moves(given: Any, origin: str) -> dict[Term, float]:
    moves = given if isinstance(given, Mapping) and given else {1: given}
    for days, bp in moves.items():
        if not (isinstance(days, str) or _is_number(days)) or not _days(days) >= 0:
            raise InputError(
                Text(
                    "{origin}: {days} is not a number of days, nor a tenor",
                    origin=origin,
                    days=quoted(days),
                ),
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
    if len(set(map(_days, moves))) < len(moves):
        raise InputError(Text("{origin}: a term is given twice", origin=origin))
    return dict(moves)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
