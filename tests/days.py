"""The made-up days of the samples."""

from tests.samples import ROOT

DAYS = ROOT / "sample_data/made-up/days"
DATES = [12, 13, 17, 18, 19]
HOLDINGS, TRADES, FIXINGS = (DAYS / f"{name}.csv" for name in ("holdings", "trades", "fixings"))
BOND_CURVES = ["bonos-m", "cetes", "bonos-zero", "udibonos", "udibonos-zero"]
SHORT = ["--set", "grid.days=[1, 28, 364]"]


def vector(day):
    return DAYS / f"vector_202603{day}.csv"


def swaps(day):
    return DAYS / f"swaps_202603{day}.csv"


def edited(path, key, points):
    """The vector with one bond's yield moved, and without the prices that would deny it."""
    rows = [line.split(",") for line in path.read_text().splitlines()]
    (row,) = (row for row in rows if "_".join(row[1:4]) == key)
    row[4:6], row[-1] = ["", ""], f"{float(row[-1]) + points:.3f}"
    return "".join(",".join(row) + "\n" for row in rows)
