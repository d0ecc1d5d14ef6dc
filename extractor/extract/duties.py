"""Duties: what a party must, must not or may do, or answers for."""

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.conditions import exceptions_of
from extractor.language.grammar.mentions import Mention, resolve
from extractor.language.grammar.wordings import whole_wording
from extractor.language.tagging.sentence import Part
from extractor.model import Duty
from extractor.vocabulary import entries, shape, words

_BEFORE_RECIPIENT = shape(r"…*{to}?(?:其|{relevant})?", "至相关")
_NOT_A_RECIPIENT = shape(r"…*{describes_what_is_sent}", "指定的账户")
_NOT_ITS_OWN_DEED = shape(r"的|后[^,]{0,16}由", "后由托管人执行")
_MUTUALLY = shape(r"{mutually}", "应相互")
_OBJECT_PRONOUN = shape(r"其(?![他它中])", "其改正")
_OBJECT_OR_SECOND_VERB = shape(r"[^,向由]{1,12}[给至到]|[并和、].{2}", "复核结果给")
_ADDRESSED_FOR_ANOTHER_DEED = shape(r"的.{0,4}{must}|追偿|{leaving_time}", "追偿并")
_DESCRIBES_AN_INSTRUCTION = shape(r"[^,]{0,8}的指令{must}", "的指令应写明金额")


def read_duty(analysis: Analysis, predicate: Predicate, duty_id: int) -> Duty:
    sentence = analysis.sentence
    return Duty(
        id=duty_id,
        **sentence.evidence(predicate.start, predicate.end, f"duty.{predicate.rule}"),
        actors=predicate.actors,
        modality=predicate.modality,
        action=_action(predicate),
        action_text=sentence.original(*whole_wording(analysis, predicate)),
        recipients=_recipients(analysis, predicate),
        condition=analysis.condition_of(predicate),
        exception=sentence.describe(*exceptions_of(analysis, predicate)),
    )


def _action(predicate: Predicate) -> str:
    is_vague = predicate.action in ("other", "comply")
    if predicate.modality == "liability" or (predicate.modality == "exemption" and is_vague):
        return "compensate"
    if predicate.action == "invest" and predicate.verbs[0].word == "持有" and "custodian" in predicate.actors:
        return "keep"
    if predicate.action == "compensate" and predicate.modality == "obligation":  # It takes on a task.
        return "other"
    holds = predicate.rule == "limit" or (predicate.actors == ("fund",) and predicate.modality == "prohibition")
    return "invest" if holds and predicate.action != "use_assets" else predicate.action


def _recipients(analysis: Analysis, predicate: Predicate) -> tuple[str, ...]:
    if predicate.modality in ("exemption", "prohibition"):
        return ()
    sentence, actions = analysis.sentence, entries("actions")
    verbs = [
        part
        for part in sentence.parts_in(predicate.start, predicate.end)
        if part.meaning.action
        and (actions[part.meaning.action].group == "sending" or part.word in words("also_addressed"))
        and not _NOT_ITS_OWN_DEED.match(sentence.bare, part.end)
        and not (predicate.action == "disclose" and part.start < predicate.verbs[0].start)
    ]
    if not verbs:
        return ()
    mentions = [
        m for m in analysis.phrases[predicate.phrase_index].mentions if predicate.start <= m.start < predicate.end
    ]
    found = [party for m in mentions if any(_receives(m, verb, sentence.bare) for verb in verbs) for party in m.parties]
    if not found and _MUTUALLY.search(sentence.bare[predicate.start : verbs[0].start]):
        return predicate.actors
    tells_it = verbs[0].meaning.action == "notify" and _OBJECT_PRONOUN.match(sentence.bare, verbs[0].end)
    if not found and (tells_it or sentence.bare.endswith("向其", 0, verbs[0].start)):
        named = [m.parties for phrase in analysis.phrases for m in phrase.mentions if m.end < verbs[0].start]
        return next((parties for parties in reversed(named) if parties != predicate.actors), ())
    return resolve(tuple(found), predicate.actors)


def _receives(mention: Mention, verb: Part, text: str) -> bool:
    if _NOT_A_RECIPIENT.match(text, mention.end):
        return False
    if mention.start >= verb.end:
        gap = text[verb.end : mention.start]
        if verb.word in words("no_recipient_after"):
            return False
        return bool(_BEFORE_RECIPIENT.fullmatch(gap) or _OBJECT_OR_SECOND_VERB.fullmatch(gap))
    between = text[mention.end : verb.start]
    if text.endswith(words("toward"), 0, mention.start):
        return not _ADDRESSED_FOR_ANOTHER_DEED.search(between) and not _DESCRIBES_AN_INSTRUCTION.match(text[verb.end :])
    return text.endswith("对", 0, mention.start) and len(between) <= 2 and verb.word in words("issuing")
