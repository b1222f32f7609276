import pytest

import curvecli
from tests.samples import ARGENTINA


@pytest.fixture(scope="session")
def argentina(tmp_path_factory):
    """Alberti's history: τ of 2.959 years, without the century bond."""
    folder = tmp_path_factory.mktemp("argentina")
    settings = {"conventions.price": "dirty", "fit.tau": 2.959, "select.exclude": ["AC17"]}
    options = {
        "instruments": ARGENTINA / "bonds.csv",
        "settings": settings,
        "grid": "none",
        "html": False,
    }
    curvecli.batch(ARGENTINA / "prices.csv", "nelson-siegel-prices", output=folder, **options)
    return folder
