import math

import numpy as np
import polars as pl
import pytest
from places import CASES, EXAMPLES, assert_agrees
from plates import ROOT_TOE, run, sloping, square
from scipy.integrate import quad
from scipy.optimize import brentq

import ruleengine

pytestmark = pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")

# The slope, and the constants in air and corrosive.
CURVES = {"B": (4, 1.01e15, 5.05e14), "C": (3.5, 4.23e13, 2.12e13), "D": (3, 1.52e12, 7.6e11)}
JOINTS = {
    "transverse_attachment": (0.25, 0.2),
    "transverse_butt": (0.2, 0.1),
    "longitudinal_weld": (0.1, 0.1),
    "flat_bar_attachment": (0, 0),
    "longitudinal_attachment": (0.2, 0.1),
    "supported_attachment": (0.1, 0),
}
FINISHES = {
    "rolled": (0, 0.94, "B"),
    "ground": (0.1, 1, "B"),
    "broken": (0.1, 1.07, "B"),
    "machine_cut": (0.1, 1, "C"),
    "thermal_cut": (0.1, 1.24, "C"),
}
SHIP = {
    "length": 250,
    "yield_stress": 315,
    "corrosive_time": 5,
    "time_share.laden": 0.6,
    "time_share.ballast": 0.4,
}
WELD = {"detail": "weld", "method": "simplified", "joint": "transverse_butt", "thickness": 30}
BY_ELEMENTS = WELD | {"method": "finite_element"}
EDGE = {"detail": "free_edge", "finish": "thermal_cut", "thickness": 30}
RANGES = {
    "stress_range.laden": 70,
    "stress_range.ballast": 60,
    "mean_stress.laden": 20,
    "mean_stress.ballast": -20,
}
EXTREMES, COMPONENTS = ("first", "second"), ("xx", "yy", "xy")
# The ballast condition has no beam sea.
LOADS = [("laden", "head"), ("laden", "beam"), ("ballast", "head")]


def evaluate(*cases, rules="csr-h"):
    return ruleengine.load(rules).evaluate([case | {"id": n} for n, case in enumerate(cases)])


def miner(length, stress_range, slope, constant, in_air):
    """The damage of 25 years, by quadrature over exponentially distributed ranges."""
    knee, scale = (constant / 1e7) ** (1 / slope), stress_range / math.log(100)

    def density(s):
        bend = (s / knee) ** 2 if in_air and s < knee else 1
        return s**slope / constant * bend * math.exp(-s / scale) / scale

    spans = (0, knee), (knee, knee + 80 * scale)
    cycles = 31.557e6 * 0.85 * 25 / (4 * math.log10(length))
    return cycles * sum(quad(density, *span, epsabs=0, epsrel=1e-11)[0] for span in spans)


def principal(first, second):
    """The range and the mean across the weld, and then those along it."""
    one, other = (np.array([[xx, xy], [xy, yy]]) for xx, yy, xy in (first, second))
    values, vectors = np.linalg.eigh(one - other)
    order = np.argsort(-np.abs(vectors[0]))
    return [(abs(values[i]), vectors[:, i] @ (one + other) @ vectors[:, i] / 2) for i in order]


def by_hand(case, stresses, ground=False):
    """The damage and the life. `stresses` has a range and a mean for each load and direction."""
    is_a_weld, thick = case["detail"] == "weld", max(1, case["thickness"] / 22)
    if is_a_weld:
        curve, across = "D", thick ** JOINTS[case["joint"]][ground]
        factors = [across * case.get("warping_factor", 1)]
        if case["method"] == "finite_element":
            factors = [0.95 * across, 0.9 * 0.95 * thick**0.1]
    else:
        exponent, finish, curve = FINISHES[case["finish"]]
        factors = [finish * 1200 / (965 + case["yield_stress"]) * thick**exponent * 0.95]
    # The mean stress factor is a broken line in r.
    line = ([-0.75, 0, 0.5], [0.3, 0.9, 1]) if is_a_weld else ([-0.5, 0, 0.5], [0.3, 0.8, 1])
    worst = {}
    for at, factor in enumerate(factors):
        peak = max(sum(own[at]) for own in stresses.values())
        for (condition, _), own in stresses.items():
            size, mean = own[at]
            r = (mean - max(0, peak - max(315, case["yield_stress"]))) / (2 * size)
            worst[condition] = max(worst.get(condition, 0), factor * np.interp(r, *line) * size)
    slope, *constants = CURVES[curve]
    air, corrosive = (
        sum(
            case[f"time_share.{condition}"] * miner(case["length"], size, slope, constant, in_air)
            for condition, size in worst.items()
        )
        for constant, in_air in zip(constants, (True, False), strict=True)
    )
    air, protected = air / (2.2 if ground else 1), 25 - case["corrosive_time"]

    def damage_after(years):
        return (air * min(years, protected) + corrosive * max(0, years - protected)) / 25

    return damage_after(25), brentq(lambda years: damage_after(years) - 1, 0, 1e9, xtol=1e-13)


