import re
from pathlib import Path

import pytest
from gestures import choose, drop, press, settled, type_in
from places import ROOT
from playwright.sync_api import expect

import ruleengine
from ruleengine.workbench.case_file import CaseFile
from ruleengine.workbench.model.hot_spot_list import Node, added

NODES = {"toe": Node(7, (0, 1.5, 2)), "toward": Node(8, (0, 1.5, 30))}


@pytest.mark.slow
def test_from_a_dropped_model_to_a_hot_spot(tab, folder):
    knuckle, page = ROOT / "examples/knuckle", tab()
    expect(page.locator(".wb-summary")).to_be_visible()
    expect(page.get_by_role("tab", name="Model")).to_be_hidden()
    drop(page, knuckle / "knuckle.bdf", knuckle / "knuckle.op2")
    said = page.locator(".wb-screening")
    expect(said).to_contain_text("a model states no units")
    choose(page, "Its lengths are in", "mm")
    expect(page.locator(".wb-notes")).to_contain_text("the model is in mm")
    settled(page)
    choose(page, "Its stresses are in", "MPa")
    expect(said).to_contain_text("no subcase is labelled")
    page.get_by_label("Subcase 4 Hull girder").click()
    page.get_by_label("Subcase 4 Hull girder").fill("homogeneous.H1")
    press(page, "homogeneous.H1", "option")
    expect(said).to_contain_text("column member: no value")
    saved = folder / "uploads/knuckle.bdf.yaml"
    assert "4: homogeneous.H1" in saved.read_text()

    whole = (knuckle / "ship.yaml").read_text().replace("cases: hot-spots.csv\n", "")
    saved.write_text(whole)
    peak = ruleengine.load(saved).screen().frame().row(0, named=True)
    press(page, f"{peak['damage']:.4g} at element {peak['element']}, no hot spot is near")
    canvas = page.locator("canvas[data-shells='3202']:not([data-at=all])")
    picking, box = page.locator(".wb-picking"), canvas.bounding_box()

    def click(right, down, said):
        canvas.click(position={"x": box["width"] / 2 + right, "y": box["height"] / 2 + down})
        expect(picking).to_contain_text(said)

    click(-14, -14, "Toe: node")
    click(150, 90, "This cannot be read")
    expect(page.get_by_role("button", name="Add hot spot")).to_have_count(0)
    click(-14, -14, "Now click a node")
    click(-70, 0, "It reads the elements")
    toe, toward = re.findall(r"node (\d+)", picking.inner_text())
    type_in(page, "Name", "new <b>")

    by_nodes = saved.with_name("by-nodes.yaml")
    by_nodes.write_text(f"{whole}toe_node: {toe}\ntoward_node: {toward}\n")
    used = ruleengine.load(by_nodes).evaluate()["utilisation"][0]
    expect(page.locator(".wb-case-verdict")).to_contain_text(
        f"new <b> csr-bc@rcn3: pass, utilisation {used:.4g}"
    )
    expect(page.locator(".wb-case-plots figure").first).to_be_in_viewport()
    assert ruleengine.load(saved).evaluate()["utilisation"].tolist() == [used]


@pytest.fixture
def listed(folder, monkeypatch):
    monkeypatch.chdir(folder)

    def write(content, name="list.csv"):
        Path(name).write_bytes(content)
        Path("ship.yaml").write_text(f"rules: csr-bc\nmodel: {{files: [a.bdf]}}\ncases: {name}\n")
        return CaseFile("ship.yaml")

    return write


def test_a_list_keeps_its_form_and_its_other_columns(listed):
    before = '\ufeffid;thickness;note\r\n선수;2,5;"a;b"\r\n'
    assert added(listed(before.encode()), "new", NODES, "mm") == {}
    after = '\ufeffid;thickness;note;toe_node;toward_node\r\n선수;2,5;"a;b";;\r\nnew;;;7;8\r\n'
    assert Path("list.csv").read_bytes().decode() == after


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"id,rod\nnew,1\n", "list.csv", "has a hot spot `new` already"),
        (b"Our list\nid,rod\na,1\n", "list.csv", "toe_node 7 and toward_node 8"),
        (b"id,note\na,\xe4\n", "list.csv", "only a list in CSV and UTF-8"),
        (b"PK", "list.xlsx", "only a list in CSV and UTF-8"),
    ],
)
def test_a_list_that_cannot_be_written_back_whole_is_left_alone(listed, content, name, cause):
    with pytest.raises(ruleengine.InputError, match=cause):
        added(listed(content, name), "new", NODES, "mm")
    assert Path(name).read_bytes() == content
