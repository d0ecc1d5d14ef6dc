"""Puts each note at the end of the clause that cites it, where it parts no sentence and no list from its lead-in."""

from collections.abc import Iterable, Iterator

from extractor.structure.paragraphs import Paragraph
from extractor.structure.tree import Node


def notes_of(paragraphs: Iterable[Paragraph]) -> list[Paragraph]:
    return [note for paragraph in paragraphs for _, note in paragraph.notes]


def append_notes(roots: list[Node]) -> None:
    """Ranks all the paragraphs anew."""
    order: list[tuple[tuple[int, ...], Node, Paragraph]] = []
    for root in roots:
        order += _in_order(root, 0)
    if not notes_of(paragraph for *_, paragraph in order):
        return
    for _, node, _ in order:
        node.paragraphs = []
    for rank, (_, node, paragraph) in enumerate(sorted(order, key=lambda each: each[0])):
        node.paragraphs.append((rank, paragraph))


def _in_order(node: Node, depth: int) -> Iterator[tuple[tuple[int, ...], Node, Paragraph]]:
    own = [((rank, 0), node, paragraph) for rank, paragraph in node.paragraphs]
    below = [each for child in node.children for each in _in_order(child, depth + 1)]
    # The recitals are the root's own text, and end before the chapters.
    last = max((key[0] for key, *_ in (*own, *(below if node.path else ()))), default=0)
    yield from (*own, *below)
    yield from (((last, 1, -depth), node, note) for note in notes_of(paragraph for *_, paragraph in own))
