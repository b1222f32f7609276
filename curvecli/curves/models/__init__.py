"""The curve models, by the name that a methodology uses."""

from collections.abc import Callable

from curvecli.curves.models import cir, mcculloch, nelson_siegel, svensson, vasicek
from curvecli.curves.models.model import Model

MODELS: dict[str, Model | Callable[[int, int | None], Model]] = {
    "nelson-siegel": nelson_siegel.MODEL,
    "svensson": svensson.MODEL,
    "vasicek": vasicek.MODEL,
    "cir": cir.MODEL,
    "mcculloch": mcculloch.model,
}


def model_for(name: str, quotes: int, inner_knots: int | None = None) -> Model:
    """The model. A spline's size depends on the number of quotes."""
    model = MODELS[name]
    return model if isinstance(model, Model) else model(quotes, inner_knots)
