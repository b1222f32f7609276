"""One Bonos M curve to standard output, with QuantLib. Usage: QUOTES FUNDING"""

import csv
import math
import sys
from pathlib import Path

import QuantLib as ql

rows = csv.DictReader(Path(sys.argv[1]).read_text().splitlines())
days, rates = zip(*sorted((int(row["Plazos"]), float(row["Hoy"])) for row in rows), strict=True)
first = math.floor(((1 + float(sys.argv[2]) / 36000) ** 182 - 1) * 36000 / 182 * 1e5) / 1e5
line = ql.LinearInterpolation([1, *days, 10920], [first, *rates, 2 * rates[-1] - rates[-2]])
print("days,rate", *(f"{day},{line(day):.6f}" for day in range(1, 10921)), sep="\n")
