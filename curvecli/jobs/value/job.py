"""What a valuation is asked to do."""

import datetime as dt
import math
import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import InputError, UsageError, require_choice
from curvecli.errors.advice import setting_text
from curvecli.errors.language_choice import chosen_language
from curvecli.errors.policy import Policy
from curvecli.jobs.steps.load import CurveSource
from curvecli.jobs.steps.options import Options, curve_date, from_options, policy_of
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text, joined
from curvecli.methodology.loading import Setting, reading_methodology
from curvecli.methodology.paths import at_home
from curvecli.methodology.safe_yaml import read_yaml
from curvecli.methodology.scenario_file import LARGEST_BP, MOST_SCENARIOS, Scenario, scenarios_in
from curvecli.readers.files.source import Readable, Source
from curvecli.readers.fixings import DATED_BY
from curvecli.reports.portfolio_tables import TABLES
from curvecli.store.manifest import run_folder

USUAL_LEVEL = 99.0
"""The confidence level of VaR where none is given, in percent."""


def as_list(given: Any) -> list[Any]:
    """None, one or several arguments as a list. The result of `close` counts as its curves."""
    if isinstance(given, Mapping):
        return list(given.values())
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


def _source_name(given: object) -> str:
    """A path, or else what kind of object was given in its place."""
    if isinstance(given, str | os.PathLike):
        return str(Path(at_home(given)))
    return given.location if isinstance(given, SourcedCurve) else type(given).__name__


def _option(recorded_as: Callable[[Any], object], default: object = None) -> Any:
    """A field that `report.json` keeps under its name. `recorded_as` makes a value fit for JSON."""
    return field(default=default, metadata={"recorded_as": recorded_as})


@dataclass(frozen=True, kw_only=True)
class ValueJob:
    """The options of `value`. One whose default is `()` may be given several times."""

    positions: Sequence[Readable] = ()
    curves: Sequence[CurveSource] = _option(_source_name, default=())
    prices: Sequence[Readable] = _option(_source_name, default=())
    fixings: Sequence[Readable] = _option(_source_name, default=())
    fixings_dated: str | None = _option(str)
    date: dt.date | None = _option(str)
    udi: float | None = _option(float)
    """The value of one UDI, in pesos."""
    table: str = _option(str, default="positions")
    by: Sequence[str] = _option(str, default=())
    shift: Sequence[float] = _option(float, default=())
    """Each is a scenario that moves every quote by this many basis points."""
    scenarios: str | os.PathLike[str] | Mapping[str, Any] | None = _option(_source_name)
    history: Sequence[Path] = _option(_source_name, default=())
    level: Sequence[float] = _option(float, default=())
    """The confidence levels of VaR, in percent."""
    window: int | None = _option(int)
    """How many of the history's latest days VaR uses."""
    previous: Path | None = _option(_source_name)
    settings: Sequence[Setting] = ()
    policy: Policy = field(default_factory=Policy)
    output: Path | None = None
    lang: str = "en"
    html: bool = True
    force: bool = False

    @classmethod
    def of(cls, options: Options) -> "ValueJob":
        """The job that the options of `value` ask for."""
        lists = {one.name: as_list(options[one.name]) for one in fields(cls) if one.default == ()}
        lists["history"] = [run_folder(one) for one in lists["history"]]
        return from_options(
            cls,
            options,
            **lists,
            date=curve_date(options["date"], reading_methodology(options["settings"])),
            previous=None if options["previous"] is None else run_folder(options["previous"]),
            policy=policy_of(options),
            lang=chosen_language(options["lang"]),
        )

    def __post_init__(self) -> None:
        require_choice("--fixings-dated", self.fixings_dated, DATED_BY)
        files = [*self.positions, *self.prices, *self.fixings]
        mistakes = {
            Text("no file of positions is given"): not self.positions,
            Text("give the day's curves with --curves, and the bonds' prices with --prices"): not (
                self.curves or self.prices
            ),
            Text("only one file can come from standard input"): sum(
                isinstance(one, str) and one == "-" for one in files
            )
            > 1,
            Text("--fixings-dated needs --fixings"): self.fixings_dated and not self.fixings,
            Text("--level and --window are for VaR, which needs --history"): (
                self.level or self.window is not None
            )
            and not self.history,
            Text("--level is a percentage from 50 to under 100, such as 99"): not all(
                50 <= one < 100 for one in self.level
            ),
            Text("--window is a number of days, 1 or more"): self.window is not None
            and self.window < 1,
            Text("--udi is a positive number of pesos"): self.udi is not None
            and not 0 < self.udi < math.inf,
            Text("--shift is a move of up to {limit:,} basis points", limit=LARGEST_BP): not all(
                abs(bp) <= LARGEST_BP for bp in self.shift
            ),
        }
        for mistake, is_made in mistakes.items():
            if is_made:
                raise UsageError(mistake)
        self.require_table(self.table)

    def require_table(self, name: str) -> None:
        """Refuses a table that is unknown, or that needs an option which was not given."""
        require_choice("--table", name, tuple(TABLES))
        needs = TABLES[name].needs
        if needs and all(getattr(self, option) in (None, (), []) for option in needs):
            flags = joined(Text(" or "), ["--" + option.replace("_", "-") for option in needs])
            raise UsageError(Text("the table {name} needs {needs}", name=name, needs=flags))

    @property
    def levels(self) -> list[float]:
        """The confidence levels at which VaR is computed, in percent."""
        return list(dict.fromkeys(self.level)) or [USUAL_LEVEL]

    @property
    def replaces_previous(self) -> bool:
        """Whether the earlier valuation is in the folder that this one is written to."""
        return bool(
            self.previous and self.output and self.previous.resolve() == self.output.resolve()
        )

    def options(self) -> dict[str, Any]:
        """What the report keeps, which is the same from the command and from Python."""
        record: dict[str, Any] = {}
        for option in fields(self):
            if recorded_as := option.metadata.get("recorded_as"):
                given = getattr(self, option.name)
                if option.default == ():
                    record[option.name] = [recorded_as(one) for one in given]
                else:
                    record[option.name] = None if given is None else recorded_as(given)
        reasons = dict(self.policy.accepted)
        return record | {
            "set": [setting_text(*one) for one in self.settings],
            "no_html": not self.html,
            "strict": self.policy.strict,
            "accept": list(reasons),
            "reason": next(iter(reasons.values()), None),
            "lang": self.lang,
        }

    def all_scenarios(self) -> tuple[list[Scenario], list[InputFile]]:
        """The scenarios of `--shift` and of `--scenarios`, and the file that was read for them."""
        scenarios, inputs = [Scenario.parallel(bp + 0.0) for bp in dict.fromkeys(self.shift)], []
        if isinstance(self.scenarios, Mapping):
            scenarios += scenarios_in(self.scenarios, "scenarios")
        elif self.scenarios is not None:
            data, keys = read_yaml(Path(at_home(self.scenarios)))
            scenarios += scenarios_in(keys, str(self.scenarios))
            inputs.append(Source(str(self.scenarios), data).as_input("scenarios"))
        if len(scenarios) > MOST_SCENARIOS:
            raise InputError(
                Text(
                    "{count:,} scenarios are past the limit of {limit:,}",
                    count=len(scenarios),
                    limit=MOST_SCENARIOS,
                ),
                Text("Give them in several runs"),
            )
        for name, count in Counter(one.name for one in scenarios).items():
            if count > 1:
                raise UsageError(Text("two scenarios are named {twice}", twice=name))
        return scenarios, inputs
