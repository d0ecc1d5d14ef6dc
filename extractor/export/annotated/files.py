"""Chooses the file that takes the annotations, and tells what could not be done as it was asked."""

from collections.abc import Iterable
from dataclasses import dataclass

from extractor.errors import DocumentError
from extractor.export.annotated.fresh import set_afresh
from extractor.export.annotated.remarks import Remark, Shortfall, remarks_on
from extractor.export.annotated.word_file import annotated_word
from extractor.export.annotated.word_parts import word_ending
from extractor.model import Annotation, Document, Notice
from extractor.read import archive, legacy_word
from extractor.read.kinds import Kind, kind_of_bytes
from extractor.read.notices import notice
from extractor.vocabulary import Language


@dataclass(frozen=True, slots=True, kw_only=True)
class AnnotatedFile:
    content: bytes
    format: str
    """The ending that its name needs: docx, pdf, or docm and the like."""
    comments: int
    changes: int
    """How many of the wordings are tracked changes."""
    notices: tuple[Notice, ...]
    """That it is not the original file, and which annotations could not be put on their words."""


def annotated_file(
    original: bytes | None,
    document: Document,
    annotations: Iterable[Annotation],
    *,
    language: Language = "zh",
    as_word: bool = False,
) -> AnnotatedFile:
    """`document` is what was read from `original`. `as_word` has a PDF set afresh, as any text is."""
    remarks, data = remarks_on(document, annotations, language), _unpacked(original)
    told: list[Notice] = []
    if kind_of_bytes(data) is Kind.PDF and not as_word:
        from extractor.export.annotated.pdf_file import annotated_pdf

        content, file_format = annotated_pdf(data, document, remarks), "pdf"
    else:
        data, told = _word_file(data, document)
        content, file_format = annotated_word(data, document, remarks), word_ending(data)
    return AnnotatedFile(
        content=content,
        format=file_format,
        comments=len(remarks),
        changes=sum(each.is_tracked for each in remarks),
        notices=(*told, *_shortfalls(remarks)),
    )


def _unpacked(original: bytes | None) -> bytes:
    """`parse` takes an archive of one file."""
    if original and archive.is_archive(original):
        member = next(archive.unpack(original, ""), None)
        return member[1] if isinstance(member, tuple) else b""
    return original or b""


def _word_file(data: bytes, document: Document) -> tuple[bytes, list[Notice]]:
    kind = kind_of_bytes(data)
    if kind is Kind.ZIP:
        return data, []
    if kind is Kind.FOR_LIBREOFFICE:
        try:
            return legacy_word.as_docx(data, document.file_name)[0], [notice("converted", file=document.file_name)]
        except DocumentError:
            pass  # LibreOffice was there when the file was stored, and is not here.
    return set_afresh(document), [notice("set_afresh", file=document.file_name)]


def _shortfalls(remarks: list[Remark]) -> list[Notice]:
    clauses: dict[Shortfall, list[str]] = {}
    for each in remarks:
        for shortfall in each.shortfalls:
            clauses.setdefault(shortfall, []).append(each.annotation.clause or "")
    return [notice(code, count=len(paths), clauses=", ".join(dict.fromkeys(paths))) for code, paths in clauses.items()]
