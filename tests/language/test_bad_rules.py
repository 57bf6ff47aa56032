"""Each file of `bad_rules` ends in comments that give the messages which it must get."""

import shutil
import warnings
from pathlib import Path

import pytest

import ruleengine

FILES = sorted(Path(__file__).with_name("bad_rules").glob("*.yaml"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_message_says_what_to_type(tmp_path, file):
    (tmp_path / "edition.yaml").write_text("format: 1\n")
    shutil.copy(file, tmp_path)
    try:
        with warnings.catch_warnings(action="ignore"):
            found = ruleengine.load(tmp_path).warnings
    except ruleengine.RuleError as error:
        found = error.diagnostics
    said = []
    for one in found:
        said.append(f"# {one.place.line}:{one.place.column} {one.severity}: {one.message}")
        said += [f"#   {one.hint}"] * bool(one.hint)
    assert said == [line for line in file.read_text("utf-8").splitlines() if line.startswith("#")]
    assert said
