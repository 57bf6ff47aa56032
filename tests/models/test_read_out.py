import re
import shutil

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import CASES, EXAMPLES, ROOT
from plates import ABS, ABS_LABELS, CSR, ROOT_TOE, Plates, principal_across, run, sloping, square

import ruleengine

STEPS = [0, 20, 40, 60, 80, 100]
ACROSS = [-40, -20, 0, 20, 40]
KGF = 0.0980665


def at_toe(side, point=(0, 0, 0)):
    return [principal_across(*sloping(point, subcase, side)) for subcase in range(1, 33)]


def web(plates, xs=STEPS, y=0):
    """A plate that stands under a line along x."""
    return plates.grid(xs, [0, -20], 12.0, lambda x, z: (x, y, z))


def damage_of(stresses, thickness=20, rules="csr-bc"):
    names = [f"stress.{label.replace(' ', '.')}" for label in Plates.labels]
    ship = dict(re.findall(r"(\w+): (.*)", CSR)[1:]) | {"thickness": thickness}
    return ruleengine.load(rules).evaluate(set=ship | dict(zip(names, stresses, strict=True)))[
        "damage"
    ][0]


@pytest.mark.parametrize("results", ["strip.op2", "strip.f06"])
def test_the_clamped_strip_has_its_closed_form_stresses(tmp_path, results):
    shutil.copytree(CASES / "model", tmp_path, dirs_exist_ok=True)
    file = tmp_path / "ship.yaml"
    file.write_text(file.read_text().replace("strip.op2", results))
    found = ruleengine.load("csr-bc").evaluate(file, want="thickness,damage,stress").frame()
    for series in pl.read_csv(tmp_path / "expected.csv").drop("id"):
        within = 1e-5 if series.name == "damage" else 1e-3
        assert found[series.name][0] == pytest.approx(series[0], abs=within), series.name


@pytest.mark.parametrize(
    ("plates", "has_a_notice"),
    [
        (square(), False),
        (square(10, 12), True),
        (square(5, 16), True),
        (square(60), True),
        (Plates().grid([0, 6, 16, 34, 60], [-20, 0, 20]), True),
        (Plates().grid([0, 19, 38], [-20, 0, 20]).grid([60, 80], [0, 20]), False),
        (square(triangles=True), True),
    ],
)
def test_a_straight_field_gives_its_value_at_the_toe_on_any_mesh(tmp_path, plates, has_a_notice):
    spots = [
        {"toe": (0, 0, 0), "toward": (500, 0, 0), "surface": side} for side in ("top", "bottom")
    ]
    result = run(plates.write(tmp_path, spots))
    np.testing.assert_allclose(result["stress"], [at_toe(1), at_toe(-1)], atol=1e-9)
    assert "junction" not in (result["notices"][0] or "")
    assert ("not about t by t" in (result["notices"][0] or "")) == has_a_notice


@pytest.mark.parametrize("toward", [(40, 40, 0), (60, 20, 0), (20, -60, 0), (100, 10, 0)])
def test_a_skew_path_turns_the_stresses_into_the_axes_of_the_weld(tmp_path, toward):
    plates = square(count=10)
    plates.stress = lambda point, subcase, side: np.array([100.0, -30, 25])
    result = run(plates.write(tmp_path, [{"toe_node": (0, 0, 0), "toward": toward}]))
    normal = np.array(toward[:2]) / np.hypot(*toward[:2])
    expected = normal @ np.array([[100, 25], [25, -30]]) @ normal
    assert result["extrapolated_stress.homogeneous.H1.xx"] == pytest.approx([expected])


def test_a_path_keeps_its_direction_over_a_curved_plate(tmp_path):
    def arc(length, y):
        return round(200 * np.sin(length / 200), 12), y, round(200 - 200 * np.cos(length / 200), 12)

    plates = Plates(labels=ABS_LABELS).grid(STEPS, ACROSS, place=arc)
    spot = {"toe_node": arc(0, 0), "toward_node": arc(20, 0)}
    distances = run(plates.write(tmp_path, [spot], ABS, seed=4))["element_distance"]
    np.testing.assert_allclose(distances, [np.array([0.5, 1.5, 2.5, 3.5]) * 400 * np.sin(0.05)])


