"""The checks between a history's neighbouring dates."""

import numpy as np

from curvecli.errors import InputError
from curvecli.market import Markets
from curvecli.methodology.schema import Checks, Methodology
from curvecli.notices import Findings, warning_lines
from curvecli.runs.checks.changes import check_against
from curvecli.runs.construct import complete_yields
from curvecli.runs.history.plan import Plan


def check_days(markets: Markets, checks: Checks) -> Findings:
    """Each date against the one before it."""
    findings = Findings()
    if len(markets) > 1:
        check_against(
            markets.between(0, len(markets) - 1), markets.between(1, len(markets)), checks, findings
        )
    return findings


def refuse_bad_days(
    plan: Plan, methodology: Methodology, checks: Checks, findings: Findings
) -> None:
    """For `--strict`: fails each wanted date that the last accepted one speaks against."""
    wanted = complete_yields(plan.wanted, methodology, Findings())
    markets = Markets.joined([plan.kept.with_yields, wanted])[0]
    days, is_wanted, accepted = (
        check_days(markets, checks),
        np.isin(markets.dates, wanted.dates),
        -1,
    )
    for place, date in enumerate(markets.dates.tolist()):
        told = days.notices.get(date, []) if accepted >= 0 else []
        if 0 <= accepted < place - 1:
            since = Findings()
            check_against(
                markets.between(accepted, accepted + 1),
                markets.between(place, place + 1),
                checks,
                since,
            )
            told = since.about(date)
        warned = warning_lines(findings.about(date) + told)
        if warned and is_wanted[place]:
            findings.fail(date, InputError(warned))
        else:
            accepted = place
