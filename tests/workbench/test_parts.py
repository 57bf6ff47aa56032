import asyncio
import copy
import os
import time
from pathlib import Path

import pytest
import yaml
from places import ROOT

import ruleengine
from ruleengine import RuleEngineError
from ruleengine.document.html import fragment
from ruleengine.workbench import folder as own
from ruleengine.workbench import prover
from ruleengine.workbench.drafts import Drafts
from ruleengine.workbench.pickers import Known, undated
from ruleengine.workbench.rules import cells
from ruleengine.workbench.rules.book_view import book_of
from ruleengine.workbench.widgets import message_blocks


def texts(grid):
    return [[holder[at] for holder, at in row] for row in grid.rows]


@pytest.mark.parametrize(
    ("of", "table"),
    [
        (
            cells.of_table,
            {
                "by": "x",
                "across": "y",
                "columns": ["p", "q"],
                "rows": [["a", "1", "2"], ["b", "3", "4"]],
            },
        ),
        (
            cells.of_interpolation,
            {"by": ["x", "y"], "at": [["a", "b"], ["p", "q"]], "values": [["1", "2"], ["3", "4"]]},
        ),
    ],
)
def test_rows_and_columns_are_added_and_removed_in_place(of, table):
    table = copy.deepcopy(table)
    of(table).add_column(1)
    of(table).add_row(0)
    assert texts(of(table)) == [["a", "1", "", "2"], [""] * 4, ["b", "3", "", "4"]]
    of(table).remove_column(1)
    of(table).remove_row(0)
    assert texts(of(table)) == [[""] * 3, ["b", "", "4"]]
    assert [holder[at] for holder, at in of(table).headings[1:]] == ["", "q"]


def test_every_shipped_table_has_a_grid():
    grids = []
    for path in (ROOT / "rules").rglob("*.yaml"):
        clause = yaml.load(path.read_text("utf-8"), yaml.BaseLoader)
        grids += map(cells.of_table, clause.get("tables", {}).values())
        for item in clause.get("define", {}).values():
            if "interpolate" in item:
                grids.append(cells.of_interpolation(item["interpolate"]))
            elif isinstance(item.get("table"), dict):
                grids.append(cells.of_table(item["table"]))
    assert len(grids) > 20 and all(grids)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("csr-bc@rcn3", "csr-bc"),
        ("csr-bc@2006+other", "csr-bc+other"),
        ("./ours/2020", "./ours"),
        ("./drafts/mine", "./drafts/mine"),
    ],
)
def test_a_date_takes_the_place_of_the_edition(rules, expected):
    assert undated(rules, Known({}, ["./ours/2020"], [])) == expected


def test_unsaved_edits_outlive_the_program_and_a_broken_file_of_them_is_kept(folder, monkeypatch):
    monkeypatch.chdir(folder)
    own.enter(folder)
    drafts = Drafts()
    draft = drafts.start("csr-bc")
    draft.edit("material_factor", draft.item("material_factor") | {"formula": "1 +"})
    drafts.keep(draft)
    (broken := Path(".workbench/unsaved/broken.json")).write_text("{")
    later = Drafts()
    assert later.get("./draft").item("material_factor")["formula"] == "1 +"
    assert "broken.json cannot be opened" in later.faults[0].message and broken.exists()
    assert later.start("csr-bc").folder == Path("draft-2")
    assert later.discard(later.get("./draft")) == "csr-bc" and Drafts().unsaved() == []


def test_no_error_of_a_draft_takes_the_book_away(folder, monkeypatch):
    monkeypatch.chdir(folder)
    draft = Drafts().start("csr-bc")
    draft.edit("allowed_damage", {"formula": "2"})
    monkeypatch.setattr(draft, "load", lambda: 1 / 0)
    book = book_of("./draft", draft)
    assert book.rules.name == "csr-bc@rcn3" and "does not load" in fragment(book.blocks[:1])


@pytest.mark.slow
def test_a_stale_proof_is_stopped_for_the_next(monkeypatch):
    monkeypatch.setattr(prover, "GRACE_SECONDS", 0)

    async def questions():
        asked = prover.Prover()
        assert await asked.ask(abs, -1) == 1
        with pytest.raises(ValueError, match="invalid literal"):
            await asked.ask(int, "x")
        with pytest.raises(RuleEngineError, match="stopped without an answer"):
            await asked.ask(os._exit, 1)
        stale = asyncio.create_task(asked.ask(time.sleep, 3600))
        await asyncio.sleep(0.5)
        stale.cancel()
        return await asyncio.wait_for(asked.ask(abs, -2), 120)

    assert asyncio.run(questions()) == 2


def test_the_examples_are_copied_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (changed := own.examples() / "capesize.csv").write_text("mine")
    assert (own.examples() / "springing/ship.yaml").exists() and changed.read_text() == "mine"


def test_a_message_names_the_field_where_the_command_line_names_the_option(cli):
    Path("in.csv").write_text("id,thicknes [mm],length [m]\na,20,200\n")
    [warning] = ruleengine.load("csr-bc").inspect("in.csv").warnings
    assert warning.hint.endswith('or use --map "thicknes=thickness"')
    shown = fragment(message_blocks([warning]))
    assert "or use the field “Columns and their units”" in shown and "--map" not in shown
