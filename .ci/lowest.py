"""Prints each dependency of pyproject.toml at the lowest version that it allows, for pip."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
extras = (one for extra in project["optional-dependencies"].values() for one in extra)
for requirement in (*project["dependencies"], *extras):
    if ">=" in requirement:
        print(requirement.replace(">=", "=="))
