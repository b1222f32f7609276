import json

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from scipy.optimize import least_squares, lsq_linear

import curvecli
from curvecli.calibration.fit.bounded_least_squares import minimise
from curvecli.curves.models import model_for
from tests.samples import ARGENTINA, TIIE, plain

YEARS = np.array([0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30])
PRICES = {"instruments": ARGENTINA / "bonds.csv", "date": "2018-03-01", "grid": "none"}
DIRTY = {"conventions.price": "dirty"}


def hump(tau, t):
    return (1 - np.exp(-t / tau)) / (t / tau) - np.exp(-t / tau)


def nelson_siegel(t, beta0, beta1, beta2, tau1):
    return beta0 + beta1 * (1 - np.exp(-t / tau1)) / (t / tau1) + beta2 * hump(tau1, t)


def svensson(t, beta0, beta1, beta2, beta3, tau1, tau2):
    return nelson_siegel(t, beta0, beta1, beta2, tau1) + beta3 * hump(tau2, t)


def vasicek(t, short_rate, mean, sigma, speed):
    b, variance = (1 - np.exp(-speed * t)) / speed, (sigma / 100) ** 2
    log_a = (mean / 100 - variance / 2 / speed**2) * (b - t) - variance * b**2 / 4 / speed
    return (b * short_rate - 100 * log_a) / t


def cir(t, short_rate, mean, speed, sigma):
    variance = (sigma / 100) ** 2
    gamma = np.sqrt(speed**2 + 2 * variance)
    below = (gamma + speed) * np.expm1(gamma * t) + 2 * gamma
    log_a = (
        2 * speed * mean / variance * np.log(2 * gamma * np.exp((speed + gamma) * t / 2) / below)
    )
    return (2 * np.expm1(gamma * t) / below * short_rate - log_a) / t


TEXTBOOK = {"nelson-siegel": nelson_siegel, "svensson": svensson, "vasicek": vasicek, "cir": cir}


def random_parameters(name, level, rng):
    slope, bend, tau = rng.uniform(-3, 3), rng.uniform(-5, 5), rng.uniform(0.6, 4)
    return {
        "nelson-siegel": (level, slope, bend, tau),
        "svensson": (level, slope, bend, rng.uniform(-5, 5), tau, tau * rng.uniform(1.6, 3)),
        "vasicek": (level, level + slope, rng.uniform(0, 2), rng.uniform(0.1, 1.5)),
        "cir": (level, level + abs(slope), rng.uniform(0.1, 1.5), rng.uniform(3, 30)),
    }[name]


def fit_curves(name, curves, **settings):
    dates = pd.date_range("2020-01-01", periods=len(curves))
    table = pd.DataFrame(curves, index=dates, columns=[f"{12 * year:g}M" for year in YEARS])
    return curvecli.batch(table, name, settings={"input.units": "percent", **settings}).curves


@pytest.mark.parametrize("name", TEXTBOOK)
def test_each_model_recovers_its_own_curves_from_minus_1_to_60_percent(name):
    rng = np.random.default_rng(3)
    curves = [
        TEXTBOOK[name](YEARS, *random_parameters(name, level, rng))
        for level in [-1, 0.5, 7, 25, 60] * 12
    ]
    found = fit_curves(name, curves)
    names = TEXTBOOK[name].__code__.co_varnames[1 : TEXTBOOK[name].__code__.co_argcount]
    assert found.rmse.max() < 1e-4  # A hundredth of a basis point.
    for curve, (_, row) in zip(curves, found.iterrows(), strict=True):
        assert TEXTBOOK[name](YEARS, *row[list(names)]) == pytest.approx(curve, abs=3e-4)


