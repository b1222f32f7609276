"""A column that states a side, a date or a term is used or refused, and is never only carried."""

import pandas as pd
import pytest

import curvecli
from tests.days import HOLDINGS, TRADES
from tests.portfolios import SWAP_HEAD, codes, on
from tests.samples import workbook

BONO, CETE, UDIBONO = "M_BONOS_360821", "BI_CETES_260910", "S_UDIBONO_351122"
SWAP = "A,FTIIE,2026-03-20,65x1,7.6,100000000,fixed"


@pytest.fixture
def read(archive, write):
    def valued(*lines, **options):
        return on(archive, 18, write("".join(f"{line}\n" for line in lines), "held.csv"), **options)

    return valued


def quantities(result):
    return result.positions.quantity.tolist()


@pytest.mark.parametrize(
    ("heading", "long", "short"),
    [
        ("Posición", "Larga", "Corta"),
        ("Posición", "L", "C"),
        ("position", "Long", "Short"),
        ("Operación", "Compra", "Venta"),
        ("Operación", "Directo", "Venta en corto"),
        ("Tipo", "", "Vendido"),
        ("Tipo de posición", "Posición larga", "Posición corta"),
        ("Dirección", "Largo", "Corto"),
        ("C/V", "C", "V"),
        ("B/S", "B", "S"),
        ("side", "L", "C"),
        ("Direction", "BUY", "SELL"),
        ("Posición (L/C)", "L", "C"),
        ("Operación", "Compra en directo", "Venta en directo"),
        ("Operación", "Compra", "Venta 48 hrs"),
        ("Action", "Buy to open", "Sell to open"),
        ("Signo", "1", "-1"),
        ("Signo", "+", "-"),
    ],
)
def test_a_column_of_sides_is_used(read, heading, long, short):
    result = read(f"instrument,quantity,{heading}", f"{CETE},5,{long}", f"{BONO},100000,{short}")
    assert quantities(result) == [5, -100_000] and not result.warnings
    assert result.positions.value[1] == -9_892_909.30
    assert (
        result.positions.position.tolist() == [CETE, BONO] and result.positions.iloc[1, -1] == short
    )


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Fondo", "LARGO CORTO"),
        ("Plazo", "Largo Corto"),
        ("Duración", "Larga Corta"),
        ("Bucket", "long short"),
        ("Grupo", "Largo Corto"),
        ("Recomendación", "Compra Venta"),
        ("Clase", "B S"),
        ("Tipo", "M S"),
        ("position", "belly short"),
        ("Gestión", "Activa Pasiva"),
        ("En corto", "No no"),
        ("Operación", "10233 10234"),
        ("Operación", "- -"),
    ],
)
def test_a_name_or_a_term_is_no_side(read, heading, values):
    first, second = values.split()
    result = read(f"instrument,quantity,{heading}", f"{CETE},5,{first}", f"{BONO},7,{second}")
    assert quantities(result) == [5, 7] and not result.warnings


@pytest.mark.parametrize("word", ["Corta", "Venta", "short"])
def test_sides_under_an_unknown_heading_are_refused_with_advice_that_works(read, word):
    lines = ["instrument,quantity,Marca", f"{BONO},7,{word}"]
    with pytest.raises(
        curvecli.InputError, match=r'row 2, column "Marca".*input.carried=\[Marca\]'
    ):
        read(*lines)
    assert quantities(read(*lines, settings={"input.carried": ["Marca"]})) == [7]
    assert quantities(read(lines[0], f"{BONO},-7,{word}")) == [-7]


@pytest.mark.parametrize(
    ("heading", "long", "doubted"),
    [
        ("Tipo", "Largo", "Corto"),
        ("En corto", "No", "Sí"),
        ("Is short", "FALSE", "TRUE"),
        ("Posición", "", "Pasiva"),
        ("Operación", "Compra", "Venta a plazo"),
    ],
)
def test_a_word_that_may_mean_short_is_refused(read, heading, long, doubted):
    with pytest.raises(curvecli.InputError, match=f'row 3, column "{heading}"'):
        read(f"instrument,quantity,{heading}", f"{CETE},5,{long}", f"{BONO},7,{doubted}")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["-7,Corta,", "7,Corta,"], "minus sign"),
        (["-7,Larga,", "7,Corta,"], "is long"),
        (["7,Corta,Compra"], "opposite side"),
        (["7,Corta,", "7,Neutra,"], "long or short"),
        (["7,,", "7,Corta,Cubierta"], None),
    ],
)
def test_sides_that_contradict_something_are_refused(read, rows, words):
    lines = ["instrument,quantity,Posición,Operación", *(f"{BONO},{row}" for row in rows)]
    if words is None:
        assert quantities(read(*lines)) == [7, -7]
        return
    with pytest.raises(curvecli.InputError, match=words):
        read(*lines)


