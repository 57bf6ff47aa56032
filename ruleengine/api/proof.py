"""Claims about every case."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..document.model import Block, Paragraph, Span, Table
from ..language.diagnostics import InputError
from .arguments import Spec, several
from .printable import Printable
from .rules import Rules, loaded

_TONES = {"proved": "pass", "counterexample": "fail", "undecided": "notice"}


def prove(
    old: Rules | Spec,
    new: Rules | Spec,
    claim: str,
    given: str | Sequence[str] = (),
    timeout: float = 20,
) -> "Proof":
    """Proves a claim for every input, or finds a counterexample.

    Args:
        old, new: Loaded rules, or what `load` takes.
        claim: A condition such as `"new.damage <= old.damage"`.
        given: Conditions that narrow the cases.
        timeout: The time limit in seconds.
    """
    from ..proof.prove import prove as attempt

    if not 0 < timeout < float("inf"):
        raise InputError("--timeout must be a number of seconds")
    before, after = loaded(old)._edition, loaded(new)._edition
    found = attempt(before, after, claim, several(given), timeout)
    return Proof(found.verdict, found.reason, found.case, found.values, before.paths + after.paths)


class Proof(Printable):
    """What `prove` gives.

    Attributes:
        verdict: `proved`, `counterexample` or `undecided`.
        reason: How far the verdict goes, or why there is none.
        case: A counterexample's inputs, by column name.
        values: The claim with the counterexample's numbers put in.
    """

    _title = "Proof"

    def __init__(
        self, verdict: str, reason: str, case: Mapping[str, str], values: str, rule_files: list[str]
    ) -> None:
        self.verdict, self.reason, self.case, self.values = verdict, reason, dict(case), values
        self._rule_files = rule_files

    @property
    def ok(self) -> bool:
        """Whether the claim is proved."""
        return self.verdict == "proved"

    def __repr__(self) -> str:
        inputs = (f"  {name}: {text}" for name, text in self.case.items())
        return "\n".join(filter(None, [f"{self.verdict}: {self.reason}", *inputs, self.values]))

    def blocks(self) -> Sequence[Block]:
        opening = Paragraph([Span(self.verdict, _TONES[self.verdict]), f": {self.reason}"])
        if not self.case:
            return [opening]
        return [opening, Table([], list(self.case.items())), Paragraph(self.values)]

    def to_dict(self) -> dict[str, Any]:
        """What `ruleengine prove --format json` prints."""
        return {key: getattr(self, key) for key in ("verdict", "reason", "case", "values")}

    def write_case(self, path: Spec) -> None:
        """Writes the counterexample as a case file.

        Args:
            path: Ends in .yaml, or as a table of results does.
        """
        from ..reporting.template import write_case

        if self.verdict != "counterexample":
            raise InputError(f"there is no counterexample to write: the claim is {self.verdict}")
        write_case({"id": "counterexample", **self.case}, os.fspath(path), self._rule_files)
