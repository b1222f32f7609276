import io
import itertools
import json
import shlex
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.analytics.weights import Constraints
from tests.samples import ARGENTINA

HELD = ["--hold", "AA21=2000,AA26=3000,AL36=5000"]
ALBERTIS = [*HELD, "--with", "A2E2,A2E7,AL28,AA46"]


def frame(outcome):
    assert outcome.status == 0, outcome.err
    return pd.read_csv(io.StringIO(outcome.out), index_col=0)


@pytest.mark.parametrize(
    ("first", "last", "unhedged", "hedged"),
    [
        ("2017-05-15", "2017-12-27", [-3.11, 7.55], [-0.35, 0.05]),
        ("2017-12-28", "2018-09-27", [-23.63, 0], [-1.15, 0.19]),
        ("2018-09-28", "2019-04-15", [-7.60, 3.09], [0, 3.76]),
    ],
)
def test_the_three_stages_of_albertis_hedge_match_the_reference(
    cli, argentina, first, last, unhedged, hedged
):
    outcome = cli("hedge", argentina, *ALBERTIS, "--from", first, "--to", last)
    ranges = frame(outcome).agg(["min", "max"])
    assert [*ranges.unhedged, *ranges.hedged] == pytest.approx([*unhedged, *hedged], abs=0.3)
    assert ("collinear" in outcome.warnings, "2019-01-31" in outcome.err) == (True, last > "2019")


def test_a_hedge_costs_nothing_and_more_bonds_make_it_smaller(cli, argentina):
    four = frame(cli("hedge", argentina, *ALBERTIS, "--from", "2019-02-01")).iloc[:, :4]
    outcome = cli(
        "hedge", argentina, *HELD, "--with", "A2E2,A2E7,AL28,AA46,AA19,A2E3", "--from", "2019-02-01"
    )
    six = frame(outcome).iloc[:, :6]
    model = pd.read_csv(argentina / "fit.csv").pivot(
        index="date", columns="instrument", values="model"
    )
    assert abs((six * model.loc[six.index, six.columns]).sum(axis=1)).max() < 1
    assert np.all(np.linalg.norm(six, axis=1) < np.linalg.norm(four.loc[six.index], axis=1))
    assert outcome.warnings == []


def test_a_hedge_names_what_it_lacks(cli, argentina):
    assert cli("hedge", argentina, *HELD, "--with", "A2E2,A2E7,AL28").refused(
        2, "4 different bonds"
    )
    assert cli("hedge", argentina, *HELD, "--with", "A2E2,A2E7,AL28,AC17").refused(3, "has no AC17")
    assert cli("hedge", argentina, "--hold", "AA21", *ALBERTIS[2:]).refused(2, "NAME=UNITS")


def test_the_batch_command_that_a_refusal_offers_does_serve(cli, tmp_path):
    options = [
        "--instruments",
        ARGENTINA / "bonds.csv",
        "-m",
        "nelson-siegel-prices",
        "--set",
        "conventions.price=dirty",
    ]
    cli(
        "batch",
        ARGENTINA / "prices.csv",
        *options,
        "--to",
        "2017-05-31",
        "--grid",
        "none",
        "--no-html",
        "-o",
        tmp_path / "h",
    )
    assert cli("signals", tmp_path / "h").refused(3, "too short", "curvecli batch")
    refusal = cli("hedge", tmp_path / "h", *ALBERTIS)
    assert refusal.refused(3, "fixed τ")
    command = shlex.split(refusal.err.split("This command would build one: curvecli")[1])
    assert cli(*command, "--no-html").status == cli("hedge", command[-1], *ALBERTIS).status == 0


def test_aa26s_signal_matches_the_reference(cli, argentina):
    table = frame(cli("signals", argentina))
    aa26 = table.loc["AA26"]
    assert (round(aa26.speed, 4), round(aa26["mean"], 3), round(aa26.adf_pvalue, 4)) == (
        0.0566,
        -0.596,
        0.0087,
    )
    assert (1 - aa26.speed) ** aa26.half_life == pytest.approx(0.5, abs=1e-5)
    assert aa26.expected_change == pytest.approx(
        -aa26.speed * (aa26.residual - aa26["mean"]), abs=1e-5
    )
    assert table.expected_change.is_monotonic_decreasing
    assert (table.signal == "no signal").tolist() == (table.adf_pvalue > 0.05).tolist()


