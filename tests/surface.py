"""Prints all that a program can rely on, one fact a line. Run it on a release to record that."""

import inspect
import warnings

import click
from places import CAPESIZE, CONTAINER, SPRINGING

import ruleengine
from ruleengine.cli import commands


def _arguments(name, function):
    parameters = inspect.signature(function).parameters.values()
    for position, one in enumerate(parameters):
        place = f" at {position}" if one.kind is one.POSITIONAL_OR_KEYWORD else ""
        default = "" if one.default is one.empty else f" = {one.default!r}"
        yield f"{name} takes {one.name}{place}{default}"
    needed = [p.name for p in parameters if p.default is p.empty and p.kind < p.VAR_KEYWORD]
    yield f"{name} needs only: {', '.join(needed)}"


def _python(module):
    for name in module.__all__:
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path
        if inspect.ismodule(value):
            yield from _python(value)
        elif inspect.isfunction(value):
            yield from _arguments(path, value)
        elif inspect.isclass(value):
            own = [base for base in value.__mro__ if base.__module__.startswith("ruleengine")]
            for member in {member for base in own for member in vars(base)}:
                if member[0] != "_" or member in ("__getitem__", "_repr_html_"):
                    yield f"{path}.{member}"
                    if inspect.isfunction(method := getattr(value, member)):
                        yield from _arguments(f"{path}.{member}", method)


def _commands():
    for name, command in commands.commands.items():
        arguments = [one for one in command.params if isinstance(one, click.Argument)]
        for position, one in enumerate(arguments):
            yield f"command {name}: argument {position} is {one.name}"
        for one in (one for one in command.params if one not in arguments):
            for flag in one.opts:
                yield f"command {name}: {flag} takes {0 if one.is_flag else one.nargs}"
                yield from [f"command {name}: {flag} repeats"] * one.multiple
                choices = getattr(one.type, "choices", ())
                yield from (f"command {name}: {flag} {choice}" for choice in choices)
        needed = [one.name for one in command.params if one.required]
        yield f"command {name} needs only: {', '.join(needed)}"


def _columns():
    examples = {"csr-bc": CAPESIZE, "abs-fatigue": CONTAINER, "abs-springing": SPRINGING}
    for name, cases in examples.items():
        rules = ruleengine.load(name)
        yield from (f"{name} gives {column}" for column in rules.evaluate(cases).frame().columns)
        for field in rules._edition.form.fields.values():
            for spelling in (field.name, *field.aliases):
                yield f"{name} reads {spelling} [{field.unit.text}]"
    both = ruleengine.compare("csr-bc@2006", "csr-bc@rcn3", CAPESIZE)
    yield from (f"compare gives {column}" for column in both.frame().columns)


def surface():
    with warnings.catch_warnings(action="ignore"):
        return {*_python(ruleengine), *_commands(), *_columns()}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
