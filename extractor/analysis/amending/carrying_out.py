"""Carries out one instruction: by its old words if it gives them, else by its clause, else by its subject."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from rapidfuzz.fuzz import ratio

from extractor.analysis.amending.editing import Editor, paired
from extractor.analysis.amending.places import Where, subject_in, where_is
from extractor.analysis.amending.subjects import clearly_best, facts_at, matter_of, matters_of, on_subject
from extractor.analysis.amending.wording import (
    LEFT_OUT,
    MARKS,
    Hit,
    Passage,
    Unit,
    UnplacedError,
    figures_in,
    find_nearly,
    find_words,
    is_same_figure,
    units_of,
)
from extractor.analysis.amending.working_text import Node, Piece, WorkingText, number_in
from extractor.language.tagging.quantities import Quantity, find_quantities
from extractor.model import Fact, Fee, Limit, Term
from extractor.structure.numbering import numeral_values
from extractor.structure.paragraphs import is_formula, is_title
from extractor.structure.supplements.instructions import Instruction
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import shape

_EVERYWHERE = shape(r"{everywhere}", "全文")
_FOR_A_TIME = shape(r"{for_a_time}", "优惠期间")
_RENUMBERING = shape(r"{renumbering}", "序号顺延")
_BESIDE_A_FIGURE = shape(r"{beside_a_figure}|[的为按,。;]", "每年")
_ORDINAL = shape(r"(?:第(?P<numeral>[一二三四五六七八九1-9])|最后一|末)(?:自然)?(?P<unit>[句段])话?", "最后一句")
_INSERTING = shape(r"{adding_words}", "增加")
_SIDE = shape(r"(?:(?P<before>之?前面?)|之?后面?),?$", "之后")
_ANCHOR = shape(r"“(?P<words>[^“”]+)”(?:一句|字样)?(?:之?[前后]面?),?$", "“股指期货”之后")
_AN_ITEM = shape(r"[一两二三](?:条|款|项|章)|第[^,。]{1,6}[条款项章]", "一项")
_LEAST_LIKENESS, _LEAST_LEAD = 60, 8
_LONG_ENOUGH_TO_TELL = 8
_DETAILS = ("comparator", "condition", "exception", "base", "status")


class Task:
    """`facts` are those that the supplement's own reading found in the instruction."""

    def __init__(self, instruction: Instruction, facts: Sequence[Fact], text: WorkingText, editor: Editor) -> None:
        self._instruction, self._facts, self._text, self._editor = instruction, facts, text, editor
        self._old = instruction.old
        self._new = units_of(instruction.new or "")
        head, _, self._tail = _cut_at_verb(instruction)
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

    def carry_out(self) -> None:
        instruction = self._instruction
        if instruction.is_inline and _FOR_A_TIME.search(instruction.head + instruction.aside):
            self._name_its_matters()
            raise UnplacedError
        if instruction.action == "state":
            self._state()
        elif instruction.action == "add":
            self._add()
        elif instruction.action == "delete":
            self._delete()
        else:
            self._replace()
        if _RENUMBERING.search(instruction.head + instruction.aside):
            emptied = (each.node for each in self._editor.before if not each.node.sentences())
            self._editor.shifted |= dict.fromkeys(node.parent for node in emptied if node.parent)

    def is_there_already(self) -> bool:
        """A figure alone tells that only in the very clause, or of the very matter."""
        stated = {(matter_of(fact), _value(fact)) for piece in self._scope() for fact in piece.facts}
        own = {(matter_of(fact), _value(fact)) for fact in self._facts if matter_of(fact)}
        if own and self._instruction.is_inline:
            return own <= stated
        is_telling = sum(len(unit.key) for unit in self._new) >= _LONG_ENOUGH_TO_TELL
        is_leaf = self.where.is_exact and not self.where.nodes[0].children
        return (
            bool(self._new)
            and (is_telling or is_leaf)
            and all(find_words(each.text, self._scope()) for each in self._new)
        )

    def _scope(self) -> list[Piece]:
        return [piece for node in self.where.nodes for piece in node.sentences()]

    def _name_its_matters(self) -> None:
        matters = matters_of(self._facts)
        self.named = [each.node for each in self._scope() if matters & matters_of(each.facts)] or self.named

    # Replacing

    def _replace(self) -> None:
        self._name_its_matters()
        if not self._new:
            raise UnplacedError
        old = self._figure(self._old) if self._old else None
        new = self._figure(self._new[0].text) if len(self._new) == 1 else None
        if new and (old or not self._old):
            self._replace_figure(old, new)
        elif self._old:
            self._replace_words(self._old)
        elif self._instruction.is_inline:
            self._replace_matters()
        elif chosen := self._by_ordinal():
            self._rewrite(chosen, self._new)
        elif self._is_whole_clause():
            self._replace_clause(self.where.nodes[0])
        else:
            self._replace_likest()

    def _figure(self, words: str) -> Quantity | None:
        """The figure that is all that the words say."""
        text = normalise(words)
        figures = list(find_quantities(text + "前"))
        rest = text[: figures[0].start] + text[figures[0].end :] if len(figures) == 1 else text
        return figures[0] if len(figures) == 1 and not _BESIDE_A_FIGURE.sub("", rest) else None

    def _replace_figure(self, old: Quantity | None, new: Quantity) -> None:
        def fits(figure: Quantity) -> bool:
            if old:
                return is_same_figure(figure, old)
            return figure.kind == new.kind and (figure.low is None) == (new.low is None)

        pieces = [piece for piece in self._scope() if not is_formula(piece.words)]
        hits = [hit for piece in pieces for figure, hit in figures_in(piece) if fits(figure)]
        hits = hits or [passage[0] for passage in find_words(self._old or "", pieces)]
        words = self._new[0].key[new.start : new.end]
        for hit in reversed(self._chosen(hits)):
            self._editor.put(hit, words)

    def _chosen(self, hits: list[Hit]) -> list[Hit]:
        """Those that are meant, of the places where the old words or such a figure stand."""
        where, matters = self.where, matters_of(self._facts)
        if not hits or (where.lacking and len(hits[0].text) < _LONG_ENOUGH_TO_TELL and not matters):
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
        if self._old and (_EVERYWHERE.search(self._head) or (is_in_the_clause and not where.subject and _are_one(hits))):
            return hits
        is_telling = len(hits[0].text) >= _LONG_ENOUGH_TO_TELL or (self._old and not where.subject)
        if len(hits) == 1 and (is_telling or (is_in_the_clause and (self._old or not where.subject))):
            return hits
        self.named = self.named or [hit.piece.node for hit in hits if self._old]
        return [on_subject(where.subject, hits)]

    def _replace_words(self, old: str) -> None:
        units = units_of(old)
        is_one = len(units) == 1 and not LEFT_OUT.search(normalise(self._instruction.new or ""))
        if is_one and not any(unit.opens_paragraph for unit in self._new[1:]):
            words = "".join(unit.text for unit in self._new)
            for passage in reversed(self._passages(units[0])):
                self._editor.reword(passage, words)
        else:
            self._editor.rewrite(self._located(units), self._new)

    def _passages(self, unit: Unit) -> list[Passage]:
        found = self._found(unit, self._scope())
        if len(found) > 1 and unit.number:
            found = [each for each in found if _is_numbered(each, unit)] or found
        chosen = self._chosen([passage[0] for passage in found])
        return [passage for passage in found if passage[0] in chosen]

    def _found(self, unit: Unit, pieces: list[Piece]) -> list[Passage]:
        """Words long enough to tell are taken wherever they stand, since the clause's number may have moved."""
        found = find_words(unit.text, pieces) or find_nearly(unit, pieces)
        if not found and len(unit.key) >= 2 * _LONG_ENOUGH_TO_TELL:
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

    def _is_whole_clause(self) -> bool:
        """One sentence does not take the place of a clause that has many under it."""
        where, node = self.where, self.where.nodes[0]
        has_items = any(unit.number for unit in self._new[1:]) or self._new[-1].text.endswith(("：", ":"))
        is_partial = where.subject or LEFT_OUT.search(normalise(self._instruction.new or ""))
        return where.is_exact and len(where.nodes) == 1 and not is_partial and (has_items or not node.children)

    def _replace_clause(self, node: Node) -> None:
        new = self._new
        number = number_in(new[0].number)
        if number and node.number and number.style.is_like(node.number.style):
            new = [replace(new[0], number=""), *new[1:]]
        pieces = node.sentences()
        if not any(unit.number for unit in new):
            pieces = [each for each in pieces if each.node is node]
            later = node.children[0].clause.positions[0] if node.children else None
            pieces = [each for each in pieces if later is None or each.position < later]
        if pieces and pieces[0].is_heading and not (len(new) > 1 and is_title(new[0].key)):
            if new[0].key.startswith(pieces[0].words) and self._new[0].number:
                new = [replace(new[0], text=new[0].text[len(pieces[0].text) :].lstrip(MARKS)), *new[1:]]
            new = [_as_unit(pieces[0], node), *(each for each in new if each.text)]
        self._rewrite(pieces, new, node)

    def _rewrite(self, pieces: list[Piece], new: list[Unit], top: Node | None = None) -> None:
        if not pieces:
            raise UnplacedError
        self._editor.rewrite([(_as_unit(piece, top or piece.node), [Hit.whole(piece)]) for piece in pieces], new)

    def _replace_likest(self) -> None:
        """Each new sentence takes the place of the one that it most resembles, or follows its neighbour."""
        if self.where.lacking and not self._text.is_summary:
            raise UnplacedError
        pieces = self._scope()
        found: dict[Unit, Piece] = {}
        for unit in self._new:
            matters = matters_of(fact for fact in self._facts if unit.key in normalise(fact.quote))
            rest = [each for each in pieces if each not in found.values()]
            same = [each for each in rest if matters and matters == matters_of(each.facts)]
            scored = [(ratio(unit.key, each.words), each) for each in same or rest]
            with suppress(UnplacedError):
                piece = clearly_best(scored, 0 if same else _LEAST_LIKENESS, _LEAST_LEAD)
                if not matters or matters_of(piece.facts) <= matters:
                    found[unit] = piece
        if not found:
            self._replace_matters()
            return
        old = [(replace(unit, text=piece.text), [Hit.whole(piece)]) for unit, piece in found.items()]
        self._editor.rewrite(old, self._new)

    def _replace_matters(self) -> None:
        """Each fee, term or limit of the new words changes the one that is about the same matter."""
        edits = self._edits_by_matter(self._facts)
        if not edits:
            raise UnplacedError
        for hit, words in edits:
            self._editor.put(hit, words)

    def _edits_by_matter(self, facts: Sequence[Fact]) -> list[tuple[Hit, str]]:
        """Only the figure changes, unless the new sentence says more, so that the rest of the old one stays."""
        edits: dict[Hit, str] = {}
        # A fee is a term as well, and says more.
        for fact in {matter_of(each): each for each in sorted(facts, key=lambda each: isinstance(each, Fee))}.values():
            olds = [
                (piece, old)
                for piece in self._scope()
                for old in piece.facts
                if matter_of(fact) and type(old) is type(fact) and matter_of(old) == matter_of(fact)
                if bool(getattr(old, "condition", None)) >= bool(getattr(fact, "condition", None))
                if getattr(old, "status", None) != "fund_contract"
            ]
            self.named = [piece.node for piece, _ in olds] or self.named
            if len({_value(old) for _, old in olds}) > 1:
                raise UnplacedError
            for piece, old in olds:
                says_more = any(getattr(fact, name, None) not in (None, getattr(old, name, None)) for name in _DETAILS)
                if not says_more and piece.text.count(old.focus) == 1 and _is_range(old) == _is_range(fact):
                    start = piece.text.index(old.focus)
                    edits[Hit(piece, start, start + len(old.focus))] = fact.focus
                elif matters_of(piece.facts) <= matters_of(facts) and not self._instruction.is_inline:
                    edits[Hit.whole(piece)] = fact.quote.rstrip(MARKS)
                else:
                    raise UnplacedError
        return sorted(edits.items(), key=lambda each: -each[0].start)

    # Deleting

    def _delete(self) -> None:
        if self._old and not (self.where.is_exact and _is_only_a_number(self._old)):
            units = units_of(self._old)
            if not units or LEFT_OUT.search(normalise(self._old)):
                raise UnplacedError
            passages = self._passages(units[0]) if len(units) == 1 else [each for _, each in self._located(units)]
            hits = [hit for passage in passages for hit in passage]
            # A heading that is quoted to say where stays over what is left.
            going = {hit.piece for hit in hits}
            hits = [hit for hit in hits if not hit.piece.is_heading or going >= set(hit.piece.node.sentences())] or hits
        elif chosen := self._by_ordinal():
            hits = [*map(Hit.whole, chosen)]
        elif self.where.is_exact and self._is_all_on_its_subject():
            hits = [*map(Hit.whole, self._scope())]
        else:
            subject = self.where.subject
            self.named = [each.node for each in self._scope() if subject and subject in each.words] or self.named
            raise UnplacedError
        for hit in reversed(hits):
            self._editor.take_out(hit)

    def _is_all_on_its_subject(self) -> bool:
        """第8项关于股指期货的限制 is the whole item, but 第(二)款中关于股指期货的限制 is a part."""
        subject, node = self.where.subject, self.where.nodes[0]
        if not subject:
            return True
        own = [each for each in node.pieces if each.text]
        if "中" in self._head.rpartition("第")[2] or not own:
            return False
        with suppress(UnplacedError):
            return bool(on_subject(subject, [Hit.whole(own[0])]))
        return False

    # Adding

    def _add(self) -> None:
        if not self._new or self.is_there_already():
            raise UnplacedError
        anchor, side = _ANCHOR.search(self._head), _SIDE.search(self._head)
        if anchor and not self._is_a_title(anchor["words"]):
            self.where = self._where(self._head[: anchor.start()])
            self._old = anchor["words"]
            self._add_beside(self._passages(units_of(self._old)[-1]), is_before=bool(side and side["before"]))
            return
        if len(self._new) == 1 and not self._new[0].number and len(self._new[0].key) < _LONG_ENOUGH_TO_TELL + 4:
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

    def _state(self) -> None:
        """It outranks what the text says of the same matter, and anything else is one more term."""
        if self.is_there_already():
            raise UnplacedError
        self.where = replace(self.where, nodes=(self._text.root,))
        if not _FOR_A_TIME.search(self._new[0].key) and (edits := self._edits_by_matter(self._facts)):
            for hit, words in edits:
                self._editor.put(hit, words)
            stated = [each for each in self._facts if matter_of(each)]
            if matters_of(stated) <= {matter for hit, _ in edits for matter in matters_of(hit.piece.facts)}:
                return
        last = self._annex(self._new[0])
        for unit in self._new[1:]:
            last = self._editor.insert(unit, last)

    def _annex(self, unit: Unit) -> Piece:
        return self._editor.append(replace(unit, number=""), self._text.annex_for(self._instruction.clause))