def drawn(random):
    """A case that gives the stresses at the extremes, and its ranges and means."""
    share = random.uniform(0.2, 0.8)
    case = [WELD, BY_ELEMENTS, EDGE][random.integers(3)] | {
        "length": random.uniform(150, 500),
        "yield_stress": int(random.choice([235, 315, 355, 390])),
        "thickness": random.uniform(5, 55),
        "corrosive_time": random.uniform(0, 25),
        "time_share.laden": share,
        "time_share.ballast": 1 - share,
    }
    if case["detail"] == "free_edge":
        case["finish"] = str(random.choice(list(FINISHES)))
    else:
        case["joint"] = str(random.choice(list(JOINTS)))
        case |= {"toe_ground": random.random() < 0.6, "longitudinal_end": random.random() < 0.2}
    if case.get("method") == "simplified":
        case["warping_factor"] = random.choice([1, 1.04, 1.07])
    stresses = {}
    for load in LOADS:
        mean = random.uniform(-250, 320, 3) * [1, 1, 0.3]
        half = random.uniform(-55, 55, 3) * [1, 1, 0.5]
        for extreme, tensor in zip(EXTREMES, (mean + half, mean - half), strict=True):
            name = ".".join((*load, extreme))
            if case.get("method") == "finite_element":
                pairs = zip(COMPONENTS, tensor, strict=True)
                case |= {f"hot_spot_stress.{name}.{part}": value for part, value in pairs}
                stresses[load] = principal(mean + half, mean - half)
            else:
                case[f"stress.{name}"], stresses[load] = tensor[0], [(2 * abs(half[0]), mean[0])]
    return case, stresses


def test_agreement_with_the_separate_implementation(cli):
    cli("run", "csr-h@2019", CASES / "csr-h-hot-spots.csv", "-o", "out.csv")
    assert_agrees(pl.read_csv("out.csv"), "csr-h-hot-spots.expected.csv")


def test_agreement_with_a_numerical_miner_integral():
    random = np.random.default_rng(9)
    cases, expected, credits = [], [], []
    for case, stresses in (drawn(random) for _ in range(300)):
        plain = by_hand(case, stresses)
        may_count = case.get("toe_ground") and not case["longitudinal_end"]
        if may_count := may_count and 6 <= case["thickness"] <= 50:
            credits.append(plain[1] >= 25 / 1.47)
        cases.append(case)
        expected.append(by_hand(case, stresses, True) if may_count and credits[-1] else plain)
    result, (damage, life) = evaluate(*cases), np.transpose(expected)
    assert min(credits.count(True), credits.count(False)) >= 10
    np.testing.assert_allclose(result["damage"], damage, 1e-9)
    np.testing.assert_allclose(result["fatigue_life"], life, 1e-9)
    assert result["verdict"].tolist() == np.where(damage <= 1, "pass", "fail").tolist()


def test_typed_principal_stresses():
    stresses = dict(
        zip(LOADS, [[(80, 250), (30, 0)], [(20, 0), (95, 40)], [(60, 10), (5, 0)]], strict=True)
    )
    case = SHIP | BY_ELEMENTS
    for load, own in stresses.items():
        for direction, (size, mean) in zip(("across", "along"), own, strict=True):
            name = ".".join((*load, direction))
            case = case | {f"principal_range.{name}": size, f"principal_mean.{name}": mean}
    assert evaluate(case)["damage"] == pytest.approx([by_hand(case, stresses)[0]], 1e-9)


