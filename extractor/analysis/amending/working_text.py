"""A document's clauses as sentences that can be changed, added and taken out. It remembers which amendment did so."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from extractor.model import FACT_KINDS, Agreement, Clause, Fact, Place
from extractor.model.reading_order import paragraphs
from extractor.read.list_numbers import write_number
from extractor.structure.citations import ANNEX, cite_step
from extractor.structure.cues import fold
from extractor.structure.numbering import Number, parse_marker
from extractor.text.normalise import normalise

_ADDED_CITATION = "补充约定{}"
_SENTENCE = re.compile(r"[^。；;]+[。；;]*[”）)]*|[。；;]+")
_NUMBER_FORMATS = {
    "chinese": "chinese",
    "circled": "decimalEnclosedCircle",
    "lower": "lowerLetter",
    "upper": "upperLetter",
    "roman": "lowerRoman",
}


@dataclass(slots=True, eq=False)
class Piece:
    """A sentence. Its text is empty once it has been taken out."""

    node: "Node"
    text: str
    position: int
    """The rank of its paragraph in the document. A new paragraph shares that of the one before it."""
    opens_paragraph: bool
    place: Place
    signed: str = ""
    amendment: int | None = None
    """The index of the last that changed it."""
    facts: list[Fact] = field(default_factory=list)

    @property
    def words(self) -> str:
        return normalise(self.text)

    @property
    def is_heading(self) -> bool:
        return self.node.clause.heading is not None and self is self.node.pieces[0]


@dataclass(slots=True, eq=False)
class Node:
    clause: Clause
    """Its path, number and citation are the present ones. Its text is that of `pieces`."""
    parent: "Node | None"
    pieces: list[Piece] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)
    numbers_in_doubt: bool = False
    """Its children keep their numbers, although a supplement has moved them."""

    @property
    def number(self) -> Number | None:
        return number_in(self.clause.number)

    @property
    def value(self) -> int:
        step = self.clause.path.rpartition(".")[2].partition("~")[0]
        return int(step) if step.isdecimal() else 0

    def subtree(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.subtree()

    def lineage(self) -> list["Node"]:
        """From its chapter down to itself."""
        return [*self.parent.lineage(), self] if self.parent else []

    def sentences(self) -> list[Piece]:
        """With those of its children, as they are printed."""
        found = (piece for node in self.subtree() for piece in node.pieces if piece.text)
        return sorted(found, key=lambda piece: piece.position)

    def add_child(self, index: int, printed: str, position: int) -> "Node":
        """Without a printed number it takes the one after its elder's."""
        elder = self.children[index - 1] if index else None
        model = elder or next(iter(self.children), None)
        number = number_in(printed)
        value = number.value if number else elder.value + 1 if elder else 1
        printed = printed or (_renumbered(model, value) if model else f"（{value}）")
        blank = {"heading": None, "text": "", "positions": (position,), "places": ()}
        child = Node(replace(self.clause, number=printed, **blank), self)  # type: ignore[arg-type]
        self.children.insert(index, child)
        child.move_to(value, 1 + sum(each.value == value for each in self.children if each is not child))
        return child

    def move_to(self, value: int, times: int = 1) -> None:
        assert self.parent
        above, was = self.parent.clause, self.clause
        step = f"{value}~{times}" if times > 1 else str(value)
        printed = _renumbered(self, value)
        number = number_in(printed)
        cited = cite_step(number, len(self.parent.lineage()), times) if number else ""
        path, citation = f"{above.path}.{step}".lstrip("."), above.citation + cited
        self.clause = replace(was, path=path, parent=above.path or None, number=printed, citation=citation)
        for node in [*self.subtree()][1:]:
            old = node.clause
            node.clause = replace(
                old,
                path=path + old.path.removeprefix(was.path),
                parent=node.parent.clause.path if node.parent else None,
                citation=citation + old.citation.removeprefix(was.citation),
            )

    def spans(self) -> Iterator[tuple[Piece, int, bool]]:
        """Each sentence with its offset in the clause's text, and whether a paragraph begins with it."""
        offset, opens = 0, True
        for piece in self.pieces:
            opens = opens or piece.opens_paragraph
            offset += bool(offset and opens and piece.text)
            yield piece, offset, opens and bool(piece.text)
            offset, opens = offset + len(piece.text), opens and not piece.text

    def as_clause(self) -> Clause:
        if all(piece.amendment is None for piece in self.pieces):
            return self.clause
        spans = [each for each in self.spans() if each[0].text]
        text = "".join("\n" * bool(opens and offset) + piece.text for piece, offset, opens in spans)
        return replace(
            self.clause,
            text=text,
            heading=(self.clause.heading and self.pieces[0].text) or None,
            positions=tuple(piece.position for piece, _, opens in spans if opens) or self.clause.positions[:1],
            places=tuple(replace(piece.place, offset=offset) for piece, offset, _ in spans),
        )


