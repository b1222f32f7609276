import datetime as dt

import pytest

from curvecli.inputs.series import read_series
from curvecli.inputs.source import open_source
from tests.samples import ANEXO_III, FUNDING, QUOTES, plain, workbook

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
