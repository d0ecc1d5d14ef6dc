"""The table that is filed with an amendment (修改对照表), as a Word file."""

import io
from collections.abc import Iterator, Mapping

from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH

from extractor.analysis.redline import Change, Redline, Segment
from extractor.analysis.redline.model import phrase
from extractor.analysis.redline.quoting import both_marked
from extractor.export.marked_table import Cell, MarkedTable
from extractor.export.word import agreement_document, xml_safe
from extractor.vocabulary import Language, label

_COLUMNS = {"table_clause": 4.9, "table_before": 8.3, "table_after": 8.3, "table_reason": 4.0}


def amendment_table(
    redline: Redline, reasons: Mapping[str, str] | None = None, removal_reasons: Mapping[str, str] | None = None
) -> bytes:
    """`reasons` are by the path of the new clause, and `removal_reasons` by that of a clause that is gone.

    A reason that is not given is left for the user to write.
    """
    language = redline.language
    title = phrase(
        "table_title", language, name=redline.new.fund_name, kind=label("document_kinds", redline.new.kind, language)
    )
    document = agreement_document(xml_safe(title))
    page = document.sections[0]
    page.orientation, page.page_width, page.page_height = WD_ORIENT.LANDSCAPE, page.page_height, page.page_width
    document.add_heading(xml_safe(title), 1).alignment = WD_ALIGN_PARAGRAPH.CENTER
    rows = list(_names(redline))
    for change in redline.changes:
        given = reasons if change.new_clause else removal_reasons
        rows.append([*_texts(change, language), (given or {}).get(change.new_clause or change.old_clause or "", "")])
    if rows:
        table = MarkedTable(document, {phrase(name, language): width for name, width in _COLUMNS.items()}, size=10)
        for row in rows:
            table.add(row)
    document.add_paragraph(phrase("table_note" if rows else "no_changes", language))
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _names(redline: Redline) -> Iterator[list[Cell]]:
    """A new name is no change of any one clause, but it is an amendment."""
    for field, before, after in redline.renamed:
        yield [
            phrase("table_throughout", redline.language, field=phrase(field, redline.language)),
            *both_marked(before, after),
            "",
        ]


def _texts(change: Change, language: Language) -> list[Cell]:
    """Each side is marked in its own characters, where `segments` have the new names and numbers on both."""
    place = [change.new_citation or phrase("formerly", language, citation=change.old_citation)]
    if change.old_citation and change.new_citation and change.old_citation != change.new_citation:
        place.append(phrase("formerly", language, citation=change.old_citation))
    if change.chapter:
        place.insert(0, change.chapter)
    if change.status == "moved":
        place.append(change.status_text)
    old, new = both_marked(change.old_text or "", change.new_text or "")
    return [
        "\n".join(place),
        old or (Segment("same", phrase("nothing", language)),),
        new or (Segment("same", phrase("table_removed", language)),),
    ]
