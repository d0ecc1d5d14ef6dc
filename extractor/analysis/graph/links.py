"""Which earlier duty a duty answers or follows. Each rule needs words in the text that point back."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from extractor.analysis.graph.statements import Statement
from extractor.analysis.graph.wording import cue, find, ids_in
from extractor.text.normalise import normalise
from extractor.vocabulary import shape, words

_DEMANDS = ("notify", "request")
_CARRY_DEMANDS = ("send", "correct", "refuse", "suspend", "execute")
_RESPONSES = ("reply", "correct", "pay", "review", "send", "other")
# The verbs of these actions stand for one another: 纠正 is unmet where 改正 was owed.
_INTERCHANGEABLE = ("correct", "reply", "notify")
_COUNTERPARTS: dict[tuple[str, ...], tuple[str, ...]] = {("manager",): ("custodian",), ("custodian",): ("manager",)}
_ASKS_WHETHER = shape("是否$", "核查其是否")
_A_FURTHER_CONDITION = shape("^{if}|{ends_a_premise}$", "核对无误后")
_DISPENSES = shape("{dispensing}", "无须召开大会")
# To be spared one of these is to be spared the blame for what it would have caught.
_SAFEGUARDS = ("supervise", "review", "keep")


class Link(NamedTuple):
    source: Statement
    kind: str


def explicit_link(this: Statement, earlier: Sequence[Statement]) -> Link | None:
    """A link that the duty's own premise states. `earlier` holds the duties within reach, the nearest first."""
    return _unmet(this, earlier) or _receipt(this, earlier) or _recheck(this, earlier) if earlier else None


def adjacent_link(this: Statement, earlier: Sequence[Statement]) -> Link | None:
    """A link to what stands just before, for a duty that names no event of its own."""
    if not earlier or this.sentence - earlier[0].sentence > 1:
        return None
    last = earlier[0]
    if not this.opens_sentence:
        return Link(last, _kind_within_sentence(this, last))
    opening = this.lead.partition(",")[0] or this.text
    is_a_result = cue("resulting", opening) or cue("opens_with_a_result", normalise(this.duty.quote))
    if this.paragraph == last.paragraph and is_a_result:
        return Link(last, "accompanied_by" if allocates_loss(last) else "if_loss")
    if this.paragraph == last.paragraph and cue("same_case", this.lead):
        return Link(next((each for each in earlier if not allocates_loss(each)), last), "followed_by")
    return _response(this, earlier)


def allocates_loss(statement: Statement) -> bool:
    """A liability does, and so does a disclaimer. An exemption that only spares a formality does not: 无须召开大会."""
    duty = statement.duty
    if duty.modality != "exemption":
        return duty.modality == "liability"
    is_a_safeguard = duty.action in _SAFEGUARDS and not cue("formality", statement.text)
    return not _DISPENSES.search(statement.text) or is_a_safeguard or bool(cue("loss", statement.text))


def _is_notice(statement: Statement) -> bool:
    """It tells another party of something, or demands something of it."""
    duty = statement.duty
    return duty.action in _DEMANDS or (duty.action in _CARRY_DEMANDS and bool(cue("notice", statement.text)))


def _unmet(this: Statement, earlier: Sequence[Statement]) -> Link | None:
    """管理人未能在限期内纠正的，… follows the duty to correct, or else the notice that demanded it."""
    if not this.lead:
        return None
    if cue("otherwise", this.lead):
        return Link(earlier[0], "if_unmet") if earlier[0].paragraph == this.paragraph else None
    failure = cue("failure", this.lead)
    if not failure:
        return None
    verb = failure["verb"]
    phrase = this.lead[: failure.start()].rpartition(",")[2]
    failing = next((party for party in ids_in("parties", phrase) if party != "fund"), None)
    # Only a failure to correct is looked for beyond the section, since it can mean nothing but the last notice.
    action = next(iter(ids_in("actions", verb)), None)
    owed = [
        each
        for each in earlier
        if each.duty.modality == "obligation" and (action == "correct" or each.passage == this.passage)
        if _binds(each, failing)
    ]
    sources = [each for each in owed if _says(each, verb, action)]
    if action == "correct":
        sources += [each for each in owed if _is_notice(each) and each.passage == this.passage]
    nearest = min(sources, key=lambda each: each.passage != this.passage, default=None)
    return Link(nearest, "if_unmet") if nearest else None


def _says(statement: Statement, verb: str, action: str | None) -> bool:
    """The duty holds the verb as what is to be done, not as part of a name: 纠正, but not 纠正期限."""
    found = find("actions", action, statement.text) if action in _INTERCHANGEABLE else re.search(verb, statement.text)
    if not found or _ASKS_WHETHER.search(statement.text, 0, found.start()):
        return False
    return not statement.text.startswith(words("named_after_a_deed"), found.end())


def _binds(statement: Statement, party: str | None) -> bool:
    duty = statement.duty
    return party is None or party in duty.actors or (_is_notice(statement) and party in _addressees(statement))


def _addressees(statement: Statement) -> tuple[str, ...]:
    """Whom it is sent to. A notice between the two parties that names nobody goes to the other one."""
    duty = statement.duty
    if duty.recipients or not _is_notice(statement):
        return duty.recipients
    return _COUNTERPARTS.get(duty.actors, ())


def _is_sent_to(statement: Statement, receiver: Statement) -> bool:
    return statement.duty.action != "pay" and not set(_addressees(statement)).isdisjoint(receiver.duty.actors)


def _receipt(this: Statement, earlier: Sequence[Statement]) -> Link | None:
    """收到通知后… answers the last duty that sent this party such a thing."""
    receipt = cue("receipt", this.lead) or cue("receipt", this.text)
    if not receipt:
        return None
    thing = receipt["thing"][-2:]
    sent = [each for each in earlier if _is_sent_to(each, this)]
    notices = [each for each in sent if _is_notice(each)] if cue("notice", thing) else []
    named = [
        each
        for each in sent
        if each.passage == this.passage and (thing in each.text if thing else this.sentence - each.sentence <= 1)
    ]
    return next((Link(each, "answered_by") for each in (*notices, *named)), None)


def _recheck(this: Statement, earlier: Sequence[Statement]) -> Link | None:
    """有权对通知事项进行复查 follows the same party's notice."""
    if not cue("recheck", this.text):
        return None
    notices = (each for each in earlier if each.duty.actors == this.duty.actors and _is_notice(each))
    return next((Link(each, "followed_by") for each in notices), None)


def _kind_within_sentence(this: Statement, last: Statement) -> str:
    if allocates_loss(this) or allocates_loss(last):
        return "accompanied_by" if allocates_loss(last) else "if_loss"
    if cue("resulting", this.lead):
        return "if_loss"
    if this.duty.actors != last.duty.actors and _is_sent_to(last, this):
        return "answered_by"
    return "followed_by" if _A_FURTHER_CONDITION.search(this.lead) else "accompanied_by"


def _response(this: Statement, earlier: Sequence[Statement]) -> Link | None:
    """A party is given notice, and the next sentence says without more ado what it must then do."""
    if this.lead or this.duty.modality != "obligation" or this.duty.action not in _RESPONSES:
        return None
    before = [each for each in earlier if each.sentence == earlier[0].sentence]
    runs_on = this.paragraph == before[0].paragraph or this.duty.action == "reply"
    notices = (each for each in before if _is_notice(each) and each.duty.actors != this.duty.actors)
    return next((Link(each, "answered_by") for each in notices if runs_on and _is_sent_to(each, this)), None)
