"""Putting a day together: new runs, the curves that it already has, and breakeven inflation."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from curvecli.calibration.closed_day import CurveStatus, DayCurve
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import CheckError, CurveError, InputError
from curvecli.errors.policy import accept_hint
from curvecli.jobs.close.archived import ArchivedDays
from curvecli.jobs.close.corrections import changes, is_published
from curvecli.jobs.close.files import AbsentError
from curvecli.jobs.close.job import CloseJob
from curvecli.jobs.steps.breakeven import breakeven
from curvecli.market_data.provenance import StatedValue
from curvecli.messages.language import Text
from curvecli.messages.message import Message, warning_lines, without_repeats
from curvecli.methodology.curve_kind import NOMINAL, REAL
from curvecli.methodology.job_file import BREAKEVEN
from curvecli.securities.implied_terms import implied_udi
from curvecli.store.write_run import Run

_UDI_RELATIVE_TOLERANCE = 1e-5
_DISCOUNT_TOLERANCE = 1e-10


class StoredFailureError(InputError):
    """The cause that an earlier close stored for a curve which this run has not tried again."""


@dataclass(frozen=True)
class DayAssembler:
    """Gives each curve its status, beside what the day has already published."""

    job: CloseJob
    date: dt.date
    archived: ArchivedDays
    misdated: list[Message] = field(default_factory=list)
    """Warnings on files that repeat the published day, but are named for another date."""

    def apply_strict(self, name: str, run: Run) -> Run:
        """Raises if `--strict` stops the run. One that is already published keeps its warnings."""
        day = self.archived.published
        if day and name in day.names and is_published(run, day.run(name)):
            stored = day.entries[name].messages
            self.misdated.extend(
                one for one in run.messages if one.code == "date-mismatch" and one not in stored
            )
            run = replace(run, messages=self._with_reasons(stored))
        self.enforce(run.messages)
        return run

    def enforce(self, messages: Sequence[Message]) -> None:
        """Raises a `CheckError` if a warning keeps a curve from being published."""
        if blocking := self.job.policy.blocking(messages):
            raise CheckError(warning_lines(blocking), accept_hint(blocking))

    def _with_reasons(self, stored: Sequence[Message]) -> list[Message]:
        """A warning keeps the reason for which it was first accepted."""
        return [one if one.accepted else self.job.policy.marked([one])[0] for one in stored]

    def curves(self, results: Mapping[str, Run | CurveError]) -> list[DayCurve]:
        """This run's curves, then those that only the published day has, then breakeven."""
        day = self.archived.published
        names = [name for name in {**results, **(day.entries if day else {})} if name != BREAKEVEN]
        curves = [self._curve(name, results.get(name)) for name in names]
        return curves + self._breakeven(curves)

    def _curve(self, name: str, result: Run | CurveError | None) -> DayCurve:
        if isinstance(result, Run):
            return self._built(name, result)
        if result is not None and not isinstance(result, AbsentError):
            return DayCurve(name, "failed", error=result)
        day = self.archived.published
        if day and name in day.names:
            return self._saved(name, "kept")
        if day and name in day.entries and (day.entries[name].status == "failed" or not result):
            entry = day.entries[name]
            status: CurveStatus = "failed" if entry.status == "failed" else "absent"
            return DayCurve(name, status, error=StoredFailureError(entry.causes))
        return DayCurve(name, "absent", error=result)

    def _saved(self, name: str, status: CurveStatus) -> DayCurve:
        day = self.archived.published
        assert day
        entry, curves = day.entries[name], (day.curve(name),)
        previous = self.archived.previous_curves(name)
        return DayCurve(
            name, status, curves, previous=previous, messages=entry.messages, inputs=entry.inputs
        )

    def _built(self, name: str, run: Run) -> DayCurve:
        day, calibration = self.archived.published, run.calibration
        location = str(self.job.archive / str(self.date) / name) if self.job.archive else "memory"
        curve = SourcedCurve.of(
            calibration.curve, calibration.methodology, calibration.markets, location
        )
        new = DayCurve(
            name=name,
            status="published",
            curves=(replace(curve, name=name),),
            previous=self.archived.previous_curves(name),
            messages=run.messages,
            inputs=run.read.inputs,
        )
        if not day or name not in day.names:
            return new
        saved, reasons = day.run(name), [one.accepted for one in day.entries[name].messages]
        if is_published(run, saved) and reasons == [one.accepted for one in run.messages]:
            return self._saved(name, "unchanged")
        replaced = (day.curve(name),)
        return replace(new, status="corrected", replaced=replaced, changes=changes(run, saved))

    def _breakeven(self, curves: list[DayCurve]) -> list[DayCurve]:
        """Breakeven inflation, from the first nominal and the first real zero curve."""
        roles = {curve.name: curve.methodology.role for curve in self.job.curves}
        roles |= {one.name: one.curves[0].methodology.role for one in curves if one.curves}
        nominal = next((one for one in curves if roles.get(one.name) == NOMINAL), None)
        real = next((one for one in curves if roles.get(one.name) == REAL), None)
        if not nominal or not real:
            error = InputError(Text("it needs a nominal and a real zero curve"))
            return [DayCurve(BREAKEVEN, "failed", error=error)] if self.job.needs_breakeven else []
        for one in (nominal, real):
            if not one.curves:
                failed = one.status == "failed" or self.job.needs_breakeven
                cause = Text("failed") if one.status == "failed" else Text("has no quotes")
                kind = (
                    StoredFailureError if isinstance(one.error, StoredFailureError) else InputError
                )
                error = kind(Text("it needs {name}, which {cause}", name=one.name, cause=cause))
                return [DayCurve(BREAKEVEN, "failed" if failed else "absent", error=error)]
        try:
            return [self._breakeven_of(nominal, real)]
        except CurveError as failure:
            return [DayCurve(BREAKEVEN, "failed", error=failure)]

    def _breakeven_of(self, nominal: DayCurve, real: DayCurve) -> DayCurve:
        curves, day = nominal.curves + real.curves, self.archived.published
        previous = self.archived.previous_curves(nominal.name, real.name)
        entry = day.entries.get(BREAKEVEN) if day else None
        published = entry is not None and entry.sources == (nominal.name, real.name)
        if entry and published and {nominal.status, real.status} <= {"unchanged", "kept"}:
            status: CurveStatus = "kept" if nominal.status == real.status == "kept" else "unchanged"
            return DayCurve(BREAKEVEN, status, curves, previous=previous, messages=entry.messages)
        messages = self.job.policy.marked(breakeven(curves[0], curves[1], None).messages)
        self.enforce(messages)
        replaced = tuple(map(day.curve, entry.sources)) if day and entry else ()
        status = "corrected" if replaced else "published"
        return DayCurve(
            BREAKEVEN, status, curves, previous=previous, messages=messages, replaced=replaced
        )

    def udi(self, curves: Sequence[DayCurve]) -> tuple[StatedValue | None, list[Message]]:
        """The UDI in pesos: as given now, or else in an earlier close, or else as prices imply."""
        implied = next(filter(None, map(_implied_udi, curves)), None)
        stored = self.archived.published and self.archived.published.udi
        given_before = stored if stored and not stored.source else None
        given = StatedValue(self.job.udi) if self.job.udi else given_before
        if given and implied and abs(given.value / implied.value - 1) > _UDI_RELATIVE_TOLERANCE:
            return given, [Message("other-udi", given=given.value, implied=implied.value)]
        return given or implied, []

    def inconsistencies(self, curves: Sequence[DayCurve]) -> list[Message]:
        """Warnings for curves that pass their own checks, but do not belong together."""
        built = [one for one in curves if one.curves and not one.is_breakeven]
        return without_repeats([*self._dropped_from_file(built), *_other_discounts(built)])

    def _dropped_from_file(self, built: Sequence[DayCurve]) -> Iterator[Message]:
        """A corrected file may have lost the rows of a curve that the first one gave."""
        if day := self.archived.published:
            corrected = [one for one in built if one.status == "corrected"]
            replaced = {day.entries[one.name].inputs[0].sha256 for one in corrected}
            replaced -= {one.inputs[0].sha256 for one in corrected}
            for one in built:
                if one.status == "kept" and one.inputs[0].sha256 in replaced:
                    yield Message("kept-curve", name=one.name, file=one.inputs[0].name)


def _implied_udi(one: DayCurve) -> StatedValue | None:
    if len(one.curves) != 1 or not (curve := one.curves[0]).market:
        return None
    real = curve.methodology.is_real
    udi = implied_udi(curve.market.quotes, curve.methodology) if real else None
    return StatedValue(udi, one.inputs[0].name) if udi else None


def _other_discounts(built: Sequence[DayCurve]) -> Iterator[Message]:
    """Warnings for curves that were discounted on another version of one of the day's curves."""
    for one, other in product(built, built):
        used, published = one.curves[0].discounted_on, other.curves[0]
        if used and published.methodology.name == used.name:
            days = np.array([node.days for node in used.nodes])
            if np.abs(published.discount(days) - used.discount(days)).max() > _DISCOUNT_TOLERANCE:
                yield Message("other-discount", name=one.name, other=other.name)


def funding_of(curves: Sequence[DayCurve]) -> StatedValue | None:
    """The funding rate, in percent, of the first curve that uses one."""
    for one in curves:
        market = one.curves[0].market if one.curves else None
        if market and (rate := market.funding_rate()) is not None:
            source = next((file.name for file in one.inputs if file.role == "funding"), "")
            return StatedValue(rate, source)
    return None
