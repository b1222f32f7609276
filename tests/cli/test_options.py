"""Options meet the checks that files do, none is ignored, and outputs say what they came from."""

import hashlib
import shlex

import pytest

import curvecli
from tests.samples import ARGENTINA, FUNDING, QUOTES, TIIE, VECTOR, plain, report_of

BONO = "price --type bono --days 1820"


@pytest.fixture
def run(cli, tiie_2026):
    names = {
        "T26": tiie_2026,
        "QUOTES": QUOTES,
        "TIIE": TIIE,
        "VECTOR": VECTOR,
        "BONDS": ARGENTINA / "bonds.csv",
    }
    return lambda line: cli(*(names.get(word, word) for word in shlex.split(line)))


@pytest.mark.parametrize(
    ("line", "codes"),
    [
        (f"{BONO} --coupon 0.042 --yield 0.05", ["low-rates"] * 2),
        (f"{BONO} --coupon 8 --yield 0.26", ["low-rates"]),
        (f"{BONO} --coupon 0.042 --yield 0.05 --set input.units=percent", []),
        (f"{BONO} --coupon 0 --yield 8", []),
        (f"{BONO} --coupon 8 --yield 850", ["high-rates"]),
        (
            "price --type fixed --settle 2021-01-01 --maturity 2031-01-01 --coupon 0.5 --yield 0.3",
            [],
        ),
        ("price --type bonde --days 500 --coupon 7 --yield 7.2 --reference 0.07", ["low-rates"]),
        ("swap --curve T26 --tenor 26x1 --rate 0.075", ["low-rates"]),
        ("swap --curve T26 --tenor 26x1 --rate 750", ["high-rates"]),
        (
            "swap --curve T26 --start 2025-06-10 --tenor 26x1 --rate 8 --fixing 0.0735",
            ["low-rates"],
        ),
        ("rate 0.077 --from 1 --to 182", ["low-rates"]),
        (f"{BONO} --coupon 8 --clean 950", ["odd-price"]),
        (f"{BONO} --coupon 8 --clean 950 --face 1,000", []),
        (f"{BONO} --coupon 8 --clean 45", []),
        ("price --type bono --days 10920 --coupon 8 --clean 9.5", ["odd-price"]),
    ],
)
def test_an_implausible_option_is_doubted(run, line, codes):
    outcome = run(line)
    assert (outcome.status, outcome.warnings) == (0, codes)


def test_a_price_per_thousand_is_doubted_in_python_and_in_files_too(cli, write):
    (warning,) = curvecli.price(type="bono", days=1820, coupon=8, clean=950).warnings
    assert "may be per 1,000" in warning.message
    file = write("type,days,coupon,clean\nM,1820,8,950\nM,3640,8,930\n")
    assert "odd-price" in cli("price", file).warnings
    assert "odd-price" in cli("build", file, "--funding", 7).warnings
    assert [one.code for one in curvecli.price(type="cete", days=91, yield_=0.07).warnings] == [
        "low-rates"
    ]


@pytest.mark.parametrize(
    ("written", "plain_form"),
    [
        ("--notional 100,000,000", "--notional 100e6"),
        ("--notional 100,000", "--notional 100000"),
        ("--notional '$2,500,000.50'", "--notional 2500000.5"),
        ("--notional 100.000.000", "--notional 100e6"),
        ("--rate 7,125", "--rate 7.125"),
        ("--rate 7.5%", "--rate 7.5"),
        ("--notional $100,000", "--notional 100000"),
        ("--tenor 1,820", "--tenor 65x1"),
    ],
)
def test_a_number_may_be_written_as_in_a_file(run, written, plain_form):
    swap = "swap --curve T26 --tenor 26x1 --rate 8"
    assert run(f"{swap} {written}").rows == run(f"{swap} {plain_form}").rows != run(swap).rows


def test_a_number_that_cannot_be_read_one_way_is_refused(run):
    assert run(f"{BONO} --coupon 8 --clean 1,002").refused(2, "1.002 or 1002")
    assert run("price --type cete --days 1,000 --yield 8").rows[0]["days"] == "1000"
    assert run("price --type cete --days 1.000 --yield 8").refused(2, "whole number")
    assert run(f"{BONO} --coupon 850 --yield 8").refused(3, "not a coupon rate")
    assert (
        run("price --type bono --days 1,820 --coupon 8,5 --clean 99,5").rows
        == run(f"{BONO} --coupon 8.5 --clean 99.5").rows
    )


