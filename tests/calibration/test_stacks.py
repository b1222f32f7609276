"""A date's curve and warnings are the same in a stack of dates as alone."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.calibration.calibrate import calibrate
from curvecli.calibration.checks.curve import check_curves
from curvecli.calibration.fit.grid_scan import orthonormal
from curvecli.calibration.fit.linear_problems import on_shared_terms
from curvecli.calibration.fit.targets import price_sample
from curvecli.calibration.fit.variable_projection import RIDGE
from curvecli.calibration.market_prices import market_prices
from curvecli.calibration.new_curve import new_curve
from curvecli.curves.forward_bounds import forward_bounds
from curvecli.curves.models import model_for
from curvecli.curves.nodes import EndRule, Node
from curvecli.curves.rates import InterpolatedRates, ModelRates
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.methodology.loading import load_methodology
from tests.days import DATES, swaps, vector
from tests.samples import SWAPS

EXACT = [
    (swaps, "tiie-28", {}),
    (swaps, "ftiie", {"bootstrap.scheme": "pchip"}),
    (swaps, "tiie-28-ois", {}),
    (swaps, "tiie-28-ois", {"bootstrap.first_knot": "spot"}),
    (vector, "bonos-zero", {"conventions.settlement_days": 2, "select.min_days": 7}),
    (vector, "bonos-m", {"first_node.required": False}),
    (vector, "cetes", {"first_node.required": False}),
]


def uneven_days(file_of, name, settings):
    """Dates with different numbers of quotes, of which only some have a funding rate."""
    markets = []
    for index, day in enumerate(DATES):
        curve = curvecli.build(file_of(day), name, funding=7, settings=settings).curve
        quotes = curve.market.quotes.take(np.arange(len(curve.market.quotes) - index % 3))
        funding = np.array([np.nan if index % 2 else 7 + index / 100])
        markets.append(replace(curve.market, quotes=quotes, funding=funding))
    return markets, curve.methodology


@pytest.mark.parametrize(("file_of", "name", "settings"), EXACT)
def test_a_curve_is_the_same_to_the_bit_in_any_company(file_of, name, settings):
    markets, methodology = uneven_days(file_of, name, settings)
    alone = [calibrate(market, methodology, Findings()) for market in markets]
    together = calibrate(MarketData.joined(markets)[0], methodology, Findings())
    assert together.solved == [one.solved[0] for one in alone]
    assert together.model.tolist() == [rate for one in alone for rate in one.model.tolist()]


@pytest.mark.parametrize(("file_of", "name", "settings"), EXACT)
def test_a_date_with_no_curve_fails_alone_and_for_its_own_cause(file_of, name, settings):
    markets, methodology = uneven_days(file_of, name, settings)
    quotes = markets[2].quotes
    twice = quotes.take(np.append(np.arange(len(quotes)), len(quotes) - 1))
    twice = replace(twice, rate=twice.rate + (np.arange(len(twice)) == len(quotes)))
    markets[2], alone, together = replace(markets[2], quotes=twice), Findings(), Findings()
    curves = [curve for one in markets for curve in calibrate(one, methodology, alone).solved]
    assert calibrate(MarketData.joined(markets)[0], methodology, together).solved == curves
    ((date, error),) = together.failures.items()
    assert (date, error.lines()) == (markets[2].date(), alone.failures[date].lines())


def test_each_date_of_a_stack_adds_its_own_basis():
    quotes = pd.read_csv(SWAPS, names=["instrument", "rate"])
    is_basis = quotes.instrument.str.contains("SOFR")
    days = [quotes.assign(rate=quotes.rate + 0.05 * day * is_basis) for day in range(3)]
    days[1] = days[1].drop(quotes.index[is_basis][0])
    curves = [
        curvecli.build(own, "tiie-28-valmer", date=f"2026-03-1{day}").curve
        for day, own in enumerate(days)
    ]
    markets = MarketData.joined([curve.market for curve in curves])[0]
    together = calibrate(markets, curves[0].methodology, Findings()).solved
    assert [one.discounted_on for one in together] == [one.discounted_on for one in curves]
    assert [one.discounts for one in together] == [one.discounts for one in curves]


def test_a_swap_that_no_curve_reprices_is_named_on_its_own_date():
    rates = np.tile([7.0, 7.2, 7.5], 4)
    rates[8] = 20
    dates = pd.bdate_range("2026-03-02", periods=4)
    quotes = pd.DataFrame({"date": dates.repeat(3), "tenor": ["1x1", "130x1", "390x1"] * 4})
    history = curvecli.batch(quotes.assign(rate=rates), "tiie-28", grid="364")
    assert list(history.failures) == [dates[2].date()]
    assert "no zero curve reprices 390x1 (row 10)" in history.failures[dates[2].date()]


def made_up_par_curves(scheme, count=40):
    """Calm and wild ones, at levels from below zero to a crisis."""
    rng, methodology, curves = np.random.default_rng(3), load_methodology("bonos-m"), []
    rates = InterpolatedRates(scheme, methodology.conventions.quoted_as)
    for date in pd.bdate_range("2020-01-01", periods=count).date:
        days = np.append(1, np.sort(rng.choice(np.arange(30, 10_900), 12, replace=False)))
        level, noise = rng.choice([-0.002, 0.01, 0.05, 0.08, 0.25]), rng.choice([1e-5, 2e-4, 3e-3])
        values = level + rng.uniform(0, 0.01) * days / 10_920 + rng.normal(0, noise, len(days))
        nodes = list(map(Node, days.tolist(), values.tolist(), map(str, days)))
        curves.append(new_curve(methodology, date, nodes, rates))
    return curves, methodology


def made_up_model_curves(model, count=40):
    rng, methodology = np.random.default_rng(4), load_methodology("nelson-siegel-prices")
    humps, curves = 1 + (model == "svensson"), []
    for date in pd.bdate_range("2020-01-01", periods=count).date:
        coefficients = (*rng.uniform(0, 0.1, 2).tolist(), *rng.normal(0, 0.1, humps).tolist())
        rates = ModelRates(model, coefficients, tuple(np.exp(rng.uniform(-3, 3, humps))), 360)
        curves.append(new_curve(methodology, date, [Node(10_920, 0.05, "A")], rates))
    return curves, methodology


MADE_UP = [
    *((made_up_par_curves, scheme) for scheme in ("linear", "natural-cubic", "flat-forward")),
    *((made_up_model_curves, model) for model in ("nelson-siegel", "svensson")),
]


@pytest.mark.parametrize(("made_up", "kind"), MADE_UP)
@pytest.mark.parametrize("last_day", [100, 3000, 10_920])
def test_every_daily_forward_lies_within_its_bounds(made_up, kind, last_day):
    curves, _ = made_up(kind)
    lowest, highest = forward_bounds(curves, last_day)
    assert (lowest > 0).sum() >= 5, "the bounds must clear some curves to be of any use"
    for curve, low, high in zip(curves, lowest, highest, strict=True):
        forwards = -np.diff(curve.log_discount(np.arange(last_day + 1.0)))
        if np.isfinite(forwards).all():
            assert low <= forwards.min()
            assert forwards[: int(curve.quoted_nodes[-1].days)].max() <= high
        else:
            assert (low, high) == (-np.inf, np.inf)


@pytest.mark.parametrize(("made_up", "kind"), MADE_UP)
def test_the_bounds_on_forwards_hide_no_warning(made_up, kind):
    (curves, methodology), grid = made_up(kind), np.arange(1.0, 10_921)
    alone, together = Findings(), Findings()
    for curve in curves:
        check_curves([curve], [grid], methodology, alone)
    check_curves(curves, [grid] * len(curves), methodology, together)
    assert together.messages == alone.messages
    warned = [any("forward" in one.code for one in own) for own in alone.messages.values()]
    assert 5 <= sum(warned) <= len(curves) - 5


@pytest.mark.parametrize("last_quote", [10_556, 10_738, 10_739, 10_884])
def test_the_ceiling_on_forwards_ends_at_the_last_quote(last_quote):
    methodology = load_methodology("bonos-m")
    rates = InterpolatedRates("linear", methodology.conventions.quoted_as)
    quoted = [Node(1, 0.08, "A"), Node(last_quote - 1, 0.08, "B"), Node(last_quote, 0.08001, "C")]
    end = Node(10_920, 0.085, rule=EndRule.LAST_DIFFERENCE)
    curve = new_curve(methodology, None, [*quoted, end], rates)
    within, beyond = np.split(-np.diff(curve.log_discount(np.arange(10_921.0))), [last_quote])
    assert within.argmax() == last_quote - 1
    assert within.max() <= forward_bounds([curve], 10_920)[1][0] < beyond.max()


@pytest.mark.parametrize("name", ["nelson-siegel", "svensson", "vasicek", "cir"])
def test_loadings_on_shared_terms_add_up_as_they_do_on_the_payments(name):
    curve = curvecli.build(
        vector(18), "nelson-siegel-prices", settings={"select.types": ["M"]}
    ).curve
    quotes, methodology = curve.market.quotes, curve.methodology
    model, rows = model_for(name, len(quotes), None), np.arange(len(quotes))[:, None]
    sample = price_sample(market_prices(quotes, methodology), rows, model, methodology.fit, 360)
    weights = sample.amounts * sample.years
    years, shared = on_shared_terms(sample, weights)
    shapes = np.array([np.geomspace(*ends, 30) for ends in model.shapes.values()])
    exact, found = model.basis(shapes, sample.years)[0], model.basis(shapes, years[:, None])[0]
    for on_payments, on_shared in zip(exact, found, strict=True):
        expected = sample.collect(weights * on_payments)
        assert shared[..., 0] @ on_shared == pytest.approx(expected, abs=1e-7 * abs(expected).max())


@pytest.mark.parametrize("apart", [1, 1e-4, 1e-9, 0])
def test_gram_schmidt_solves_as_lapack_does_though_loadings_coincide(apart):
    rng = np.random.default_rng(5)
    design, target = rng.normal(size=(3, 11, 6)), rng.normal(size=11)
    design[2] = design[1] + apart * design[2]
    axes, inverse = orthonormal(design)
    for at in range(6):
        basis, triangle = np.linalg.qr(np.vstack([design[..., at].T, RIDGE**0.5 * np.eye(3)]))
        explained = np.square(target @ basis[:11]).sum()
        assert np.square(axes[..., at] @ target).sum() == pytest.approx(explained, rel=1e-8)
        assert abs(inverse[..., at]) == pytest.approx(abs(np.linalg.inv(triangle)), 1e-6, 1e-6)
