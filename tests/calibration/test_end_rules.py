"""Day 1 from a term funding rate, a flat end, and a coupon of zero."""

import pytest

from tests.samples import TIIE, VECTOR

BONDS = "type,days,coupon,yield\nBI,182,,7\nM,728,8,7.5\nM,1820,8,8.3\nM,3640,0,9.5\n"


@pytest.mark.parametrize("name", ["bonos-zero", "cetes"])
def test_a_term_funding_rate_is_made_a_one_day_rate(cli, tmp_path, name):
    build = ["build", VECTOR, "-m", name, "--funding", 7.7, "--set", "first_node.term_days=28"]
    assert (
        cli(*build).rate(1)
        == f"{36000 * ((1 + 0.077 * 28 / 360) ** (1 / 28) - 1):.6f}"
        == "7.677853"
    )
    cli(*build, "-o", tmp_path)
    assert "(1 + 7.70% × 28/360)^(1/28)" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("compounding", ["simple", "continuous", "annual"])
@pytest.mark.parametrize(
    "options",
    [
        [TIIE, "-m", "tiie-28"],
        [
            TIIE,
            "-m",
            "tiie-28",
            "--set",
            "bootstrap={scheme: monotone-convex, variable: simple-zero}",
        ],
        [VECTOR, "-m", "bonos-zero"],
        [VECTOR, "-m", "bonos-zero", "--set", "bootstrap.variable=continuous-zero"],
    ],
)
def test_a_flat_end_holds_the_rate_that_is_printed(cli, options, compounding):
    settings = ["--set", "last_node.rule=flat", "--set", f"output.compounding={compounding}"]
    rows = cli("build", *options, *settings, "--columns", "rate,source").rows
    last_quote = max(place for place, row in enumerate(rows) if row["source"] != "flat")
    assert last_quote < len(rows) - 100
    assert {row["rate"] for row in rows[last_quote:]} == {rows[last_quote]["rate"]}


def test_a_coupon_of_zero_is_a_zero_coupon_bond(cli, write):
    discount = (1 + 0.095 * 182 / 360) ** -20
    for name in ("bonos-zero", "bonos-m"):
        built = cli(
            "build",
            write(BONDS),
            "-m",
            name,
            "--funding",
            7,
            "--columns",
            "discount",
            "--grid",
            3640,
        )
        assert built.column("discount") == pytest.approx([discount], abs=1e-11)
    assert cli("price", write(BONDS)).column("dirty")[-1] == pytest.approx(100 * discount, abs=1e-8)
    assert round(discount, 8) == 0.39133089


@pytest.mark.parametrize(
    "text",
    [
        "type,days,coupon,yield\nM,728,{0},7.5\nM,3640,{0},9.5\n",
        "instrument,days,coupon,yield\nM_BONOS_280302,723,8,7.5\nM_BONOS_360221,3635,{0},9.5\n",
    ],
)
def test_a_vendors_zero_stands_for_a_missing_coupon(cli, write, text):
    zero, blank = (cli("build", write(text.format(cell)), "-m", "bonos-zero") for cell in ("0", ""))
    assert (zero.rows, "par yield" in zero.err) == (blank.rows, True)