def test_the_worse_surface_governs_and_a_direction_names_one(tmp_path):
    spots = [ROOT_TOE, *(ROOT_TOE | {"surface": name} for name in ("plus_z", "minus_z", "plus_x"))]
    result = run(square().write(tmp_path, spots))
    upper, lower = damage_of(at_toe(1)), damage_of(at_toe(-1))
    assert upper != pytest.approx(lower, rel=0.01)
    np.testing.assert_allclose(result["damage"][:3], [max(upper, lower), upper, lower])
    assert result["surface"][0] == ("top" if upper > lower else "bottom")
    assert "neither surface of element 3 faces plus_x" in result["message"][3]


def test_a_named_surface_says_which_of_two_opposed_normals_it_follows():
    rules, file = ruleengine.load("csr-bc"), CASES / "model/ship.yaml"
    [notice] = rules.evaluate(file, set={"surface": "bottom"})["notices"]
    assert "elements 1 and 2 have opposed normals, and `bottom` is taken as that of the" in notice


@pytest.mark.slow
@settings(max_examples=6)
@given(
    seed=st.integers(0, 10_000),
    units=st.sampled_from(
        [(1, "mm", "MPa", 1), (1e-3, "m", "Pa", 1e6), (1 / 25.4, "in", "kPa", 1e3)]
    ),
    triangles=st.booleans(),
)
def test_numbers_corners_normals_place_and_units_change_no_result(
    tmp_path_factory, seed, units, triangles
):
    plates = web(square(count=8, triangles=triangles), y=40)
    plates.stress = lambda point, *load: sloping(point, *load) * np.exp(-point[0] / 90)
    plates.rods = [((0, -80, 0), (20, -80, 0))]
    spots = [
        ROOT_TOE,
        {"toe": (20, -40, 0), "toward": (80, -20, 0)},
        {"toe_node": (0, 40, 0), "toward_node": (40, 40, 0)},
        {"rod": (10, -80, 0)},
    ]
    folder = tmp_path_factory.mktemp("model")
    found = []
    for changes in ({}, {"seed": seed, "scale": units[0], "units": units[1:]}):
        rules = ruleengine.load(plates.write(folder, spots, **changes))
        result = rules.evaluate()
        found.append(
            [result["damage"], result["stress"], result["thickness"], rules.screen()["damage"]]
        )
    for plain, changed in zip(*found, strict=True):
        np.testing.assert_allclose(changed, plain, rtol=1e-8, atol=1e-9, equal_nan=False)


def test_the_abs_read_out_is_the_cubic_by_hand_on_a_curved_field(tmp_path):
    def field(point, subcase, side):
        decay = np.exp(-point[0] / 25)
        return subcase**2 * np.array([10 + 8 * decay + side * 2 * decay, 3, 2 * decay])

    plates = Plates(stress=field, labels=ABS_LABELS).grid([0, 16, 34, 56, 80, 110], ACROSS)
    result = run(plates.write(tmp_path, [{"toe": (0, 0, 0), "toward": (9, 0, 0)}], ABS, seed=2))
    centres = np.array([8, 25, 45, 68])
    cubics = np.polyfit(centres, [field([x], 1, 1) for x in centres], 3)
    xx, yy, xy = 1.5 * np.polyval(cubics, 10) - 0.5 * np.polyval(cubics, 30)
    greatest = np.linalg.eigvalsh([[xx, xy], [xy, yy]]).max()
    np.testing.assert_allclose(
        result["hot_spot_stress [MPa]"], [greatest * np.array([3, 7, 11, 15])]
    )


@pytest.mark.parametrize(
    ("ship", "loads", "value"),
    [
        (ABS, {f"lc{n}{n + 1}": 1 for n in (1, 3, 5, 7)}, "hot_spot_stress.lc12 [MPa]"),
        (ABS, {f"lc{n}": n % 2 for n in range(1, 9)}, "hot_spot_stress.lc78 [MPa]"),
        (CSR, dict.fromkeys(Plates.labels, 1), "stress.alternate.P2"),
    ],
)
def test_a_rod_at_a_hole_gives_the_known_concentration_factor(tmp_path, ship, loads, value):
    shutil.copytree(ROOT / "tests/models/hole", tmp_path, dirs_exist_ok=True)
    sums = ", ".join(f"{load}: {{1: {factor}}}" for load, factor in loads.items())
    model = (
        f"files: [hole.bdf, hole.op2], length_unit: mm, stress_unit: MPa, load_cases: {{{sums}}}"
    )
    (tmp_path / "a.yaml").write_text(f"{ship}model: {{{model}}}\nrod_x: 1\nrod_y: 5 cm\nrod_z: 0\n")
    result = run(tmp_path / "a.yaml")
    assert result[value] / 100 == pytest.approx([3], rel=0.05)
    assert result["thickness"] == [10]


