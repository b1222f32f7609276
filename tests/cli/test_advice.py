"""Each option that a message suggests, taken from the printed text, works on that command."""

import ast
import datetime as dt
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from tests.samples import ARGENTINA, ROOT, SAMPLES, TIIE_2026, VECTOR, plain, workbook

WORD = r'(?:"[^"]*"|[^\s"]+?(?=[,;.?]?(?:\s|$)))'
"""As `cmd.exe` reads one: only double quotes group."""
FLAGS = ("--force",)
DATES = ("2026-03-09", "2026-03-10")
CURVES = "build compare batch"
READERS = f"{CURVES} price"


def words(text):
    return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', text)]


def suggested(line, start):
    """Each option in the line that starts so, as the words to type."""
    option, _, key = start.partition(" ")
    value = "" if option in FLAGS else rf'(?: (?="?{re.escape(key)}){WORD})' + "?" * (not key)
    return [words(text) for text in re.findall(rf"(?<![\w-]){option}(?![\w-]){value}", line)]


def advice(outcome, start):
    """The last printed line that suggests the option."""
    lines = [line for line in outcome.err.splitlines() if suggested(line, start)]
    assert lines, outcome.err
    assert not re.search(r"[ =]'", re.sub(r'"[^"]*"', "", lines[-1]))
    return lines[-1]


def adding(command, options):
    """The command with these options, each in place of an earlier one that it contradicts."""
    command = list(command)
    for option in options:
        for at in reversed([at for at, word in enumerate(command) if word == option[0]]):
            if option[0] in FLAGS:
                continue
            key = command[at + 1].partition("=")[0]
            if option[0] != "--set" or key == option[1].partition("=")[0] or "." not in key:
                del command[at : at + 2]
    return [*command, *(word for option in options for word in option)]


@dataclass
class Case:
    """`take` starts the suggested option. Where the advice offers several such, each is tried."""

    name: str
    take: str
    options: str
    quotes: str | bytes = ""
    on: str = ""
    """The commands that read `quotes`; `history` is `batch` into a folder that has a date."""
    files: dict = field(default_factory=dict)
    before: tuple = ()
    also: tuple = ()
    """Other options that the advice gives to go with it."""
    fill: str = ""
    """The value, where the advice has a placeholder or none."""
    drop: bool = False
    """Whether the advice is to leave the option out."""


def bonds(header, *rows):
    return "\n".join([header, *rows, ""])


BILLS = [(28, 7.0), (91, 7.1), (182, 7.2), (364, 7.3)]
RATES = plain(*BILLS)
TYPED = "type,instrument,days,coupon,yield"
BONOS = bonds(TYPED, "M,A,400,7,7.2", "M,B,900,7,7.3", "M,C,1500,8,7.4", "M,D,2500,8,7.5", "M,E,3500,8,7.6")  # fmt: skip
CETES = bonds(TYPED, "BI,F,28,0,7", "BI,G,91,0,7.1", "BI,H,182,0,7.2", "BI,I,364,0,7.3")
MIXED = BONOS + "BI,F,28,0,7\n"
PRICED = bonds("type,instrument,days,coupon,clean", "M,A,400,7,99.8", "M,B,900,7,99.3", "M,C,1500,8,102", "M,D,2500,8,102.6", "M,E,3500,8,102.7")  # fmt: skip
IN_PESOS = bonds("type,days,coupon,clean", "S,400,4,880", "S,1500,4,875", "S,3000,4,870")
NAMED = bonds("instrument,clean", "A,99.5", "B,99", "C,98.5", "D,98", "E,97")
MATURITIES = ["2027-06-15", "2028-06-15", "2030-06-15", "2033-06-15", "2036-06-15"]
TERMS = {"terms.csv": bonds("instrument,coupon,maturity,frequency", *(f"{name},7,{day},2" for name, day in zip("ABCDE", MATURITIES, strict=True)))}  # fmt: skip
DATED = bonds("instrument,maturity,coupon,clean", *(f"{name},{day},7,99" for name, day in zip("ABCDE", MATURITIES, strict=True)))  # fmt: skip
UNPRICEABLE = PRICED + "M,Z,3600,8,20\n"
CLIFF = BONOS + "M,Z,3,7,9.9\n"
TABLE = [["days", "yield"], *BILLS]
FUNDING = [["date", "rate"], *([date, 7] for date in DATES)]
DAY = f"--date {DATES[1]}"
M, ZERO, FIT = "--funding 7", "-m bonos-zero --funding 7", "-m nelson-siegel-prices"
FROM_TABLE = f"--funding f.csv {DAY}"
REFERENCE = "FECHA,TIPO VALOR,EMISORA,SERIE,PRECIO SUCIO\n20260309,TR,{},260309,7\n"
WIDE = "date,{}\n2026-03-09,7,7.1,7.2,7.3\n2026-03-10,7.01,7.11,7.21,7.31\n"
WIDE_BONDS = "date,{}\n2026-03-09,99,99,98,98,97\n2026-03-10,99.1,99.1,98.1,98.1,97.1\n"
SWAPS = {"swaps.csv": TIIE_2026}
SWAP_CURVE = f"build swaps.csv -m tiie-28 {DAY} --no-html -o tiie"
VECTORS = {"v.csv": VECTOR.read_bytes()}
NOMINAL, REAL = (
    f"build v.csv -m {name}-zero --no-html -o {name}" for name in ("bonos", "udibonos")
)
APART = (f"{NOMINAL} --funding 7 --grid 10,20", f"{REAL} --grid 30,40")
YIELDS = "build v.csv --funding 7 --no-html -o yields"
BOND = "price --type bono --days 500 --coupon 8"

