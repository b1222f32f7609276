"""A small chart in characters, for a terminal."""

import numpy as np

from curvecli.conventions.arrays import Floats

_HEIGHT = 10
_BRAILLE = 0x2800
_DOTS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])


def text_chart(x: Floats, y: Floats, ends: tuple[str, str], width: int) -> list[str]:
    """Lines that draw y over x in Braille dots, two across and four down to a character."""
    low, high = float(y.min()), float(y.max())
    labels = [f"{value:.2f}" for value in np.linspace(high, low, _HEIGHT)]
    margin = max(map(len, labels))
    columns = max(width - margin - 3, 10)

    heights = np.interp(np.linspace(x[0], x[-1], 2 * columns), x, y)
    rows = np.round((high - heights) / (high - low or 1) * (4 * _HEIGHT - 1)).astype(int)
    cells = np.zeros((_HEIGHT, columns), dtype=int)
    for across, (row, before) in enumerate(zip(rows, np.append(rows[0], rows[:-1]), strict=True)):
        for down in range(min(row, before + 1), max(row, before - 1) + 1):
            cells[down // 4, across // 2] |= _DOTS[down % 4, across % 2]

    lines = [
        f"{label if index % 3 == 0 else '':>{margin}} │"
        + "".join(chr(_BRAILLE + cell) if cell else " " for cell in line)
        for index, (label, line) in enumerate(zip(labels, cells, strict=True))
    ]
    axis = " " * (margin + 2) + ends[0] + ends[1].rjust(columns - len(ends[0]))
    return [*(line.rstrip() for line in lines), " " * margin + " └" + "─" * columns, axis]
