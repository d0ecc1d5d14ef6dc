"""Reads a fund's own codes and short names from a document and from its file's name."""

from collections.abc import Iterable
from dataclasses import replace

from extractor.extract.aliases.file_names import aliases_in_file_name
from extractor.extract.aliases.statements import Passage, stated_aliases
from extractor.model import Agreement, Alias, Place
from extractor.read import Line, Source
from extractor.structure.mending import mend
from extractor.structure.paragraphs import extend_places
from extractor.structure.prospectus import chapter_openings
from extractor.vocabulary import shape

_GIVES_THE_CODES = shape(r"{chapter_with_codes}", "基金份额的上市交易")


def with_aliases(agreement: Agreement, source: Source) -> Agreement:
    """A prospectus gives them in chapters that are not otherwise read."""
    document, profile = agreement.document, agreement.profile
    passages = [Passage(clause.text, clause.places) for clause in document.clauses]
    if document.kind == "prospectus" or (document.kind == "agreement" and document.is_summary):
        passages += map(_passage, chapter_openings(source, _GIVES_THE_CODES))
    found = read_aliases(document.cover, passages, document.file_name, profile.fund_name, profile.date)
    return replace(agreement, document=replace(document, aliases=found))


def _passage(lines: list[Line]) -> Passage:
    """As one text, since a label's colon may end a paragraph."""
    text, places = "", list[Place]()
    for paragraph in mend(lines):
        extend_places(places, paragraph.places, len(text))
        text += paragraph.text + "\n"
    return Passage(text, tuple(places))


def read_aliases(
    cover: str, passages: Iterable[Passage], file_name: str, fund_name: str, date: str | None
) -> tuple[Alias, ...]:
    """Each once. A code that the text gives to something else is not taken from the file's name."""
    own, others = stated_aliases(cover, passages, fund_name)
    in_name = (each for each in aliases_in_file_name(file_name, fund_name, date) if each.name not in others)
    found: dict[str, Alias] = {}
    for alias in (*own, *in_name):
        found.setdefault(alias.name, alias)
    return tuple(found.values())
