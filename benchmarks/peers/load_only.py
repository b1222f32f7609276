"""A table's rows as its reader library gives them, and nothing more. Usage: FILE"""

import csv
import sys
from pathlib import Path

if sys.argv[1].endswith(".csv"):
    with Path(sys.argv[1]).open(encoding="latin-1", newline="") as file:
        rows = list(csv.reader(file))
else:
    from python_calamine import CalamineWorkbook

    rows = CalamineWorkbook.from_path(sys.argv[1]).get_sheet_by_index(0).to_python()
print(len(rows))
