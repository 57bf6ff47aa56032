import numpy as np
import pytest
from plates import ABS, ABS_LABELS, CSR, ROOT_TOE, Plates, run, sloping, square

import ruleengine

TOP = [ROOT_TOE | {"surface": "top"}]
NORMAL = "extrapolated_stress.homogeneous.H1.xx"


def with_keys(folder, keys, labels=Plates.labels):
    plates = square()
    plates.labels = labels
    file = plates.write(folder, TOP)
    file.write_text(file.read_text().replace("stress_unit: MPa", f"stress_unit: MPa, {keys}"))
    return file


def normal(subcase):
    return sloping((0, 0, 0), subcase, 1)[0]


def test_a_load_case_may_be_a_sum_and_the_rest_go_by_their_labels(tmp_path):
    keys = "load_cases: {homogeneous.H1: {still water: 1.5, 2: -0.25}, homogeneous.H2: {2: 1}}"
    result = run(with_keys(tmp_path, keys, ["still water", *Plates.labels[1:]]))
    assert result[NORMAL] == pytest.approx([1.5 * normal(1) - 0.25 * normal(2)])
    assert result.totals.assumed == ["the model: 30 subcases go by their labels"]


def test_a_revision_names_the_load_factor_that_has_changed(tmp_path):
    old = with_keys(tmp_path, "load_cases: {homogeneous.H1: {1: 1.5}}")
    (new := tmp_path / "b.yaml").write_text(old.read_text().replace("1: 1.5", "1: 1.7"))
    found = ruleengine.revisions(old, new)
    said = "the load case homogeneous.H1 was 1.5 × subcase 1, and is 1.7 × subcase 1"
    assert found.frame()["remark"].to_list() == [said] and "1.7 × subcase 1" in str(found)


def test_a_mapping_against_a_plain_label_is_taken_with_a_warning(tmp_path):
    with pytest.warns(ruleengine.RuleEngineWarning, match="is taken for .*, but its label says"):
        result = run(with_keys(tmp_path, "subcases: {2: homogeneous.H1, 1: homogeneous.H2}"))
    assert result[NORMAL] == pytest.approx([normal(2)])


def test_a_load_case_without_a_subcase_refuses_the_hot_spot(tmp_path):
    result = run(with_keys(tmp_path, "subcases: {}", [*Plates.labels[:-1], "other"]))
    assert "passed over, since no load case takes them: 32" in result.totals.assumed[0]
    assert "stress.heavy_ballast.P2: no value" in result["message"][0]
    assert "no subcase of the model is mapped to it" in result["message"][0]


def test_subcases_of_one_number_in_two_files_are_told_apart_by_the_file(tmp_path):
    other = square()
    other.stress, other.labels = lambda *_: np.array([7.0, 0, 0]), ["other"]
    other.write(tmp_path, TOP)
    (tmp_path / "m.op2").rename(tmp_path / "b.op2")
    file = with_keys(tmp_path, "load_cases: {homogeneous.H1: {m.op2/1: 1, b.op2/1: 2}}")
    file.write_text(file.read_text().replace("m.op2]", "m.op2, b.op2]"))
    assert run(file)[NORMAL] == pytest.approx([normal(1) + 14])
    file.write_text(file.read_text().replace("m.op2/1", "1"))
    with pytest.raises(ruleengine.InputError, match=r"either of the subcases m.op2/1 and b.op2/1"):
        run(file)


