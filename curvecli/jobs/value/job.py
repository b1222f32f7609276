"""What a valuation is asked to do."""

import datetime as dt
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import field
from pathlib import Path
from typing import Any

from curvecli.errors import UsageError, require_choice
from curvecli.jobs.load import CurveSource
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.methodology.loading import Setting
from curvecli.methodology.paths import at_home
from curvecli.methodology.safe_yaml import read_yaml
from curvecli.methodology.scenario_file import LARGEST_BP, Scenario, scenarios_in
from curvecli.readers.files.source import Readable, Source
from curvecli.readers.fixings import DATED_BY
from curvecli.record import record

USUAL_LEVEL = 99.0


@record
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

    def all_scenarios(self) -> tuple[list[Scenario], list[InputFile]]:
        """The shifts and then the file's, with that file as an input."""
        scenarios, inputs = [Scenario.parallel(bp + 0.0) for bp in dict.fromkeys(self.shifts)], []
        if isinstance(self.scenarios, Mapping):
            scenarios += scenarios_in(self.scenarios, "scenarios")
        elif self.scenarios is not None:
            data, keys = read_yaml(Path(at_home(self.scenarios)))
            scenarios += scenarios_in(keys, str(self.scenarios))
            inputs.append(Source(str(self.scenarios), data).as_input("scenarios"))
        names = [one.name for one in scenarios]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise UsageError(Text("two scenarios are named {twice}", twice=twice))
        return scenarios, inputs
