"""Choosing rules."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Self

from nicegui import ui

from ..api import inner
from .folder import inside
from .widgets import FIELD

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


def undated(rules: str, known: Known) -> str:
    """Without the edition, which a contract date then chooses."""
    if rules.startswith("./"):
        parent = PurePosixPath(rules).parent
        return f"./{parent}" if parent.name and rules in known.editions else rules
    name, plus, amendment = rules.partition("+")
    return f"{name.partition('@')[0]}{plus}{amendment}"


class RulesSelect(ui.select):
    """Each name is listed with its title."""

    def __init__(self, label: str, optional: bool = False) -> None:
        super().__init__([], label=label, clearable=optional)
        self._offered = ""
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
        self._offered = chosen
        self.set_options(options, value=chosen or None)

    def when_chosen(self, action: Callable[[str], None]) -> Self:
        """It is called when the user has chosen, and not when the page has."""

        def changed() -> None:
            if (rules := self.value or "") != self._offered:
                self._offered = rules
                action(rules)

        return self.on_value_change(changed)
