"""Finds a page's notes by the links between them and their marks, as Word, LibreOffice and Markdown tools write."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from extractor.read.notes import note_keys

_NAMED_AS_NOTE = re.compile(r"(?:foot|end)note|noteref|[\s#_-](?:ftn|edn|fn)(?:ref)?[\d:-]", re.IGNORECASE)
_BLOCKS = ("p", "li", "div", "dd", "aside")
_BACK_ARROWS = "↩↑^\ufe0e "


class Footnotes:
    def __init__(self, root: Element) -> None:
        self.marks: dict[Element, str] = {}
        """The links that cite a note, with its key."""
        self.notes: dict[Element, str] = {}
        self.holders: set[Element] = set()
        """The elements around notes."""
        if not any(link.get("href", "").startswith("#") for link in root.iter("a")):
            return
        self._parents = {child: parent for parent in root.iter() for child in parent}
        waiting: dict[str, list[Element]] = {}
        for element in root.iter():
            for name in {element.get("id"), element.get("name")} & waiting.keys():
                self._add(str(name), waiting.pop(str(name)), element)
            if element.tag == "a" and element.get("href", "").startswith("#") and self._could_cite(element):
                waiting.setdefault(element.get("href", "")[1:], []).append(element)

    def _could_cite(self, link: Element) -> bool:
        """A link to another clause, 第(2)项, is neither raised nor named as a note's."""
        is_raised = self._parents[link].tag == "sup" or link.find(".//sup") is not None
        names = " ".join(link.get(name, "") for name in ("href", "class", "role"))
        return (is_raised or bool(_NAMED_AS_NOTE.search(names))) and bool(note_keys(_words(link)))

    def _add(self, key: str, links: list[Element], target: Element) -> None:
        note = target
        while note.tag not in _BLOCKS and note in self._parents:
            note = self._parents[note]
        around = self._parents.get(note)
        if note.tag == "p" and around is not None and self._is_one_note(around, note):
            note = around
        if note.tag not in _BLOCKS or note in self._around(links[-1]):
            return
        self.marks |= dict.fromkeys(links, self.notes.setdefault(note, key))
        self.holders.update(self._around(note))

    def _around(self, element: Element) -> Iterator[Element]:
        while element in self._parents:
            element = self._parents[element]
            yield element

    @staticmethod
    def _is_one_note(around: Element, first: Element) -> bool:
        name = around.get("id", "")
        return around[0] is first and name[-1:].isdigit() and bool(_NAMED_AS_NOTE.search(f" {name}"))


def leads_back(link: Element) -> bool:
    """Of a link inside a note."""
    words = _words(link)
    is_mark = note_keys(words) and _NAMED_AS_NOTE.search(f"{link.get('href', '')} {link.get('class', '')}")
    return "#" in link.get("href", "") and bool(is_mark or not words.strip(_BACK_ARROWS))


def _words(link: Element) -> str:
    return "".join(link.itertext()).strip()
