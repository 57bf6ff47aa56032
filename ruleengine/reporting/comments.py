"""A reviewer's comments, as a report sets them out."""

from collections import Counter
from collections.abc import Sequence

from ..cases.comments import STATES, Comment
from ..document.model import BREAK, Entry, Inline, Paragraph, Span, Text, joined
from ..document.numbers import counted

_TONES = {"open": "notice", "answered": "strong", "closed": "dim"}


def count_of(comments: Sequence[Comment]) -> Text:
    counts = Counter(comment.state for comment in comments)
    lead = Span(
        counted(counts["open"], "open comment"), "notice" if counts["open"] else "", "comments"
    )
    others = [f"{counts[state]:,} {state}" for state in STATES[1:] if counts[state]]
    return [lead, f", {' and '.join(others)}" if others else ""]


def subject_of(comment: Comment) -> str:
    if not comment.written:
        return "the whole calculation"
    if not comment.case:
        return f"{comment.named}, which has been removed"
    return comment.case + (f", formerly {comment.named}" if comment.named != comment.case else "")


def entry_of(comment: Comment, closing: Text = "") -> Entry:
    origin = ", ".join(filter(None, (comment.author, comment.date)))
    head: list[Text] = [Span(f"Comment {comment.number}", "strong"), f"on {subject_of(comment)}"]
    lines: list[Text] = [_with_its_lines(comment.text)]
    labelled = {"Reply": comment.reply, **comment.others}
    lines += (
        [Span(f"{label}: ", "dim"), *_with_its_lines(text)]
        for label, text in labelled.items()
        if text
    )
    body = [Paragraph(line) for line in (*lines, closing) if line]
    state = Span(comment.state, _TONES[comment.state])
    return Entry(
        joined([*head, origin and Span(f"({origin})", "aside")], BREAK), state, body, beside=True
    )


def _with_its_lines(text: str) -> list[Inline]:
    return joined((line or " " for line in text.splitlines()), BREAK)
