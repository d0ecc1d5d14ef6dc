"""Analyses every sentence in order, handing each what it inherits from the text before it."""

import re

from extractor.language.grammar.analysis import Analysis, Inherited
from extractor.language.grammar.mentions import SIGNATORIES
from extractor.language.grammar.predicates import analyse
from extractor.language.tagging.sentence import Sentence

_LISTS_ACTS = re.compile(
    r"(?:下列|以下|如下|下述)[^,]{0,12}(?:职责|义务|行为|活动|权利|情[况形]或)|包括但不限于(?:以下内容)?:?$|禁止从事的行为"
)
_LISTS_CASES = re.compile(r"(?:下列|以下|如下|下述)[^,]{0,4}情[形况](?!处理|确定)|(?:情形|条件|终止)[:。]?$")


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
    if (
        opening
        and opening.mentions
        and opening.mentions[0].start == opening.start
        and re.search("(?:时限|期限|时间)[^,]{0,4}如下", text)
    ):
        return Inherited(opening.mentions[0].parties)
    if re.search("用于(?:下列|以下)", text):  # itself an item of the bans, so it has no modal
        return Inherited(("fund",), "prohibition")
    return None
