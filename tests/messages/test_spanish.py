"""With CURVECLI_LANG=es, a person reads no English, and a program reads the same data."""

import ast
import json
import pickle
import re
import shutil
import string
import zipfile
from functools import cache
from html import unescape

import polib
import pytest

import curvecli
from curvecli.cli.app import COMMANDS
from curvecli.messages.language import Text, joined, restored_text, saved_text, translated
from tests.days import DAYS
from tests.samples import QUOTES, SAMPLES
from tools.messages import PACKAGE, SPANISH, texts

CATALOGUE = polib.pofile(str(SPANISH))

# What is typed or stored in English stays so: options, settings, codes, files and quoted text.
NOT_PROSE = re.compile(
    r"""\{[^}]*\}|`[^`]*`|"[^"\n]*"|'[\w-]+'|\[[a-z-]+\]|curvecli \w+|--?[a-z][\w-]*( [a-z]+\b(?= *(?:$|--|[,;.])))?"""
    r"""|\S*[\w*][/_=|.:-][\w{]\S*""",
    re.MULTILINE,
)


NAMES = {"breakeven", "inflation", "growth"}
"""A curve's name, and the headings of the sample macro file."""


def words(text):
    return set(re.findall(r"\b[a-záéíóúñ]{2,}\b", NOT_PROSE.sub(" ", text).lower()))


@cache
def english():
    """The words of the English texts that no Spanish one has, and the commonest ones anyway."""
    own, spanish = (
        words("\n".join(getattr(e, side) for e in CATALOGUE)) for side in ("msgid", "msgstr")
    )
    return (own - spanish - NAMES) | {
        "the",
        "of",
        "is",
        "and",
        "to",
        "with",
        "not",
        "for",
        "in",
        "or",
    }


def english_in(text):
    return sorted(words(text) & english())


def placeholders(template):
    return {field[1:] for field in string.Formatter().parse(template) if field[1] is not None}


def test_every_text_has_its_translation_and_no_other_is_kept():
    """`make messages` adds the entries that are missing."""
    assert {(entry.msgctxt, entry.msgid) for entry in CATALOGUE.translated_entries()} == set(
        texts()
    )
    assert not CATALOGUE.untranslated_entries()


def test_a_translation_has_the_placeholders_and_the_options_of_its_english():
    for entry in CATALOGUE:
        assert placeholders(entry.msgstr) == placeholders(entry.msgid), entry.msgid
        assert {*re.findall(r"--[a-z-]+", entry.msgstr)} == {*re.findall(r"--[a-z-]+", entry.msgid)}


def test_no_error_is_raised_and_nothing_is_said_in_untranslatable_words():
    found = []
    for path in PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            name = ast.unparse(call.func) if isinstance(call, ast.Call) else ""
            if re.fullmatch(r"(Curve|File|Usage|Input|Check)Error|BadParameter|console.say", name):
                for argument in call.args:
                    parts = argument.values if isinstance(argument, ast.JoinedStr) else [argument]
                    literal = "".join(
                        str(one.value) for one in parts if isinstance(one, ast.Constant)
                    )
                    found += [(path.name, literal)] if re.search("[a-z]{2}", literal) else []
    assert found == []


def test_the_search_for_english_finds_it(cli):
    assert {"file", "cannot"} <= set(english_in(cli("build", "absent.csv").err))
    assert len(english_in(cli("build", "--help").out)) > 30


def test_a_text_survives_adding_joining_pickling_and_storing():
    text = "a.csv: " + joined(Text(" or "), [Text("a rate"), Text("{days:,.0f} days", days=1820)])
    stored = restored_text(json.loads(json.dumps(saved_text(text))))
    for one in (text, pickle.loads(pickle.dumps(text)), stored):
        assert one == "a.csv: a rate or 1,820 days"
        assert translated(one, "es") == "a.csv: una tasa o 1,820 días"


def test_a_users_text_is_neither_translated_nor_a_template():
    text = Text("{name} is missing", name="the table {x}")
    assert translated(text, "es") == "falta the table {x}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory, archive):
    """Runs, a history and doubtful files, under names that have no English in them."""
    folder = tmp_path_factory.mktemp("español")
    (folder / "acervo").symlink_to(archive)
    for name, options in {"bonos": {}, "cero": {"methodology": "bonos-zero"}}.items():
        curvecli.build(
            DAYS / "vector_20260312.csv", funding=7, output=folder / name, html=False, **options
        )
    curvecli.batch(
        SAMPLES / "argentina-2017-2019/prices.csv",
        methodology="nelson-siegel-prices",
        instruments=SAMPLES / "argentina-2017-2019/bonds.csv",
        settings={"conventions.price": "dirty", "select.exclude": ["AC17"], "fit.tau": 2.959},
        grid="none",
        html=False,
        output=folder / "historia",
    )
    return folder


