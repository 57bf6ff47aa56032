"""A plot of another build cannot be drawn again, but it may hold only the words that plots do."""

import re
from collections.abc import Iterator, Sequence

from ..cases.job import Run
from ..document.numbers import pretty_unit
from ..evaluation.result import VERDICTS
from ..rulebook.items import Value
from .sealed_page import Element

_WORD = re.compile(r"[^\W\d_]{2,}…?")
_CHART_WORDS = "share of limit toe rod"


def foreign_words(main: Element, runs: Sequence[Run]) -> Iterator[str]:
    vocabulary = (text for run in runs for text in _vocabulary(run))
    known = set(_WORD.findall(" ".join([_CHART_WORDS, *vocabulary]).lower()))
    for text in (text.text for svg in main.all("svg") for text in svg.all("text")):
        words = _WORD.findall(text.lower())
        cut = [word[:-1] for word in words if word.endswith("…")]
        foreign = [w for w in words if w not in known and not w.endswith("…")]
        foreign += [start for start in cut if not any(one.startswith(start) for one in known)]
        judged = set(words) & set(VERDICTS) and all(
            text not in run.outcome.cases.ids for run in runs
        )
        if foreign or judged:
            yield f"a plot says `{text}`, which no plot of these rules does"


def _vocabulary(run: Run) -> Iterator[str]:
    """All that an axis or a legend can be labelled with."""
    cases = run.outcome.cases
    yield from (*cases.ids, *(member for own in cases.members.values() for member in own))
    for item in run.outcome.edition.all(Value).values():
        unit = item.type.unit.text
        yield from (item.name, item.heading, item.description, *item.type.labels)
        yield from (unit, pretty_unit(unit))
    yield cases.ways.length_unit if cases.ways else ""
    yield from _vocabulary(run.job.taken) if run.job.taken else ()
