"""What a lead-in says of its list: whether the items are duties, whose, and of which modality."""

from dataclasses import dataclass
from typing import Literal

from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.mentions import SIGNATORIES, Mention, resolve
from extractor.language.grammar.phrases import Phrase
from extractor.vocabulary import shape, words

_POINTS_AT_LIST = shape(r"(?<![0-9%A+]){following}(?!简称)", "下列")
_HEAD_NOUN = shape(
    r"(?P<bans>{banned_act})|(?P<rights>{right_noun})|(?P<duties>{duty})|(?P<steps>{procedure})|(?P<losses>{listed_loss})"
    r"|(?P<acts>{conduct})|(?P<cases>{listed_case})|(?P<things>{listed_thing})|(?P<times>{time_allowed})",
    "禁止行为",
)
_INTRODUCES = shape(r"(?:{opens_a_list}|:)$", "包括但不限于:")
_ENDS_IN_A_CASE = shape(r"(?:情形|条件|终止)[:。]?$", "更换条件")
_NAMES_DEEDS = shape(r"(?:{banned_act}|{right_noun}|{duty}|{procedure})$", "基金托管人的职责")
_FOR_USES = shape(r"用于{following}", "用于下列投资:")
_INVESTS = shape(r"投资|本基金|基金{fund_property}", "基金投资禁止行为")
_TO_BE_DONE = shape(r"(?:办理|完成|履行|做好|负责|开展){following}", "依次办理下列事项")
_WRITES_DOWN = shape(r"中{takes_content}{following}", "在合同中写明下列事项")
_WHETHER = shape(r"是否|有无", "是否存在")
_AFTER_THE_NOUN = shape(r"{light_verb}|(?<!事)由|包括|如下|[,:]", "进行监督")
_PASSES_ON = ("notify", "report", "send", "disclose", "supervise", "review", "keep", "pay")
"""The object of such a verb is a thing, whatever it is called: 通知下列事项."""


@dataclass(frozen=True, slots=True)
class Listing:
    kind: Literal["acts", "open", "steps", "cases", "things", "times", "plain"]
    """Each of `acts` is a duty; of `open` and `steps`, those that are worded as deeds.

    In `cases` a plain statement is no duty, and in `things` a noun phrase is none.
    """
    actors: tuple[str, ...] = ()
    modality: str | None = None
    condition: str | None = None


def listing_of(lead_in: Analysis, before: Analysis | None) -> Listing:
    """`before` is the sentence before the lead-in, which can name the party that it leaves out."""
    sentence, text = lead_in.sentence, lead_in.sentence.bare
    if not lead_in.phrases:
        return Listing("plain")
    if sentence.clause.topic == "prohibited_acts" and sentence.clause.parent is None:
        banning = lead_in.announcement or next(reversed(lead_in.predicates), None)
        last = banning.actors if banning else ()
        return Listing("acts", last if last and last != ("fund",) else SIGNATORIES, "prohibition")
    pointer = next(reversed(list(_POINTS_AT_LIST.finditer(text))), None)
    if not pointer and _ENDS_IN_A_CASE.search(text):
        return Listing("cases")
    if not (pointer or _NAMES_DEEDS.search(text) or _INTRODUCES.search(text.rstrip("。")) or ":" in text):
        return Listing("plain")
    at = pointer.start() if pointer else max(text.rfind(":"), 0) - 1 if ":" in text else len(text) - 1
    return _Reader(lead_in, before, at, pointer.end() if pointer else None).read()


