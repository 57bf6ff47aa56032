"""A sum, a maximum or the like over a dimension, written out member by member."""

from ..compiler.cancelling import is_positive
from ..compiler.explicit import Explicit
from ..language.syntax import Call, Name, counts_members
from . import formulas as f
from .expressions import At, FormulaWriter
from .formulas import Formula
from .statuses import FormulaTerm, gate, then, worst

_GATHERED = {
    "sum": ("SUM", f.ZERO),
    "mean": ("SUM", f.ZERO),
    "integral": ("SUM", f.ZERO),
    "product": ("PRODUCT", f.ONE),
    "min": ("MIN", f.HUGE),
    "max": ("MAX", f.negative(f.HUGE)),
    "all": ("AND", f.TRUE),
    "any": ("OR", f.FALSE),
}
"""The spreadsheet's function, and what an absent member counts as."""


def reduction(writer: FormulaWriter, node: Call, part: Explicit, at: At) -> FormulaTerm:
    members = writer.each(node.over, at)
    presences = [writer.presence(frozenset(node.over), there) for there in members]
    present, status = (
        [presence.value for presence in presences],
        worst(presence.status for presence in presences),
    )
    if node.name != "count":
        status = then(status, gate(f.not_(f.any_of(present)), writer.absent(node.over[0])))
    reduced = part.operands[0 if node.name == "integral" else -1]
    terms = [
        FormulaTerm(f.TRUE) if counts_members(node) else writer.translated(reduced, there)
        for there in members
    ]
    if node.name == "integral":
        terms = _weighted(terms, [writer.term(node.args[1], there) for there in members])
    status = then(status, worst(gate(p, t.status) for p, t in zip(present, terms, strict=True)))

    def kept(absent: Formula) -> list[Formula]:
        return [f.if_(p, term.value, absent) for p, term in zip(present, terms, strict=True)]

    if node.name == "count":
        return FormulaTerm(_count(kept(f.FALSE)), status)
    if node.name in ("argmax", "at_max"):
        source = Name(node.over[0], type=node.type) if node.name == "argmax" else node.args[0]
        wins = _wins(kept(f.negative(f.HUGE)))
        options = [
            (win, writer.term(source, there)) for win, there in zip(wins, members, strict=True)
        ]
        chosen = f.first_of([(win, term.status) for win, term in options])
        return FormulaTerm(
            f.first_of([(win, term.value) for win, term in options]), then(status, chosen)
        )
    name, absent = _GATHERED[node.name]
    value = f.gathered(
        name, list(dict.fromkeys(kept(absent))) if name in ("AND", "OR") else kept(absent)
    )
    if node.name in ("sum", "mean") and not is_positive(node, writer.positive):
        value = f.cancelled(value, kept(absent))
    return FormulaTerm(
        f.binary(value, "/", _count(present)) if node.name == "mean" else value, status
    )


def _count(conditions: list[Formula]) -> Formula:
    return f.gathered("SUM", [f.if_(condition, f.ONE, f.ZERO) for condition in conditions])


def _wins(keys: list[Formula]) -> list[Formula]:
    """Whether each is at least all those after it. The first that is, is the first greatest."""
    raised = (f.binary(key, "+", f.margin(key)) for key in keys[:-1])
    wins = (f.binary(key, ">=", f.gathered("MAX", keys[at:])) for at, key in enumerate(raised, 1))
    return [*wins, f.TRUE]


def _weighted(ys: list[FormulaTerm], xs: list[FormulaTerm]) -> list[FormulaTerm]:
    """By the trapezoidal rule."""
    terms = []
    for y, x, before, after in zip(ys, xs, [xs[0], *xs], [*xs[1:], xs[-1]], strict=False):
        weighted = f.binary(y.value, "*", f.binary(after.value, "-", before.value))
        terms.append(FormulaTerm(f.binary(weighted, "/", f.number(2)), worst([y.status, x.status])))
    return terms