VECTOR, DAY = f"{DAYS}/vector_20260318.csv", "acervo/2026-03-18"
BOOK = f"{DAYS}/holdings.csv {DAYS}/trades.csv --curves acervo --fixings {DAYS}/fixings.csv"
# For each command: a success, the options that add a warning, and the options that make it fail.
CASES = {
    "close": (f"{VECTOR} {DAYS}/swaps_20260318.csv", "--funding 3", "--date 2026-03-19"),
    "value": (f"{BOOK} --prices {VECTOR} --shift 100 --by Fondo", "--history acervo", "--date 2026-03-19"),
    "verify": ("acervo", None, "bonos"),
    "build": (f"{VECTOR} -m bonos-zero --funding {VECTOR}", "--funding 3", "--set output.decimals=x"),
    "batch": (f"{DAYS}/vector_2026031[23].csv --funding 7 --grid 1,28 -o OUT", "--funding 3", "--set output.decimals=2"),
    "compare": (f"{QUOTES} --funding 7.7 -m bonos-m -m nelson-siegel -m ftiie", "--funding 7.8", "--date x"),
    "diff": (f"acervo/2026-03-17/cetes {DAY}/cetes", "--table-rates simple", "--tolerance 0"),
    "breakeven": (f"{DAY}/bonos-zero {DAY}/udibonos-zero", "--grid 1,2 --grid 28", "--grid x"),
    "methods": ("", "--set output.decimals=4", "nada"),
    "price": (f"{VECTOR} --all --curve {DAY}", "--frequency 2", "--clean x"),
    "swap": (f"--curve {DAY}/ftiie --tenor 13x1", "--tenor 130M", "--start 2026-01-05"),
    "rate": ("7.7 --from 1 --to 182", "--to 28", "--year-days 0"),
    "hedge": ("historia --hold AA21=2000 --with A2E2,A2E7,AL28,AA46 --to 2018-03-01", "--hold AA26=1", "--with A2E2"),
    "signals": ("historia", "--horizon 2 --horizon 3", "--horizon x"),
    "forecast": ("historia --grid 730,3650", "--series x", "--backtest 2001-01-01"),
    "shocks": (f"historia --macro {SAMPLES}/made-up/macro.csv --grid 730", "--grid 365", "--series x"),
    "portfolio": ("historia --horizon 700 --max-weight 0.4", "--model mixed", "--max-weight 0.01"),
}  # fmt: skip


@pytest.fixture
def both(cli, folder, monkeypatch, tmp_path):
    """Runs a command in English and in Spanish, and checks that only the words differ."""
    monkeypatch.chdir(folder)

    def run(line):
        outcomes = []
        for lang in ("en", "es"):
            monkeypatch.setenv("CURVECLI_LANG", lang)
            outcomes.append(cli(*line.replace("OUT", str(tmp_path / lang)).split()))
        plain, spanish = outcomes
        assert (spanish.status, spanish.data) == (plain.status, plain.data)
        assert english_in(spanish.err) == [], spanish.err
        return spanish

    return run


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_no_english(cli, monkeypatch, command):
    monkeypatch.setenv("CURVECLI_LANG", "es")
    shown = cli(*command.split(), "--help").out
    without_commands = re.sub(rf"(?m)^  ({'|'.join(COMMANDS)})\b", "", shown)
    assert shown.startswith("Uso: curvecli") and english_in(without_commands) == [], shown


@pytest.mark.parametrize("command", COMMANDS)
def test_a_success_a_warning_and_an_error_have_no_english(both, command):
    success, warning, error = CASES[command]
    assert both(f"{command} {success}").status == 0
    if warning:
        assert "advertencia: [" in both(f"{command} {success} {warning}").err
    failed = both(f"{command} {success} {error}")
    assert failed.status in (2, 3, 4) and "error: " in failed.err


