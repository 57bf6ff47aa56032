import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from places import CAPESIZE, ROOT

import ruleengine
from ruleengine import Draft, InputError, RuleError
from ruleengine.api import inner


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RULEENGINE_CACHE", "memory")


def changed(name, change, rules="csr-bc", draft=None):
    draft = draft or Draft("mine", rules)
    change(item := draft.item(name))
    draft.edit(name, item)
    draft.give_reason(name, "Why not: #1")
    return draft


def coating(value, draft=None):
    rows = [["ballast_tank", value], ["fuel_oil_tank", "1.05"], ["cargo_hold or void", "1.03"]]
    return changed("coating_factor", lambda it: it["table"].update(rows=rows), draft=draft)


def said(draft, name):
    return yaml.load(draft.yaml(name)[1], yaml.BaseLoader)["edit"][name]


def value(rules, name, **case):
    return rules.evaluate(set=case, want=name)[name][0]


def test_a_saved_draft_is_the_smallest_folder_and_gives_the_same_numbers():
    draft = coating("1.10")
    tried = draft.load().evaluate(CAPESIZE)["damage"]
    assert not Path("mine").exists()
    draft.save()
    assert {path.name for path in Path("mine").iterdir()} == {
        "edition.yaml",
        "base.lock",
        "coating_factor.yaml",
    }
    assert Path("mine/coating_factor.yaml").read_text() == (
        'reason: "Why not: #1"\nedit:\n  coating_factor:\n    cells:\n      ballast_tank: 1.10\n'
    )
    saved = ruleengine.load("csr-bc+mine")
    np.testing.assert_array_equal(saved.evaluate(CAPESIZE)["damage"], tried)
    assert value(saved, "coating_factor", space="ballast_tank") == 1.1
    assert not draft.unsaved


@pytest.mark.parametrize(
    ("name", "change", "edit"),
    [
        ("allowed_damage", lambda it: it.update(formula="0.8"), {"formula": "0.8"}),
        ("thickness", lambda it: it.update(max=""), {"without": ["max"]}),
        ("space", lambda it: it["labels"].append("deck"), {"add_labels": ["deck"]}),
        ("joint", lambda it: it["labels"].update(lap="Lap"), {"add_labels": {"lap": "Lap"}}),
        (
            "plate_thickness_factor",
            lambda it: it["cases"][1].update(then="0.9"),
            {"cases": [{"case": "2", "then": "0.9"}]},
        ),
        (
            "plate_thickness_factor",
            lambda it: it["cases"].__setitem__(1, {"otherwise": "1"}),
            {"add_cases": [{"otherwise": "1"}], "remove_cases": ["2"]},
        ),
        (
            "notch_factor",
            lambda it: it["table"]["rows"].pop(),
            {"remove_rows": [["non_welded"]]},
        ),
        (
            "load_cases",
            lambda it: it["table"]["rows"][0].__setitem__(1, "F1"),
            {"cells": {"H": {"first_load_case": "F1"}}},
        ),
    ],
)
def test_an_edit_says_only_what_changes(name, change, edit):
    draft = changed(name, change)
    assert said(draft, name) == edit
    draft.save()
    assert Draft("mine").item(name) == draft.item(name)
    assert ruleengine.diff("csr-bc", "mine").to_dict()["differences"]


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["csr-bc", "abs-fatigue", "abs-springing"])
def test_every_shipped_item_put_back_as_it_is_changes_nothing(rules):
    draft = Draft("mine", rules)
    names = [one["name"] for one in draft.base.show().to_dict()["items"]]
    for name in names[::3]:
        draft.edit(name, draft.item(name))
    assert len(names) > 50 and not draft.unsaved


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.permutations(["ballast_tank", "fuel_oil_tank", "cargo_hold", "void"]),
    st.lists(st.tuples(st.integers(1, 2), st.sampled_from(["1.05", "1.03", "2"])), min_size=1),
)
def test_any_table_gives_the_values_that_were_typed(labels, shape):
    rows, left = [], list(labels)
    for count, cell in shape:
        rows += [[" or ".join(left[:count]), cell]] if left else []
        left = left[count:]
    draft = changed("coating_factor", lambda it: it["table"].update(rows=rows))
    typed = {label: float(cell) for heading, cell in rows for label in heading.split(" or ")}
    found = draft.load().evaluate({"space": labels}, want="coating_factor")["coating_factor"]
    np.testing.assert_array_equal(found, [typed.get(label, np.nan) for label in labels])


@pytest.mark.parametrize(
    ("name", "row", "column", "text"),
    [
        ("coating_factor", 0, 1, "1.2"),
        ("time_share", 0, 0, "length < 190 m"),
        ("time_share", 1, 2, ""),
        ("load_cases", 0, 0, "Q"),
    ],
)
def test_rows_are_neither_split_nor_moved(name, row, column, text):
    typed = Draft("mine", "csr-bc").item(name)
    typed["table"]["rows"][row][column] = text
    assert changed(name, lambda it: it.update(typed)).item(name) == typed


