"""`curvecli.load` and `--curve`: runs, histories and vendors' node files."""

import datetime as dt
import json
import math

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.curves.interpolation import SCHEMES
from curvecli.curves.models import MODELS
from curvecli.store.seal import sealed
from tests.samples import ROOT, VECTOR

COLUMNS = ["rate", "zero", "discount", "forward", "par"]
METHODS = [
    *({f"{method}.scheme": name} for method in ("interpolate", "bootstrap") for name in SCHEMES),
    *({"fit.model": name, "fit.to": to} for name in MODELS for to in ("yields", "prices")),
]
HISTORY = (
    "date,days,yield\n2026-03-09,28,7\n2026-03-09,364,7.5\n2026-03-10,27,7.1\n2026-03-10,363,7.6\n"
)
BILL = ["price", "--type", "cete", "--days", 363]


def vendor_nodes(name="TIIE28 IRS", date=dt.date(2026, 3, 10), last=800):
    """A made-up node file, in which the simple rate of day d is 7 + d/1000."""
    days = range(1, last + 1)
    return "".join(
        f"*F,{name},{date + dt.timedelta(d):%y%m%d},{d},{7 + d / 1000:.3f}\n" for d in days
    )


@pytest.fixture
def history(write, tmp_path):
    curvecli.batch(write(HISTORY), "cetes", output=tmp_path / "history", html=False)
    return tmp_path / "history"


@pytest.mark.parametrize("method", METHODS, ids=lambda method: "-".join(map(str, method.items())))
def test_a_run_opens_to_its_node_table_without_being_calibrated(method, tmp_path, monkeypatch):
    options = {"settings": {"last_node.rule": "flat"} | method, "columns": COLUMNS, "html": False}
    built = curvecli.build(VECTOR, funding=7, grid="1:7000:97", output=tmp_path, **options)
    monkeypatch.setattr("curvecli.calibration.calibrate.calibrate", None)
    monkeypatch.setattr("curvecli.calibration.bootstrap.solve_pillars", None)
    curve, table = curvecli.load(tmp_path), pd.read_csv(tmp_path / "nodes.csv")
    assert curve == built.curve and isinstance(curve, curvecli.Curve)
    assert (curve.name, curve.date) == ("bonos-m", built.date)
    for column in COLUMNS:
        digit = 1e-12 if column == "discount" else 1e-6
        assert getattr(curve, column)(table.days) == pytest.approx(table[column], abs=0.51 * digit)


@pytest.mark.parametrize("name", ["bonos-m", "bonos-zero", "svensson"])
def test_a_run_of_format_1_opens_to_its_stored_rates(name):
    folder = ROOT / "tests" / "saved_runs" / "format-1" / name
    table = pd.read_csv(folder / "nodes.csv")
    assert curvecli.load(folder).rate(table.days) == pytest.approx(table.rate, abs=1.01e-6)


def test_a_saved_curve_that_was_changed_along_with_its_digest_fails_to_verify(cli, tiie_2026):
    path = tiie_2026 / "report.json"
    report = json.loads(path.read_bytes())
    report["curve"]["discounts"]["log_discounts"][3] *= 1.001
    path.write_bytes(sealed(report, report["files"]))
    assert cli("verify", tiie_2026).refused(4, '"curve" in report.json')
    del report["curve"]["discounts"]
    path.write_bytes(sealed(report, report["files"]))
    assert cli("swap", "--curve", tiie_2026, "--tenor", "13x1").refused(3, "damaged")


def test_a_history_gives_the_curve_of_the_date_asked_for(cli, history):
    assert curvecli.load(history, date="2026-03-09").rate(364) == pytest.approx(7.5)
    price = 10 / (1 + 0.076 * 363 / 360)
    for option in ("--curve-date", "--settle"):
        outcome = cli(*BILL, "--curve", history, option, "2026-03-10")
        assert outcome.column("dirty") == pytest.approx([price], abs=1e-8)
        assert "cetes of 2026-03-10" in outcome.err
    fra = ["swap", "--curve", history, "--fra", "--tenor", 363, "--curve-date", "2026-03-10"]
    assert cli(*fra).column("par_rate") == pytest.approx([7.6], abs=1e-8)


def test_a_date_is_never_guessed_or_ignored(cli, history, tiie_2026):
    assert cli(*BILL, "--curve", history).refused(3, "--curve-date 2026-03-10")
    assert cli(*BILL, "--yield", 7, "--curve-date", "2026-03-10").refused(2, "no curve is given")
    with pytest.raises(curvecli.InputError, match="no curve of 2026-03-11; its curves run from"):
        curvecli.load(history, "2026-03-11")
    with pytest.raises(curvecli.InputError, match="a curve of 2026-03-10, not of 2026-03-11"):
        curvecli.load(tiie_2026, "2026-03-11")


