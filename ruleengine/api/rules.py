"""Loading rules, and all that can be done with one edition."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..cases.job import Job, Run
from ..compiler.plan import Plan, name_in
from ..document.model import Paragraph
from ..language.diagnostics import Diagnostic, InputError, RuleEngineWarning
from ..language.text import Yaml
from ..rulebook.edition import Edition
from ..rulebook.folders import Opened
from ..rulebook.items import Definition, Requirement, Value, unprintable
from .arguments import Progress, Spec, Want, several
from .case_files import as_its_file_says, edition_named_in, plain_job, rules_of
from .loading import load_edition, plan_for
from .printable import Excerpt, Printable
from .running.batches import Output, run_in_batches
from .running.computing import Computing
from .running.editions import Sharing
from .running.result import Explanation, Result
from .running.totals import Totals, warn_of

if TYPE_CHECKING:
    from .book import Book
    from .running.inspection import Inspection
    from .running.preview import Preview
    from .running.screening import Screening


def load(rules: Spec, *, opened: Opened = None) -> "Rules":
    """Loads an edition. Faults in its files raise `RuleError`; notices and slips are warnings.

    Args:
        rules: `name`, `name@edition`, `name@contract-date` or a folder, each perhaps followed by
            `+amendment`. Or a case file that names its rules: its cases need not be given again.
        opened: Is called with each of your own folders and files before it is read.
    """
    keys, file = rules_of(os.fspath(rules), opened)
    edition = edition_named_in(file, keys, opened) if file else load_edition(keys.rules, opened)
    for notice in (*edition.notices, *map(str, edition.warnings)):
        warnings.warn(notice, RuleEngineWarning, stacklevel=2)
    return Rules(edition, keys.rules, file)


def loaded(rules: "Rules | Spec") -> "Rules":
    return rules if isinstance(rules, Rules) else load(rules)


def both_loaded(old: "Rules | Spec", new: "Rules | Spec") -> tuple["Rules", "Rules"]:
    from .changes.pairing import paired

    old, new = loaded(old), loaded(new)
    before, after = paired(old._edition, new._edition)
    if before is old._edition and after is new._edition:
        return old, new
    return Rules(before, old._spec, old._file), Rules(after, new._spec, new._file)


class Rules:
    """An edition, as `load` gives it. It can be pickled and used from several threads."""

    def __init__(self, edition: Edition, spec: str = "", file: Path | None = None) -> None:
        self._edition, self._spec, self._file = edition, spec or edition.name, file
        self._plans: dict[tuple[str, ...] | None, Plan] = {}

    @property
    def name(self) -> str:
        """Such as `csr-bc@rcn3`."""
        return self._edition.name

    @property
    def digest(self) -> str:
        """SHA-256 of the edition's meaning and wording, whatever its comments and layout."""
        return self._edition.digest

    @property
    def notices(self) -> tuple[str, ...]:
        """What a user of these rules must know, such as that they are an edited copy."""
        return self._edition.notices

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """What is legal in the rule files, but may be a slip."""
        return self._edition.warnings

    def __repr__(self) -> str:
        return f"<Rules {self.name}>"

    def _plan(self, want: Sequence[str] | None) -> Plan:
        key = None if want is None else tuple(want)
        if key not in self._plans:
            self._plans[key] = plan_for(self._edition, key)
        return self._plans[key]

    def _job(
        self,
        cases: object,
        want: Want,
        settings: Mapping[str, object] | None,
        take: Result | None,
        reading: Mapping[str, Any],
    ) -> Job:
        job = plain_job(self._file if cases is None else cases, want, settings, take, reading)
        if self._file and not (
            job.reads_a_file and self._file.resolve() == Path(str(job.source)).resolve()
        ):
            said = f"only the rules of {self._file.name} are taken, and not its inputs or `from`"
            job = replace(job, told=[said])
        return as_its_file_says(job, self._edition, self._spec)

    def _under(self, edition: Edition) -> "Rules":
        """These rules in the edition that a contract date has chosen."""
        return self if edition is self._edition else Rules(edition)

    def _computing(self, job: Job, *asked: Any) -> Computing:
        sharing = Sharing(self._edition, self._spec, job)
        return Computing(sharing, lambda edition: self._under(edition)._plan(job.want), *asked)

    def _result(self, runs: Sequence[Run]) -> Result:
        return Result(self._under(runs[0].outcome.edition) if len(runs) == 1 else self, *runs)

    def evaluate(
        self,
        cases: object = None,
        *,
        want: Want = None,
        set: Mapping[str, object] | None = None,
        take: Result | None = None,
        readings: bool = False,
        **reading: Any,
    ) -> Result:
        """Computes results and verdicts.

        A bad row raises nothing: it gets the verdict `error` and a message, and Python is given a
        warning. A fault of the whole input raises `InputError`.

        Args:
            cases: A path, a mapping of arrays, a list of mappings, or a polars or pandas frame.
                With none, those of the case file that was loaded; or else `set` makes one case.
            want: These values instead of the usual ones, as in `"damage, headroom [ksi]"`.
            set: A value for all cases, by input, as in `{"thickness": "1.25 in"}`.
            take: An earlier result, whose outputs replace the inputs of the same name.
            readings: Also compute each alternative that the rules' readings name. That adds
                `reading.<alternative>`, the first output under each, and `depends_on`, those
                that turn the verdict.
            reading: How to read a file: `sheet`, `encoding`, `decimal`, and `columns`, which maps
                your column names to the inputs'. `opened` is called with each path that is read.
        """
        job = self._job(cases, want, set, take, reading)
        runs = self._computing(job, readings).runs()
        warn_of(*(run.outcome for run in runs))
        return self._result(runs)

    def solve(
        self,
        cases: object = None,
        *,
        for_: str = "",
        scale: str | Sequence[str] = (),
        inversely: str | Sequence[str] = (),
        want: Want = None,
        set: Mapping[str, object] | None = None,
        take: Result | None = None,
        **reading: Any,
    ) -> Result:
        """The results, with the nearest value at which each verdict turns.

        It adds `limit` or `factor`, the last value that passes; `passes`, the side of it that
        does; `governs`, the criterion that fails beyond it; and `remark`, where there is no turn
        or the rules warn against varying this input alone.

        Args:
            for_: The input to vary. Of one with labels, `limit` lists those that pass.
            scale: Instead, the inputs to multiply by one `factor`, with all their members.
            inversely: With `for_`, the inputs that fall in inverse proportion as it rises, as
                stresses do with the thickness. `"stress^2"` falls with its square.
            cases, want, set, take, reading: As for `evaluate`.
        """
        if not (for_ or scale):
            raise InputError("say what to vary, with --for or --scale")
        job = self._job(cases, want, set, take, reading)
        runs = self._computing(job, False, for_, scale, inversely).runs()
        warn_of(*(run.outcome for run in runs))
        return self._result(runs)

    def evaluate_in_batches(
        self,
        cases: object = None,
        output: Output = None,
        *,
        format: str = "csv",
        progress: Progress | None = None,
        want: Want = None,
        set: Mapping[str, object] | None = None,
        take: Result | None = None,
        readings: bool = False,
        for_: str = "",
        scale: str | Sequence[str] = (),
        inversely: str | Sequence[str] = (),
        **reading: Any,
    ) -> Totals:
        """Computes a file of any length in little memory, and writes the results as they come.

        Args:
            output: A path ending in .csv, .tsv, .json, .parquet or .xlsx, or a binary stream.
                With none, the totals print the first cases.
            format: For a stream: csv, tsv or json.
            progress: In a long run, is called with the rows done and about how many there are.
            cases, want, set, take, readings, reading: As for `evaluate`.
            for_, scale, inversely: As for `solve`.
        """
        job = self._job(cases, want, set, take, reading)
        computing = self._computing(job, readings, for_, scale, inversely)
        return run_in_batches(computing, output, format, progress)

    def screen(
        self,
        cases: object = None,
        *,
        want: Want = None,
        set: Mapping[str, object] | None = None,
        take: Result | None = None,
        **reading: Any,
    ) -> "Screening":
        """Ranks every shell of a finite element model by the first output. It gives no verdict.

        Args:
            cases: A case file that names a `model`.
            want: One value to rank by instead.
            set, take, reading: As for `evaluate`.
        """
        return self._screen(self._job(cases, want, set, take, reading))

    def _screen(self, job: Job) -> "Screening":
        from .running.screening import screened

        share, *others = Sharing(self._edition, self._spec, replace(job, is_screening=True)).whole()
        if others:
            message = "the contract dates choose several editions, and a screening is under one"
            raise InputError(Diagnostic(message, hint=f"name it, as in {share.edition.name}"))
        return screened(share, self._under(share.edition)._plan)

    def inspect(
        self, cases: object = None, *, set: Mapping[str, object] | None = None, **reading: Any
    ) -> "Inspection":
        """How the cases and their data files are read: each row, column and unit.

        Args:
            cases, set, reading: As for `evaluate`.
        """
        from .running.inspection import Inspection

        job = plain_job(self._file if cases is None else cases, None, set, None, reading)
        return Inspection(self._edition, Sharing(self._edition, self._spec, job).as_read())

    def preview(self, path: Spec, *, rows: int | None = None, **reading: Any) -> "Preview":
        """A file's cells with the part that each plays, even if the file is refused.

        Args:
            path: A file of cases.
            rows: Look only at this many rows of a sheet.
            reading: As for `evaluate`.
        """
        from .running.preview import Preview

        return Preview(self._edition.form, plain_job(Path(path), None, None, None, reading), rows)

    def explain(
        self,
        cases: object = None,
        id: object = None,
        *,
        want: Want = None,
        depth: int | None = None,
        set: Mapping[str, object] | None = None,
        take: Result | None = None,
        **reading: Any,
    ) -> Explanation:
        """One case's derivation. It needs only the inputs that the wanted values use.

        Args:
            id, want, depth: As for `Result.explain`.
            cases, set, take, reading: As for `evaluate`.
        """
        job = self._job(cases, want, set, take, reading)
        tabled = replace(job, want=job.want and tuple(filter(self._fits_a_table, job.want)))
        return self._result(self._computing(tabled).runs()).explain(id, want=job.want, depth=depth)

    def _fits_a_table(self, text: str) -> bool:
        item = self._edition.items.get(name_in(text))
        if isinstance(item, Value):
            return not unprintable(item.type, self._edition.items)
        return not isinstance(item, Requirement)

    def expression(self, name: str) -> Any:
        """A definition as a sympy expression in the names that it uses, each in its own unit.

        Args:
            name: The definition's name.
        """
        from ..compiler.to_sympy import expression

        item = self._edition.get(name, Definition)
        if item.parameters:
            raise InputError(f"`{name}` is a function: ask for a value that calls it")
        return expression(item)

    def typeset(self, formula: str) -> Printable:
        """An expression with these rules' symbols. One that does not parse raises `RuleError`.

        Args:
            formula: As a rule file has it.
        """
        from ..document.typesetting import Typesetter
        from ..language.parser import parse

        math = Typesetter(self._edition.items).math(parse(Yaml.of(formula, "")))
        return Excerpt([Paragraph(math)])

    def show(self, name: str | None = None) -> "Book":
        """The rules, for reading.

        Args:
            name: A name in the rules, or a clause such as `2.3.2`. With none, the whole edition.
        """
        from .book import Book

        return Book(self._edition, name)

    def template(self, path: Spec) -> None:
        """Writes an input sheet to fill in. A file that is there already is not replaced.

        Args:
            path: Ends in .xlsx, .csv or .yaml.
        """
        from ..reporting.template import write_template

        if (target := Path(path)).is_file() and target.stat().st_size:
            advice = "remove it, or choose another name"
            raise InputError(f"{target} exists, and may be filled in: {advice}")
        write_template(self._edition.form, target, self._edition.paths)

    def template_text(self, format: str = "yaml") -> str:
        """The input sheet as text.

        Args:
            format: yaml or csv.
        """
        from ..reporting.template import template_text

        if format not in ("yaml", "csv"):
            raise InputError(f"a template as text is yaml or csv, not `{format}`")
        return template_text(self._edition.form, format)

    def amend(self, folder: Spec, names: str | Sequence[str] = ()) -> list[Path]:
        """Starts a draft amendment, or adds to one, and gives the clause files to edit.

        Args:
            folder: The draft's folder. No file in it is replaced.
            names: The items or shared tables to change. With none, it has an empty clause file.
        """
        from .maintaining.drafts import write_draft

        return write_draft(self._edition, self._spec, Path(folder), several(names))

    def confirm(self, names: str | Sequence[str], *, by: str, page: str, date: str = "") -> Path:
        """Records that reconstructed clauses agree with your printed copy, and gives the file.

        Rules that are loaded after this say so in their reports, as your statement.

        Args:
            names: Names in the rules, or whole clauses, as `show` lists them.
            by: Your name.
            page: The page of your copy.
            date: Such as 2025-03-31. Today, unless given.
        """
        from .maintaining.confirming import confirm

        home = self._file.parent if self._file else Path()
        return confirm(self._edition, several(names), by, str(page), str(date), home)