@pytest.mark.parametrize(
    ("line", "option"),
    [
        ("build VECTOR -m bonos-m -m cetes", "-m"),
        ("build QUOTES --funding 7 --funding=7.7", "--funding"),
        (
            "build QUOTES --funding 7.7 --set output.decimals=2 --set output.decimals=4",
            "output.decimals",
        ),
        ("build QUOTES --funding 7.7 --set grid.last=91 --grid 1:28", "grid.last"),
        ("build QUOTES --funding 7.7 --grid none --columns zero", "--columns"),
        ("build QUOTES --funding 7.7 --instruments BONDS", "--instruments"),
        ("build TIIE -m nelson-siegel --set last_node.rule=flat", "last_node.rule"),
        ("build TIIE -m nelson-siegel --set fit.stable=true", "fit.stable"),
        ("build TIIE -m nelson-siegel --set fit.knots=3", "fit.knots"),
        ("build TIIE -m tiie-28 --set derive.scheme=pchip", "derive.scheme"),
        ("build TIIE -m tiie-28 --set first_node.term_days=28", "first_node.term_days"),
        ("price --type bonde --days 500 --coupon 7 --reference 7 --curve T26", "--reference"),
        (f"{BONO} --coupon 8 --yield 8 --reference 7", "--reference"),
        (f"{BONO} --coupon 8 --yield 8 --set output.decimals=2", "output.decimals"),
        ("price VECTOR --type cete", "--type"),
        ("price VECTOR --frequency 4", "--frequency"),
        ("price VECTOR --day-count 30/360", "--day-count"),
        ("price --instruments BONDS --settle 2019-01-02 --yield 8 --days 100", "--days"),
        ("swap --curve T26 --fra --start 84 --tenor 91 --period-days 28", "--period-days"),
        ("diff T26 T26 --table-rates simple", "--table-rates"),
        ("methods --set output.decimals=2", "--set"),
    ],
)
def test_an_option_that_cannot_apply_gets_a_warning(run, line, option):
    outcome = run(f"{line} --quiet")
    assert (outcome.status, outcome.warnings, option in outcome.err) == (
        0,
        ["ignored-option"],
        True,
    )


@pytest.mark.parametrize(
    "line",
    [
        "build VECTOR -m cetes -m cetes --no-html --udi 10",
        "build VECTOR -m udibonos --funding 7",
        "build QUOTES --funding 7.7 --set select.exclude=[M_BONOS_080103]",
        "build TIIE -m nelson-siegel --set last_node.rule=none",
    ],
)
def test_an_option_with_nothing_to_do_is_accepted(run, line):
    assert run(f"{line} --strict --quiet").err == ""


@pytest.mark.parametrize("name", ["141218", "M_BONO_141218", "M_BONOS_141281", "M0_BONOS_141218"])
def test_a_mistyped_exclusion_names_the_bond_that_stays_in(run, name):
    outcome = run(f"build QUOTES --funding 7.7 --set select.exclude=[{name}] --strict --quiet")
    assert outcome.refused(4, "M_BONOS_141218 is not left out")


def test_a_strict_batch_refuses_an_ignored_option_before_it_writes(run, tmp_path):
    batch = f"batch QUOTES --funding 7.7 --grid none --columns zero --strict -o {tmp_path}/out"
    assert (run(batch).refused(4, "--columns"), (tmp_path / "out").exists()) == (True, False)


def test_columns_that_were_not_used_are_listed(cli, write, tmp_path):
    file = write("days,yield,price,volume\n28,7,99,103\n91,7.1,98,103\n")
    outcome = cli(
        "build", file, "-m", "nelson-siegel", "--set", "interpolate.scheme=linear", "-o", tmp_path
    )
    assert 'unused   "volume", "price"' in outcome.err
    assert report_of(tmp_path)["reading"]["unused_columns"] == ["volume", "price"]
    assert "volume; price" in (tmp_path / "report.html").read_text("utf-8")