def test_a_missing_load_case_is_not_taken_for_one_without_stress():
    case = SHIP | WELD
    for name in map(".".join, LOADS):
        case = case | {f"stress_range.{name}": 50, f"mean_stress.{name}": -200}
    result = evaluate(case)
    assert result["greatest_stress"] == pytest.approx([-150])
    assert "fewer load cases" in result["notices"][0]


def modelled(folder, spots, size=20, **ship):
    """Subcases 1 to 6 are the extremes of the loads."""
    plates = square(size)
    plates.rods.append(((0, 0, 0), (0, size, 0)))
    text = "".join(f"{key}: {value}\n" for key, value in ({"rules": "csr-h"} | SHIP | ship).items())
    file = plates.write(folder, spots, text)
    names = (".".join((*load, extreme)) for load in LOADS for extreme in EXTREMES)
    subcases = ", ".join(f"{n}: {name}" for n, name in enumerate(names, 1))
    file.write_text(file.read_text().replace("MPa}", f"MPa, subcases: {{{subcases}}}}}"))
    return file


def at_extremes(point, side, factor=1.0):
    tensors = [factor * sloping(point, subcase, side) for subcase in range(1, 7)]
    return dict(zip(LOADS, zip(tensors[::2], tensors[1::2], strict=True), strict=True))


MODELLED_WELD = {key: BY_ELEMENTS[key] for key in ("detail", "method", "joint")}
ROD = {"rod": (0, 10, 0)}


@pytest.mark.parametrize("size", [20, 12, 30])
def test_a_toe_is_read_at_half_a_thickness_on_the_worse_surface(tmp_path, size):
    result = run(modelled(tmp_path, [ROOT_TOE], size, **MODELLED_WELD))
    case = SHIP | MODELLED_WELD | {"thickness": 20}
    surfaces = [
        by_hand(
            case, {k: principal(*own) for k, own in at_extremes((10, 0, 0), side, 1.12).items()}
        )
        for side in (1, -1)
    ]
    assert surfaces[0][0] != pytest.approx(surfaces[1][0], 0.01)
    assert (result["damage"][0], result["fatigue_life"][0]) == pytest.approx(max(surfaces), 1e-8)
    assert ("not about t by t" in result["notices"][0]) == (size != 20)


def test_a_free_edge_is_read_from_its_rod(tmp_path):
    edge = EDGE | {"thickness": 20}
    pairs = at_extremes((0, 10, 0), 0).items()
    stresses = {load: [(abs(a[0] - b[0]), (a[0] + b[0]) / 2)] for load, (a, b) in pairs}
    result = run(modelled(tmp_path, [ROD], **edge))
    assert result["damage"] == pytest.approx([by_hand(SHIP | edge, stresses)[0]], 1e-8)


def test_screening_finds_the_element_whose_stress_swings_most(tmp_path):
    frame = ruleengine.load(modelled(tmp_path, [ROOT_TOE], **MODELLED_WELD)).screen().frame()
    assert len(frame) == 36 and frame["damage"][0] > 2 * frame["damage"][-1]
    assert frame.select("x [mm]", "y [mm]").row(0) == pytest.approx((10, 50))


@pytest.mark.parametrize(
    ("spot", "ship", "cause"),
    [
        (ROOT_TOE, {"method": "simplified"}, "a toe in a model needs"),
        (ROOT_TOE, {"web_stiffened_cruciform": "yes"}, "cruciform is not encoded"),
        (ROD, {"method": "simplified", "thickness": 20}, "not that of a weld"),
    ],
)
def test_a_place_in_the_model_must_fit_the_detail(tmp_path, spot, ship, cause):
    result = run(modelled(tmp_path, [spot], **MODELLED_WELD | ship))
    assert result["verdict"][0] == "error" and cause in result["message"][0]


def test_a_load_case_with_one_extreme_is_refused(tmp_path):
    file = modelled(tmp_path, [ROOT_TOE], **MODELLED_WELD)
    file.write_text(file.read_text().replace(" 4: laden.beam.second,", ""))
    assert "laden.beam.second.xx: no value" in run(file)["message"][0]


