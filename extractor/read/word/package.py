"""The XML parts of a DOCX. Names are matched in any namespace, so that strict files read as the usual ones do."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from lxml import etree

from extractor.errors import DocumentError
from extractor.read.archive import DAMAGE, read_member
from extractor.read.limits import check_markup_size

Element = Any
REMOVED = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "rt"}
"""Elements whose content is not shown."""


class Package:
    def __init__(self, file_name: str, names: Iterable[str], load: Callable[[str], bytes | Element]) -> None:
        """`load` gives a part by its name, as bytes or as parsed XML."""
        self.file_name = file_name
        self._names = {name.replace("\\", "/").lstrip("/").lower(): name for name in names}
        self._load = load
        declared = (each for each in self._relationships("") if each.get("Type", "").endswith("/officeDocument"))
        self._main = next((self._target("", each) for each in declared), None) or self._usual("document")
        self._related = {each.get("Id"): each for each in self._relationships(self._main or "")}

    @classmethod
    def of_zip(cls, data: bytes, file_name: str) -> "Package":
        def load(name: str) -> bytes:
            info = archive.getinfo(name)
            check_markup_size(file_name, info.file_size, 0)
            try:
                return read_member(archive, info)
            except DAMAGE as error:
                raise damaged(file_name) from error

        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except DAMAGE as error:
            raise damaged(file_name) from error
        return cls(file_name, archive.namelist(), load)

    def part(self, kind: str) -> Element | None:
        """The document, or its styles, numbering, notes, comments and so on. Each call parses it anew."""
        return self._xml(self._key(kind))

    def part_name(self, kind: str) -> str | None:
        """As the file spells it."""
        return self._names.get(self._key(kind) or "")

    def _key(self, kind: str) -> str | None:
        declared = (each for each in self._related.values() if each.get("Type", "").endswith(f"/{kind}"))
        name = next((self._target(self._main or "", each) for each in declared), None)
        return self._main if kind == "document" else name or self._usual(kind)

    def related(self, relationship_id: str | None) -> bytes | None:
        """A part that the document refers to, unless it is missing or lies outside the file."""
        relationship = self._related.get(relationship_id)
        name = None if relationship is None else self._target(self._main or "", relationship)
        content = self._load(self._names[name]) if name else None
        return content if content is None or isinstance(content, bytes) else bytes(etree.tostring(content))

    def _usual(self, kind: str) -> str | None:
        """word/`kind`.xml, which some writers number: document2.xml."""
        return next(filter(re.compile(rf"word/{kind}\d*\.xml").fullmatch, self._names), None)

    def _relationships(self, owner: str) -> list[Element]:
        folder, name = posixpath.split(owner)
        return children(self._xml(posixpath.join(folder, "_rels", f"{name}.rels")), "Relationship")

    def _target(self, owner: str, relationship: Element) -> str | None:
        path = posixpath.join("/", posixpath.dirname(owner), unquote(relationship.get("Target", "")))
        name = posixpath.normpath(path).lstrip("/").lower()
        return name if name in self._names else None

    def _xml(self, name: str | None) -> Element | None:
        content = self._load(self._names[name]) if name in self._names else None
        return parse_xml(content, self.file_name) if isinstance(content, bytes) else content


def parse_xml(markup: bytes, file_name: str) -> Element:
    check_markup_size(file_name, len(markup), markup.count(b"<"))
    try:
        return etree.fromstring(markup, etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True))
    except etree.XMLSyntaxError as error:
        raise damaged(file_name) from error


def damaged(file_name: str) -> DocumentError:
    return DocumentError(file_name, "the Word or ZIP file is damaged", "Word 或 ZIP 文件已损坏")


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def find(element: Element | None, path: str) -> Element | None:
    for name in path.split("/"):
        element = None if element is None else next(element.iterchildren("{*}" + name), None)
    return element


def children(element: Element | None, name: str) -> list[Element]:
    return [] if element is None else list(element.iterchildren("{*}" + name))


def attribute(element: Element | None, name: str) -> str | None:
    pairs = () if element is None else element.items()
    return next((str(value) for key, value in pairs if key.rpartition("}")[2] == name), None)


def value(element: Element | None, path: str) -> str | None:
    return attribute(find(element, path), "val")


def is_on(element: Element | None, path: str) -> bool:
    return find(element, path) is not None and value(element, path) not in ("0", "false", "off")


def outermost(element: Element, *names: str) -> Iterator[Element]:
    """Also from inside content controls and insertions."""
    for child in element:
        if name_of(child) in names:
            yield child
        elif name_of(child) not in REMOVED:
            yield from outermost(child, *names)