@pytest.mark.parametrize(
    ("keys", "labels", "cause"),
    [
        ("subcases: {40: homogeneous.H1}", ["a"], "the results have no subcase 40, only 1"),
        ("subcases: {1: homogenous.H1}", ["a"], "did you mean `homogeneous.H1`"),
        ("subcases: {1: H1}", ["a"], "`H1` is no load case"),
        ("subcases: {1: homogeneous.H1, 2: H1.homogeneous}", ["a", "b"], "given twice"),
        ("subcases: {}", ["a", "b"], r"no subcase is labelled .* 1 \(a\), 2 \(b\)"),
        (
            "subcases: {}",
            ["alternate R1", "R1-Alternate"],
            "1 and 2 are both labelled alternate.R1",
        ),
        ("load_cases: {homogeneous.H1: {1: much}}", ["a"], "a factor for each"),
        ("load_cases: {homogeneous.H1: {1: 1, a: 2}}", ["a"], "names one subcase twice"),
        ("subcase: {}", ["a"], "did you mean `subcases`"),
    ],
)
def test_a_mapping_that_is_not_clear_is_refused(tmp_path, keys, labels, cause):
    with pytest.raises(ruleengine.InputError, match=cause):
        run(with_keys(tmp_path, keys, labels))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" length_unit: mm,", "", "ship.yaml:8: `model`: it needs `length_unit`"),
        (", stress_unit: MPa", "", "it needs `stress_unit`"),
        ("stress_unit: MPa", "stress_unit: kN", "`stress_unit`"),
        ("m.op2", "n.op2", "no such file"),
        ("rules: csr-bc", "rules: abs-springing", "has no clauses that read a model"),
    ],
)
def test_units_and_files_are_compulsory(tmp_path, old, new, cause):
    file = square().write(tmp_path, TOP)
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(ruleengine.InputError, match=cause):
        run(file)


def test_without_a_model_its_words_are_the_users_own_columns(tmp_path):
    own = "model: rev 3\nsurface: Z1\nelement: 12\ncentre_distance: high\ntoe_node: 5\n"
    stresses = "stress_range: {homogeneous: 99, alternate: 9, normal_ballast: 9, heavy_ballast: 9}"
    text = f"{CSR}{own}thickness: 20\n{stresses}\n{stresses.replace('stress_range', 'mean_stress')}"
    (tmp_path / "a.yaml").write_text(text)
    assert run(tmp_path / "a.yaml").frame().row(0)[-5:] == ("rev 3", "Z1", "12", "high", "5")


LIST = (
    "id,toe_element.1,toe_element.2,toe_element.3,toe_element.4,toe_distance.1 [cm],"
    "toe_distance.2 [cm],toe_distance.3 [cm],toe_distance.4 [cm],weld_angle,rod\n"
    "A,11,12,13,14,1,3,5,7,0,\n"
)


def from_tables(folder, files, spots=LIST):
    model = f"model: {{files: {files}, length_unit: mm, stress_unit: MPa}}"
    (folder / "spots.csv").write_text(spots)
    (folder / "a.yaml").write_text(f"{ABS}thickness: 20\n{model}\ncases: spots.csv\n")
    return folder / "a.yaml"


def long_table(folder):
    """The weld runs along x. At the toe, the top has a yy of 110 times the load case."""
    rows = [
        f"{11 + at},{label},{surface},5,{n * share * (100 - 20 * at)},0,"
        for n, label in enumerate(ABS_LABELS, 1)
        for surface, share in (("top", 1), ("Z1", 0.5))
        for at in range(4)
    ]
    rows += [f"90,{label},,,,,{-7 * n}" for n, label in enumerate(ABS_LABELS, 1)]
    (folder / "s.csv").write_text("\n".join(["Element,Load case,surface,SX,SY,SXY,axial", *rows]))


def test_a_table_of_stresses_stands_for_any_other_program(tmp_path):
    long_table(tmp_path)
    result = run(from_tables(tmp_path, "[s.csv]", f"{LIST}B{',' * 10}90\n"))
    np.testing.assert_allclose(result["hot_spot_stress [MPa]"], [[110] * 4, [7] * 4])
    assert result["toe_stress.lc12.xx [MPa]"][0] == pytest.approx(-110)
    assert result["surface"].tolist() == ["top", None]


