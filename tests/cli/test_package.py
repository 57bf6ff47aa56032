import ast
import os
import subprocess
import sys
import zipfile

from places import CAPESIZE, ROOT

STAGES = ["language", "rulebook", "evaluation", "analysis", "tabular", "marine", "reporting", "cli"]


def test_each_stage_imports_only_those_before_it_and_none_knows_ships():
    for stage in STAGES[:-1]:
        allowed = set(STAGES[: STAGES.index(stage)]) - {"marine"}
        for path in (ROOT / "ruleengine" / stage).glob("*.py"):
            imports = (
                node
                for node in ast.walk(ast.parse(path.read_text("utf-8")))
                if isinstance(node, ast.ImportFrom)
            )
            assert {
                node.module.split(".")[0] for node in imports if node.level == 2 and node.module
            } <= allowed, path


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
