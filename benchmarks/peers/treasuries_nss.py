"""Each Treasury day with nelson-siegel-svensson. Usage: YIELDS nelson-siegel|svensson OUTPUT"""

import sys
import warnings

import numpy as np
import pandas as pd
from nelson_siegel_svensson.calibrate import calibrate_ns_ols, calibrate_nss_ols

warnings.simplefilter("ignore")
table = pd.read_csv(sys.argv[1], index_col=0).dropna(how="all")
years = np.array([float(name.split()[0]) / (12 if "Mo" in name else 1) for name in table])
calibrate = calibrate_nss_ols if sys.argv[2] == "svensson" else calibrate_ns_ols
rows = []
for date, rates in zip(table.index, table.to_numpy(), strict=True):
    quoted = ~np.isnan(rates)
    try:
        curve, _ = calibrate(years[quoted], rates[quoted])
        rmse = np.sqrt(np.mean((curve(years[quoted]) - rates[quoted]) ** 2))
        rows.append({"date": date, **vars(curve), "rmse": rmse})
    except np.linalg.LinAlgError:
        rows.append({"date": date})
pd.DataFrame(rows).to_csv(sys.argv[3], index=False)
