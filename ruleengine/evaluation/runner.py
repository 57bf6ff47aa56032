"""Cuts cases into cache-sized blocks and runs them on threads."""

import math
import os
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import compress
from threading import current_thread
from typing import Any, TypeVar

import numpy as np

from ..compiler.operations import FaultOperation, InputColumn, Lazy, MemberList, Operation, Shown
from ..compiler.program import Instruction, Program
from ..language.arrays import Array
from ..language.diagnostics import InputError
from .block import Block, CasesDiffer, Rows, SharedValues, members_of
from .inputs import Cases
from .pruning import pruned
from .routines import routines_of

BLOCK_VALUES = 524_288
"""About how many values the largest array of a block holds."""
_WIDE = 24
"""With more values a case than this, it may hold up to four times as many."""
MAX_CASE_VALUES = 2_000_000

T = TypeVar("T")
Part = TypeVar("Part")


def thread_count() -> int:
    asked = os.environ.get("RULEENGINE_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, int(asked)) if asked.isdecimal() else min(8, cores or 1)


def in_threads(job: Callable[[Part], T], parts: Sequence[Part]) -> list[T]:
    """Its own threads start no further ones, which would only wait for each other."""
    threads = min(thread_count(), len(parts))
    if threads <= 1 or current_thread().name.startswith(__name__):
        return list(map(job, parts))
    pool = ThreadPoolExecutor(threads, __name__)
    try:
        return list(pool.map(job, parts))
    finally:
        pool.shutdown(cancel_futures=True)


def _is_uniform(values: Array) -> bool:
    bits = _comparable(values[:64])
    return bool(
        (bits == bits[:1]).all() and (len(values) <= 64 or (_comparable(values) == bits[0]).all())
    )


def _comparable(values: Array) -> Array:
    if values.dtype == object:
        return np.fromiter(map(id, values), np.int64, len(values))
    return values.view(np.int64) if values.dtype.kind == "f" else values


class Runner:
    def __init__(self, program: Program, cases: Cases) -> None:
        self.program, self.cases = program, cases
        varying = {name for name, values in cases.columns() if not _is_uniform(values)}
        self.scope = SharedValues(frozenset(varying))
        self.lengths = dict.fromkeys(program.axes, 1)
        self._unlike: set[str] = set()
        """The dimensions to which two editions give different numbers of members."""
        seen: dict[str, int] = {}
        for op in program.extents:
            for dim, length in self._extents(op):
                self.lengths[dim] = max(length, self.lengths[dim])
                if seen.setdefault(dim, length) != length:
                    self._unlike.add(dim)

    def _extents(self, op: Operation) -> list[tuple[str, int]]:
        if isinstance(op, MemberList):
            return [(op.dim, len(op.steps or members_of(self.cases, op.dim, op.labels)))]
        axes = op.field.axes if isinstance(op, InputColumn) else ()
        return [(axis.name, len(members_of(self.cases, axis.name, axis.members))) for axis in axes]

    def _length(self, root: int, dim: str) -> int:
        if dim not in self.program[root].dims:
            return 1
        if dim not in self._unlike:
            return self.lengths[dim]
        beneath = (self._extents(self.program[slot].op) for slot in self.program.beneath([root]))
        return max((length for some in beneath for name, length in some if name == dim), default=1)

    def block(self, case: int) -> Block:
        """One case alone, with every value kept."""
        scopes = [self.scope, SharedValues(frozenset())]
        return Block(routines_of(self.program), self.cases, np.array([case]), scopes)

    def map_blocks(
        self, job: Callable[[Block], T], roots: Collection[int] = (), rows: Array | None = None
    ) -> list[T]:
        """Runs `job` on every block, of all cases or of `rows`. It may be cut short and rerun.

        A job that reads only `roots` names them, so that other values can be dropped early.
        """
        count, program = len(self.cases if rows is None else rows), self.program
        size, uses = self._block_size(program.instructions), _uses(program, roots)
        if roots and count > 2 * size:
            program = pruned(program, self.cases)
            uses = _uses(program, roots)
            size = self._block_size(compress(program.instructions, uses))
        size = math.ceil(count / math.ceil(count / size)) if count else size
        cuts = [slice(start, min(start + size, count)) for start in range(0, count, size)]
        blocks: list[Rows] = [*cuts] if rows is None else [rows[cut] for cut in cuts]

        def run(part: Rows) -> list[T]:
            with np.errstate(all="call", call=self.scope.watch):
                return self._run(program, job, part, [self.scope], uses)

        done = map(run, blocks) if self.program.data_axes else in_threads(run, blocks)
        return [result for results in done for result in results]

    def _block_size(self, instructions: Iterable[Instruction]) -> int:
        varying = (i for i in instructions if not i.inputs.isdisjoint(self.scope.varying))
        width = 1
        for dims, saving in {(i.dims, _saving(i.op)) for i in varying}:
            if (values := math.prod(self.lengths[dim] for dim in dims)) > MAX_CASE_VALUES:
                raise InputError(
                    f"the dimensions multiply to more than {MAX_CASE_VALUES:,} values a case"
                )
            width = max(width, values // saving)
        # Most steps of a wide program are narrow, and too few cases would leave them nothing to do.
        return max(1, BLOCK_VALUES // min(width, max(_WIDE, width // 4)))

    def _run(
        self,
        program: Program,
        job: Callable[[Block], T],
        rows: Rows,
        scopes: list[SharedValues],
        uses: list[int],
    ) -> list[T]:
        try:
            return [job(Block(routines_of(program), self.cases, rows, scopes, uses))]
        except CasesDiffer as differing:
            inputs = differing.inputs
        # Cases that agree on these inputs share the heavy work, as locations on one hull do.
        positions = positions_of(rows)
        keys = [
            _comparable(values[positions])
            for name, values in self.cases.columns()
            if name in inputs and len(values) > 1
        ]
        _, groups = np.unique(np.stack(keys, axis=1), axis=0, return_inverse=True)
        order = np.argsort(groups.ravel(), kind="stable")
        results: list[T] = []
        for group in np.split(positions[order], np.cumsum(np.bincount(groups.ravel()))[:-1]):
            results += self._run(
                program, job, group, [*scopes, SharedValues(scopes[-1].varying - inputs)], uses
            )
        return results

    def collect(self, roots: Sequence[int]) -> dict[int, Array]:
        """The values of these slots for all cases, as read-only arrays."""
        arrays: dict[int, Any] = {}
        for root in roots:
            instruction = self.program[root]
            shape = [self._length(root, dim) for dim in self.program.axes]
            kind: Any = np.uint8
            if isinstance(instruction.op, Shown):
                kind = np.float64 if instruction.op.kind == "number" else np.int16
            varies = instruction.inputs & self.scope.varying
            arrays[root] = np.empty((*shape, len(self.cases) if varies else 1), kind)

        def store(block: Block) -> tuple[Rows, dict[int, Array]]:
            single = {}
            for root, array in arrays.items():
                if (value := block[root]).size == 1 and array.shape[-1] > 1:
                    single[root] = value
                else:
                    array[..., block.rows if array.shape[-1] > 1 else slice(None)] = value
            return block.rows, single

        # A single value for a whole block is often that of all blocks, and then fills no memory.
        blocks = self.map_blocks(store, arrays)
        for root, array in arrays.items():
            parts = [(rows, single[root]) for rows, single in blocks if root in single]
            if len(parts) == len(blocks) and len({value.tobytes() for _, value in parts}) == 1:
                arrays[root] = np.full((*array.shape[:-1], 1), parts[0][1], array.dtype)
            else:
                for rows, value in parts:
                    array[..., rows] = value
        return {r: np.broadcast_to(a, (*a.shape[:-1], len(self.cases))) for r, a in arrays.items()}


def _saving(op: Operation) -> int:
    """A truth takes one byte, and a number eight. A fault is mostly one value for all members."""
    return 64 if isinstance(op, FaultOperation) else 8 if op in (Lazy.AND, Lazy.OR) else 1


def _uses(program: Program, roots: Collection[int]) -> list[int]:
    uses = [0] * len(program.instructions) if roots else []
    for root in roots:
        uses[root] += 1
    for slot in reversed(range(len(uses))):
        for arg in program[slot].args if uses[slot] else ():
            uses[arg] += 1
    return uses


def positions_of(rows: Rows) -> Array:
    return np.arange(rows.start, rows.stop) if isinstance(rows, slice) else rows