def test_what_a_rod_cannot_use_gets_a_notice(tmp_path):
    plates = square()
    plates.rods.append(((0, 0, 0), (0, 20, 0)))
    spots = [{"rod": 37}, {"rod": 37, "surface": "top", "intersection_factor": 0.8}]
    result = run(plates.write(tmp_path, spots))
    assert result["stress.homogeneous.H1"] == pytest.approx([sloping((0, 10, 0), 1, 0)[0]] * 2)
    assert not result["notices"][0]
    assert "`surface` is not used" in result["notices"][1]
    assert "intersection_factor is not used at a free edge" in result["notices"][1]


def test_no_mean_is_taken_across_a_junction_or_a_change_of_thickness(tmp_path):
    stepped = Plates().grid(STEPS, [-20, 0], 24.0).grid(STEPS, [0, 20])
    for plates, thinner in ((web(square()), 20), (stepped, 24)):
        sides = [ROOT_TOE | {"side": (5, y, 0)} for y in (30, -30)]
        result = run(plates.write(tmp_path, [ROOT_TOE, *sides], seed=1))
        left, right = (
            max(damage_of(at_toe(side, (0, y, 0)), thickness) for side in (1, -1))
            for y, thickness in ((10, 20), (-10, thinner))
        )
        np.testing.assert_allclose(result["damage"], [max(left, right), left, right])
        assert ["each side is read" in (text or "") for text in result["notices"]] == [1, 0, 0]


def test_the_web_is_read_where_the_side_lies_on_it(tmp_path):
    result = run(web(square()).write(tmp_path, [ROOT_TOE | {"side": (0, 0, -9)}]))
    assert result["thickness"] == [12]


def ending(second=20.0, place=lambda a, b: (a, b, 0)):
    return Plates().grid([0, 20], ACROSS).grid(STEPS[1:], ACROSS, second, place)


@pytest.mark.parametrize(
    ("plates", "spot", "cause"),
    [
        (square(), {"toe_node": (100, 0, 0), "toward_node": (120, 0, 0)}, "leaves the plate after"),
        (square(), {"toe_node": (0, 0, 0), "toward": (-9, 0, 0)}, "leaves the plate at once"),
        (square(), {"toe_node": (0, 0, 0), "toward": (9, 0, 9)}, "leaves the plate at once"),
        (square(), {"toe_node": (0, 0, 0), "toward_node": (0, 0, 0)}, "gives no direction"),
        (square(), {"toe_node": (0, 0, 0)}, "needs both a toe and"),
        (square(), {"toe_node": 999, "toward_node": 1}, "m.bdf has no node 999"),
        (square(), {"toe_node": 1.5, "toward_node": 1}, "must be a whole number"),
        (square(), {"toe": (0, 0, 50), "toward": (9, 0, 50)}, "not on the mesh: .* 50 mm away"),
        (square(), {"toe_x": 0, "toward_node": 1}, "needs all of `toe_x`"),
        (square(), {"rod": 3}, "element 3 is a CQUAD4, and no rod"),
        (square(), {"rod": 3, **ROOT_TOE}, "only one of"),
        (square(), {"joint": "butt"}, "say where the hot spot is"),
        (ending(25.0), ROOT_TOE, "change of thickness, from 20 to 25, after element 2"),
        (
            ending(place=lambda a, b: (a, b, a - 20)),
            {"toe": (0, 0, 0), "toward": (5, 0, 0)},
            "knuckle",
        ),
        (square().grid([0, 9], ACROSS, 9.0, lambda z, y: (20, y, z)), ROOT_TOE, "the junction"),
    ],
)
def test_a_bad_hot_spot_is_refused_with_its_cause_and_stops_no_other(tmp_path, plates, spot, cause):
    good = {"toe": (0, -20, 0), "toward": (0, 40, 0)}
    result = run(plates.write(tmp_path, [spot, good]))
    assert result["verdict"].tolist() == ["error", "pass"]
    assert re.search(cause, result["message"][0])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("PSHELL,4,", "PCOMP,4,", "element 4 at the toe is composite"),
        ("PSHELL,10,", "PCOMP,10,", "meets element 10, which is composite, after element 4"),
        ("ENDDATA", "CTETRA,500,1,8,9,10,11\nENDDATA", "the solid element 500 is at the toe"),
    ],
)
def test_composite_and_solid_elements_at_a_toe_are_refused(tmp_path, old, new, cause):
    file = square().write(tmp_path, [ROOT_TOE])
    (tmp_path / "m.bdf").write_text((tmp_path / "m.bdf").read_text().replace(old, new))
    assert cause in run(file)["message"][0]


