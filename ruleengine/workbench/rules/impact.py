"""What a draft does, beside its editor. Messages and results come first, and proofs last."""

import re
from collections import Counter
from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from nicegui import ui

from ...api import inner
from ...document.model import Block, Details, Heading, Paragraph, Span
from ...document.numbers import counted
from .. import folder, prover
from ..bench import Bench
from ..calculation import WATCH_SECONDS, Sources, calculate, suits
from ..widgets import FIELD, View, box, button, heading, message_blocks, remark
from ..work import Latest

_MOVED_EXAMPLE = re.compile(r"`supersedes: \[(\w+)\]`")


class Version(NamedTuple):
    """A draft as it is at one moment."""

    folder: Path
    unsaved: Mapping[str, Any]

    @classmethod
    def of(cls, draft: inner.Draft) -> "Version":
        return cls(draft.folder, draft.unsaved)

    @property
    def is_something(self) -> bool:
        return bool(self.unsaved) or self.folder.exists()


class Impact:
    """`mark` is given the messages, for the editor to show where they lie. `supersede` is given a
    name whose examples the draft is meant to move."""

    def __init__(
        self,
        bench: Bench,
        mark: Callable[[Sequence[inner.Diagnostic]], Awaitable[None]],
        supersede: Callable[[str], None],
    ) -> None:
        self._bench, self._mark, self._supersede = bench, mark, supersede
        self._draft: inner.Draft | None = None
        self._version: Version | None = None
        self._findings: list[inner.Diagnostic] | None = None
        self._rule_files, self._case_files = Sources(), Sources()
        self._refusals, self._messages = View(name="refusals"), View(name="messages")
        self._again = button("Try again", self._anew).classes("wb-small")
        with box("wb-row"):
            heading("Verdicts").classes("wb-grow")
            self._file = ui.select([], label="Cases").props(FIELD).classes("wb-file")
        with box() as self._parts:
            self._verdicts = View(name="flips")
            View([Heading("Does it go one way?", 2)])
            self._direction = View(name="direction")
            View([Heading("Redline", 2)])
            self._redline = View(name="redline")
            View([Heading("Check", 2, "check")])
            self._check, self._remedies = View(name="check"), box("wb-row")
        from_the_prover = [self._messages, self._check, self._direction]
        self._views = [self._refusals, self._verdicts, self._redline, *from_the_prover]
        self._work = Latest(self._parts, self._failed)
        self._checking = Latest(self._parts, partial(self._stopped, from_the_prover))
        self._proving = Latest(self._parts, partial(self._stopped, [self._direction]))
        self._file.on_value_change(self._anew)
        ui.timer(WATCH_SECONDS, self._follow_the_cases, immediate=False)

    @property
    def file(self) -> str:
        return self._file.value or ""

    @property
    def is_behind(self) -> bool:
        """Whether another tab or program has changed the draft, or the rules that it amends."""
        if not (self._draft and self._version):
            return False
        return self._version != Version.of(self._draft) or self._rule_files.have_changed()

    def _follow_the_cases(self) -> None:
        if self._case_files.have_changed():
            self._anew()

    def _anew(self) -> None:
        if self._draft and self._version and not self.is_behind:
            self.show(self._draft)

    async def offer_cases(self, rules: inner.Rules) -> None:
        """Takes a file that suits the rules, if there is one."""

        def found() -> tuple[list[str], str | None]:
            files = folder.files(folder.CASE_SUFFIXES)
            liked = [one for one in (self._file.value, self._bench.file) if one in files]
            suited = (one for one in (*liked, *files) if suits(rules, one))
            return files, next(suited, None)

        files, file = await self._bench.quick(found)
        self._draft = None
        self._file.set_options(files, value=file)

    async def errors(self, version: Version) -> list[inner.Diagnostic]:
        """Those that the check finds."""
        findings = self._findings if version == self._version else None
        if findings is None:
            findings = await self._bench.prover.ask(prover.findings, *version)
        return [finding for finding in findings if finding.severity == "error"]

    def fade(self) -> None:
        """An edit is on its way, and nothing that was asked before it may be shown."""
        for work in (self._work, self._checking, self._proving):
            work.cancel()
        self._remedies.clear()
        self._again.set_visibility(False)
        self._rule_files, self._case_files = Sources(), Sources()
        self._version = self._findings = None
        for view in self._views:
            view.fade()

    def show(self, draft: inner.Draft) -> None:
        self.fade()
        self._draft, self._version = draft, Version.of(draft)
        self._work.start(partial(self._follow, self._version), "Trying the draft")

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._instead(message_blocks(diagnostics))
        self._again.set_visibility(True)

    def _stopped(self, views: Sequence[View], diagnostics: Sequence[inner.Diagnostic]) -> None:
        """What was not finished says so. The results before it still hold."""
        for view in views:
            view.tell(diagnostics)
        self._again.set_visibility(True)

    def _instead(self, blocks: Sequence[Block]) -> None:
        for view in self._views:
            view.show(blocks if view is self._messages else [])
        self._parts.set_visibility(False)

    async def _follow(self, version: Version) -> None:
        quick, file, opened = self._bench.quick, self.file, self._rule_files.opened
        if not version.is_something:
            self._instead(remark("Nothing is changed yet. What an edit does will be shown here."))
            await self._mark([])
            return

        def load() -> tuple[inner.Rules, inner.Rules]:
            copy = inner.Draft(version.folder, unsaved=version.unsaved, opened=opened)
            return copy.base, copy.load()

        try:
            base, rules = await quick(load)
        except inner.RuleEngineError as error:
            self._instead(message_blocks(error.diagnostics))
            await self._mark(error.diagnostics)
            return
        self._parts.set_visibility(True)
        warnings = message_blocks(rules.warnings)
        self._messages.show([Paragraph("The rules load. Checking…", "wb-message"), *warnings])
        self._direction.show(remark("Proving…"))
        self._check.show(remark("Checking…"))
        refused, flips = await quick(partial(_flips, base, rules, file, self._case_files))
        self._verdicts.show(flips)
        self._refusals.show(_refusal(f"{counted(refused, 'case')} of {file}") if refused else [])
        await self._mark(rules.warnings)
        subject = remark(f"{base.name} → {rules.name}")
        self._redline.show([*subject, *await quick(lambda: inner.diff(base, rules).blocks())])
        check = partial(self._check_it, version, rules, subject, bool(refused))
        self._checking.start(check, f"Checking {version.folder.name}")

    async def _check_it(
        self, version: Version, rules: inner.Rules, subject: Sequence[Block], refuses: bool
    ) -> None:
        ask = self._bench.prover.ask
        if not refuses and (causes := await ask(prover.refusals, *version)):
            self._refusals.show(_refusal("some cases", causes[0]))
        self._findings = findings = await ask(prover.findings, *version)
        self._check.show([*remark(rules.name), *_findings(findings)])
        self._offer_remedies(findings)
        self._messages.show([_outcome(findings), *message_blocks(rules.warnings)])
        grave = (finding for finding in findings if finding.severity != "info")
        await self._mark(list(dict.fromkeys([*grave, *rules.warnings])))

        async def prove() -> None:
            self._direction.show([*subject, *await ask(prover.direction, *version)])

        self._proving.start(prove, f"Proving what {version.folder.name} does")

    def _offer_remedies(self, findings: Sequence[inner.Diagnostic]) -> None:
        moved = (name for finding in findings for name in _MOVED_EXAMPLE.findall(finding.hint))
        with self._remedies:
            for name in dict.fromkeys(moved):
                text = f"It is meant to move the examples of {name}"
                button(text, partial(self._supersede, name)).classes("wb-small")


