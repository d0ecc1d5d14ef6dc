"""The modality of a predicate in its place: from its own words, its list, or the predicate before it."""

from extractor.language.grammar.analysis import Inherited, Predicate
from extractor.language.grammar.mentions import SIGNATORIES
from extractor.language.grammar.modality import declines, stated_modality
from extractor.language.grammar.phrases import BOUNDS
from extractor.language.grammar.speakers import Speaker
from extractor.language.grammar.stretches import Stretch
from extractor.language.tagging.sentence import Part, Sentence
from extractor.vocabulary import shape, words

DEFINES = shape(r"{means}|^[^,]{0,30}?(?<![但可凡不])是(?!否)", "估值日是指交易日")
ONLY_DESCRIBES = shape(
    DEFINES.pattern + r"|{describing}|为准$|{ends_description}…*$|{attribute}为|^(?![^,]*{overseeing})[^,]*是否",
    "逾期视为同意",
)
_TIMED = shape(r"{at_once}|[日月时](?:{within}|{before})|{at_the_latest}", "三日内答复")
_STAYS_OUT = shape(r"[暂也将]?不{directly}?{taking_a_position}", "暂不直接投资")
_ENDS_IN_A_TIME = shape(r"(?:{within}|{before})$", "三日内")
_NEGATED = shape(r"(?:{adverb}|[从尚绝决…])*[不未](?!予|[迟晚]于|定期)", "仍未答复")
_IS_DONE_ALREADY = shape(r"(?:{adverb})*已(?!实现)", "已取得资格")
_IS_HOW_IT_MUST_BE = shape(r"(?:至少)?(?:{must}|{needing})(?:至少)?{being_so}", "至少应包括户名")
_RIGHT_OF_A_UNIT = shape(r"份额(?:均|都)?享有", "每份基金份额享有同等权利")


class ModalityReader:
    def __init__(self, sentence: Sentence, inherited: Inherited, speaker: Speaker, earlier: list[Predicate]) -> None:
        """`earlier` is the list to which the sentence's predicates are added."""
        self._sentence, self._listed, self._speaker, self._earlier = sentence, inherited.modality, speaker, earlier
        self.describing = inherited.circumstance
        """The sentence is defining something or listing cases, so a plain statement in it is no duty."""

    def of(self, stretch: Stretch, verbs: list[Part], *, acts: bool) -> str | None:
        """`acts` says that the stretch has a verb, if only one without a class."""
        text, modal = self._sentence.bare, stretch.modal
        if self._listed == "prohibition" and not _overrides_a_ban(stretch):
            return None if self.describing or stretch.phrase.connective.startswith("但") else self._listed
        has_own_modal = modal and modal.word not in words("verb_like_modal")
        if self._listed in ("exemption", "right", "liability") and not has_own_modal and not self._earlier:
            return self._listed
        if text.endswith("为准", 0, stretch.end) or _RIGHT_OF_A_UNIT.search(text, stretch.start, stretch.end):
            return None
        if modal and self._earlier and _IS_HOW_IT_MUST_BE.match(text, stretch.start, stretch.end):
            return None
        is_told = not modal and not stretch.agent and (self.describing or stretch.phrase.text.endswith("如下"))
        return (None if is_told else stated_modality(stretch, text)) or self._unmarked(stretch, verbs, acts)

    def _unmarked(self, stretch: Stretch, verbs: list[Part], acts: bool) -> str | None:
        """A plain statement of what a party does is an obligation; after a modal it goes on in the same vein."""
        wording, subject = self._sentence.bare[stretch.body : stretch.end], self._speaker.subject
        actors = self._speaker.actors()[0]
        last = self._earlier[-1] if self._earlier and self._earlier[-1].actors == actors else None
        if last and len(self._earlier) > 1 and self._earlier[-2].end == last.end:
            last = self._earlier[-2]  # What follows 可以但无义务垫付 goes on from its 可以.
        if self._listed and not self._earlier:
            return self._listed
        if _IS_DONE_ALREADY.match(wording):
            return None
        if self.describing or ONLY_DESCRIBES.search(wording):
            self.describing = self.describing or "包括" in wording or "是指" in wording
            return None
        if subject == ("holders",) and BOUNDS.search(wording):
            return "prohibition"
        if actors in (("fund",), ("regulator",)):
            return "prohibition" if actors == ("fund",) and _STAYS_OUT.match(wording) else None
        if _NEGATED.match(wording):
            if not (verbs and declines(wording) and set(subject) & set(SIGNATORIES)):
                return None
            return "prohibition" if last and last.modality == "prohibition" else "exemption"
        is_timed = bool(_TIMED.search(wording))
        if not (acts or (is_timed and not _ENDS_IN_A_TIME.search(wording))):
            return None
        if last:
            return _continued(stretch, last, verbs, is_timed)
        continues = self._sentence.opening or self._sentence.bare.startswith(words("and_also"))
        return "obligation" if subject or is_timed or continues else None


def _overrides_a_ban(stretch: Stretch) -> bool:
    """An item of a list of bans can be a sentence with a 应 or a 可以 of its own."""
    modal = stretch.modal
    if not modal or modal.word not in words("must", "permitting"):
        return False
    return modal.start == stretch.start or any(mention.end == modal.start for mention in stretch.phrase.mentions)


def _continued(stretch: Stretch, last: Predicate, verbs: list[Part], is_timed: bool) -> str:
    is_alternative = stretch.phrase.connective.startswith(words("or")) and stretch.start == stretch.phrase.start
    if is_alternative and last.modality != "liability":
        return last.modality
    is_joined = stretch.phrase.connective or stretch.start != stretch.phrase.start
    if last.modality == "prohibition" and not (is_joined or is_timed or stretch.phrase.mention_at(stretch.start)):
        return "prohibition"  # 不得借职务之便，谋取私利 must never demand it.
    tells = verbs and verbs[0].meaning.action in ("notify", "report") and last.phrase_index != stretch.index
    stands_alone = is_timed or tells or stretch.phrase.mention_at(stretch.start)
    return "right" if last.modality == "right" and not stands_alone else "obligation"
