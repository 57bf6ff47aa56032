"""What verifying a seal finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from ..language.diagnostics import Remedy


@dataclass(frozen=True)
class Finding:
    """A `caution` is no sign of tampering, but something that a surveyor must know."""

    state: Literal["ok", "caution", "FAILED"]
    subject: str
    text: str
    remedy: Remedy | None = None

    def advised(self, names: Mapping[str, str]) -> str:
        """The text and its advice. `names` holds what a front end calls each setting."""
        return self.text + (self.remedy.advice(names[self.remedy.setting]) if self.remedy else "")
