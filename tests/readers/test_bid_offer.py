"""The swaps of a vector, which lists each as a bid and as an offer. These rows are made up."""

import pytest

import curvecli
from curvecli.market_data.tickers import is_rate

BIDS = {"1X1": "7.00", "13X1": "7.00", "65X1": "7.50", "130X1": "7.50"}
OFFERS = {"1X1": "7.02", "13X1": "7.02", "65X1": "7.52", "130X1": "7.52"}
MIDS = [7.01, 7.01, 7.51, 7.51]
HEADER = "Fecha,TV,Emisora,Serie,PrecioSucio,DiasPorVencer,Rendimiento\n"
CETE = "19/03/2026,BI,CETES,260416,9.945850,28,7\n"


def rows(bids=BIDS, offers=OFFERS, date="19/03/2026"):
    return "".join(
        f"{date},{code},TIIEF1D,{tenor},{rate},,0\n"
        for code, side in (("MCC", bids), ("MCV", offers))
        for tenor, rate in side.items()
        if rate is not None
    )


@pytest.fixture
def build(write):
    def run(text, settings=None, **options):
        return curvecli.build(write(HEADER + text), "ftiie", settings=settings, **options)

    return run


def quoted(result):
    return [one["rate"] for one in result.report["quotes"]]


def test_a_swap_at_the_mid_is_worth_nothing(cli, write, tmp_path):
    built = cli("build", write(HEADER + rows()), "-m", "ftiie", "-o", tmp_path / "c", "--no-html")
    assert (built.warnings, "mid of its rows" in built.err) == ([], True)
    terms = ["--tenor", "65x1", "--rate", 7.51, "--notional", 1e8]
    assert cli("swap", "--curve", tmp_path / "c", *terms).column("value") == pytest.approx(
        [0], abs=1
    )


@pytest.mark.parametrize(("side", "rates"), [("bid", BIDS), ("offer", OFFERS)])
def test_a_setting_chooses_one_side(build, side, rates):
    result = build(rows(), {"input.swap_quotes": side})
    assert (quoted(result), result.warnings, result.notes) == (
        [*map(float, rates.values())],
        [],
        [],
    )


def test_bids_alone_are_used_in_silence_unless_offers_were_asked_for(build):
    result = build(rows(offers={}))
    assert (quoted(result), result.warnings, result.notes) == ([7, 7, 7.5, 7.5], [], [])
    (warning,) = build(rows(offers={}), {"input.swap_quotes": "offer"}).warnings
    assert "have no offer quote" in warning.message


@pytest.mark.parametrize(
    ("bid", "offer", "rate", "side"),
    [
        ("7.50", "0", 7.5, "offer"),
        ("7.50", "", 7.5, "offer"),
        ("7.50", None, 7.5, "offer"),
        ("0", "7.52", 7.52, "bid"),
        ("", "7.52", 7.52, "bid"),
    ],
)
def test_a_side_that_is_blank_or_zero_is_absent(build, bid, offer, rate, side):
    result = build(rows(BIDS | {"65X1": bid}, OFFERS | {"65X1": offer}))
    assert quoted(result) == [7.01, 7.01, rate, 7.51]
    assert [one.line() for one in result.warnings] == [
        f"[one-sided] MCC_TIIEF1D_65X1 have no {side} quote, so their other side is used"
    ]


def test_a_swap_with_neither_side_is_a_blank_quote(build):
    result = build(rows(BIDS | {"65X1": "0"}, OFFERS | {"65X1": "0"}))
    assert [one.code for one in result.warnings] == ["blank-quote"]


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize(("offer", "wide"), [(7.49, 1), (7.5, 0), (7.7, 0), (7.71, 1)])
def test_sides_that_are_crossed_or_far_apart_are_a_warning(build, offer, wide, scale):
    sides = [
        {tenor: f"{float(rate) / scale:.4f}" for tenor, rate in side.items()}
        for side in (BIDS, OFFERS | {"65X1": offer})
    ]
    result = build(rows(*sides), {"input.units": "percent" if scale == 1 else "decimal"})
    assert [one.code for one in result.warnings] == ["wide-bid-offer"] * wide


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rows(offers=OFFERS | {"65X1": "7.5Z"}), 'row 8, column "PrecioSucio": cannot read "7.5Z"'),
        (rows() + rows({}, {"65X1": "7.6"}), "row 10.*row 8 gives another offer"),
        (
            rows(offers={}) + rows({}, {"65X1": "7.52"}, "39/03/2026") + rows(date="20/03/2026"),
            "row 6",
        ),
    ],
)
def test_a_bad_offer_is_an_error_with_its_row_unless_it_is_not_needed(build, text, cause):
    with pytest.raises(curvecli.InputError, match=cause):
        build(text, date="2026-03-19")
    assert quoted(build(text, {"input.swap_quotes": "bid"}, date="2026-03-19")) == [7, 7, 7.5, 7.5]
    assert (
        len(quoted(build(text, {"select.exclude": ["MCC_TIIEF1D_65X1"]}, date="2026-03-19"))) == 3
    )


def test_each_date_takes_its_own_offers_in_any_order_of_rows(build):
    later = rows(dict.fromkeys(BIDS, "8"), dict.fromkeys(BIDS, "8.04"), "20/03/2026")
    text = "".join(reversed((rows() + later).splitlines(keepends=True)))
    assert quoted(build(text, date="2026-03-19")) == MIDS
    assert quoted(build(text, date="2026-03-20")) == [8.02] * 4


def test_rows_with_only_a_key_have_both_sides(write):
    keyed = rows().replace(",TIIEF1D,", "_TIIEF1D_").replace(",,0", ",0")
    result = curvecli.build(write(f"date,instrument,dirty,yield\n{keyed}"), "ftiie")
    assert quoted(result) == MIDS


@pytest.mark.parametrize(
    ("settings", "used", "skipped"),
    [
        ({}, 8, ["BI (1)"]),
        ({"input.swap_quotes": "bid"}, 4, ["MCV (4), BI (1)"]),
        ({"select.exclude": ["MCC_TIIEF1D_1X1"]}, 6, ["BI (1), MCV (1)", "MCC_TIIEF1D_1X1"]),
    ],
)
def test_offers_that_are_used_are_not_counted_as_skipped(build, settings, used, skipped):
    reading = build(CETE + rows(), settings).report["reading"]
    assert (reading["used"], [one["examples"] for one in reading["passed_over"]]) == (used, skipped)
    assert used + sum(one["count"] for one in reading["passed_over"]) == reading["rows"] == 9


def test_no_side_of_a_rate_is_listed_as_a_security(cli, write):
    codes = ["SWC", "SWV", "UCC", "UCV", "FWC", "FWV", "UD", "UST", "LIUS", "LIER"]
    others = "".join(f"19/03/2026,{code},MXPUSD,13X1,1.5,,0\n" for code in codes)
    priced = cli("price", write(HEADER + CETE + rows() + others), "--all").rows
    assert [row["instrument"] for row in priced] == ["BI_CETES_260416"]
    assert not any(map(is_rate, ["MC", "LD", "LF", "IL", "FC", "WC", "2U", "CC"]))


def test_valmers_vector_gives_the_mids_with_no_warning(public):
    result = curvecli.build(public / "valmer_vector_20261112.csv", "ftiie")
    rates = {one["instrument"]: one["rate"] for one in result.report["quotes"]}
    assert (len(rates), rates["MCC_TIIEF1D_65X1"], result.warnings) == (14, 7.81, [])
