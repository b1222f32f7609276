"""The settings that an option or an analysis needs of a fitted model."""

from typing import Any

from curvecli.errors import UsageError
from curvecli.messages.language import Text
from curvecli.methodology.loading import with_settings
from curvecli.methodology.schema import Methodology

_USUAL_TAU = 1.368


def with_stable_fit(methodology: Methodology) -> Methodology:
    """The methodology that `--stable` asks for."""
    if not methodology.fit:
        raise UsageError(
            Text(
                "--stable steadies a model's parameters, and {name} fits none",
                name=methodology.name,
            )
        )
    return with_settings(methodology, [("fit.stable", True)])


def settings_for_model(
    methodology: Methodology, factors: bool, prices: bool, taus: list[float]
) -> dict[str, Any]:
    """What must change for a model: of `factors` with fixed τ, or fitted to `prices`, if asked.

    `taus` are the values to fix, one for each τ that the methodology's own model has.
    """
    fit, changes = methodology.fit, dict[str, Any]()
    if fit is None or (factors and fit.model not in ("nelson-siegel", "svensson")):
        changes["fit.model"] = "nelson-siegel"
    if prices and not methodology.fits_prices:
        changes["fit.to"] = "prices"
    if factors and len(fixed_taus(methodology)) < max(len(taus), 1):
        changes["fit.tau"] = taus if len(taus) > 1 else next(iter(taus), _USUAL_TAU)
    return changes


def fixed_taus(methodology: Methodology) -> tuple[float, ...]:
    """τ₁, and perhaps τ₂, where the methodology fixes them."""
    return methodology.fit.fixed_taus if methodology.fit else ()
