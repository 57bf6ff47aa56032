import numpy as np
import pytest

import ruleengine

NAN = np.nan


def run(folder, **cases):
    return ruleengine.load(folder).evaluate(cases)


def test_a_fault_counts_only_in_the_branch_taken(own_rules):
    folder = own_rules(
        """
        inputs: {x: {}, z: {}}
        define:
          y:
            cases:
              - {when: x > 0, then: ln(x)}
              - {when: x == 0, then: 1 / z}
              - {otherwise: 7}
        """
    )
    result = run(folder, x=[1, -1, 0, 0, 0, NAN], z=[NAN, 0, 4, 0, NAN, 1])
    np.testing.assert_array_equal(result["y"], [0, 7, 0.25, NAN, NAN, NAN])
    assert result["verdict"].tolist() == ["unchecked"] * 3 + ["error"] * 3
    zero, missing, guard = result["message"][3:]
    assert "`1 / z` divides by zero" in zero and "C 1" in zero
    assert "column z: no value, and `y` (C 1) needs one" in missing
    assert "column x: no value" in guard and "column z" not in guard


@pytest.mark.parametrize(
    ("formula", "x"),
    [
        ("x - x", NAN),
        ("0 * x", NAN),
        ("x^0", NAN),
        ("max(1, x)", NAN),
        ("x / x", 0),
        ("min(1, 1 / x)", 0),
        ("sqrt(x)^2", -1),
        ("exp(ln(x))", -1),
        ("1 / exp(x)", 1000),
        ("min(1, x * x)", 1e200),
        ("1 / gamma(x)", 200),
        ("1 / x^3", 1e-120),
        ("2^x", 1e6),
        ("(-2)^x", 0.5),
    ],
)
@pytest.mark.parametrize("count", [1, 2000])
def test_no_simplification_hides_a_fault(own_rules, formula, x, count):
    folder = own_rules(f"inputs: {{x: {{}}}}\ndefine: {{y: {{formula: '{formula}'}}}}")
    result = run(folder, x=[x, *[2.0] * (count - 1)])
    assert result["verdict"].tolist() == ["error", *["unchecked"] * (count - 1)]
    assert np.isnan(result["y"]).tolist() == [True, *[False] * (count - 1)]


def test_gaps_and_overlaps_refuse_the_case(own_rules):
    cases = "[{when: x < 2, then: 1}, {when: 1 < x < 3, then: 2}]"
    result = run(
        own_rules(f"inputs: {{x: {{}}}}\ndefine: {{y: {{cases: {cases}}}}}"), x=[0, 1.5, 2, 3]
    )
    np.testing.assert_array_equal(result["y"], [1, NAN, 2, NAN])
    assert "more than one case applies" in result["message"][1]
    assert "no case applies" in result["message"][3]


def test_interpolation_equals_numpy_and_never_extrapolates(own_rules):
    table = "{by: x, at: [1 m, 2 m, 400 cm], values: [10, 30, 20]}"
    folder = own_rules(
        f"inputs: {{x: {{unit: mm}}}}\ndefine: {{y: {{unit: MPa, interpolate: {table}}}}}"
    )
    x = np.linspace(500, 4500, 41)
    np.testing.assert_allclose(
        run(folder, x=x)["y"], np.interp(x, [1000, 2000, 4000], [10, 30, 20], NAN, NAN)
    )


def test_a_limit_met_on_paper_is_met(own_rules):
    folder = own_rules(
        "inputs: {a: {}, b: {}}\ndefine: {y: {formula: a >= 1.1 * b}, z: {formula: 1.1 * b > a}}"
    )
    result = run(folder, a=[770, 769.999999], b=[700, 700])
    assert result["y"].tolist() == [True, False] and result["z"].tolist() == [False, True]


def test_dimensions_with_absent_members(own_rules):
    folder = own_rules(
        """
        dimensions:
          d: {members: [a, b, c], present: d != b or full}
          s: {steps: {from: 0, to: 2, count: 201}}
        inputs: {full: {type: boolean}, x: {over: d}}
        define:
          y: {formula: sum(x over d)}
          p: {formula: product(x over d)}
          least: {formula: min(x over d)}
          top: {formula: argmax(x over d)}
          square: {formula: "at_max(x^2, x over d)"}
          large: {formula: all(x > 1.5 over d)}
          middle: {formula: "x[b]"}
          area: {formula: "integral(x[top] * s, s over s)"}
        """,
        "y, p, least, top, square, large, middle, area",
    )
    result = ruleengine.load(folder).evaluate(
        {"full": [True, False], "x.a": [2, 3], "x.b": [1, 99], "x.c": [5, 3]}
    )
    assert result.frame().drop("id", "area", "verdict", "message", "notices").rows() == [
        (8, 10, 1, "c", 25, "no", 1),
        (6, 9, 3, "a", 9, "yes", None),
    ]
    np.testing.assert_allclose(result["area"], [10, 6])


