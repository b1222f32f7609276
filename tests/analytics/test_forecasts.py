import io

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.analytics.dynamics import Dynamics
from curvecli.analytics.factors import Factors
from curvecli.analytics.forecast import forecast
from curvecli.methodology.schema import Input
from curvecli.readers.macro import read_macro
from curvecli.store.history.saved import open_history

MONTHS = np.array([3, 12, 36, 60, 120])
X = 0.0609 * MONTHS
LOADINGS = np.c_[np.ones(5), (1 - np.exp(-X)) / X, (1 - np.exp(-X)) / X - np.exp(-X)]
MATRIX = np.array(
    [
        [0.8, 0, 0, 0.2, 0],
        [0, 0.7, 0.1, 0.3, -0.2],
        [0, 0, 0.6, 0, 0],
        [0, 0, 0, 0.5, 0.1],
        [0, 0, 0, 0, 0.4],
    ]
)
COVARIANCE = 0.02 * (np.eye(5) + 0.4)


def simulate(rows, seed=0):
    """Three factors and two macro series, from a made-up VAR."""
    state, path = np.zeros(5), []
    for shock in np.random.default_rng(seed).multivariate_normal(np.zeros(5), COVARIANCE, rows):
        path.append(state := MATRIX @ state + shock)
    return pd.DataFrame(
        np.add(path, [7, -1, 0, 4, 2]),
        pd.date_range("1960-01-01", periods=rows),
        ["a", "b", "c", "inflation", "growth"],
    )


def history(path, folder):
    rates = pd.DataFrame(
        path.to_numpy()[:, :3] @ LOADINGS.T, path.index, [f"{months}M" for months in MONTHS]
    )
    curvecli.batch(
        rates,
        "diebold-li",
        grid="none",
        html=False,
        output=folder / "history",
        settings={"checks.min_forward_bp": None},
    )
    path.iloc[:, 3:].to_csv(folder / "macro.csv", index_label="date")
    return folder / "history", folder / "macro.csv"


@pytest.fixture(scope="module")
def long_run(tmp_path_factory):
    return history(simulate(20_000), tmp_path_factory.mktemp("var"))


def closed_form(matrix, covariance, place):
    impact = covariance[place] / np.sqrt(covariance[place, place])
    return np.array(
        [100 * LOADINGS @ (np.linalg.matrix_power(matrix, step) @ impact)[:3] for step in range(9)]
    )


def least_squares_var(path):
    design = np.c_[np.ones(len(path) - 1), path[:-1]]
    coefficients = np.linalg.lstsq(design, path[1:])[0]
    errors = path[1:] - design @ coefficients
    return coefficients[1:].T, errors.T @ errors / (len(errors) - 6)


def test_responses_match_the_closed_form_in_any_order_of_variables(cli, long_run, tmp_path):
    folder, macro = long_run
    one, other = (
        pd.read_csv(
            io.StringIO(
                cli("shocks", folder, "--macro", macro, "--series", order, "--horizon", 8).out
            ),
            index_col=[0, 1, 2],
        ).response
        for order in ("inflation,growth", "growth,inflation")
    )
    assert abs(one - other).max() < 2e-6
    for place, name in ((3, "inflation"), (4, "growth")):
        assert one[name].to_numpy() == pytest.approx(
            closed_form(*least_squares_var(simulate(20_000).to_numpy()), place).ravel(), abs=2e-6
        )
        exact = closed_form(MATRIX, COVARIANCE, place)
        assert one[name].to_numpy() == pytest.approx(exact.ravel(), abs=0.1 * exact.max())
    assert cli("shocks", folder, "--macro", macro, "-o", tmp_path).status == 0
    assert "inflation" in (tmp_path / "shocks.html").read_text("utf-8")


@pytest.mark.parametrize("model", ["var1", "ar1", "mixed", "random-walk"])
def test_90_percent_intervals_cover_about_90_percent(long_run, model):
    factors, path, covered = (
        Factors.of(open_history(long_run[0]), "a test"),
        simulate(6000).to_numpy(),
        [],
    )
    for origin in range(300, 5990, 19):
        series = path[origin - 299 : origin + 1, : 5 if model == "var1" else 3]
        table = forecast(factors, Dynamics(model, series, 0), [3], MONTHS * 365 / 12, 90, []).table
        outcome = LOADINGS @ path[origin + 3, :3]
        covered.append((table[-2].values <= outcome) & (outcome <= table[-1].values))
    assert 0.86 < np.mean(covered) < 0.94


