"""Where in a finite element model to look for hot spots."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np
import polars as pl

from ...cases.calculation_file import keys_of_file
from ...cases.job import Job
from ...cases.model_key import NamedModel
from ...cases.names import Names
from ...cases.screening import Ranking, rank
from ...compiler.plan import Plan
from ...document.model import Block
from ...document.pages import PAGE_SUFFIXES, write_page
from ...document.saving import TABLE_SUFFIXES, checked_suffix, write_bytes
from ...language.arrays import Array
from ...language.diagnostics import Diagnostic, InputError, suggestion
from ...models.stress_table import SURFACES
from ...reporting import screening
from ...reporting.accounts import assumptions
from ...reporting.table_files import print_table, write_table
from ...rulebook.edition import Edition
from ...rulebook.items import Value
from ..arguments import Spec
from ..printable import Printable
from .editions import Share

SUFFIXES = (*TABLE_SUFFIXES, ".vtu", ".png", *PAGE_SUFFIXES)


def model_of(job: Job, edition: Edition) -> NamedModel:
    model = keys_of_file(job.source, job.files, job.options, Names(edition.form).field).model
    if not model:
        hint = "give a case file with `model: {files: [hull.bdf, hull.op2], …}`"
        raise InputError(Diagnostic("the cases name no finite element model", hint=hint))
    return replace(model, folder=Path(str(job.source)).parent)


def screened(share: Share, plan_of: Callable[[Sequence[str]], Plan]) -> "Screening":
    job, edition = share.job, share.edition
    model = model_of(job, edition)
    plan = plan_of(job.want or [output.name for output in edition.outputs[:1]])
    if [edition.get(column.name, Value).type.kind for column in plan.columns] != ["number"]:
        raise InputError("a screening ranks by one number: name it with --want")
    return Screening(rank(plan, share.cases, model, job.files), job, edition)


class Screening(Printable):
    """What `Rules.screen` gives. It prints the worst peaks.

    Attributes:
        warnings: What was doubtful in reading the files.
        assumed: What the files do not say and was taken, and what was passed over.
    """

    _title = "Screening"

    def __init__(self, ranking: Ranking, job: Job, edition: Edition) -> None:
        self._ranking, self._job, self._edition = ranking, job, edition
        self.warnings: Sequence[Diagnostic] = ranking.warnings
        self.assumed = assumptions(ranking.accounts)

    def blocks(self) -> Sequence[Block]:
        return list(screening.summary(self._ranking, self._edition.name))

    def frame(self) -> pl.DataFrame:
        """A row for each shell, with its worse surface. The worst comes first."""
        return self._ranking.frame

    def peaks(self) -> pl.DataFrame:
        """The rows of the local peaks that no hot spot of the list is near."""
        return self._ranking.peaks

    def __getitem__(self, name: str) -> Array:
        """A column of the frame, such as `element` or `damage`."""
        columns = {series.name.partition(" [")[0]: series for series in self.frame()}
        if name not in (*columns, *self.frame().columns):
            message = f"a screening has no column `{name}`"
            raise InputError(Diagnostic(message, hint=suggestion(name, columns)))
        return columns[name.partition(" [")[0]].to_numpy()

    def write(self, path: Spec | IO[bytes], format: str = "csv") -> None:
        """Writes the table, the mesh with its values, or pictures of it.

        Args:
            path: Ends in .csv, .tsv, .json, .parquet or .xlsx for the table, in .vtu for ParaView,
                in .png for one picture, or in .html or .pdf for the peaks with several. Or it is
                a binary stream, for the table.
            format: For a stream: csv, tsv or json.
        """
        if not isinstance(path, str | os.PathLike):
            print_table([self.frame()], format, path)
            return
        suffix, inputs = checked_suffix(path := os.fspath(path), SUFFIXES), self._job.paths()
        if suffix in PAGE_SUFFIXES:
            write_page(path, screening.page(self._ranking, self._job, self._edition), inputs)
        elif suffix == ".vtu":
            write_bytes(path, self._vtu(), inputs)
        elif suffix == ".png":
            from ...document.mesh_charts import coloured_png

            write_bytes(path, coloured_png(next(screening.views(self._ranking))[1]), inputs)
        else:
            about = {"Rules": self._edition.name, "Caution": screening.CAUTION}
            write_table([self.frame()], path, inputs=inputs, about=lambda: about)

    def _vtu(self) -> bytes:
        from ...models.vtu import vtu_bytes

        ranking, mesh = self._ranking, self._ranking.mesh
        name, worse = ranking.column.partition(" [")[0], np.full(len(mesh.elements), np.nan)
        worse[ranking.order] = self[ranking.column]
        surfaces = {f"{name}.{own}": ranking.values[at] for at, own in enumerate(SURFACES)}
        others = {"element": mesh.elements, "thickness": mesh.thickness}
        others["peak"] = np.isin(mesh.elements, self.peaks()["element"].to_numpy())
        return vtu_bytes(mesh, {name: worse, **surfaces, **others})
