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
