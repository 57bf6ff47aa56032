import gc
import itertools
import os
import pickle
import shutil
from functools import lru_cache
from textwrap import dedent
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from places import ROOT

from ruleengine.cli import commands
from ruleengine.rulebook import cache

# The tests run side by side, one to a core.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# As the program itself does. Python's own threshold would walk the whole heap far too often.
gc.set_threshold(100_000)
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """An entry is unpacked once, and then shared as it is in the workbench."""
    os.environ["RULEENGINE_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    cache.pickle = SimpleNamespace(dumps=pickle.dumps, loads=lru_cache(40)(pickle.loads))


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in a scratch folder. Any exception but an exit fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*args, status=0, input=None):
        result = CliRunner().invoke(commands, list(map(str, args)), input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def own_rules(tmp_path):
    """Writes a rule set of one clause, given as YAML text, and returns its folder."""
    made = itertools.count()

    def write(text, outputs="y", **others):
        folder = tmp_path / f"own{next(made)}"
        folder.mkdir()
        (folder / "edition.yaml").write_text(f"format: 1\noutputs: [{outputs}]\n")
        for name, content in {"clause": text, **others}.items():
            (folder / f"{name}.yaml").write_text(
                "clause: C 1\n" + dedent(content).lstrip("\n"), "utf-8"
            )
        return folder

    return write


@pytest.fixture
def edited(tmp_path):
    """Copies the shipped rules, replaces text in one file, and returns that file's folder."""

    def edit(file, old, new):
        if not (tmp_path / "rules").exists():
            shutil.copytree(ROOT / "rules", tmp_path / "rules")
        [path] = (tmp_path / "rules").glob(file)
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), "utf-8")
        return path.parent

    return edit
