"""The inner door, through which the workbench reaches the engine. It promises nothing.

What only the workbench needs is added here, and may change in any release. It does not go into
`api/__init__.py`, where each name is a promise to users' scripts.
"""

from pathlib import Path

from ..cases.calculation_file import keys_as_written
from ..cases.comments import STATES, Comment
from ..cases.rewriting import Changes, with_keys
from ..document.model import Block
from ..evaluation.inputs import column_name
from ..language.arrays import Array
from ..language.diagnostics import Diagnostic, InputError, Remedy, RuleEngineError
from ..language.spelling import fold
from ..language.unit_spelling import factor_if_any
from ..reporting.comparison_summary import moved_cases
from ..rulebook.catalog import beside
from ..rulebook.folders import Opened
from ..rulebook.form import Field
from ..sheets.files import in_natural_order
from ..sheets.names import IGNORE
from .changes.comparison import Comparison, compare
from .changes.redline import diff
from .changes.review import Review, names_its_rules
from .listing import list_rules
from .maintaining import forms, reading
from .maintaining.editing import Draft
from .maintaining.findings import check
from .rules import Rules, load
from .running.preview import Preview, choices_of, through_case_file
from .running.result import Explanation, Result
from .running.survey import Survey
from .seal_checks import UNPACKED, findings_table, originals_of, verify_inside
from .verification import Verification

__all__ = [
    "IGNORE",
    "STATES",
    "UNPACKED",
    "Array",
    "Changes",
    "Comment",
    "Comparison",
    "Diagnostic",
    "Draft",
    "Explanation",
    "InputError",
    "Preview",
    "Remedy",
    "Result",
    "Review",
    "RuleEngineError",
    "Rules",
    "Survey",
    "Verification",
    "beside",
    "check",
    "compare",
    "diff",
    "findings_table",
    "fold",
    "forms",
    "in_natural_order",
    "inputs_of",
    "keys_as_written",
    "list_rules",
    "load",
    "names_its_rules",
    "originals_of",
    "preview_of",
    "project_of",
    "reading",
    "reads_a_model",
    "turned_verdicts",
    "units_in_file",
    "varying_inputs",
    "verify_inside",
    "with_keys",
]


def inputs_of(rules: Rules) -> dict[str, Field]:
    """By every column that a value can be set for."""
    form = rules._edition.form
    named = ((column, column.partition(".")[0]) for column in choices_of(form))
    return {column: form.fields[name] for column, name in named if name in form.fields}


def preview_of(rules: Rules, file: Path, opened: Opened, rows: int | None = None) -> Preview:
    return through_case_file(rules._edition.form, file, opened, rows)


def reads_a_model(result: Result) -> bool:
    return any(outcome.cases.ways for outcome in result._outcomes)


def turned_verdicts(compared: Comparison, most: int) -> list[Block]:
    return moved_cases(compared._contrast, (), compared._summary, most)


def varying_inputs(result: Result) -> set[str]:
    """Those that are not the same for all cases."""
    return {name for outcome in result._outcomes for name in outcome.runner.scope.varying}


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