def hashes(*paths):
    return {hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


def named_hashes(record):
    return {file["sha256"] for file in record["inputs"]}


def test_a_run_names_every_file_that_it_read(cli, write, tmp_path):
    files = write("extends: base.yaml\n", "ours.yaml"), write("extends: bonos-m\n", "base.yaml")
    for command in ("build", "batch"):
        cli(
            command,
            QUOTES,
            "--funding",
            FUNDING,
            "-m",
            files[0],
            "--strict",
            "--no-html",
            "-o",
            tmp_path / command,
        )
        report = report_of(tmp_path / command)
        assert named_hashes(report) == hashes(QUOTES, FUNDING, *files)
        assert (report["options"]["strict"], report["verdict"]) == (True, "passed")


@pytest.mark.parametrize(
    ("line", "name", "options"),
    [
        (
            "price VECTOR --set select.types=[BI] --spread 120 --curve T26",
            "prices",
            {"spread": 120},
        ),
        (
            "swap --curve T26 --tenor 26x1",
            "swap",
            {"tenor": "26x1", "notional": 1e6, "pay": "fixed"},
        ),
        ("diff T26 T26 --as continuous", "diff", {"as": "continuous"}),
    ],
)
def test_an_output_names_its_curve_its_date_and_its_options(
    run, tiie_2026, tmp_path, line, name, options
):
    outcome = run(f"{line} -o {tmp_path}/out")
    record = report_of(tmp_path / "out", name)
    assert (record["curves"][0]["name"], record["curves"][0]["date"]) == ("tiie-28", "2026-03-10")
    assert named_hashes(record) >= hashes(tiie_2026 / "report.json", *[VECTOR] * (name == "prices"))
    assert record["options"].items() >= options.items()
    assert record["verdict"] == ("warned" if outcome.warnings else "passed")
    assert "2026-03-10" in outcome.err


@pytest.mark.parametrize(("tolerance", "verdict"), [(1, "failed"), (12, "passed")])
def test_a_diff_records_its_tolerance_and_its_verdict(cli, write, tmp_path, tolerance, verdict):
    a, b = write(plain((28, 7), (91, 7)), "a.csv"), write(plain((28, 7), (91, 7.1)), "b.csv")
    assert cli("diff", a, b, "--tolerance", tolerance, "-o", tmp_path).status == 4 * (
        verdict == "failed"
    )
    record, page = report_of(tmp_path, "diff"), (tmp_path / "diff.html").read_text("utf-8")
    assert (record["tolerance_bp"], record["verdict"], named_hashes(record)) == (
        tolerance,
        verdict,
        hashes(a, b),
    )
    assert (
        f"{verdict.title()}: {'past' if verdict == 'failed' else 'within'} the tolerance of {tolerance} bp"
        in page
    )


def test_a_vector_that_has_lost_its_types_is_asked_about(cli, write):
    rows = [line.split(",") for line in VECTOR.read_text("utf-8").splitlines()]

    def without_types(lost):
        return write(
            "\n".join(",".join([row[0], "" if lost(row) else row[1], *row[2:]]) for row in rows)
        )

    everywhere = without_types(lambda row: row[0].isdigit())
    assert cli("price", everywhere).refused(3, "no type", "select.where")
    assert cli("build", everywhere, "--funding", 7).refused(3, "no type")
    assert cli("price", without_types(lambda row: row[1] == "BI")).refused(3, "row 2", "--type BI")
    assert cli("price", write("days,coupon,yield,dirty\n91,0,7,9.826131\n")).refused(3, "--type BI")


def test_a_type_that_cannot_be_priced_is_said_to_be_so(cli, write):
    file = write("type,days,coupon,yield\nD1,400,9,9.5\nM,728,8,7.5\n")
    refusal = cli("price", file, "--set", "select.types=[D1]")
    assert refusal.refused(3, "type D1 cannot be priced")
    assert "-m" not in refusal.err.split()
    assert cli("price", file, "--set", "select.types=[D1, M]").warnings == ["unpriced-type"]


def test_corporate_paper_with_no_price_to_check_is_refused_with_that_cause(cli, write):
    file = write("type,days,coupon,yield\n91,400,9,9.5\nM,728,8,7.5\n")
    assert cli("price", file, "--set", "select.types=[91]").refused(3, "with no price", "--type")


@pytest.mark.parametrize("separator", [",", "\t", "   "])
def test_two_headings_that_hold_one_word_are_not_called_the_same(cli, write, separator):
    rows = [["days", "bid yield", "ask yield"], ["28", "7.1", "7"], ["91", "7.2", "7.1"]]
    build = ["build", write("".join(separator.join(row) + "\n" for row in rows)), "-m", "cetes"]
    assert cli(*build).refused(
        3, '"bid yield", "ask yield"', '--set "input.columns.yield=bid yield"'
    )
    assert cli(*build, "--set", "input.columns.yield=ask yield").rate(28) == "7.000000"


def test_headings_that_differ_only_in_a_sign_can_be_chosen_between(cli, write):
    build = ["build", write("days,Yield %,Yield\n28,7,8\n91,7.1,8.1\n"), "-m", "cetes"]
    assert cli(*build).refused(3, '"Yield %" and "Yield"')
    assert cli(*build, "--set", "input.columns.yield=Yield").rate(28) == "8.000000"