def test_each_bond_takes_the_history_that_expects_most_of_it(cli, argentina, tmp_path):
    settings = {"conventions.price": "dirty", "fit.tau": 1, "select.exclude": ["AC17"]}
    curvecli.batch(
        ARGENTINA / "prices.csv",
        "nelson-siegel-prices",
        instruments=ARGENTINA / "bonds.csv",
        settings=settings,
        grid="none",
        html=False,
        output=tmp_path,
    )
    apart = pd.DataFrame(
        {
            str(folder): frame(cli("signals", folder)).expected_change
            for folder in (argentina, tmp_path)
        }
    )
    both = frame(cli("signals", argentina, tmp_path))
    assert both.history.to_dict() == apart.abs().idxmax(axis=1).to_dict()
    assert both.history.nunique() == 2


def test_the_immunised_portfolio_is_the_best_pair_of_bonds(cli, argentina):
    table, signals = (
        frame(cli("portfolio", argentina, "--horizon", 1000)),
        frame(cli("signals", argentina)),
    )
    years = (
        1000 * (np.datetime64("2019-04-15") - np.datetime64("2017-05-15")).astype(int) / 447 / 365
    )
    assert (table.weight.sum(), table.weight @ table.duration) == pytest.approx((1, years))
    prices = pd.read_csv(ARGENTINA / "prices.csv", sep=";", decimal=",").iloc[-1]
    gains = ((1 - signals.speed) ** 1000 - 1) * (signals.residual - signals["mean"])
    bonds = pd.read_csv(ARGENTINA / "bonds.csv", index_col="instrument", parse_dates=["maturity"])
    days = (bonds.maturity - pd.Timestamp("2019-04-15")).dt.days[gains.index]
    # A bond that is repaid within the horizon ends with no gap at all.
    assert (days < 365 * years).sum() == 4
    gains = gains.where(days > 365 * years, -signals.residual)
    assert table.expected_return.tolist() == pytest.approx(
        [100 * gains[name] / prices[name] for name in table.index], abs=1e-5
    )

    # With two equalities and no other limit, some best portfolio holds only two bonds.
    def pair_return(short, long):
        share = (long.duration - years) / (long.duration - short.duration)
        return share * short.expected_return + (1 - share) * long.expected_return

    pairs = itertools.product(
        table[table.duration < years].itertuples(), table[table.duration > years].itertuples()
    )
    assert table.weight @ table.expected_return == pytest.approx(
        max(itertools.starmap(pair_return, pairs))
    )


@pytest.mark.parametrize(
    "objective",
    [["--horizon", 1000], ["--objective", "min-variance", "--horizon", 20, "--target", 0.2]],
)
def test_portfolios_keep_to_their_limits(cli, argentina, objective):
    table = frame(
        cli(
            "portfolio",
            argentina,
            *objective,
            "--max-weight",
            0.3,
            "--limit",
            "AL28=0.05:0.1",
            "--max-m2",
            25,
        )
    )
    assert table.weight.sum() == pytest.approx(1)
    assert table.weight.between(0, 0.3).all()
    assert 0.05 <= table.weight["AL28"] <= 0.1
    assert table.weight @ table.m2 <= 25 + 1e-6
    if "--target" in objective:
        assert table.weight @ table.expected_return == pytest.approx(0.2, abs=1e-6)
    assert frame(cli("portfolio", argentina, *objective, "--short")).weight.min() < 0


