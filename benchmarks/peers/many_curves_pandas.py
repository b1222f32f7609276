"""A node table for each date of a long table, with pandas. Usage: QUOTES FUNDING FOLDER"""

import sys
from pathlib import Path

import pandas as pd
from one_curve_pandas import curve

folder = Path(sys.argv[3])
folder.mkdir()
for date, quotes in pd.read_csv(sys.argv[1]).sort_values("days").groupby("date"):
    table = curve(quotes.days.to_numpy(), quotes.rate.to_numpy(), float(sys.argv[2]))
    table.to_csv(folder / f"{date}.csv", index=False, float_format="%.6f")