class WorkingText:
    def __init__(self, agreement: Agreement) -> None:
        self.is_summary = agreement.document.is_summary
        top = Clause(
            path="", parent=None, number="", citation="", heading=None, topic="other", text="", positions=(), places=()
        )
        self.root = Node(top, None)
        nodes: dict[str | None, Node] = {None: self.root}
        for clause in agreement.clauses:
            nodes[clause.path] = node = Node(clause, nodes[clause.parent])
            nodes[clause.parent].children.append(node)
        for paragraph in sorted(paragraphs(agreement.clauses), key=lambda each: each.start):
            node = nodes[paragraph.clause.path]
            for match in _SENTENCE.finditer(paragraph.text):
                place = paragraph.clause.place_at(paragraph.start + match.start())
                node.pieces.append(Piece(node, match[0], paragraph.position, not match.start(), place, match[0]))
        self._annexes: dict[Clause, Node] = {}
        self.attach_facts(agreement)

    def nodes(self) -> list[Node]:
        return [*self.root.subtree()][1:]

    def clauses(self) -> tuple[Clause, ...]:
        return tuple(node.as_clause() for node in self.nodes())

    def annex_for(self, source: Clause) -> Node:
        """One more annex, for the terms of a supplement's clause that have no place among them."""
        if source not in self._annexes:
            position = 1 + max((piece.position for node in self.nodes() for piece in node.pieces), default=0)
            paths = (each.clause.path for each in self.root.children)
            annexes = [path.removeprefix(ANNEX) for path in paths if path.startswith(ANNEX)]
            clause = replace(
                self.root.clause,
                path=f"{ANNEX}{1 + max(map(int, annexes), default=0)}",
                citation=_ADDED_CITATION.format(len(self._annexes) + 1),
                topic=source.topic,
                positions=(position,),
            )
            self._annexes[source] = Node(clause, self.root)
            self.root.children.append(self._annexes[source])
        return self._annexes[source]

    def attach_facts(self, read: Agreement) -> None:
        """`read` is a reading of `clauses()`."""
        spans = {node.clause.path: [*node.spans()] for node in self.nodes()}
        for piece, _, _ in (each for of_node in spans.values() for each in of_node):
            piece.facts = []
        for fact in (each for kind in FACT_KINDS for each in getattr(read, kind)):
            holders = [piece for piece, offset, _ in spans[fact.clause] if piece.text and offset <= fact.focus_start]
            if holders:
                holders[-1].facts.append(fact)

    def settle_numbers(self, parent: Node) -> None:
        """Numbers a list anew after items came or went, unless words that nobody has changed cite its old numbers."""
        staying = [child for child in parent.children if child.sentences()]
        counted = [child for child in staying if child.value]
        first = min((child.value for child in parent.children if child.value), default=1)
        moving = {child: value for value, child in enumerate(counted, first) if child.value != value}
        gone = [child for child in parent.children if child not in staying]
        paths = {node.clause.path for child in (*moving, *gone) for node in child.subtree()}
        unchanged = (piece for piece in self.root.sentences() if piece.amendment is None)
        if any(paths.intersection(getattr(fact, "targets", ())) for piece in unchanged for fact in piece.facts):
            parent.numbers_in_doubt = True
            return
        parent.children = staying
        times: Counter[int] = Counter()
        for child in counted:
            value = moving.get(child, child.value)
            times[value] += 1
            child.move_to(value, times[value])


def number_in(printed: str) -> Number | None:
    marker = parse_marker(fold(printed) + " 正文")
    return marker.number if marker else None


def _renumbered(node: Node, value: int) -> str:
    """The node's printed number, with another value."""
    number, printed = node.number, node.clause.number
    if number is None or number.value == value:
        return printed
    numeral = write_number(value, _NUMBER_FORMATS.get(number.style.script, "decimal"))
    old = number.numeral.rpartition(".")[2]
    at = fold(printed).rfind(old)
    return printed[:at] + numeral + printed[at + len(old) :]
