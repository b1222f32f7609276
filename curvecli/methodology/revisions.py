"""What the shipped methodologies said in earlier releases, so that old histories can go on."""

from collections.abc import Mapping
from typing import Any

Revision = Mapping[str, Mapping[str, Any]]

FORMER: tuple[Revision, ...] = (
    {
        "ftiie": {"conventions": {"settlement_days": 1, "payment_lag_days": 0}},
        "udibonos": {"select": {"min_days": None}},
        "udibonos-zero": {"select": {"min_days": 45}},
    },
)
"""For each earlier release, newest first: what to lay over today's files to get its own."""
