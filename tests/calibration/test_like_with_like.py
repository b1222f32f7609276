"""The checks compare one instrument with itself, and rates on one compounding."""

import math

import pytest

import curvecli
from tests.days import SHORT, swaps, vector
from tests.samples import report_of

LONG_CETE = "20260318,BI,CETES,270930,8.961300,8.961300,0,0,2027-09-30,0,0,0,1.396469,3.9,7.438\n"
TERMS = [1, 360, 1800, 3600, 5400, 7200, 9000, 10800]
TENORS = {
    "12W": "3X1", "24W": "6X1", "52W": "13X1", "104W": "26X1", "156W": "39X1", "260W": "65X1",
    "364W": "91X1", "520W": "130X1", "182M": "195X1", "364M": "390X1",
}  # fmt: skip


@pytest.fixture
def warned(write, tmp_path):
    """The warnings of a second file, checked against a first."""

    def run(first, second, methodology, settings=None):
        options = {"grid": [28], "html": False}
        curvecli.build(write(first, "a.csv"), methodology, output=tmp_path / "a", **options)
        result = curvecli.build(
            write(second, "b.csv"),
            methodology,
            previous=tmp_path / "a",
            settings=settings,
            **options,
        )
        return [one.line() for one in result.warnings]

    return run


def without(text, word):
    return "".join(line for line in text.splitlines(keepends=True) if word not in line)


def test_a_bono_that_a_cete_outlasts_is_not_missing(cli, write, tmp_path):
    later = write(vector(18).read_text() + LONG_CETE, vector(18).name)
    options = ["--no-html", "--strict", *SHORT]
    assert cli("close", vector(17), "-o", tmp_path / "archive", *options).status == 0
    assert cli("close", later, "-o", tmp_path / "archive", *options).status == 0
    quotes = report_of(tmp_path / "archive/2026-03-18/bonos-zero")["quotes"]
    assert "M_BONOS_270902" not in [one["instrument"] for one in quotes]
    batch = cli("batch", vector(17), later, "-m", "bonos-zero", "-o", tmp_path / "h", *options)
    assert (batch.status, batch.warnings) == (0, [])


@pytest.mark.parametrize("key", ["M,BONOS,280831", "BI,CETES,261210"])
def test_a_bond_past_the_cetes_and_a_cete_among_them_are_still_missing(warned, key):
    second = without(vector(18).read_text() + LONG_CETE, key)
    (line,) = warned(vector(17).read_text(), second, "bonos-zero")
    assert line.endswith(f"now missing: {key.replace(',', '_')}")


@pytest.mark.parametrize(
    ("settings", "missing"),
    [
        ({"select.min_days": 534}, False),  # It had 534 days on the 17th, and has 533.
        ({"select.min_days": 533}, True),
        ({"select.exclude": ["m_bonos_270902"]}, False),
        ({"select.exclude": ["M0_BONOS_270902"]}, False),
        ({"select.exclude": ["S_UDIBONO_270902"]}, True),
    ],
)
def test_a_bond_is_missing_only_if_it_would_be_selected(warned, settings, missing):
    second = without(vector(18).read_text(), "270902")
    settings = settings | {"select.types": ["M"]}
    first = without(vector(17).read_text(), "CETES")
    lines = warned(first, second, "bonos-zero", settings)
    assert any("missing-bond" in line for line in lines) == missing


def test_a_bond_over_the_longest_term_is_not_missing(warned):
    days = (vector(day).read_text() for day in (17, 18))
    assert warned(*days, "bonos-zero", {"select.max_days": 9000}) == []


def ftiie_rates(day):
    rows = (line.split(",") for line in swaps(day).read_text().splitlines() if "FTIIE" in line)
    return {TENORS[key.split(".")[1]]: float(rate) for key, rate in rows}


def as_vector(day, rates):
    rows = (f"2026-03-{day},MCC,TIIEF1D,{tenor},{rate:.4f}\n" for tenor, rate in rates.items())
    return "Fecha,TV,Emisora,Serie,PrecioSucio\n" + "".join(rows)


def as_tenors(day, rates):
    rows = (f"2026-03-{day},{tenor},{rate:.4f}\n" for tenor, rate in rates.items())
    return "date,tenor,rate\n" + "".join(rows)


def as_keys(day, rates):
    keys = {tenor: f"Swap.{own}.MXN.FTIIE.1D/28D.BANXICO" for own, tenor in TENORS.items()}
    rows = (f"2026-03-{day},{keys[tenor]},{rate:.4f}\n" for tenor, rate in rates.items())
    return "date,instrument,rate\n" + "".join(rows)


@pytest.mark.parametrize(
    ("first", "second"), [(as_keys, as_vector), (as_vector, as_keys), (as_keys, as_tenors)]
)
def test_swaps_are_known_by_their_term_whatever_their_names(warned, first, second):
    before, rates = first(17, ftiie_rates(17)), ftiie_rates(18)
    assert warned(before, second(18, rates), "ftiie") == []
    short = {tenor: rate for tenor, rate in rates.items() if tenor != "65X1"}
    (missing,) = warned(before, second(18, short), "ftiie")
    assert missing.rpartition(": ")[2] in ("Swap.260W.MXN.FTIIE.1D/28D.BANXICO", "MCC_TIIEF1D_65X1")
    (stale,) = warned(before, second(18, ftiie_rates(17)), "ftiie")
    assert "0 of 10 quotes" in stale


