"""What a close is asked to do, from its options and its job file."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from curvecli.errors import InputError, UsageError, prefixed, without_prefix
from curvecli.errors.policy import Policy
from curvecli.jobs.steps.options import (
    MethodologyChoice,
    Options,
    choose_methodology,
    curve_date,
    from_options,
    policy_of,
)
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.job_file import BREAKEVEN, JobCurve, JobFile, read_job_file, with_date
from curvecli.methodology.loading import Setting, load_methodology, shipped
from curvecli.methodology.paths import at_home
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import Readable, Source
from curvecli.readers.funding import funding_number
from curvecli.reports.node_table import OutputOptions

STANDARD = (
    "bonos-m", "cetes", "bonos-zero", "udibonos", "udibonos-zero",
    "ftiie", "tiie-28-ois", "tiie-28",
)  # fmt: skip
"""`tiie-28` stands in for `tiie-28-ois` where there are no F-TIIE quotes."""


@dataclass(frozen=True)
class WantedCurve:
    """A curve to build."""

    name: str
    choice: MethodologyChoice
    required: bool
    """Whether a job file names it, so that it fails if its quotes are absent."""
    files: tuple[Readable, ...] = ()
    """The curve's own files. If there are none, it is built from the day's files."""

    @property
    def methodology(self) -> Methodology:
        """The methodology, with every setting that applies to this curve."""
        return self.choice.methodology


@dataclass(frozen=True, kw_only=True)
class CloseOptions:
    """The options of `close` as they were given. Each overrides the job file's."""

    files: Sequence[Readable] = ()
    job: str | os.PathLike[str] | None = None
    output: Path | None = None
    funding: "float | Readable | None" = None
    udi: float | None = None
    """The value of one UDI, in pesos."""
    date: dt.date | str | None = None
    expect_date: dt.date | str | None = None
    settings: Sequence[Setting] = ()
    policy: Policy = field(default_factory=Policy)
    lang: str | None = None
    html: bool = True
    force: bool = False
    messages: Sequence[Message] = ()
    processes: int = 1

    @classmethod
    def of(cls, options: Options) -> "CloseOptions":
        """Takes the options from the command or from the Python function."""
        return from_options(cls, options, policy=policy_of(options))


@dataclass(frozen=True, kw_only=True)
class CloseJob:
    """What a close must do, once its options and its job file are combined."""

    files: Sequence[Readable]
    curves: Sequence[WantedCurve]
    needs_breakeven: bool
    archive: Path | None
    funding: "float | Readable | None"
    udi: float | None
    date: dt.date | None
    expected: dt.date | None
    policy: Policy
    output: OutputOptions
    force: bool
    inputs: Sequence[InputFile]
    messages: Sequence[Message]
    record: Mapping[str, Any]
    """The options that the day's report keeps."""
    processes: int


