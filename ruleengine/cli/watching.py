"""Runs a command again whenever its rules or its input files change."""

import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from ..language.diagnostics import InputError, RuleEngineError
from ..rulebook.catalog import Catalog
from .streams import complain, say

POLL_SECONDS = 0.3


def _rules(specs: Sequence[str]) -> object:
    try:
        return [Catalog().layers(spec) for spec in specs]
    except RuleEngineError as error:
        return str(error)


def _stamp(name: str) -> object:
    try:
        status = Path(name).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def keep_running(
    once: Callable[[list[str]], int], specs: Sequence[str], cases: str | None
) -> NoReturn:
    """`once` adds the files that it reads to the list it is given. A fault ends only that run."""
    if cases == "-":
        raise InputError("--watch needs a file of cases, not standard input")
    while True:
        rules, read = _rules(specs), [cases] if cases else []
        before = {name: _stamp(name) for name in read}
        try:
            once(read)
        except RuleEngineError as error:
            complain(error.diagnostics)
        stamps = {name: _stamp(name) for name in read} | before
        sys.stdout.flush()
        say(f"\n{time.strftime('%H:%M:%S')} watching for changes; Ctrl-C ends\n")
        while _rules(specs) == rules and all(_stamp(name) == was for name, was in stamps.items()):
            time.sleep(POLL_SECONDS)
