"""An analysis of a history, as the result of its command."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from curvecli.analytics.history import Macro
from curvecli.analytics.result import Analysis
from curvecli.messages.message import Message
from curvecli.store.history.saved import SavedHistory
from curvecli.store.manifest import json_number
from curvecli.store.result import Result


def analysis_result(
    analysis: Analysis, histories: Sequence[SavedHistory], macro: Macro | None, lang: str
) -> Result:
    """Its table and report, with the histories and the macro file that it rests on."""

    def page(record: dict[str, Any], messages: list[Message]) -> bytes:
        from curvecli.reports.html.analysis_page import analysis_page

        return analysis_page(replace(analysis, messages=messages), record, lang)

    corrections = [message for history in histories for message in history.corrections]
    figures = {figure.key: json_number(figure.value) for figure in analysis.figures}
    return Result(
        name=analysis.name,
        table=analysis.table,
        messages=corrections + analysis.messages,
        inputs=[*(history.file for history in histories), macro.file if macro else None],
        curves=[history.reference for history in histories],
        details={"histories": [str(history.folder) for history in histories], "figures": figures},
        page=page,
    )
