"""What a valuation is asked to do."""

import datetime as dt
import math
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import InputError, UsageError, require_choice
from curvecli.errors.advice import setting_text
from curvecli.errors.policy import Policy
from curvecli.jobs.load import CurveSource
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.methodology.loading import Setting
from curvecli.methodology.paths import at_home
from curvecli.methodology.safe_yaml import read_yaml
from curvecli.methodology.scenario_file import LARGEST_BP, MOST_SCENARIOS, Scenario, scenarios_in
from curvecli.readers.files.source import Readable, Source
from curvecli.readers.fixings import DATED_BY

USUAL_LEVEL = 99.0


@dataclass(frozen=True)
class ValueJob:
    """The options of `value`."""

    positions: Sequence[Readable]
    curves: Sequence[CurveSource] = ()
    prices: Sequence[Readable] = ()
    fixings: Sequence[Readable] = ()
    fixings_dated: str | None = None
    date: dt.date | None = None
    udi: float | None = None
    shifts: Sequence[float] = ()
    scenarios: str | os.PathLike[str] | Mapping[str, Any] | None = None
    history: Sequence[Path] = ()
    levels: Sequence[float] = ()
    window: int | None = None
    previous: Path | None = None
    by: Sequence[str] = ()
    settings: Sequence[Setting] = field(default_factory=tuple)
    policy: Policy = field(default_factory=Policy)
    output: Path | None = None
    lang: str = "en"
    html: bool = True
    force: bool = False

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
                self.levels or self.window is not None
            )
            and not self.history,
            Text("--level is a percentage from 50 to under 100, such as 99"): not all(
                50 <= one < 100 for one in self.levels
            ),
            Text("--window is a number of days, 1 or more"): self.window is not None
            and self.window < 1,
            Text("--udi is a positive number of pesos"): self.udi is not None
            and not 0 < self.udi < math.inf,
            Text("--shift is a move of up to {limit:,} basis points", limit=LARGEST_BP): not all(
                abs(bp) <= LARGEST_BP for bp in self.shifts
            ),
        }
        for mistake, is_made in mistakes.items():
            if is_made:
                raise UsageError(mistake)

    @property
    def replaces_previous(self) -> bool:
        """Whether the earlier valuation is in the folder that this one is written to."""
        return bool(
            self.previous and self.output and self.previous.resolve() == self.output.resolve()
        )

    def options(self, table: str = "positions") -> dict[str, Any]:
        """What the report keeps, which is the same from the command and from Python."""
        reasons = dict(self.policy.accepted)
        return {
            "curves": list(map(_label, self.curves)),
            "prices": list(map(_label, self.prices)),
            "fixings": list(map(_label, self.fixings)),
            "fixings_dated": self.fixings_dated,
            "date": self.date and str(self.date),
            "udi": self.udi and float(self.udi),
            "table": table,
            "by": list(self.by),
            "shift": list(map(float, self.shifts)),
            "scenarios": None if self.scenarios is None else _label(self.scenarios),
            "history": list(map(_label, self.history)),
            "level": list(map(float, self.levels)),
            "window": self.window and int(self.window),
            "previous": self.previous and _label(self.previous),
            "set": [setting_text(*one) for one in self.settings],
            "no_html": not self.html,
            "strict": self.policy.strict,
            "accept": list(reasons),
            "reason": next(iter(reasons.values()), None),
            "lang": self.lang,
        }

    def all_scenarios(self) -> tuple[list[Scenario], list[InputFile]]:
        """The shifts and then the file's, with that file as an input."""
        scenarios, inputs = [Scenario.parallel(bp + 0.0) for bp in dict.fromkeys(self.shifts)], []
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


def _label(given: object) -> str:
    """A path, or else what kind of object was given in its place."""
    if isinstance(given, str | os.PathLike):
        return str(Path(at_home(given)))
    return given.location if isinstance(given, SourcedCurve) else type(given).__name__
