"""`swap --fixings`, in the forms that the files come in."""

import json

import pandas as pd
import pytest

import curvecli
from tests.samples import FIXINGS, SWAPS, workbook

TABLE = pd.read_csv(FIXINGS, parse_dates=["date"])
RUNNING = ["--start", "2026-01-20", "--tenor", "26x1", "--rate", 7.5]


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    for index, name in (("FTIIE", "ftiie"), ("TIIE28", "tiie-28-ois")):
        curvecli.build(SWAPS, name, output=folder / index, html=False)
    return folder


@pytest.fixture
def swap(cli, runs, write):
    def value(index, content, *options):
        return cli(
            "swap",
            "--curve",
            runs / index,
            *RUNNING,
            "--fixings",
            write(content, "f.csv"),
            *options,
        )

    return value


def sie(series, index, later=0):
    """Rows as Banxico's download has them, each dated that many business days after its fixing."""
    dates = TABLE.date.dt.strftime("%d/%m/%Y")[later:]
    return [
        ["Banco de México"],
        ["Fecha", series],
        *map(list, zip(dates, TABLE[index], strict=False)),
    ]


def csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("index", "series", "later"), [("FTIIE", "SF331451", 0), ("TIIE28", "SF43783", 1)]
)
def test_every_form_gives_the_same_value(swap, index, series, later):
    expected, rows = swap(index, FIXINGS.read_bytes()).rows, sie(series, index, later)
    points = [{"fecha": date, "dato": str(rate)} for date, rate in rows[2:]]
    forms = [
        csv(rows).encode("cp1252"),
        workbook({"Hoja1": rows}),
        json.dumps({"bmx": {"series": [{"idSerie": series, "datos": points}]}}),
        TABLE[["date", index]]
        .rename(columns={index: "tasa"})[::-1]
        .to_csv(index=False, sep=";", decimal=","),
        TABLE.assign(**{index: TABLE[index] / 100}).to_csv(index=False),
    ]
    assert [swap(index, form).rows for form in forms] == [expected] * len(forms)


def test_how_a_series_is_dated_is_said_and_can_be_overruled(swap):
    expected, rows = swap("TIIE28", FIXINGS.read_bytes()).rows, csv(sie("SF43783", "TIIE28"))
    assert "moved back one" in swap("TIIE28", rows).err
    assert (
        swap("TIIE28", rows).rows
        != swap("TIIE28", rows, "--fixings-dated", "fixing").rows
        == expected
    )
    later = csv(sie("TIIE28", "TIIE28", 1))
    assert swap("TIIE28", later, "--fixings-dated", "start").rows == expected


@pytest.mark.parametrize(
    ("index", "date"), [("FTIIE", "2026-02-25"), ("FTIIE", "2026-03-09"), ("TIIE28", "2026-02-16")]
)
def test_a_fixing_that_is_needed_is_named_if_missing_damaged_or_doubled(swap, index, date):
    assert swap(index, TABLE[TABLE.date != date].to_csv(index=False)).refused(
        3, f"no {index} fixing for {date}"
    )
    text = FIXINGS.read_text()
    row = next(line for line in text.split() if line.startswith(date))
    assert swap(index, text.replace(row, f"{date},7.O4,7.O4")).refused(3, "7.O4")
    assert swap(index, f"{text}{date},7.5,7.5\n").refused(3, "more than one fixing")
    assert swap(index, text.replace(row, f"{date},70.4,70.4")).warnings == ["fixing-far"]


def test_a_fixing_that_is_not_needed_may_be_damaged(swap, cli, runs):
    text = FIXINGS.read_text()
    assert (
        swap("FTIIE", text.replace("2026-01-27,7.", "2026-01-27,7.x")).rows
        == swap("FTIIE", text).rows
    )
    forward = ["swap", "--curve", runs / "FTIIE", "--tenor", "13x1"]
    assert cli(*forward, "--fixings", FIXINGS).rows == cli(*forward).rows


def test_another_index_or_a_monthly_average_is_never_taken(swap):
    assert swap("FTIIE", TABLE[["date", "TIIE28"]].to_csv(index=False)).refused(
        3, "no column is headed FTIIE"
    )
    assert swap("TIIE28", csv(sie("SF283", "TIIE28"))).refused(3, "monthly averages", "SF43783")


def test_the_files_say_what_was_valued_and_from_which_fixings(swap, tmp_path):
    assert swap("TIIE28", FIXINGS.read_bytes(), "--margin", 25, "-o", tmp_path / "out").status == 0
    record = json.loads((tmp_path / "out" / "swap.json").read_bytes())
    assert record["fixings"] == {"2026-02-16": TABLE.set_index("date").TIIE28["2026-02-16"]}
    assert [file["role"] for file in record["inputs"]] == ["curve", "fixings"]
    terms = {
        "index": "TIIE28",
        "start": "2026-01-20",
        "maturity": "2028-01-18",
        "rate": 7.5,
        "margin": 25,
    }
    assert record["contract"].items() >= (terms | {"discounted_on": "ftiie"}).items()
    assert pd.read_csv(tmp_path / "out" / "swap.csv").iloc[0].to_dict().items() >= terms.items()


def test_one_rate_cannot_stand_for_two_unpaid_periods(cli, runs):
    swap = ["swap", "--curve", runs / "FTIIE", "--start", "2026-02-09", "--tenor", "13x1"]
    assert cli(*swap, "--fixing", 7).refused(3, "from 2026-02-09", "--fixings")
    assert cli(*swap, "--fixings", FIXINGS).status == 0
    assert cli(*swap, "--fixings", FIXINGS, "--fixing", 7).refused(2, "not both")
