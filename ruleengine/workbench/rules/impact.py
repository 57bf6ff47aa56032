"""What a draft does, beside its editor. Messages and results come first, and proofs last."""

import re
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from functools import partial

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
        self._sources = Sources()
        self._messages = View(name="messages")
        with box() as self._parts:
            with box("wb-row"):
                heading("Verdicts").classes("wb-grow")
                self._file = ui.select([], label="Cases").props(FIELD).classes("wb-file")
            self._verdicts = View(name="flips")
            View([Heading("Does it go one way?", 2)])
            self._direction = View(name="direction")
            View([Heading("Redline", 2)])
            self._redline = View(name="redline")
            View([Heading("Check", 2, "check")])
            self._check, self._remedies = View(name="check"), box("wb-row")
        self._views = self._messages, self._verdicts, self._direction, self._check, self._redline
        self._work = Latest(self._parts, self._failed)
        self._file.on_value_change(lambda: self._draft and self.show(self._draft))
        ui.timer(WATCH_SECONDS, self._follow_the_disk, immediate=False)

    def _follow_the_disk(self) -> None:
        if self._draft and self._sources.have_changed():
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

    def fade(self) -> None:
        """An edit is on its way, and nothing that was asked before it may be shown."""
        self._work.cancel()
        self._remedies.clear()
        self._sources = Sources()
        for view in self._views:
            view.fade()

    def show(self, draft: inner.Draft) -> None:
        self._draft = draft
        self.fade()
        self._work.start(partial(self._follow, draft))

    def _failed(self, diagnostics: Sequence[inner.Diagnostic]) -> None:
        self._instead(message_blocks(diagnostics))

    def _instead(self, blocks: Sequence[Block]) -> None:
        for view in self._views:
            view.show(blocks if view is self._messages else [])
        self._parts.set_visibility(False)

    async def _follow(self, draft: inner.Draft) -> None:
        quick, ask = self._bench.quick, self._bench.prover.ask
        try:
            base, rules, unsaved = await quick(lambda: (draft.base, draft.load(), draft.unsaved))
        except inner.RuleEngineError as error:
            self._failed(error.diagnostics)
            await self._mark(error.diagnostics)
            return
        if not (unsaved or draft.folder.exists()):
            self._instead(remark("Nothing is changed yet. What an edit does will be shown here."))
            await self._mark([])
            return
        self._parts.set_visibility(True)
        warnings = message_blocks(rules.warnings)
        self._messages.show([Paragraph("The rules load. Checking…", "wb-message"), *warnings])
        self._direction.show(remark("Proving…"))
        self._check.show(remark("Checking…"))
        flips = partial(self._flips, base, rules, self._file.value, self._sources)
        self._verdicts.show(await quick(flips))
        await self._mark(rules.warnings)
        self._redline.show(await quick(lambda: inner.diff(base, rules).blocks()))
        findings = await ask(prover.findings, draft.folder, unsaved)
        self._check.show(_findings(findings))
        self._offer_remedies(findings)
        self._messages.show([_outcome(findings), *warnings])
        await self._mark(
            [*rules.warnings, *(finding for finding in findings if finding.severity != "info")]
        )
        self._direction.show(await ask(prover.direction, draft.folder, unsaved))

    def _offer_remedies(self, findings: Sequence[inner.Diagnostic]) -> None:
        moved = (name for finding in findings for name in _MOVED_EXAMPLE.findall(finding.hint))
        with self._remedies:
            for name in dict.fromkeys(moved):
                text = f"It is meant to move the examples of {name}"
                button(text, partial(self._supersede, name)).classes("wb-small")

    def _flips(
        self, base: inner.Rules, rules: inner.Rules, file: str | None, sources: Sources
    ) -> Sequence[Block]:
        if not file:
            return remark("Choose a file of cases, to see whose verdict changes.")
        try:
            calculation = calculate(rules, base, sources.arguments(file))
        except inner.RuleEngineError as error:
            return message_blocks(error.diagnostics)
        compared = calculation.whole
        assert isinstance(compared, inner.Comparison)
        first, *rest = compared.totals.blocks()
        said = calculation.messages()
        errors = message_blocks(
            [diagnostic for diagnostic in said if diagnostic.severity == "error"]
        )
        others = message_blocks(
            [diagnostic for diagnostic in said if diagnostic.severity != "error"]
        )
        if not (flips := compared.flips().blocks()):
            flips, rest = rest[:2], rest[2:]
        return [first, *errors, *flips, Details("More on these cases", [*rest, *others])]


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