def test_least_variance_matches_brute_force():
    covariance, returns = (
        np.array([[4, 1, 0.5, 0], [1, 9, -2, 1], [0.5, -2, 3, 0], [0, 1, 0, 16]]),
        np.array([1, 3, 0.5, 4]),
    )
    ours = (
        Constraints(np.zeros(4), np.full(4, 0.4)).with_equal(returns, 2).least_variance(covariance)
    )
    free = np.array(list(itertools.product(np.linspace(0, 0.4, 401), repeat=2)))
    rest = np.linalg.solve([[1, 1], returns[2:]], [1 - free.sum(axis=1), 2 - free @ returns[:2]]).T
    weights = np.column_stack([free, rest])[((rest >= 0) & (rest <= 0.4)).all(axis=1)]
    variances = np.einsum("pi,ij,pj->p", weights, covariance, weights)
    assert variances.min() - 0.01 < ours @ covariance @ ours <= variances.min() + 1e-9
    assert ours == pytest.approx(weights[variances.argmin()], abs=3e-3)


def test_an_infeasible_request_gives_a_range_that_is_feasible(cli, argentina):
    refusal = cli("portfolio", argentina, "--horizon", 9000)
    assert refusal.refused(3, "infeasible")
    longest = int(refusal.err.split()[-2].replace(",", ""))
    assert [
        cli("portfolio", argentina, "--horizon", rows).status for rows in (longest, longest + 1)
    ] == [0, 3]
    assert cli(
        "portfolio", argentina, "--horizon", 20, "--objective", "min-variance", "--target", 9
    ).refused(3, "feasible range")
    assert cli("portfolio", argentina, "--horizon", 900, "--max-m2", 0.01).refused(
        3, "feasible range of M²"
    )
    assert cli("portfolio", argentina, "--horizon", 900, "--max-weight", 0.05).refused(
        3, "must sum to 1"
    )


@pytest.mark.parametrize(
    "command", [["hedge", *ALBERTIS], ["signals"], ["forecast"], ["portfolio", "--horizon", 900]]
)
def test_each_analysis_writes_its_table_and_a_page_of_charts(cli, argentina, tmp_path, command):
    name, *options = command
    assert cli(name, argentina, *options, "-o", tmp_path, "--lang", "es").status == 0
    assert (tmp_path / f"{name}.csv").read_bytes() == cli(name, argentina, *options).data
    assert (tmp_path / f"{name}.html").read_text("utf-8").count("<svg") >= 2
    assert json.loads((tmp_path / f"{name}.json").read_bytes())["kind"] == name


def test_a_bond_that_matures_within_the_horizon_loses_its_whole_gap(cli, argentina):
    residual = frame(cli("signals", argentina)).residual["AA19"]
    changes = [
        frame(cli("signals", argentina, "--horizon", rows)).expected_change["AA19"]
        for rows in (4, 5)
    ]
    # It has seven days left, and a row is 1.57 days.
    assert changes[0] != pytest.approx(-residual, abs=1e-3)
    assert changes[1] == pytest.approx(-residual, abs=1e-6)


def test_a_solver_that_fails_is_not_reported_as_infeasible(cli, argentina, monkeypatch):
    failed = SimpleNamespace(success=False, message="The problem is infeasible. (HiGHS Status 8)")
    monkeypatch.setattr("scipy.optimize.linprog", lambda *_: failed)
    outcome = cli("portfolio", argentina, "--horizon", 900)
    assert (outcome.refused(4, "the solver failed"), "infeasible" in outcome.err) == (True, False)


@pytest.mark.parametrize(
    "options",
    [
        ["portfolio", "--horizon", 900, "--model", "mixed"],
        ["forecast", "--series", "a"],
        ["forecast", "--backtest", "2019-03-01", "--horizon", 1, "--level", 95],
    ],
)
def test_an_analysis_names_its_history_and_any_option_that_it_cannot_use(
    cli, argentina, tmp_path, options
):
    assert "ignored-option" in cli(options[0], argentina, *options[1:], "-o", tmp_path).warnings
    record = json.loads((tmp_path / f"{options[0]}.json").read_bytes())
    assert (record["curves"][0]["date"], record["inputs"][0]["role"]) == ("2019-04-15", "history")
