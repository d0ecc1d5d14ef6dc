"""Every document that a file holds: beside a custody agreement, a fund contract or a prospectus's own chapters."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from extractor.errors import DocumentError
from extractor.model import PREAMBLE, Clause, Document, DocumentKind, Notice
from extractor.read import Source
from extractor.structure.assembly import (
    assemble,
    build_document,
    clauses_of,
    kind_by_title,
    prospectus_cover,
    summary_in,
)
from extractor.structure.back_matter import Body
from extractor.structure.front_matter import split_front_matter
from extractor.structure.mending import mend
from extractor.structure.prospectus import CHAPTERS_READ, closing_date, own_chapters
from extractor.structure.supplements.document import supplement_in
from extractor.structure.topics import OTHER, topic_of_fund_title
from extractor.text.normalise import normalise
from extractor.vocabulary import Language, label, shape

_SECTION_TOPICS = {"rights_and_duties": ("parties",), "investment": ("strategy", "performance")}
"""For a chapter's topic, those that its sections can have of their own."""
_TITLED_A_SUMMARY = shape(r"(?m)合同》?的?(?:内容)?摘要$", "某某基金基金合同摘要")


def build_documents(source: Source) -> tuple[Document, ...]:
    """The custody agreement or its summary first."""
    title = kind_by_title(source)
    if supplement := supplement_in(source, title):
        return (supplement,)
    if title == "fund_contract":
        return (_contract(source),)
    if title == "prospectus" and (found := tuple(filter(None, (summary_in(source), _prospectus(source))))):
        return found
    document = build_document(source)
    own = _prospectus(source) if title is None and document.is_summary else None
    return (document, own) if own else (document,)


def build_document_of_kind(source: Source, kind: DocumentKind) -> Document:
    if kind == "agreement":
        if supplement_in(source, kind_by_title(source)):
            raise DocumentError(
                source.file_name,
                "this is a supplement (补充协议), not a custody agreement; `parse --kind supplement` reads it, and "
                "`ingest` works it into the fund's agreement",
                "这是补充协议，不是托管协议；可用 `parse --kind supplement` 读取，或用 `ingest` 导入",
            )
        return build_document(source)
    if kind == "prospectus" and kind_by_title(source) == kind:
        if own := _prospectus(source):
            return own
        source.check_legible()
        raise DocumentError(
            source.file_name,
            "this is a prospectus (招募说明书) with no chapter on investment, valuation, fees or distribution",
            "这是招募说明书，其中没有关于投资、估值、费用或收益分配的章节",
        )
    documents = build_documents(source)
    if found := next((each for each in documents if each.kind == kind), None):
        return found
    held = documents[-1].kind
    raise DocumentError(
        source.file_name,
        f"this is {label('document_kinds', held, 'en')}, not {label('document_kinds', kind, 'en')}",
        f"这是{label('document_kinds', held, 'zh')}，不是{label('document_kinds', kind, 'zh')}",
    )


def _contract(source: Source) -> Document:
    parts = split_front_matter(source.lines(range(source.page_count)))
    is_summary = any(_TITLED_A_SUMMARY.search(normalise(line.text)) for line in parts.cover)
    document = assemble(source, parts, is_summary=is_summary)
    clauses = tuple(_with_fund_topics(document.clauses))
    if all(clause.topic == OTHER for clause in clauses):
        source.check_legible()
        raise DocumentError(
            source.file_name,
            "not a fund contract (基金合同): it has the title of one, but none of its chapters",
            "不是基金合同：虽有基金合同的标题，但没有基金合同的章节",
        )
    return replace(document, kind="fund_contract", clauses=clauses)


def _prospectus(source: Source) -> Document | None:
    chapters = own_chapters(source)
    if not chapters:
        return None
    body = Body(chapters=[each for heading, *lines in chapters for each in (*mend([heading]), *mend(lines))])
    clauses = tuple(_with_fund_topics(clauses_of(source.file_name, [], body)))
    return Document(
        file_name=source.file_name,
        format=source.format,
        kind="prospectus",
        is_summary=False,
        cover="\n".join((*(line.text for line in prospectus_cover(source)), *closing_date(source))),
        contents=(),
        clauses=clauses,
        signature="",
        notices=(*source.notices(), *_chapter_notices({clause.topic for clause in clauses})),
    )


def _with_fund_topics(clauses: Iterable[Clause]) -> Iterator[Clause]:
    topics: dict[str, str] = {}
    for clause in clauses:
        own = None if clause.path == PREAMBLE else topic_of_fund_title(normalise(clause.text.partition("\n")[0]))
        if clause.parent is None:
            topic = own or OTHER
        else:
            inherited = topics[clause.parent]
            topic = own if own and own in _SECTION_TOPICS.get(inherited, ()) else inherited
        topics[clause.path] = topic
        yield replace(clause, topic=topic)


def _chapter_notices(topics: set[str]) -> Iterator[Notice]:
    if missing := [topic for topic in CHAPTERS_READ if topic not in topics]:

        def message(language: Language, comma: str) -> str:
            named = comma.join(label("topics", topic, language) for topic in missing)
            return label("notices", "chapters_not_found", language).format(where=named)

        yield Notice("chapters_not_found", message("en", ", "), message("zh", "、"))