@pytest.mark.parametrize("edge", ["20", "25"])
def test_a_gap_or_an_overlap_is_marked_on_its_branches(edge):
    bands = ["thickness < 10 mm", "10 mm <= thickness < 22 mm", f"thickness >= {edge} mm"]
    cases = [{"when": band, "then": "1"} for band in bands]
    draft = changed(name := "plate_thickness_factor", lambda it: it.update(cases=cases))
    errors = [d for d in ruleengine.check(draft.load()).diagnostics if d.severity == "error"]
    marked = {mark.steps for mark in draft.marks(name, errors)}
    assert marked == {("cases", 1, "when"), ("cases", 2, "when")}


def test_a_moved_example_is_blamed_on_the_draft_alone():
    draft = changed("notch_factor", lambda it: it["table"]["rows"][0].__setitem__(1, "1.4"))
    hints = [d.hint for d in ruleengine.check(draft.load()).diagnostics if d.severity == "error"]
    assert hints and all("uses the amended notch_factor. If" in hint for hint in hints)


def test_a_new_input_has_its_value_in_the_templates_example():
    draft, number = Draft("mine", "csr-bc"), inner.forms.SKELETONS["input"]["A number"]
    for name in ("thickness", "two words"):
        with pytest.raises(InputError, match=r"already|cannot be a name"):
            inner.forms.add_item(draft, number, name, "New", "Ch 9")
    inner.forms.add_item(draft, number, "margin", "New", "Ch 9")
    for text in ("2", "3"):
        changed("margin", lambda it, text=text: it.update(example=text), draft=draft).save()
        assert yaml.safe_load(ruleengine.load("mine").template_text())["margin"] == int(text)
    inner.forms.undo(draft, "margin")
    assert draft.load().digest == draft.base.digest


def test_every_skeleton_loads_once_its_blanks_are_filled():
    draft, table = Draft("mine", "csr-bc"), {"by": "space", "rows": [["any", "1"]]}
    points = {"by": "length", "at": ["1 m", "2 m"], "values": ["1", "2"]}
    filled = {"labels": ["a", "b"], "formula": "1", "table": table, "interpolate": points}
    filled |= dict.fromkeys(["criterion", "applicability", "notice", "message"], "length > 1 m")
    every = [one for kind in inner.forms.SKELETONS.values() for one in kind.values()]
    for number, skeleton in enumerate(every):
        inner.forms.add_item(draft, skeleton, name := f"new_{number}", "New", "Ch 9")
        draft.edit(name, {key: filled.get(key, text) for key, text in draft.item(name).items()})
    assert draft.load() and len(draft.names) == len(every)


def test_a_confirmation_is_written_only_where_it_may_be():
    def refuse(path):
        raise InputError(f"not {path}")

    with pytest.raises(InputError, match=r"not confirmations\.lock"):
        inner.reading.confirm(ruleengine.load("csr-bc"), "damage", "A reader", "1", refuse)
    assert not list(Path().iterdir())


def test_a_formula_can_become_branches():
    cases = [{"when": "member == primary", "then": "0.5"}, {"otherwise": "1"}]
    draft = changed("allowed_damage", lambda it: (it.pop("formula"), it.update(cases=cases)))
    changed("allowed_damage", lambda it: it["cases"][0].update(then="0.7"), draft=draft).save()
    rules = ruleengine.load("mine")
    assert value(rules, "allowed_damage", member="primary") == 0.7
    assert "Ch 8 Sec 2 [4.1.1], reconstructed" in str(rules.show("allowed_damage"))


