"""The inner door, through which the workbench reaches the engine. It promises nothing.

What only the workbench needs is added here, and may change in any release. It does not go into
`api/__init__.py`, where each name is a promise to users' scripts.
"""

from ..cases.rewriting import with_keys
from ..evaluation.inputs import column_name
from ..language.diagnostics import Diagnostic, InputError, Remedy, RuleEngineError
from ..language.unit_spelling import factor_if_any
from .changes.comparison import Comparison, compare
from .changes.redline import diff
from .listing import list_rules
from .maintaining.editing import Draft
from .maintaining.findings import check
from .rules import Rules, load
from .running.preview import Preview
from .running.result import Explanation, Result
from .verification import Verification, verify

__all__ = [
    "Comparison",
    "Diagnostic",
    "Draft",
    "Explanation",
    "InputError",
    "Preview",
    "Remedy",
    "Result",
    "RuleEngineError",
    "Rules",
    "Verification",
    "check",
    "compare",
    "diff",
    "list_rules",
    "load",
    "project_of",
    "units_in_file",
    "verify",
    "with_keys",
]


def project_of(result: Result) -> dict[str, str]:
    """What its author states of the project, such as the hull."""
    run = result._runs[0]
    return {**run.outcome.cases.project, **run.job.project}


def units_in_file(case: Result) -> dict[str, tuple[str, float]]:
    """For each column of `inputs` that its file has in another unit: the column in that unit,
    and the factor that leads there."""
    found = {}
    for key, given in case._run.outcome.cases.given.items():
        own, typed = given.field.unit, given.typed.usual_unit if given.typed else ""
        if typed and not own.zero and (factor := factor_if_any(typed, own.text) or 1) != 1:
            found[column_name(*key, own.text)] = column_name(*key, typed), 1 / factor
    return found
