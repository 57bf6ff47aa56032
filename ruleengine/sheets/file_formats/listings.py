"""What finite element programs print. Each format is known by its own header and footer."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from ...language.diagnostics import Diagnostic, InputError, refusal
from ..account import Stretch
from ..grid import Grid, ReadOptions, filled, frame_of
from ..lines import unit_alone
from ..names import Vocabulary
from .detection import decoded
from .spaced import Spaced

HEAD_BYTES = 1 << 18
"""How far into a file the sign of a format is looked for."""
_NUMBER = re.compile(r"[-+]?[.,]?\d")
_TOUCHING = re.compile(r"(?<=[\d.])(?=-\d*\.\d)")
_RULE = re.compile(r"\s*-{5,}[-\s]*")
Header = tuple[list[list[str]], int]
"""Its rows of cells, and how many lines of the file they take."""


def _ansys_header(lines: Sequence[str], at: int, _: Vocabulary) -> Header | None:
    found = re.fullmatch(r" *(NODE|ELEM)( +[A-Za-z][\w+-]*)+ *", lines[at])
    return ([lines[at].split()], 1) if found else None


def _calculix_header(lines: Sequence[str], at: int, _: Vocabulary) -> Header | None:
    if not (found := re.match(r" ?([a-z][^()]*?) ?(?:\(([^()]*)\))? ?for (set|all)", lines[at])):
        return None
    names = [name.strip() for name in (found[2] or found[1]).split(",")]
    # Tables of nodes do not name their first column.
    is_of_nodes = not names[0].startswith(("elem", "slave")) and not found[1].startswith("total")
    return [["node", *names] if is_of_nodes else names], 1


def _abaqus_header(lines: Sequence[str], at: int, vocabulary: Vocabulary) -> Header | None:
    """Names stand in one or two lines over a rule. In a .dat file, one of them is `FOOT-`."""
    if "FOOT-" in lines[at]:
        return [lines[at].replace("FOOT-", "").split()], 2
    if not re.match(r"\s*(Element|Node|Part Instance)\b", lines[at]):
        return None
    under = list(takewhile(lambda line: not _RULE.fullmatch(line), lines[at + 1 : at + 3]))
    if len(under) == len(lines[at + 1 : at + 3]):
        return None
    tops = re.findall(r"(?:Element|Node) (?:Label|ID)|Part Instance|Int Pt|\S+", lines[at])
    lower = iter(re.findall(r"@Loc \d+|\S+", "".join(under)))
    wholes = [top if " " in top else f"{top} {next(lower, '')}".strip() for top in tops]
    # `S.S11` is enough, unless it stands twice or --map says `S.S11 @Loc 1`.
    names = [
        whole if tops.count(top) > 1 or vocabulary.of_header(whole) else top
        for top, whole in zip(tops, wholes, strict=True)
    ]
    return [names], len(under) + 2


def _xtract_header(lines: Sequence[str], at: int, _: Vocabulary) -> Header | None:
    if not re.match(r"(?i)\s*(element|node)\b[^:=]*$", lines[at]):
        return None
    names, under = _cells(lines[at]), _cells(lines[at + 1]) if at + 1 < len(lines) else []
    if any(map(_NUMBER.match, names)):
        return None
    has_units = any(under) and all(unit_alone(text) for text in under if text not in ("", "-"))
    return ([names, under], 2) if has_units and len(under) <= len(names) else ([names], 1)


@dataclass(frozen=True)
class _Format:
    """`sign` tells the format. `title` matches those titles that look like rows of values.

    `mark` is a word that a row may have besides its cells. Rows begin with a number, unless they
    may be `named`.
    """

    name: str
    sign: str
    header: Callable[[Sequence[str], int, Vocabulary], Header | None]
    footer: str = "(?!)"
    title: str = "(?!)"
    mark: str = "(?!)"
    named: bool = False


_FORMATS = (
    _Format(
        "CalculiX",
        r"^ ?[a-z ]+\([a-z][^()\n]*,[^()\n]*\) for set \S+ and time",
        _calculix_header,
        title=r"\s*(S T E P|INCREMENT) +\d+",
        mark=r"(?!NaN|Inf)[A-Za-z_][\w.-]*",
    ),
    _Format(
        "Abaqus",
        r"^ *(Element|Node|Part Instance) .*\n.*@Loc .*\n *-{5,}\s*$|^ +(ELEMENT|NODE) .*FOOT-"
        r"|^(Field Output|Probe Values) [Rr]eport",
        _abaqus_header,
        footer=r"(?i)\s*(minimum|maximum|total|at element|at node|int pt|element)( +[-+.\d]\S*)+",
        title=r"\s*Source \d+",
        mark=r"[A-Z]{1,2}",
        named=True,
    ),
    _Format(
        "Ansys",
        r"\* POST1 .*LISTING|^ *(NODE|ELEM) +(S[XYZ123]|S[XY][YZ]|SINT|SEQV)( +[A-Z]\w*)* *\r?$",
        _ansys_header,
        footer=r"\s*((MINIMUM|MAXIMUM|TOTAL)( ABSOLUTE)? VALUES.*|(NODE|ELEM|VALUE) *[-\d].*)",
        title=r"1|\s*STAT\b.*",
    ),
    _Format(
        "Sesam Xtract",
        r"^[ \t]*(Element|Node)[ \t][^,;\n]*\b(SIG[XYZM][XYZ]|TAUM?[XY][YZ]|VONMISES)\b"
        r"|\A.{0,200}Xtract(.*\n){1,30}[ \t]*(Element|Node)[ \t][^,;:\n]*$",
        _xtract_header,
        footer=r"(?i)\s*(abs ?)?(min|max)(imum)?:?(\s+[-+.\d]\S*)+",
        named=True,
    ),
)
_NOT_READ = {
    "a Nastran listing": (
        r"^ +ELEMENT +(FIBER|STRAIN)  |S T R E S S E S   |F O R C E S   I N|^\$TITLE +="
        r"|D I S P L A C E M E N T   V E C T O R|^1 .*NASTRAN.* PAGE +\d"
    ),
    "a CalculiX .frd file": r"\A {4}1C.*\n {4}1U",
}


def listing_format(name: str, head: bytes) -> _Format | None:
    """None for any other text. A listing that has no reader is refused."""
    text = head[:HEAD_BYTES].replace(b"\0", b"").decode("latin-1").lstrip("ï»¿ÿþ")
    # No listing has commas or semicolons between its cells, and most tables end here.
    if all("," in line or ";" in line for line in text.splitlines()[:-1] or [""]):
        return None
    if found := next((one for one in _FORMATS if re.search(one.sign, text, re.M)), None):
        return found
    for what, sign in _NOT_READ.items():
        if re.search(sign, text, re.M):
            hint = "export the stresses as a table, and save it as CSV or .xlsx"
            if "Nastran" in what:
                hint = "an .f06 file is read with its deck: name both under `model` in a case file"
            raise InputError(Diagnostic(f"{name} is {what}: it is not read as a table", hint=hint))
    return None


@dataclass
class _Block:
    """One table. Its rows are by their number in the file."""

    row: int
    header: list[list[str]]
    rows: dict[int, list[str]] = field(default_factory=dict)


def listing_grid(
    name: str, content: bytes, options: ReadOptions, form: _Format, vocabulary: Vocabulary
) -> Grid:
    """Only the headers and the rows are among its cells. A table of no input is set aside."""
    text, warnings = decoded(name, content, options)
    lines = text.replace("\f", "").split("\n")
    blocks, aside = _blocks(lines, form, vocabulary)
    if not blocks:
        raise refusal(name, f"it is a listing of {form.name}, but no table is found in it")
    wanted = [block for block in blocks if _has_an_input(block, vocabulary)] or blocks[:1]
    rows: dict[int, list[str]] = {}
    headers = []
    for block in blocks:
        if any(block is one for one in wanted):
            headers.append((len(rows), len(rows) + len(block.header)))
            rows |= dict(enumerate(block.header, block.row)) | block.rows
        else:
            said = f"a table of no input: {' '.join(block.header[0])}"
            aside.append(Stretch(block.row, max([block.row, *block.rows]), "note", said, True))
    return Grid(
        name,
        filled(frame_of(list(rows.values())))[0],
        np.array(list(rows)),
        options.typed_notation,
        warnings,
        separator="\t" if "\t" in lines[blocks[0].row - 1] else " ",
        widths=np.array(list(map(len, rows.values()))),
        ends_open=len(lines) in rows,
        assumed=(f"it is a listing of {form.name}",),
        headers=tuple(headers),
        aside=tuple(aside),
    )


def _has_an_input(block: _Block, vocabulary: Vocabulary) -> bool:
    meanings = filter(None, map(vocabulary.of_header, block.header[0]))
    return any(meaning.kind != "id" for meaning in meanings)


def _blocks(
    lines: Sequence[str], form: _Format, vocabulary: Vocabulary
) -> tuple[list[_Block], list[Stretch]]:
    blocks, aside, resume = list[_Block](), list[Stretch](), 0
    footer, title = re.compile(form.footer), re.compile(form.title)
    for at, line in enumerate(lines):
        row, line = at + 1, line.rstrip(" ")
        if at < resume or not line.strip():
            continue
        if header := form.header(lines, at, vocabulary):
            names, length = header
            resume = at + length
            if blocks and blocks[-1].header == names:
                aside.append(Stretch(row, resume, "repeated header"))
            else:
                blocks.append(_Block(row, names))
        elif blocks and footer.fullmatch(line.rstrip()):
            aside.append(Stretch(row, row, "footer", " ".join(line.split()), True))
        elif not blocks or title.fullmatch(line):
            aside.append(Stretch(row, row, "title", " ".join(line.split())))
        else:
            block, cells = blocks[-1], _cells(line)
            follows_a_row = at == resume or row - 1 in block.rows
            has_a_number = any(map(_NUMBER.match, cells))
            is_a_statement = "\t" not in line and Spaced.of(line).is_statement
            if len(cells) == len(block.header[0]) + 1:
                cells = cells[:1] + [c for c in cells[1:] if not re.fullmatch(form.mark, c)]
            if _is_row(cells, block, form, follows_a_row, is_a_statement):
                block.rows[row] = cells
            else:
                named = has_a_number and not is_a_statement
                aside.append(Stretch(row, row, "title", " ".join(line.split()), named))
    return blocks, aside


def _is_row(
    cells: list[str], block: _Block, form: _Format, follows_a_row: bool, is_a_statement: bool
) -> bool:
    """A damaged row is one too, so that it is refused and not lost."""
    is_full = len(cells) == len(block.header[0])
    if is_full and cells[0].isdigit():
        return True
    numbers = sum(bool(_NUMBER.match(cell)) for cell in cells)
    if is_a_statement or not numbers:
        return False
    if follows_a_row:
        return True
    if _NUMBER.match(cells[0]):
        return numbers > 1 or 2 * numbers >= len(cells)
    return form.named and (is_full or 2 * numbers >= len(cells))


def _cells(line: str) -> list[str]:
    if "\t" in line:
        return [cell.strip() for cell in line.split("\t")]
    return _TOUCHING.sub(" ", line).split()