# fmt: off
CASES = [
    # Reading a file.
    Case("seeming-sides", "--set input.carried", "value held.csv --prices v.csv", files={"v.csv": bonds("date,type,instrument,days,dirty", "2026-03-10,1,1_A_B,0,7"), "held.csv": bonds("instrument,quantity,Marca propia", "1_A_B,7,Venta")}),
    Case("encoding", "--set input.encoding", f"{M} --set input.encoding=utf-8", BONOS.replace("A", "Ñ").encode("cp1252"), READERS),
    Case("sheet", "--set input.sheet", "-m cetes", workbook({"1. spot curve": TABLE, "other": TABLE}), CURVES),
    Case("no-header", "--set input.columns.", "-m cetes", RATES.replace("yield", "our level"), CURVES),
    Case("two-columns", "--set input.columns.", "-m cetes", bonds("days,yield,Yield (%)", "28,7,7.1", "91,7.1,7.2"), CURVES),
    Case("no-terms-column", "--set input.columns.days", M, BONOS.replace("days", "life"), READERS),
    Case("no-terms", "--instruments", f"{FIT} {DAY}", NAMED, READERS, TERMS, fill="terms.csv"),
    Case("rate-units", "--set input.units", "-m nelson-siegel", plain((28, 0.07), (91, 0.071), (364, 0.073), (728, 0.074), (1800, 0.075)), READERS.replace(" price", "")),
    Case("bond-units", "--set input.units", "", bonds("type,days,yield", "BI,28,0.07"), "price"),
    Case("low-rates", "--set input.units", "-m cetes --funding 0.07", plain((28, 0.07), (91, 0.071)), CURVES),
    Case("mostly-low-rates", "--set input.units", "-m nelson-siegel", plain((28, 0.0712), (91, 0.0755), (364, 0.0833), (3000, 0.1512), (9000, 0.3123)), CURVES),
    Case("one-date-in-other-units", "--set input.units", f"-m cetes {DAY}", bonds("date,days,yield", "2026-03-09,28,7", "2026-03-09,91,7", "2026-03-10,28,0.07", "2026-03-10,91,0.07"), "build compare"),
    Case("coupon-units", "--set input.coupon_units", M, bonds("type,days,coupon,yield", "M,900,0.125,7.2", "M,1800,0.125,7.4"), READERS),
    Case("spread-units", "--set input.spread_units", "", bonds("type,days,coupon,sobretasa,yield", "LF,3522,6.52,0.0027,6.77"), "price"),
    Case("term-unit", "--set input.term_unit", "-m cetes", bonds("term,yield", "2,7", "3,7.1", "6,7.2"), CURVES),
    Case("heading-unit", "--set input.term_unit", f"-m cetes {DAY}", WIDE.format("X2,X3,X5,X7"), CURVES),
    Case("headings-of-two-curves", "--set input.columns=", f"-m cetes {DAY}", WIDE.format("DGS1,DGS2,DGS5,DFII5"), CURVES),
    Case("numbered-bonds", "--instruments", f"{FIT} {DAY} --set conventions.price=clean", WIDE_BONDS.format("X1,X2,X3,X4,X5"), READERS, {"terms.csv": re.sub(r"(?m)^[A-E]", lambda m: f"X{ord(m[0]) - 64}", TERMS["terms.csv"])}, fill="terms.csv"),
    Case("wide-bonds", "--instruments", f"{FIT} {DAY} --set conventions.price=clean", WIDE_BONDS.format("A,B,C,D,E"), READERS, TERMS, fill="terms.csv"),
    Case("date-order", "--set input.date_order", "-m cetes", bonds("date,days,yield", "03/02/2026,28,7", "03/02/2026,91,7.1"), CURVES),
    Case("several-dates", "--date", "-m cetes", WIDE.format("1M,3M,6M,1Y"), "build compare"),
    Case("maturities-alone", "--date", M, bonds("type,maturity,coupon,yield", "M,2028-03-02,7,7.2", "M,2031-05-29,7,7.4"), "build compare price", fill=DATES[1]),
    Case("calendar-coupons", "--date", FIT, bonds("days,coupon,frequency,clean", *(f"{days},7,2,99" for days in (400, 900, 1500, 2500, 3500))), "build price", fill=DATES[1]),
    Case("expected-date", "--date", f"-m cetes --expect-date {DATES[1]}", RATES, "build", fill=DATES[1]),
    Case("clean-or-dirty", "--set conventions.price", ZERO, PRICED.replace("clean", "price"), f"{READERS} history"),
    # Choosing rows.
    Case("mixed-types", "--set select.types", "-m nelson-siegel", MIXED, f"{CURVES} history"),
    Case("other-methodology", "-m", M, CETES, f"{CURVES} history"),
    Case("other-types", "--set select.types", M, BONOS.replace("M,", "IQ,"), f"{CURVES} history"),
    Case("absent-types", "--set select.types", "--set select.types=[S]", BONOS, "price"),
    Case("mixed-issuers", "--set select.where", M, MIXED.replace("type,instrument", "emisora,serie").replace("M,", "BONOS,").replace("BI,", "CETES,"), f"{CURVES} history"),
    Case("mixed-issuers", "--set select.where", "", MIXED.replace("type,instrument", "emisora,serie").replace("M,", "BONOS,").replace("BI,", "CETES,"), "price", also=("--type",)),
    Case("lost-types", "--type", "", bonds("days,clean", "28,9.94"), "price"),
    Case("bad-cell", "--set select.exclude", M, BONOS + '"M","Z, 1",4000,8,7.x\n', f"{READERS} history"),
    Case("second-bad-cell", "--set select.exclude", f"{M} --set select.exclude=[Y]", BONOS + "M,Y,3900,8,7.x\nM,Z,4000,8,7.x\n", READERS),
    Case("same-term", "--set select.exclude", M, BONOS + "M,Z,3500,8,7.7\n", "build batch history"),
    Case("not-repriced", "--set select.exclude", ZERO, UNPRICEABLE, "build batch history"),
    Case("unsettled", "--set select.min_days", f"{FIT} {DAY} --set conventions.settlement_days=2", PRICED + "M,Z,1,7,100\n", "build batch"),
    Case("maturity-cliff", "--set select.min_days", M, CLIFF, "build batch history"),
    Case("strict-maturity-cliff", "--set select.min_days", f"{M} --strict", CLIFF, "build batch history"),
    # Funding.
    Case("no-funding", "--funding", "", BONOS, "build batch history"),
    Case("mistyped-funding", "--funding", "--funding 7.7O", BONOS, CURVES),
    Case("undated-for-funding", "--date", "--funding f.csv", BONOS, "build compare", {"f.csv": "date,rate\n2026-03-10,7\n"}, fill=DATES[1]),
    Case("undated-for-funding-rate", "--funding", "--funding f.csv", BONOS, "build compare", {"f.csv": "date,rate\n2026-03-10,7\n"}),
    Case("funding-date-missing", "--funding", FROM_TABLE, BONOS, CURVES, {"f.csv": "date,rate\n2026-01-20,7\n"}),
    Case("funding-column", "--set input.columns.funding", FROM_TABLE, BONOS, CURVES, {"f.csv": "date,our rate,b\n2026-03-09,7,7\n2026-03-10,7,7\n"}),
    Case("funding-sheet", "--set input.funding_sheet", f"--funding f.xlsx {DAY}", BONOS, CURVES, {"f.xlsx": workbook({"one": FUNDING, "two": FUNDING})}),
    Case("funding-date-order", "--set input.funding_date_order", "--funding f.csv --date 2026-02-03", BONOS, "build compare", {"f.csv": "date,rate\n03/02/2026,7\n03/03/2026,7\n03/04/2026,7\n"}),
    Case("other-reference-rate", "--set input.columns.funding", FROM_TABLE, BONOS, CURVES, {"f.csv": REFERENCE.format("TFD1")}),
    Case("no-overnight-rate", "--funding", FROM_TABLE, BONOS, CURVES, {"f.csv": REFERENCE.format("TIIE28")}),
    Case("no-reference-rates", "--funding", f"--funding v.csv {DAY}", BONOS, CURVES, VECTORS),
    # Building.
    Case("too-few-quotes", "--set interpolate.scheme", "-m svensson", RATES, "build batch"),
    Case("too-few-prices", "--set interpolate.scheme", FIT, "\n".join(PRICED.splitlines()[:3]), "build batch history"),
    Case("unsaid-quote", "--set conventions.quote", "-m own.yaml --columns zero", RATES, "build batch", {"own.yaml": "interpolate: {scheme: linear}\nfirst_node: {rule: flat}\n"}),
    Case("no-coupon", "--instruments", f"{FIT} {DAY}", DATED.replace(",coupon", "").replace(",7,", ","), "build batch", TERMS, fill="terms.csv"),
    Case("no-frequency", "--set conventions.frequency", f"{FIT} {DAY}", DATED, "build batch history"),
    Case("no-frequency-terms", "--instruments", f"{FIT} {DAY}", DATED, "build batch", TERMS, fill="terms.csv"),
    Case("in-pesos", "--udi", "-m udibonos-zero", IN_PESOS, "build compare price"),
    Case("in-udis-already", "--udi", "-m udibonos-zero --udi 8.8", IN_PESOS.replace(",88", ",10").replace(",87", ",9"), "build price", drop=True),
    # Options and folders.
    Case("malformed-setting", "--set output.decimals", "-m cetes --set decimals", RATES, "build batch"),
    Case("format", "-o", "-m cetes --format xlsx --no-html", RATES, "build"),
    Case("accept", "--accept", f"{M} --strict", CLIFF, "build batch history", also=("--reason",)),
    Case("accept", "--accept", f"{BOND} --yield 0.08 --strict", also=("--reason",)),
    Case("misspelt-code", "--accept", f"{M} --strict --accept maturity-clif --reason seen", CLIFF, "build batch"),
    Case("no-reason", "--reason", f"{M} --accept maturity-cliff", CLIFF, "build batch price"),
    Case("foreign-file", "--force", f"{M} -o out --no-html", BONOS, "build compare", {"out/nodes.csv": "mine", "out/compare.csv": "mine"}),
    Case("foreign-file", "--force", M, BONOS, "batch", {"out/curves.csv": "mine"}),
    Case("foreign-table", "--force", M, BONOS, "batch", {f"out/nodes/{DATES[1]}.csv": "mine"}),
    Case("foreign-file", "--force", f"{BOND} --yield 8 -o out", files={"out/prices.csv": "mine"}),
    Case("foreign-file", "--force", "swap --curve tiie --tenor 13x1 -o out", files={**SWAPS, "out/swap.csv": "mine"}, before=(SWAP_CURVE,)),
    Case("foreign-file", "--force", "diff tiie tiie -o out", files={**SWAPS, "out/diff.csv": "mine"}, before=(SWAP_CURVE,)),
    Case("run-of-other-kind", "--force", "batch v.csv --funding 7 --no-html -o yields", files=VECTORS, before=(YIELDS,)),
    Case("other-settings", "--force", "batch v.csv --funding 7 --no-html -o h --grid 28", files=VECTORS, before=("batch v.csv --funding 7 --no-html -o h --grid 91",)),
    # Pricing and comparing.
    Case("no-coupon", "--coupon", "price --type bono --days 500 --yield 8"),
    Case("no-coupon-to-pay", "--type", "price --days 91 --yield 8"),
    Case("no-reference", "--reference", "price --type bonde --days 500 --coupon 7 --clean 99.9"),
    Case("no-quote-yield", "--yield", BOND, fill="8"),
    Case("no-quote-clean", "--clean", BOND, fill="99"),
    Case("no-quote-dirty", "--dirty", BOND, fill="99"),
    Case("no-quote-curve", "--curve", BOND, files=SWAPS, before=(SWAP_CURVE,), fill="tiie"),
    Case("no-price", "--clean", f"{BOND} --yield 8 --from price", fill="99"),
    Case("solver", "--from", "--solver newton", bonds("type,days,yield,clean", "BI,28,7,9.945850"), "price"),
    Case("spread", "--curve", f"{BOND} --spread 20", files=SWAPS, before=(SWAP_CURVE,), fill="tiie"),
    Case("maturity", "--settle", "price --type bono --maturity 2028-03-02 --coupon 8 --yield 8", fill=DATES[1]),
    Case("listed-bonds", "--settle", "price --instruments terms.csv --yield 8", files=TERMS, fill=DATES[1]),
    Case("assumed-type", "--type", "price --days 500 --coupon 8 --yield 8", fill="bono"),
    Case("in-udis", "--udi", "price --type udibono --days 500 --coupon 4 --yield 4", fill="8.8"),
    Case("other-kind-of-curve", "--set select.types", "price v.csv --curve udibonos", files=VECTORS, before=(REAL,)),
    Case("running-swap", "--fixing", "swap --curve tiie --start 2026-01-05 --tenor 13x1", files=SWAPS, before=(SWAP_CURVE,)),
    Case("history-as-curve", "--curve-date", "swap --curve h --tenor 13x1", files=VECTORS, before=("batch v.csv --funding 7 --no-html -o h",)),
    Case("history-as-curve", "--curve-date", f"{BOND} --curve h", files=VECTORS, before=("batch v.csv --funding 7 --no-html -o h",)),
    Case("swap-end", "--tenor", "swap --curve tiie", files=SWAPS, before=(SWAP_CURVE,), fill="13x1"),
    Case("no-common-term", "--grid", "diff bonos udibonos", files=VECTORS, before=APART),
    Case("no-common-term", "--grid", "breakeven bonos udibonos", files=VECTORS, before=APART),
    Case("other-convention", "--as", "diff yields bonos", files=VECTORS, before=(YIELDS, f"{NOMINAL} --funding 7")),
    Case("bare-table", "--table-rates", "diff yields t.csv --as continuous --grid 28,91", files={**VECTORS, "t.csv": "days,rate\n28,7\n91,7.1\n"}, before=(YIELDS,)),
]
# fmt: on

