"""Changes sentences of the working text on behalf of one amendment."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from rapidfuzz.fuzz import ratio

from extractor.analysis.amending.wording import MARKS, Hit, Passage, Unit, UnplacedError, figures_in, is_same_figure
from extractor.analysis.amending.working_text import Node, Piece, number_in
from extractor.language.tagging.quantities import find_quantities
from extractor.model import Place
from extractor.structure.paragraphs import is_formula, is_title
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_OF_THE_WHOLE_LIST = shape(r"{of_the_whole_list}", "除上述第2项外")
_COMMAS = "，,、"
_ALIKE = 45
_MOST_PAIRS = 10_000
_Pair = tuple[Unit | None, Unit | None]


class Editor:
    def __init__(self, amendment: int) -> None:
        self._amendment = amendment
        self.before: dict[Piece, str] = {}
        """Each sentence that it has changed, as it found it."""
        self.shifted: dict[Node, None] = {}
        """The lists whose numbers no longer run on."""

    def write(self, piece: Piece, text: str) -> None:
        if normalise(text) != piece.words:
            self.before.setdefault(piece, piece.text)
            piece.text, piece.amendment = text, self._amendment

    def put(self, hit: Hit, words: str) -> None:
        """A rate that changes does so in its formula too."""
        old, new = (list(find_quantities(normalise(each))) for each in (hit.text, words))
        text = hit.piece.text
        self.write(hit.piece, text[: hit.start] + words + text[hit.end :])
        rates = [[each for each in figures if each.kind == "percent"] for figures in (old, new)]
        if [len(each) for each in rates] != [1, 1] or is_formula(hit.piece.words):
            return
        for piece in (each for each in hit.piece.node.pieces if is_formula(each.words)):
            for figure, at in reversed(list(figures_in(piece))):
                if is_same_figure(figure, rates[0][0]) and self._follows(piece, hit.piece):
                    self.put(at, normalise(words)[rates[1][0].start : rates[1][0].end])

    @staticmethod
    def _follows(formula: Piece, rate: Piece) -> bool:
        """No other rate is stated between the two."""
        pieces = rate.node.pieces
        between = pieces[pieces.index(rate) + 1 : pieces.index(formula)]
        is_after = pieces.index(formula) > pieces.index(rate)
        return is_after and not any("%" in each.words and not is_formula(each.words) for each in between)

    def reword(self, passage: Passage, words: str) -> None:
        words = words.rstrip(MARKS)
        if len(passage) == 1:
            self.put(passage[0], words)
            return
        owners = [(hit.piece, offset) for hit in passage for offset in range(hit.start, hit.end)]
        old = "".join(hit.text for hit in passage)
        for tag, first, last, start, end in reversed(SequenceMatcher(None, old, words, False).get_opcodes()):
            if tag == "equal" or not (old[first:last] + words[start:end]).strip(MARKS):
                continue
            for piece, offset in reversed(owners[first:last]):
                self.write(piece, piece.text[:offset] + piece.text[offset + 1 :])
            piece, offset = owners[first] if first < last else owners[max(first - 1, 0)]
            offset += first == last and first > 0
            self.write(piece, piece.text[:offset] + words[start:end] + piece.text[offset:])

    def take_out(self, hit: Hit) -> None:
        before, after = hit.piece.text[: hit.start], hit.piece.text[hit.end :]
        if after[:1] in MARKS + _COMMAS and before[-1:] in _COMMAS:
            before, after = (before[:-1], after) if before else (before, after[1:])
        self.write(hit.piece, "" if hit.is_whole else before + after)

    def insert(self, unit: Unit, after: Piece, *, as_item: bool = False) -> Piece:
        node = after.node
        if unit.number or as_item:
            return self.new_item(*self._slot(unit, node), unit, after.position)
        if unit.opens_paragraph and _OF_THE_WHOLE_LIST.match(unit.key) and node.parent and node.parent.parent:
            is_last = node.parent.sentences()[-1] is after or node is node.parent.children[-1]
            return self.append(unit, node.parent) if is_last and not node.children else self.append(unit, node)
        return self._add(node, node.pieces.index(after) + 1, unit, after.position)

    def insert_before(self, unit: Unit, piece: Piece) -> Piece:
        node = piece.node
        if unit.number and node.parent:
            return self.new_item(node.parent, node.parent.children.index(node), unit, node.pieces[0].position)
        added = self._add(node, node.pieces.index(piece), replace(unit, opens_paragraph=True), piece.position)
        added.opens_paragraph, piece.opens_paragraph = piece.opens_paragraph, False
        return added

    def append(self, unit: Unit, node: Node) -> Piece:
        position = max((each.position for each in node.sentences()), default=node.clause.positions[0])
        return self._add(node, len(node.pieces), replace(unit, opens_paragraph=True), position + bool(node.children))

    def new_item(self, parent: Node, index: int, unit: Unit, position: int) -> Piece:
        elders = (piece.position for child in parent.children[:index] for piece in child.sentences())
        position = max(elders, default=position)
        node = parent.add_child(index, unit.number, position)
        if "~" in node.clause.path.rpartition(".")[2]:
            self.shifted[parent] = None
        if is_title(normalise(unit.text)):
            node.clause = replace(node.clause, heading=unit.text)
        return self._add(node, 0, replace(unit, opens_paragraph=True), position)

    @staticmethod
    def _slot(unit: Unit, node: Node) -> tuple[Node, int]:
        """After the nearest clause that is numbered in the same way, or else first under this one."""
        number = number_in(unit.number)
        for each in reversed(node.lineage()):
            if each.parent and (not number or (each.number and each.number.style.is_like(number.style))):
                siblings = each.parent.children
                # Items between the two may have been left out with an ellipsis.
                lower = [at for at, other in enumerate(siblings, 1) if number and 0 < other.value < number.value]
                is_new = any(piece.signed == "" for piece in each.pieces[:1])
                return each.parent, max([siblings.index(each) + 1, *([] if is_new else lower)])
        return node, sum(bool(number) and each.value < (number.value if number else 0) for each in node.children)

    def _add(self, node: Node, index: int, unit: Unit, position: int) -> Piece:
        piece = Piece(node, "", position, unit.opens_paragraph, Place(0))
        node.pieces.insert(index, piece)
        self.write(piece, unit.text)
        return piece

    def rewrite(self, old: Sequence[tuple[Unit, Passage]], new: Sequence[Unit]) -> None:
        """Turns the old sentences into the new ones, changing as few as it can. An unchanged one may lack its place."""
        places = dict(old)
        last: Piece | None = None
        pairs = paired([unit for unit, _ in old], new)
        for index, (was, now) in enumerate(pairs):
            passage = places[was] if was else []
            if was and now and passage:
                if was.key != now.key:
                    self.reword(passage, now.text)
                if was.number and now.number and normalise(was.number) != normalise(now.number):
                    self.shifted[passage[0].piece.node.parent or passage[0].piece.node] = None
            elif was and not now:
                for hit in passage:
                    self.take_out(hit)
            elif now and not was:
                following = next((places[each][0].piece for each, _ in pairs[index:] if each and places[each]), None)
                last = self.insert_before(now, following) if following and not last else last and self.insert(now, last)
            last = passage[-1].piece if passage else last


def paired(old: Sequence[Unit], new: Sequence[Unit]) -> list[_Pair]:
    """Each old sentence with the one that it becomes, in order."""
    pairs: list[_Pair] = []
    matcher = SequenceMatcher(None, [each.key for each in old], [each.key for each in new], autojunk=False)
    for tag, first, last, start, end in matcher.get_opcodes():
        sides = old[first:last], new[start:end]
        pairs += zip(*sides, strict=True) if tag == "equal" else _by_likeness(*sides)
    return pairs


def _by_likeness(old: Sequence[Unit], new: Sequence[Unit]) -> list[_Pair]:
    """The likest two first. Unlike ones are paired only if both open a clause, or neither does."""
    if len(old) * len(new) > _MOST_PAIRS:
        raise UnplacedError
    if not old or not new:
        return [*((each, None) for each in old), *((None, each) for each in new)]
    likeness, _, first, second = max(
        (ratio(one.key, other.key), -abs(i - j), i, j) for i, one in enumerate(old) for j, other in enumerate(new)
    )
    if likeness >= _ALIKE:
        before, after = _by_likeness(old[:first], new[:second]), _by_likeness(old[first + 1 :], new[second + 1 :])
        return [*before, (old[first], new[second]), *after]
    if bool(old[0].number) == bool(new[0].number) or len(old) == len(new) == 1:
        return [(old[0], new[0]), *_by_likeness(old[1:], new[1:])]
    return [*_by_likeness(old, []), *_by_likeness([], new)]
