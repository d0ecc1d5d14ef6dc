"""Opens the Word documents that are one XML file: flat OPC, and Word 2003's, which is put in today's terms."""

import base64
import binascii
import re
from contextlib import suppress

from lxml import etree

from extractor.read.list_numbers import read_count
from extractor.read.word.package import Element, Package, attribute, find, name_of, parse_xml

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_RENAMED = {"listPr": "numPr", "ilfo": "numId", "ilst": "abstractNumId", "listDef": "abstractNum", "list": "num"}
_RENAMED |= {"nfc": "numFmt", "vmerge": "vMerge", "hmerge": "hMerge", "listStyleLink": "numStyleLink"}
_RENAMED_ATTRIBUTES = {"listDefId": "abstractNumId", "ilfo": "numId"}
_ANNOTATIONS = {"Word.Insertion": "ins", "Word.Deletion": "del"}
_NUMBER_FORMATS = {
    **{1: "upperRoman", 2: "lowerRoman", 3: "upperLetter", 4: "lowerLetter", 23: "bullet", 255: "none"},
    **{18: "decimalEnclosedCircle", 26: "decimalEnclosedFullstop", 27: "decimalEnclosedParen"},
    **{28: "decimalEnclosedCircleChinese"},
    **dict.fromkeys((10, 11, *range(33, 40)), "chineseCounting"),
}


def open_flat(text: str, file_name: str) -> Package:
    # The text is decoded already, whatever its declaration says.
    root = parse_xml(_DECLARATION.sub("", text).encode("utf-8", "replace"), file_name)
    parts = _flat_opc_parts(root) if name_of(root) == "package" else _word_2003_parts(root)
    return Package(file_name, parts, parts.__getitem__)


def _flat_opc_parts(root: Element) -> dict[str, Element]:
    parts = {}
    for part in root:
        name, markup, binary = attribute(part, "name") or "", find(part, "xmlData"), find(part, "binaryData")
        if markup is not None and len(markup):
            parts[name] = markup[0]
        elif binary is not None:
            with suppress(binascii.Error, ValueError):
                parts[name] = base64.b64decode(binary.text or "")
    return parts


def _word_2003_parts(root: Element) -> dict[str, Element]:
    notes = etree.Element("footnotes")
    for element in list(root.iter(etree.Element)):
        name = name_of(element)
        if name in _RENAMED:
            _rename(element, name)
        elif name == "annotation" and (change := _ANNOTATIONS.get(attribute(element, "type") or "")):
            element.tag = change
        elif name in ("annotation", "hdr", "ftr"):
            element.clear()
        elif name in ("footnote", "endnote") and next(element.iterancestors("{*}r"), None) is not None:
            key = str(len(notes))
            element.addprevious(etree.Element("footnoteReference", id=key))
            etree.SubElement(notes, "footnote", id=key).append(element)
    parts = {"document": root, "footnotes": notes, "styles": find(root, "styles"), "numbering": find(root, "lists")}
    return {f"word/{name}.xml": part for name, part in parts.items() if part is not None}


def _rename(element: Element, name: str) -> None:
    element.tag = _RENAMED[name]
    for old, new in _RENAMED_ATTRIBUTES.items():
        if (given := attribute(element, old)) is not None:
            element.set(new, given)
    if name == "nfc":
        format = _NUMBER_FORMATS.get(read_count(attribute(element, "val"), 0), "decimal")
        element.clear()
        element.set("val", format)