SEEDS = {"clean-or-dirty": PRICED, "not-repriced": PRICED, "too-few-prices": PRICED}
"""The earlier date of a history, where `BONOS` would not do."""


@pytest.fixture
def work(tmp_path, monkeypatch):
    """Moves into an empty folder, and writes files there."""

    def put(files):
        for name, content in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())

    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return put


def prepared(case, on, cli, work):
    """The command of a case, with all that it reads in place."""
    work(case.files)
    for command in case.before:
        assert cli(*words(command)).status == 0
    if not on:
        return words(case.options)
    suffix = ".xlsx" if case.quotes[:2] == b"PK" else ".csv"
    if on in ("build", "compare", "price"):
        work({f"quotes{suffix}": case.quotes})
        options = re.sub(r"(^| )(-m|--funding) \S+", "", case.options) if on == "price" else case.options  # fmt: skip
        return [on, f"quotes{suffix}", *words(options)]
    options = [*words(case.options.replace(DAY, "")), "--no-html", "-j", "1", "-o", "out"]
    if on == "history":
        work(
            {
                "2026-03-06.csv": SEEDS.get(
                    case.name, BONOS.replace("\n", "1\n").replace("yield1", "yield")
                )
            }
        )
        funding = words(M) * (not case.options)
        assert cli("batch", "2026-03-06.csv", *options, *funding).status == 0
    names = ["dated"] if case.quotes[:5] == "date," else DATES["--strict" in options :]
    work({f"days/{name}{suffix}": case.quotes for name in names})
    return ["batch", "days", *options]