def test_the_recalled_corrosive_curves_change_only_free_edges():
    cases = SHIP | WELD | RANGES, SHIP | EDGE | RANGES
    plain, other = evaluate(*cases), evaluate(*cases, rules="csr-h+corrosive-slope-3")
    assert other["damage"][0] == pytest.approx(plain["damage"][0], 1e-12)
    expected = sum(
        SHIP[f"time_share.{c}"]
        * miner(250, plain[f"fatigue_stress_range.{c}"][1], 3, 1.267e12, False)
        for c in ("laden", "ballast")
    )
    assert other["corrosive_damage"][1] == pytest.approx(expected, 1e-9)


def test_a_peak_by_condition_never_gives_less_damage():
    plain, other = (
        ruleengine.load(rules).evaluate(CASES / "csr-h-hot-spots.csv")["damage"]
        for rules in ("csr-h", "csr-h+peak-by-condition")
    )
    assert (other >= plain * (1 - 1e-12)).all() and (other > 1.01 * plain).sum() >= 3


def test_no_stress_range_does_no_damage():
    still = {"stress_range.laden": 0, "stress_range.ballast": 0}
    ground = {"toe_ground": True, "longitudinal_end": False}
    result = evaluate(SHIP | WELD | RANGES | still, SHIP | WELD | RANGES | still | ground)
    assert result["damage"].tolist() == [0, 0] and np.isnan(result["fatigue_life"]).all()
    assert result["verdict"].tolist() == ["pass", "pass"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"length": 501}, "150 m to 500 m"),
        ({"yield_stress": 460}, "up to 390 MPa"),
        ({"time_share.laden": 0.45}, "must add up to 1"),
        ({"time_share.laden": None}, "time_share.laden: no value"),
        ({"corrosive_time": 26}, "a part of the design life"),
        ({"corrosive_time": None}, "corrosive_time: no value"),
        ({"method": None}, "method: no value"),
        ({"stress_range.ballast": None}, "stress_range.ballast"),
        ({"mean_stress.ballast": None}, "mean_stress.ballast"),
        ({"stress_range.ballast": None, "mean_stress.ballast": None}, "needs stresses"),
        ({"warping_factor": 1.7}, "1, 1.04 or 1.07"),
        ({"toe_ground": True}, "longitudinal_end: no value"),
        ({"method": "finite_element"}, "and not stress, stress_range or mean_stress"),
        ({"principal_range.laden.across": 90}, "are for a weld with the method finite_element"),
    ],
)
def test_a_bad_case_is_refused_and_the_other_is_computed(change, cause):
    good = SHIP | WELD | RANGES
    result = evaluate(good | change, good)
    assert result["verdict"].tolist() == ["error", "pass"] and cause in result["message"][0]


GROUND = {"toe_ground": True, "longitudinal_end": False}


@pytest.mark.parametrize(
    ("case", "idle", "notice"),
    [
        (WELD, {"finish": "ground"}, "finish is not used"),
        (WELD, {"web_stiffened_cruciform": True}, "are not applied"),
        (WELD, {"stress.laden.first": 200}, "not those that follow from stress"),
        (WELD, GROUND | {"longitudinal_end": True}, "end connection of a longitudinal"),
        (WELD | {"thickness": 51}, GROUND, "outside 6 to 50 mm"),
        (WELD | {"stress_range.laden": 130}, GROUND, "under 17 years"),
        (EDGE, GROUND, "no credit at a free edge"),
        (EDGE, {"joint": "transverse_butt"}, "joint is not used"),
        (EDGE, {"warping_factor": 1.07}, "warping_factor is used only"),
    ],
)
def test_an_input_that_changes_nothing_draws_a_notice(case, idle, notice):
    result = evaluate(SHIP | RANGES | case, SHIP | RANGES | case | idle)
    assert result["damage"][1] == pytest.approx(result["damage"][0], 1e-12)
    assert result["notices"][0] is None and notice in result["notices"][1]


def test_the_example_has_both_verdicts_and_no_notices():
    result = ruleengine.load("csr-h").evaluate(EXAMPLES / "csr-h-tanker.csv")
    assert set(result["verdict"]) == {"pass", "fail"} and not any(result["notices"])
