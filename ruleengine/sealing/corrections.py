"""What has been corrected since a seal was made, and what that does to its results."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..cases.departures import Departure
from ..cases.job import Run
from ..compiler.plan import lowering_of, make_plan
from ..document.numbers import counted, number
from ..evaluation.result import Outcome
from ..reporting.departures import turned_verdicts
from ..rulebook.assembly import assemble

RELATIVE, ABSOLUTE = 1e-9, 1e-12
FITTING = "a value from an earlier calculation is computed for the case that takes it"
CANCELLING = "terms that cancel give 0"


def as_of_today(run: Run, departures: Sequence[Departure]) -> tuple[Run, list[str]] | None:
    """The same job with every correction made, and those corrections. None if it has them all."""
    job, edition, shipped = run.job, run.outcome.edition, departures[0].shipped
    before = as_of_today(job.taken, departures[1:]) if job.taken else None
    corrected = list(before[1]) if before else []
    corrected += [FITTING] if job.taken and job.as_they_are else []
    corrected += [CANCELLING] if edition.keeps_rounding else []
    if shipped and shipped.release:
        layers = shipped.today.layers
        own = edition.layers[len(layers) :]
        edition = assemble([*layers, *own], edition.host) if own else shipped.today
        corrected += shipped.corrected
    elif not (before or corrected):
        return None
    job = replace(job, taken=before[0] if before else job.taken, as_they_are=False)
    plan = make_plan(lowering_of(replace(edition, keeps_rounding=False)), job.want)
    return job.run(plan), list(dict.fromkeys(corrected))


def moves(then: Outcome, now: Outcome) -> str:
    """How the results differ, or nothing."""
    moved, example = then.verdicts != now.verdicts, ""
    for name in (name for name in then.plan.values if name in now.plan.values):
        was, is_ = then.values(name), now.values(name)
        if was.dtype.kind != "f" or was.shape != is_.shape:
            continue
        differs = ~np.isclose(was, is_, RELATIVE, ABSOLUTE, equal_nan=True)
        moved |= differs.any(0)
        with np.errstate(all="ignore"):
            sizes = np.nan_to_num(np.abs(is_ / was - 1), posinf=0) * differs
        if not example and sizes.max() > 0:
            at = np.unravel_index(sizes.argmax(), sizes.shape)
            old, new = (number(float(values[at])) for values in (was, is_))
            example = f"{name} of {then.cases.ids[int(at[1])]} from {old} to {new}"
    if not moved.any():
        return ""
    count = f"{counted(int(moved.sum()), 'case')} moved"
    return "; ".join(filter(None, (count, example, turned_verdicts(then, now))))