def follow(cli, command, case):
    """Runs the command, and then again with each option that it suggests."""
    first = cli(*command)
    line, start = advice(first, case.take), Path.cwd()
    forced = ["--force"] * (case.take != "--force" and "--force" in line)
    others = [suggested(line, option)[0] for option in (*case.also, *forced)]
    for number, option in enumerate(suggested(line, case.take)):
        option = [option[0], case.fill] if case.fill else option
        if case.drop:
            at = command.index(option[0])
            again = command[:at] + command[at + 2 :]
        else:
            again = adding(command, [option, *others])
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(shutil.copytree(start, start.with_name(f"try-{number}")))
            second = cli(*again)
        assert second.status == 0, f"{line}\n{again}\n{second.err}"
        assert line not in second.err or case.take == "--accept"
        assert second.warnings.count("ignored-option") == 0, second.err


@pytest.mark.parametrize(
    ("case", "on"),
    [
        pytest.param(case, on, id=f"{case.name}-{on or case.options.split()[0]}")
        for case in CASES
        for on in case.on.split() or [""]
    ],
)
def test_a_suggested_option_works_on_the_command_that_printed_it(cli, work, case, on):
    follow(cli, prepared(case, on, cli, work), case)


@pytest.mark.parametrize(
    ("files", "options"),
    [
        ({"days/quotes.csv": DATED}, FIT),
        ({f"days/{date}.csv": IN_PESOS for date in DATES}, "-m udibonos-zero"),
        (
            {f"days/{date}.csv": IN_PESOS.replace(",88", ",10").replace(",87", ",9") for date in DATES},
            "-m udibonos-zero --set input.udi=8.8",
        ),
        ({f"days/{DATES[0]}.csv": BONOS}, f"{M} --from {DATES[1]} --expect-date {DATES[1]}"),
    ],
    ids=["no-date", "in-pesos", "in-udis-already", "no-date-in-span"],
)  # fmt: skip
def test_batch_suggests_no_option_that_it_lacks(cli, work, files, options):
    work(files)
    outcome = cli("batch", "days", *words(options), "-j", 1, "-o", "out")
    assert outcome.status in (3, 4)
    assert set(re.findall(r"--[a-z-]+", outcome.err)) <= set(cli("batch", "--help").out.split())