@pytest.mark.parametrize("level", [-1, 7, 60])
@pytest.mark.parametrize("name", [*TEXTBOOK, "mcculloch"])
def test_each_model_recovers_its_own_curve_from_prices(name, level):
    rng, years = np.random.default_rng(4), np.arange(1, 13)
    if name == "mcculloch":
        discount = 1 - level / 1000 * years + (level / 1000 * years) ** 2 / 3
    else:
        discount = np.exp(
            -TEXTBOOK[name](years, *random_parameters(name, level, rng)) / 100 * years
        )
    start = np.datetime64("2020-01-01")
    flows = [
        (f"B{n}", start + np.timedelta64(365 * k, "D"), 8 + 100 * (k == n))
        for n in years
        for k in range(1, n + 1)
    ]
    prices = pd.DataFrame(
        {
            "date": start,
            "name": [f"B{n}" for n in years],
            "dirty": 8 * discount.cumsum() + 100 * discount,
        }
    )
    terms = pd.DataFrame(flows, columns=["instrument", "date", "amount"])
    fitted = curvecli.build(
        prices,
        "nelson-siegel-prices",
        instruments=terms,
        settings={"fit.model": name},
        columns="discount",
        grid=365 * years,
    )
    assert fitted.nodes.discount.to_numpy() == pytest.approx(discount, abs=2e-6)


def local_search(name, rates, rng):
    """scipy from a random start, within the bounds that the manual states."""
    low, high = rates.min(), rates.max()
    humps, far = (-30 - high + low, 30 + high - low), max(high, 15)
    ends, short, speed = (
        [(low - 5, high + 5), (low - 2, high + 2)],
        (max(low - 5, 0), high + 5),
        (0.01, 20),
    )
    tau, order = (0.05, 30), rng.choice([1, -1])

    def taus(shorter, share):
        return (shorter, 1.5 * shorter * (20 / shorter) ** share)[::order]

    box, curve = {
        "nelson-siegel": (
            [*ends, humps, tau],
            lambda p: nelson_siegel(YEARS, p[0], p[1] - p[0], *p[2:]),
        ),
        "svensson": (
            [*ends, humps, humps, (0.05, 20), (0, 1)],
            lambda p: svensson(YEARS, p[0], p[1] - p[0], *p[2:4], *taus(*p[4:])),
        ),
        "vasicek": ([short, (low - far, high + far), (0, 20), speed], lambda p: vasicek(YEARS, *p)),
        "cir": ([short, (0, high + far), speed, (1, 100)], lambda p: cir(YEARS, *p)),
    }[name]
    floor, ceiling = np.array(box).T
    start = floor + (ceiling - floor) * rng.uniform(0.01, 0.99, len(box)) ** np.where(
        floor > 0, 3, 1
    )
    found = least_squares(lambda p: curve(p) - rates, start, bounds=(floor, ceiling), max_nfev=80)
    return np.sqrt(np.mean(found.fun**2))


@pytest.mark.parametrize("name", TEXTBOOK)
def test_no_start_of_a_local_search_beats_the_fit(name):
    rng = np.random.default_rng(8)
    curves = [
        svensson(YEARS, *random_parameters("svensson", 9, rng)) + rng.normal(0, 0.05, len(YEARS))
        for _ in range(6)
    ]
    searched = np.array(
        [min(local_search(name, curve, rng) for _ in range(12)) for curve in curves]
    )
    ours = fit_curves(name, curves).rmse.to_numpy()
    assert np.all(ours <= searched + 1e-7)
    assert np.median(searched - ours) < 1e-3


def test_bounded_least_squares_agrees_with_scipy():
    rng = np.random.default_rng(1)
    designs, targets = rng.normal(size=(300, 9, 4)).cumsum(axis=2), 3 * rng.normal(size=(300, 9))
    low = rng.uniform(-1, 0.3, (4, 300))
    high = low + rng.uniform(0.1, 2, (4, 300))
    gram, moment = (
        np.einsum("pni,pnj->ijp", designs, designs),
        np.einsum("pni,pn->ip", designs, targets),
    )
    expected = [
        lsq_linear(*problem, bounds, "bvls").x
        for *problem, bounds in zip(designs, targets, zip(low.T, high.T, strict=True), strict=True)
    ]
    assert (
        pytest.approx(np.array(expected), abs=1e-9)
        == minimise(gram, moment, low, high, rng.normal(size=(4, 300))).T
    )


@pytest.mark.parametrize(
    ("name", "most_bp"),
    [("nelson-siegel", 3.03), ("svensson", 2.3), ("vasicek", 7.5), ("cir", 7.5)],
)
def test_the_11_tiie_swaps_fit_better_than_in_the_paper_in_any_row_order(name, most_bp):
    swaps = pd.read_csv(TIIE)[1:]
    result, shuffled = (
        curvecli.build(table, name) for table in (swaps, swaps.sample(frac=1, random_state=1))
    )
    assert 100 * result.report["metrics"]["rmse"] <= most_bp
    assert result.nodes.equals(shuffled.nodes)


