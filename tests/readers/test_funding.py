import datetime as dt

import pytest

from curvecli.readers.files.source import open_source
from curvecli.readers.tables.series import read_series
from tests.samples import ANEXO_III, FUNDING, QUOTES, VECTOR, plain, report_of, workbook

TITLES = [
    ["Banco de México"],
    [],
    ["Fecha de consulta: 02/02/2009 07:49:52"],
    ["Título", "Fondeo bancario", "Fondeo gubernamental"],
]
SIE = [
    *TITLES,
    ["Fecha", "SF43773", "SF43774"],
    ["29/01/2009", "7.8", "N/E"],
    ["30/01/2009", "7.85", "7.70"],
]


@pytest.mark.parametrize(
    "content",
    [
        "\r\n".join(",".join(f'"{cell}"' for cell in row) for row in SIE).encode("latin-1"),
        workbook({"Hoja1": [*SIE[:-1], [dt.date(2009, 1, 30), 7.85, 7.7]]}),
        '{"bmx": {"series": [{"idSerie": "SF1"}, {"idSerie": "SF43774", "datos": ['
        '{"fecha": "29/01/2009", "dato": "1,007.5"}, {"fecha": "30/01/2009", "dato": "7.70"}]}]}}',
        "date;rate\n29-ene-09;oops\n30-ene-09;7,7\n",
        "Fecha,Cierre\n2009-01-30,0.077\n",
        FUNDING.read_text("utf-8").replace(",", "\t"),
    ],
    ids=["csv", "workbook", "json", "damage elsewhere", "decimals", "tabs"],
)
def test_a_funding_table_in_any_form_gives_anexo_iii(cli, write, content):
    assert cli("build", QUOTES, "--funding", write(content, "f"), "--strict").data == ANEXO_III


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("29/01/2009,7.7\n02/02/2009,7.7", "no funding rate for 2009-01-30"),
        ("29/01/2009,7.7\n30/01/2009,N/E", "no funding rate for 2009-01-30"),
        ("30/01/2009,7.7\n30/01/2009,7.8", "rows 2, 3"),
        ("30/01/2009,7.x", 'row 2, column "Cierre"'),
    ],
)
def test_a_neighbours_rate_is_never_taken(cli, write, rows, cause):
    assert cli("build", QUOTES, "--funding", write(f"Fecha,Cierre\n{rows}\n", "f.csv")).refused(
        3, cause
    )


def test_another_column_can_be_chosen(cli):
    opening = cli("build", QUOTES, "--funding", FUNDING, "--set", "input.columns.funding=Apertura")
    assert opening.data == cli("build", QUOTES, "--funding", 7.74).data != ANEXO_III


def test_a_table_needs_a_date_and_an_unknown_series_is_doubted(cli, write):
    quotes = write(plain((328, 6.75), (6920, 6.75)))
    assert cli("build", quotes, "--funding", FUNDING).refused(3, "--date")
    cetes = write("Fecha,SF43936\n30/01/2009,7.3\n", "f.csv")
    assert cli("build", quotes, "--funding", cetes, "--date", "2009-01-30").warnings == [
        "funding-series"
    ]


@pytest.mark.parametrize(
    ("name", "heading", "date", "value"),
    [
        ("cetes28.csv", "SF43936", "2018-11-01", 7.76),
        ("tiie.csv", "SF331450", "2026-02-01", 7.03),
        ("cetes364.xlsx", "SF43945", "2026-03-19", 7.58),
        ("reply.json", "SF43718", "2020-11-27", 20.0777),
    ],
)
def test_banxicos_downloads_are_dated_series(public, name, heading, date, value):
    series = read_series(open_source(public / f"banxico_sie_{name}")).series(
        heading, None, lambda _: 0
    )
    assert (str(series.dates[-1]), series.values[-1], series.faults) == (date, value, {})


FEBRUARY = plain((328, 6.75), (6920, 6.75))


@pytest.mark.parametrize("header", ["date,rate", "Fecha,Apertura,Cierre"])
def test_the_order_of_a_tables_dates_comes_from_their_being_daily(cli, write, header):
    rows = [f"03/0{day}/2026,{'7,' * ('Apertura' in header)}7.{day}" for day in (2, 3, 4)]
    build = [
        "build",
        write(FEBRUARY),
        "--funding",
        write("\n".join([header, *rows]), "f.csv"),
        "--date",
    ]
    assert cli(*build, "2026-02-03").refused(3, "no funding rate", "input.funding_date_order=dmy")
    assert "funding  7.2%" in cli(*build, "2026-03-02").err
    assert "funding  7.2%" in cli(*build, "2026-02-03", "--set", "input.funding_date_order=dmy").err


