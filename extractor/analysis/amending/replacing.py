"""Replaces wording: by the old words if they are given, else by the clause, else by the subject."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import dropwhile

from rapidfuzz.fuzz import ratio

from extractor.analysis.amending.subjects import clearly_best, facts_at, matter_of, matters_of, value_of
from extractor.analysis.amending.task import Task
from extractor.analysis.amending.wording import (
    LEFT_OUT,
    MARKS,
    Hit,
    Unit,
    UnplacedError,
    figures_in,
    find_words,
    is_same_figure,
    units_of,
)
from extractor.analysis.amending.working_text import Node, Piece, number_in
from extractor.language.tagging.quantities import Quantity, find_quantities
from extractor.model import Fact, Fee
from extractor.structure.paragraphs import is_formula, is_title
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import shape

_FOR_A_TIME = shape(r"{for_a_time}", "优惠期间")
_UNDOES = shape(r"{undoing}|{deleting}", "不再投资")
_LEAST_LIKENESS, _LEAST_LEAD = 60, 8
_RESTATES = 75
_A_COURT = ("court", None)
_DETAILS = ("comparator", "condition", "exception", "base", "status")


class Replacing(Task):
    def carry_out(self) -> None:
        self._name_its_matters()
        instruction = self._instruction
        if not self._new or (instruction.is_inline and _FOR_A_TIME.search(instruction.head + instruction.aside)):
            raise UnplacedError
        if self._is_left_out():
            parts = (instruction.clause.text[start:end] for start, end in instruction.binding)
            self._annex_all(units_of("".join(parts) + "。") if instruction.is_inline else self._new)
            return
        old = self._figure(self._old) if self._old else None
        new = self._figure(self._new[0].text) if len(self._new) == 1 else None
        if new and (old or not self._old):
            self._replace_figure(old, new)
        elif self._old:
            self._replace_quoted(self._old)
        elif self._instruction.is_inline:
            self._replace_matters()
        elif chosen := self._by_ordinal():
            self._rewrite(chosen, self._new)
        elif self._is_whole_clause():
            self._replace_clause(self.where.nodes[0])
        else:
            self._replace_likest()

    def _is_left_out(self) -> bool:
        """A summary may lack what is amended, and a full text may leave its fees to the contract."""
        valued = (fact for piece in self._text.root.sentences() for fact in piece.facts if value_of(fact) is not None)
        matters = {matter[0] for matter in matters_of(self._facts)}
        is_lacking = bool(matters) and not matters & {matter[0] for matter in matters_of(valued)}
        may_lack = self._text.is_summary or any(isinstance(fact, Fee) for fact in self._facts)
        old = self._old if self._old and not self._figure(self._old) else ""
        return is_lacking and may_lack and not find_words(old, self._text.root.sentences())

    def _annex_all(self, units: list[Unit]) -> None:
        last = self._annex(units[0])
        for unit in units[1:]:
            last = self._editor.insert(unit, last)

    def _name_its_matters(self) -> None:
        matters = matters_of(self._facts)
        self.named = [each.node for each in self._scope() if matters & matters_of(each.facts)] or self.named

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

    def _replace_quoted(self, old: str) -> None:
        """A loose quotation still tells its place, if it is of a known matter and only its figure changes."""
        try:
            self._replace_words(old)
        except UnplacedError:
            was, now = (list(find_quantities(normalise(each))) for each in (old, self._new[0].text))
            pairs = [(one, other) for one, other in zip(was, now, strict=False) if not is_same_figure(one, other)]
            if len(pairs) != 1 or len(self._new) != 1 or not matters_of(self._facts):
                raise
            one, other = pairs[0]
            words, text = self._new[0].key, normalise(old)
            hits = [hit for piece in self._scope() for figure, hit in figures_in(piece) if is_same_figure(figure, one)]
            hits = [hit for hit in hits if matters_of(self._facts) & matters_of(facts_at(hit))]
            if len(hits) != 1 or skeleton(
                text[: one.start] + words[other.start : other.end] + text[one.end :]
            ) != skeleton(words):
                raise
            self._editor.put(hits[0], words[other.start : other.end])

    def _replace_words(self, old: str) -> None:
        units = units_of(old)
        is_one = len(units) == 1 and not LEFT_OUT.search(normalise(self._instruction.new or ""))
        if is_one and not any(unit.opens_paragraph for unit in self._new[1:]):
            words = "".join(unit.text for unit in self._new)
            for passage in reversed(self._passages(units[0])):
                self._editor.reword(passage, words)
        else:
            self._editor.rewrite(self._located(units), self._new)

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
        # Items that come under a clause with none are all new, although one may repeat its old words.
        items = [] if node.children else list(dropwhile(lambda unit: not unit.number, new))
        self._rewrite(pieces, new[: len(new) - len(items)], node)
        last = node.pieces[-1]
        for unit in items:
            last = self._editor.insert(unit, last)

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
            if len({value_of(old) for _, old in olds}) > 1:
                raise UnplacedError
            for piece, old in olds:
                if (value_of(old) == _A_COURT) != (value_of(fact) == _A_COURT):
                    raise UnplacedError  # The words around a tribunal's name do not fit a court.
                says_more = any(getattr(fact, name, None) not in (None, getattr(old, name, None)) for name in _DETAILS)
                if not says_more and piece.text.count(old.focus) == 1 and _is_range(old) == _is_range(fact):
                    start = piece.text.index(old.focus)
                    edits[Hit(piece, start, start + len(old.focus))] = fact.focus
                elif matters_of(piece.facts) <= matters_of(facts) and not self._instruction.is_inline:
                    edits[Hit.whole(piece)] = fact.quote.rstrip(MARKS)
                else:
                    raise UnplacedError
        return sorted(edits.items(), key=lambda each: -each[0].start)


class Stating(Replacing):
    def carry_out(self) -> None:
        """It outranks what the text says of the same matter, and anything else is one more term."""
        if self.is_there_already():
            raise UnplacedError
        self.where = replace(self.where, nodes=(self._text.root,))
        is_for_a_time = _FOR_A_TIME.search(self._new[0].key)
        if not is_for_a_time and (edits := self._edits_by_matter(self._facts)):
            for hit, words in edits:
                self._editor.put(hit, words)
            stated = [each for each in self._facts if matter_of(each)]
            if matters_of(stated) <= {matter for hit, _ in edits for matter in matters_of(hit.piece.facts)}:
                return
        elif self._overrides() or (not is_for_a_time and self._name_what_it_restates()):
            # Added at the end, it would leave the term that it overrides standing.
            raise UnplacedError
        self._annex_all(self._new)

    def _overrides(self) -> bool:
        """It undoes something, or gives a percentage of we know not what."""
        words = self._new[0].key
        return bool(_UNDOES.search(words)) or ("%" in words and not self._facts and not is_formula(words))

    def _name_what_it_restates(self) -> bool:
        """Sentences of the signed text that say much the same, with other figures or other words."""
        words = skeleton(self._new[0].text)
        self.named = [each.node for each in self._scope() if ratio(words, skeleton(each.signed)) >= _RESTATES]
        return bool(self.named)


def _as_unit(piece: Piece, top: Node) -> Unit:
    number = piece.node.clause.number if piece.node is not top and piece is piece.node.pieces[0] else ""
    return Unit(piece.text, number, piece.opens_paragraph, False)


def _is_range(fact: Fact) -> bool:
    return any(each.low is not None for each in find_quantities(normalise(fact.focus)))
