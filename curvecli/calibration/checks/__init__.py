"""The checks that stand between a plausible file and a published curve.

Each has a stable code and a threshold under `checks` in the methodology. They warn; `--strict`
turns a warning into a refusal.
"""
