"""Analyses every sentence in order, handing each what it inherits from the text before it."""

from extractor.language.grammar.analysis import Analysis, Inherited
from extractor.language.grammar.mentions import SIGNATORIES
from extractor.language.grammar.predicates import analyse
from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import shape

_LISTS_ACTS = shape(
    r"{following}[^,]{0,12}(?:{duty}|{conduct}|{case}或)|包括但不限于(?:以下内容)?:?$|禁止从事的行为", "应履行下列职责:"
)
_LISTS_CASES = shape(r"{following}[^,]{0,4}{case}(?!处理|确定)|(?:情形|条件|终止)[:。]?$", "有下列情形之一的:")
_LISTS_TIMES = shape(r"{time_allowed}[^,]{0,4}如下", "复核的时限如下:")
_LISTS_USES = shape(r"用于{following}", "用于下列投资:")


def analyse_sentences(sentences: list[Sentence]) -> list[Analysis]:
    done: dict[Sentence, Analysis] = {}
    for sentence in sentences:
        done[sentence] = analyse(sentence, _inherited(sentence, done))
    return list(done.values())


def _inherited(sentence: Sentence, done: dict[Sentence, Analysis]) -> Inherited:
    previous = sentence.previous
    opens_item = previous is None or (previous.text.endswith(";") and previous.paragraph == 0 == sentence.paragraph)
    lead_in = done[sentence.lead_in] if sentence.lead_in else None
    if lead_in and previous is None and _LISTS_CASES.search(lead_in.sentence.bare) and not _from_lead_in(lead_in):
        return Inherited(circumstance=True)
    if lead_in and opens_item and (listed := _from_lead_in(lead_in)):
        return listed
    if previous and previous.paragraph == sentence.paragraph and done[previous].subject:
        return Inherited(done[previous].subject)
    if lead_in and lead_in.subject == ("fund",) and sentence.paragraph == 0:
        return Inherited(("fund",))
    return Inherited()


def _from_lead_in(lead_in: Analysis) -> Inherited | None:
    text = lead_in.sentence.bare
    last = lead_in.predicates[-1] if lead_in.predicates else None
    heads_the_bans = lead_in.sentence.clause.topic == "prohibited_acts" and lead_in.sentence.clause.parent is None
    if heads_the_bans:
        return Inherited(last.actors if last and last.actors else SIGNATORIES, "prohibition")
    if last and last.actors and _LISTS_ACTS.search(text) and last.modality in ("obligation", "prohibition", "right"):
        return Inherited(last.actors, last.modality)
    opening = lead_in.phrases[0] if lead_in.phrases else None
    if opening and opening.mentions and opening.mentions[0].start == opening.start and _LISTS_TIMES.search(text):
        return Inherited(opening.mentions[0].parties)
    if _LISTS_USES.search(text):  # itself an item of the bans, so it has no modal
        return Inherited(("fund",), "prohibition")
    return None
