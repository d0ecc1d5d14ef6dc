"""Builds the clause tree. No style has a fixed depth: a number goes where it continues a list, or opens one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, islice

from extractor.read.limits import MAX_CLAUSE_DEPTH, MAX_CLAUSES, over_limit
from extractor.structure.inline import split_inline_items
from extractor.structure.numbering import NAMED_FRAMES, Marker, Number, parse_marker
from extractor.structure.paragraphs import Paragraph, is_title
from extractor.structure.topics import topic_of_title

_LOOKAHEAD = 150
_MAX_SKIP = 3
_RANKS = {frame: rank for rank, frame in enumerate(NAMED_FRAMES)}


@dataclass(slots=True, eq=False)
class Node:
    path: str
    parent: "Node | None" = None
    number: Number | None = None
    printed: str = ""
    paragraphs: list[tuple[int, Paragraph]] = field(default_factory=list)
    """Each with its rank in the document. The first is without the number."""
    children: list["Node"] = field(default_factory=list)
    printed_values: Counter[int] = field(default_factory=Counter)

    @property
    def opening(self) -> str:
        return self.paragraphs[0][1].words if self.paragraphs else ""


class TreeBuilder:
    """Grows a document's trees, its body's and then each annex's, and ranks their paragraphs in one order."""

    def __init__(self, file_name: str) -> None:
        self._file_name = file_name
        self._root = Node("")
        self._open: list[tuple[Node, Number]] = []
        self._pending: list[Paragraph] = []
        self._cut_parts: list[Paragraph] = []
        self._nodes: list[Node] = []
        self._ranks = count()

    def build(self, root: Node, opening: list[Paragraph], paragraphs: list[Paragraph]) -> Node:
        """`opening` is the root's own text, whatever numbers it has. The body's root has an empty path."""
        self._root, self._open = root, []
        self._register(root)
        root.paragraphs = [(next(self._ranks), paragraph) for paragraph in opening]
        self._pending = split_inline_items(paragraphs)[::-1]
        while self._pending:
            paragraph = self._pending.pop()
            placing = self._place(paragraph) if paragraph.marker else None
            if placing is None and paragraph.follows_cut and self._current.paragraphs:
                self._cut_parts.append(paragraph)
                continue
            self._rejoin()
            if placing and paragraph.marker:
                self._open_clause(*placing, paragraph.text[: paragraph.marker.end].strip())
                paragraph = paragraph.part(paragraph.marker.end)
            paragraph.marker = None
            self._current.paragraphs.append((next(self._ranks), paragraph))
        self._rejoin()
        return root

    def _register(self, node: Node) -> None:
        if len(self._nodes) > MAX_CLAUSES:
            raise over_limit(self._file_name, MAX_CLAUSES, "clauses", "个条款")
        self._nodes.append(node)

    @property
    def _current(self) -> Node:
        return self._open[-1][0] if self._open else self._root

    def _rejoin(self) -> None:
        if self._cut_parts:
            rank, start = self._current.paragraphs[-1]
            self._current.paragraphs[-1] = rank, Paragraph.join([start, *self._cut_parts])
            self._cut_parts = []

    def _open_clause(self, depth: int, number: Number, printed: str) -> None:
        if depth >= MAX_CLAUSE_DEPTH:
            raise over_limit(self._file_name, MAX_CLAUSE_DEPTH, "levels of clauses", "级条款")
        del self._open[depth:]
        parent = self._current
        parent.printed_values[number.value] += 1
        times = parent.printed_values[number.value]
        step = f"{number.value}~{times}" if times > 1 else str(number.value)
        node = Node(f"{parent.path}.{step}" if parent.path else step, parent, number, printed)
        parent.children.append(node)
        self._register(node)
        self._open.append((node, number))

    def _place(self, paragraph: Paragraph) -> tuple[int, Number] | None:
        """The depth at which the paragraph's number stands, or None if it is no clause number after all."""
        assert paragraph.marker
        number = paragraph.marker.number
        if not self._open:
            return 0, number
        if number.style.script == "none":
            return 0, number
        if number.style.script == "decimal":
            return self._place_decimal(number, paragraph)
        if placing := self._continued(paragraph.marker, paragraph):
            return placing
        if number.style.frame == " ":
            return None
        if number.style.frame in _RANKS:
            return self._place_named(number, paragraph)
        if number.value == 1:
            return self._place_after_stray_number(paragraph) or (self._depth_of_new_list(number), number)
        return self._place_out_of_step(paragraph)

    def _levels(self) -> list[tuple[int, Number]]:
        return [(depth, number) for depth, (_, number) in enumerate(self._open)][::-1]

    def _continued(self, marker: Marker, paragraph: Paragraph) -> tuple[int, Number] | None:
        continued = [
            (depth, reading, last.style == reading.style)
            for depth, last in self._levels()
            for reading in marker.readings
            if reading.value == last.value + 1 and last.style.is_like(reading.style)
        ]
        if not continued:
            return None
        if len(continued) > 1 and continued[-1][0] == 0 and self._changes_topic(paragraph):
            return continued[-1][:2]
        depth, reading, _ = max(continued, key=lambda candidate: (candidate[2], not self._has_closed(candidate[0])))
        if reading.numeral in "iI" and self._next_numeral().lower() == "ii":
            return None
        return depth, reading

    def _changes_topic(self, paragraph: Paragraph) -> bool:
        return topic_of_title(paragraph.words) not in (None, topic_of_title(self._open[0][0].opening))

    def _has_closed(self, depth: int) -> bool:
        """Whether the list at this depth has had its full stop, after items that end in semicolons."""
        items = (self._open[depth - 1][0] if depth else self._root).children[-2:]
        return [item.paragraphs[0][1].folded[-1:] for item in items] == [";", "。"]

    def _upcoming(self) -> Iterator[Number]:
        return (later.marker.number for later in islice(reversed(self._pending), _LOOKAHEAD) if later.marker)

    def _next_numeral(self) -> str:
        return next((number.numeral for number in self._upcoming()), "")

    def _place_after_stray_number(self, paragraph: Paragraph) -> tuple[int, Number] | None:
        """`1、3、…`: Word's automatic number before the one that was typed."""
        assert paragraph.marker
        second = parse_marker(paragraph.folded, paragraph.marker.end)
        placing = self._continued(second, paragraph) if second else None
        if placing:
            paragraph.marker = second
        return placing

    def _depth_of_new_list(self, number: Number) -> int:
        """Under the current clause, unless a list of this style is open and merely starts again."""
        below = len(self._open)
        same = next(((depth, last) for depth, last in self._levels() if last.style.is_like(number.style)), None)
        if same is None:
            return below
        depth, last = same
        if self._resumes_later(last, number) or (depth == 0 and not self._root.path):
            return below
        opening = self._current.opening
        introduces = len(self._current.paragraphs) == 1 and (opening.endswith(":") or is_title(opening))
        return below if introduces and (depth < below - 1 or last.value > 1 or last.style != number.style) else depth

    def _resumes_later(self, outer: Number, first: Number) -> bool:
        expected = 2
        for number in self._upcoming():
            if number.style.is_like(first.style):
                if number.value != expected:
                    return number.value == outer.value + 1
                expected += 1
        return False

    def _place_out_of_step(self, paragraph: Paragraph) -> tuple[int, Number] | None:
        """A number with the wrong brackets, or one that is skipped to, repeated, or the first of its list."""
        assert paragraph.marker
        readings = paragraph.marker.readings
        alike = [
            (depth, reading, reading.value - last.value)
            for depth, last in self._levels()
            for reading in readings
            if last.style.is_like(reading.style)
        ]
        for depth, last in self._levels():
            for reading in readings:
                miswritten = last.style.script == reading.style.script and reading.value == last.value + 1
                if miswritten and (depth > 0 or not alike) and not any(0 <= step <= 2 for *_, step in alike):
                    return depth, reading._replace(style=last.style)
        for depth, reading, step in alike:
            if 0 <= step <= _MAX_SKIP:
                return depth, reading
        if paragraph.follows_cut and not (alike and topic_of_title(paragraph.words)):
            return None
        return alike[0][:2] if alike else (len(self._open), paragraph.marker.number)

    def _place_named(self, number: Number, paragraph: Paragraph) -> tuple[int, Number] | None:
        """第五条 can run on through the chapters, so it need not start at one under each."""
        if paragraph.follows_cut and not is_title(paragraph.words):
            return None
        rank = _RANKS[number.style.frame]
        for depth, last in self._levels():
            if last.style.frame == number.style.frame:
                return depth, number
            if _RANKS.get(last.style.frame, rank) < rank:
                return depth + 1, number
        return (1, number) if number.value == 1 or self._has_used(number) else None

    def _has_used(self, number: Number) -> bool:
        recent = (node.number for node in self._nodes[-_LOOKAHEAD:] if node.number)
        return any(last.style == number.style and last.value == number.value - 1 for last in recent)

    def _place_decimal(self, number: Number, paragraph: Paragraph) -> tuple[int, Number] | None:
        """4.1 stands under 4 or 四、; in a summary that keeps the agreement's numbers, under whichever chapter."""
        prefix = number.numeral.rpartition(".")[0]
        for depth, last in self._levels():
            if last.style == number.style:
                in_step = last.numeral.rpartition(".")[0] == prefix and 0 <= number.value - last.value <= _MAX_SKIP
                return (depth, number) if in_step or not paragraph.follows_cut else None
            if last.numeral == prefix and (number.value == 1 or last.style.script == "decimal"):
                return depth + 1, number
        if paragraph.follows_cut and not (number.value == 1 and prefix == str(self._open[0][1].value)):
            return None
        shallower = [
            depth for depth, last in self._levels() if last.style.script == "decimal" and last.style < number.style
        ]
        return shallower[0] + 1 if shallower else 1, number