def test_svensson_reaches_3_6_bp_on_a_curve_that_stalls_other_fitters():
    months = [3, 6, 12, 24, 36, 48, 60, 84, 108, 120, 180, 240, 360]
    rates = [
        3.3644,
        4.3476,
        4.8255,
        4.7469,
        4.7933,
        4.81,
        4.845,
        4.9887,
        5.193,
        5.2894,
        5.6735,
        5.836,
        5.8459,
    ]
    result = curvecli.build(
        pd.DataFrame({"months": months, "rate": rates}), "svensson", grid="none"
    )
    assert round(100 * result.report["metrics"]["rmse"], 1) <= 3.6


@pytest.mark.parametrize(
    ("name", "coefficients", "shapes", "discount"),
    [
        ("vasicek", [0.05, 0.03, 0.01**2], [1e-8], 0.61672422),
        ("cir", [0.03, 0.05], [0.1, 1e-10], 0.68826875),
    ],
)
def test_short_rate_models_keep_their_digits_at_the_limits(name, coefficients, shapes, discount):
    rates = model_for(name, 0).rates(np.c_[coefficients], np.c_[shapes], np.c_[[10, 0.0]])[:, 0]
    assert (round(np.exp(-10 * rates[0]), 8), rates[1]) == (
        discount,
        pytest.approx(coefficients[0]),
    )


def test_a_fixed_tau_gives_ordinary_least_squares():
    rates = np.random.default_rng(2).normal(5, 0.3, len(YEARS))
    tau = 1 / 0.0609 / 12
    design = np.c_[np.ones(len(YEARS)), nelson_siegel(YEARS, 0, 1, 0, tau), hump(tau, YEARS)]
    found = fit_curves("diebold-li", [rates])
    assert found[["beta0", "beta1", "beta2"]].to_numpy()[0] == pytest.approx(
        np.linalg.lstsq(design, rates)[0]
    )


@pytest.mark.parametrize("name", ["nelson-siegel", "svensson"])
def test_one_bad_quote_cannot_drag_a_robust_fit(name):
    truth = nelson_siegel(YEARS, 8, -2, 1, 2)
    curves = truth + 2 * np.eye(len(YEARS))
    others = ~np.eye(len(YEARS), dtype=bool)

    def drag(loss):
        found = fit_curves(name, curves, **{"fit.loss": loss}).filter(regex="beta|tau")
        return abs(np.array([TEXTBOOK[name](YEARS, *row) for row in found.to_numpy()]) - truth)[
            others
        ].max()

    assert drag("robust") < 0.01 < 0.5 < drag("squared")


@pytest.mark.parametrize(
    ("weights", "power"), [("none", 0), ("inverse-duration", -1), ("duration-share", 1)]
)
def test_each_weighting_minimises_its_own_sum(weights, power):
    def errors(chosen):
        return curvecli.build(
            ARGENTINA / "prices.csv",
            "nelson-siegel-prices",
            settings=DIRTY | {"fit.weights": chosen},
            **PRICES,
        ).fit

    bonds = curvecli.price(
        ARGENTINA / "prices.csv",
        instruments=PRICES["instruments"],
        settle=PRICES["date"],
        settings=DIRTY,
    ).prices
    duration = bonds.set_index("instrument").duration
    sums = {
        w: (errors(w).set_index("instrument").error ** 2 * duration**power).sum()
        for w in ("none", "inverse-duration", "duration-share")
    }
    assert min(sums, key=sums.get) == weights


def test_albertis_constraints_hold_and_a_binding_one_is_warned_of():
    bounds = {"beta0": [0, None], "beta1": [None, 0], "beta0+beta1": [0, None]}
    falling = nelson_siegel(YEARS, 5, 2, 1, 2)
    result = curvecli.build(
        pd.DataFrame({"years": YEARS, "rate": falling}),
        "nelson-siegel",
        settings={"fit": {"bounds": bounds, "tau": 2}},
    )
    by_hand = np.linalg.lstsq(np.c_[np.ones(len(YEARS)), hump(2, YEARS)], falling)[0]
    assert list(result.report["parameters"].values()) == pytest.approx(
        [by_hand[0], 0, by_hand[1], 2]
    )
    assert "bound-binds" in [warning.code for warning in result.warnings]


