import re
import shutil
from pathlib import Path

import pytest
from places import EXAMPLES

import ruleengine

DETAILS = EXAMPLES / "offshore-details.csv"
WHO = "--by", "<b>Ö: 'x' #1</b>", "--page", "2-7", "--date", "2025-03-31"


def ticks(cli, rules):
    return re.findall(r"(?m)^\[(.)\] +(\w+) +([\d.]+ %)?", cli("show", rules).stdout)


def test_the_list_begins_with_what_moves_the_result_most(cli):
    found = {name: effect for _, name, effect in ticks(cli, "dnv-c203")}
    effects = [float(effect.removesuffix(" %") or 0) for effect in found.values()]
    assert effects == sorted(effects, reverse=True)
    assert next(iter(found)) == "second_intercept"
    assert found["weibull_damage"] == "1 %" and not found["along_weld_factor"]
    # The damage goes with the third to the fifth power of the stress.
    assert 3 < float(found["stress_factor"][:-2]) < 5


def test_a_confirmation_is_of_one_edition_and_changes_no_digest(cli):
    digest = ruleengine.load("dnv-c203@2016").digest
    cli("confirm", "dnv-c203@2016", "first_slope", "Blocks of stress ranges", *WHO)
    cli("confirm", "dnv-c203@2016", "first_slope", *WHO)
    assert Path("confirmations.lock").read_text("utf-8").count("first_slope") == 1
    ticked = {name for tick, name, _ in ticks(cli, "dnv-c203@2016") if tick == "x"}
    assert ticked == {"first_slope", "block_damage"}
    assert {tick for tick, *_ in ticks(cli, "dnv-c203@2010")} == {" "}
    assert ruleengine.load("dnv-c203@2016").digest == digest


def test_it_lapses_when_the_clause_changes_but_not_its_wording(cli, own_rules):
    clause = "status: sister_rule\ndefine:\n  y: {formula: 2 * 3, description: One}\n"
    folder = own_rules(clause)
    cli("confirm", folder, "y", *WHO)
    assert (folder / "confirmations.lock").is_file()
    (file := folder / "clause.yaml").write_text(file.read_text().replace("One", "Another"))
    assert ticks(cli, folder)[0][0] == "x"
    file.write_text(file.read_text().replace("2 * 3", "2 * 4"))
    assert ticks(cli, folder)[0][0] == " "
    assert "confirmed it on 2025-03-31, so that has lapsed" in cli("show", folder).stderr


@pytest.mark.slow
def test_reports_and_seals_give_it_as_that_person_s_statement(cli):
    Path("job").mkdir()
    shutil.copy(DETAILS, "job")
    Path("job/a.yaml").write_text(
        f"rules: dnv-c203\ncontract_date: 2017-01-01\ncases: {DETAILS.name}"
    )
    cli("confirm", "job/a.yaml", "first_slope", *WHO)
    cli("seal", "job/a.yaml", "-o", "a.zip")
    Path("job/confirmations.lock").unlink()
    said = cli("verify", "a.zip", "-o", "a.html").stdout
    assert "the sender states that <b>Ö: 'x' #1</b> held 1 reconstructed step" in said
    page = Path("a.html").read_text("utf-8")
    assert "by the statement of &lt;b&gt;Ö" in page and "2025-03-31, page 2-7" in page


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("frist_slope", *WHO), "first_slope"),
        (("cycle_range", *WHO), "is no reconstructed clause"),
        (("first_slope", *WHO, "--date", "31.3."), "is no date"),
        (("first_slope", *WHO, "--by", " "), "your name"),
    ],
)
def test_what_cannot_be_confirmed(cli, arguments, cause):
    assert cause in cli("confirm", "dnv-c203", *arguments, status=2).stderr
    assert not Path("confirmations.lock").exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format: 2\n", "reads format 1"),
        ("format: 1\nconfirmed: [{by: x}]\n", "a confirmation has"),
    ],
)
def test_a_damaged_file_is_named(cli, text, cause):
    Path("confirmations.lock").write_text(text)
    said = cli("show", "dnv-c203", status=2).stderr
    assert cause in said and "confirmations.lock:" in said
