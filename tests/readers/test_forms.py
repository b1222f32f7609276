"""The 2009 quotes give Anexo III in every form that users save them in."""

import datetime as dt
import random

import pytest

from tests.samples import ANEXO_III, QUOTE_ROWS, QUOTES_TEXT, plain, workbook

DAY = dt.date(2009, 1, 30)
BONDS = [(key, int(days), float(rate)) for key, days, rate, *_ in QUOTE_ROWS[1:]]
MESES = ["ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"]
DATES = [
    str,
    lambda d: f"{d:%d/%m/%Y}",
    lambda d: f"{d:%m/%d/%Y}",
    lambda d: f"{d.month}/{d.day}/{d:%y}",
    lambda d: f"{d:%Y%m%d}",
    lambda d: f"{d:%d}-{MESES[d.month - 1]}-{d:%y}",
    lambda d: f"{d:%d-%b-%y}",
    lambda d: (d - dt.date(1899, 12, 30)).days,
]
HEADINGS = {
    "name": ["Instrumento", "instrument", " INSTRUMENTO "],
    "days": ["Plazos", "days", "Dias X Vencer", "DÍAS POR VENCER", "Plazo"],
    "rate": ["Hoy", "yield", "Tasa de Rendimiento", "RATE", "Rendimiento (%)"],
    "date": ["Fecha", "date"],
    "maturity": ["FECHA VCTO", "Fecha Vto", "maturity"],
}


def random_table(rng, typed):
    mark, date = rng.choice(".,"), rng.choice(DATES)
    group = rng.choice(["", ",", "."])
    suffix = rng.choice(["", "%"])
    days_form = (
        (lambda n: f"{n:,}".replace(",", group))
        if rng.random() < 0.7
        else (lambda n: f"{n}{mark}0")
    )
    cells = {
        "name": lambda key, days, rate: key,
        "days": lambda key, days, rate: days if typed else days_form(days),
        "rate": lambda key, days, rate: rate if typed else f"{rate:.2f}{suffix}".replace(".", mark),
        "date": lambda key, days, rate: date(DAY),
        "maturity": lambda key, days, rate: date(DAY + dt.timedelta(days)),
    }
    fields = ["rate", *rng.choice([["days"], ["date", "maturity"], ["days", "date", "maturity"]])]
    fields += ["name"] * rng.randint(0, 1)
    rng.shuffle(fields)
    header = [rng.choice(HEADINGS[field]) for field in fields]
    rows = [[cells[field](*bond) for field in fields] for bond in rng.sample(BONDS, len(BONDS))]
    for extra in rng.sample([header, [], [""] * len(fields), rows[0]], rng.randint(0, 4)):
        rows.insert(rng.randrange(len(rows)), extra)
    titles = rng.choice(
        [[], [["Niveles de valuación"], []], [["Valmer, S.A."], ["30 de enero de 2009"]]]
    )
    notes = rng.choice(
        [[], [[], ["Fuente: Valmer, 2009"]], [["Cifras preliminares sujetas a revisión"]]]
    )
    return [*titles, header, *rows, *notes]


def random_text(rng):
    rows, separator = random_table(rng, typed=False), rng.choice(",;\t| ")
    if separator != " " and rng.random() < 0.3:
        rows = [["", *row] for row in rows]
    always = rng.random() < 0.2
    lines = [
        separator.join(
            f'"{cell}"' if always or separator in str(cell) else str(cell) for cell in row
        )
        for row in rows
    ]
    ending = rng.choice(["\n", "\r\n", "\r"])
    text = ending.join([f"sep={separator}"] * (rng.random() < 0.2) + lines) + ending * rng.randint(
        0, 2
    )
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))


