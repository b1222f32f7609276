"""All that a history knows: each date's latest quotes and verdict, and the curves published."""

import datetime as dt
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from curvecli.market import InputFile, Markets
from curvecli.notices import Notice, once_each
from curvecli.notices.policy import Policy
from curvecli.runs.history.ledger import Ledger, among, merged
from curvecli.runs.history.recipe import Recipe


@dataclass(frozen=True, eq=False)
class Origin:
    """One reading of one file, which the dates in it share."""

    files: tuple[InputFile, ...] = ()
    """The quotes, and the funding and instruments that were read with them."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """As `reading_settings` gives them."""
    wide: bool = False
    """A wide history has gaps, so a quote that is missing from it is no fault."""
    notices: tuple[Notice, ...] = ()
    """Those that concern the whole file."""


class Entry(NamedTuple):
    """What a date was last given, and the verdict on that."""

    origin: Origin
    read: tuple[Notice, ...] = ()
    """What was found in reading its rows."""
    unreadable: str = ""
    """Why it has no quotes, if it has none."""
    policy: Policy = Policy()
    checked_against: dt.date | None = None
    changes: tuple[Notice, ...] = ()
    """What was found in checking it against that date."""
    failure: str = ""
    """Why it failed, if it did."""
    published: "Entry | None" = None
    """For a date that failed and keeps an earlier curve: its entry when that was published."""

    @property
    def as_published(self) -> "Entry":
        """The entry of the date's published curve."""
        return self.published or self

    def notices(self, built: list[Notice]) -> list[Notice]:
        """Its own notices, with those of building it, and with the accepted ones marked."""
        return self.policy.marked(once_each([*self.read, *built, *self.changes]))


Shelf = tuple[Recipe, Ledger]


@dataclass(frozen=True)
class State:
    """A date that passes is in `shelves` with its latest quotes. One that fails may be there
    with earlier quotes, and even under an earlier recipe; its latest are in `failed_quotes`."""

    entries: dict[dt.date, Entry] = field(default_factory=dict)
    failed_quotes: Markets = field(default_factory=Markets.none)
    shelves: tuple[Shelf, ...] = ()
    """The published curves, by the recipe that built them."""

    @cached_property
    def failures(self) -> dict[dt.date, str]:
        """The cause for each date that failed."""
        return {date: entry.failure for date, entry in self.entries.items() if entry.failure}

    @cached_property
    def published(self) -> set[dt.date]:
        """The dates that have a curve."""
        return {date for _, ledger in self.shelves for date in ledger.dates}

    @cached_property
    def latest_quotes(self) -> Markets:
        """Of each date that could be read."""
        passed = [ledger.without(self.failures).markets for _, ledger in self.shelves]
        return Markets.joined([*passed, self.failed_quotes])[0]

    def ledger(self, recipe: Recipe) -> Ledger:
        """The curves that follow a recipe."""
        return next((one for own, one in self.shelves if not recipe.differences(own)), Ledger())

    def other_shelves(self, recipe: Recipe) -> list[Shelf]:
        """The curves that do not."""
        return [(own, ledger) for own, ledger in self.shelves if recipe.differences(own)]

    def without(self, dates: Collection[dt.date]) -> "State":
        """The state that knows nothing of those dates."""
        return State(
            {date: entry for date, entry in self.entries.items() if date not in dates},
            self.failed_quotes.keep(~among(self.failed_quotes, dates)),
            shelved([(recipe, ledger.without(dates)) for recipe, ledger in self.shelves]),
        )

    def with_passed(self, recipe: Recipe, later: list["State"]) -> "State":
        """The state once those, which hold only dates that passed by `recipe`, are laid over it."""
        entries = {date: entry for one in later for date, entry in one.entries.items()}
        rest = self.without(entries)
        ledger = merged([rest.ledger(recipe), *(one.ledger(recipe) for one in later)])
        return State(
            dict(sorted((rest.entries | entries).items())),
            rest.failed_quotes,
            shelved([(recipe, ledger), *rest.other_shelves(recipe)]),
        )


def shelved(shelves: list[Shelf]) -> tuple[Shelf, ...]:
    """The shelves that hold any date."""
    return tuple(shelf for shelf in shelves if len(shelf[1]))
