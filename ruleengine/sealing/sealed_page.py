"""A sealed report as a tree, if it is made of nothing but what reports are made of."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ..document.html import ASSETS

_EMPTY = {"meta", "link", "br", "wbr"}
_TAGS = {
    *_EMPTY,
    *("html", "title", "style", "script", "noscript", "main", "nav", "section", "header", "aside"),
    *("h1", "h2", "h3", "h4", "p", "a", "span", "ul", "li", "div", "details", "summary"),
    *("table", "thead", "tbody", "tr", "th", "td", "figure", "figcaption", "svg"),
    *("math", "mrow", "mfrac", "msup", "msub", "munder", "msqrt", "mi", "mn", "mo", "mspace"),
}
_ATTRIBUTES = {
    *("lang", "charset", "name", "content", "http-equiv", "rel", "href", "class", "id", "type"),
    *("colspan", "data-page-rows", "data-link", "data-tip", "data-is", "data-names", "data-word"),
    *("displaystyle", "mathvariant", "width", "form", "lspace", "rspace", "stretchy"),
}
_DRAWING = {"style", "defs", "g", "path", "use", "text", "clippath", "rect", "image"}
_DRAWING_STYLE = "*{stroke-linejoin: round; stroke-linecap: butt}"
RELEASED_ASSETS = {
    "d8914abcc021ab59362a680348fc25aa9e97eabf585e5c529b9151a5d3b50209": "page.css of 0.1.0",
    "c3534d8b6c1687171f01c26ecd890a53b241feaf0785a8a85aaeaa190cebacb0": "page.js of 0.1.0",
    "9aa484262619735acdf4fb9815ffadbcf46a1dc8e37dc68eed82501277b5aa45": "page.css of 0.2.0",
    "b6729509dfc4a8591129c61bbc5f959f79b842d1f07d773b8b8d8ca364156337": "page.js of 0.2.0",
}
"""Any other style or script could show other numbers than those that were checked."""


class ForeignMarkup(Exception):
    """The page holds something that no report does."""


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    content: list["Element | str"] = field(default_factory=list)

    def __getitem__(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    @property
    def children(self) -> list["Element"]:
        return [part for part in self.content if isinstance(part, Element)]

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.content)

    def all(self, *tags: str) -> Iterator["Element"]:
        """The outermost of these, at any depth."""
        for child in self.children:
            yield from [child] if child.tag in tags else child.all(*tags)

    def styled(self, *styles: str) -> list[str]:
        return [span.text for span in self.all("span") if span["class"] in styles]


def digest_of(asset: str) -> str:
    return hashlib.sha256(asset.replace("\r\n", "\n").strip().encode()).hexdigest()


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("page")]
        ours = (digest_of((ASSETS / name).read_text("utf-8")) for name in ("page.css", "page.js"))
        self.known = {*RELEASED_ASSETS, *ours, digest_of(_DRAWING_STYLE)}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = Element(tag, {name: value or "" for name, value in attrs})
        drawn = tag == "svg" or any(element.tag == "svg" for element in self.open)
        if tag not in (_DRAWING | {"svg"} if drawn else _TAGS) or len(self.open) > 200:
            raise ForeignMarkup(f"<{tag}>")
        for name, value in element.attributes.items():
            refresh = name == "http-equiv" and value != "Content-Security-Policy"
            escapes = name == "style" and re.search(r"position|overflow|transform|\\", value)
            leads_out = name == "href" and not (value.startswith("#") or value == "data:,")
            foreign = name.startswith("on") or escapes if drawn else name not in _ATTRIBUTES
            if foreign or refresh or leads_out or len(attrs) > len(element.attributes):
                raise ForeignMarkup(f"<{tag} {name}>")
        self.open[-1].content.append(element)
        if tag not in _EMPTY:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        if len(self.open) == 1 or (element := self.open.pop()).tag != tag:
            raise ForeignMarkup(f"a stray </{tag}>")
        if tag == "script" and element["type"] == "application/json":
            if "<" in element.text:
                raise ForeignMarkup("markup among the rows of a table")
        elif tag in ("script", "style") and digest_of(element.text) not in self.known:
            raise ForeignMarkup(f"a {tag} that no release of this program has")

    def handle_data(self, data: str) -> None:
        self.open[-1].content.append(data)

    def handle_comment(self, data: str) -> None:
        raise ForeignMarkup("a comment")

    unknown_decl = handle_pi = handle_comment


def main_of(page: bytes) -> Element:
    """The element that holds all that the page shows."""
    parser = _Parser()
    parser.feed(page.decode(errors="replace"))
    parser.close()
    [root, *unclosed] = parser.open
    parts = [part for html in root.children for part in html.children]
    shown = [part for part in parts if part.tag not in ("meta", "title", "link", "style", "script")]
    loose = (
        part
        for element in (root, *root.children)
        for part in element.content
        if isinstance(part, str)
    )
    if (
        unclosed
        or len(root.children) > 1
        or [element.tag for element in shown] != ["main"]
        or "".join(loose).strip()
    ):
        raise ForeignMarkup("something beside the report")
    return shown[0]
