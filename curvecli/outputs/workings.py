"""The two end nodes, worked out with the day's numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from curvecli.conventions.compounding import equivalent_rate
from curvecli.curves.curve import Node
from curvecli.methodology.schema import Methodology
from curvecli.outputs.pages import fixed
from curvecli.outputs.wording import Wording


@dataclass(frozen=True)
class Working:
    """One end of the curve: the rule in words, and its arithmetic."""

    days: float
    words: str
    steps: tuple[str, ...] = ()


def first_node_working(
    nodes: Sequence[Node], funding: float | None, methodology: Methodology, t: Wording
) -> Working:
    """How the curve starts."""
    node, rule = nodes[0], methodology.first_node
    if node.quoted:
        key = "first.bond" if node.days == 1 else "first.none"
        return Working(node.days, t(key, name=node.source, rate=_percent(node.rate)))
    if node.source == "flat" or funding is None:
        return Working(1, t("first.flat", name=nodes[1].source, rate=_percent(node.rate)))
    to = methodology.funding_compounding
    if to.kind == "simple" and rule.term_days == 1:
        return Working(1, t("first.as_is", funding=_percent(funding / 100)))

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
    return Working(1, words, tuple(steps))


def last_node_working(
    nodes: Sequence[Node], last_day: float, rate: float, methodology: Methodology, t: Wording
) -> Working:
    """How the curve ends, on `last_day`, where its rate is `rate`."""
    node = nodes[-1]
    bonds = [one for one in nodes if one.quoted]
    if not node.quoted and node.source == "last-difference":
        longest, second = (_percent(bond.rate) for bond in (bonds[-1], bonds[-2]))
        steps = (f"{longest}% + ({longest}% − {second}%)", f"= {_percent(node.rate)}%")
        return Working(
            node.days,
            t("last.difference", longest=bonds[-1].source, second=bonds[-2].source),
            steps,
        )
    if not node.quoted:
        return Working(
            node.days, t(f"last.{node.source}", name=bonds[-1].source, rate=_percent(node.rate))
        )
    right = next((one for one in nodes if one.days >= last_day), node)
    if right.days <= last_day or right is nodes[0]:
        return Working(right.days, t("last.bond", name=right.source, rate=_percent(right.rate)))

    left = nodes[nodes.index(right) - 1]
    result = f"= {fixed(rate, methodology.output.decimals)}%"
    words = t("last.towards", name=right.source, days=fixed(right.days))
    if not methodology.interpolate or methodology.interpolate.scheme != "linear":
        return Working(last_day, words, (result,))
    low, high = _percent(left.rate), _percent(right.rate)
    line = f"{low}% + ({high}% − {low}%) × {last_day - left.days:.0f}/{right.days - left.days:.0f}"
    return Working(last_day, words, (line, result))


def _percent(rate: float) -> str:
    whole, _, decimals = f"{100 * rate:.6f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"