def test_a_file_named_as_batch_suggests_has_a_date(cli, work):
    work({"quotes.csv": DATED})
    options = [*words(FIT), "--set", "conventions.frequency=2", "--no-html", "-o", "out"]
    name = re.search(r"as in (\S+\.csv)", cli("batch", "quotes.csv", *options).err)[1]
    assert cli("batch", Path("quotes.csv").rename(name), *options).status == 0


def test_a_damaged_history_is_built_afresh_with_the_suggested_option(cli, work):
    work(VECTORS)
    command = words("batch v.csv --funding 7 --no-html --grid 28 -o h")
    assert cli(*command).status == 0
    report = Path("h/report.json")
    report.write_bytes(report.read_bytes().replace(b'"bonos-m"', b'"edited"'))
    assert suggested(advice(cli("signals", "h"), "--force"), "--force") == [["--force"]]
    follow(cli, command, Case("damaged", "--force", ""))


def test_a_history_moves_to_a_changed_methodology_with_the_suggested_option(cli, work):
    saved = ROOT / "tests" / "saved_runs" / "format-1-corrected"
    shutil.copytree(saved / "udibonos", "h")
    command = ["batch", saved / "udibonos.csv", *words("-m udibonos --no-html -o h")]
    follow(cli, [*command, "--grid", FORMER_GRID], Case("former", "--force", ""))


