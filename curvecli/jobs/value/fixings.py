"""The files of `--fixings`, and which of them gives each index its rates."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import InputError
from curvecli.market_data.fixings import Fixings
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.readers.files.source import Source
from curvecli.readers.fixings import read_fixings


@dataclass
class FixingFiles:
    """Gives each index its fixings, from the one file that has them."""

    sources: Sequence[Source]
    dated_by: str | None
    _read: dict[str, tuple[Fixings, list[Message]]] = field(default_factory=dict)

    def __call__(self, curve: SourcedCurve) -> Fixings:
        """A file that names the index outranks one that names none."""
        index = curve.methodology.swap_conventions.index
        if index not in self._read:
            read = [read_fixings(source, curve, self.dated_by) for source in self.sources]
            having = [one for one in read if one[0].rates]
            having = [one for one in having if one[0].names_index] or having
            if len(having) > 1:
                names = listed([fixings.name for fixings, _ in having])
                raise InputError(
                    Text(
                        "more than one file has {index} fixings: {names}", index=index, names=names
                    ),
                    Text("Give only one of them"),
                )
            self._read[index] = next(iter(having or read), (Fixings("--fixings", {}, {}), []))
        return self._read[index][0]

    def messages(self, used: Collection[str]) -> list[Message]:
        """What was found of the indexes whose fixings were `used`. One column cannot serve two."""
        read = {index: one for index, one in self._read.items() if index in used}
        unnamed = {index: one.name for index, (one, _) in read.items() if not one.names_index}
        if len(unnamed) > 1:
            raise InputError(
                Text(
                    "{name}: its one column of rates cannot be the fixings of both {indexes}",
                    name=next(iter(unnamed.values())),
                    indexes=listed(sorted(unnamed)),
                ),
                Text("Head it FTIIE or TIIE28, and add the other index's column or file"),
            )
        assumed = [Message("fixings-index", name=name, index=one) for one, name in unnamed.items()]
        return [message for _, found in read.values() for message in found] + assumed
