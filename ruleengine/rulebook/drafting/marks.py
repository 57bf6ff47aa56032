"""Which letters of an item's texts a message is about, for an editor that shows them one by one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...language.diagnostics import Diagnostic, Place
from ...language.text import Yaml
from ..nodes import prose

Steps = tuple[str | int, ...]
"""The keys and positions that lead from an item to one of its parts."""


@dataclass(frozen=True)
class TextMark:
    """`letters` holds positions in `text` without its spaces, since an editor may have others."""

    diagnostic: Diagnostic
    text: str
    letters: range
    steps: Steps = ()

    def within(self, typed: str) -> range | None:
        """The stretch of a field's text, if that is the text which is meant."""
        if typed.split() != self.text.split():
            return None
        places = [at for at, letter in enumerate(typed) if not letter.isspace()]
        chosen = places[self.letters.start : self.letters.stop] or places[-1:]
        return range(chosen[0], chosen[-1] + 1) if chosen else range(0)


def marks(item: Yaml, diagnostics: Iterable[Diagnostic]) -> Iterator[TextMark]:
    """A message about a key marks all of its value."""
    for diagnostic in diagnostics:
        for place in diagnostic.causes or [diagnostic.place]:
            for steps, node in _texts(item, ()):
                start, text = _start(place, node), prose(node)
                if node.start <= start <= node.end and not diagnostic.causes:
                    pairs = zip(node.offsets, node.text, strict=False)
                    at = [i for i, letter in pairs if letter.strip()]
                    first, last = (sum(i < end for i in at) for end in (start, start + place.width))
                    yield TextMark(diagnostic, text, range(first, last), steps)
                elif (node.key or node).start <= start <= node.end:
                    yield TextMark(diagnostic, text, range(len(text)), steps)


def _texts(node: Yaml, steps: Steps) -> Iterator[tuple[Steps, Yaml]]:
    if isinstance(node.value, str):
        yield steps, node
        return
    for step, part in node.value.items() if isinstance(node.value, dict) else enumerate(node.value):
        yield from _texts(part, (*steps, step))


def _start(place: Place, node: Yaml) -> int:
    """Where the place is in the node's file, or -1 if it is in another."""
    if place.file != node.document.name:
        return -1
    lines = node.document.text.split("\n")[: max(0, place.line - 1)]
    return sum(len(line) + 1 for line in lines) + place.column - 1