FORMER_GRID = "28"

PRICES = (ARGENTINA / "prices.csv").read_text("utf-8").splitlines()
BOND_FILES = {
    "our prices.csv": "\n".join([PRICES[0], *PRICES[200:440:6]]),
    "earlier.csv": "\n".join([PRICES[0], *PRICES[20:200:6]]),
    "bonds.csv": (ARGENTINA / "bonds.csv").read_bytes(),
}
HISTORY = (
    'batch "our prices.csv" --instruments bonds.csv --set conventions.price=dirty'
    f" --set select.exclude=[AC17] {FIT} --no-html -j 1"
)
FACTORS = f"{HISTORY} --set fit.tau=3 --grid none"
MACRO = (SAMPLES / "made-up" / "macro.csv").read_text("utf-8").splitlines()
MACRO_ROWS = [line.split(",") for line in MACRO]
HEDGE = "hedge h --hold AA21=1000 --with A2E2,A2E7,AL28,AA46"
SHOCKS, VAR = "shocks h --macro m.csv", "forecast h --model var1 --macro m.csv"
STEADY = bonds(f"{MACRO[0]},steady", *(f"{line},1" for line in MACRO[1:]))
TWICE = bonds(f"{MACRO[0]},again", *(f"{line},{line.split(',')[1]}" for line in MACRO[1:]))
BROKEN = bonds(f"{MACRO[0]},broken", f"{MACRO[1]},1.x", *(f"{line},1" for line in MACRO[2:]))
FIRSTS = bonds(MACRO[0], *(f"{dt.date.fromisoformat(row[0]):%m/05/%Y},{row[1]},{row[2]}" for row in MACRO_ROWS[1:]))  # fmt: skip