def test_a_side_that_agrees_with_every_minus_sign_does_not_undo_it(read):
    assert quantities(
        read("instrument,quantity,Posición", f"{BONO},-7,Corta", f"{CETE},5,Larga")
    ) == [-7, 5]


@pytest.mark.parametrize(
    ("kind", "reason"),
    [
        ("Título a negociar", None),
        ("Títulos disponibles para la venta", None),
        ("Conservados a vencimiento", None),
        ("Instrumentos financieros negociables", None),
        ("Available for sale", None),
        ("Préstamo de valores", "loan"),
        ("Reporto directo", "repo"),
        ("Títulos a negociar dados en garantía", "collateral"),
        ("Excelente", "other"),
        ("Inversión indirecta", "other"),
    ],
)
def test_a_kind_of_investment_is_told_by_its_words(read, kind, reason):
    result = read("instrument,quantity,Tipo de inversión", f"{BONO},7,{kind}", f"{CETE},5,Directo")
    assert result.apart.reason.tolist() == ([reason] if reason else [])
    assert quantities(result) == ([5] if reason else [7, 5])


@pytest.mark.parametrize("heading", ["Operación", "product", "Tipo"])
def test_a_repo_under_another_heading_is_no_holding(read, heading):
    result = read(
        f"instrument,quantity,{heading}", f"{BONO},7,Reporto", f"{CETE},5,Bono con garantía"
    )
    assert quantities(result) == [5] and result.apart.reason.tolist() == ["repo"]


@pytest.mark.parametrize(
    ("heading", "dates", "held", "warnings"),
    [
        ("Fecha", "2026-03-17 2026-03-18", [9], ["positions-date"]),
        ("date", "18/03/2026 19/03/2026", [7], ["positions-date"]),
        ("Fecha de valuación", "2025-12-31 2026-03-18", [9], []),
        ("COB", "2026-03-17 2026-03-18", [9], []),
        ("Fec_Val", "2026-03-17 2026-03-18", [9], []),
        ("Periodo", "2026-03-17 2026-03-18", [9], ["positions-date"]),
        ("Revisado", "2025-03-17 2025-03-18", [7, 9], []),
        ("Fecha valor", "2026-03-17 2026-03-18", [7, 9], []),
        ("Fecha", "2025-03-18 2025-03-18", [7, 9], ["positions-date"]),
        ("As of", "2026-03-19 2026-03-19", [7, 9], ["positions-date"]),
        ("Fecha", "2026-03-18 2026-03-18", [7, 9], []),
        ("Fecha", "2026-03-17 2026-03-17", [7, 9], []),
        ("Fecha", "2025-01-10 2025-06-03", [7, 9], []),
        ("Fecha", "2025-01-10 2026-03-18", [7, 9], []),
        ("Fecha", "2025-01-10 2026-04-20", [7, 9], ["positions-date"]),
        ("Fecha de compra", "2026-03-17 2026-03-18", [7, 9], []),
        ("trade date", "2025-03-18 2025-03-18", [7, 9], []),
        ("trade date", "2025-03-18 2026-03-19", [7, 9], ["positions-date"]),
        ("Fecha de venta", "2026-03-18 2026-03-19", [7, 9], ["positions-date"]),
        ("Fecha de liquidación", "2026-03-20 2026-03-20", [7, 9], []),
    ],
)
def test_a_column_of_dates_chooses_the_day_or_dates_the_lots(read, heading, dates, held, warnings):
    first, second = dates.split()
    result = read(f"{heading},instrument,quantity", f"{first},{BONO},7", f"{second},{BONO},9")
    assert (quantities(result), codes(result.warnings)) == (held, warnings)


def test_month_ends_are_told_from_lots_by_their_repeated_securities(read):
    rows = [
        f"{date},{name},{amount}"
        for amount, date in enumerate(["2026-01-30", "2026-02-27", "2026-03-18"], 1)
        for name in (BONO, CETE, UDIBONO)
    ]
    assert quantities(read("Fecha,instrument,quantity", *rows)) == [3] * 3
    assert quantities(read("Fecha,instrument,quantity", *rows[3:5], *rows[6:8])) == [3] * 2
    with pytest.raises(
        curvecli.InputError, match="2026-01-30, 2026-02-27, and the valuation is of 2026-03-18"
    ):
        read("Fecha,instrument,quantity", *rows[:6])


def test_a_fund_whose_rows_are_all_of_another_date_is_not_dropped_in_silence(read):
    result = read(
        "As of,Fondo,instrument,quantity", f"2026-03-17,A,{BONO},7", f"2026-03-18,B,{BONO},9"
    )
    assert codes(result.warnings) == ["positions-date"]


