"""Finds where the words of a predicate begin: after its subject and its conditions, with its object."""

from extractor.language.grammar.analysis import Predicate
from extractor.language.grammar.conditions import cause_in, leading_condition
from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.roles import SUPPOSES
from extractor.language.grammar.stretches import Stretch
from extractor.language.grammar.verbs import SUBCLAUSE_END
from extractor.language.tagging.sentence import Span
from extractor.vocabulary import shape, words

_ACTS_IN_SEQUENCE = shape(r"^{at_once}|后再", "核对后再划款")
_LINKING_ADVERBS = shape(r"(?:{linking_adverb}|…)*", "也均")
_ENDS_A_BASIS = shape(r"[^,的]{0,10}的[^,的]{0,4}(?:{provision}|{basis})", "该会有效的仲裁规则")
_LEAVES_ITS_CONTENT = shape(r"(?:{must}|中)(?:{declaring}|{takes_content})$", "应在协议中规定")
_SHORT = 6
"""A verb of no more characters than this has no object of its own."""


def find_body(text: str, stretch: Stretch, subject: Mention | None, *, is_banned: bool) -> list[Span]:
    """Sets the stretch's `body` and `fronted`, and gives the conditions that stand before them."""
    if stretch.agent:
        stretch.body = stretch.fronted = _after_linking_adverbs(text, stretch.agent.end, stretch.end)
        end = min(text.rfind("由", 0, stretch.agent.start), stretch.modal.start if stretch.modal else stretch.end)
        before = cause_in(text, stretch.start, end) or leading_condition(text, stretch.start, end)
        return [before] if before else []
    if subject and stretch.modal and stretch.modal.start < subject.start:
        subject = None  # 严禁基金管理人…
    after_subject = subject.end if subject else stretch.start
    between = _condition_after_subject(text, stretch, after_subject, is_banned)
    stretch.body = stretch.fronted = _after_linking_adverbs(text, between[1] if between else after_subject, stretch.end)
    found = [_condition_before_subject(text, stretch, subject) if subject else None, between]
    if stretch.modal and not (subject and stretch.phrase.denies):
        stretch.body, stretch.fronted = stretch.modal.start, min(stretch.fronted, stretch.modal.start)
        found.append(cause_in(text, stretch.fronted, stretch.body))
    return [span for span in found if span]


def leaves_its_content(text: str, predicate: Predicate) -> bool:
    """The rest of the sentence is what is to be written or accepted: 应在协议中规定，…"""
    return bool(_LEAVES_ITS_CONTENT.search(text, predicate.start, predicate.end))


def _after_linking_adverbs(text: str, start: int, end: int) -> int:
    skipped = _LINKING_ADVERBS.match(text, start, end)
    return skipped.end() if skipped else start


def _condition_before_subject(text: str, stretch: Stretch, subject: Mention) -> Span | None:
    """逾期的基金托管人可止付 has one. In 获得利益的当事人 the same 的 only tells which party is meant."""
    is_indefinite = len(subject.parties) > 1 or subject.parties == ("other",)
    if is_indefinite and text.endswith("的", 0, subject.start) and not SUPPOSES.match(stretch.phrase.text):
        return None
    return leading_condition(text, stretch.start, subject.start) or cause_in(text, stretch.start, subject.start)


def _condition_after_subject(text: str, stretch: Stretch, start: int, is_banned: bool) -> Span | None:
    if stretch.modal and not stretch.phrase.denies:
        return leading_condition(text, start, stretch.modal.start)
    if is_banned or _ACTS_IN_SEQUENCE.search(text[start : stretch.end]):
        return None
    limit = text.find("不", start, stretch.end) if stretch.phrase.denies else stretch.end - 1
    ends = [match.end() for match in SUBCLAUSE_END.finditer(text, start, max(limit, start))]
    if ends and text.startswith(words("according_to"), start) and _ENDS_A_BASIS.match(text, ends[-1], stretch.end):
        return None  # 按提交仲裁时有效的规则
    return (start, ends[-1]) if ends and 2 < ends[-1] - start < stretch.end - start - 1 else None


def _fronted_object(text: str, stretch: Stretch, phrases: list[Phrase]) -> int | None:
    """Where the 对… of 基金托管人对迟到的指令，不负责任 begins."""
    is_joined = stretch.phrase.connective not in ("", "以及")
    if stretch.start != stretch.phrase.start or stretch.phrase.mention_at(stretch.start) or is_joined:
        return None
    for phrase in reversed(phrases[max(stretch.index - 3, 0) : stretch.index]):
        subject = phrase.mention_at(phrase.start)
        if (
            subject
            and text.startswith("对", subject.end)
            and not phrase.is_marked
            and not phrase.text.endswith(words("ends_supposition"))
        ):
            return subject.end
        if phrase.role != "setting" and not phrase.connective:
            break
    return None


def first_word(text: str, stretch: Stretch, phrases: list[Phrase], earlier: list[Predicate]) -> int:
    """由基金托管人保管 and 基金托管人复核 need the thing that the phrase before names."""
    last, modal = earlier[-1] if earlier else None, stretch.modal
    is_bare = stretch.end - stretch.fronted <= _SHORT
    if stretch.agent:
        before = phrases[stretch.index - 1]
        opens_phrase = stretch.index and text.rfind("由", 0, stretch.agent.start) - stretch.start <= 3
        is_apart = before.is_marked and not text.startswith("由", stretch.start)  # …，该账户由管理人开立
        names_a_thing = (
            (before.role == "main" and not is_apart) or before.is_topic or before.text.endswith(words("burden"))
        )
        is_free = not last or last.end <= before.start
        return before.start if is_bare and opens_phrase and names_a_thing and is_free else stretch.start
    if (topic := _fronted_object(text, stretch, phrases)) and (not last or last.end <= topic):
        return topic
    is_second_step = last and (last.rule, last.modality) == ("agent", "obligation") and stretch.body > stretch.start
    if last and is_bare and is_second_step and not stretch.phrase.denies and (not modal or modal.word == "负责"):
        return last.wording[0]
    return stretch.fronted
