"""New elements for someone else's Word document: in its namespace, and with ids that it does not use."""

from collections.abc import Collection, Iterable
from copy import deepcopy
from datetime import datetime, timedelta
from itertools import count

from lxml import etree

from extractor.export.word import AUTHOR, xml_safe
from extractor.read.word.package import Element, attribute, find, name_of, value
from extractor.read.word.styles import Styles

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_APART = timedelta(minutes=2)


class WordXml:
    def __init__(self, document: Element, parts: Iterable[Element], styles: Styles) -> None:
        self.namespace = etree.QName(document).namespace
        self.authors: dict[str, None] = {}
        self._styles = styles
        used = {(each.get(self.name("id")) or "").lstrip("0") for part in parts for each in part.iter(etree.Element)}
        self._ids = (str(number) for number in count(1) if str(number) not in used)
        # Word shows this as it stands, so it is the local time, as in its own files.
        now = datetime.now()
        self._date, self._earlier_date = (f"{each:%Y-%m-%dT%H:%M}:00Z" for each in (now, now - _APART))

    def name(self, local: str) -> str:
        return f"{{{self.namespace}}}{local}"

    def element(self, name: str, **attributes: str) -> Element:
        return etree.Element(self.name(name), {self.name(key): given for key, given in attributes.items()})

    def author(self, name: str) -> str:
        return " ".join(xml_safe(name).split()) or AUTHOR

    def revision(self, name: str, author: str) -> Element:
        """Or a comment."""
        self.authors[self.author(author)] = None
        return self.element(name, id=next(self._ids), author=self.author(author), date=self._date)

    def keep_paragraphs_apart(self, parts: Iterable[Element]) -> None:
        """LibreOffice joins one author's changes within a minute, with the end of a paragraph that lies between them.

        So ours on the two sides of an end that stays are dated a little apart.
        """
        for part in parts:
            is_earlier = False
            for paragraph in part.iter("{*}p"):
                own = list(filter(self._is_ours, paragraph.iter("{*}ins", "{*}del", "{*}pPrChange")))
                for each in own if is_earlier else ():
                    each.set(self.name("date"), self._earlier_date)
                if not any(name_of(each.getparent()) == "rPr" for each in own):
                    is_earlier = bool(own) and not is_earlier

    def shell_of(self, element: Element) -> Element:
        """Without its content."""
        return self._renumbered(etree.Element(element.tag, element.attrib))

    def copy_of(self, element: Element, without: Collection[str] = ()) -> Element:
        twin = deepcopy(element)
        twin.tail = None
        drop(twin, without)
        return self._renumbered(twin)

    def is_numbered(self, paragraph: Element) -> bool:
        holders = (paragraph, *self._styles.chain(value(paragraph, "pPr/pStyle")))
        numbers = (find(each, "pPr/numPr/numId") for each in holders)
        return next((attribute(each, "val") != "0" for each in numbers if each is not None), False)

    def _is_ours(self, revision: Element) -> bool:
        return attribute(revision, "date") == self._date and attribute(revision, "author") in self.authors

    def _renumbered(self, element: Element) -> Element:
        for each in element.iter(etree.Element):
            if each.get(self.name("id")) is not None:
                each.set(self.name("id"), next(self._ids))
        return element


def set_text(element: Element, text: str) -> None:
    element.text = xml_safe(text)
    element.set(_SPACE, "preserve")


def drop(element: Element, names: Collection[str]) -> None:
    """At any depth."""
    for each in [each for each in element.iterdescendants() if name_of(each) in names]:
        each.getparent().remove(each)
