import contextlib
import io
import random
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

import curvecli
from tests.samples import (
    ANEXO_III,
    COMMAND,
    FUNDING,
    QUOTE_ROWS,
    QUOTES,
    QUOTES_TEXT,
    plain,
    workbook,
)


def edited(old, new):
    assert old in QUOTES_TEXT
    return QUOTES_TEXT.replace(old, new, 1)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (edited("7.96,7.85", "7.9G,7.85"), ['row 14, column "Hoy"', '"7.9G"', "M_BONOS_231207"]),
        (edited("7.96,7.85", "inf,7.85"), ['row 14, column "Hoy"']),
        (edited("7.96,7.85", "NaN,7.85"), ['row 14, column "Hoy"']),
        (edited("7.96,7.85", "1e999,7.85"), ['row 14, column "Hoy"']),
        (edited("328,6.75", "328,675"), ['row 2, column "Hoy"', "points from the others"]),
        (edited("328,6.75", '328,"6,7,5"'), ['row 2, column "Hoy"']),
        (edited("328,6.75", "328,6,75"), ["row 2", "6 fields"]),
        (edited(",874,", ",87.4,"), ['row 4, column "Plazos"', "whole number"]),
        (plain((328, 7), (692, 7), ("", 7)), ["row 4", "blank"]),
        (edited("110623,874", "110623,692"), ["two rates at 692 days", "row 3", "row 4"]),
        (edited("Ayer", "Hoy"), ['two columns are headed "Hoy"']),
        (QUOTES_TEXT[:-14], ["cut off"]),
        ("Mercado,TV,DiasPorVencer,Rendimiento\nMD,M,100,7\nMD,M,9000,7\nMD,", ["cut off"]),
        (plain((328, 7), ("#REF!", "#####"), (692, 7)), ["#REF!"]),
        (QUOTES_TEXT[:-28], ["cut off"]),
        (plain((328, 6.75), (692, 6.67)) + "87", ["cut off"]),
        (plain((328, 6.75)), ["too few quotes"]),
        (plain((328, ""), (692, "N/E")), ["too few quotes"]),
        (plain(), ["no rows"]),
        ("", ["empty"]),
        ("<!DOCTYPE html><html>404</html>", ["web page"]),
        ("a,b\n1,2\n", ["no header", '"a", "b"']),
        (
            QUOTES_TEXT.replace("M_", "S_").replace("M7_", "S_").replace("M0_", "S_"),
            ["no rows of type M", "S (18)"],
        ),
        (b"\x00\x01\x02\xff" * 50, ["not a table"]),
        (workbook({"a": QUOTE_ROWS})[:900], ["workbook"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_bad_input_names_its_cause_and_touches_nothing(cli, write, tmp_path, content, words):
    assert cli("build", write(content), "--funding", 7.7, "-o", tmp_path / "out").refused(
        3, "quotes.csv", *words
    )
    assert not (tmp_path / "out").exists()


def test_all_bad_rows_are_reported_up_to_a_screenful(cli, write):
    outcome = cli("build", write(plain(*((100 + n, "x") for n in range(50)))), "--funding", 7.7)
    assert outcome.refused(3, "row 2,", "row 21,", "and 30 more")


def test_blank_and_matured_rows_are_passed_over_with_a_warning(cli, write):
    text = QUOTES_TEXT + "M_BONOS_090115,-15,7.1,7.1,0\nM_BONOS_200611,4150,N/E,,\n" + QUOTES_TEXT
    outcome = cli("build", write(text), "--funding", 7.7)
    assert (outcome.data, outcome.warnings) == (ANEXO_III, ["matured", "blank-quote"])


def test_a_tiny_rate_beside_a_large_one_is_a_real_curve(cli, write):
    assert (
        cli("build", write(plain((30, 0.01), (10950, 4.74))), "-m", "cetes").rate(30) == "0.010000"
    )


def test_many_types_need_a_selection(cli, write):
    file = write("type,days,rate\nM,364,7\nS,728,4\n")
    assert cli("build", file, "-m", "cetes", "--set", "select.types=[]").refused(3, "M (1), S (1)")


def test_a_missing_file_or_funding_rate_is_said_plainly(cli):
    assert cli("build", "absent.csv", "--funding", 7.7).refused(1, "absent.csv")
    assert cli("build", QUOTES).refused(3, "no funding rate", "--funding")


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 6)):
        at = rng.randrange(len(data) + 1)
        scraps = [
            b'"',
            b",",
            b";",
            b"\n",
            b"-",
            b"9" * 30,
            b"1e308",
            b"%",
            b"/",
            b"_",
            b" ",
            rng.randbytes(2),
            b"",
        ]
        data[at : at + rng.choice([0, 1, 1, 9, 200])] = rng.choice(scraps)
    return bytes(data)


