"""One case out of many, to ask what it would come to with other inputs."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import polars as pl

from ..evaluation.block import members_of
from ..evaluation.inputs import SETTINGS, Cases, Given, Key
from ..language.diagnostics import InputError
from ..rulebook.form import Field, Form
from ..rulebook.host import Host
from .data_inputs import DataSource
from .job import Job
from .names import Names, Target
from .reading import read_settings

CHANGED = "changed for this trial"


def keys_of(case: Cases, of: Field) -> list[Key]:
    """An input's columns, for the members that a single case has."""
    axes = []
    for axis in of.axes:
        members = members_of(case, axis.name, axis.members)
        absent = case.absent.get(axis.name, np.zeros((len(members), 1), bool))[:, 0]
        axes.append([text for text, lacks in zip(members, absent, strict=True) if not lacks])
    return [(of.name, members) for members in product(*axes)]


def one_case(
    job: Job, cases: Cases, position: int, settings: Mapping[str, object], form: Form, host: Host
) -> Cases:
    """No file is read again. A cell that could not be read refuses the case until it is set."""
    case = replace(cases.only(np.array([position])), carried=pl.DataFrame(), among=None)
    data = DataSource(SETTINGS, Path(), job.files, host.readers, job.options)
    typed = read_settings(settings, Names(form), data)
    if typed.own:
        raise InputError("a trial keeps its rules: evaluate the cases anew for another date")
    fixed = typed.given
    changed: dict[Key, Given] = {}
    for target, given in sorted(fixed.items(), key=lambda pair: -pair[0].members.count(None)):
        if not (keys := [key for key in keys_of(case, given.field) if target.covers(Target(*key))]):
            raise InputError(f"{case.ids[0]} has no `{given.column}`")
        changed |= dict.fromkeys(keys, given)
    changed = {key: replace(one, origin=CHANGED) for key, one in changed.items()}
    columns = {one.column for key, one in case.given.items() if key in changed}
    columns -= {one.column for key, one in case.given.items() if key not in changed}
    case = replace(
        case,
        given={**case.given, **changed},
        problems=tuple(
            problem for problem in case.problems if problem.column not in columns - {""}
        ),
        accounts=typed.accounts if fixed else (),
        warnings=(),
    )
    if case.ways:
        # What is tried holds on both surfaces of a model, and either may then be the worse.
        rest = {key: given for key, given in case.ways.given.items() if key not in changed}
        case = replace(case, ways=replace(case.ways, given=rest, settled=False))
    if job.taken:
        case = job.handover(job.taken.outcome, form, case).cases()
    return replace(case, given={**case.given, **changed})
