"""Whom a change favours, of the manager and the custodian. Where the signs are missing or disagree, nobody is named."""

from collections.abc import Iterable, Iterator

from extractor.analysis.comparison import wording
from extractor.analysis.comparison.model import Statement
from extractor.analysis.comparison.verdicts import order_of
from extractor.analysis.redline.degrees import Shift, shifts_in
from extractor.analysis.redline.kinds import duties_in
from extractor.analysis.redline.marking import Edit
from extractor.analysis.redline.paragraphs import Paragraph
from extractor.analysis.redline.spans import Span
from extractor.analysis.redline.spots import NEW, OLD, SIDES, Spot
from extractor.model import Deadline, Duty, Fact, Fee, Term
from extractor.text.normalise import normalise, skeleton
from extractor.vocabulary import entries, shape

# A lean is towards the custodian, towards the manager, or 0.
LEANS = {"custodian": 1, "manager": -1}
_BENEFITS = {"right", "exemption"}
_OF_LOSS = {"liability", "exemption"}
_LOOSER = {"looser": 1, "stricter": -1}
_RUNNING = {"working_day": "day", "trading_day": "day", "working_hour": "hour"}
_PARTY = shape("(?P<manager>管理人)|(?P<custodian>(?<!境外)托管[人行])", "基金托管人")
_AT_HOME = shape(f"(?:{_PARTY.pattern})的?{{home_of}}", "托管人住所地")
_BINDS = shape("{modalities.obligation}|由", "由托管人保管")
_EXCEPTION = shape("{opens_exception}", "但不可抗力除外")
_CONDITION = shape("{sets_condition}", "在头寸充足的前提下")
_ONE_MORE = shape("^{joins_things}[^,]+$|^[^,]+{joins_things}$|^{and_the_like}[^,]{0,6}$", "或伪造")
_ALSO_IF = shape("^,?{adds_condition}", "且已尽注意")
_ALL_BUT = shape("{all_but}", "以外的机构")
_DENIAL = shape("{denies}", "未能提供")
# Of a duty's words, the share that must be edited for it to have come or gone.
_MOST = 0.7


def party_of(leans: Iterable[int]) -> str | None:
    found = {lean > 0 for lean in leans if lean}
    return ("custodian" if found.pop() else "manager") if len(found) == 1 else None


def lean_of_figures(before: Fact, after: Fact) -> int:
    """Of a fee or a term. A lower management fee is the holders' gain, and not the custodian's."""
    if isinstance(before, Fee) and isinstance(after, Fee):
        rise = _looseness(wording.fee_statement(after, "en"), wording.fee_statement(before, "en"))
        return {"custody_fee": rise, "management_fee": -max(rise, 0)}.get(after.kind, 0)
    if isinstance(before, Term) and isinstance(after, Term) and after.key in entries("concessions"):
        looser = _looseness(wording.term_statement(after, "en"), wording.term_statement(before, "en"))
        return -looser * _LOOSER[entries("concessions")[after.key].group or ""]
    return 0


def lean_of_lead_in(paragraph: Paragraph) -> int:
    """Of an item's standing in its list: one more case of an exemption favours the exempt."""
    lead_in = paragraph.lead_in
    duties = [fact for fact in lead_in.facts if isinstance(fact, Duty)] if lead_in and lead_in.opens_list else []
    return _worth(duties[-1]) if duties else 0


def leans_of_words(spot: Spot) -> list[int]:
    if spot.form == "sentences":
        return [lean if spot.main_side == NEW else -lean for lean in _of_sentences(spot, spot.main_side)]
    if spot.is_rewritten:
        return []
    shifts = shifts_in(spot)
    leans = [*_of_duties(spot)] or [_of_shift(spot, shift) for shift in shifts]
    leans += [*_of_deadlines(spot), _of_forum(spot)]
    return leans if any(leans) or shifts else [_of_breadth(spot, edit) for edit in spot.edits]


def _looseness(after: Statement, before: Statement) -> int:
    longer = (_RUNNING.get(after.unit or "") == before.unit) - (_RUNNING.get(before.unit or "") == after.unit)
    if longer and after.value == before.value:
        # So many working days are never fewer than so many days, though they may be no more.
        return longer if after.comparator == "<=" else -longer
    return _LOOSER.get(order_of(after, before), 0)


def _towards(actors: tuple[str, ...]) -> int:
    return sum(LEANS.get(actor, 0) for actor in set(actors))


def _worth(duty: Duty) -> int:
    return _towards(duty.actors) * (1 if duty.modality in _BENEFITS else -1)


def _sure(duties: list[tuple[Duty, Span]]) -> list[tuple[Duty, Span]]:
    """A plain statement of what a party does may only describe something, or tell what follows from a condition."""
    said = [each for each in duties if each[0].modality != "obligation" or _BINDS.search(normalise(each[0].focus))]
    return said or [each for each in duties if not each[0].condition]


def _weightiest(duties: list[Duty]) -> list[Duty]:
    return [duty for duty in duties if duty.modality in _OF_LOSS] or duties


def _of_sentences(spot: Spot, side: int) -> list[int]:
    duties = [duty for duty, _ in _sure(duties_in(spot, side, spot.span(side)))]
    if duties:
        return list(map(_worth, _weightiest(duties)))
    is_item = not all(spot.revision.sides)
    return [lean_of_lead_in(spot.passage(side).paragraphs[0])] if is_item else []


