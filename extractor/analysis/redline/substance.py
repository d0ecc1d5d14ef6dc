"""What changed in substance: first by the facts of both sides, then by the edited words, then what came or went."""

from collections.abc import Mapping, Sequence

from extractor.analysis.redline.blocks import Block
from extractor.analysis.redline.claims import Claim, claims_of, duty_subject, overlap, shown
from extractor.analysis.redline.cues import Cue, changed_cues
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.model import Substance
from extractor.analysis.redline.paragraphs import Passage
from extractor.analysis.redline.references import Renumbering
from extractor.analysis.redline.spelling import Span
from extractor.model import Duty
from extractor.store.labels import field_label
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import Language, entries, label

_Placed = tuple[Block, Claim]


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
        old, new = _without_equals(*sides)
        told = self._pair_claims(block, edits, old, new)
        if block.old and block.new:
            self._read_words(block, edits, (old, new), told)
        for side, claims in enumerate((old, new)):
            edited = [claim for claim in claims if any(overlap(claim.focus, edit[side]) for edit in edits)]
            self._unpaired[side].extend((block, claim) for claim in edited)
        self._read_duties(block, edits, sides)

    def settle_the_unpaired(self) -> None:
        """A term that is stated elsewhere now has neither gone nor come."""
        gone, come = (
            _once_each([each for each in unpaired if not (each[1].is_named and _content(each[1]) in stated)])
            for unpaired, stated in zip(self._unpaired, reversed(self._stated), strict=True)
        )
        for block, before in gone:
            after = next((each for each in come if before.is_named and each[1].about == before.about), None)
            if after:
                come.remove(after)
            self._add_claims(after[0] if after else block, before, after[1] if after else None)
        for block, claim in come:
            self._add_claims(block, None, claim)

    def _pair_claims(self, block: Block, edits: Sequence[Edit], old: list[Claim], new: list[Claim]) -> list[Edit]:
        """Takes the claims that it pairs out of `old` and `new`, and gives the words that they account for."""
        told = []
        for before in list(old):
            after = next((claim for claim in new if claim.about == before.about), None)
            if after and any(overlap(before.sentence, each.old) or overlap(after.sentence, each.new) for each in edits):
                old.remove(before)
                new.remove(after)
                self._add_claims(block, before, after)
                told.append(Edit(before.focus, after.focus))
        return told

    def _read_words(
        self, block: Block, edits: Sequence[Edit], claims: tuple[list[Claim], list[Claim]], told: list[Edit]
    ) -> None:
        for cues in changed_cues(block, edits, self._renumbering):
            spans = [(side, cue.span) for side, cue in enumerate(cues) if cue]
            behind = [(side, claim) for side, span in spans for claim in claims[side] if overlap(claim.focus, span)]
            named = [claim.subject for _, claim in behind if claim.is_named]
            is_told = any(overlap(span, each[side]) for side, span in spans for each in told)
            # A claim that came or went speaks for itself later, and so do two on different things.
            if is_told or (behind and not all(cues)) or len(named) > 1:
                continue
            for side, claim in behind:
                claims[side].remove(claim)
            side, span = spans[-1]
            self._add_cues(block, cues, named[0] if named else (block.old, block.new)[side].around(span))

    def _read_duties(self, block: Block, edits: Sequence[Edit], claims: tuple[list[Claim], list[Claim]]) -> None:
        """Duties whose whole sentence came or went, and those that a rewriting gave another actor or modality."""
        old, new = _duties(block.old, [each.old for each in edits]), _duties(block.new, [each.new for each in edits])
        kinds = {substance.kind for other, substance in self.found if other is block}
        for action in old.keys() & new.keys():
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
        self._add(block, next(cue.kind for cue in cues if cue), subject, old, new)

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
    gone, come = list(old), list(new)
    for same in (_content, lambda claim: _content(claim) if claim.is_named else (claim.kind, claim.text)):
        for claim in list(gone):
            if twin := next((other for other in come if same(other) == same(claim)), None):
                gone.remove(claim)
                come.remove(twin)
    return gone, come


def _once_each(claims: list[_Placed]) -> list[_Placed]:
    first: dict[object, _Placed] = {}
    for block, claim in claims:
        first.setdefault(_content(claim) if claim.is_named else (block, claim), (block, claim))
    return list(first.values())


def _duties(passage: Passage, edited: list[Span]) -> dict[str, tuple[Duty, bool]]:
    """Those in edited sentences, by their actions' words, and whether the whole sentence is in one edit."""
    return {
        skeleton(fact.action_text): (fact, any(_covers(span, sentence) for span in edited))
        for fact, _, sentence in passage.facts()
        if isinstance(fact, Duty) and any(span[0] <= sentence[1] and sentence[0] <= span[1] for span in edited)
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
