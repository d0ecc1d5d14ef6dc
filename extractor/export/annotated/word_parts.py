"""A Word file while it is annotated: its comments, the parts that list them, and its other parts, left as they are."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from itertools import count

from lxml import etree

from extractor.errors import DocumentError
from extractor.export.annotated.word_xml import WordXml, set_text
from extractor.read import archive, limits
from extractor.read.word.package import Element, Package, attribute, children, damaged, parse_xml
from extractor.read.word.tape import Tape

_TYPES = "[Content_Types].xml"
_ENDINGS = {b".macroEnabled.main+": "docm", b".macroEnabledTemplate.main+": "dotm", b".template.main+": "dotx"}
_COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_RELATIONSHIPS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT_OFFICE = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_WORD_2010 = "http://schemas.microsoft.com/office/word/2010/wordml"
_LISTS = ("commentsExtended", "commentsIds", "commentsExtensible", "people")
_WITH_IDS = ("header", "footer", "styles", "numbering")


def word_ending(data: bytes) -> str:
    """Word does not open a file with macros, or a template, under another ending."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as file, file.open(_TYPES) as part:
            types = part.read(1_000_000)
    except (KeyError, *archive.DAMAGE):
        return "docx"
    return next((ending for sign, ending in _ENDINGS.items() if sign in types), "docx")


class WordFile:
    def __init__(self, data: bytes, file_name: str) -> None:
        self._package = package = Package.of_zip(data, file_name)
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        if sum(info.file_size for info in self._zip.infolist()) > limits.MAX_ARCHIVE_BYTES:
            raise DocumentError(file_name, "it is too large to be annotated", "文件过大，无法批注")
        self.tape = Tape(package)
        self._parts = dict(self.tape.parts)
        self._parts |= {kind: part for kind in ("comments", *_LISTS) if (part := package.part(kind)) is not None}
        self._added: dict[str, Element] = {}
        """By name: the parts that are new, and those that name them."""
        others = [
            parse_xml(self._read(name), file_name)
            for name in self._zip.namelist()
            if name.endswith(".xml") and posixpath.basename(name).startswith(_WITH_IDS)
        ]
        everything = [*self._parts.values(), *others]
        self.xml = WordXml(self._parts["document"], everything, self.tape.styles)
        self._keys = _free_keys(everything)

    def add_comment(self, author: str, text: str) -> Element:
        if "comments" not in self._parts:
            self._parts["comments"] = self._new_comments()
        self._parts["comments"].append(comment := self.xml.revision("comment", author))
        for line in text.splitlines():
            words = etree.SubElement(etree.SubElement(comment, self.xml.name("p")), self.xml.name("r"))
            set_text(etree.SubElement(words, self.xml.name("t")), line)
        comment[0].insert(0, self.xml.element("r"))
        comment[0][0].append(self.xml.element("annotationRef"))
        if "commentsExtended" in self._parts or "commentsIds" in self._parts:
            comment[-1].set(f"{{{_WORD_2010}}}paraId", key := next(self._keys))
            self._list("commentsExtended", "commentEx", paraId=key, done="0")
            if "commentsIds" in self._parts:
                self._list("commentsIds", "commentId", paraId=key, durableId=(durable := next(self._keys)))
                self._list("commentsExtensible", "commentExtensible", durableId=durable)
        return comment

    def content(self) -> bytes:
        known = {attribute(each, "author") for each in children(self._parts.get("people"), "person")}
        for author in self.xml.authors:
            if author not in known:
                self._list("people", "person", author=author)
        parts = {name: part for kind, part in self._parts.items() if (name := self._package.part_name(kind))}
        parts |= self._added
        result = io.BytesIO()
        with zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as file:
            for name in dict.fromkeys([*self._zip.namelist(), *parts]):
                file.writestr(name, _serialised(parts[name]) if name in parts else self._read(name))
        return result.getvalue()

    def _list(self, kind: str, name: str, **attributes: str) -> None:
        """In a part that the file has. Word needs none of them, but what is there must be complete."""
        if (part := self._parts.get(kind)) is not None:
            space = f"{{{etree.QName(part).namespace}}}"
            entry = etree.Element(space + name, {space + key: given for key, given in attributes.items()})
            part.insert(len(children(part, name)), entry)

    def _new_comments(self) -> Element:
        folder, main = posixpath.split(self._package.part_name("document") or "")
        name = posixpath.join(folder, "comments.xml")
        self._added[name] = etree.Element(self.xml.name("comments"), nsmap={"w": self.xml.namespace})
        types = self._opened(_TYPES, "http://schemas.openxmlformats.org/package/2006/content-types", "Types")
        _declare(types, "Override", "PartName", PartName=f"/{name}", ContentType=_COMMENTS_TYPE)
        _declare(types, "Default", "Extension", Extension="rels", ContentType=_RELATIONSHIPS_TYPE)
        related = self._opened(posixpath.join(folder, "_rels", f"{main}.rels"), _RELATIONSHIPS, "Relationships")
        taken = {each.get("Id") for each in related}
        key = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        office = _STRICT_OFFICE if "purl.oclc.org" in self.xml.namespace else _OFFICE
        _declare(related, "Relationship", "Type", Id=key, Type=f"{office}/comments", Target="comments.xml")
        return self._added[name]

    def _opened(self, name: str, namespace: str, root: str) -> Element:
        if spelt := next((each for each in self._zip.namelist() if each.lower() == name.lower()), None):
            return self._added.setdefault(spelt, parse_xml(self._read(spelt), self._package.file_name))
        return self._added.setdefault(name, etree.Element(f"{{{namespace}}}{root}", nsmap={None: namespace}))

    def _read(self, name: str) -> bytes:
        try:
            return archive.read_member(self._zip, self._zip.getinfo(name))
        except archive.DAMAGE as error:
            raise damaged(self._package.file_name) from error


def _declare(part: Element, name: str, key: str, **attributes: str) -> None:
    """In place of any entry with the same `key`, which a part that was taken out may have left."""
    entry = next((each for each in children(part, name) if each.get(key, "").lower() == attributes[key].lower()), None)
    if entry is None:
        entry = etree.SubElement(part, f"{{{etree.QName(part).namespace}}}{name}")
    entry.attrib.update(attributes)


def _free_keys(parts: list[Element]) -> Iterator[str]:
    """For paragraphs and comments: eight hexadecimal digits."""
    keyed = (each for part in parts for each in part.iter("{*}p", "{*}tr", "{*}commentEx", "{*}commentId"))
    found = (attribute(each, name) for each in keyed for name in ("paraId", "durableId"))
    used = {key.upper() for key in found if key}
    return (key for number in count(0x10000000) if (key := f"{number:08X}") not in used)


def _serialised(part: Element) -> bytes:
    return bytes(etree.tostring(part, xml_declaration=True, encoding="UTF-8", standalone=True))
