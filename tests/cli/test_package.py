import ast
import os
import re
import subprocess
import sys
import zipfile

import pytest
from places import CAPESIZE, ROOT

PACKAGE = ROOT / "ruleengine"
# The first column of the table of packages in the manual, so that the two cannot drift apart.
ORDER = re.findall(r"(?m)^\| `(\w+)` \|", (ROOT / "docs/design.md").read_text("utf-8"))


def imports_of(folder):
    """Each module that the folder's files import from this project, as a list of its names."""
    for path in (PACKAGE / folder).rglob("*.py"):
        here = path.relative_to(ROOT).parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = []
                if isinstance(node, ast.ImportFrom):
                    start = [*here[: -node.level or 0], *filter(None, [node.module])]
                for alias in node.names:
                    first, *rest = ".".join([*start, alias.name]).split(".")
                    if first == "ruleengine" and rest != ["__version__"]:
                        yield rest


def packages_used_by(folder):
    return {names[0] for names in imports_of(folder)} - {folder}


def test_the_manual_names_every_package():
    assert sorted(ORDER) == sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))


@pytest.mark.parametrize("package", ORDER)
def test_a_package_imports_only_those_before_it_and_none_knows_ships(package):
    allowed = set(ORDER[: ORDER.index(package)]) - (
        set() if package in ("api", "seakeeping") else {"marine"}
    )
    assert packages_used_by(package) <= allowed


def test_sheets_know_no_rule_and_mechanics_no_file():
    assert packages_used_by("sheets") == {"language"}
    assert packages_used_by("marine/mechanics") == {"language", "marine"}
    assert not any("readers" in names for names in imports_of("marine/mechanics"))


@pytest.mark.parametrize("package", ["cli", "workbench"])
def test_the_commands_and_the_workbench_use_the_front_door_alone(package):
    assert packages_used_by(package) - {"workbench"} == {"api", "document"}
    assert [names for names in imports_of(package) if names[0] == "api" and names[1:]] == []
    source = "".join(path.read_text("utf-8") for path in (PACKAGE / package).glob("*.py"))
    assert re.findall(r"\w(?<!\bself)(?<!\bos)\._[a-z]\w*", source) == []


def test_a_wheel_runs_outside_the_checkout_with_its_own_rules(cli, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    [wheel] = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    script = "import ruleengine.cli as c; assert 'site' in c.__file__.split('/')[-4]; c.main()"
    args = ["compare", "csr-bc@2006", "csr-bc@rcn3", CAPESIZE, "-o", "impact.pdf"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "RULEENGINE_CACHE": "off"}
    done = subprocess.run(
        [sys.executable, "-c", script, *args], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0 and "5 verdicts changed" in done.stderr
