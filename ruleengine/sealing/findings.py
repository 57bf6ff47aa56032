"""What verifying a seal finds."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """A `caution` is no sign of tampering, but something that a surveyor must know."""

    state: Literal["ok", "caution", "FAILED"]
    subject: str
    text: str