def mutated_inside(book, rng):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as source, zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            damage = "sheet1" in name or "content" in name
            target.writestr(name, mutated(source.read(name), rng) if damage else source.read(name))
    return buffer.getvalue()


VECTOR = (
    "FECHA,TIPO VALOR,EMISORA,SERIE,PRECIO SUCIO,FECHA VCTO,TASA CUPON,TASA DE RENDIMIENTO\n"
    "20090130,M,BONOS,091224,102.7,24/12/09,9,6.75\n20090130,M,BONOS,101223,103.1,23/12/10,8,6.67\n"
    "20090130,BI,CETES,090226,9.94,26/02/09,0,7.31\n"
)
REPLY = '{"bmx": {"series": [{"idSerie": "SF43774", "datos": [{"fecha": "30/01/2009", "dato": "7.70"}]}]}}'


@pytest.mark.parametrize("seed", range(4))
def test_damaged_files_give_a_result_or_a_message(write, seed):
    rng, built = random.Random(seed), 0
    books = [workbook({"a": QUOTE_ROWS}, kind) for kind in ("xlsx", "ods", "xls")]
    for _ in range(40):
        quotes = [mutated(data, rng) for data in (QUOTES.read_bytes(), VECTOR.encode(), books[2])]
        quotes.append(mutated_inside(rng.choice(books[:2]), rng))
        funding = mutated(rng.choice([FUNDING.read_bytes(), REPLY.encode()]), rng)
        for data, rate in [
            *((data, 7.7) for data in quotes),
            (QUOTES.read_bytes(), write(funding, "f.csv")),
        ]:
            with contextlib.suppress(curvecli.InputError):
                name = rng.choice(["bonos-m", "bonos-zero"])
                built += (
                    curvecli.build(write(data), name, funding=rate, grid="1:900")
                    .nodes.rate.notna()
                    .all()
                )
        with contextlib.suppress(curvecli.InputError):
            assert curvecli.price(write(quotes[1])).prices.dirty.gt(0).all()
    assert built > 10


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(513 * 2**20)


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/a.xml", "w") as part,
    ):
        for _ in range(513):
            part.write(bytes(2**20))


def far_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "days")
        sheet.write("XFD1048576", 1)


@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
@pytest.mark.parametrize(
    ("make", "options", "limit"),
    [
        (huge_file, [], "512 MB"),
        (zip_bomb, [], "512 MB"),
        (far_cell, [], "40,000,000 cells"),
        (lambda path: path.write_text(plain(*((n, 7) for n in range(1, 5002)))), [], "5,000"),
        (lambda path: path.write_text(plain((1, 7), (10**9, 7))), [], "100,000 nodes"),
        (lambda path: path.write_text(QUOTES_TEXT), ["--grid", "1:999999999"], "100,000 nodes"),
        (lambda path: path.write_text("[" * 10**6), ["-m", "file"], "20 levels"),
    ],
)
def test_each_limit_is_refused_under_a_cap_on_memory_and_time(tmp_path, make, options, limit):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    make(tmp_path / "file")
    arguments = [*COMMAND, "build", "file", "--funding", "7", *options]
    done = subprocess.run(arguments, cwd=tmp_path, preexec_fn=cap, capture_output=True, text=True)
    assert (done.returncode, limit in done.stderr) == (3, True), done.stderr
