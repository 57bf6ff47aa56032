"""How a file was read, and what the user can say to have it read otherwise."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nicegui import ui

from ...api import inner
from ...document.model import Block
from .. import folder
from ..calculation import Sources
from ..case_file import CaseFile
from ..pickers import Known, RulesSelect
from ..widgets import FIELD, View, box, heading, keep_focus, message_blocks
from .set_values import set_values

_DECIMALS = {"": "as the file shows", ".": "point: 1.5", ",": "comma: 1,5"}


@dataclass(frozen=True)
class HowRead:
    """`first` holds the errors that may show what is still to be chosen. `account` is what
    `inspect` says, or why the file is refused."""

    rules: inner.Rules
    preview: inner.Preview
    first: Sequence[inner.Diagnostic]
    account: Sequence[Block]

    @classmethod
    def of(
        cls,
        case_file: CaseFile,
        rules: inner.Rules,
        sources: Sources,
        errors: Sequence[inner.Diagnostic],
    ) -> "HowRead":
        preview = inner.preview_of(rules, case_file.source, sources.opened)
        first, blocks = preview.errors or errors[:3], list[Block]()
        try:
            found = rules.inspect(case_file.source, opened=sources.opened)
            said, blocks = [*found.errors, *found.warnings], [*found.blocks()]
        except inner.RuleEngineError as error:
            said = list(error.diagnostics)
        others = [diagnostic for diagnostic in said if diagnostic not in first]
        return cls(rules, preview, first, [*message_blocks(others), *blocks])

    @property
    def doubtful(self) -> int:
        """How many columns look like an input and are not read as one, or lack a unit."""
        return sum(bool(one["meant"] or one["needs_unit"]) for one in self.preview.columns)


class ReadingView:
    def __init__(
        self,
        reading: HowRead,
        case_file: CaseFile,
        known: Known,
        save: Callable[[inner.Changes], None],
    ) -> None:
        self._preview, self._case_file, self._save = reading.preview, case_file, save
        named = case_file.table.get("columns")
        self._mapped = {k: str(v) for k, v in named.items()} if isinstance(named, dict) else {}
        with box("wb-reading"):
            with box("wb-scroll"):
                View([*message_blocks(reading.first), *self._preview.blocks()], "marked")
                View(reading.account, "account")
            with box("wb-scroll wb-side") as side:
                if case_file.table:
                    self._columns()
                set_values(case_file, reading.rules, save)
                if case_file.table:
                    self._file()
                self._earlier(known)
        keep_focus(side)

    def _read_with(self, option: str, value: object) -> None:
        if (value or None) != (self._case_file.table.get(option) or None):
            self._save({"cases": self._case_file.with_table(**{option: value})})

    def _columns(self) -> None:
        heading("Columns and their units")
        found = {column["header"]: column for column in self._preview.columns}
        asked = [name for name, one in found.items() if one["needs_unit"] or not one["read_as"]]
        with box() as rows:
            for header in dict.fromkeys([*asked, *self._mapped]):
                self._column(header, found.get(header, {}))

        def add() -> None:
            if header := other.value:
                with rows:
                    self._column(header, found[header])
                other.set_options([name for name in other.options if name != header], value=None)

        rest = [header for header in found if header not in (*asked, *self._mapped)]
        other = ui.select(rest, label="Change another column", with_input=True, on_change=add)
        other.props(FIELD)

    def _column(self, header: str, column: Mapping[str, Any]) -> None:
        name, _, unit = self._mapped.get(header, "").removesuffix("]").partition(" [")
        name = name or column.get("read_as", "")

        def chosen() -> None:
            typed = (unit_field.value or "").strip()
            if (select.value or "", typed) != (name, unit):
                # A known column that is emptied would be read as before.
                meant = select.value or ("" if header in self._mapped else inner.IGNORE)
                meant += f" [{typed}]" if typed and meant not in ("", inner.IGNORE) else ""
                mapped = {**self._mapped, header: meant}
                self._read_with("columns", {key: text for key, text in mapped.items() if text})

        with box("wb-row wb-column"):
            choices = [column.get("meant"), name, inner.IGNORE, *self._preview.choices]
            options = list(dict.fromkeys(filter(None, choices)))
            select = ui.select(options, label=header, value=name or None, with_input=True)
            select.props(f"{FIELD} clearable").classes("wb-grow").on_value_change(chosen)
            if not name:
                meant = column.get("meant")
                select.props["placeholder"] = f"{meant}?" if meant else "carried along, not used"
            unit_field = ui.input("Unit", value=unit, placeholder=column.get("unit"))
            unit_field.props(FIELD).classes("wb-unit").set_visibility(
                name not in ("", inner.IGNORE)
            )
            unit_field.props["aria-label"] = f"Unit of {header}"
            unit_field.on("blur", chosen).on("keydown.enter", chosen)

    def _file(self) -> None:
        heading("The file")
        sheet, decimal, encoding = (
            str(self._case_file.table.get(key) or "") for key in ("sheet", "decimal", "encoding")
        )
        if sheets := list(filter(None, [*self._preview.sheets, sheet])):
            options = {"": "the one with the cases"} | {name: name for name in sheets}
            select = ui.select(options, label="Sheet", value=sheet).props(FIELD)
            select.on_value_change(lambda: self._read_with("sheet", select.value))
        marks = ui.select({decimal: decimal} | _DECIMALS, label="Decimal mark", value=decimal)
        marks.props(FIELD).on_value_change(lambda: self._read_with("decimal", marks.value))
        if not sheets:
            code = ui.input("Encoding", placeholder="as the file shows", value=encoding)
            for event in ("blur", "keydown.enter"):
                code.on(event, lambda: self._read_with("encoding", (code.value or "").strip()))
            code.props(FIELD)

    def _earlier(self, known: Known) -> None:
        heading("Take inputs from an earlier calculation")
        spec, path = self._case_file.preceding

        def chosen(_: object) -> None:
            earlier, names_rules = file.value or "", True
            # If it cannot be read, the calculation says why.
            with suppress(inner.RuleEngineError):
                if earlier:
                    own = CaseFile(earlier)
                    earlier, names_rules = own.source.as_posix(), bool(own.rules)
            if (earlier or path) and (rules.value or names_rules):
                self._save({"from": self._case_file.naming_preceding(rules.value or "", earlier)})

        files = [
            one for one in folder.files(folder.CASE_SUFFIXES) if Path(one) != self._case_file.path
        ]
        options = list(dict.fromkeys(filter(None, [*files, path])))
        file = ui.select(options, label="Its file", value=path or None, with_input=True)
        file.props(f"{FIELD} clearable").on_value_change(chosen)
        rules = RulesSelect("Its rules", optional=True).when_chosen(chosen)
        rules.offer(known.titles, spec)
