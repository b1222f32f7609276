"""The two end nodes, worked out with the day's numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from curvecli.conventions.funding_conversion import equivalent_rate
from curvecli.curves.nodes import EndRule, Node
from curvecli.methodology.schema import Methodology
from curvecli.reports.html.render import fixed
from curvecli.reports.phrases import Phrases


@dataclass(frozen=True)
class EndNodeNote:
    """One end of the curve: the rule in words, and its arithmetic."""

    days: float
    words: str
    steps: tuple[str, ...] = ()


def explain_first_node(
    nodes: Sequence[Node], funding: float | None, methodology: Methodology, t: Phrases
) -> EndNodeNote:
    """How the curve starts."""
    node, rule = nodes[0], methodology.first_node
    if not node.rule:
        key = "first.bond" if node.days == 1 else "first.none"
        return EndNodeNote(node.days, t(key, name=node.source, rate=_percent(node.rate)))
    if node.rule == EndRule.FLAT or funding is None:
        return EndNodeNote(1, t("first.flat", name=nodes[1].source, rate=_percent(node.rate)))
    to = methodology.funding_compounding
    if to.kind == "simple" and rule.term_days == 1:
        return EndNodeNote(1, t("first.as_is", funding=_percent(funding / 100)))

    n, year, period = rule.term_days, f"{to.year_days:g}", f"{to.period_days:g}"
    growth = f"(1 + {_percent(funding / 100)}% × {n}/{year})"
    if to.kind == "continuous":
        words, formula = t("first.continuous", n=n), f"ln{growth} × {year}/{n}"
    else:
        words = t("first.funding", n=n, period=period)
        formula = f"[{growth}^({period}/{n}) − 1] × {year}/{period}"
    steps = [formula, f"= {100 * equivalent_rate(Decimal(repr(funding)) / 100, n, to):.10f}%"]
    if rule.decimals is not None:
        how = t("truncated" if rule.rounding == "down" else "rounded", decimals=rule.decimals)
        steps.append(f"→ {fixed(100 * node.rate, rule.decimals)}%  ({how})")
    return EndNodeNote(1, words, tuple(steps))


def explain_last_node(
    nodes: Sequence[Node], last_day: float, rate: float, methodology: Methodology, t: Phrases
) -> EndNodeNote:
    """How the curve ends, on `last_day`, where its rate is `rate`."""
    node = nodes[-1]
    bonds = [one for one in nodes if not one.rule]
    if node.rule == EndRule.LAST_DIFFERENCE:
        longest, second = (_percent(bond.rate) for bond in (bonds[-1], bonds[-2]))
        steps = (f"{longest}% + ({longest}% − {second}%)", f"= {_percent(node.rate)}%")
        words = t("last.difference", longest=bonds[-1].source, second=bonds[-2].source)
        return EndNodeNote(node.days, words, steps)
    if node.rule:
        return EndNodeNote(
            node.days, t(f"last.{node.source}", name=bonds[-1].source, rate=_percent(node.rate))
        )
    right = next((one for one in nodes if one.days >= last_day), node)
    if right.days <= last_day or right is nodes[0]:
        return EndNodeNote(right.days, t("last.bond", name=right.source, rate=_percent(right.rate)))

    left = nodes[nodes.index(right) - 1]
    result = f"= {fixed(rate, methodology.output.decimals)}%"
    words = t("last.towards", name=right.source, days=fixed(right.days))
    if not methodology.has_straight_lines:
        return EndNodeNote(last_day, words, (result,))
    low, high = _percent(left.rate), _percent(right.rate)
    line = f"{low}% + ({high}% − {low}%) × {last_day - left.days:.0f}/{right.days - left.days:.0f}"
    return EndNodeNote(last_day, words, (line, result))


def _percent(rate: float) -> str:
    whole, _, decimals = f"{100 * rate:.6f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"