COMMENTED = """# top
reason: >  # why
  A #1 cause.
edit:
  # above
  coating_factor:  # beside
    # inside
    cells: {ballast_tank: 1.2, void: 1.0}  # at the end
  allowed_damage:   {formula: 0.90}   # another
# bottom"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_comments_and_other_entries_survive(line_end):
    coating("1.2").save()
    Path("mine/coating_factor.yaml").write_text(COMMENTED, newline=line_end)
    coating("1.3", Draft("mine")).save()
    content = Path("mine/coating_factor.yaml").read_bytes().decode()
    assert content.split(line_end) == [
        "# top",
        'reason: "Why not: #1"  # why',
        "edit:",
        "  # above",
        "  coating_factor:  # beside",
        "    # inside",
        "    cells:  # at the end",
        "      ballast_tank: 1.3",
        "  allowed_damage:   {formula: 0.90}   # another",
        "# bottom",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "{reason: x, edit: {coating_factor: {cells: {void: 2}}}}  # kept",
        "reason: x\nedit: {coating_factor: {cells: {void: 2}}}  # kept\n",
        "reason: x\nedit:\n    coating_factor:\n        rows:\n        - [void, 2]  # kept",
    ],
)
def test_any_style_of_yaml_can_be_edited(text):
    draft = Draft("mine", "csr-bc")
    draft.write("a.yaml", text)
    assert value(draft.load(), "coating_factor", space="void") == 2
    coating("1.3", draft).save()
    assert "# kept" in Path("mine/a.yaml").read_text()
    assert said(draft, "coating_factor") == {"cells": {"ballast_tank": "1.3"}}


def test_yaml_that_was_started_from_is_saved_in_its_smallest_form():
    draft = Draft("mine", "csr-bc")
    file, text = draft.yaml("time_share")
    draft.write(file, text.replace("0.6", "0.55"))
    with pytest.raises(InputError, match=r"give a reason for the change in time_share\.yaml"):
        draft.save()
    draft.give_reason("time_share", "A survey.")
    draft.save()
    cells = {"length < 200 m": {"BC-A": {"homogeneous": "0.55"}}}
    assert said(Draft("mine"), "time_share") == {"cells": cells}


def test_an_edit_that_is_undone_leaves_nothing():
    assert not coating("1.05", coating("1.2")).unsaved
    coating("1.2").save()
    coating("1.05", Draft("mine")).save()
    assert [path.name for path in Path("mine").iterdir()] == ["edition.yaml"]


def test_a_mistake_is_marked_is_not_saved_and_is_not_lost():
    typed = "1200 MPa /  (965 MPa + yeld_stress)"
    draft = changed("material_factor", lambda it: it.update(formula=typed))
    with pytest.raises(RuleError, match="yeld_stress") as caught:
        draft.save()
    [mark] = draft.marks("material_factor", caught.value.diagnostics)
    span = mark.within(typed)
    assert typed[span.start : span.stop] == "yeld_stress" and mark.within("1") is None
    again = Draft("mine", unsaved=json.loads(json.dumps(draft.unsaved)))
    assert "yeld_stress" in again.item("material_factor")["formula"]
    assert not Path("mine").exists()


@pytest.mark.parametrize("saved_before", [True, False])
def test_a_file_that_changed_on_the_disk_is_not_overwritten(saved_before):
    if saved_before:
        coating("1.2").save()
    draft = coating("1.3")
    coating("1.4").save()
    theirs = Path("mine/coating_factor.yaml").read_text()
    with pytest.raises(InputError, match="has changed on the disk"):
        coating("1.35", draft).save()
    draft.save("other")
    assert Path("mine/coating_factor.yaml").read_text() == theirs
    assert value(ruleengine.load("other"), "coating_factor", space="ballast_tank") == 1.35


def test_shipped_rules_editions_and_other_places_are_refused():
    with pytest.raises(InputError, match="never written to"):
        Draft(ROOT / "rules/csr-bc/second-slope-6")
    shutil.copytree(ROOT / "rules/csr-bc/2006", "own")
    with pytest.raises(InputError, match="is an edition"):
        Draft("own")
    for name in ("../out", "own", ".hidden"):
        with pytest.raises(InputError, match=r"cannot be the name of a draft|exists already"):
            coating("1.2").save(name)
    with pytest.raises(InputError, match="cannot be the name of a clause file"):
        coating("1.2").write("../out.yaml", "")


def test_a_draft_of_ones_own_rules_is_listed_and_knows_its_base():
    shutil.copytree(ROOT / "rules/csr-bc/2006", "own")
    coating("1.2", Draft("mine", "./own")).save()
    listed = ruleengine.list_rules(".").to_dict()["own"]
    assert [(one["rules"], one["draft"]) for one in listed] == [("./mine", True), ("./own", False)]
    path = Path("own/2-3.1-corrections.yaml")
    path.write_text(path.read_text().replace("1.05]", "1.06]"))
    with pytest.raises(RuleError, match="has changed since this amendment was written"):
        Draft("mine").load()


def test_an_example_that_is_meant_to_move_is_superseded():
    def errors():
        return [
            one for one in ruleengine.check(draft.load()).diagnostics if one.severity == "error"
        ]

    draft = coating("1.2")
    assert "`supersedes: [corrected_stress_range]`" in errors()[0].hint
    with pytest.raises(InputError, match="does not change `damage`"):
        draft.supersede("damage", "corrected_stress_range")
    for _ in range(2):
        draft.supersede("coating_factor", "corrected_stress_range")
    assert "supersedes: [corrected_stress_range]\n" in draft.yaml("coating_factor")[1]
    assert errors() == []


def test_a_broken_file_is_listed_and_goes_when_it_is_emptied():
    draft = coating("1.2")
    draft.write("material_factor.yaml", "edit: {[")
    assert draft.names == ["coating_factor", "material_factor"]
    draft.write("material_factor.yaml", " \n")
    assert [path.name for path in draft.save()] == [
        "base.lock",
        "coating_factor.yaml",
        "edition.yaml",
    ]
