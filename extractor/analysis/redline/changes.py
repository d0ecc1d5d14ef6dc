"""From blocks to what people read: the changes clause by clause, and the whole text with its marks."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.model import Change, ChangeStatus, MarkedParagraph, Segment, Substance, phrase
from extractor.analysis.redline.paragraphs import Paragraph, Passage
from extractor.analysis.redline.substance import Found
from extractor.analysis.redline.tracking import Tracking
from extractor.model import Clause
from extractor.vocabulary import Language, label

Marks = Mapping[Block, tuple[Segment, ...]]
_Clauses = tuple[Clause | None, Clause | None]


def changes_of(marks: Marks, substance: Sequence[Found], tracking: Tracking, language: Language) -> Iterator[Change]:
    groups = _by_clause(list(marks))
    found: list[list[Substance]] = [[] for _ in groups]
    ranks = {block: rank for rank, (_, blocks) in enumerate(groups) for block in blocks}
    for homes, each in substance:
        for rank in {ranks[block] for block in homes}:
            found[rank].append(each)
    for ((old, new), blocks), its_substance in zip(groups, found, strict=True):
        is_edited = any(segment.kind != "same" for block in blocks for segment in marks[block])
        is_moved = any(block.move is not None and block.new.key for block in blocks)
        clause = new or old
        if clause is None or not (is_edited or is_moved or its_substance):
            continue
        status: ChangeStatus = "moved" if is_moved else "changed" if old and new else "added" if new else "removed"
        text = label("change_statuses", status, language)
        change = Change(
            status=status,
            status_text=phrase("moved_and_changed", language) if is_moved and is_edited else text,
            topic=clause.topic,
            old_clause=old.path if old else None,
            new_clause=new.path if new else None,
            old_citation=old.citation if old else None,
            new_citation=new.citation if new else None,
            old_text=Passage.of(block.old for block in blocks).text if old else None,
            new_text=Passage.of(block.new for block in blocks).text if new else None,
            segments=_joined([marks[block] for block in blocks]),
            substance=tuple(its_substance),
            chapter=(blocks[0].new or blocks[0].old).paragraphs[0].chapter.clause.heading,
        )
        yield tracking.of_blocks(change, blocks)


def marked_paragraphs(blocks: Sequence[Block], marks: Marks) -> Iterator[MarkedParagraph]:
    for block in blocks:
        if block.is_departure:
            yield _marked(block.old.paragraphs[0], block, [Segment("same", block.old.text)])
        elif not block.new:
            yield from (_marked(each, block, [Segment("removed", each.text)]) for each in block.old.paragraphs)
        else:
            lines = _lines(marks[block])
            yield from (_marked(each, block, line) for each, line in zip(block.new.paragraphs, lines, strict=True))


def _by_clause(blocks: list[Block]) -> list[tuple[_Clauses, list[Block]]]:
    """A paragraph that came or went is a change of its clause, if another paragraph of that clause has a partner."""
    paired = [(index, block) for index, block in enumerate(blocks) if block.old and block.new]
    homes: dict[tuple[bool, str], list[tuple[int, Block]]] = {}
    for index, block in paired:
        for is_new, passage in ((False, block.old), (True, block.new)):
            for paragraph in passage.paragraphs:
                homes.setdefault((is_new, paragraph.clause.path), []).append((index, block))
    # By their paths, since hashing a clause reads all its places.
    groups: dict[tuple[str | None, ...], tuple[_Clauses, list[Block]]] = {}
    for index, block in enumerate(blocks):
        home = block
        if not (block.old and block.new):
            path = (block.new or block.old).paragraphs[0].clause.path
            near = homes.get((bool(block.new), path), [(index, block)])
            after = bisect_left(near, index, key=lambda each: each[0])
            home = min(near[max(after - 1, 0) : after + 1], key=lambda each: abs(each[0] - index))[1]
        clauses = home.old.clause, home.new.clause
        groups.setdefault(tuple(each.path if each else None for each in clauses), (clauses, []))[1].append(block)
    return list(groups.values())


def _joined(paragraphs: list[tuple[Segment, ...]]) -> tuple[Segment, ...]:
    segments: list[Segment] = []
    for own in filter(None, paragraphs):
        if segments:
            segments.append(Segment(own[0].kind if len(own) == 1 else "same", "\n"))
        segments += own
    runs = groupby(segments, lambda segment: segment.kind)
    return tuple(Segment(kind, "".join(segment.text for segment in run)) for kind, run in runs)


def _lines(segments: Sequence[Segment]) -> list[list[Segment]]:
    """Split where the new text breaks its paragraphs."""
    lines: list[list[Segment]] = [[]]
    for segment in segments:
        first, *others = [segment.text.replace("\n", "")] if segment.kind == "removed" else segment.text.split("\n")
        lines[-1].append(Segment(segment.kind, first))
        lines += [[Segment(segment.kind, text)] for text in others]
    return lines


def _marked(paragraph: Paragraph, block: Block, segments: list[Segment]) -> MarkedParagraph:
    clause, is_first = paragraph.clause, paragraph.offset == 0
    return MarkedParagraph(
        status=(
            ("left" if block.is_departure else "arrived")
            if block.move is not None
            else ("kept" if block.old and block.new else "added" if block.new else "removed")
        ),
        number=clause.number if is_first else "",
        depth=clause.path.count(".") + 1,
        is_heading=is_first and clause.heading is not None,
        segments=tuple(segment for segment in segments if segment.text),
        move=block.move,
    )