class _Reader:
    def __init__(self, lead_in: Analysis, before: Analysis | None, at: int, pointer_end: int | None) -> None:
        self.lead_in, self.text, self.at = lead_in, lead_in.sentence.bare, at
        self.index = lead_in.phrase_index(at)
        self.phrase: Phrase = lead_in.phrases[self.index]
        self.noun, self.noun_start = self._head_noun(pointer_end)
        own = [p for p in lead_in.predicates if p.phrase_index == self.index and p.wording[0] <= at]
        later = [p for p in lead_in.predicates if p.end > at]
        self.predicate: Predicate | None = lead_in.announcement or next(
            iter(own[-1:] or later or lead_in.predicates[-1:]), None
        )
        opening = [
            m.parties
            for phrase in lead_in.phrases
            if (m := phrase.mention_at(phrase.start)) and "fund" not in m.parties
        ]
        self.fallback = lead_in.subject or (resolve(opening[-1], ()) if opening else before.subject if before else ())

    def _head_noun(self, pointer_end: int | None) -> tuple[str | None, int]:
        """The noun after 下列, or else the last one before 如下, 包括 or the colon."""
        if pointer_end is not None:
            stop = _AFTER_THE_NOUN.search(self.text, pointer_end)
            nouns = list(
                _HEAD_NOUN.finditer(self.text, pointer_end, min(stop.start() if stop else 999, pointer_end + 20))
            )
            if nouns:
                telling = next((noun for noun in nouns if noun.lastgroup in ("bans", "rights", "duties")), nouns[-1])
                return telling.lastgroup, telling.start()
            if not (stop and stop.start() == pointer_end):
                return None, pointer_end
        nouns = list(_HEAD_NOUN.finditer(self.text, max(self.at - 12, 0), self.at + 1))
        return (nouns[-1].lastgroup, nouns[-1].start()) if nouns else (None, self.at)

    def read(self) -> Listing:
        embedded = self._embedded_modal()
        predicate = self.predicate
        modality = embedded[1] if embedded else predicate.modality if predicate else self._bare_modality()
        governs = self.phrase.role == "main"
        if self.noun == "bans" or (modality == "prohibition" and governs and self._can_be_banned()):
            return self._listing("acts", self._banned_party(embedded), "prohibition")
        if _FOR_USES.search(self.text) and self.lead_in.inherited.modality == "prohibition":
            return self._listing("acts", self._banned_party(None), "prohibition")
        if self.noun in ("rights", "duties") and not (modality == "exemption" and governs):
            owner = self._owner() or self._actors(embedded)
            kind: Literal["acts", "open"] = "open" if self.lead_in.sentence.is_heading else "acts"
            return self._listing(kind, owner, "right" if self.noun == "rights" else "obligation")
        if self.noun == "losses" and self.noun_start > self.at and modality in ("liability", "exemption"):
            return self._listing("acts", self._actors(embedded), modality)
        if self.noun == "steps":
            return self._listing("steps", self._runner(), "right" if modality == "right" else "obligation")
        if self.noun == "times" and (owner := self._owner()):
            return Listing("times", owner)
        return self._list_of_deeds(embedded, modality)

    def _list_of_deeds(self, embedded: tuple[Mention, str] | None, modality: str | None) -> Listing:
        predicate = self.predicate
        is_occasion = self.phrase.role != "main" and not self.phrase.is_topic
        if self.noun == "cases" or _WHETHER.search(self.phrase.text):
            return Listing("cases")
        if self.noun in ("things", "losses") or modality == "liability":
            return Listing("things")
        if predicate and predicate.action != "comply" and _WRITES_DOWN.search(self.phrase.text):
            return Listing("things")
        if is_occasion and self.phrase.role == "condition":
            return Listing("cases")
        if modality is None and self.phrase.mentions[:1] and "fund" in self.phrase.mentions[0].parties:
            return Listing("plain")  # 本基金按以下方法估值 speaks of no party's doing.
        if modality is None:
            return self._listing("open", self.fallback if self.fallback != ("fund",) else (), "obligation")
        actors = self._actors(embedded)
        passes_on = predicate and not embedded and predicate.action in _PASSES_ON and not self.lead_in.announcement
        if actors == ("fund",) and self.noun != "acts":
            return Listing("plain")
        if passes_on and self.noun == "acts" and self._owner() not in ((), actors):
            return Listing("cases")  # 对基金管理人的下列行为进行监督
        is_to_be_done = _TO_BE_DONE.search(self.phrase.text)
        is_sure = (
            self.lead_in.announcement
            or ((self.noun == "acts" or is_to_be_done) and not passes_on)
            or modality == "exemption"
        )
        return self._listing("acts" if is_sure else "open", actors, modality)

    def _listing(self, kind: Literal["acts", "open", "steps"], actors: tuple[str, ...], modality: str) -> Listing:
        condition = self.lead_in.condition_of(self.predicate) if self.predicate else None
        return Listing(kind, actors, modality, None if condition and _POINTS_AT_LIST.search(condition) else condition)

    def _bare_modality(self) -> str | None:
        modal = next(reversed(self.phrase.modals), None)
        return modal.meaning.modal if modal else None

    def _embedded_modal(self) -> tuple[Mention, str] | None:
        """In 托管人应监督管理人不得从事下列行为 the list hangs on the second party and its modal."""
        for modal in reversed([modal for modal in self.phrase.modals if modal.start < self.at]):
            mention = next((m for m in self.phrase.mentions if 0 <= modal.start - m.end <= 1), None)
            if (
                mention
                and modal.meaning.modal
                and mention is not self.phrase.mentions[0]
                and self.text[modal.start - 1] != "时"
            ):
                return mention, modal.meaning.modal
        for mention in reversed([m for m in self.phrase.mentions[1:] if m.end <= self.at]):
            if self.text.endswith(words("directing"), 0, mention.start) and not self.text.startswith("的", mention.end):
                return mention, "obligation"  # 有权要求管理人采取下列措施
        return None

    def _actors(self, embedded: tuple[Mention, str] | None) -> tuple[str, ...]:
        if embedded:
            return resolve(embedded[0].parties, self.lead_in.subject)
        return self.predicate.actors if self.predicate and self.predicate.actors else self._owner() or self.fallback

    def _owner(self) -> tuple[str, ...]:
        """The party named last before the list's noun: 基金管理人的下列义务."""
        named = [m for m in self.phrase.mentions if m.end <= self.noun_start and "regulator" not in m.parties]
        if not named:
            return ()
        is_addressed = self.text.endswith(words("marks_addressee"), 0, named[-1].start) and len(named) > 1
        is_overseen = self.predicate is not None and self.predicate.action in ("supervise", "review")
        return resolve(named[0 if is_addressed and not is_overseen else -1].parties, ())

    def _can_be_banned(self) -> bool:
        """不得超过下列比例 and 不得泄露下列信息 list no acts."""
        return self.noun in (None, "acts", "cases", "steps")

    def _banned_party(self, embedded: tuple[Mention, str] | None) -> tuple[str, ...]:
        forbids = self.predicate is not None and self.predicate.modality == "prohibition"
        actors = self._actors(embedded) if embedded or forbids else self._owner()
        oversees = not embedded and not forbids and self.predicate is not None and actors == self.predicate.actors
        in_the_bans = self.lead_in.sentence.clause.topic == "prohibited_acts"
        if actors and not oversees and not (in_the_bans and actors == ("fund",)):
            return actors
        # Only the two parties can put the fund's assets to a use, and that chapter binds them.
        return SIGNATORIES if in_the_bans or not _INVESTS.search(self.text) else ("fund",)

    def _runner(self) -> tuple[str, ...]:
        """Who takes the steps of a procedure, where the lead-in says or the procedure is the liquidation."""
        if self.lead_in.sentence.clause.topic == "replacement":
            return ()
        if self.predicate and self.predicate.actors and self.predicate.phrase_index == self.index:
            return self.predicate.actors
        is_liquidation = self.lead_in.sentence.clause.topic == "termination" and "清算" in self.text
        return ("liquidation_group",) if is_liquidation else self.fallback
