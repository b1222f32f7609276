"""Wide histories whose headings are codes, and the ways to write a gap."""

import datetime as dt

import pytest

import curvecli
from tests.samples import workbook

LINEAR = {"interpolate.scheme": "linear"}


def terms(file, **settings):
    settings = {f"input.{key}": value for key, value in settings.items()}
    return curvecli.batch(file, "nelson-siegel", settings=LINEAR | settings).fit.days.tolist()


@pytest.mark.parametrize(
    "headings",
    [
        "DGS3MO,DGS2,DGS10",
        "BC_3MONTH,BC_2YEAR,BC_10YEAR",
        "SR_3M,SR_2Y,SR_10Y",
        "Cetes 3 meses,Bono 2 años,Bono 10 años",
        "3 Mo,SVENY02,SVENY10",
    ],
)
def test_a_tenor_is_found_inside_a_code(write, headings):
    assert terms(write(f"DATE,{headings}\n2024-05-31,5.4,4.9,4.5\n")) == [91.25, 730, 3650]


def test_a_code_whose_unit_cannot_be_told_is_asked_about(write):
    file = write("date,K1,K2,K10\n2024-05-31,5.4,4.9,4.5\n")
    with pytest.raises(curvecli.InputError, match="days, months or years"):
        terms(file)
    assert terms(file, term_unit="years") == [365, 730, 3650]
    assert terms(file, columns={"K1": "6M", "2Y": "K2"}) == [182.5, 730]


def test_spreads_are_not_tenors_and_two_curves_are_not_one(write):
    assert terms(write("DATE,DGS1,DGS2,DGS10,T10Y2Y\n2024-05-31,5.4,4.9,4.5,-0.4\n")) == [
        365,
        730,
        3650,
    ]
    mixed = write("DATE,DGS2,DGS10,DFII5\n2024-05-31,4.9,4.5,2.1\n")
    with pytest.raises(curvecli.InputError, match="more than one curve"):
        terms(mixed)
    assert terms(mixed, columns={"DGS2": "2Y", "DGS10": "10Y"}) == [730, 3650]


def test_the_corner_cell_gives_the_unit_and_a_second_header_is_skipped(write):
    rows = [
        ["Maturity"],
        ["months:", 6.0, 60.000000000000014],
        ["years:", 0.5, 4.9999998],
        [dt.date(2026, 5, 1), 4, 4.4],
    ]
    assert terms(write(workbook({"a": rows}))) == [182.5, 1825]


@pytest.mark.parametrize("gap", ["NaN", "nan", "NA", "#N/A", ".", "N/E", ""])
def test_each_spelling_of_a_gap_is_one_in_a_history(write, gap):
    wide = write(f"date,1Y,2Y,5Y\n2024-05-30,5,{gap},4.5\n2024-05-31,5.1,4.9,4.6\n")
    result = curvecli.batch(wide, "nelson-siegel", settings=LINEAR, strict=True)
    assert result.curves.quotes.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("file", "sheet", "dates", "days", "rate"),
    [
        ("fred_dgs.csv", None, 248, 3650, 4.51),
        ("boe_nominal_202605.xlsx", "4. spot curve", 5, 365, 4.243771),
        ("boe_nominal_202605.xlsx", "3. spot, short end", 5, 1825, 4.440156),
    ],
)
def test_central_banks_histories_are_read_as_they_come(public, file, sheet, dates, days, rate):
    result = curvecli.batch(public / file, "nelson-siegel", settings={"input.sheet": sheet})
    first = result.fit[result.fit.days == days].iloc[0]
    assert (result.curves.status.tolist(), first.quote) == (["ok"] * dates, rate)