def test_a_listing_for_each_load_case_is_read(tmp_path):
    for n in range(1, 9):
        rows = [f"{11 + at:16} {n}. {n}. {10 * n}. {30 * n}. 0. 0." for at in range(4)]
        head = "   Element Label  S.S11  S.S11  S.S22  S.S22  S.S12  S.S12"
        lines = ["Field Output Report", head, " " * 16 + " @Loc 1 @Loc 2" * 3, "-" * 60, *rows]
        (tmp_path / f"{n}.rpt").write_text("\n".join(lines) + "\n")
    files = "[" + ", ".join(f"{{file: {n}.rpt, subcase: lc{n}}}" for n in range(1, 9)) + "]"
    np.testing.assert_allclose(run(from_tables(tmp_path, files))["hot_spot_stress [MPa]"], 30)


def test_a_table_of_one_surface_says_so(tmp_path):
    rows = [f"{e};lc{n};{n},5;0;0" for e in range(11, 15) for n in range(1, 9)]
    (tmp_path / "s.csv").write_text("\n".join(["nr;subcase;xx;yy;xy", *rows]))
    result = run(from_tables(tmp_path, "[{file: s.csv, columns: {nr: element}}]"))
    np.testing.assert_allclose(result["hot_spot_stress [MPa]"], 1)
    assert "the other surface is not assessed" in result["notices"][0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("A,11,12", "A,11,77", "no stress of element 77 on its top in subcase LC1"),
        ("13,14,1,3,5,7", "13,,1,3,5,", "the rules read 4 elements, not 3"),
        ("7,0,", "7,,", "each element needs its `weld_angle`"),
        ("A,11,12", "A,90,12", "element 90 is a rod"),
        ("11,12,13,14,1,3,5,7,0,", ",,,,,,,,,11", "element 11 is no rod"),
        ("1,3,5", "1,3,3", "a distance of its own"),
    ],
)
def test_a_list_that_does_not_fit_its_table_is_refused(tmp_path, old, new, cause):
    long_table(tmp_path)
    assert cause in run(from_tables(tmp_path, "[s.csv]", LIST.replace(old, new)))["message"][0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("SX,", "SX [ksi],", "is in ksi, but `stress_unit` says MPa"),
        (
            "axial\n11,LC1,top,5,100,0,",
            "SZ\n11,LC1,top,5,100,0,90",
            "`SZ` reaches 90, so these seem",
        ),
        ("Element,", "Loc 2 : Mid\nElement,", "report only SNEG and SPOS"),
        ("SXY", "T", "there is no column `xy`"),
        ("12,LC1,top", "11,LC1,top", "element 11 has several stresses in subcase LC1"),
        ("12,LC1,top", "12,LC1,mid", "row 3, column `surface`: the surface must be top or bottom"),
        ("12,LC1,top,5", "12,LC1,top,x", "row 3, column `SX`"),
    ],
)
def test_a_table_that_is_not_clear_is_refused(tmp_path, old, new, cause):
    long_table(tmp_path)
    (tmp_path / "s.csv").write_text((tmp_path / "s.csv").read_text().replace(old, new))
    with pytest.raises(ruleengine.InputError, match=cause):
        run(from_tables(tmp_path, "[s.csv]"))


def test_the_hint_shows_every_part_of_a_name_that_the_user_chooses(tmp_path):
    file = with_keys(tmp_path, "subcases: {1: laden.head}")
    file.write_text(file.read_text().replace(CSR, "rules: csr-h\n"))
    with pytest.raises(ruleengine.InputError, match=r"one is <condition>\.<load_case>\.first"):
        run(file)


def test_a_label_brings_in_no_pair_beside_its_load_cases(tmp_path):
    plates = square()
    plates.labels = [f"LC{n}" for n in range(1, 13)]
    file = plates.write(tmp_path, TOP, ABS)
    assert "both as a difference and by its load cases" in run(file)["message"][0]
    mapped = ", ".join(f"{n}: lc{n}" for n in range(1, 9))
    file.write_text(file.read_text().replace("MPa}", f"MPa, subcases: {{{mapped}}}}}"))
    assert run(file)["toe_stress.lc12.xx [MPa]"] == pytest.approx([normal(1) - normal(2)])


