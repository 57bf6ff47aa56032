from pathlib import Path

import pytest
from click.testing import CliRunner
from places import CAPESIZE

from ruleengine.cli import commands


@pytest.fixture(scope="session")
def sealed(tmp_path_factory):
    """A seal of the Capesize, and its fingerprint."""
    path = tmp_path_factory.mktemp("seal") / "s.zip"
    result = CliRunner().invoke(
        commands, ["seal", "csr-bc", str(CAPESIZE), "-o", str(path), "--depth", "1"]
    )
    assert result.exit_code == 0, result.output
    return path, result.stdout.split()[-1]


@pytest.fixture
def small(cli, own_rules):
    """The command that seals a small calculation, which is quick to verify."""
    rules = own_rules("inputs: {y: {}}\nrequire: {low: {criterion: y <= 1, message: too high}}")
    Path("cases.csv").write_text("id,y\na,2\nb,2\nc,2\nd,2\ne,1\n")
    return "seal", rules, "cases.csv", "-o", "small.zip"