def _of_duties(spot: Spot) -> Iterator[int]:
    """Duties that came or went with their words, or that have another actor or modality."""
    is_turned = any(cue.kind in ("modality", "actor", "negation") for own in spot.cues for cue in own)
    # Those of the edited phrases, or else those of the sentence, which may take their actor from there.
    for around in (lambda side, span: spot.passage(side).phrases(span), spot.near):
        sides = [duties_in(spot, side, around(side, spot.span(side))) for side in SIDES]
        before, after = (sum(_worth(duty) for duty, _ in duties) for duties in sides)
        is_rewritten = any(_is_mostly_edited(spot, side, focus) for side in SIDES for _, focus in sides[side])
        # Beside a duty of both, one party's own may only be its share of that.
        is_shared = any(len(own) > 1 and any(LEANS.keys() <= set(duty.actors) for duty, _ in own) for own in sides)
        if before != after and (is_turned or is_rewritten) and not is_shared:
            yield after - before
            return


def _is_mostly_edited(spot: Spot, side: int, span: Span) -> bool:
    edited = sum(max(min(span[1], edit[side][1]) - max(span[0], edit[side][0]), 0) for edit in spot.edits)
    return edited >= _MOST * (span[1] - span[0])


def _of_forum(spot: Spot) -> int:
    """A dispute is heard at one party's home."""
    old, new = (
        _towards(tuple(each.lastgroup or "" for each in _AT_HOME.finditer(normalise(spot.surroundings(side)))))
        for side in SIDES
    )
    return new - old if spot.paragraph(NEW).clause.topic == "disputes" else 0


def _of_deadlines(spot: Spot) -> list[int]:
    """More time favours whoever must be in time. Words such as 及时 are weighed as degrees."""
    old, new = (
        [
            fact
            for edit in spot.edits
            for fact, _ in spot.passage(side).facts_at(edit[side])
            if isinstance(fact, Deadline) and fact.kind == "fixed"
        ]
        for side in SIDES
    )
    if len(old) == len(new) == 1 and old[0].actors == new[0].actors:
        statements = (wording.deadline_statement(each[0], "en") for each in (new, old))
        return [_towards(new[0].actors) * _looseness(*statements)]
    kinds = [any(cue.kind == "deadline" for cue in own) for own in spot.cues]
    if kinds[OLD] != kinds[NEW] and not (old and new):
        return [_towards(each.actors) for each in old] + [-_towards(each.actors) for each in new]
    return []


def _of_shift(spot: Spot, shift: Shift) -> int:
    more, duty = 1 if shift.is_heavier else -1, _governing(spot, shift.edit)
    if shift.scale in ("fault", "cap") and (party := _named_before(spot, shift.edit)):
        return -more * party
    if shift.scale in ("reach", "cap"):
        return more * _breadth(spot, shift.edit)
    return -more * _towards(duty.actors) if duty else 0


def _of_breadth(spot: Spot, edit: Edit) -> int:
    """An exception or a condition narrows what it qualifies, and one more thing in a list widens it."""
    old, new = (normalise(spot.passage(side).text[slice(*edit[side])]) for side in SIDES)
    if skeleton(old) and skeleton(new):
        return 0
    words, sign = (new, 1) if skeleton(new) else (old, -1)
    duty = _governing(spot, edit)
    if _EXCEPTION.search(words) or _CONDITION.search(words):
        return -sign * _worth(duty) if duty else 0
    if _ALSO_IF.match(words):
        return -sign * _breadth(spot, edit) if duty and duty.condition else 0
    # One more case in which a party must act may as well be one more excuse.
    if duty and duty.modality == "obligation" and duty.condition and words not in normalise(duty.action_text):
        return 0
    return sign * _breadth(spot, edit) if _ONE_MORE.search(words) and not _DENIAL.search(words) else 0


def _breadth(spot: Spot, edit: Edit) -> int:
    """The lean of saying more at this place."""
    duty = _governing(spot, edit)
    if duty is None:
        return lean_of_lead_in(spot.passage(NEW).paragraph_at(edit.new[0]))
    start, end = spot.passage(NEW).phrases(edit.new)
    text = spot.passage(NEW).text
    is_left_out = _EXCEPTION.search(normalise(text[start:end])) or _ALL_BUT.search(text, edit.new[1], end)
    return -_worth(duty) if is_left_out else _worth(duty)


def _governing(spot: Spot, edit: Edit) -> Duty | None:
    """The duty whose words hold the edit, or else the next in its sentence, or else the last. One that was there."""
    for side in SIDES:
        duties = _sure(duties_in(spot, side, spot.near(side, edit[side])))
        if duties:
            return next((duty for duty, focus in duties if focus[1] >= edit[side][0]), duties[-1][0])
    return None


def _named_before(spot: Spot, edit: Edit) -> int:
    """Towards the party that the edit's phrase names last before its end, unless it names both."""
    start = spot.passage(NEW).phrases(edit.new)[0]
    named = {each.lastgroup or "" for each in _PARTY.finditer(normalise(spot.passage(NEW).text[start : edit.new[1]]))}
    return _towards(tuple(named))
