"""A curve keeps the warnings that nobody accepted, from wherever it comes."""

import json
import math
import pickle

import pandas as pd
import pytest

import curvecli
from curvecli.messages.message import Message, restored
from curvecli.store.seal import sealed
from tests.days import swaps
from tests.samples import report_of

DAY = "2026-03-18"
OPTIONS = {"html": False, "settings": {"grid.days": [28, 20000]}}


@pytest.fixture
def typo(write):
    """F-TIIE swaps, of which one is a point too high."""
    lines = swaps(18).read_text().splitlines(keepends=True)[11:]
    return write("".join(lines).replace("7.6431", "8.6431"), swaps(18).name)


def every_curve(quotes, folder, **options):
    options |= OPTIONS
    built = curvecli.build(quotes, "ftiie", output=folder / "run", **options)
    assert "extrapolated" in [one.code for one in built.warnings]
    curvecli.batch(quotes, "ftiie", output=folder / "history", **options)
    closed = [curvecli.close(quotes, output=folder / "archive", **options) for _ in range(2)]
    places = ["run", "history", "archive", f"archive/{DAY}", f"archive/{DAY}/ftiie"]
    loaded = [curvecli.load(folder / place, DAY, "ftiie") for place in places]
    curves = [built.curve, curvecli.close(quotes, **options)["ftiie"], *loaded]
    return [*curves, *(day["ftiie"] for day in closed), pickle.loads(pickle.dumps(loaded[0]))]


def test_each_source_gives_the_warning_by_its_code_in_both_languages(typo, tmp_path):
    for curve in every_curve(typo, tmp_path):
        (warning,) = curve.unaccepted
        assert (warning.code, warning.is_warning) == ("far-from-neighbours", True)
        assert warning.text().startswith("ftiie: Swap.260W.MXN.FTIIE.1D/28D.BANXICO lies +1")
        assert warning.text("es").startswith("ftiie: Swap.260W")
        assert "vecin" in warning.text("es")
        assert (curve.warnings, curve.messages) == ((), [])


def test_a_warning_that_was_accepted_is_not_kept(typo, tmp_path):
    curves = every_curve(typo, tmp_path, accept="far-from-neighbours", reason="confirmed")
    assert [curve.unaccepted for curve in curves] == [()] * len(curves)


def test_each_date_of_a_history_has_its_own(typo, tmp_path):
    curvecli.batch([swaps(17), typo], "ftiie", output=tmp_path / "h", **OPTIONS)
    assert curvecli.load(tmp_path / "h", "2026-03-17").unaccepted == ()
    assert "large-move" in [one.code for one in curvecli.load(tmp_path / "h", DAY).unaccepted]


def test_a_days_curve_has_its_name_there_and_the_days_warnings_about_it(write, tmp_path):
    job = (
        "curves:\n  on1: {methodology: ftiie, set: {bootstrap.scheme: linear}}\n  ois: tiie-28-ois"
    )
    options = {"job": write(job, "job.yaml"), "output": tmp_path / "a", "html": False}
    closed = curvecli.close(swaps(18), **options)
    for curve in (closed["ois"], curvecli.load(tmp_path / "a", DAY, "ois")):
        assert [(one.code, one.message[:5]) for one in curve.unaccepted] == [
            ("other-discount", "ois: ")
        ]
    assert curvecli.load(tmp_path / "a", DAY, "on1").unaccepted == ()


@pytest.mark.parametrize("accept", [None, "far-from-neighbours"])
def test_a_report_that_has_only_the_english_gives_that(typo, tmp_path, accept):
    folder = tmp_path / "run"
    curvecli.build(typo, "ftiie", output=folder, accept=accept, reason=accept, **OPTIONS)
    report = report_of(folder)
    del report["messages"]
    (folder / "report.json").write_bytes(sealed(report, report["files"]))
    expected = [] if accept else [f"ftiie: {report['warnings'][0]['message']}"]
    assert [one.text("es") for one in curvecli.load(folder).unaccepted] == expected


def test_a_curve_that_was_pickled_without_them_has_none(typo):
    curve = curvecli.build(typo, "ftiie").curve
    del vars(curve)["unaccepted"]
    assert pickle.loads(pickle.dumps(curve)).unaccepted == ()


def test_a_message_whose_number_is_not_finite_can_be_stored():
    message = Message("poor-fit", name="A", error=math.inf)
    again = restored(json.loads(json.dumps(message.saved(), allow_nan=False)))
    assert (again.code, again.text("es")) == ("poor-fit", message.text("es"))


def test_a_doubted_day_is_warned_of_in_var_and_in_pnl(typo, tmp_path):
    for quotes in (swaps(17), typo, swaps(19)):
        curvecli.close(quotes, output=tmp_path / "archive", html=False)
    swap = {"index": "FTIIE", "start": "2026-03-23", "tenor": "65x1", "rate": 7.6, "pay": "fixed"}
    held, archive = pd.DataFrame([swap | {"notional": 1e6}]), tmp_path / "archive"
    curvecli.value(held, curves=archive / DAY, output=tmp_path / "before", html=False)
    today = {"curves": curvecli.close(swaps(19), html=False)["ftiie"], "html": False}
    result = curvecli.value(held, history=archive, level=50, **today)
    assert "warned-history" in [one.code for one in result.notes]
    (moves,) = result.warnings
    assert moves.code == "doubtful-move" and "2026-03-18, 2026-03-19" in moves.message
    earlier = curvecli.value(held, previous=tmp_path / "before", **today).warnings
    assert any(one.message.startswith(f"{DAY}: ftiie: Swap.260W") for one in earlier)


@pytest.mark.parametrize(("points", "warned"), [(0.3, False), (-0.7, True)])
def test_a_warned_days_move_is_doubted_only_past_the_limit(tmp_path, write, points, warned):
    """Each day is closed with a warning, and the second with every rate moved."""
    quotes = pd.read_csv(swaps(18), header=None)
    moved = quotes.copy()
    moved[1] += points
    for date, table in (("20260317", quotes), ("20260318", moved)):
        file = write(table.to_csv(header=False, index=False), f"swaps_{date}.csv")
        settings = {"checks.max_neighbour_gap_bp": 0.01}
        curvecli.close(file, output=tmp_path / "archive", html=False, settings=settings)
    swap = {"index": "FTIIE", "start": "2026-03-23", "tenor": "65x1", "rate": 7.6, "pay": "fixed"}
    held, archive = pd.DataFrame([swap | {"notional": 1e6}]), tmp_path / "archive"
    result = curvecli.value(held, curves=archive / DAY, history=archive, level=50, html=False)
    assert ("doubtful-move" in [one.code for one in result.warnings]) == warned