@pytest.mark.parametrize("model", ["ar1", "mixed", "var1"])
def test_a_forecast_does_not_move_when_later_data_change(cli, tmp_path, model):
    path = simulate(120)
    changed = path.copy()
    changed.iloc[100:] = simulate(120, seed=1).iloc[100:]
    outputs, past = [], []
    for name, data in (("one", path), ("other", changed)):
        (tmp_path / name).mkdir()
        folder, macro = history(data, tmp_path / name)
        command = [
            "forecast",
            folder,
            "--model",
            model,
            "--horizon",
            3,
            *["--macro", macro] * (model == "var1"),
        ]
        outputs.append([cli(*command, "--to", path.index[99].date()).rows, cli(*command).rows])
        past.append(Dynamics(model, data.to_numpy(), 0).past_forecasts([3], 60)[3])
    assert (outputs[0][0] == outputs[1][0], outputs[0][1] == outputs[1][1]) == (True, False)
    # Targets up to row 102 have their origin at row 99 or before.
    assert np.array_equal(past[0][:43], past[1][:43])
    assert not np.array_equal(past[0][43], past[1][43])


def test_a_macro_value_counts_only_from_its_own_date(cli, tmp_path):
    path = simulate(200)
    folder, macro = history(path, tmp_path)
    weekly = path.iloc[5::7, 3:]
    responses = []
    for table in (weekly, weekly.reindex(path.index).ffill().dropna()):
        table.to_csv(macro, index_label="date")
        responses.append(cli("shocks", folder, "--macro", macro).rows)
    assert responses[0] == responses[1]


def test_an_unstable_var_is_reported_and_not_used(cli, tmp_path):
    path = simulate(150)
    path["growth"] += 1.04 ** np.arange(150)
    folder, macro = history(path, tmp_path)
    assert cli("shocks", folder, "--macro", macro).refused(3, "unstable", "1.0")
    assert cli("forecast", folder, "--model", "var1", "--macro", macro).refused(3, "unstable")


def test_a_backtest_reproduces_diebold_and_lis_15_rmses(cli, public, tmp_path):
    options = [
        "-m",
        "diebold-li",
        "--set",
        "input.term_unit=months",
        "--grid",
        "none",
        "--no-html",
        "--strict",
    ]
    assert cli("batch", public / "diebold_li_yields.txt", *options, "-o", tmp_path).status == 0
    ours = pd.read_csv(
        io.StringIO(
            cli(
                "forecast",
                tmp_path,
                "--model",
                "ar1",
                "--from",
                "1985-01-01",
                "--backtest",
                "1994-01-01",
            ).out
        )
    )
    ours = (
        ours.assign(months=(ours.days / 365 * 12).round())
        .set_index(["model", "horizon", "months"])
        .rmse
    )
    printed = pd.read_csv(public / "diebold_li_rmse.csv", index_col=[0, 1, 2]).rmse
    for theirs, name in (("ns_ar1", "ar1"), ("random_walk", "random-walk")):
        assert [ours[name, *key] for key in printed[theirs].index] == pytest.approx(
            printed[theirs].tolist(), abs=0.01
        )


@pytest.mark.parametrize(
    ("titles", "form"), [("", "%Y-%m"), ("", "%b %Y"), ("Periodicidad,Mensual\n", "01/%m/%Y")]
)
def test_a_months_figure_is_not_known_before_the_month_ends(write, titles, form):
    rows = "".join(
        f"{month:{form}},{month.month}\n"
        for month in pd.date_range("2020-01-01", periods=4, freq="MS")
    )
    dates = np.array(
        ["2020-01-30", "2020-01-31", "2020-02-01", "2020-03-30", "2020-03-31"], "datetime64[D]"
    )
    macro = read_macro(write(f"{titles}Fecha,SF283\n{rows}"), None, dates, Input())
    assert macro.values[:, 0] == pytest.approx([np.nan, 1, 1, 2, 3], nan_ok=True)


def test_holes_and_too_few_horizons_are_warned_of(cli, tmp_path):
    path = simulate(150)
    folder, macro = history(path, tmp_path)
    path.iloc[:, 3:].drop(path.index[50:90]).to_csv(macro, index_label="date")
    assert set(cli("shocks", folder, "--macro", macro).warnings) == {"stale-series"}
    assert [cli("forecast", folder, "--horizon", rows).warnings for rows in (30, 31)] == [
        [],
        ["few-horizons"],
    ]
    one_quote = pd.DataFrame({"date": [path.index[70]], "days": [365], "rate": [7]})
    curvecli.batch(
        one_quote,
        "diebold-li",
        grid="none",
        html=False,
        output=folder,
        settings={"checks.min_forward_bp": None},
    )
    assert cli("forecast", folder).warnings == cli("signals", folder).warnings == ["failed-dates"]
    assert cli("hedge", folder, "--hold", "3M=1", "--with", "12M,36M,60M,120M").refused(
        3, "named bonds"
    )