@pytest.mark.parametrize("seed", range(10))
def test_random_text_forms_give_anexo_iii(cli, seed):
    rng = random.Random(seed)
    for _ in range(25):
        data = random_text(rng)
        outcome = cli("build", "-", "--funding", 7.7, "--strict", stdin=data)
        assert outcome.data == ANEXO_III, (outcome.err, data)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_random_workbooks_give_anexo_iii(cli, kind):
    rng = random.Random(kind)
    for _ in range(10):
        rows = random_table(rng, typed=rng.random() < 0.7)
        data = workbook({"Portada": [["Niveles"]], "Datos": rows}, kind)
        outcome = cli("build", "-", "--funding", 7.7, "--strict", stdin=data)
        assert outcome.data == ANEXO_III, (outcome.err, rows)


@pytest.mark.parametrize("keyed", [True, False])
def test_stacked_blocks_are_told_apart_by_key_or_by_title(cli, write, keyed):
    def block(title, header, bonds):
        return [
            ["", title],
            ["", *header],
            *(["", key if keyed else key[-6:], *rest] for key, *rest in bonds),
            [],
        ]

    cetes = [("BI_CETES_090226", 27, 7.31), ("BI_CETES_090430", 90, 7.25)]
    rows = block("CETES", ["Instrumento", "Plazo", "Hoy"], cetes)
    rows += block(
        "BONOS M", ["Instrumento", "Hoy", "Dias X Vencer"], [(k, r, d) for k, d, r in BONDS]
    )
    file = write(workbook({"Hoja1": rows}), "Niveles_de_Valuacion_20090130.xlsx")
    outcome = cli("build", file, "--funding", 7.7, "--strict")
    assert (outcome.data, "2009-01-30" in outcome.err) == (ANEXO_III, True)
    assert cli("build", file, "-m", "cetes").rows[-1] == {"days": "90", "rate": "7.250000"}


def test_a_vector_is_selected_by_type_and_other_rows_may_be_damaged(cli, write):
    lines = ["FECHA|TIPO VALOR|EMISORA|SERIE|PLAZO EMISION|FECHA VCTO|TASA DE RENDIMIENTO"]
    lines += [
        "20090130|MP|BONOS|101223|3640|23/12/2010|7.9G",
        '20090130|1|"PEÑOLES|*|||',
        "20090130|TR|CETES|28|||x",
    ]
    for key, days, rate in BONDS:
        code, issuer, series = key.split("_")
        lines.append(
            f"20090130|{code}|{issuer}|{int(series)}|7280|{DAY + dt.timedelta(days):%d/%m/%Y}|{rate}"
        )
    assert (
        cli("build", write("\r\n".join(lines).encode("latin-1")), "--funding", 7.7, "--strict").data
        == ANEXO_III
    )


def test_decimals_are_told_by_the_funding_rate_and_said(cli, write):
    file = write("days,yield\n" + "".join(f"{days},{rate / 100}\n" for _, days, rate in BONDS))
    outcome = cli("build", file, "--funding", 7.7)
    assert (outcome.data, "read as decimals" in outcome.err) == (ANEXO_III, True)
    assert cli("build", file, "--funding", 0.077).warnings == ["low-rates"]
    assert cli("build", file, "-m", "udibonos").refused(3, "input.units")
    assert (
        cli("build", file, "-m", "udibonos", "--set", "input.units=decimal").rate(1) == "6.750000"
    )


def test_prices_tell_low_percent_from_decimals(cli, write):
    header = "days,yield,coupon,clean\n"
    low = write(header + "728,0.10,2,103.8\n1820,0.20,2,109.0\n")
    assert cli("build", low, "-m", "udibonos").rate(1) == "0.100000"
    high = write(header + "728,0.10,2,85.7\n1820,0.20,2,44.3\n")
    assert cli("build", high, "-m", "udibonos").rate(1) == "10.000000"


