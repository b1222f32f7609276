"""Brings the gettext catalogue up to date with the source: `make messages`.

A new text gets an entry with no translation, and the entry of a text that is gone is removed.
"""

import ast
import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import polib
import typer

from curvecli.cli.app import make_app
from curvecli.cli.help import PLACEHOLDER
from curvecli.messages.catalogue import catalogue
from curvecli.messages.language import LOCALE
from curvecli.methodology.loading import load_methodology, shipped
from curvecli.reports.phrases import TEMPLATES

PACKAGE = Path(__file__).parent.parent / "curvecli"
SPANISH = LOCALE / "es.po"

Key = tuple[str | None, str]
"""An entry's context and its English."""


def texts() -> dict[Key, str]:
    """Every text that a person may read, and where it is first found."""
    found: dict[Key, str] = {}
    for place, english in [*_in_code(), *_in_help(), *_in_data()]:
        if re.search("[A-Za-z]", re.sub(r"\{[^}]*\}", "", english)):
            found.setdefault((None, english), place)
    return found | dict.fromkeys(catalogue(TEMPLATES).items(), "reports/html/templates")


def _in_code() -> Iterator[tuple[str, str]]:
    for path in sorted(PACKAGE.rglob("*.py")):
        calls = (n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call))
        for call in sorted(calls, key=lambda call: call.lineno):
            if ast.unparse(call.func) == "Text" and isinstance(call.args[0], ast.Constant):
                yield path.relative_to(PACKAGE).as_posix(), str(call.args[0].value)


def _in_help() -> Iterator[tuple[str, str]]:
    program = typer.main.get_command(make_app([]))
    for name, command in {"app": program, **program.commands}.items():
        paragraphs = inspect.cleandoc(command.help).split("\n\n")
        own = [*(" ".join(one.split()) for one in paragraphs), command.epilog]
        for parameter in command.get_params(typer.Context(command)):
            own += [parameter.help or "", *PLACEHOLDER.findall(parameter.metavar or "")]
        yield from ((f"cli/{name}.py", text) for text in own)
    yield from (("cli/help.py", word) for word in ("OPTIONS", "COMMAND"))


def _in_data() -> Iterator[tuple[str, str]]:
    for section in catalogue().values():
        own = section.values() if isinstance(section, dict) else section
        yield from (("messages/catalogue.yaml", text) for text in own)
    yield from ((f"configs/{name}.yaml", load_methodology(name).description) for name in shipped())


def update() -> None:
    """Rewrites the Spanish catalogue in the order of the source."""
    spanish = polib.pofile(str(SPANISH), wrapwidth=100)
    known = {(entry.msgctxt, entry.msgid): entry.msgstr for entry in spanish}
    spanish[:] = [
        polib.POEntry(
            msgctxt=key[0], msgid=key[1], msgstr=known.get(key, ""), occurrences=[(place, "")]
        )
        for key, place in texts().items()
    ]
    spanish.save()
    print(f"{SPANISH.name}: {len(spanish.untranslated_entries())} of {len(spanish)} to translate")


if __name__ == "__main__":
    update()