def test_files_of_two_days_are_warned_of(archive):
    days = [
        pd.DataFrame([{"Fecha": f"2026-03-{day}", "instrument": BONO, "quantity": day}])
        for day in (17, 18)
    ]
    assert codes(on(archive, 18, days).warnings) == ["positions-date"]


def test_a_swaps_date_before_its_start_is_its_trade_date(read):
    assert not read(
        f"Fecha,{SWAP_HEAD}", "2026-01-16,A,FTIIE,2026-02-18,65x1,7.6,1000,fixed"
    ).warnings


@pytest.mark.parametrize(
    ("maturity", "warned"), [("2036-08-21", False), ("21/08/2036", False), ("2026-03-25", True)]
)
def test_a_bonds_stated_maturity_is_checked_against_the_vendors(read, maturity, warned):
    result = read("instrument,quantity,Vencimiento", f"{BONO},7,{maturity}")
    assert codes(result.warnings) == ["other-maturity"] * warned


def copies():
    text = HOLDINGS.read_text("utf-8")
    head, *rows = text.splitlines()
    cells = [
        [int(cell) if cell.lstrip("-").isdigit() else cell for cell in row.split(",")]
        for row in [head, *rows]
    ]
    return {
        "crlf": text.replace("\n", "\r\n"),
        "workbook": workbook({"a": cells}),
        "reordered": "\n".join([head, *rows[::-1]]),
        "with a note": "\n".join([f"{head},Nota", *(f"{row},ok" for row in rows)]),
        "corrected": "\n".join([head, *rows[1:], rows[0] + "0"]),
        "part": "\n".join([head, *rows[:5]]),
    }


@pytest.mark.parametrize("kind", copies())
def test_a_copy_of_a_file_is_warned_of(archive, write, kind):
    result = on(archive, 18, [HOLDINGS, write(copies()[kind], "copy")])
    assert "repeated-positions" in codes(result.warnings)


@pytest.mark.parametrize("file", [HOLDINGS, TRADES])
@pytest.mark.parametrize("how", ["with its header", "without it", "sorted"])
def test_a_file_joined_to_itself_is_warned_of(read, file, how):
    head, *rows = file.read_text("utf-8").splitlines()
    lines = {
        "with its header": [*rows, head, *rows],
        "without it": rows * 2,
        "sorted": sorted(rows * 2),
    }
    assert "repeated-positions" in codes(read(head, *lines[how]).warnings)


def test_equal_lots_and_mirror_funds_are_no_copies(archive, read):
    assert not read("instrument,quantity", f"{BONO},7", f"{BONO},7").warnings
    assert not read("instrument,quantity", f"{BONO},7", f"{BONO},7", f"{CETE},7").warnings
    funds = [
        pd.DataFrame({"Fondo": name, "instrument": [BONO, CETE], "quantity": 7}) for name in (1, 2)
    ]
    assert not on(archive, 18, funds).warnings and not on(archive, 18, pd.concat(funds)).warnings


@pytest.mark.parametrize(
    "heading", ["margin", "spread", "Spread (bp)", "Diferencial", "Sobretasa pb"]
)
def test_a_swaps_spread_is_its_margin(read, heading):
    assert read(f"{SWAP_HEAD},{heading}", f"{SWAP},50").value == pytest.approx(
        2_282_656.71, abs=0.01
    )


@pytest.mark.parametrize(
    ("heading", "assumed", "other"),
    [
        ("day_count", "ACT/360", "30/360"),
        ("Base", "360", "365"),
        ("Convención", "Actual/360", "Act/365"),
        ("frequency", "28D", "6M"),
        ("Periodicidad de pago", "28 días", "Semestral"),
        ("amortization", "bullet", "linear"),
        ("Amortización", "0", "0.25"),
        ("cap", "", "9"),
        ("Piso", "N/A", "0"),
        ("stub", "short front", "long back"),
        ("payment_lag", "2", "0"),
        ("fixing lag", "0", "2"),
        ("lookback", "0", "5"),
        ("Business day convention", "Following", "Modified Following"),
        ("upfront", "0.00", "150000"),
        ("gearing", "1.0", "10"),
        ("Recibe", "TIIE", "Fija"),
        ("End date", "2031-03-14", "2029-03-14"),
        ("Producto", "IRS", "Swaption"),
        ("Operación", "Compra", "Venta"),
        ("Sobretasa", "0", "0.5"),
        ("spread %", "", "0.5"),
        ("Tasa variable", "TIIE + 0.00", "TIIE + 0.50"),
        ("Floating leg", "FTIIE-1D", "FTIIE+50"),
        ("Ccy", "MXN", "USD"),
        ("Plazo cupón", "28", "91"),
        ("Nocional vigente", "100000000", "50000000"),
        ("Contratos", "1", "10"),
        ("quantity", "100000000", "10"),
        ("Prima", "0", "100000"),
        ("Fecha de terminación anticipada", "", "2026-03-10"),
    ],
)
def test_a_swaps_term_is_refused_unless_it_states_what_is_assumed(read, heading, assumed, other):
    head = f"{SWAP_HEAD},{heading}"
    result = read(head, f"{SWAP},{assumed}")
    assert result.value == pytest.approx(181_149.89, abs=0.01) and not result.warnings
    with pytest.raises(curvecli.InputError, match=f'row 2, column "{heading}"'):
        read(head, f"{SWAP},{other}")
    assert read(head, f"{SWAP},{other}", settings={"input.carried": heading}).value == result.value


