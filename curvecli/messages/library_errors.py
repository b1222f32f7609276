"""The English of libraries and of the system, recognised so that it can be translated."""

import re

from curvecli.messages.catalogue import catalogue
from curvecli.messages.language import Text


def recognised(english: object) -> str:
    """The same text, as a `Text` if it fits one of the catalogue's `foreign` templates.

    >>> recognised("No such option: --x").values
    {'option': '--x'}
    """
    text = str(english)
    if isinstance(text, Text):
        return text
    for template in catalogue()["foreign"]:
        pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(template))
        if found := re.fullmatch(pattern, text, re.DOTALL):
            values = {name: recognised(part) for name, part in found.groupdict().items()}
            return Text(template, **values)
    return text