def test_a_modulus_shows_a_wrong_unit_of_stress(tmp_path):
    plates = square()
    plates.more = "MAT1,1,206000.,,0.3"
    with pytest.warns(UserWarning, match="a modulus of 206000 Pa is that of no metal"):
        run(plates.write(tmp_path, TOP, units=("mm", "Pa", 1.0)))


@pytest.mark.parametrize(("distances", "is_usual"), [("10,30", True), ("100,300", False)])
def test_the_distances_of_a_table_tell_the_size_of_its_mesh(tmp_path, distances, is_usual):
    rows = [f"{e},{label},top,50,0,0" for e in (1, 2) for label in Plates.labels]
    (tmp_path / "s.csv").write_text("\n".join(["element,subcase,surface,xx,yy,xy", *rows]))
    head = "id,toe_element.1,toe_element.2,toe_distance.1,toe_distance.2,weld_angle\n"
    file = from_tables(tmp_path, "[s.csv]", f"{head}A,1,2,{distances},90\n")
    file.write_text(file.read_text().replace(ABS, CSR))
    assert ("not about t by t" not in run(file)["notices"][0]) == is_usual


@pytest.mark.parametrize("normal", ["sz.top", "S33", "S.S33 @Loc 2"])
def test_global_axes_are_told_however_the_surface_is_named(tmp_path, normal):
    rows = [f"{e},lc{n},{n},0,0,{n}00" for e in range(11, 15) for n in range(1, 9)]
    head = f"element,subcase,xx.top,yy.top,xy.top,{normal}"
    (tmp_path / "s.csv").write_text("\n".join([head, *rows]))
    with pytest.raises(ruleengine.InputError, match="reaches 800, so these seem to be global"):
        run(from_tables(tmp_path, "[s.csv]"))


def with_shear(folder, column, *stresses):
    """Each element, from 11 on, has an xx and a shear stress across its plate in lc1."""
    rows = [
        f"{e},lc{n},{xx * (n == 1)},0,0,{shear * (n == 1)}"
        for e, (xx, shear) in enumerate(stresses, 11)
        for n in range(1, 9)
    ]
    head = f"element,subcase,xx.top,yy.top,xy.top,{column}"
    (folder / "s.csv").write_text("\n".join([head, *rows]))
    return from_tables(folder, "[s.csv]")


@pytest.mark.parametrize("column", ["sxz", "SYZ", "szx.top", "S13", "S.S23 @Loc 2", "tau_yz [MPa]"])
def test_an_upright_plate_in_shear_shows_global_axes(tmp_path, column):
    file = with_shear(tmp_path, column, (300, 0), (10, -40), (10, 30), (10, 30))
    cause = "s.csv.*10.*reaches 40, so these seem to be global axes: element 12 has at most 10"
    with pytest.raises(ruleengine.InputError, match=cause):
        run(file)


def test_the_transverse_shear_of_a_shell_is_no_sign_of_global_axes(tmp_path):
    """Element 15 is where the bending moment changes its sign."""
    file = with_shear(tmp_path, "sxz", *[(100, 15)] * 4, (0, 4))
    assert run(file, want="toe_stress")["toe_stress.lc12.yy [MPa]"] == pytest.approx([100])


@pytest.mark.slow
def test_the_report_of_a_table_has_no_rounding_noise_and_names_its_subcases(cli, tmp_path):
    long_table(tmp_path)
    file = from_tables(tmp_path, "[s.csv]", f"{LIST}B{',' * 10}90\n")
    assert run(file, want="toe_stress")["toe_stress.lc12.xy [MPa]"][0] == 0
    cli("report", file, "-o", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "rod 90, subcases LC1, LC2, LC3" in page
    assert page.count("Unit from") == len(["spots.csv", "a.yaml", "s.csv"])
