"""The table through which Python offers readers and functions to clauses."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ..sheets.account import Account
from ..sheets.files import LargeFile


@dataclass(frozen=True)
class DataFile:
    """One file of a data input, or its inline rows as CSV, with the options given beside it.

    A large file stays on the disk until its `content` is asked for. Its reader adds to
    `accounts` what became of the file's rows and columns.
    """

    name: str
    source: bytes | LargeFile = field(repr=False)
    options: Mapping[str, str] = field(default_factory=dict)
    accounts: list[Account] = field(default_factory=list, repr=False, compare=False)

    @property
    def content(self) -> bytes:
        return self.source if isinstance(self.source, bytes) else self.source.content()

    def sha256(self) -> str:
        if isinstance(self.source, bytes):
            return hashlib.sha256(self.source).hexdigest()
        return self.source.files.sha256(self.source.name)


Reader = Callable[[Sequence[DataFile]], object]
"""Makes one value of a data input's parts. Bad content raises `InputError`."""


@dataclass(frozen=True)
class CountingReader:
    """A reader of more files than a seal can hold, named by a folder or a pattern.

    `count` makes of them what JSON can hold. That is sealed, and is the one part that `read` gets.
    """

    count: Callable[[Sequence[DataFile]], dict[str, Any]]
    read: Reader

    def __call__(self, parts: Sequence[DataFile]) -> object:
        return self.read([DataFile(parts[0].name, json.dumps(self.count(parts)).encode())])


@dataclass(frozen=True)
class HostFunction:
    """A named function of one data value and some numbers.

    `call(data, *numbers)` gets each number in the unit of `parameters` and answers in `unit`.
    Without `along`, the numbers are arrays that broadcast together and the answer broadcasts with
    them. With it, they are floats and the answer has one axis for each dimension named. Answers of
    unequal length are filled up as `pad` says, which must add nothing to the rule's sums.
    `InputError` refuses the cases that need the answer.
    """

    call: Callable[..., Any]
    description: str
    reader: str
    parameters: tuple[str, ...] = ()
    unit: str = ""
    along: tuple[str, ...] = ()
    pad: Literal["edge", "zero"] = "edge"
    boolean: bool = False


@dataclass(frozen=True)
class Host:
    readers: Mapping[str, Reader] = field(default_factory=dict)
    functions: Mapping[str, HostFunction] = field(default_factory=dict)
