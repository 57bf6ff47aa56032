"""The sheet of changes between two revisions."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from ..cases.comments import Comment
from ..cases.history import document_and_revision
from ..cases.matching import Side
from ..cases.revisions import Changes
from ..comparison.causes import OTHERS
from ..document.model import (
    Block,
    Bullets,
    Document,
    Heading,
    Inline,
    Paragraph,
    Span,
    Table,
    Text,
    plain,
)
from ..document.numbers import counted, digits_for, number, pretty_unit
from ..version import __version__
from . import cover
from .comments import count_of, entry_of, subject_of
from .departures import MOST_NAMED
from .headings import capital

Row = dict[str, Any]
_ON_A_TERMINAL, _IN_A_DOCUMENT = 30, 2_000
"""So many cases of each kind are listed. A table of results has them all."""
_CAUSE_COLUMNS = "Cause", "Effect", "Old → new"


@dataclass(frozen=True)
class ChangesSheet:
    """`succession` says whether the new revision follows the old. `dropped` are comments that
    the old one had and the new one lacks."""

    changes: Changes
    succession: Text
    warnings: Sequence[str]
    comments: Sequence[Comment]
    dropped: Sequence[Comment]

    def _with(self, status: str) -> pl.DataFrame:
        return self.changes.frame.filter(pl.col("status") == status)

    @cached_property
    def _changed(self) -> pl.DataFrame:
        """Those that have ceased to pass come first, then other turns, then the largest moves."""
        old, new = (f"{side}.{self.changes.column}" for side in ("old", "new"))
        turned = pl.col("old.verdict") != pl.col("new.verdict")
        frame, keys = self._with("changed"), [turned & (pl.col("old.verdict") == "pass"), turned]
        if old in frame and new in frame:
            keys.append((pl.col(new) - pl.col(old)).abs().fill_nan(0))
        return frame.sort(keys, descending=True, nulls_last=True, maintain_order=True)

    def _value(self, row: Row, side: str) -> str:
        digits = digits_for(*(row.get(f"{one}.utilisation") or 0 for one in ("old", "new")))
        return number(row.get(f"{side}.{self.changes.column}"), digits)

    def summary(self) -> Iterator[Paragraph | Bullets]:
        frame, failed = self.changes.frame, pl.col("old.verdict") == "fail"
        if len(lost := self._with("removed").filter(failed)):
            lead = Span(f"{counted(len(lost), 'case')} removed while failing: ", "fail")
            yield Paragraph([lead, _listed(lost["id"])], "caution")
        counts = Counter(frame["status"]) + Counter(renamed=frame["was"].count())
        kinds = ("removed", "added", "changed", "same")
        said = ", ".join(f"{counts[kind]:,} {kind}" for kind in kinds if counts[kind])
        renamed = f"; {counts['renamed']:,} renamed" if counts["renamed"] else ""
        yield Paragraph(f"{counted(len(frame), 'case')}: {said}{renamed}", "banner")
        points: list[Text] = [*self._verdicts(), self.succession]
        if self.changes.old.rules != self.changes.new.rules:
            points.append(
                f"The rules were {self.changes.old.rules}, and are {self.changes.new.rules}"
            )
        points += [count_of(self.comments)] if self.comments else []
        if self.dropped:
            numbers = _listed([comment.number for comment in self.dropped])
            points.append(Span(f"Comments that are gone or reworded: {numbers}", "notice"))
        yield Bullets(list(filter(None, points)))

    def _verdicts(self) -> Iterator[Text]:
        turned = self._changed.filter(pl.col("old.verdict") != pl.col("new.verdict"))
        if turned.is_empty():
            yield "No verdict turned"
        for (was, now), own in turned.group_by("old.verdict", "new.verdict", maintain_order=True):
            lead = f"{counted(len(own), 'verdict')} turned "
            yield [lead, *_turn(str(was), str(now)), f": {_listed(own['id'])}"]
        ids, verdicts = self.changes.frame["id", "new.verdict"]
        amiss = {"fail": "Failing now", "error": "Refused now", "unchecked": "Not checked now"}
        for verdict, words in amiss.items():
            if len(cases := ids.filter(verdicts == verdict)):
                yield [Span(f"{words}: ", verdict), _listed(cases)]
        if not verdicts.is_in(list(amiss)).any():
            yield "Every case passes now"

    def details(self, most: int) -> Iterator[Block]:
        for status, side in (("removed", "old"), ("added", "new")):
            frame, header = (
                self._with(status),
                ["Case", pretty_unit(self.changes.column), "Verdict"],
            )
            rows: list[list[Text]] = [
                [
                    row["id"],
                    self._value(row, side),
                    Span(row[f"{side}.verdict"], row[f"{side}.verdict"]),
                ]
                for row in frame.head(most).iter_rows(named=True)
            ]
            yield from _section(
                f"{capital(status)} cases", Table(header, rows, [1]), len(frame) - most
            )
        renamed = self.changes.frame.filter(pl.col("was").is_not_null())["was", "id"]
        table = Table(["Was", "Is"], renamed.head(most).rows())
        yield from _section("Renamed cases", table, len(renamed) - most)
        table, shown = self._causes(most)
        yield from _section("Changed cases", table, len(self._changed) - shown)
        refused = self.changes.frame.filter(pl.col("new.verdict") == "error")["id", "new.message"]
        table = Table(["Case", "Cause"], refused.head(most).rows())
        yield from _section("Refused cases", table, len(refused) - most)
        for text, where in self.changes.remarks.items():
            ids = self.changes.new.frame["id"].filter(where)
            yield Paragraph(f"{_listed(ids)}: {text}.", "note")

    def _causes(self, most: int) -> tuple[Table, int]:
        """The table, and how many cases it holds. It ends after a whole case."""
        shown, name = self._changed.head(most), pretty_unit(self.changes.column)
        cells: dict[int, list[Row]] = {}
        for cell in self.changes.cells.join(
            shown.select("at"), "at", "semi", maintain_order="left"
        ).iter_rows(named=True):
            cells.setdefault(cell["at"], []).append(cell)
        rows: list[list[Text]] = []
        header = ["Case", f"Old {name}", f"New {name}", "Verdict", *_CAUSE_COLUMNS]
        for count, row in enumerate(shown.iter_rows(named=True)):
            verdict = _turn(row["old.verdict"], row["new.verdict"])
            lead: list[Text] = [
                Span(row["id"], "strong"),
                self._value(row, "old"),
                self._value(row, "new"),
                verdict,
            ]
            own = cells.get(row["at"], [])
            if rows and len(rows) + len(own) >= _IN_A_DOCUMENT:
                return Table(header, rows, [1, 2, 5]), count
            for line in self._cause_lines(row, own) or [["", "", ""]]:
                rows.append([*lead, *line])
                # A page may break here, so every line has the id.
                lead = [Span(row["id"], "dim"), "", "", ""]
        return Table(header, rows, [1, 2, 5]), len(shown)

    def _cause_lines(self, row: Row, cells: Iterable[Row]) -> list[list[Text]]:
        """A line for each value of a case that differs."""
        causes: dict[str, list[Row]] = {}
        for cell in cells:
            causes.setdefault(OTHERS if cell["grouped"] else cell["input"], []).append(cell)
        lines: list[list[Text]] = []
        for cause in sorted(causes, key=lambda cause: cause == OTHERS):
            effect = number(row.get(self.changes.effect_column(cause)), 4, signed=True)
            first, *more = (_both_values(cell, named=cause == OTHERS) for cell in causes[cause])
            lines.append([cause, effect, first])
            lines += (["", "", values] for values in more)
        return lines

    def case(self, row: Row) -> Iterator[Block]:
        """All that is known of one row of the changes."""
        yield Heading(row["id"] + (f", formerly {row['was']}" if row["was"] else ""), 2)
        yield Paragraph([*self._outcome(row), "."], "banner")
        if row["changes"]:
            cells = self.changes.cells.filter(pl.col("at") == row["at"]).iter_rows(named=True)
            yield Table(_CAUSE_COLUMNS, self._cause_lines(row, cells), [1])
            yield Paragraph(_METHOD, "note")
        if row["remark"]:
            yield Paragraph(f"{capital(row['remark'])}.")
        for side in ("old", "new"):
            if said := "; ".join(filter(None, (row[f"{side}.message"], row[f"{side}.notices"]))):
                yield Paragraph([Span(f"In the {side} revision: ", "dim"), said])

    def outcome_of(self, comment: Comment) -> Text:
        """What happened to the case that it is on."""
        frame = self.changes.frame
        is_gone = pl.col("status") == "removed"
        found = frame.filter(
            pl.col("id") == (comment.case or comment.named), ~is_gone if comment.case else is_gone
        )
        if found.is_empty():
            return "It is in neither revision." if comment.written else ""
        row = found.row(0, named=True)
        if not row["changes"]:
            return [*self._outcome(row), "."]
        inputs = self.changes.cells.filter(pl.col("at") == row["at"])["input"]
        causes = ", ".join(inputs.unique(maintain_order=True))
        return [*self._outcome(row), f". It differs in {causes}."]

    def _outcome(self, row: Row) -> list[Inline]:
        name = pretty_unit(self.changes.column)
        sides = [side for side in ("old", "new") if row[f"{side}.verdict"]]
        sides = sides[1:] if row["status"] == "same" else sides
        values = " → ".join(self._value(row, side) or "none" for side in sides)
        verdicts = _turn(*(row[f"{side}.verdict"] for side in (sides[0], sides[-1])))
        status = "unchanged" if row["status"] == "same" else row["status"]
        lead = f"{capital(status)}{', and renamed' if row['was'] else ''}: "
        return [Span(lead, "strong"), f"{name} {values}, " if name else "", *verdicts]

    def _comments(self) -> Iterator[Block]:
        for title, own in (
            ("Comments", self.comments),
            ("Comments that are gone or reworded", self.dropped),
        ):
            yield from [Heading(title, 1, title.lower().replace(" ", "-"))] if own else []
            yield from (entry_of(comment, self.outcome_of(comment)) for comment in own)

    def blocks(self) -> list[Block]:
        """For a terminal."""
        old, new = self.changes.old, self.changes.new
        title = Paragraph(Span(f"{old.name} → {new.name}", "strong"))
        return [title, *self.summary(), *self.details(_ON_A_TERMINAL), *self._comments()]

    def particulars(self) -> dict[str, list[str]]:
        sides = self.changes.old, self.changes.new
        rows = {
            "File": [side.name for side in sides],
            "Document": [document_and_revision(side.project) for side in sides],
            "Rules": [side.rules for side in sides],
            "Cases": [f"{len(side.frame):,}" for side in sides],
            "Seal": list(map(_seal_of, sides)),
            "Fingerprint": [side.fingerprint for side in sides],
        }
        return {label: texts for label, texts in rows.items() if any(texts)}

    def sides(self) -> Table:
        rows: list[list[Text]] = [
            [label, *(Span(text, "code") if label == "Fingerprint" else text for text in texts)]
            for label, texts in self.particulars().items()
        ]
        return Table(["", "Old", "New"], rows)

    def document(self) -> Document:
        old, new = self.changes.old, self.changes.new
        job, cases = new.runs[0].job, new.runs[0].outcome.cases
        blocks: list[Block] = [*cover.project(job, cases), self.sides(), *self.summary()]
        blocks += (
            [Bullets([Span(text, "notice") for text in self.warnings])] if self.warnings else []
        )
        blocks += cover.reconstruction([run.outcome for run in new.runs])
        blocks += [*cover.signatures(job, cases), *self.details(_IN_A_DOCUMENT)]
        blocks += [Paragraph(_METHOD, "note")] if len(self._changed) else []
        blocks += [*self._comments(), *cover.history(job)]
        subtitle = f"From {old.name} to {new.name}"
        return Document("Sheet of changes", subtitle, blocks, number=cover.number_of(job, cases))

    def about(self) -> dict[str, list[str]]:
        """The last sheet of a workbook."""
        lines = [
            plain(text)
            for block in self.summary()
            for text in (block.items if isinstance(block, Bullets) else [block.text])
        ]
        sides = {label: [f"old: {a}", f"new: {b}"] for label, (a, b) in self.particulars().items()}
        reconstructed = cover.reconstruction([run.outcome for run in self.changes.new.runs])
        warnings = [*self.warnings, *(plain(paragraph.text) for paragraph in reconstructed)]
        program = [f"ruleengine {__version__}"]
        return {
            "Summary": lines,
            **sides,
            "Warnings": warnings,
            "Effects": [_METHOD],
            "Program": program,
        }

    def tables(self) -> dict[str, pl.DataFrame]:
        """The further sheets of a workbook."""
        changes = self.changes
        ids = changes.new.frame["id"].gather(changes.cells["at"])
        every = [(one, one.state) for one in self.comments] + [
            (one, "gone") for one in self.dropped
        ]
        comments = [
            {"number": one.number, "on": subject_of(one), "author": one.author, "date": one.date}
            | {"text": one.text, "reply": one.reply, "state": state}
            | {"what happened": plain(self.outcome_of(one))}
            | {f"{name} (own)": text for name, text in one.others.items()}
            for one, state in every
        ]
        inputs = changes.cells.with_columns(id=ids).sort("at", maintain_order=True)
        return {
            "Changed inputs": inputs["id", "input", "members", "old", "new", "unit"],
            "Comments": pl.DataFrame(comments, infer_schema_length=None),
        }


_METHOD = (
    "An effect is the step that its cause makes, averaged over the orders in which the causes "
    "could have come. The effects of a case add up to its change."
)


def succession(old: Side, new: Side) -> tuple[bool | None, Text]:
    """Whether the new seal has the old one in its history, and the same in words."""
    if not (old.fingerprint and new.fingerprint):
        return None, ""
    before, history = ([one.fingerprint for one in side.runs[0].job.history] for side in (old, new))
    if old.fingerprint in history:
        between = len(history) - 1 - history.index(old.fingerprint)
        how = f", with {counted(between, 'revision')} between them" if between else ""
        return True, f"{new.name} follows {old.name}{how}: it holds that seal's fingerprint"
    if new.fingerprint == old.fingerprint:
        why = "they are the same seal"
    elif new.fingerprint in before:
        why = "it is the other way round"
    elif history:
        why = f"it follows another seal, {history[-1]}"
    else:
        return False, Span(
            f"{new.name} names no previous seal, so it may not follow {old.name}", "notice"
        )
    return False, Span(f"{new.name} does NOT follow {old.name}: {why}", "fail")


def _seal_of(side: Side) -> str:
    if not side.fingerprint:
        return ""
    return (
        f"verified, with {counted(len(side.cautions), 'caution')}" if side.cautions else "verified"
    )


def _section(title: str, table: Table, more: int) -> Iterator[Block]:
    yield from (Heading(title, 1, title.lower().replace(" ", "-")), table) if table.rows else ()
    if more > 0:
        yield Paragraph(f"And {counted(more, 'more case')}: -o changes.xlsx lists them all.")


def _listed(ids: Sequence[str] | pl.Series) -> str:
    more = f" and {len(ids) - MOST_NAMED:,} more" if len(ids) > MOST_NAMED else ""
    return ", ".join(ids[:MOST_NAMED]) + more


def _turn(was: str, now: str) -> list[Inline]:
    return [Span(now, now)] if was == now else [Span(was, was), " → ", Span(now, now)]


def _both_values(cell: Row, named: bool) -> list[Inline]:
    lead = ", ".join(filter(None, (cell["input"] if named else "", cell["members"])))
    old, new = (cell[side] or "blank" for side in ("old", "new"))
    return [
        *([Span(f"{lead}: ", "dim")] if lead else []),
        f"{old} → {new} {pretty_unit(cell['unit'])}".strip(),
    ]
