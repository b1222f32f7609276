"""Historical VaR against its closed form, and what makes a history doubtful."""

import shutil

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.conventions.calendars import Calendar
from tests.days import DATES, TRADES, swaps, vector
from tests.portfolios import codes, days_until, holding, on

CETE, TERM = holding(["BI_CETES_261210"]), days_until("2026-12-10", 18)
EVERY_DAY = np.arange("2025-03-01", "2026-03-25", dtype="datetime64[D]")
DAYS = EVERY_DAY[Calendar().following(EVERY_DAY) == EVERY_DAY]
RATES = pd.Series(
    np.round(7 + np.random.default_rng(3).normal(0, 0.05, len(DAYS)).cumsum(), 4), DAYS.astype(str)
)
"""Made up: each day's one continuous zero rate for every term, to past the valuation's date."""


def flat_history(folder, rates=RATES, terms=(28, 364, 3640, 10920), **settings):
    rows = [(date, days, rate) for date, rate in rates.items() for days in terms]
    settings = {
        "conventions.quote": "continuous-zero",
        "bootstrap.variable": "log-discount",
        **settings,
    }
    quotes = pd.DataFrame(rows, columns=["date", "days", "rate"])
    curvecli.batch(quotes, "bonos-zero", output=folder, settings=settings, grid="none", html=False)
    return folder


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    return flat_history(tmp_path_factory.mktemp("flat"))


def expected_var(value, changes, worst):
    """A zero is worth V·exp(−Δz·t) after its continuous rate moves by Δz."""
    losses = np.sort(value * (1 - np.exp(-changes.values / 100 * TERM / 360)))[::-1]
    return [losses[worst - 1], losses[:worst].mean(), len(changes)]


@pytest.mark.parametrize(
    ("window", "level", "worst"), [(None, 50, 131), (250, 99, 3), (200, 97.5, 5), (101, 95, 6)]
)
def test_var_is_of_every_move_of_the_latest_days_up_to_the_valuation(
    archive, history, window, level, worst
):
    changes = RATES[:"2026-03-18"].diff().dropna()
    result = on(archive, 18, CETE, history=history, window=window, level=level)
    assert len(changes) == 261 and not result.warnings
    expected = expected_var(result.value, changes[-(window or 0) :], worst)
    assert result.var.values[0, 1:] == pytest.approx(expected, abs=0.01)


def test_var_from_an_archive_is_its_closed_form_and_ignores_later_days(archive):
    result = on(archive, 18, CETE, history=archive, level=[50, 75])
    zeros = [
        curvecli.load(archive, f"2026-03-{day}").zero(TERM, "continuous") for day in DATES[:-1]
    ]
    changes = pd.Series(zeros).diff().dropna()
    expected = [expected_var(result.value, changes, worst) for worst in (2, 1)]
    assert result.var.values[:, 1:] == pytest.approx(np.array(expected), abs=0.01)


def test_var_nets_the_positions_of_every_curve(archive):
    """On one move, the loss is that of each position on its own, so a long and a short cancel."""
    books = [
        holding(["M_BONOS_360821"] * 2, [700, -200]),
        holding(["S_UDIBONO_351122"], 90),
        pd.read_csv(TRADES),
    ]
    whole, *parts = (
        on(archive, 18, one, history=archive, window=1).var["var"].item() for one in (books, *books)
    )
    net = (
        on(archive, 18, holding(["M_BONOS_360821"], 500), history=archive, window=1)
        .var["var"]
        .item()
    )
    assert (whole, parts[0]) == pytest.approx((sum(parts), net), abs=0.001)


def test_a_swaps_loss_on_one_move_is_near_its_ladder_times_that_move(archive):
    result = on(archive, 18, pd.read_csv(TRADES)[1:2], history=archive, window=1)
    old, new = (pd.read_csv(swaps(day), header=None, index_col=0)[1] for day in (17, 18))
    ladder = result.ladder.set_index("quote").dv01
    assert result.var["var"].item() == pytest.approx(100 * (ladder * (new - old)).sum(), rel=0.02)


@pytest.mark.parametrize(
    ("last", "stale"), [("2025-12-01", True), ("2026-03-09", True), ("2026-03-10", False)]
)
def test_a_history_that_ended_over_five_business_days_ago_is_warned_of(
    archive, tmp_path, last, stale
):
    result = on(archive, 18, CETE, history=flat_history(tmp_path, RATES[:last][-3:]), level=50)
    assert codes(result.warnings) == ["stale-history"] * stale
    assert all(last in warning.message for warning in result.warnings)


@pytest.mark.parametrize("overlap", [0, 5])
def test_folders_are_joined_by_date_in_any_order(archive, history, tmp_path, overlap):
    parts = [
        flat_history(tmp_path / "a", RATES[: 200 + overlap]),
        flat_history(tmp_path / "b", RATES[200:]),
    ]
    whole = on(archive, 18, CETE, history=history).var
    for folders in (parts, parts[::-1]):
        joined = on(archive, 18, CETE, history=folders)
        assert joined.var.equals(whole) and not joined.warnings


