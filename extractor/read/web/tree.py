"""Parses a page into a tree that is shallow enough to walk by recursion."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, TreeBuilder

from lxml import etree

from extractor.read.limits import check_markup_size

_MAX_DEPTH = 150
_MAX_INLINE_DEPTH = 100
_PILING_UP = {"font", "span", "b", "i", "u", "strong", "em", "div"}


def parse_page(text: str, file_name: str) -> Element:
    markup = text.encode("utf-8", "replace")
    check_markup_size(file_name, len(markup), markup.count(b"<"))
    # The page's own word on its encoding is often wrong, and the text is decoded already.
    parser = etree.HTMLParser(target=_ShallowBuilder(), encoding="utf-8", huge_tree=True)
    parser.feed(markup or b" ")
    root: Element = parser.close()
    return root


class _ShallowBuilder:
    """A parser target for lxml. Tags that are never closed pile up, so past a depth they are left empty."""

    def __init__(self) -> None:
        self._builder = TreeBuilder()
        self._builder.start("page", {})
        self._open: list[tuple[str, bool]] = []
        self._depth = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        is_plain = tag in _PILING_UP and not ("class" in attributes or "style" in attributes)
        nests = self._depth < (_MAX_INLINE_DEPTH if is_plain else _MAX_DEPTH)
        self._open.append((tag, nests))
        self._builder.start(tag, {name: given or "" for name, given in attributes.items()})
        self._depth += nests
        if not nests:
            self._builder.end(tag)

    def data(self, text: str) -> None:
        self._builder.data(text)

    def end(self, tag: str) -> None:
        if self._open:
            tag, nests = self._open.pop()
            self._depth -= nests
            if not nests:
                self._builder.start(tag, {})
            self._builder.end(tag)

    def close(self) -> Element:
        while self._open:
            self.end("")
        self._builder.end("page")
        return self._builder.close()
