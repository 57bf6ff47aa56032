"""Holds a sealed report to the recomputation: byte for byte, or else number for number."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..cases.job import Run
from ..document.pages import page_bytes
from ..language.diagnostics import InputError, Remedy
from ..reporting.calculation import report
from ..rulebook.releases import releases
from ..version import __version__
from .findings import Finding
from .named_numbers import ByEdition, NamedNumbers
from .plot_words import foreign_words
from .released.report_audit import Audit
from .seal import program
from .sealed_page import ForeignMarkup, main_of
from .true_numbers import TrueNumbers

_SHOWN = 5
_FRESH = Remedy("output", ". Use ", " to write one from the checked results")


def report_findings(
    sealed: bytes, runs: Sequence[Run], manifest: Mapping[str, Any], disputed: list[str]
) -> list[Finding]:
    """The `disputed` columns have drawn a caution among the results."""
    theirs, ours, options = manifest["program"], program(), manifest["report"]
    can_be_made_again = theirs["build"] == ours["build"] and bool(ours["matplotlib"])
    if can_be_made_again:
        try:
            again = page_bytes(report(runs, options["ids"], options["depth"]), ".html")
        except InputError as error:
            return [Finding("FAILED", "report", str(error))]
        if sealed == again:
            return [Finding("ok", "report", "it is what these rules and inputs give")]
        texts = [re.sub(rb"<svg.*?</svg>", b"", page, flags=re.DOTALL) for page in (sealed, again)]
        if texts[0] != texts[1] or theirs["matplotlib"] == ours["matplotlib"]:
            text = "it is not what these rules and inputs give. Do not rely on it"
            return [Finding("FAILED", "report", text, _FRESH)]
    is_the_first = theirs["version"] == "0.1.0" and not can_be_made_again
    released = Audit(runs[0], options["depth"], is_the_first, disputed)
    wrong, scope, left = _by_its_numbers(sealed, runs, options["depth"], released)
    if wrong:
        if theirs["version"] not in (*releases(), __version__):
            wrong.append(f"ruleengine {theirs['version']} wrote it: if that is later, upgrade")
        faults = [Finding("FAILED", "report", text) for text in wrong]
        return [*faults, Finding("FAILED", "report", "do not rely on it", _FRESH)]
    if can_be_made_again:
        text = (
            "it is right but for its plots, which another matplotlib drew: those were NOT CHECKED"
        )
        return [Finding("caution", "report", f"{text}, except for foreign words in them")]
    why = "another build wrote it" if theirs["build"] != ours["build"] else "matplotlib is not here"
    parts = ", ".join(["its wording with the numbers in it", "its units and symbols", *left])
    text = f"{why}, so these were NOT CHECKED: {parts}, and what its plots draw"
    return [
        Finding("ok", "report", f"these agree with the recomputation: {scope}"),
        Finding("caution", "report", text, _FRESH),
    ]


def _by_its_numbers(
    page: bytes, runs: Sequence[Run], depth: int | None, released: Audit
) -> tuple[list[str], str, list[str]]:
    """The first faults, what was checked, and what else was not."""
    try:
        main = main_of(page)
        named = ByEdition([NamedNumbers(TrueNumbers(run, depth)) for run in runs])
        audit = named if main["data-names"] or len(runs) > 1 else released
        wrong = list(dict.fromkeys([*audit.faults_in(main), *foreign_words(main, runs)]))
    except ForeignMarkup as error:
        return [f"it holds {error}, which no report does"], "", []
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, InputError):
        return ["its tables or derivations are not set out as in any report"], "", []
    return wrong[:_SHOWN], audit.scope(), released.unchecked() if audit is released else []