def close_job(options: CloseOptions) -> CloseJob:
    """Reads the job file and every methodology, so that a mistake there stops the run at once."""
    job, folder, inputs = JobFile(), Path(), []
    if options.job is not None:
        data, job = read_job_file(path := Path(at_home(options.job)))
        folder, inputs = path.parent, [Source(str(options.job), data).as_input("job")]
    if options.udi is not None and not options.udi > 0:
        raise UsageError(Text("--udi: {udi:g} is not a number of pesos", udi=options.udi))
    entries = {name: one for name, one in job.curves.items() if name != BREAKEVEN}
    required = bool(entries)
    entries = entries or {name: JobCurve(methodology=name) for name in STANDARD}
    settings = [*job.set.items(), *options.settings]
    choices, unused = _choices(entries, job, options, folder)

    calendar = next(iter(choices.values())).methodology
    date = curve_date(options.date, calendar)
    expected = curve_date(options.expect_date, calendar, "--expect-date")

    def paths(names: Sequence[str]) -> tuple[Path, ...]:
        return tuple(folder / at_home(with_date(name, date or expected)) for name in names)

    curves = [
        WantedCurve(name, choices[name], required, paths(entry.files))
        for name, entry in entries.items()
    ]
    files, funding = options.files or paths(job.files), options.funding
    if not files and not all(curve.files for curve in curves):
        raise UsageError(
            Text("there are no files to close the day from"),
            Text(
                "Name them, as in `curvecli close vector.csv swaps.csv -o archive`, or in a"
                " job file"
            ),
        )
    if funding is None and job.funding is not None:
        funding = (
            job.funding if funding_number(job.funding) is not None else paths([job.funding])[0]
        )
    if sum(isinstance(one, str) and one == "-" for one in [*files, funding]) > 1:
        raise UsageError(Text("only one file can come from standard input"))
    policy = replace(options.policy, strict=options.policy.strict or job.strict)
    output = OutputOptions.of("rate", "csv", options.lang or job.lang, options.html)
    record = {
        "date": date and str(date),
        "expect_date": expected and str(expected),
        "set": dict(settings),
        "strict": policy.strict,
        "lang": output.lang,
    }
    return CloseJob(
        files=files,
        curves=curves,
        needs_breakeven=BREAKEVEN in job.curves,
        archive=options.output or (folder / at_home(job.output) if job.output else None),
        funding=funding,
        udi=options.udi,
        date=date,
        expected=expected,
        policy=policy,
        output=output,
        force=options.force,
        inputs=inputs,
        messages=[*options.messages, *unused],
        record=record,
        processes=options.processes,
    )


def _choices(
    entries: Mapping[str, JobCurve], job: JobFile, options: CloseOptions, folder: Path
) -> tuple[dict[str, MethodologyChoice], list[Message]]:
    """Each curve's methodology, and the warnings for shared settings that no curve uses.

    A setting is one curve's alone if its key starts with that curve's name.
    """

    def shared(settings: Sequence[Setting]) -> list[Setting]:
        return [one for one in settings if one[0].partition(".")[0] not in entries]

    def own(settings: Sequence[Setting], name: str) -> list[Setting]:
        prefix = f"{name}."
        return [(key.removeprefix(prefix), v) for key, v in settings if key.startswith(prefix)]

    choices, unused, written = {}, [], list(job.set.items())
    for name, entry in entries.items():
        filed, typed = [*own(written, name), *entry.set.items()], own(options.settings, name)
        settings = [*shared(written), *filed, *shared(options.settings), *typed]
        is_file = (
            entry.methodology.endswith((".yaml", ".yml")) or (folder / entry.methodology).is_file()
        )
        source = entry.methodology
        source = str(folder / source) if is_file and source not in shipped() else source
        if options.job is not None:
            _check_entry(source, [*shared(written), *filed], f"{options.job}: curves.{name}")
        choice = choose_methodology(source, _with_all_exclusions(settings))
        if options.udi is not None and choice.methodology.is_real:
            choice = choose_methodology(source, [*choice.settings, ("input.udi", options.udi)])
        unused.append(replace(choice, settings=shared(options.settings)).unused(OutputOptions()))
        choices[name] = replace(choice, settings=typed)
    return choices, [message for message in unused[0] if all(message in one for one in unused)]


def _check_entry(methodology: str, settings: list[Setting], origin: str) -> None:
    """Checks a job file's settings, so that an error names that file and not `--set`."""
    try:
        load_methodology(methodology, settings)
    except InputError as error:
        causes = [prefixed(origin, without_prefix(cause, "--set")) for cause in error.causes]
        raise InputError(causes, error.hint) from error


def _with_all_exclusions(settings: list[Setting]) -> list[Setting]:
    """Leaving out one more bond for a day must not bring back those that the job leaves out."""
    lists = [value for key, value in settings if key == "select.exclude"]
    if len(lists) < 2 or not all(isinstance(one, list) and one for one in lists):
        return settings
    return [*settings, ("select.exclude", [name for one in lists for name in one])]
