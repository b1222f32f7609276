import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import curvecli
from curvecli.curves.interpolation import SCHEMES, from_origin
from tests.samples import QUOTES, SAMPLES, TIIE, plain

PRINTED = pd.read_csv(TIIE.with_name("printed_curves.csv")).set_index("days")


def tiie(scheme, **options):
    settings = {"interpolate.scheme": scheme, "output.decimals": 10}
    return curvecli.build(TIIE, "tiie-par", settings=settings, **options).nodes.set_index("days")


@pytest.mark.parametrize("scheme", ["linear", "exponential"])
def test_escamillas_printed_curves_match_on_all_194_rows(scheme):
    gaps = tiie(scheme).rate[PRINTED.index] - PRINTED[scheme]
    assert (len(gaps), abs(gaps).max() <= 0.5e-4 + 1e-12) == (194, True)


def test_bessel_gives_the_corrected_values():
    assert tiie("bessel").rate[[56, 112]].round(6).tolist() == [4.782333, 4.794407]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_passes_through_its_nodes_and_keeps_the_end_rules(scheme):
    result = curvecli.build(QUOTES, funding=7.7, settings={"interpolate.scheme": scheme})
    rates = result.nodes.set_index("days").rate
    assert rates[result.fit.days].tolist() == result.fit.quote.tolist()
    assert (rates[1], rates[10920]) == (7.85097, 8.13)
    real = curvecli.build(
        QUOTES, "udibonos", settings={"interpolate.scheme": scheme, "select.types": []}
    ).nodes.rate
    assert (set(real[:328]), set(real[10883:])) == ({6.75}, {8.13})


def test_flat_forward_has_one_forward_between_zero_rates(cli, write):
    options = [
        "-m",
        "cetes",
        "--set",
        "interpolate.scheme=flat-forward",
        "--columns",
        "forward",
        "--grid",
        "90:179",
    ]
    forwards = cli("build", write(plain((90, 6), (180, 7))), *options).column("forward")
    assert forwards == pytest.approx([36000 * ((1.035 / 1.015) ** (1 / 90) - 1)] * 90, abs=1e-6)


def test_exponential_names_a_rate_that_is_not_positive(cli, write):
    options = ["-m", "cetes", "--set", "interpolate.scheme=exponential"]
    assert cli("build", write(plain((90, -0.5), (180, 1))), *options).refused(
        3, "90d (row 2)", "above zero"
    )


def convex_forwards(days, zeros):
    days = np.array(days, dtype=float)
    logs = from_origin("monotone-convex", days, np.array(zeros) * days)
    assert logs(days) == pytest.approx(np.array(zeros) * days)
    return np.diff(logs(np.arange(0, days[-1], 0.01))) / 0.01


@pytest.mark.parametrize(
    ("days", "zeros"),
    [
        ([100, 200, 300, 400], [5, 5, 5, 5]),
        ([100, 200, 300, 400], [4, 4.5, 14 / 3, 5.25]),  # Forwards of 4, 5, 5 and 7.
        ([360, 373], [0.26321, 0.4366]),
        ([90, 360, 373, 720], [0.2, 0.26321, 0.4366, 0.5]),
    ],
)
def test_monotone_convex_forwards_are_finite_positive_and_continuous(days, zeros):
    forwards = convex_forwards(days, zeros)
    assert forwards.min() > -1e-9
    assert abs(np.diff(forwards)).max() <= 0.03 * np.ptp(forwards) + 1e-8


def test_monotone_convex_agrees_with_quantlib_between_inner_nodes():
    years, averages = (
        np.array([0, 1, 2, 3, 5, 7, 10.0]),
        np.array([0, 4, 4.6, 4.9, 5.6, 5.2, 5.3]) / 100,
    )
    theirs = ql.ConvexMonotoneInterpolation(
        ql.Array(years.tolist()), ql.Array(averages.tolist()), 0, 1, False
    )
    ours = from_origin("monotone-convex", years[1:], np.cumsum(averages[1:] * np.diff(years)))
    at = np.linspace(1.01, 6.99, 50)
    forwards = (ours(at + 1e-6) - ours(at - 1e-6)) / 2e-6
    assert forwards == pytest.approx([theirs(float(t)) for t in at], abs=1e-8)


def test_compare_measures_what_theory_says_of_each_method(cli, tmp_path):
    rows = {row["method"]: row for row in cli("compare", TIIE, "-m", "tiie-par").rows}
    measure = lambda method, name: float(rows[method][name])  # noqa: E731
    assert (len(rows), {row["status"] for row in rows.values()}) == (12, {"ok"})
    assert [measure(scheme, "exact_max_error_bp") for scheme in SCHEMES] == [0] * 7
    assert [
        measure(m, "local_intervals") for m in ("linear", "flat-forward", "bessel", "natural-cubic")
    ] == [2, 2, 4, 11]
    assert measure("linear", "continuous_max_jump_bp") > 20 * measure(
        "natural-cubic", "continuous_max_jump_bp"
    )
    assert (
        measure("svensson", "rmse_bp")
        < measure("nelson-siegel", "rmse_bp")
        < measure("nelson-siegel", "leave_one_out_bp")
    )
    days, rates = np.array([[28 * int(t[:-2]), r] for t, r in pd.read_csv(TIIE).to_numpy()]).T
    by_hand = [
        rates[i] - np.interp(days[i], np.delete(days, i), np.delete(rates, i)) for i in range(1, 11)
    ]
    assert measure("linear", "leave_one_out_bp") == pytest.approx(
        100 * np.sqrt(np.mean(np.square(by_hand))), abs=1e-4
    )


def test_a_method_that_cannot_run_gets_a_row_saying_why(cli, write):
    file = write(plain((90, -0.5), (365, -0.3), (1800, 0.4), (3650, 0.9)))
    status = {
        row["method"]: row["status"] for row in cli("compare", file, "-m", "nelson-siegel").rows
    }
    assert (
        "above zero" in status["exponential"],
        "6 parameters" in status["svensson"],
        status["pchip"],
    ) == (True, True, "ok")
    listed = cli("compare", file, "-m", "bonos-m", "-m", "cetes").rows
    assert ("no funding rate" in listed[0]["status"], listed[1]["status"]) == (True, "ok")


def test_compare_measures_each_schemes_own_forwards_when_bonds_have_coupons(cli):
    jumps = cli("compare", SAMPLES / "made-up" / "vector.csv", "-m", "udibonos").rows
    jumps = {row["method"]: float(row["continuous_max_jump_bp"] or "nan") for row in jumps}
    assert jumps["linear"] > 2 * jumps["natural-cubic"]
