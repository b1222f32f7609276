"""Building a day's curves in the order of their needs, so that one failure stops no other."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter

from curvecli.errors import CheckError, CurveError, InputError
from curvecli.jobs.close.archived import ArchivedDays
from curvecli.jobs.close.date_checks import date_warnings
from curvecli.jobs.close.files import AbsentError, CurveFiles, DayFiles, needed_types
from curvecli.jobs.close.job import CloseJob, WantedCurve
from curvecli.jobs.steps.build_curve import BuildJob, build_curve
from curvecli.jobs.steps.inputs import AuxiliaryInputs, read_auxiliary, require_date
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.readers.funding import Funding, funding_number
from curvecli.readers.reference_rates import GOVERNMENT_FUNDING, reference_rates_in
from curvecli.store.write_run import Run

Located = dict[str, CurveFiles | CurveError]
"""For each curve, its files, or why it has none."""


def locate(job: CloseJob, files: DayFiles) -> Located:
    """Finds each curve's files."""
    located: Located = {}
    for curve in job.curves:
        try:
            located[curve.name] = files.of(curve)
        except CurveError as error:
            located[curve.name] = error
    return located


def without_stand_in(job: CloseJob, located: Located, published: list[str]) -> Located:
    """Among the standard curves, only one of `tiie-28` and `tiie-28-ois` is wanted.

    A day that has already published `tiie-28`, before its F-TIIE quotes came, goes on having it.
    """
    if any(curve.required for curve in job.curves):
        return located
    ftiie_is_absent = isinstance(located["tiie-28-ois"], AbsentError)
    stands_in = ftiie_is_absent and not isinstance(located["tiie-28"], AbsentError)
    wanted = stands_in or "tiie-28" in published
    return {name: one for name, one in located.items() if name != "tiie-28" or wanted}


def in_dependency_order(curves: list[WantedCurve]) -> list[tuple[WantedCurve, list[str]]]:
    """Each curve with the names of the curves that discount it, which come before it."""
    needs = {
        curve.name: [
            other.name
            for other in curves
            if curve.methodology.discount
            and not other.methodology.discount
            and other.methodology.name == curve.methodology.discount.name
        ]
        for curve in curves
    }
    by_name = {curve.name: curve for curve in curves}
    return [(by_name[name], needs[name]) for name in TopologicalSorter(needs).static_order()]


@dataclass(frozen=True)
class CurveBuilder:
    """Builds each curve as `build` would, from files that have been read."""

    job: CloseJob
    files: DayFiles
    date: dt.date
    archived: ArchivedDays

    def build(self, curve: WantedCurve, found: CurveFiles) -> Run:
        """Raises a `CurveError` if the curve cannot be built. The caller applies `--strict`."""
        for file, dates in found.dates.items():
            if dates:
                require_date(self.date, dates, file.source.name)
        messages = self._other_file_warnings(curve, found)
        try:
            previous = self.archived.previous_run(curve.name)
        except CurveError as error:
            previous = None
            messages.append(Message("unchecked", cause=error.causes[0]))
        if self.job.expected and not any(found.dates.values()):
            messages.append(Message("unconfirmed-date.day", name=found.own.source.name))
        own_date = all(len(dates) == 1 for dates in found.dates.values())
        run = build_curve(
            BuildJob(
                quotes=found.own.source,
                choice=curve.choice,
                output=self.job.output,
                date=None if own_date else self.date,
                previous=previous,
                policy=self.job.policy,
                messages=messages,
                auxiliary=self._auxiliary(curve, found),
            )
        )
        messages = [one for one in run.messages if one.code != "unneeded-accept"]
        doubts = date_warnings(run, [day / curve.name for day in self.archived.neighbours])
        return replace(run, messages=messages + self.job.policy.marked(doubts))

    def _other_file_warnings(self, curve: WantedCurve, found: CurveFiles) -> list[Message]:
        """Warnings for quotes that the curve does not use, because they are in another file."""
        own, messages = found.own, []
        others = [] if curve.files else [one for one in self.files.read if one.source != own.source]
        short_end = set(map(family, curve.methodology.select.short_end))
        for file in others:
            if repeated := file.types & needed_types(curve.methodology):
                values = {"types": listed(sorted(repeated)), "name": own.source.name}
                messages.append(Message("two-files", other=file.source.name, **values))
            if elsewhere := file.types & short_end - own.types:
                values = {"types": listed(sorted(elsewhere)), "name": own.source.name}
                messages.append(Message("split-quotes", other=file.source.name, **values))
        return messages

    def _auxiliary(self, curve: WantedCurve, found: CurveFiles) -> AuxiliaryInputs:
        methodology, given = curve.methodology, self.job.funding
        if not methodology.uses_funding:
            auxiliary = AuxiliaryInputs(Funding(), None, [])
        elif given is None:
            auxiliary = self._vector_funding(curve, found)
        else:
            is_rate = funding_number(given) is not None
            funding = given if is_rate else self.files.source(given)
            auxiliary = read_auxiliary(funding, None, methodology)
        related = {role: file.source for role, file in found.related.items()}
        inputs = [source.as_input("quotes") for source in dict.fromkeys(related.values())]
        return replace(auxiliary, inputs=inputs + auxiliary.inputs, related=related)

    def _vector_funding(self, curve: WantedCurve, found: CurveFiles) -> AuxiliaryInputs:
        """The funding rate of the curve's own file, or else of the first file that lists it."""
        code = curve.methodology.input.columns.get("funding", GOVERNMENT_FUNDING)
        for file in (found.own, *self.files.read):
            rates = reference_rates_in(file.tables) if "TR" in file.types else None
            if rates and rates.has(code):
                funding = Funding(name=file.source.name, file=rates)
                return AuxiliaryInputs(funding, None, [file.source.as_input("funding")])
        return AuxiliaryInputs(Funding(), None, [])


def build_all(
    builder: CurveBuilder, located: Located, apply_strict: Callable[[str, Run], Run]
) -> dict[str, Run | CurveError]:
    """Each curve's run, or why it has none. `apply_strict` may refuse a run."""
    results: dict[str, Run | CurveError] = {}
    wanted = [curve for curve in builder.job.curves if curve.name in located]
    for curve, needs in in_dependency_order(wanted):
        try:
            if isinstance(found := located[curve.name], CurveError):
                raise found
            _require(needs, results)
            results[curve.name] = apply_strict(curve.name, builder.build(curve, found))
        except CurveError as error:
            results[curve.name] = _as_failure(error, curve)
    return {curve.name: results[curve.name] for curve in wanted}


def _require(names: list[str], results: Mapping[str, Run | CurveError]) -> None:
    if failed := [name for name in names if isinstance(results[name], CurveError)]:
        raise CheckError(Text("it needs {failed}, which failed", failed=listed(failed)))


def _as_failure(error: CurveError, curve: WantedCurve) -> CurveError:
    """A required curve that is absent has failed. Hints on `build`'s options are dropped."""
    if isinstance(error, AbsentError):
        return InputError(error.causes) if curve.required else error
    is_for_build = " -m " in error.hint or "--instruments" in error.hint
    return type(error)(error.causes) if is_for_build else error