def _flips(
    base: inner.Rules, rules: inner.Rules, file: str, sources: Sources
) -> tuple[int, Sequence[Block]]:
    """How many cases only the draft refuses, and what becomes of the verdicts."""
    if not file:
        return 0, remark("Choose a file of cases, to see whose verdict changes.")
    try:
        calculation = calculate(rules, base, sources.arguments(file))
    except inner.RuleEngineError as error:
        return 0, message_blocks(error.diagnostics)
    compared = calculation.whole
    assert isinstance(compared, inner.Comparison)
    refused = (compared["old.verdict"] != "error") & (compared["new.verdict"] == "error")
    _, *rest = compared.totals.blocks()
    cases = counted(len(refused), "case")
    title = Paragraph(Span(f"{base.name} → {rules.name}, {cases} of {file}", "strong"))
    said = calculation.messages()
    # The first error tells the cause. Thirty would hide the verdicts.
    shown = [diagnostic for diagnostic in said[:1] if diagnostic.severity == "error"]
    if not (flips := compared.flips().blocks()):
        flips, rest = rest[:2], rest[2:]
    more = Details("More on these cases", [*rest, *message_blocks(said[len(shown) :])])
    errors = compared.totals.verdicts["error"]
    count = [Paragraph(Span(f"Refused: {counted(errors, 'case')}", "error"))] if errors else []
    return int(refused.sum()), [title, *count, *message_blocks(shown), *flips, more]


def _refusal(which: str, example: str = "") -> list[Block]:
    said = f"the change refuses {which} that had a verdict before. No proof covers them"
    hint = f"for example, {example}" if example else ""
    return message_blocks([inner.Diagnostic(said, hint=hint, severity="warning")])


def _outcome(findings: Sequence[inner.Diagnostic]) -> Paragraph:
    counts = Counter[str](finding.severity for finding in findings)
    kinds = [kind for kind in ("error", "warning") if counts[kind]]
    if not kinds:
        return Paragraph("The rules load, and the check finds no fault.", "wb-message is-good")
    found = Span(" and ".join(counted(counts[kind], kind) for kind in kinds), "strong", "check")
    return Paragraph(
        ["The rules load, but the check finds ", found, "."], f"wb-message is-{kinds[0]}"
    )


def _findings(findings: Sequence[inner.Diagnostic]) -> list[Block]:
    grave = message_blocks([finding for finding in findings if finding.severity != "info"])
    notices = message_blocks([finding for finding in findings if finding.severity == "info"])
    sound = Paragraph("No error and no warning.", "wb-message is-good")
    return [*(grave or [sound]), *([Details("Notices", notices)] if notices else [])]