def test_the_kept_curve_of_a_failed_date_comes_with_a_warning(cli):
    folder = ROOT / "tests" / "saved_runs" / "format-2" / "kept-date"
    with pytest.warns(UserWarning, match="failed-dates"):
        assert curvecli.load(folder, "2026-03-10").rate(27) == pytest.approx(7.01)
    assert "failed-dates" in cli(*BILL, "--curve", folder, "--settle", "2026-03-10").warnings


def test_a_vendors_nodes_are_simple_zero_rates_of_the_date_that_they_imply(write):
    curve = curvecli.load(write(vendor_nodes()))
    assert (curve.name, curve.date) == ("TIIE28 IRS", dt.date(2026, 3, 10))
    assert curve.discount("2027-03-09") == pytest.approx(1 / (1 + 0.07364 * 364 / 360), abs=1e-15)


def test_a_swap_on_a_vendors_nodes_starts_at_spot_and_has_no_dv01(cli, write, tmp_path):
    outcome = cli("swap", "--curve", write(vendor_nodes()), "--tenor", "1x1")
    growth = (1 + 0.07029 * 29 / 360) / (1 + 0.07001 / 360)
    assert outcome.column("par_rate") == pytest.approx([100 * (growth - 1) * 360 / 28], abs=1e-8)
    assert (outcome.rows[0]["dv01"], outcome.warnings) == ("", ["no-quotes"])
    cli("swap", "--curve", tmp_path / "quotes.csv", "--tenor", "130x1", "-o", tmp_path / "out")
    record = json.loads((tmp_path / "out" / "swap.json").read_bytes())
    assert [(one["name"], one["date"]) for one in record["curves"]] == [
        ("TIIE28 IRS", "2026-03-10")
    ]
    assert "extrapolated" in [warning["code"] for warning in record["warnings"]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("days,rate\n28,7\n91,7.1\n", "bare table"),
        (vendor_nodes(last=3) + "*F,TIIE28 IRS,260401,4,7.004\n", "not one date"),
        (vendor_nodes(last=3) + "*F,Cetes,260314,4,7.004\n", "more than one curve"),
        (vendor_nodes(last=3).replace(",7.", ",0.07"), "may not be in percent"),
        (vendor_nodes("Udibonos tasa real"), "real curve"),
    ],
    ids=["bare", "dates", "names", "decimals", "real"],
)
def test_a_node_file_that_cannot_value_a_swap_is_refused(cli, write, content, cause):
    assert cli("swap", "--curve", write(content), "--tenor", "1x1").refused(3, cause)


def test_valmers_quoted_swaps_are_near_par_on_its_own_nodes(public):
    curve = curvecli.load(public / "valmer_tiie28_zero_20250905.csv")
    quotes = curvecli.build(public / "valmer_swaps_20250905.csv", "tiie-28", date=curve.date).fit
    par = [curvecli.swap(curve, tenor=days).par_rate for days in quotes.days]
    # The vendor discounts on another curve, which moves a par rate by under a basis point.
    assert par == pytest.approx(quotes.quote, abs=0.01)


def test_python_and_the_command_line_give_the_same_values(cli, tiie_2026):
    curve = curvecli.load(tiie_2026)
    terms = {"start": dt.date(2026, 1, 5), "tenor": "26x1", "rate": 8, "fixing": 7.4}
    options = [word for name, value in terms.items() for word in (f"--{name}", value)]
    swap, printed = curvecli.swap(curve, **terms), cli("swap", "--curve", tiie_2026, *options)
    figures = [printed.column(name)[0] for name in ("value", "par_rate", "dv01")]
    assert [swap.value, swap.par_rate, swap.dv01] == pytest.approx(figures, abs=1e-6)
    assert swap.flows.present_value.sum() == pytest.approx(swap.value, abs=1e-4)
    dirty = curvecli.price(type="bono", days=1820, coupon=9, curve=curve).prices.dirty
    printed = cli("price", "--type", "bono", "--days", 1820, "--coupon", 9, "--curve", tiie_2026)
    assert np.array_equal(dirty, printed.column("dirty"))


@pytest.mark.parametrize(
    "terms",
    [{"pay": "both"}, {"notional": -1}, {"rate": math.nan}, {"period_days": 0}, {"days": 9}],
)
def test_python_checks_a_swaps_terms_as_the_command_line_does(tiie_2026, terms):
    with pytest.raises(curvecli.UsageError):
        curvecli.swap(tiie_2026, tenor="13x1", **terms)
