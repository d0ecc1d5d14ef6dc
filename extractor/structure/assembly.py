"""Puts a document together from its parts, and refuses what is no custody agreement."""

from collections.abc import Iterator

from extractor.errors import DocumentError
from extractor.model import PREAMBLE, Clause, Document, Place
from extractor.read import Line, Source
from extractor.structure.afterwords import lift_afterwords
from extractor.structure.back_matter import Body, split_back_matter
from extractor.structure.chapters import missing_chapter_notices, with_hidden_chapters
from extractor.structure.citations import ANNEX, PREAMBLE_CITATION, cite_step
from extractor.structure.front_matter import CONTENTS_TITLE, Parts, is_contents_entry, split_front_matter
from extractor.structure.kinds import kind_of_document
from extractor.structure.mending import mend
from extractor.structure.notes import append_notes, notes_of
from extractor.structure.paragraphs import extend_places, is_title
from extractor.structure.summary import find_summary
from extractor.structure.topics import OTHER, topic_of_chapter
from extractor.structure.tree import Node, TreeBuilder
from extractor.structure.unnumbered import number_chapters
from extractor.text.normalise import normalise
from extractor.vocabulary import label, shape

_COVER_LINES = 40
_NAMES_A_FUND = shape(r"基金", "本基金")


def kind_by_title(source: Source) -> str | None:
    first_page = next((texts for page in range(min(source.page_count, 3)) if (texts := source.skim(page))), [])
    return kind_of_document(first_page)


def summary_in(source: Source) -> Document | None:
    summary = find_summary(source)
    return assemble(source, Parts(prospectus_cover(source), [], [], summary), is_summary=True) if summary else None


def build_document(source: Source) -> Document:
    kind = kind_by_title(source)
    if kind == "fund_contract":
        raise DocumentError(
            source.file_name,
            "this is a fund contract (基金合同), not a custody agreement; `parse --kind fund_contract` reads it",
            "这是基金合同，不是托管协议；可用 `parse --kind fund_contract` 读取",
        )
    if kind not in (None, "agreement", "summary", "prospectus"):
        name, name_zh = label("document_kinds", kind, "en"), label("document_kinds", kind, "zh")
        raise DocumentError(
            source.file_name, f"this is {name} ({name_zh}), not a custody agreement", f"这是{name_zh}，不是托管协议"
        )
    if kind in (None, "prospectus") and (summary := summary_in(source)):
        return summary
    if kind != "prospectus":
        parts = split_front_matter(source.lines(range(source.page_count)))
        document = assemble(source, parts, is_summary=kind == "summary")
        if _is_agreement(document, has_title=kind is not None):
            return document
    source.check_legible()
    raise _refusal(source.file_name, kind)


def _refusal(file_name: str, kind: str | None) -> DocumentError:
    if kind == "prospectus":
        return DocumentError(
            file_name,
            "this is a prospectus (招募说明书) with no summary of the custody agreement",
            "这是招募说明书，其中没有托管协议的内容摘要",
        )
    if kind:
        return DocumentError(
            file_name,
            "not a fund's custody agreement: it has the title of one, but no chapters about a fund",
            "不是基金托管协议：虽有托管协议的标题，但没有关于基金的章节",
        )
    return DocumentError(
        file_name,
        "not a custody agreement (托管协议): it has neither the title nor the chapters of one",
        "不是托管协议：没有托管协议的标题和章节",
    )


def _is_agreement(document: Document, *, has_title: bool) -> bool:
    clauses = [clause for clause in document.clauses if clause.path != PREAMBLE]
    texts = [document.cover, *(clause.text for clause in clauses)]
    if not clauses or not any(_NAMES_A_FUND.search(normalise(text)) for text in texts):
        return False
    topics = {clause.topic for clause in clauses} - {OTHER}
    return has_title or (len(topics) >= 2 and bool(topics & {"custodian_supervision", "asset_safekeeping"}))


def prospectus_cover(source: Source) -> list[Line]:
    pages = (source.lines(range(page, page + 1)) for page in range(min(source.page_count, 3)))
    cover: list[Line] = []
    for line in next(filter(None, pages), [])[:_COVER_LINES]:
        if is_contents_entry(line.text) or CONTENTS_TITLE.fullmatch(normalise(line.text)):
            break
        cover.append(line)
    return cover


def assemble(source: Source, parts: Parts, *, is_summary: bool) -> Document:
    paragraphs = mend(parts.body)
    number_chapters(paragraphs)
    body = split_back_matter(with_hidden_chapters(paragraphs))
    clauses = tuple(clauses_of(source.file_name, parts.recitals, body))
    return Document(
        file_name=source.file_name,
        format=source.format,
        is_summary=is_summary,
        cover="\n".join(line.text for line in (*parts.cover, *(note for each in parts.cover for note in each.notes))),
        contents=tuple(parts.contents),
        clauses=clauses,
        signature="\n".join(paragraph.text for paragraph in (*body.signature, *notes_of(body.signature))),
        notices=(*source.notices(), *missing_chapter_notices(clauses, is_summary=is_summary)),
    )


def clauses_of(file_name: str, recitals: list[Line], body: Body) -> Iterator[Clause]:
    builder = TreeBuilder(file_name)
    root = builder.build(Node(""), mend(recitals), body.chapters)
    annexes = [
        builder.build(Node(f"{ANNEX}{annex.value}", printed=annex.printed), annex.paragraphs[:1], annex.paragraphs[1:])
        for annex in body.annexes
    ]
    for tree in (root, *annexes):
        lift_afterwords(tree)
    append_notes([root, *annexes])
    if root.paragraphs:
        yield clause_of(Node(PREAMBLE, paragraphs=root.paragraphs), PREAMBLE_CITATION, OTHER)
    for chapter in root.children:
        yield from _subtree(chapter, "", 0, _topic(chapter))
    for annex, node in zip(body.annexes, annexes, strict=True):
        citation, topic = f"附件{annex.value}", _topic(node)
        yield clause_of(node, citation, topic)
        for section in node.children:
            yield from _subtree(section, citation, 0, topic)


def _topic(chapter: Node) -> str:
    return topic_of_chapter(chapter.opening, (section.opening for section in chapter.children))


def _subtree(node: Node, parent_citation: str, depth: int, topic: str) -> Iterator[Clause]:
    assert node.number
    times = node.path.rpartition(".")[2].partition("~")[2]
    if node.number.style.script == "decimal" and node.number.numeral == node.path:
        citation, depth = f"第{node.path}条", 1  # 3.2.1 says its own place.
    else:
        citation = parent_citation + cite_step(node.number, depth, int(times or 1))
    yield clause_of(node, citation, topic)
    for child in node.children:
        yield from _subtree(child, citation, depth + 1, topic)


def clause_of(node: Node, citation: str, topic: str) -> Clause:
    ranked = [ranked for ranked in node.paragraphs if ranked[1].text] or node.paragraphs[:1]
    places: list[Place] = []
    offset = 0
    for _, paragraph in ranked:
        extend_places(places, paragraph.places, offset)
        offset += len(paragraph.text) + 1
    parent = node.parent.path if node.parent else ""
    heads_something = len(ranked) > 1 or bool(node.children) or not parent
    has_heading = node.path != PREAMBLE and heads_something and is_title(node.opening)
    return Clause(
        path=node.path,
        parent=parent or None,
        number=node.printed,
        citation=citation,
        heading=ranked[0][1].text if has_heading else None,
        topic=topic,
        text="\n".join(paragraph.text for _, paragraph in ranked),
        positions=tuple(rank for rank, _ in ranked),
        places=tuple(places),
    )
