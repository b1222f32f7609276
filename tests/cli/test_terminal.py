"""What a person meets at a terminal, and in Excel."""

import codecs
import os
import re
import subprocess
import sys

import pytest

import curvecli
from curvecli.cli import console
from curvecli.cli.app import COMMANDS
from tests.days import FIXINGS, HOLDINGS, TRADES, swaps, vector
from tests.samples import ANEXO_III, QUOTES, TIIE

NUMBER = r"-?\d[\d,]*\.\d+"


@pytest.fixture
def at_terminal(cli, monkeypatch):
    def run(*arguments):
        with monkeypatch.context() as patch:
            patch.setenv("COLUMNS", "80")
            patch.setattr("curvecli.cli.console.at_terminal", lambda: True)
            return cli(*arguments)

    return run


@pytest.mark.parametrize("command", ["price", "compare", "value", "swap", "build", "methods"])
def test_a_table_fits_80_columns_with_every_number_whole(cli, at_terminal, archive, command):
    arguments = {
        "price": [vector(18), "--all"],
        "compare": [TIIE, "-m", "tiie-par"],
        "value": [HOLDINGS, TRADES, "--curves", archive, "--prices", vector(18), "--fixings", FIXINGS],
        "swap": ["--curve", archive / "2026-03-18/ftiie", "--tenor", "13x1", "--flows"],
        "build": [QUOTES, "--funding", 7.7, "--grid", "1,28,10920", "--columns", "rate,zero,discount,forward,par,source"],
        "methods": [],
    }[command]  # fmt: skip
    shown, piped = at_terminal(command, *arguments).out, cli(command, *arguments).out
    assert 40 < max(map(len, shown.splitlines())) <= 80
    numbers = {number.replace(",", "") for number in re.findall(NUMBER, shown)}
    assert numbers == set(re.findall(r"-?\d+\.\d+", piped))


@pytest.mark.parametrize("lang", ["en", "es"])
def test_help_fits_80_columns_but_for_its_examples(cli, monkeypatch, lang):
    monkeypatch.setenv("COLUMNS", "80")
    for command in ("", *COMMANDS):
        lines = cli(*command.split(), "--help", "--lang", lang).out.splitlines()
        assert max(len(line) for line in lines if not line.startswith("  curvecli")) <= 80


def test_help_groups_the_commands_by_task(cli):
    sections = dict(re.findall(r"(?m)^(\S.*):\n((?:  .*\n)+)", cli("--help").out))
    assert re.findall(r"(?m)^  (\w+)", sections["The day's work"]) == ["close", "value", "verify"]
    assert "swap" in sections["Prices and rates"] and "hedge" in sections["Analysis of a history"]
    assert cli().status == 2 and "The day's work:" in cli().err


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("cl", ["close"]), ("build --fun", ["--funding"]), ("build -m udi", ["udibonos", "udibonos-zero"])],
)  # fmt: skip
def test_the_shell_completes_commands_options_and_methodologies(typed, offered):
    asked = {
        "_CURVECLI_COMPLETE": "complete_bash",
        "COMP_WORDS": f"curvecli {typed}",
        "COMP_CWORD": str(len(typed.split())),
    }
    words = subprocess.check_output([sys.executable, "-m", "curvecli"], env=os.environ | asked)
    assert words.decode().split() == offered


def test_a_tilde_is_the_home_folder_in_options_jobs_and_python(cli, write, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(write("", "elsewhere/empty").parent)
    write(QUOTES.read_bytes())
    write(vector(18).read_bytes(), "vector.csv")
    write("extends: bonos-m\n", "ours.yaml")
    write("output: ~/archive\nfiles: [~/vector.csv]\n", "jobs/close.yaml")
    options = "--funding", 7.7, "-m", "~/ours.yaml", "--no-html"
    assert cli("build", "~/quotes.csv", *options, "--output=~/a").status == 0
    assert cli("batch", "~/quo*.csv", *options, "-o", "~/b").status == 0
    assert cli("close", "--job", "~/jobs/close.yaml", "--no-html").status == 0
    curvecli.build("~/quotes.csv", "~/ours.yaml", funding=7.7, output="~/c", html=False)
    assert curvecli.load("~/c") == curvecli.load("~/a")
    for table in ("a/nodes.csv", "b/nodes/2009-01-30.csv", "c/nodes.csv"):
        assert (tmp_path / table).read_bytes() == ANEXO_III
    assert (tmp_path / "archive/2026-03-18").is_dir() and os.listdir() == ["empty"]  # noqa: PTH208


@pytest.mark.parametrize("command", ["build", "batch", "close", "price", "compare", "value"])
def test_output_bom_starts_each_csv_with_the_mark_and_changes_nothing_else(
    cli, archive, tmp_path, command
):
    arguments = {
        "build": [QUOTES, "--funding", 7.7, "--no-html"],
        "batch": [QUOTES, "--funding", 7.7, "--no-html"],
        "close": [vector(18), swaps(18), "--no-html"],
        "price": [vector(18)],
        "compare": [TIIE, "-m", "tiie-par", "-m", "svensson", "--no-html"],
        "value": [HOLDINGS, "--curves", archive, "--prices", vector(18), "--no-html"],
    }[command]
    bom = "--set", "output.bom=true"
    usual = cli(command, *arguments, "-o", tmp_path / "plain").warnings
    assert cli(command, *arguments, *bom, "-o", tmp_path / "marked").warnings == usual
    files = [path.relative_to(tmp_path / "plain") for path in (tmp_path / "plain").rglob("*.csv")]
    assert files
    for name in files:
        plain = (tmp_path / "plain" / name).read_bytes()
        assert (tmp_path / "marked" / name).read_bytes() == codecs.BOM_UTF8 + plain, name
    if command != "batch":
        assert (
            cli(command, *arguments, *bom).data == codecs.BOM_UTF8 + cli(command, *arguments).data
        )
    if command in ("build", "batch", "close"):
        assert cli("verify", tmp_path / "marked").status == 0


@pytest.mark.parametrize("first", ["the", "x" * 90])
def test_a_long_warning_is_wrapped_between_words(capsys, monkeypatch, first):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(console, "language", "en")
    words = [first, *["-1,234,567.89"] * 12]
    console.say(" ".join(words), label="warning")
    lines = capsys.readouterr().err.splitlines()
    assert " ".join(lines).split() == ["warning:", *words] and max(map(len, lines[1:])) <= 80
