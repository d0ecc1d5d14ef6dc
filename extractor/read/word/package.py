"""The XML parts of a DOCX. Names are matched in any namespace, so that strict files read as the usual ones do."""

import io
import re
import zipfile
from typing import Any

from lxml import etree

from extractor.errors import DocumentError
from extractor.read.archive import DAMAGE, read_member
from extractor.read.limits import check_markup_size

Element = Any


class Package:
    def __init__(self, data: bytes, file_name: str) -> None:
        self._file_name = file_name
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except DAMAGE as error:
            raise self._damaged() from error

    def part(self, name: str) -> Element | None:
        """word/`name`.xml, which some writers number: document2.xml."""
        pattern = re.compile(rf"word[/\\]{name}\d*\.xml")
        info = next((info for info in self._archive.infolist() if pattern.fullmatch(info.filename)), None)
        if info is None:
            return None
        check_markup_size(self._file_name, info.file_size, 0)
        try:
            markup = read_member(self._archive, info)
            check_markup_size(self._file_name, len(markup), markup.count(b"<"))
            parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
            return etree.fromstring(markup, parser)
        except (*DAMAGE, etree.XMLSyntaxError) as error:
            raise self._damaged() from error

    def _damaged(self) -> DocumentError:
        return DocumentError(self._file_name, "the Word or ZIP file is damaged", "Word 或 ZIP 文件已损坏")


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