def test_a_lag_is_that_of_each_swaps_own_index(read):
    other = "B,TIIE28,2026-04-20,13x1,7.6,100,floating"
    assert read(f"{SWAP_HEAD},payment_lag", f"{SWAP},2", f"{other},0").complete
    with pytest.raises(curvecli.InputError, match=r"row 3.*payment 0 business days"):
        read(f"{SWAP_HEAD},payment_lag", f"{SWAP},2", f"{other},2")


def test_collateral_is_no_margin_over_the_index(read):
    assert read(f"{SWAP_HEAD},Margen inicial", f"{SWAP},2500000").value == pytest.approx(181_149.89)


def test_two_margins_must_agree(read):
    with pytest.raises(curvecli.InputError, match="another margin"):
        read(f"{SWAP_HEAD},margin,spread", f"{SWAP},50,25")


def test_a_bonds_own_terms_are_carried(read):
    result = read(
        "instrument,quantity,spread,day_count,frequency", f"{BONO},7,35,Act/360,Semestral"
    )
    assert quantities(result) == [7] and not result.warnings


def test_ditto_marks_lose_no_row(read):
    result = read("instrument,quantity,notes", f'{BONO},7,"', f"{CETE},5,new", f'{UDIBONO},3,"')
    assert quantities(result) == [7, 5, 3] and codes(result.warnings) == ["ditto-mark"]


@pytest.mark.parametrize(
    ("head", "row"), [("", "400,000"), ("notes,", "400,000,new"), (",", "1,400,000")]
)
def test_an_amount_that_its_comma_split_is_refused(read, head, row):
    with pytest.raises(curvecli.InputError, match="split at its comma"):
        read(f"instrument,quantity,{head}", f"{BONO},{row}")


@pytest.mark.parametrize(
    ("cells", "warned"),
    [(["400,000"], True), (["400,500", "7,new"], True), (["400,101", "7,102"], False)],
)
def test_an_amount_that_may_run_into_the_next_column_is_warned_of(read, cells, warned):
    result = read("instrument,quantity,Cuenta", *(f"{BONO},{row}" for row in cells))
    assert codes(result.warnings) == ["split-amount"] * warned


@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        ("A,700 A,-200 B,50 Total,550", False),
        ("A,700 A,-200 B,50 Total,950", False),
        ("A,700 A,200 Subtotal,900 B,50 Subtotal,50 Total,950", False),
        ("A,700 B,50 A,200 Total,900 Total,50", False),
        ("Total,950 A,700 A,200 B,50", False),
        ("A,700 A,200 B,50 Promedio,316.67 Total,", False),
        ("A,700 A,200 B,50 Total,1950", True),
        ("A,700 B,50 Total,700", True),
        ("A,700 A,200 Subtotal,990 B,50 Subtotal,50", True),
    ],
)
def test_a_total_that_is_no_sum_of_the_rows_is_warned_of(read, rows, warned):
    cells = [row.split(",") for row in rows.split()]
    lines = [f"{fund},{BONO * (len(fund) == 1)},{amount}" for fund, amount in cells]
    assert codes(read("Fondo,instrument,quantity", *lines).warnings) == ["wrong-total"] * warned


def test_the_table_of_positions_can_be_read_back(archive, read):
    first = on(archive, 18, HOLDINGS)
    again = read(first.positions.to_csv(index=False))
    assert again.value == first.value and not again.warnings


def test_files_that_share_some_rows_or_differ_in_a_fund_or_a_swaps_rate_are_no_copies(archive):
    names = [BONO, CETE, UDIBONO, "M_BONOS_300314", "91_MADEUP_24", "1_EJEMPLO_A"]
    first = pd.DataFrame({"instrument": names, "quantity": 7})
    swaps = pd.read_csv(TRADES)
    for pair in (
        [first, first.assign(quantity=[7, 7, 7, 7, 8, 9])],
        [first, first.assign(Fondo="B")],
        [first[:1], first],
        [swaps.drop(columns="position"), swaps.drop(columns="position").assign(rate=7.77)],
    ):
        assert not on(archive, 18, pair).warnings
