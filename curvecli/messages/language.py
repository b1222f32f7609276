"""Text for people, which is English until the moment when it is shown.

Files that programs read, and the Python API's errors, therefore never depend on the language.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gettext import NullTranslations

LANGUAGES = ("en", "es")
LOCALE = Path(__file__).with_name("locale")


class Text(str):
    """English text that remembers its template and values, so that it can be translated.

    The template is a literal, from which `make messages` fills the catalogue. Adding texts keeps
    them translatable. An f-string or `str.join` does not: use another template, or `joined`.

    >>> text = Text("cannot read {name}: {cause}", name="a.csv", cause=Text("Is a directory"))
    >>> print(text, translated(text, "es"), sep=" | ")
    cannot read a.csv: Is a directory | no se puede leer a.csv: Es una carpeta
    """

    template: str
    values: Mapping[str, Any]

    def __new__(cls, template: str, /, **values: object) -> "Text":
        text = super().__new__(cls, template.format(**values) if values else template)
        text.template, text.values = template, values
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str], Mapping[str, Any]]:
        return (self.template,), self.values

    def __str__(self) -> "Text":
        return self

    def in_language(self, lang: str) -> str:
        """As plain text, with each value that is a `Text` translated too."""
        if lang == "en":
            return str.__str__(self)
        template = lookup(self.template, lang)
        return filled(template, self.values, lang) if self.values else template

    def __add__(self, other: str) -> "Text":
        return Text("{first}{second}", first=self, second=other) if other else self

    def __radd__(self, other: str) -> "Text":
        return Text("{first}{second}", first=other, second=self) if other else self


def joined(separator: str, parts: Iterable[object]) -> str:
    """Like `str.join`, but the parts stay translatable."""
    texts = [str(part) for part in parts]
    if not any(isinstance(text, Text) for text in (separator, *texts)):
        return separator.join(texts)
    values = {f"part{index}": text for index, text in enumerate(texts)}
    template = "{separator}".join(f"{{{name}}}" for name in values)
    return Text(template, separator=separator, **values) if texts else ""


def translated(value: Any, lang: str) -> Any:
    """A `Text` in that language. Anything else, such as a user's own text, stays as it is."""
    return value.in_language(lang) if isinstance(value, Text) else value


def filled(template: str, values: Mapping[str, Any], lang: str) -> str:
    """A template that is already in that language, with its values."""
    return template.format(**{name: translated(value, lang) for name, value in values.items()})


def lookup(english: str, lang: str, context: str = "") -> str:
    """What the catalogue has for a text, or else the text. A report's phrase has a context."""
    if lang == "en" or not english:
        return english
    found = _translations(lang)
    return found.pgettext(context, english) if context else found.gettext(english)


@cache
def _translations(lang: str) -> "NullTranslations":
    from gettext import GNUTranslations

    with (LOCALE / f"{lang}.mo").open("rb") as compiled:
        return GNUTranslations(compiled)


def saved_text(value: Any) -> Any:
    """A value for JSON, in which a `Text` is its template and values. Others stay as they are."""
    if not isinstance(value, Text):
        return value
    values = ((name, saved_text(_storable(own))) for name, own in value.values.items())
    return value.template, tuple(values)


def restored_text(saved: Any) -> Any:
    """The inverse of `saved_text`."""
    if not isinstance(saved, list | tuple):
        return saved
    return Text(saved[0], **{name: restored_text(value) for name, value in saved[1]})


def _storable(value: Any) -> int | float | str:
    number = value.item() if hasattr(value, "item") and not isinstance(value, str) else value
    if isinstance(number, int | float):
        return number
    return str(value)
