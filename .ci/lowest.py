"""Prints each dependency of `ruleengine[all]` at the lowest version that it allows, for pip."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in (
    *project["dependencies"],
    *extras["excel"],
    *extras["proof"],
    *extras["report"],
):
    print(requirement.replace(">=", "=="))
