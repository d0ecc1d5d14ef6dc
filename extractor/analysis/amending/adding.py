"""Adds words beside others, an item to a list, or a paragraph to a clause."""

from dataclasses import replace

from extractor.analysis.amending.task import LONG_ENOUGH_TO_TELL, Task
from extractor.analysis.amending.wording import (
    Passage,
    Unit,
    UnplacedError,
    units_of,
)
from extractor.analysis.amending.working_text import Piece, number_in
from extractor.vocabulary import shape

_SIDE = shape(r"(?:(?P<before>之?前面?)|之?后面?),?$", "之后")
_ANCHOR = shape(r"“(?P<words>[^“”]+)”(?:一句|字样)?(?:之?[前后]面?),?$", "“股指期货”之后")
_AN_ITEM = shape(r"[一两二三](?:条|款|项|章)|第[^,。]{1,6}[条款项章]", "一项")


class Adding(Task):
    def carry_out(self) -> None:
        if not self._new or self.is_there_already():
            raise UnplacedError
        anchor, side = _ANCHOR.search(self._head), _SIDE.search(self._head)
        if anchor and not self._is_a_title(anchor["words"]):
            self.where = self._where(self._head[: anchor.start()])
            self._old = anchor["words"]
            self._add_beside(self._passages(units_of(self._old)[-1]), is_before=bool(side and side["before"]))
            return
        if len(self._new) == 1 and not self._new[0].number and len(self._new[0].key) < LONG_ENOUGH_TO_TELL + 4:
            raise UnplacedError  # A few words, with nothing to say where in a sentence they go.
        last = self._add_first(self._new[0], side is not None, is_before=bool(side and side["before"]))
        for unit in self._new[1:]:
            last = self._editor.insert(unit, last)

    def _add_beside(self, passages: list[Passage], *, is_before: bool) -> None:
        words = self._instruction.new or ""
        for passage in reversed(passages):
            hit = passage[0 if is_before else -1]
            if words.endswith(("。", "；", ";")):
                first = replace(self._new[0], opens_paragraph=False)
                last = (
                    self._editor.insert_before(first, hit.piece) if is_before else self._editor.insert(first, hit.piece)
                )
                for unit in self._new[1:]:
                    last = self._editor.insert(unit, last)
            else:
                in_a_list = (
                    "、" in hit.piece.text[max(hit.start - 1, 0) : hit.end + 1] and "、" not in words[0] + words[-1]
                )
                parts = (words, hit.text) if is_before else (hit.text, words)
                self._editor.put(hit, ("、" if in_a_list else "").join(parts))

    def _add_first(self, unit: Unit, has_side: bool, *, is_before: bool) -> Piece:
        where, editor = self.where, self._editor
        node = where.nodes[-1]
        # 增加一项,作为第11项
        full = self._where(self._head + self._tail) if not has_side else where
        is_item = bool(unit.number or _AN_ITEM.search(self._tail))
        if full.lacking and len(full.lacking.values) >= 1 and (full.nodes[-1].parent or full.nodes[-1].children):
            parent = full.nodes[-1]
            index = sum(0 < each.value < full.lacking.values[0] for each in parent.children)
            return editor.new_item(parent, index, unit, parent.sentences()[-1].position)
        if full.lacking or (where.named and not where.is_exact and not self._text.is_summary and has_side):
            raise UnplacedError
        if full.is_exact and full.nodes != where.nodes:
            node, has_side, is_before = full.nodes[0], True, True
        elif where.is_exact and not (self._verb or node.children or node.clause.heading or unit.number):
            # A table's row cites the number that the new item takes.
            has_side = is_before = is_item = True
        if not node.parent or not node.sentences():
            return self._annex(unit)
        if has_side and is_item and where.is_exact | full.is_exact:
            index = node.parent.children.index(node) + (not is_before)
            return editor.new_item(node.parent, index, unit, node.sentences()[0].position)
        if unit.number and where.is_exact:
            number = number_in(unit.number)
            if number and node.number and number.style.is_like(node.number.style) and number.value == node.value:
                return editor.insert_before(unit, node.sentences()[0])
            return editor.insert(unit, next(each for each in node.pieces if each.text))
        if is_item and node.children and where.is_exact:
            return editor.new_item(node, len(node.children), unit, 0)
        return editor.insert_before(unit, node.sentences()[0]) if is_before else editor.append(unit, node)
