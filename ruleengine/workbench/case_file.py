"""The case file in which all is saved that the user says of a calculation."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..api import inner
from . import folder

MODEL_UNITS = ("length_unit", "stress_unit")
_FIRST_LINES = b"# Written by the workbench. The commands take it too.\nformat: 1\n"
_OPTIONS = {"sheet": "the sheet", "decimal": "the decimal mark", "encoding": "the encoding"}


def is_beside(file: str) -> bool:
    """Whether it is the case file of another file, such as `ship.xlsx.yaml`."""
    other = Path(file.removesuffix(".yaml"))
    return file.endswith(".yaml") and other.suffix.lower() in folder.OPENED and other.is_file()


class CaseFile:
    """`file` is what the user opens. If that describes a calculation, it is the case file itself.
    A table or a deck gets one beside it, which is written when the user first says something.

    Attributes:
        entries: What it holds, by keys in small letters and without underscores.
    """

    def __init__(self, file: str, opened: Callable[[Path], None] = folder.inside) -> None:
        self.file = self.path = Path(file)
        opened(self.file)
        if not self.file.exists():
            raise inner.InputError(f"{file}: there is no such file")
        self.entries = _entries(self.file, opened)
        if not self.entries:
            self.path = Path(f"{file}.yaml")
            self.entries = _entries(self.path, opened) if self.path.exists() else self._at_first()
            opened(self.path)
            named = [self.table.get("file"), *self.model_files]
            if self.file.name not in named:
                message = f"{self.path} is not the case file of {self.file.name}: rename it"
                raise inner.InputError(message)

    def _at_first(self) -> dict[str, Any]:
        if not folder.is_a_deck(self.file):
            return {"cases": self.file.name}
        solved = (self.file.with_suffix(suffix) for suffix in folder.RESULTS)
        results = [path.name for path in solved if path.is_file()]
        return {"model": {"files": [self.file.name, *results[:1]]}}

    @property
    def source(self) -> Path:
        """What a command would be given."""
        return self.path if self.path.exists() else self.file

    @property
    def rules(self) -> str:
        return self._rules_from_the_top(self.text("rules"))

    @property
    def date(self) -> str:
        return self.text("contractdate")

    @property
    def table(self) -> dict[str, Any]:
        """The key `cases` in its long form. Empty if the cases stand in the case file."""
        named = self.entries.get("cases")
        return {"file": named} if isinstance(named, str) else self.mapping("cases")

    @property
    def has_cases(self) -> bool:
        """Beside a model, its own keys may also be those of one hot spot."""
        return any(key.startswith(("cases", "toe", "rod")) for key in self.entries)

    @property
    def has_its_units(self) -> bool:
        """Only a model can lack them."""
        return not self.model_files or all(map(self.mapping("model").get, MODEL_UNITS))

    @property
    def model_entries(self) -> list[Any]:
        named = self.mapping("model").get("files") or []
        return named if isinstance(named, list) else [named]

    @property
    def model_files(self) -> list[str]:
        every = self.model_entries
        return [str(one.get("file") if isinstance(one, Mapping) else one) for one in every]

    @property
    def preceding(self) -> tuple[str, str]:
        """The rules, which may be blank, and the file of `from`."""
        named = self.mapping("from") or {"cases": self.text("from")}
        file = named.get("cases")
        rules = self._rules_from_the_top(str(named.get("rules") or ""))
        return (rules, self.from_the_top(str(file))) if file else ("", "")

    def text(self, key: str) -> str:
        return value if isinstance(value := self.entries.get(key), str) else ""

    def mapping(self, key: str) -> dict[str, Any]:
        return dict(value) if isinstance(value := self.entries.get(key), Mapping) else {}

    def from_the_top(self, name: str) -> str:
        """The path of a file that it names."""
        return Path(os.path.normpath(self.path.parent / name.replace("\\", "/"))).as_posix()

    def from_here(self, path: str) -> str:
        """How it must name a file, or rules in a folder."""
        return Path(os.path.relpath(path, self.path.parent)).as_posix()

    def _rules_from_the_top(self, rules: str) -> str:
        found = inner.beside(self.path.parent, rules) if rules else ""
        if found.count("+") != rules.count("+"):  # its own folder has one in its name
            return found
        parts = zip(rules.split("+"), found.split("+"), strict=True)
        return "+".join(now if now == was else _with_a_dot(now) for was, now in parts)

    def naming_rules(self, rules: str) -> str:
        """Rules of the folder begin with a dot, which tells them from shipped ones."""
        parts = enumerate(rules.split("+"))
        return "+".join(
            _with_a_dot(self.from_here(part))
            if part.startswith(("./", "../")) or (at and Path(part).is_dir())
            else part
            for at, part in parts
        )

    def naming_preceding(self, rules: str, file: str) -> dict[str, str]:
        named = {"rules": self.naming_rules(rules), "cases": file and self.from_here(file)}
        return {key: text for key, text in named.items() if text and file}

    def with_project(self, lines: Mapping[str, str]) -> inner.Changes:
        if name := self.text("project"):
            return {"project": {key: text for key, text in {"name": name, **lines}.items() if text}}
        return {("project", key): text for key, text in lines.items()}

    def with_table(self, **options: object) -> object:
        """The key `cases` with these changed, in its shortest form."""
        table = {key: value for key, value in {**self.table, **options}.items() if value}
        return table if len(table) > 1 else table["file"]

    def save(self, changes: inner.Changes, like: Path | None = None) -> None:
        """On what is on the disk now, since another tab may have changed other keys."""
        if like or self.path.exists():
            content = folder.read(like or self.path)
        else:
            content, changes = _FIRST_LINES, {"rules": "", **self.entries, **changes}
        folder.write(self.path, inner.with_keys(str(self.path), content, changes))

    def take_over(self, earlier: "CaseFile") -> None:
        """All that was said of an earlier file of the same name."""
        changes: dict[str, object] = {
            "rules": self.naming_rules(earlier.rules),
            "from": self.naming_preceding(*earlier.preceding),
        }
        if comments := earlier.text("comments"):
            changes["comments"] = self.from_here(earlier.from_the_top(comments))
        if (table := earlier.table.get("file")) not in (None, self.file.name):
            changes["cases"] = earlier.with_table(file=self.from_here(earlier.from_the_top(table)))
        self.save(changes, like=earlier.path)

    def in_words(self) -> list[str]:
        """What changes a number, apart from the rules and the date."""
        table, model, (rules, earlier) = self.table, self.mapping("model"), self.preceding
        settings = self.mapping("set") if self.rules else {}
        said = [f"{name} = {text} for all cases" for name, text in settings.items()]
        if isinstance(columns := table.get("columns"), Mapping):
            said += (
                f"`{header}` is " + ("ignored" if name == inner.IGNORE else f"read as {name}")
                for header, name in columns.items()
            )
        said += (f"{words} is `{table[key]}`" for key, words in _OPTIONS.items() if key in table)
        if earlier:
            said.append(f"inputs are taken from {earlier}" + (f" under {rules}" if rules else ""))
        if units := [str(model[key]) for key in MODEL_UNITS if key in model]:
            said.append(f"the model is in {' and '.join(units)}")
        if mapped := sum(len(model.get(key) or ()) for key in ("subcases", "load_cases")):
            said.append(f"load cases that are mapped to its subcases: {mapped}")
        return said


def _with_a_dot(path: str) -> str:
    plain = Path(os.path.normpath(path)).as_posix()
    return plain if plain.startswith("../") else f"./{plain}"


def _entries(path: Path, opened: Callable[[Path], None]) -> dict[str, Any]:
    opened(path)
    if path.suffix.lower() not in (".yaml", ".yml", ".json"):
        return {}
    return inner.keys_as_written(str(path), folder.read(path))
