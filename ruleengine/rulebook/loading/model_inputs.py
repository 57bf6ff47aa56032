"""Whether the values that a finite element model is to give have the shape for it."""

from collections.abc import Iterator, Mapping

from ...language.diagnostics import Diagnostic
from ...language.units import parse_unit
from ..form import COMPONENTS
from ..items import Dimension, Input, Item, Plot, Value, is_givable

_STRESSES = ("stress", "centre_stress", "rod_stress")


def misfits(items: Mapping[str, Item]) -> Iterator[Diagnostic]:
    values = [item for item in items.values() if isinstance(item, Value)]
    distances = [item for item in values if item.model == "distance"]
    for item in values:
        if (item.model or item.model_only) and (cause := _misfit(item, distances, items)):
            yield item.diagnostic(f"a model cannot give `{item.name}`: {cause}")
        elif isinstance(item, Input) and item.reach and item.model != "distance":
            yield item.diagnostic("`reach` belongs to an input with `model: distance`")
    for plot in items.values():
        if isinstance(plot, Plot) and plot.kind == "read_out" and not distances:
            yield plot.diagnostic(f"`{plot.name}` needs an input with `model: distance`")


def _misfit(item: Value, distances: list[Value], items: Mapping[str, Item]) -> str:
    dims = [dim for name in item.dims if isinstance(dim := items.get(name), Dimension)]
    example = "MPa" if item.model in _STRESSES else "mm"
    if not item.model:
        return "say with `model` what it is"
    if not is_givable(item) or item.type.unit.powers != parse_unit(example).powers:
        return f"it must be an input or suppliable, with a unit such as {example}"
    if item.model == "distance":
        if len(dims) != 1 or item is not distances[0]:
            return "one value gives the distances, over one dimension for the elements"
        if dims[0].is_open != (isinstance(item, Input) and item.reach > 0):
            return f"either `{dims[0].name}` lists its members, or a `reach` says how far to read"
        return ""
    if item.model not in _STRESSES:
        return "it has no dimensions" if dims else ""
    along = {name for one in distances for name in one.dims} & set(item.dims)
    components = [dim for dim in dims if dim.members == COMPONENTS]
    if len(along) != (item.model == "stress"):
        return "only a `stress` runs over the elements of the `distance`, and it must"
    if len(components) != (item.model != "rod_stress"):
        return "only the stress of a shell runs over the members xx, yy and xy, and it must"
    return "" if len(dims) > len(along) + len(components) else "it runs over no load cases"
