"""The front door: all that the commands and a user's script can call. Nothing here prints.

A name's file is imported when the name is first used, so that `--help` needs no numerical library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..language.diagnostics import (
    Diagnostic,
    InputError,
    RuleEngineError,
    RuleEngineWarning,
    RuleError,
)
from ..language.diagnostics import extra as extra

if TYPE_CHECKING:
    from .book import Book
    from .changes.comparison import Comparison, compare, compare_in_batches
    from .changes.proof import Proof, prove
    from .changes.redline import Redline, diff
    from .changes.revisions import Revisions, revisions
    from .hulls import Raos, raos
    from .listing import Listing, list_rules
    from .maintaining.editing import Draft
    from .maintaining.findings import Findings, check
    from .maintaining.watcher import Watcher
    from .rules import Rules, load
    from .running.inspection import Inspection
    from .running.preview import Preview
    from .running.result import Explanation, Result
    from .running.screening import Screening
    from .running.totals import Totals
    from .verification import Verification, verify

_FILES = {
    "book": ["Book"],
    "changes.comparison": ["Comparison", "compare", "compare_in_batches"],
    "maintaining.editing": ["Draft"],
    "maintaining.findings": ["Findings", "check"],
    "hulls": ["Raos", "raos"],
    "running.inspection": ["Inspection"],
    "listing": ["Listing", "list_rules"],
    "running.preview": ["Preview"],
    "changes.proof": ["Proof", "prove"],
    "changes.redline": ["Redline", "diff"],
    "changes.revisions": ["Revisions", "revisions"],
    "running.result": ["Explanation", "Result"],
    "rules": ["Rules", "load"],
    "running.screening": ["Screening"],
    "running.totals": ["Totals"],
    "verification": ["Verification", "verify"],
    "maintaining.watcher": ["Watcher"],
}
__all__ = [
    "Book",
    "Comparison",
    "Diagnostic",
    "Draft",
    "Explanation",
    "Findings",
    "InputError",
    "Inspection",
    "Listing",
    "Preview",
    "Proof",
    "Raos",
    "Redline",
    "Result",
    "Revisions",
    "RuleEngineError",
    "RuleEngineWarning",
    "RuleError",
    "Rules",
    "Screening",
    "Totals",
    "Verification",
    "Watcher",
    "check",
    "compare",
    "compare_in_batches",
    "diff",
    "list_rules",
    "load",
    "prove",
    "raos",
    "revisions",
    "verify",
]


def __getattr__(name: str) -> Any:
    for file, names in _FILES.items():
        if name in names:
            return getattr(import_module(f".{file}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