@pytest.mark.parametrize(
    ("text", "setting", "last"),
    [
        ("date,days,rate\n05/11/2026,28,7\n05/11/2026,91,7.1\n", "input.date_order=dmy", 91),
        ("tenor,rate\n1,7\n2,7.1\n", "input.term_unit=years", 730),
        ("plazo,tasa\n1,7\n2,7.1\n", "input.term_unit=years", 730),
        ("a,b\n28,7\n91,7.1\n", "input.columns={days: a, yield: b}", 91),
        ("days,coupon,price\n28,7,100\n91,7,100\n", "conventions.price=clean", 91),
    ],
)
def test_an_ambiguous_file_names_the_key_that_settles_it(cli, write, text, setting, last):
    assert cli("build", write(text), "-m", "cetes").refused(3, setting.split("=")[0])
    assert cli("build", write(text), "-m", "cetes", "--set", setting).rows[-1]["days"] == str(last)


def test_two_sheets_of_quotes_need_a_choice(cli, write):
    file = write(workbook({"Hoy": QUOTE_ROWS, "Ayer": QUOTE_ROWS[:5]}), "two.xlsx")
    assert cli("build", file, "--funding", 7.7).refused(3, "input.sheet", '"Ayer"')
    assert cli("build", file, "--funding", 7.7, "--set", "input.sheet=hoy").data == ANEXO_III


@pytest.mark.parametrize("written", ["05/11/2026", "11/05/2026"])
def test_keys_settle_a_date_that_reads_both_ways(cli, write, written):
    text = f"fecha,instrumento,plazo,tasa\n{written},BI_CETES_261112,7,6.49\n{written},BI_CETES_270204,91,6.55\n"
    assert "cetes, 2026-11-05" in cli("build", write(text), "-m", "cetes", "--strict").err


def test_a_two_digit_maturity_lies_after_the_quote_date(cli, write):
    text = "date,maturity,rate\n2018-01-15,28/06/17,8\n2018-01-15,15/01/75,7.5\n"
    days = cli("build", write(text), "-m", "cetes", "--columns", "source").rows
    assert days[-1]["days"] == str((dt.date(2117, 6, 28) - dt.date(2018, 1, 15)).days)


def test_a_unicode_minus_and_tenors_are_read(cli, write):
    ours = cli("build", write("Plazo;Tasa\n1 × 1;−0,5\n13X1;−0,25\n"), "-m", "cetes")
    assert (ours.rate(28), ours.rate(364)) == ("-0.500000", "-0.250000")


def test_select_keeps_rows_by_any_column_name_or_term(cli, write):
    text = "desk,name,days,rate\nA,x,28,7\nB,y,28,9\na,z,91,7.1\nA,w,182,oops\nA,v,364,7.3\n"
    select = "select={where: {Desk: A}, exclude: [w], max_days: 200}"
    assert cli("build", write(text), "-m", "cetes", "--set", select).rows[-1]["rate"] == "7.100000"


def test_date_picks_one_day_of_many(cli, write):
    text = "date,days,rate\n2024-01-15,28,7\n2024-01-15,91,7.1\n2024-01-16,28,x\n2024-01-16,91,8\n"
    assert cli("build", write(text), "-m", "cetes").refused(3, "--date")
    assert cli("build", write(text), "-m", "cetes", "--date", "2024-01-17").refused(
        3, "no quotes are dated"
    )
    assert cli("build", write(text), "-m", "cetes", "--date", "2024-01-15").rate(91) == "7.100000"


def test_a_damaged_key_is_not_dropped_in_silence(cli, write):
    outcome = cli(
        "build", write(QUOTES_TEXT.replace("M_BONOS_110623", "BONO JUN11")), "--funding", 7.7
    )
    assert (outcome.data, outcome.warnings) == (ANEXO_III, ["no-type"])