def _cut_at_verb(instruction: Instruction) -> tuple[str, str, str]:
    verbs = list(_INSERTING.finditer(instruction.head)) if instruction.action == "add" else []
    if not verbs:
        return instruction.head, "", ""
    return instruction.head[: verbs[-1].start()], verbs[-1][0], instruction.head[verbs[-1].end() :]


def _as_unit(piece: Piece, top: Node) -> Unit:
    number = piece.node.clause.number if piece.node is not top and piece is piece.node.pieces[0] else ""
    return Unit(piece.text, number, piece.opens_paragraph, False)


def _is_numbered(passage: Passage, unit: Unit) -> bool:
    return bool(unit.number) and normalise(passage[0].piece.node.clause.number) == normalise(unit.number)


def _is_only_a_number(words: str) -> bool:
    return not subject_in(normalise(words))


def _same_gaps(instruction: Instruction) -> bool:
    """Where only the new side has an ellipsis, what it lacks may be left out and not deleted."""
    old, new = (len(LEFT_OUT.findall(normalise(each or ""))) for each in (instruction.old, instruction.new))
    return new <= old


def _value(fact: Fact) -> object:
    return fact.rate if isinstance(fact, Fee) else (fact.value, fact.unit) if isinstance(fact, Limit | Term) else None


def _are_one(hits: list[Hit]) -> bool:
    """Words change throughout a clause. A figure that it has twice does so only if both state one term."""
    matters = matters_of(fact for hit in hits for fact in facts_at(hit))
    return len(hits) == 1 or len(matters) == 1 or not any(find_quantities(normalise(hits[0].text)))


def _concepts(facts: Sequence[Fact]) -> set[str]:
    return {each.concept for each in facts if isinstance(each, Limit)} - {"other"}


def _is_range(fact: Fact) -> bool:
    return any(each.low is not None for each in find_quantities(normalise(fact.focus)))