def test_a_warning_of_verify_has_no_english(both, cli, tmp_path, archive):
    shutil.copytree(archive / "2026-03-13", tmp_path / "acervo/2026-03-13")
    assert "advertencia: [missing-day]" in both(f"verify {tmp_path}/acervo").err


@pytest.mark.parametrize(
    "line",
    ["nada", "bild", "build", "build a --nada", "build a --fundin 1", "build a --funding", "build a b",
     "build a --strict=1", "swap", "batch a -o b -j 0", "batch a -o b -j x", "signals a --significance x",
     "build ausente.csv", "build acervo", "methods cetes --set output.decimals=-1", "methods cetes --set fit.to=x",
     "methods cetes --set output.bom=x", "methods cetes --set output=[", "methods cetes --set output.key_days=3"],
)  # fmt: skip
def test_the_errors_of_libraries_and_of_the_system_have_no_english(both, line):
    assert both(line).status


def readable(path):
    """The words of a report or a workbook, without what it shows as code."""
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            names = re.findall(r'<sheet name="([^"]*)"', book.read("xl/workbook.xml").decode())
            cells = re.findall(r"<t[^>]*>([^<]*)</t>", book.read("xl/sharedStrings.xml").decode())
        return unescape("\n".join(names + cells))
    text = re.sub(r"(?s)<(style|script|pre|code)\b.*?</\1>", " ", path.read_text("utf-8"))
    return unescape(re.sub(r"<[^>]*>", "\n", text))


@pytest.mark.parametrize(
    "command", [one for one in COMMANDS if one not in ("verify", "methods", "rate")]
)
def test_reports_have_no_english_and_csv_files_do_not_change(both, tmp_path, command):
    success, warning, _ = CASES[command]
    both(f"{command} {success} {warning} -o OUT")
    files = sorted((tmp_path / "es").rglob("*.*"))
    assert [path for path in files if path.suffix == ".csv"]
    for path in files:
        if path.suffix == ".csv":
            assert (
                path.read_bytes()
                == (tmp_path / "en" / path.relative_to(tmp_path / "es")).read_bytes()
            )
        elif path.suffix in (".html", ".xlsx"):
            assert english_in(readable(path)) == [], path


def test_the_flag_gives_anexo_iii_headings_and_the_variable_does_not(cli, monkeypatch):
    monkeypatch.setenv("CURVECLI_LANG", "es_MX.UTF-8")
    command = "build", QUOTES, "--funding", "7.7", "--grid", "1"
    assert cli(*command).out.startswith("days,rate") and "nodos" in cli(*command).err
    assert cli("--lang", "es", *command).out.startswith("Días al vencimiento / Nodo,Interpolación")
    assert "nodes" in cli(*command, "--lang=en").err


def test_an_unknown_language_is_refused(cli, monkeypatch):
    assert cli("methods", "--lang", "fr").refused(2, "--lang", "en, es")
    monkeypatch.setenv("CURVECLI_LANG", "fr")
    assert cli("methods").refused(2, "CURVECLI_LANG", "en, es")


def test_a_failure_stored_in_english_is_later_reported_in_spanish(cli, write, tmp_path):
    good = write("date,days,yield\n2026-03-09,182,7\n2026-03-09,728,7.2\n", "a.csv")
    bad = write("date,days,yield\n2026-03-10,182,7.0G\n2026-03-10,728,7.2\n", "b.csv")
    options = "--funding", "7", "--grid", "1,28", "-o", tmp_path / "h"
    assert cli("batch", good, bad, *options).status == 4
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CURVECLI_LANG", "es")
        cli("batch", write(good.read_text().replace("03-09", "03-11"), "c.csv"), *options)
    assert 'no se puede leer "7.0G" como una tasa' in readable(tmp_path / "h/report.html")
    assert 'cannot read \\"7.0G\\" as a rate' in (tmp_path / "h/report.json").read_text()


def test_the_advice_for_a_bond_of_unknown_frequency_has_no_english(both, tmp_path):
    rows = "".join(f"2026-03-18,B{n},{2028 + 2 * n}-03-18,5,{99 - n}\n" for n in range(5))
    (tmp_path / "p.csv").write_text("fecha,instrumento,vencimiento,cupon,precio\n" + rows)
    refused = both(f"build {tmp_path}/p.csv -m nelson-siegel-prices --set conventions.price=clean")
    assert "conventions.frequency=2, o las características con --instruments" in refused.err
