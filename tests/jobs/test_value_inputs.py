"""The fixings and the scenarios that `value` is given."""

import pandas as pd
import pytest

import curvecli
from tests.days import FIXINGS, TRADES, swaps
from tests.portfolios import codes, holding, on

RATES = pd.read_csv(FIXINGS)
BOOK = pd.read_csv(TRADES)


def unnamed(index):
    return RATES[["date", index]].rename(columns={index: "rate"})


def test_one_unnamed_column_of_fixings_cannot_serve_two_indexes(archive):
    with pytest.raises(curvecli.InputError, match="both FTIIE, TIIE28"):
        on(archive, 18, BOOK, fixings=unnamed("FTIIE"))


def test_an_unnamed_column_serves_the_one_index_that_needs_it(archive):
    """S3 is on F-TIIE, and has not started."""
    whole = on(archive, 18, BOOK).positions.value
    one = on(archive, 18, BOOK[1:], fixings=unnamed("TIIE28"))
    both = on(archive, 18, BOOK, fixings=[unnamed("TIIE28"), RATES[["date", "FTIIE"]]])
    assert one.positions.value.tolist() == whole[1:].tolist() and both.positions.value.equals(whole)
    assert not one.warnings and "fixings-index" in codes(one.notes)


@pytest.fixture
def published():
    """The day's own TIIE 28 quotes, each under the next business day, as Banxico dates them."""
    quotes = {
        f"2026-03-{day}": pd.read_csv(swaps(day), header=None)[1][0] for day in (12, 13, 17, 18)
    }
    fixed = RATES.set_index("date").TIIE28.to_dict() | quotes
    return pd.DataFrame({"Fecha": [*list(fixed)[1:], "2026-03-19"], "TIIE": list(fixed.values())})


def test_fixings_that_are_a_day_off_are_told_by_the_days_own_quote(archive, published):
    right = on(archive, 18, BOOK[1:2], fixings=published, fixings_dated="start")
    assert not right.warnings and "fixings-dated" not in codes(right.notes)
    wrong = on(archive, 18, BOOK[1:2], fixings=published)
    (warning,) = wrong.warnings
    assert warning.code == "fixings-misdated" and "--fixings-dated start" in warning.message
    assert "fixings-dated" in codes(wrong.notes)
    terms = {"start": "2025-06-12", "tenor": "39x1", "fixings": published}
    assert codes(curvecli.swap(archive / "2026-03-18/tiie-28-ois", **terms).warnings) == [
        "fixings-misdated"
    ]


def test_a_last_fixing_far_from_the_days_own_quote_is_warned_of(archive):
    cut = RATES.assign(TIIE28=RATES.TIIE28 + 0.25)
    assert codes(on(archive, 18, BOOK[1:2], fixings=cut).warnings) == ["fixings-misdated"]


def test_banxicos_two_series_of_tiie_28_are_dated_differently(archive, published):
    by_fixing = published.assign(Fecha=[RATES.date[0], *published.Fecha[:-1]])
    expected = on(archive, 18, BOOK[1:2], fixings=by_fixing).value
    for rows, series in ((published, "SF43783"), (by_fixing, "SF60648")):
        result = on(archive, 18, BOOK[1:2], fixings=rows.rename(columns={"TIIE": series}))
        assert result.value == expected and not result.warnings


def test_fixings_with_no_header_are_read(archive, write):
    rows = RATES.assign(date=pd.to_datetime(RATES.date).dt.strftime("%m/%d/%Y"))[["date", "TIIE28"]]
    result = on(archive, 18, BOOK[1:2], fixings=write(rows.to_csv(header=False, index=False)))
    assert result.value == on(archive, 18, BOOK[1:2]).value and not result.warnings


def test_real_fixings_are_checked_against_real_quotes(public):
    quotes = pd.read_csv(public / "tiie28_swaps_2023_2024.csv")
    curve = curvecli.build(quotes, "tiie-28", date="2024-03-22").curve
    terms = {"start": "2024-01-04", "tenor": "13x1", "rate": 11}
    for file in ("tiie28_fixings_plain.csv", "tiie28_fixings_no_header.csv"):
        assumed = curvecli.swap(curve, fixings=public / file, **terms)
        told = curvecli.swap(curve, fixings=public / file, fixings_dated="start", **terms)
        assert (codes(assumed.warnings), codes(told.warnings)) == (["fixings-misdated"], [])
        assert "fixings-dated" in codes(assumed.notes)


def changes(archive, positions, moves):
    result = on(archive, 18, positions, scenarios={"twist": {"all": moves}})
    return result.scenarios.change.tolist(), codes(result.warnings)


@pytest.mark.parametrize(
    ("moves", "warned"),
    [
        ({2: -25, 10: 50}, True),
        ({28: 0, 3.640: 50}, True),
        ({0.5: 10}, True),
        ({1: 50, 28: 0}, False),
        ({"2D": 5, "10D": 0}, False),
        ({10: 50}, False),
    ],
)
def test_terms_that_may_not_be_days_are_warned_of(archive, moves, warned):
    assert changes(archive, holding(["M_BONOS_360821"]), moves)[1] == ["scenario-terms"] * warned


@pytest.mark.parametrize(
    ("positions", "year"), [(holding(["M_BONOS_310828"]), 365), (BOOK[:1], 364)]
)
def test_a_tenor_counts_in_its_curves_own_year(archive, positions, year):
    assert changes(archive, positions, {"2Y": -25, "10 años": 50}) == changes(
        archive, positions, {2 * year: -25, 10 * year: 50}
    )


@pytest.mark.parametrize(
    ("moves", "words"), [({"long": 5}, "nor a tenor"), ({"1Y": 5, 365: 6}, "twice")]
)
def test_a_term_that_cannot_be_placed_is_refused(archive, moves, words):
    with pytest.raises(curvecli.InputError, match=words):
        changes(archive, BOOK, moves)


def test_too_many_scenarios_are_refused(archive):
    with pytest.raises(curvecli.InputError, match="limit of 1,000"):
        on(archive, 18, BOOK, scenarios={f"s{number}": {"all": 1} for number in range(1001)})
