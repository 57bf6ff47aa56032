"""What the page says of a seal."""

from ...api import inner
from ...document.model import Block, Heading, Inline, Paragraph, Span
from .question import Question

ORIGINALS, REPORT = "Folder of the original files", "Fresh report"
EMPTY = (
    Heading("Drop a seal here", 2),
    Paragraph("A seal is one .zip file. Do not unpack it."),
    Paragraph("Its results are computed anew from the rules and inputs that it holds."),
    Paragraph("To check who signed it, drop the sender's public key too, a file ending in .pub."),
)
_GIVE_ORIGINALS = f"the field “{ORIGINALS}”, or drop them here"
_SETTINGS = {
    "signer": "drop its .pub file here",
    "model": _GIVE_ORIGINALS,
    "records": _GIVE_ORIGINALS,
    "output": f"the button “{REPORT}”",
}


def verdict(question: Question, found: inner.Verification) -> Paragraph:
    """It is green only if a key or a fingerprint tells who sent it."""
    said: list[Inline] = [Span(f"{question.seal}: {found.verdict}. ", "strong")]
    if found.result:
        stated = "".join(f"{key}: {text}. " for key, text in inner.project_of(found.result).items())
        counts = found.result.totals.verdicts
        verdicts = ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items())
        said.append(f"{stated}Recomputed: {verdicts}. ")
    is_traced = bool(question.key or question.fingerprint)
    if not is_traced:
        said.append("Who sent it was NOT CHECKED: give their public key or the fingerprint.")
    elif found.ok:
        said.append(f"Signed with {question.key}." if question.key else "Its fingerprint is right.")
    is_good = found.verdict == "verified" and is_traced
    tone = "error" if not found.ok else "good" if is_good else "warning"
    return Paragraph(said, f"wb-message is-{tone}")


def findings(found: inner.Verification) -> list[Block]:
    _, _, *rest = found.blocks()
    signed = any(one["subject"] == "signature" for one in found.to_dict()["findings"])
    unsigned = Paragraph("It is not signed, so only its fingerprint can tell who sent it.")
    return [inner.findings_table(found, _SETTINGS), *([] if signed else [unsigned]), *rest]