REQUIREMENTS = """
    dimensions: {d: {members: [a, b]}}
    inputs: {x: {}, extra: {over: d}}
    define: {y: {formula: 2 * x, suppliable: yes, min: 0}}
    require:
      scope: {applicability: x < 100, message: too large}
      limit: {criterion: y <= 10, message: too much}
      usual: {notice: x != 3, message: three is unusual}
      spare: {criterion: extra >= 1, optional: yes, message: too little}
    """


def test_the_three_kinds_of_requirement(own_rules):
    result = run(
        own_rules(REQUIREMENTS),
        x=[1, 3, 6, 100, 6, 1, -1],
        y=[NAN] * 4 + [4, NAN, NAN],
        **{"extra.a": [NAN] * 5 + [0.5, 2]},
    )
    assert result["verdict"].tolist() == ["pass", "pass", "fail", "error", "pass", "fail", "error"]
    np.testing.assert_allclose(result["utilisation"], [0.2, 0.6, 1.2, NAN, 0.4, NAN, NAN])
    assert result["notices"][1] == "three is unusual (C 1); not checked: spare (C 1)"
    assert "100 is outside the rule's scope: too large" in result["message"][3]
    assert result["message"][5] == "too little (C 1)"
    assert "must be at least 0" in result["message"][6]


def test_want_demands_only_its_own_inputs_and_gives_no_false_pass():
    result = ruleengine.load("csr-bc").evaluate({"joint": ["butt"]}, want=["notch_factor"])
    assert result.frame().select("notch_factor", "verdict").row(0) == (1.25, "unchecked")


def test_awkward_names_and_constant_results(own_rules):
    names = "inputs: {e: {}, E: {}, gamma: {}, lambda: {}, np: {}}"
    folder = own_rules(
        names + "\ndefine: {y: {formula: e + E * gamma(gamma) + lambda^np}, k: {formula: 3}}",
        "y, k",
    )
    result = run(folder, e=[1, 1], E=[2, 2], gamma=[4, 4], np=[70, 2], **{"lambda": [2, 3]})
    assert result["y"].tolist() == [13 + 2.0**70, 22] and result["k"].tolist() == [3, 3]


def test_a_case_has_only_the_members_that_it_names(own_rules):
    text = "dimensions: {item: {}}\ninputs: {mass: {over: item}, extra: {over: item, default: 1}}\n"
    rules = ruleengine.load(own_rules(text + "define: {y: {formula: sum(mass + extra over item)}}"))
    cases = [
        {"mass": 5},
        {"mass": {"a": 1, "b": 2, "c": 3}},
        {"mass": {"d": 7}},
        {"mass": 2, "extra": {"a": 0, "d": 4}},
    ]
    assert [rules.evaluate([case])["y"][0] for case in cases] == [6, 9, 8, 8]
    assert rules.evaluate(cases)["y"].tolist() == [6, 9, 8, 8]


def test_a_function_reads_its_parameters_and_lends_its_provenance(own_rules):
    folder = own_rules(
        """
        dimensions: {d: {members: [a, b]}}
        inputs: {s: {over: d}, q: {over: d}}
        define:
          f: {of: [s], formula: "s.a - s[b]", status: reconstructed, reading: guess}
          y: {formula: f(q)}
        readings: {guess: {printed: Nothing., computed: Something., why: Because.}}
        """
    )
    result = ruleengine.load(folder).evaluate([{"s": {"a": 2, "b": 1}, "q": {"a": 100, "b": 10}}])
    step = result.explain().to_dict()["steps"][-1]
    assert (result["y"][0], step["status"], step["lines"][0]["readings"]) == (
        90,
        "reconstructed",
        ("guess",),
    )


def test_rounding_to_whole_numbers_and_the_pole_of_the_tangent(own_rules):
    define = "define: {y: {formula: floor(x * 0.1)}, z: {formula: ceil(x * 0.1)},"
    define += " t: {formula: tan(x * 1 deg)}}"
    folder = own_rules("inputs: {x: {}}\n" + define, "y, z, t")
    result = run(folder, x=[30, 45, 2e13, 90])
    assert result["y"][:3].tolist() == [3, 4, 2e12] and result["z"][:3].tolist() == [3, 5, 2e12]
    assert result["t"][1] == pytest.approx(1) and result["verdict"][3] == "error"
