from pathlib import Path

import pytest
from surface import surface

RELEASES = sorted(Path(__file__).with_name("released").glob("*.txt"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_name_command_option_and_column_of_a_release_is_still_there(release):
    promised = set(release.read_text("utf-8").splitlines())
    assert len(promised) > 300
    assert sorted(promised - surface()) == []