# fmt: off
ANALYSES = [
    *(case for command in (SHOCKS, VAR) for case in (
        Case("steady-series", "--series", command, files={"m.csv": STEADY}, fill="growth"),
        Case("repeated-series", "--series", command, files={"m.csv": TWICE}, fill="growth"),
        Case("bad-series", "--series", command, files={"m.csv": BROKEN}, fill="growth"),
        Case("macro-sheet", "--set input.sheet", command, files={"m.csv": workbook({"a": MACRO_ROWS, "b": MACRO_ROWS})}),
    )),
    Case("macro-model", "--model", "forecast h --macro m.csv", files={"m.csv": "\n".join(MACRO)}),
    Case("short-span", "--from", "forecast h --from 2019-01-01", fill="2018-01-01"),
    Case("short-span", "--from", "signals h --from 2019-01-01", fill="2018-01-01"),
    Case("other-ends", "--to", "signals h short", before=(f"{FACTORS} --to 2018-12-31 -o short",)),
    Case("target", "--objective", "portfolio h --objective max-return --horizon 20 --target 0"),
]
# fmt: on


@pytest.mark.parametrize(
    "case", ANALYSES, ids=lambda case: f"{case.name}-{case.options.split()[0]}"
)
def test_a_suggested_option_works_on_the_analysis_that_printed_it(cli, work, case):
    work(BOND_FILES)
    assert cli(*words(FACTORS), "-o", "h").status == 0
    follow(cli, prepared(case, "", cli, work), case)


