"""A seal, and what it is held against. The page's address names all of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

_BETWEEN_FOLDERS = "|"


@dataclass(frozen=True)
class Question:
    """`originals` are the folders with the files of its model or its records."""

    seal: str
    key: str = ""
    fingerprint: str = ""
    originals: Sequence[str] = ()

    @classmethod
    def from_address(cls, parts: Mapping[str, str]) -> "Question":
        seal, key, fingerprint, folders = (
            parts.get(name, "") for name in ("seal", "key", "fingerprint", "originals")
        )
        originals = list(filter(None, folders.split(_BETWEEN_FOLDERS)))
        return cls(seal, key, fingerprint.strip(), originals)

    def address(self) -> dict[str, str]:
        return vars(self) | {"originals": _BETWEEN_FOLDERS.join(self.originals)}