def test_an_element_without_results_refuses_its_hot_spot(tmp_path):
    Plates().grid([0, 20], ACROSS).write(tmp_path, [{}])
    results = (tmp_path / "m.op2").read_bytes()
    file = ending().write(tmp_path, [ROOT_TOE])
    (tmp_path / "m.op2").write_bytes(results)
    assert "no stress of element 6 in subcase 1" in run(file)["message"][0]


def test_the_thickness_is_the_models_and_another_gets_a_notice(tmp_path):
    own = {"thickness": 30, **{f"stress_range.{c}": 99 for c in ("homogeneous", "alternate")}}
    spots = [ROOT_TOE | {"thickness": 22}, ROOT_TOE | {"thickness": 20}, own, ROOT_TOE | own]
    result = run(square().write(tmp_path, spots), want="thickness")
    assert result["thickness"].tolist() == [20, 20, 30, 20]
    notices = result["notices"]
    assert notices[0] == "thickness is given, but the model's is used: 20 mm, and not 22 mm"
    assert notices[1] is None and "model" not in notices[2]
    assert "the model's stresses are not used where the case gives its own" in notices[3]


def test_a_toe_beside_a_node_is_moved_to_it_with_a_notice(tmp_path):
    result = run(square().write(tmp_path, [{"toe": (0, 4, 0), "toward": (50, 4, 0)}, ROOT_TOE]))
    assert result["damage"][0] == result["damage"][1]
    assert "the nearest node, 8, is 4 mm away" in result["notices"][0]


def test_the_knuckle_agrees_with_a_separate_read_out():
    """That was model-written, on pyNastran."""
    result = run(EXAMPLES / "knuckle/ship.yaml")
    expected = [234.973, 229.710, 147.880, -239.553]
    np.testing.assert_allclose(result["stress.heavy_ballast.P1"], expected, atol=1e-3)
    assert result["thickness"].tolist() == [25, 24, 25, 16]


def test_a_new_rule_set_needs_only_clauses(tmp_path, own_rules):
    rules = own_rules(
        """
        dimensions: {state: {}, part: {members: [xx, yy, xy]}, at: {members: [a, b, c]}}
        inputs:
          x: {unit: cm, over: at, model: distance}
          s: {unit: kPa, over: [at, state, part], model: stress, model_only: yes}
        define:
          y: {unit: MPa, formula: "max(s[c, xx] over state) * x[c] / 1 cm"}
        """
    )
    file = square().write(tmp_path, [ROOT_TOE | {"surface": "top"}], "")
    file.write_text(file.read_text().replace("MPa", "MPa, subcases: {1: laden, 2: empty}"))
    expected = 5 * max(sloping((50, 0, 0), subcase, 1)[0] for subcase in (1, 2))
    assert ruleengine.load(rules).evaluate(file)["y"] == pytest.approx([expected])


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("{unit: mm, over: n, model: stress}", "with a unit such as MPa"),
        ("{unit: MPa, over: n, model: stress}", "runs over the elements"),
        ("{unit: MPa, model: rod_stress}", "no load cases"),
        ("{unit: mm, over: n, model: thickness}", "no dimensions"),
        ("{unit: mm, over: n, model: distance}", "a `reach` says how far"),
        ("{unit: mm, model_only: yes}", "say with `model`"),
    ],
)
def test_a_value_that_no_model_can_give_is_refused(own_rules, value, cause):
    rules = own_rules(
        f"dimensions: {{n: {{}}}}\ninputs: {{v: {value}}}\ndefine: {{y: {{formula: 1}}}}"
    )
    with pytest.raises(ruleengine.RuleError, match=cause):
        ruleengine.load(rules)
