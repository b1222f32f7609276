"""An analysis as files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from curvecli.outputs.analysis import Analysis
from curvecli.outputs.tables import csv_bytes
from curvecli.runs.publish import publish
from curvecli.runs.record import notices_record, record_head, tidy


def publish_analysis(
    analysis: Analysis, provenance: Mapping[str, Any], folder: Path, lang: str, force: bool
) -> list[str]:
    """Writes a table, a page and a manifest named after the command."""
    from curvecli.outputs.analysis_page import analysis_page

    name = analysis.name
    files = {
        f"{name}.csv": csv_bytes(analysis.table),
        f"{name}.html": analysis_page(analysis, provenance, lang),
    }
    figures = {figure.key: tidy(figure.value) for figure in analysis.figures}
    record = {
        **record_head(name),
        "histories": analysis.histories,
        "figures": figures,
        **provenance,
        **notices_record(analysis.notices),
    }
    publish(folder, files, record, f"{name}.json", force)
    return [*files, f"{name}.json"]