def test_a_table_that_shows_no_order_is_asked_about(cli, write):
    table = write("date,rate\n03/02/2026,7.2\n09/11/2026,7.3\n", "f.csv")
    assert cli("build", write(FEBRUARY), "--funding", table, "--date", "2026-02-03").refused(
        3, "could be"
    )


def test_asking_for_a_date_does_not_reorder_a_daily_history(cli, write):
    quotes = write("date,28D,91D\n03/02/2026,7,7.1\n03/03/2026,7.1,7.2\n03/04/2026,7.2,7.3\n")
    assert cli("build", quotes, "-m", "cetes", "--date", "2026-02-03").refused(3, "could be")
    assert cli("build", quotes, "-m", "cetes", "--date", "2026-03-04").rate(28) == "7.200000"


def test_a_real_table_whose_decimal_mark_changes_is_read_throughout(cli, write, public):
    build = ["build", write(FEBRUARY), "--funding", public / "mx_funding_history.txt", "--date"]
    for date, rate in (("1998-11-03", 30.75), ("2023-02-28", 11.05)):
        outcome = cli(*build, date)
        assert (f"funding  {rate}%" in outcome.err, "funding-series" in outcome.warnings) == (
            True,
            False,
        )


def vector(date, series, rate=6.51):
    """A made-up vector in Valmer's layout."""
    rows = [
        f"M,BONOS,A,0,400,{rate + 0.2:.2f}",
        f"M,BONOS,B,0,10920,{rate + 1:.2f}",
        "TR,TFD1,1D,6.49,,0",
        f"TR,TPFB,{series},6.99,,0",
        f"TR,TPFG,{series},{rate},,0",
    ]
    header = "Fecha,TV,Emisora,Serie,PrecioSucio,DiasPorVencer,Rendimiento\n"
    return header + "".join(f"{date},{row}\n" for row in rows)


@pytest.mark.parametrize(
    ("date", "series", "warnings"),
    [
        ("05/11/2026", "261105", []),
        ("05/11/2026", "261104", []),
        ("03/11/2026", "261030", []),  # After a weekend and the Day of the Dead.
        ("05/11/2026", "261103", ["stale-funding"]),
    ],
)
def test_a_vector_gives_its_own_funding_rate_with_its_date(cli, write, date, series, warnings):
    file = write(vector(date, series))
    outcome = cli("build", file, "--funding", file)
    assert (outcome.rows, outcome.warnings) == (
        cli("build", file, "--funding", 6.51).rows,
        warnings,
    )
    assert f"is of 20{series[:2]}-{series[2:4]}-{series[4:]}" in outcome.err


def test_a_vector_without_a_usable_rate_is_refused(cli, write):
    file = write(vector("05/11/2026", "261106"))
    assert cli("build", file, "--funding", file).refused(3, "no funding rate for 2026-11-05")
    assert cli("build", file, "--funding", VECTOR).refused(3, "no rows of type TR")
    overnight = cli("build", file, "--funding", file, "--set", "input.columns.funding=TFD1")
    assert "funding  6.49%" in overnight.err


@pytest.mark.parametrize("funding", ["in", "in/b.csv"])
def test_each_vector_of_a_batch_gives_its_own_funding_rate(cli, write, tmp_path, funding):
    write(vector("04/11/2026", "261103", 6.4), "in/a.csv")
    write(vector("05/11/2026", "261104", 6.5), "in/b.csv")
    batch = ["batch", tmp_path / "in", "--funding", tmp_path / funding, "--strict", "--no-html"]
    assert cli(*batch, "-o", tmp_path / "out").status == 0
    assert report_of(tmp_path / "out", "history")["funding"] == [6.4, 6.5]


def test_valmers_vector_gives_the_day_befores_government_rate(cli, public):
    file = public / "valmer_vector_20261105.csv"
    outcome = cli("build", file, "--funding", file, "--strict")
    assert (outcome.status, "6.51% from TR TPFG, is of 2026-11-04" in outcome.err) == (0, True)
