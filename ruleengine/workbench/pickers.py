"""Choosing rules, by name or by contract date."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from nicegui import ui

from ..api import inner
from .folder import inside
from .widgets import FIELD, box

_FIRST_SHOWN = "csr-bc@"


@dataclass(frozen=True)
class Known:
    """The shipped rules and those of the folder, by what `load` takes."""

    titles: Mapping[str, str]
    editions: list[str]
    drafts: list[str]


def known_rules() -> Known:
    listed = inner.list_rules(".", opened=inside).to_dict()
    every = [*listed["shipped"], *listed["own"]]
    # Where nothing else decides, the last edition is taken.
    shipped = sorted(listed["shipped"], key=lambda one: one["rules"].startswith(_FIRST_SHOWN))
    ranked = [*shipped, *listed["own"]]
    return Known(
        {one["rules"]: one["title"] for one in every},
        [one["rules"] for one in ranked if "+" not in one["rules"] and not one.get("draft")],
        [one["rules"] for one in listed["own"] if one["draft"]],
    )


def dated(rules: str, date: str) -> str:
    """The edition of the same rule set that is in force at a date, with the same alternative."""
    if not (rules and date):
        return rules
    if rules.startswith("./"):
        parent = PurePosixPath(rules).parent
        return f"./{parent}@{date}" if parent.name else f"{rules}@{date}"
    name, plus, amendment = rules.partition("+")
    return f"{name.partition('@')[0]}@{date}{plus}{amendment}"


class RulesSelect(ui.select):
    """Each name is listed with its title."""

    def __init__(self, label: str, optional: bool = False) -> None:
        super().__init__([], label=label, clearable=optional)
        self.props(FIELD).classes("wb-rules-select")
        self.add_slot(
            "option",
            """<q-item v-bind="props.itemProps"><q-item-section>
              <q-item-label>{{ props.opt.label.split("\\n")[0] }}</q-item-label>
              <q-item-label caption>{{ props.opt.label.split("\\n")[1] }}</q-item-label>
            </q-item-section></q-item>""",
        )
        self.add_slot(
            "selected-item",
            """<span class="ellipsis">{{ props.opt.label.split("\\n")[0] }}</span>""",
        )

    def offer(self, titles: Mapping[str, str], chosen: str) -> None:
        titles = {**titles, chosen: titles.get(chosen, "")} if chosen else titles
        options = {name: f"{name}\n{title}" for name, title in titles.items()}
        self.set_options(options, value=chosen or None)


class RulesPicker:
    """`changed` is called when the user has chosen, and not when the page has."""

    def __init__(self, label: str, changed: Callable[[], None], optional: bool = False) -> None:
        self._changed, self._known, self._quiet = changed, Known({}, [], []), False
        with box("wb-picker"):
            self._select = RulesSelect(label, optional).on_value_change(self._named)
            self._date = ui.input("or by contract date", on_change=self._dated)
            self._date.props(f"{FIELD} type=date debounce=500 max=9999-12-31")

    @property
    def value(self) -> str:
        return dated(self._select.value or "", self._date.value or "")

    def offer(self, known: Known, chosen: str) -> None:
        name, _, rest = chosen.rpartition("@")
        date = rest.partition("+")[0] if name and chosen not in known.titles else ""
        same = (title for title in known.titles if dated(title, date) == chosen)
        self._known, self._quiet = known, True
        self._select.offer(known.titles, next(same, chosen))
        self._date.set_value(date)
        self._date.set_enabled(bool(chosen) and chosen not in known.drafts)
        self._quiet = False

    def resolved(self, name: str) -> None:
        """Shows which edition the date has led to."""
        if self._date.value:
            own = (
                title
                for title in self._known.titles
                if dated(title, self._date.value) == self.value
            )
            found = [
                text for text in own if text == name or name.endswith(f"@{text.split('/')[-1]}")
            ]
            self._quiet = True
            self._select.set_value(found[0] if found else self._select.value)
            self._quiet = False

    def _named(self) -> None:
        if not self._quiet:
            self.offer(self._known, self._select.value or "")
            self._changed()

    def _dated(self) -> None:
        if not self._quiet:
            self._changed()