def test_a_fit_says_what_it_cannot_do(cli, write):
    few = write(plain((90, 5), (90, 5.1), (365, 6), (900, 6.2), (2000, 6.3)))
    assert cli("build", few, "-m", "svensson").refused(3, "6 parameters", "4 terms")
    assert cli("build", few, "-m", "vasicek", "--set", "fit.bounds.speed=[-2, -1]").refused(
        3, "cannot lie"
    )
    assert cli("build", few, "-m", "nelson-siegel", "--grid", "1:9000").warnings == ["extrapolated"]
    assert cli("build", few, "-m", "nelson-siegel", "--columns", "zero").refused(
        3, "conventions.quote"
    )
    assert cli("build", few, "-m", "cir", "--set", "fit.bounds={beta0: [0, 1]}").refused(
        3, "no beta0"
    )


@pytest.mark.parametrize("name", [*TEXTBOOK, "mcculloch"])
def test_a_price_fit_publishes_residuals_in_price_and_yield_and_verifies(cli, tmp_path, name):
    curvecli.build(
        ARGENTINA / "prices.csv",
        "nelson-siegel-prices",
        settings=DIRTY | {"fit.model": name},
        output=tmp_path,
        **PRICES | {"grid": "1:3650:30"},
    )
    report, errors = (
        json.loads((tmp_path / "report.json").read_bytes()),
        pd.read_csv(tmp_path / "fit.csv"),
    )
    assert np.all(np.sign(report["yield_errors"]) == -np.sign(errors.error))
    assert report["metrics"]["mape"] == pytest.approx(
        100 * (errors.error / errors.quote).abs().mean(), abs=1e-5
    )
    assert cli("verify", tmp_path).status == 0


@pytest.mark.parametrize("name", ["nelson-siegel", "svensson"])
def test_german_bonds_fit_at_least_as_well_as_with_quantlib(public, name):
    bonds, flows = (
        pd.read_csv(public / f"euro_govbonds_{part}.csv").query("COUNTRY == 'GERMANY'")
        for part in ("20080130", "cashflows")
    )
    today = ql.Settings.instance().evaluationDate = ql.Date(30, 1, 2008)
    helpers, dirty = [], (bonds.PRICE + bonds.ACCRUED).to_numpy()
    for isin, price in zip(bonds.ISIN, dirty, strict=True):
        leg = [
            ql.SimpleCashFlow(cf, ql.DateParser.parseISO(date))
            for date, cf in flows[isin == flows.ISIN][["DATE", "CF"]].to_numpy()
        ]
        helpers.append(
            ql.BondHelper(
                ql.QuoteHandle(ql.SimpleQuote(price)),
                ql.Bond(0, ql.NullCalendar(), 100, leg[-1].date(), today - 1, leg),
            )
        )
    method = (ql.SvenssonFitting if name == "svensson" else ql.NelsonSiegelFitting)(
        ql.Array(len(helpers), 1.0)
    )
    guess = [0.05, -0.01, 0.0, 0.0, 0.5, 0.1] if name == "svensson" else [0.05, -0.01, 0.0, 0.5]
    curve = ql.FittedBondDiscountCurve(
        today, helpers, ql.Actual365Fixed(), method, 1e-10, 10_000, guess, 0.01
    )
    values = flows.CF * [curve.discount(ql.DateParser.parseISO(date)) for date in flows.DATE]
    theirs = np.sqrt(
        np.mean((values.groupby(flows.ISIN).sum()[bonds.ISIN].to_numpy() - dirty) ** 2)
    )

    # QuantLib's search has no bounds, so ours is given none either.
    free = dict.fromkeys(
        ["beta0", "beta0+beta1", "beta2", *["beta3"] * (name == "svensson")], (None, None)
    )
    settings = {"fit": {"model": name, "bounds": free | {"tau": [0.01, 500]}, "tau_ratio": 1.01}}
    ours = curvecli.build(
        bonds, "nelson-siegel-prices", instruments=flows, settings=settings, grid="none"
    ).fit
    assert np.sqrt(np.mean(ours.error**2)) <= theirs + 1e-6 < 1