@pytest.mark.parametrize(
    "footer",
    [
        "Generado el 30/01/2009,14:35",
        "Registros,18",
        "(18 rows affected)",
        "Promedio ponderado,4000,7.5,7.4,0.1",
        "* Preliminar",
    ],
)
def test_footers_are_neither_bonds_nor_a_cut(cli, write, footer):
    assert cli("build", write(QUOTES_TEXT + footer), "--funding", 7.7, "--strict").data == ANEXO_III


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (QUOTES_TEXT + "\nDivisa,Hoy,Ayer\nUSD,14.3,14.2\n", "text-row"),
        (QUOTES_TEXT.replace("6.66,0.01", "Nueva,"), "unreadable-cell"),
        (QUOTES_TEXT.replace("M_BONOS_270603", "#REF!"), "no-type"),
        (QUOTES_TEXT.replace("M_BONOS_270603", "* M_BONOS_270603"), "no-type"),
        ("Udibonos\n" + plain(*(bond[1:] for bond in BONDS)), "no-type"),
        (plain(*(bond[1:] for bond in BONDS)).replace("874", "n.d.,pendiente\n874"), "text-row"),
    ],
    ids=lambda value: value[-12:],
)
def test_doubtful_rows_are_warned_of(cli, write, text, code):
    outcome = cli("build", write(text), "--funding", 7.7)
    assert (outcome.data, outcome.warnings) == (ANEXO_III, [code])


def test_a_cut_inside_the_last_rate_is_suspected(cli, write):
    text = plain(*((days, f"{rate:.2f}") for _, days, rate in BONDS))
    assert cli("build", write(text[:-1]), "--funding", 7.7).warnings == []
    assert "cut-off" in cli("build", write(text[:-2]), "--funding", 7.7).warnings


def test_a_percent_sign_in_a_heading_proves_nothing(cli, write):
    file = write(workbook({"a": [["Plazo", "Tasa %"], [91, 0.0652], [182, 0.0671]]}), "a.xlsx")
    assert cli("build", file, "-m", "cetes").refused(3, "input.units")
    assert cli("build", file, "-m", "cetes", "--funding", 6.5).rate(91) == "6.520000"


def test_the_lower_of_two_header_rows_tells_today_from_yesterday(cli, write):
    text = "Instrumento,Plazos,Rendimiento,\n,,Ayer,Hoy\n" + "".join(
        f"{k},{d},{y},{t}\n" for k, d, t, y, _ in QUOTE_ROWS[1:]
    )
    assert cli("build", write(text), "--funding", 7.7, "--strict").data == ANEXO_III


def test_a_block_of_unknown_title_is_not_merged_in_silence(cli, write):
    file = write(
        "Cetes\nPlazo,Tasa\n28,7.4\n91,7.3\nOtros valores\nPlazo,Tasa\n328,6.75\n692,6.67\n"
    )
    assert cli("build", file, "--funding", 7.7).refused(3, "no rows of type M")
    assert set(cli("build", file, "-m", "cetes").warnings) == {"no-type"}


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ",")])
def test_valmers_swap_keys_give_their_types_and_terms(cli, write, separator, mark):
    made_up = {
        "MM.MXN.TIIE.28D.MEX06": 7.1,
        "FX.USD.MXN.1W": 142.5,
        "Swap.52W.MXN.TIIE.28D/28D.MEX06": 7.2,
        "Swap.52W.MXN.FTIIE.1D/USD.SOFR.1D.SOFR": 0.2,
        "Swap.182M.MXN.TIIE.28D/28D.MEX06": 7.5,
    }
    text = "".join(
        f"{key}{separator}{str(rate).replace('.', mark)}\n" for key, rate in made_up.items()
    )
    ours = cli("build", write(text), "-m", "tiie-par")
    assert (ours.rate(28), ours.rate(364), ours.rows[-1]) == (
        "7.100000",
        "7.200000",
        {"days": "5460", "rate": "7.500000"},
    )


@pytest.mark.parametrize("code", ["m", "M.", "\uff2d"])
def test_a_type_that_is_written_untidily_does_not_hide_its_row(cli, write, code):
    quotes = f"type,days,yield\nM,364,7\n{code},728,7.4\nM,1092,7.5\nBI,28,6\n"
    assert cli("build", write(quotes), "--funding", 7, "--grid", 728).column("rate") == [7.4]