def test_a_portfolio_is_feasible_at_both_ends_of_the_suggested_horizons(cli, work):
    work(BOND_FILES)
    assert cli(*words(FACTORS), "-o", "h").status == 0
    command = words("portfolio h --objective max-return --horizon")
    for end in re.search(r"--horizon is ([\d,]+) to ([\d,]+)", cli(*command, 1).err).groups():
        assert cli(*command, end).status == 0


def suggested_batch(outcome):
    return words(re.search(r"curvecli (batch .*)", advice(outcome, "-o"))[1])


TO_YIELDS = "--set fit.to=yields --set fit.weights=none --set conventions.quote=yield"
JOINED = "--set interpolate.scheme=linear --set conventions.quote=yield"
REBUILDS = [
    ("forecast h", "", "fit.tau"),
    ("signals h", JOINED, "fit.model"),
    ("forecast h", JOINED, "fit.model"),
    ("portfolio h --objective max-return --horizon 200", TO_YIELDS, "fit.to"),
]


@pytest.mark.parametrize(("analysis", "settings", "key"), REBUILDS)
def test_the_suggested_batch_builds_a_history_that_serves(cli, work, analysis, settings, key):
    work(BOND_FILES)
    built = cli(*words(f"{HISTORY} {settings} --grid none -o h"))
    assert built.status == 0, built.err
    command = suggested_batch(refusal := cli(*words(analysis)))
    assert f"--set {key}=" in refusal.err
    assert (built := cli(*command, "--no-html", "-j", 1)).status == 0, built.err
    served = cli(*(command[-1] if word == "h" else word for word in words(analysis)))
    assert served.status == 0, served.err


@pytest.mark.parametrize(
    "form", ["--grid none", "--grid 365,730 --columns rate,zero --lang es", ""]
)
def test_the_suggested_batch_adds_earlier_dates_to_a_short_history(cli, work, form):
    work({**BOND_FILES, "our prices.csv": "\n".join([PRICES[0], *PRICES[200:203]])})
    assert cli(*words(f"{HISTORY} --set fit.tau=3 {form} -o h")).status == 0
    command = suggested_batch(cli("forecast", "h"))
    added = cli(*(word.replace("QUOTES", "earlier.csv") for word in command), "-j", 1)
    assert added.status == 0, added.err
    assert cli("forecast", "h").status == 0


SETTING = r"(?:input|select|conventions|fit|interpolate|bootstrap|output|checks|\w+_node)\.[a-z_]+"


def sources():
    """Each module's tree, and its strings but for the docstrings."""
    for path in sorted((ROOT / "curvecli").rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docs = {node.value for node in nodes if isinstance(node, ast.Expr)}
        constants = [node for node in nodes if isinstance(node, ast.Constant) and node not in docs]
        yield nodes, [node.value for node in constants if isinstance(node.value, str)]


def suggested_settings():
    found = set()
    for nodes, texts in sources():
        calls = [node for node in nodes if isinstance(node, ast.Call)]
        keys = [call.args[0] for call in calls if ast.unparse(call.func).endswith("set_option")]
        found.update(*(re.findall(SETTING, ast.unparse(key)) for key in keys))
        found.update(*(re.findall(r'--set "?(\w+\.\w+)', text) for text in texts))
        # A name may reach the advice through a variable, or through another module's helper.
        through_variable = any(isinstance(key, ast.Name) for key in keys)
        indirect = SETTING if through_variable else r"input\.\w+|fit\.(model|to|tau)"
        found.update(text for text in texts if re.fullmatch(indirect, text))
    return found - {"input.udi"}  # It is suggested as --udi.


def test_every_suggested_setting_has_a_case():
    takes = [case.take for case in (*CASES, *ANALYSES)] + [key for *_, key in REBUILDS]
    assert suggested_settings() == set(re.findall(SETTING, " ".join(takes)))


def test_no_advice_puts_a_value_in_single_quotes():
    texts = [text for _, texts in sources() for text in texts]
    assert [
        text for text in texts if re.search(r"(?<!\w)--?[a-z][\w-]*[ =]([\w.]+=)?'", text)
    ] == []
