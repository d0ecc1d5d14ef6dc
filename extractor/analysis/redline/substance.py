"""What changed in substance: first by the facts of both sides, then by the edited words, then what came or went."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.claims import Claim, claims_of, duty_subject, shown
from extractor.analysis.redline.cues import Cue, changed_cues
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.model import Substance
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.spans import Span, SpanIndex
from extractor.model import Duty
from extractor.store.labels import field_label
from extractor.text.matching import without_twins
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import Language, entries, label

_Placed = tuple[Block, Claim]
_Claims = tuple[list[Claim], list[Claim]]
_Edited = tuple[SpanIndex[Span], SpanIndex[Span]]


def find_substance(
    edits: Mapping[Block, Sequence[Edit]], renumbering: Renumbering, language: Language
) -> list[tuple[Block, Substance]]:
    """`edits` has every block but the places that paragraphs moved from."""
    finder = _Finder(renumbering, language)
    for block, its_edits in edits.items():
        finder.read(block, its_edits)
    finder.settle_the_unpaired()
    return finder.found


class _Finder:
    def __init__(self, renumbering: Renumbering, language: Language) -> None:
        self._renumbering, self._language = renumbering, language
        self._stated: tuple[set[object], set[object]] = set(), set()
        self._unpaired: tuple[list[_Placed], list[_Placed]] = [], []
        self.found: list[tuple[Block, Substance]] = []

    def read(self, block: Block, edits: Sequence[Edit]) -> None:
        sides = claims_of(block.old, self._language), claims_of(block.new, self._language)
        for stated, claims in zip(self._stated, sides, strict=True):
            stated.update(map(_content, claims))
        if not edits or (block.new or block.old).paragraphs[0].clause.topic == "parties":
            return
        edited = SpanIndex((edit.old for edit in edits), _itself), SpanIndex((edit.new for edit in edits), _itself)
        found_before = len(self.found)
        left, told = self._pair_claims(block, edited, *_without_equals(*sides))
        if block.old and block.new:
            left = self._read_words(block, edits, left, told)
        for side, claims in enumerate(left):
            self._unpaired[side].extend((block, claim) for claim in claims if edited[side].overlapping(claim.focus))
        self._read_duties(block, edited, sides, {substance.kind for _, substance in self.found[found_before:]})

    def settle_the_unpaired(self) -> None:
        """A term that is stated elsewhere now has neither gone nor come."""
        gone, come = (
            _once_each([each for each in unpaired if not (each[1].is_named and _content(each[1]) in stated)])
            for unpaired, stated in zip(self._unpaired, reversed(self._stated), strict=True)
        )
        left, waiting = dict(enumerate(come)), _ranks_by_subject(claim for _, claim in come)
        for block, before in gone:
            if before.is_named and (ranks := waiting[before.about]):
                its_block, after = left.pop(ranks.popleft())
                self._add_claims(its_block, before, after)
            else:
                self._add_claims(block, before, None)
        for block, claim in left.values():
            self._add_claims(block, None, claim)

    def _pair_claims(
        self, block: Block, edited: _Edited, old: list[Claim], new: list[Claim]
    ) -> tuple[_Claims, list[Edit]]:
        """Gives the claims that it leaves, and the words that the others account for."""
        gone, come, waiting, told = [], dict(enumerate(new)), _ranks_by_subject(new), []
        for before in old:
            ranks = waiting[before.about]
            if ranks and (edited[0].overlapping(before.sentence) or edited[1].overlapping(new[ranks[0]].sentence)):
                after = come.pop(ranks.popleft())
                self._add_claims(block, before, after)
                told.append(Edit(before.focus, after.focus))
            else:
                gone.append(before)
        return (gone, list(come.values())), told

    def _read_words(self, block: Block, edits: Sequence[Edit], claims: _Claims, told: list[Edit]) -> _Claims:
        """Gives the claims that no changed word accounts for."""
        left = [dict(enumerate(own)) for own in claims]
        places = [SpanIndex(enumerate(own), lambda each: each[1].focus) for own in claims]
        told_of = [SpanIndex((each[side] for each in told), _itself) for side in (0, 1)]
        for cues in changed_cues(block, edits, self._renumbering):
            spans = [(side, cue.span) for side, cue in enumerate(cues) if cue]
            behind = [
                (side, rank) for side, span in spans for rank, _ in places[side].overlapping(span) if rank in left[side]
            ]
            named = [claim.subject for side, rank in behind if (claim := left[side][rank]).is_named]
            is_told = any(told_of[side].overlapping(span) for side, span in spans)
            # A claim that came or went speaks for itself later, and so do two on different things.
            if is_told or (behind and not all(cues)) or len(named) > 1:
                continue
            for side, rank in behind:
                del left[side][rank]
            side, span = spans[-1]
            self._add_cues(block, cues, named[0] if named else (block.old, block.new)[side].around(span))
        return list(left[0].values()), list(left[1].values())

    def _read_duties(self, block: Block, edited: _Edited, claims: _Claims, kinds: set[str]) -> None:
        """Duties whose whole sentence came or went, and those that a rewriting gave another actor or modality.

        `kinds` are those of the substance already found in the block.
        """
        old, new = _duties(block.old, edited[0]), _duties(block.new, edited[1])
        for action in [action for action in old if action in new]:
            before, after = old.pop(action)[0], new.pop(action)[0]
            for kind, field in (("modality", "modality"), ("actor", "actors")):
                texts = [field_label("duties", field, getattr(duty, field), self._language) for duty in (before, after)]
                if kind not in kinds and _differ(before, after, kind):
                    self._add(block, kind, after.action_text, (texts[0], before.clause), (texts[1], after.clause))
        for side, duties in enumerate((old, new)):
            passage = (block.old, block.new)[side]
            quotes = {passage.text[slice(*claim.sentence)] for claim in claims[side]}
            for duty, is_whole in duties.values():
                if not is_whole or duty.quote in quotes:
                    continue
                quotes.add(duty.quote)
                said: list[tuple[str | None, str | None]] = [(None, None), (None, None)]
                said[side] = label("modalities", duty.modality, self._language), duty.clause
                self._add(block, "duty", duty_subject(duty, self._language), said[0], said[1])

    def _add_claims(self, block: Block, before: Claim | None, after: Claim | None) -> None:
        claim = after or before
        assert claim
        kind, with_basis = claim.kind, True
        if before and after:
            kind = "basis" if before.text == after.text else "figure" if kind == "limit" else kind
            with_basis = before.basis_key != after.basis_key
        old, new = (
            (shown(each, self._language, with_basis=with_basis), each.clause) if each else (None, None)
            for each in (before, after)
        )
        self._add(block, kind, claim.subject, old, new)

    def _add_cues(self, block: Block, cues: tuple[Cue | None, Cue | None], subject: str) -> None:
        old, new = (
            (cue and passage.text[slice(*cue.span)], passage.paragraphs[0].clause.path)
            for cue, passage in zip(cues, (block.old, block.new), strict=True)
        )
        if not self._is_in_a_formula(block, old[0], new[0]):
            self._add(block, next(cue.kind for cue in cues if cue), subject, old, new)

    def _is_in_a_formula(self, block: Block, old: str | None, new: str | None) -> bool:
        """A changed term of what a limit counts has been listed with that limit."""
        own = takewhile(lambda found: found[0] is block, reversed(self.found))
        shown = (each for _, each in own if each.kind == "basis" and each.before and each.after)
        return bool(old and new) and any(
            normalise(old or "") in (each.before or "") and normalise(new or "") in (each.after or "") for each in shown
        )

    def _add(
        self,
        block: Block,
        kind: str,
        subject: str,
        old: tuple[str | None, str | None],
        new: tuple[str | None, str | None],
    ) -> None:
        substance = Substance(
            kind=kind,
            kind_text=label("substance_kinds", kind, self._language),
            subject=subject,
            before=old[0],
            after=new[0],
            old_clause=old[1],
            new_clause=new[1],
        )
        self.found.append((block, substance))


def _content(claim: Claim) -> object:
    return claim.about, claim.text, claim.basis_key


def _without_equals(old: list[Claim], new: list[Claim]) -> tuple[list[Claim], list[Claim]]:
    """A deadline that keeps its figure is the same one, whatever verb was read beside it."""
    gone, come = without_twins(old, new, _content)
    return without_twins(gone, come, lambda claim: _content(claim) if claim.is_named else (claim.kind, claim.text))


def _itself(span: Span) -> Span:
    return span


def _ranks_by_subject(claims: Iterable[Claim]) -> defaultdict[object, deque[int]]:
    ranks: defaultdict[object, deque[int]] = defaultdict(deque)
    for rank, claim in enumerate(claims):
        ranks[claim.about].append(rank)
    return ranks


def _once_each(claims: list[_Placed]) -> list[_Placed]:
    first: dict[object, _Placed] = {}
    for block, claim in claims:
        first.setdefault(_content(claim) if claim.is_named else (block, claim), (block, claim))
    return list(first.values())


def _duties(passage: Passage, edited: SpanIndex[Span]) -> dict[str, tuple[Duty, bool]]:
    """Those in edited sentences, by their actions' words, and whether the whole sentence is in one edit."""
    return {
        skeleton(fact.action_text): (fact, any(_covers(span, sentence) for span in spans))
        for fact, _, sentence in passage.facts()
        if isinstance(fact, Duty) and (spans := edited.touching(sentence))
    }


def _differ(before: Duty, after: Duty, kind: str) -> bool:
    if kind == "modality":
        return before.modality != after.modality and _modal_words(before) != _modal_words(after)
    # An actor that was only inferred from another sentence is too unsure to be called a change.
    return set(before.actors) != set(after.actors) and all(map(_names_its_actors, (before, after)))


def _modal_words(duty: Duty) -> set[str]:
    return {word for entry in entries("modalities").values() for word in entry.words if word in normalise(duty.quote)}


def _names_its_actors(duty: Duty) -> bool:
    quote, parties = normalise(duty.quote), entries("parties")
    named = [actor for actor in duty.actors if actor in parties and any(word in quote for word in parties[actor].words)]
    return bool(named) and len(named) == len(duty.actors)


def _covers(edit: Span, sentence: Span) -> bool:
    # An edit can take the words that two sentences begin or end with from either of them.
    return min(edit[1], sentence[1]) - max(edit[0], sentence[0]) >= 0.7 * (sentence[1] - sentence[0])
