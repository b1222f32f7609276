"""Which language a person has asked for."""

import os

from curvecli.errors import require_choice
from curvecli.messages.language import LANGUAGES

VARIABLE = "CURVECLI_LANG"


def chosen_language(lang: str | None) -> str:
    """That of `--lang`, or else of the environment, where a locale such as `es_MX` will do."""
    if lang is not None:
        require_choice("--lang", lang, LANGUAGES)
        return lang
    given = os.environ.get(VARIABLE, "").strip() or "en"
    code = given.lower().replace("-", "_").replace(".", "_").partition("_")[0]
    require_choice(VARIABLE, code if code in LANGUAGES else given, LANGUAGES)
    return code
