"""One instruction against the working text: the clauses and the old words that it means."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from extractor.analysis.amending.editing import Editor, paired
from extractor.analysis.amending.places import Where, subject_in, where_is
from extractor.analysis.amending.subjects import facts_at, is_left_behind, matter_of, matters_of, on_subject, value_of
from extractor.analysis.amending.wording import (
    LEFT_OUT,
    MARKS,
    Hit,
    Passage,
    Unit,
    UnplacedError,
    find_nearly,
    find_words,
    units_of,
)
from extractor.analysis.amending.working_text import Node, Piece, WorkingText
from extractor.language.tagging.quantities import Quantity, find_quantities
from extractor.model import Fact, Limit
from extractor.structure.numbering import numeral_values
from extractor.structure.paragraphs import is_title
from extractor.structure.supplements.instructions import Instruction
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import shape

_EVERYWHERE = shape(r"{everywhere}", "全文")
_ALL_ALIKE = shape(r"{everywhere}[由从]?$", "统一")
_AND = shape(r"以及|[、及和与]", "及")
_BESIDE_A_FIGURE = shape(r"{beside_a_figure}|[的为按,。;]", "每年")
_ORDINAL = shape(r"(?:第(?P<numeral>[一二三四五六七八九1-9])|最后一|末)(?:自然)?(?P<unit>[句段])话?", "最后一句")
_INSERTING = shape(r"{adding_words}", "增加")
LONG_ENOUGH_TO_TELL = 8


class Task(ABC):
    """`facts` are those that the supplement's own reading found in the instruction."""

    def __init__(self, instruction: Instruction, facts: Sequence[Fact], text: WorkingText, editor: Editor) -> None:
        self._instruction, self._facts, self._text, self._editor = instruction, facts, text, editor
        self._old = instruction.old
        self._new = units_of(instruction.new or "")
        head, self._verb, self._tail = _cut_at_verb(instruction)
        self._head = head
        self.where = self._where(head)
        if self._old and self._is_a_title(self._old):
            self.where, self._old = self._where(f"{head}“{normalise(self._old)}”"), None
        self.named: list[Node] = list(self.where.named)
        """The clauses to mark if it cannot be carried out."""

    def _where(self, head: str) -> Where:
        return where_is(head, self._instruction.context, self._text)

    def _is_a_title(self, quoted: str) -> bool:
        """第十一条“基金费用” names a clause, unless the new words are a title too."""
        units = units_of(quoted)
        headings = {skeleton(node.clause.heading or "") for node in self._text.nodes()}
        if not units or not all(skeleton(unit.text) in headings for unit in units):
            return False
        is_renamed = len(self._new) == 1 and is_title(self._new[0].key) and not self._figure(self._new[0].text)
        return not is_renamed or self._new[0].text != self._new[0].text.rstrip(MARKS)

    @abstractmethod
    def carry_out(self) -> None:
        """Raises `UnplacedError`, having changed nothing, if it fits no one place."""

    def is_there_already(self) -> bool:
        """A figure alone tells that only in the very clause, or of the very matter."""
        stated = {(matter_of(fact), value_of(fact)) for piece in self._scope() for fact in piece.facts}
        own = {(matter_of(fact), value_of(fact)) for fact in self._facts if matter_of(fact)}
        if own and self._instruction.is_inline:
            return own <= stated
        if self._old and self._instruction.action == "replace" and find_words(self._old, self._scope()):
            return False
        is_telling = sum(len(unit.key) for unit in self._new) >= LONG_ENOUGH_TO_TELL
        # 仲裁地点改为深圳 is not told by a 深圳 in the tribunal's name.
        is_bare = self._instruction.is_inline and not self._old
        is_leaf = self.where.is_exact and not self.where.nodes[0].children and not is_bare
        return (
            bool(self._new)
            and (is_telling or is_leaf)
            and all(find_words(each.text, self._scope()) for each in self._new)
        )

    def _scope(self) -> list[Piece]:
        return [piece for node in self.where.nodes for piece in node.sentences()]

    def _figure(self, words: str) -> Quantity | None:
        """The figure that is all that the words say."""
        text = normalise(words)
        figures = list(find_quantities(text + "前"))
        rest = text[: figures[0].start] + text[figures[0].end :] if len(figures) == 1 else text
        return figures[0] if len(figures) == 1 and not _BESIDE_A_FIGURE.sub("", rest) else None

    def _chosen(self, hits: list[Hit]) -> list[Hit]:
        """Those that are meant, of the places where the old words or such a figure stand.

        It is all or none: 名册及账册的保存期限 is not carried out for one of the two.
        """
        chosen = self._likeliest(hits)
        rest = [hit for hit in hits if hit not in chosen]
        subjects = [each for part in _AND.split(self._head) if (each := subject_in(part))]
        all_alike = _ALL_ALIKE.search(self._head) is not None
        means_several = self._old and (all_alike or len(subjects) > 1)
        if means_several and any(is_left_behind(each, chosen, rest, or_as_well=all_alike) for each in subjects):
            self.named = [hit.piece.node for hit in hits]
            raise UnplacedError
        return chosen

    def _likeliest(self, hits: list[Hit]) -> list[Hit]:
        where, matters = self.where, matters_of(self._facts)
        if not hits or (where.lacking and len(hits[0].text) < LONG_ENOUGH_TO_TELL and not matters):
            raise UnplacedError
        if on_matter := [hit for hit in hits if matters & matters_of(facts_at(hit))]:
            if len({normalise(hit.text) for hit in on_matter}) == 1:
                return on_matter
            hits = on_matter
        elif self._instruction.is_inline and any(matters & matters_of(each.facts) for each in self._scope()):
            raise UnplacedError
        elif concepts := _concepts(self._facts) if self._instruction.is_inline else None:
            # Half a sentence may lack a limit's base and scope.
            hits = [hit for hit in hits if concepts & _concepts(facts_at(hit))]
            return [on_subject(where.subject, hits)]
        is_in_the_clause = where.is_exact and all(hit.piece.node in where.nodes for hit in hits)
        # 全部资产支持证券的上限 is one figure, and not every figure like it.
        is_everywhere = _EVERYWHERE.search(self._head) and not (where.subject and self._figure(hits[0].text))
        if self._old and (is_everywhere or (is_in_the_clause and not where.subject and _are_one(hits))):
            return hits
        is_telling = len(hits[0].text) >= LONG_ENOUGH_TO_TELL or (self._old and not where.subject)
        if len(hits) == 1 and (is_telling or (is_in_the_clause and (self._old or not where.subject))):
            return hits
        self.named = self.named or [hit.piece.node for hit in hits if self._old]
        return [on_subject(where.subject, hits)]

    def _passages(self, unit: Unit) -> list[Passage]:
        found = self._found(unit, self._scope())
        if len(found) > 1 and unit.number:
            found = [each for each in found if _is_numbered(each, unit)] or found
        chosen = self._chosen([passage[0] for passage in found])
        return [passage for passage in found if passage[0] in chosen]

    def _found(self, unit: Unit, pieces: list[Piece]) -> list[Passage]:
        """Words long enough to tell are taken wherever they stand, since the clause's number may have moved."""
        found = find_words(unit.text, pieces) or find_nearly(unit, pieces)
        if not found and len(unit.key) >= 2 * LONG_ENOUGH_TO_TELL:
            elsewhere = find_words(unit.text, self._text.root.sentences())
            return elsewhere if len(elsewhere) == 1 else []
        return found

    def _located(self, units: list[Unit]) -> list[tuple[Unit, Passage]]:
        """Each stands after the one before it. One that is only context need not be found."""
        pairs = paired(units, self._new)
        changed = {was for was, now in pairs if was and (not now or was.key != now.key)}
        has_gaps = any(LEFT_OUT.search(normalise(each or "")) for each in (self._old, self._instruction.new))
        if any(was and not now for was, now in pairs) and has_gaps and not _same_gaps(self._instruction):
            raise UnplacedError
        first = self.where.nodes[0].lineage()
        rest = [piece for node in first[:-1] for piece in node.pieces[:1] if piece.is_heading] + self._scope()
        located: list[tuple[Unit, Passage]] = []
        for unit in units:
            found = self._found(unit, rest)
            found = [each for each in found if each[0].is_whole] or found
            found = [each for each in found if _is_numbered(each, unit)] or found
            is_next = any(passage for _, passage in located) and not unit.follows_gap
            if len(found) != 1 and not (found and is_next):
                if unit in changed:
                    raise UnplacedError
                found = [[]]
            located.append((unit, found[0]))
            if found[0] and found[0][-1].piece in rest:
                rest = rest[rest.index(found[0][-1].piece) + found[0][-1].is_whole :]
                self.named = [found[0][-1].piece.node]
        if not any(passage for _, passage in located):
            raise UnplacedError
        return located

    def _by_ordinal(self) -> list[Piece]:
        ordinal = _ORDINAL.search(self._head)
        if not ordinal or not self.where.is_exact:
            return []
        groups: list[list[Piece]] = []
        for piece in (each for each in self.where.nodes[0].pieces if each.text and not each.is_heading):
            opens = piece.opens_paragraph or (
                ordinal["unit"] == "句" and groups and groups[-1][-1].words.endswith("。")
            )
            groups += [[]] if opens or not groups else []
            groups[-1].append(piece)
        index = numeral_values(ordinal["numeral"])[0][1] if ordinal["numeral"] else len(groups)
        if not 0 < index <= len(groups):
            raise UnplacedError
        return groups[index - 1]

    def _annex(self, unit: Unit) -> Piece:
        return self._editor.append(replace(unit, number=""), self._text.annex_for(self._instruction.clause))


def _cut_at_verb(instruction: Instruction) -> tuple[str, str, str]:
    verbs = list(_INSERTING.finditer(instruction.head)) if instruction.action == "add" else []
    if not verbs:
        return instruction.head, "", ""
    return instruction.head[: verbs[-1].start()], verbs[-1][0], instruction.head[verbs[-1].end() :]


def _is_numbered(passage: Passage, unit: Unit) -> bool:
    return bool(unit.number) and normalise(passage[0].piece.node.clause.number) == normalise(unit.number)


def _same_gaps(instruction: Instruction) -> bool:
    """Where only the new side has an ellipsis, what it lacks may be left out and not deleted."""
    old, new = (len(LEFT_OUT.findall(normalise(each or ""))) for each in (instruction.old, instruction.new))
    return new <= old


def _are_one(hits: list[Hit]) -> bool:
    """Words change throughout a clause. A figure that it has twice does so only if both state one term."""
    matters = matters_of(fact for hit in hits for fact in facts_at(hit))
    return len(hits) == 1 or len(matters) == 1 or not any(find_quantities(normalise(hits[0].text)))


def _concepts(facts: Sequence[Fact]) -> set[str]:
    return {each.concept for each in facts if isinstance(each, Limit)} - {"other"}