def test_a_batch_is_joined_to_the_archive_that_follows_it(archive, tmp_path):
    files = [vector(day) for day in DATES[:3]]
    for file in files:
        curvecli.batch(
            file, "bonos-zero", funding=file, output=tmp_path / "batch", grid="none", html=False
        )
    for day in DATES[3:]:
        shutil.copytree(archive / f"2026-03-{day}", tmp_path / "archive" / f"2026-03-{day}")
    joined = on(archive, 19, CETE, history=[tmp_path / "batch", tmp_path / "archive"], level=50)
    assert (
        joined.var.equals(on(archive, 19, CETE, history=archive, level=50).var)
        and not joined.warnings
    )


def test_folders_that_disagree_on_a_date_are_warned_of_and_the_archive_is_used(archive, tmp_path):
    other = flat_history(tmp_path, RATES["2026-03-17":"2026-03-18"])
    result = on(archive, 18, CETE, history=[other, archive], level=50)
    assert codes(result.warnings) == ["history-overlap"]
    assert result.var.equals(on(archive, 18, CETE, history=archive, level=50).var)


def test_an_older_history_under_another_name_is_not_dropped_in_silence(archive, tmp_path):
    older = flat_history(tmp_path, RATES[:"2026-03-11"][-3:], name="old-zero")
    assert codes(on(archive, 18, CETE, history=[older, archive], level=50).warnings) == [
        "ignored-option"
    ]
    assert not on(archive, 18, CETE, history=[older, archive], level=50, window=2).warnings


def test_a_history_whose_terms_stop_short_is_warned_of(archive, tmp_path):
    short = flat_history(tmp_path, RATES[:"2026-03-18"][-3:], (28, 182, 360))
    assert not on(archive, 18, CETE, history=short, level=50).warnings
    (warning,) = on(archive, 18, holding(["M_BONOS_360821"]), history=short, level=50).warnings
    assert warning.code == "extrapolated" and "VaR" in warning.message


@pytest.mark.parametrize(("cetes", "warned"), [(0, True), (420, True), (440, False), (-440, False)])
def test_var_warns_when_under_half_of_the_value_can_move(archive, cetes, warned):
    """100 shares are worth 4,112, as 433 Cetes are."""
    held = holding(["1_EJEMPLO_A", "BI_CETES_261210"], [100, cetes])
    assert (
        codes(on(archive, 18, held, history=archive, level=50).warnings)
        == ["little-moves"] * warned
    )


def test_shares_alone_have_a_var_of_zero_and_a_warning(archive):
    result = on(archive, 18, holding(["1_EJEMPLO_A"]), history=archive, level=50)
    assert result.var["var"].item() == 0 and codes(result.warnings) == ["little-moves"]


@pytest.mark.parametrize(
    ("settings", "warned"),
    [
        ({"bootstrap.variable": "log-discount"}, True),
        ({"checks.max_move_bp": 70, "grid.step": 7}, False),
    ],
)
def test_a_change_of_method_inside_the_history_is_warned_of(archive, tmp_path, settings, warned):
    for day in DATES[:4]:
        own = {f"bonos-zero.{key}": value for key, value in settings.items()} if day > 13 else {}
        curvecli.close(vector(day), output=tmp_path, settings=own | {"grid.last": 30}, html=False)
    warnings = on(archive, 18, CETE, history=tmp_path, level=50).warnings
    assert codes(warnings) == ["history-settings"] * warned
    assert all("2026-03-17 (bootstrap.variable)" in one.message for one in warnings)
    assert "history-settings" not in codes(
        on(archive, 18, CETE, history=tmp_path, window=1).warnings
    )


def test_a_damaged_day_stops_var_only_inside_the_window(archive, tmp_path):
    own = shutil.copytree(archive, tmp_path / "archive")
    (own / "2026-03-12/report.json").write_text("{")
    options = {"level": 50, "window": 2}
    assert on(archive, 18, CETE, history=own, **options).var.equals(
        on(archive, 18, CETE, history=archive, **options).var
    )
    with pytest.raises(curvecli.InputError, match="2026-03-12"):
        on(archive, 18, CETE, history=own, window=3)


def test_a_missing_day_and_too_few_days_are_warned_of(archive, tmp_path):
    gapped = flat_history(tmp_path, RATES[:"2026-03-18"][-5:].drop("2026-03-13"))
    warnings = on(archive, 18, CETE, history=gapped, window=4, level=70).warnings
    assert codes(warnings) == ["short-history", "history-gaps", "short-history"]
    assert "up to 2026-03-17 " in warnings[1].message


def test_the_nominal_history_stands_for_a_floaters_index_and_never_for_a_swaps(archive, history):
    floater = on(archive, 18, holding(["LF_BONDESF_290201"]), history=history)
    assert (
        codes(floater.warnings) == ["other-history"]
        and floater.var["var"].item() < 1e-4 * floater.value
    )
    for positions in (pd.read_csv(TRADES), holding(["S_UDIBONO_351122"])):
        with pytest.raises(curvecli.InputError, match="no curve to stand for"):
            on(archive, 18, positions, history=history)
