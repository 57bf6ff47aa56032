"""An edition: its items with every amendment applied, typed and in order of use."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from ..language.diagnostics import Diagnostic, InputError, suggestion
from ..language.syntax import Node, names
from .confirmations import Confirmation, digest_of
from .folders import Layer
from .form import Axis, Field, Form, LookAlike
from .host import Host
from .items import (
    Change,
    Definition,
    Dimension,
    Example,
    Input,
    Item,
    Output,
    Superseded,
    Value,
    expressions_of,
)

Some = TypeVar("Some", bound=Item)


@dataclass(frozen=True, eq=False)
class Edition:
    """`written` holds the items as read and `items` the same with types, both in clause order.

    `uses` gives the names that each item uses directly, every name after those it uses.
    `asks` adds the suppliable values of which it only asks whether they were given.
    `calls` holds, without types, the items that calls of functions have added to the written ones.
    `renames` gives the present name of each item that an amendment has renamed. `own_names`
    leads back to its own names, where it has taken over those of another edition.
    """

    name: str
    title: str = ""
    description: str = ""
    in_force: str = ""
    caution: str = ""
    """It is among the `notices` too."""
    look_alikes: tuple[LookAlike, ...] = field(default=(), repr=False)
    digest: str = ""
    notices: tuple[str, ...] = ()
    warnings: tuple[Diagnostic, ...] = field(default=(), repr=False)
    written: Mapping[str, Item] = field(default_factory=dict, repr=False)
    items: Mapping[str, Item] = field(default_factory=dict, repr=False)
    calls: Mapping[str, Definition] = field(default_factory=dict, repr=False)
    uses: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)
    asks: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)
    outputs: tuple[Output, ...] = field(default=(), repr=False)
    changes: tuple[Change, ...] = field(default=(), repr=False)
    examples: tuple[Example, ...] = field(default=(), repr=False)
    superseded: tuple[Superseded, ...] = field(default=(), repr=False)
    renames: Mapping[str, str] = field(default_factory=dict, repr=False)
    own_names: Mapping[str, str] = field(default_factory=dict, repr=False)
    example: Mapping[str, str] = field(default_factory=dict, repr=False)
    layers: tuple[Layer, ...] = field(default=(), repr=False)
    host: Host = field(default_factory=Host, repr=False)
    confirmations: tuple[Confirmation, ...] = field(default=(), repr=False)
    """All that were found, whichever edition they are of."""
    keeps_rounding: bool = field(default=False, repr=False)
    """Only to replay a seal from before 0.3.0, when terms that cancel did not give 0."""

    @property
    def paths(self) -> list[str]:
        """The rule files, which no output may replace."""
        return [f"{layer.folder}/{name}" for layer in self.layers for name in layer.files]

    @property
    def printed(self) -> str:
        """The name of the edition whose print these rules encode, without its alternatives."""
        return re.split("[+#]", self.name)[0]

    @cached_property
    def confirmed(self) -> dict[str, list[Confirmation]]:
        """Those of the confirmations that hold, by item."""
        found: dict[str, list[Confirmation]] = {}
        for one in self.confirmations:
            item = self.written.get(one.name)
            if one.rules == self.printed and item and one.digest == digest_of(item):
                found.setdefault(one.name, []).append(one)
        return found

    def all(self, kind: type[Some]) -> dict[str, Some]:
        return {name: item for name, item in self.items.items() if isinstance(item, kind)}

    def get(self, name: str, kind: type[Some]) -> Some:
        if not isinstance(item := self.items.get(name), kind):
            what = "defined" if item is None else f"a {kind.__name__.lower()}"
            hint = suggestion(name, self.all(kind))
            if name in self.renames:
                hint = f"it has been renamed to `{self.renames[name]}`"
            raise InputError(Diagnostic(f"`{name}` is not {what} in {self.name}", hint=hint))
        return item

    def expressions(self) -> list[Node]:
        return [node for item in self.items.values() for node in expressions_of(item)]

    def upstream(self, names: Iterable[str], stop: str = "") -> list[str]:
        """These names and all that they use, each after those it uses, and not past `stop`."""
        found = set(names)
        for name in reversed(list(self.uses)):
            if name in found and name != stop:
                found.update(self.uses[name])
        return [name for name in self.uses if name in found]

    def downstream(self, names: Iterable[str]) -> set[str]:
        found = set(names)
        for name, used in self.uses.items():
            if found.intersection(used):
                found.add(name)
        return found

    @cached_property
    def needing_a_model(self) -> set[str]:
        """The numbers that only a model gives, and those that cannot be computed without them."""
        found, lacking = set[str](), set[str]()
        for item in (self.items[name] for name in self.uses):
            if isinstance(item, Definition) and item.type.kind == "number":
                cells = (cell for row in item.body.cells for cell in row if isinstance(cell, Node))
                if all(lacking.intersection(names(cell)) for cell in cells):
                    found.add(item.name)
                    lacking |= {item.name} if item.model_only or not item.suppliable else set()
            elif isinstance(item, Input) and item.model_only:
                found.add(item.name)
                lacking.add(item.name)
        return found

    def is_typed(self, name: str) -> bool:
        """Whether a case that gives it is not overruling the rules, which could not compute it."""
        return isinstance(self.items[name], Input) or name in self.needing_a_model

    def field(self, name: str) -> Field:
        item = self.get(name, Value)
        return Field(
            name,
            item.type.kind,
            item.type.unit,
            item.unit_required,
            item.type.labels,
            tuple(Axis(dim, self.get(dim, Dimension).members) for dim in item.dims),
            item.bounds,
            item.type.reader,
            item.aliases,
            item.description,
            item.default or ("the rule's own" if item.default_rows else "")
            if isinstance(item, Input)
            else "",
            not self.is_typed(name),
            item.model,
            item.reach if isinstance(item, Input) else 0.0,
        )

    @property
    def form(self) -> Form:
        definitions = self.all(Definition)
        given = [*self.all(Input), *(name for name, d in definitions.items() if d.suppliable)]
        fields = {name: self.field(name) for name in given}
        reserved = frozenset(definitions) - set(fields)
        apart = {name: fields.pop(name) for name in given if self.get(name, Value).model_only}
        return Form(self.name, fields, reserved, self.example, apart, self.look_alikes)
