"""One Bonos M curve to standard output, with pandas. Usage: QUOTES FUNDING"""

import math
import sys

import numpy as np
import pandas as pd


def curve(days, rates, funding):
    first = math.floor(((1 + funding / 36000) ** 182 - 1) * 36000 / 182 * 1e5) / 1e5
    grid = np.arange(1, 10921)
    nodes = [1, *days, 10920], [first, *rates, 2 * rates[-1] - rates[-2]]
    return pd.DataFrame({"days": grid, "rate": np.interp(grid, *nodes)})


if __name__ == "__main__":
    quotes = pd.read_csv(sys.argv[1]).sort_values("Plazos")
    table = curve(quotes.Plazos.to_numpy(), quotes.Hoy.to_numpy(), float(sys.argv[2]))
    table.to_csv(sys.stdout, index=False, float_format="%.6f")
