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
    from .comparison import Comparison, compare, compare_in_batches
    from .editing import Draft
    from .findings import Findings, check
    from .hulls import Raos, raos
    from .inspection import Inspection
    from .listing import Listing, list_rules
    from .preview import Preview
    from .proof import Proof, prove
    from .redline import Redline, diff
    from .result import Explanation, Result
    from .rules import Rules, load
    from .totals import Totals
    from .verification import Verification, verify
    from .watcher import Watcher

_FILES = {
    "book": ["Book"],
    "comparison": ["Comparison", "compare", "compare_in_batches"],
    "editing": ["Draft"],
    "findings": ["Findings", "check"],
    "hulls": ["Raos", "raos"],
    "inspection": ["Inspection"],
    "listing": ["Listing", "list_rules"],
    "preview": ["Preview"],
    "proof": ["Proof", "prove"],
    "redline": ["Redline", "diff"],
    "result": ["Explanation", "Result"],
    "rules": ["Rules", "load"],
    "totals": ["Totals"],
    "verification": ["Verification", "verify"],
    "watcher": ["Watcher"],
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
    "RuleEngineError",
    "RuleEngineWarning",
    "RuleError",
    "Rules",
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
    "verify",
]


def __getattr__(name: str) -> Any:
    for file, names in _FILES.items():
        if name in names:
            return getattr(import_module(f".{file}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