def test_a_swap_that_is_excluded_under_its_other_name_is_not_missing(warned):
    pair = as_keys(17, ftiie_rates(17)), as_vector(18, ftiie_rates(18))
    assert warned(*pair, "ftiie", {"select.exclude": ["MCC_TIIEF1D_65X1"]}) == []


def test_a_correction_from_another_file_lists_only_the_swap_that_changed(cli, write, tmp_path):
    options = ["-o", tmp_path / "archive", "--no-html", *SHORT]
    cli("close", swaps(17), *options)
    rates = ftiie_rates(17)
    term = write(without(swaps(17).read_text(), "FTIIE"), swaps(17).name)
    overnight = write(as_vector(17, rates | {"65X1": 7.7}))
    assert cli("close", term, overnight, *options).status == 0
    change = {"item": "MCC_TIIEF1D_65X1", "before": rates["65X1"], "after": 7.7}
    curves = report_of(tmp_path / "archive/2026-03-17")["curves"]
    assert {one["name"]: one["changes"] for one in curves if one["changes"]} == {
        "ftiie": [change],
        "tiie-28-ois": [change],
    }


def test_the_swaps_of_a_discount_curve_are_known_by_their_term(cli, write, tmp_path):
    job = write("curves: {ois: tiie-28-ois}", "job.yaml")
    options = ["--job", job, "-o", tmp_path / "archive", "--no-html", "--strict", *SHORT]
    cli("close", swaps(17), *options)
    term = write(without(swaps(18).read_text(), "FTIIE"), swaps(18).name)
    assert cli("close", term, write(as_vector(18, ftiie_rates(18))), *options).status == 0


def test_a_bond_under_another_name_is_known_by_its_type_and_maturity(warned):
    first, second = (vector(day).read_text() for day in (17, 18))
    second = second.replace(",M,BONOS,", ",M,BONO,").replace(",CETES,", ",CETE,")
    assert warned(first, second, "bonos-zero") == []
    (line,) = warned(first, without(second, "310828"), "bonos-zero")
    assert line.endswith("now missing: M_BONOS_310828")


def simple(percent, days):
    """The simple rate that earns as much as one compounded every 182 days."""
    return math.expm1(math.log1p(percent / 100 * 182 / 360) * days / 182) * 36000 / days


def zeros(percent, date="2026-03-17", terms=TERMS, kind="", typed=None):
    rates = {days: simple(percent, days) for days in terms} | (typed or {})
    rows = (f"{date},{kind},{days},{rate:.6f}\n" for days, rate in rates.items())
    return "date,type,days,rate\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (zeros(8), ["-m", "cetes"]),
        (zeros(8, kind="MP"), ["-m", "bonos-zero", "--set", "select.types=[MP]"]),
        (zeros(8, terms=[30, 3600, 7200]), ["-m", "cetes"]),
        (zeros(8, terms=[3600, 7200]), ["-m", "cetes", "--funding", 7.84]),
        (zeros(14, terms=[9000, 10800, 12600]), ["-m", "cetes"]),
        (zeros(8, terms=[1, 360, 10800], kind="BI"), ["-m", "bonos-zero"]),
    ],
    ids=["neighbours", "strips", "cliff", "funding", "high", "isolation"],
)
def test_a_flat_curve_of_simple_rates_has_no_warning(cli, write, text, options):
    outcome = cli("build", write(text), *options, *SHORT)
    assert (outcome.status, outcome.warnings) == (0, []), outcome.err


def test_a_typo_at_a_long_term_is_told_on_the_common_compounding(cli, write):
    outcome = cli("build", write(zeros(8, typed={7200: simple(9, 7200)})), "-m", "cetes", *SHORT)
    assert "7200d lies +100 bp" in outcome.err


def test_long_simple_rates_in_basis_points_are_still_high(cli, write):
    text = "days,rate\n28,745\n1800,750\n2000,760\n"
    assert "high-rates" in cli("build", write(text), "-m", "cetes", *SHORT).warnings


def test_moves_of_simple_rates_are_measured_on_one_compounding(warned):
    assert warned(zeros(8), zeros(8.2, "2026-03-18"), "cetes") == []
    lines = warned(zeros(8), zeros(8.1, "2026-03-18", typed={9000: simple(8.45, 9000)}), "cetes")
    assert [line.partition(", the")[0][:45] for line in lines] == [
        "[lone-move] 9000d moved +45 bp, which is 35 b"
    ]


def test_a_files_own_previous_rates_are_compounded_too(cli, write):
    rows = "".join(f"{days},{simple(8.2, days):.6f},{simple(8, days):.6f}\n" for days in TERMS)
    assert cli("build", write(f"days,rate,ayer\n{rows}"), "-m", "cetes", *SHORT).warnings == []


def test_stale_simple_rates_are_unchanged_though_their_terms_are_shorter(warned):
    stale = vector(17).read_text().replace("20260317,", "20260318,")
    lines = warned(vector(17).read_text(), stale, "cetes")
    assert any("0 of 6 quotes" in line for line in lines)
