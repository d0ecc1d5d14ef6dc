"""Tells which phrases of a sentence state something, and which only qualify a statement."""

from itertools import pairwise, takewhile

from extractor.language.grammar.pauses import pauses
from extractor.language.grammar.phrases import Phrase, Role, cut_phrases
from extractor.language.grammar.verbs import has_any_verb, main_verbs
from extractor.language.tagging.sentence import Part, Sentence
from extractor.vocabulary import shape, words

SUPPOSES = shape(r"{supposing}", "如果发现错误")
POINTS_AT_A_RESULT = shape(r"{hereby}", "由此造成的损失")
_FOLLOWS_AS_CONDITION = shape(r"{provided_that}|以[^,]*为(?:前提|条件)$|(?<=但)以[^,]*为限$", "前提是余额充足")

_EXPLAINS = shape(r"非?{because}|{given_that}", "由于系统故障")
_CLOSES = shape(
    r"(?:(?<!投资标)(?<![^项科账数]目)的|(?<![及按届随小0-9点])(?<![^合]同)时|{after}|(?<![提目])前|{case}下|{closes_condition}|(?<![或资前后两二费有])者"
    r"|{same_day})…*$",
    "收到通知后",
)
_ENDS_AS_A_CASE = shape(r"{arising}.*{case}(?:之一)?$", "出现下列情形")
_LONGEST_CLOSING = max(map(len, words("closes_condition", "after", "same_day", "case"))) + 1
_HAPPENS = shape(r"{finding}|虽然|{failing}|不及时$", "托管人发现差错")
_RESULTS = shape(r"{resulting}|给.{0,24}造成", "给基金造成损失")
_OPENS_AN_EXCEPTION = shape(r"除(?!权|息|以)", "除另有约定外")
_CLOSES_AN_EXCEPTION = shape(r"(?:{excepted}|不受.{0,10}限制?|从其规定(?:执行|处理|办理)?)…*$", "另有约定的除外")
_LIFTS = shape(r"(?:{adverb}|{permitting}|本?基金的?(?:投资)?)*(?:不受|{excepted})", "可不受此限制")
_PURPOSE = shape(r"{in_order_to}|为{aim}", "为防范风险")
_SETS = shape(r"{according_to}|{regarding}|{at}|自(?![行动身])|本着|通过|作为", "根据本协议")
_TOPIC_END = shape(r"的[^的,]{0,6}$", "对于迟到的指令")
_OPENS_A_TOPIC = shape(r"{regarding}(?!此|账)", "对于迟到的指令")
_STRONG_MODALS = (*words("strong_modal"), "负责")
_LOSS_AS_TOPIC = shape(r"{causing}的[^,]{0,24}{burden}等?…*$", "由此造成的直接损失")
_QUALIFIES_AFTER_SUBJECT = shape(r"{if}|{because}|未(?!来)|一旦", "如未收到")
_EXCEPTS_AFTER_SUBJECT = shape(r"除.*外$", "除履行义务所必要之外")
_RUNS_PAST_EXCEPTION = shape(r"除.*外.", "除国债外不得买入")
_RUNS_PAST_AFTER = shape(r"后.{2}", "经复核后公告")
_ONCE_AGREED = shape(r"经.{0,12}协商一致$", "经双方协商一致")
_SETTLES_A_LOSS = shape(r"{bearing}|{compensating}|{recovering}", "赔偿由此造成的损失")
_LIGHT_VERB = shape(r"{light_verb}", "对收到的指令进行审核")
_ENDS_IN_A_DEED = shape(r"(?:{light_verb}|{bearing}|负有?)[^的]*(?:的[^的]{2,4})?$|负责$", "对指令进行必要的审核")
_ENDS_A_SUPPOSITION = shape(r"(?<![暂及按届随临]){ends_supposition}", "如有疑问")
_SUPPOSES_A_DEED = shape(r"{if}(?![实期下])[^,]*的[^,的]{2,6}$", "如买入需交割的合约")
_THEN = shape(r"(?<![规原细准否])则", "头寸不足则")
_GIVES_A_CAUSE = shape(r"虽然|未能|^(?:{because}|{leading_to})", "由于未收到应付款")
_LOSS_OR_COST = shape(r"{loss_or_cost}", "因此产生的费用")
_OPENS_AS_TOPIC = shape(r"(?:基金..人)?(?:{regarding}|{according_to})", "基金托管人对应披露的信息")
_ENDS_AS_TOPIC = shape(r"的[^的]{0,4}(?:{topic_noun}|{burden})$", "对应披露的信息")
_JOINTLY_OR_EACH = shape(r"{jointly_or_each}", "双方各自保管")
_AT_ONCE = shape(r"(?<![不未能]){at_once}", "立即报告")
_STILL_AFTER = shape(r"经.*仍", "经提醒仍不改正")
_ONLY_ANNOUNCES = shape(
    r"(?:{adverb}|{emphatically}|[^,]{2,6}地|向[^,]{2,8}?(?:人|方))*(?:{declaring}[并且和、]?)+(?:如下)?$",
    "在此特别声明并同意",
)
BEFALLS = shape(r"{befalling}", "擅自动用基金财产")
_ONLY_SETS_THE_SUBJECT = shape(r"[自从于][^,]*起$|作为", "自收到之日起")
_WHERE_OR_HOW = shape(r"在[^,]*处|本着[^,]*的原则", "在登记机构处")
_SUPPOSES_LATER = shape(
    r"[^,]{2,24}?(?:如果|若(?!干)|一旦|如(?:有|需|遇|未|因|无|系|属|被|经|{arising}))", "名单如有增删"
)
_HAS_A_TIME_LIMIT = shape(r"[日月时](?:{within}|{before})", "二日内复核完毕")
_WITHIN_A_TERM = shape(r"在(?:{just_named}|该)?[^,0-9]{0,6}(?:限期|期限|期间)内$", "在限期内")
_ONLY_A_PERIOD = shape(r"[^,]*(?:{after}|起)[^,]{1,8}{calendar_unit}{within}$", "每月结束后7日内")
_ASSERTS = shape(r"[是为](?:终局|最终|有效|不可撤销)性?的$", "裁决是终局的")
_IS_AN_EVENT = shape(
    r"(?:{taking_effect_or_ending}|完毕)$|{running_out}(?:$|{or})|^{relevant}?(?:{law}|{authority})[^,]*{changing_rules}",
    "验资完成",
)
_ONLY_A_TOPIC = shape(r"对于|针对|至于", "对于进行回购产生的款项")
_SAYS_HOW_THINGS_ARE = shape(r"{means}|约束力$|即生效$", "对双方均有约束力")
_ADDITIVE = words("and_also", "too")
_ROUTINE = ("notify", "reply", "report", "send", "review", "supervise", "keep", "calculate", "prepare", "execute")
"""A party that plainly does one of these is doing its job. Other deeds, before another's duty, are its occasion."""


def split_phrases(sentence: Sentence) -> list[Phrase]:
    phrases = cut_phrases(sentence)
    if len(phrases) > 1 and (paused := list(pauses(sentence, phrases))):
        sentence.pass_over(paused)
        phrases = cut_phrases(sentence)
    for phrase in phrases:
        phrase.role = _own_role(phrase, sentence, is_last=phrase is phrases[-1])
    if len(phrases) > 1:
        _extend_forwards(phrases)
        _extend_backwards(phrases)
        _find_premises(phrases, sentence)
        _find_topics(phrases)
    return phrases


def follows_as_condition(phrase: Phrase) -> bool:
    """It stands after what it governs: 但以余额不足为前提."""
    return bool(_FOLLOWS_AS_CONDITION.match(phrase.connective + phrase.text, len(phrase.connective)))


def _closes(text: str) -> bool:
    """It ends as a condition does."""
    text = text.rstrip("…")
    ends_as_a_case = text.removesuffix("之一").endswith(words("case")) and _ENDS_AS_A_CASE.search(text)
    return bool(ends_as_a_case or _CLOSES.search(text, max(len(text) - _LONGEST_CLOSING, 0)))


def only_gives_a_period(phrase: Phrase) -> bool:
    return bool(_ONLY_A_PERIOD.match(phrase.text))


def only_announces(phrase: Phrase) -> bool:
    """双方确认，… says nothing of who must act."""
    opening = phrase.mention_at(phrase.start)
    return bool(opening and _ONLY_ANNOUNCES.match(phrase.text, opening.end - phrase.start))


def _own_role(phrase: Phrase, sentence: Sentence, is_last: bool) -> Role:
    text = phrase.text
    opening = phrase.mention_at(phrase.start)
    after_subject = opening.end - phrase.start if opening else 0
    binds = bool(phrase.modals or phrase.bound)
    excepts = _OPENS_AN_EXCEPTION.match(text) or _CLOSES_AN_EXCEPTION.search(text, len(text.rstrip("…")) - 14)
    if excepts and not ((binds or phrase.denies) and _RUNS_PAST_EXCEPTION.match(text)):
        return "exception"
    if opening and _EXCEPTS_AFTER_SUBJECT.match(text, after_subject):
        return "exception"
    if _PURPOSE.match(text) and not phrase.agents and not (binds and is_last and text[0] in "用为"):
        return "purpose"
    if (not is_last or sentence.text.endswith(":")) and only_announces(phrase):
        return "setting"
    closes = _closes(text) and sentence.text[phrase.end - 1] != "》"
    if after_subject and _ONLY_SETS_THE_SUBJECT.match(text, after_subject):
        return "setting"
    if after_subject and not (is_last or phrase.is_marked) and _WHERE_OR_HOW.fullmatch(text, after_subject):
        return "setting"
    asserts = _SAYS_HOW_THINGS_ARE.search(text) or (_ASSERTS.search(text) and not BEFALLS.search(text))
    if asserts and not SUPPOSES.match(text):
        return "main"
    if follows_as_condition(phrase) or (closes and not _states_despite_ending(phrase, is_last)):
        return "condition"
    if _states(phrase, is_last) or (phrase.bound and not SUPPOSES.match(text)):
        return "main"
    return _unmarked_role(phrase, sentence, after_subject, is_last)


def _unmarked_role(phrase: Phrase, sentence: Sentence, after_subject: int, is_last: bool) -> Role:
    text = phrase.text
    settles_a_loss = _SETTLES_A_LOSS.search(text, after_subject) and not phrase.modals and "未" not in text
    if settles_a_loss and (is_last or not (SUPPOSES.match(text) or _EXPLAINS.match(text))):
        return "main"
    if phrase.modals and _TOPIC_END.search(text) and not SUPPOSES.match(text):
        return "setting"
    if after_subject and _QUALIFIES_AFTER_SUBJECT.match(text, after_subject):
        return "condition"
    if (
        SUPPOSES.match(text)
        or (_SUPPOSES_LATER.match(text) and not is_last)
        or _RESULTS.match(text)
        or _HAPPENS.search(text)
    ):
        return "condition"
    if (_EXPLAINS.match(text) and not _RUNS_PAST_AFTER.search(text)) or _ONCE_AGREED.search(text):
        return "condition"
    if _LOSS_AS_TOPIC.search(text) and not is_last:
        return "condition"
    is_topic = bool(_TOPIC_END.search(text)) and not is_last and text[0] not in "在于" and not _LIGHT_VERB.search(text)
    if is_topic and after_subject and text.startswith("对", after_subject) and not _acts_on_topic(phrase, sentence):
        return "condition"
    if not is_last and only_gives_a_period(phrase):
        return "setting"
    return "setting" if _SETS.match(text) and (is_topic or not _has_verb(phrase, sentence)) else "main"


def _states_despite_ending(phrase: Phrase, is_last: bool) -> bool:
    """基金管理人应报告…的情况 ends as a condition does, and is none."""
    ending = phrase.text.rstrip("…")[-1:]
    opening = phrase.mentions[0].end if phrase.mentions and phrase.mentions[0].start == phrase.start else phrase.start
    commands = any(modal.start == opening and modal.word in _STRONG_MODALS for modal in phrase.modals)
    if commands and is_last and not SUPPOSES.match(phrase.text):
        return True
    if ending != "的" and (commands or (phrase.text.startswith("由") and phrase.agents and ending == "后")):
        return True
    return is_last and bool(phrase.modals) and ending not in ("的", "时", "形", "况")


def _states(phrase: Phrase, is_last: bool) -> bool:
    """A modal or a 由 makes a statement, unless it stands inside a supposition or a topic."""
    if not phrase.is_marked:
        return False
    if is_last:
        return True
    strong = [modal for modal in phrase.modals if modal.word not in words("weak_modal")]
    subject = phrase.mention_at(phrase.start)
    if SUPPOSES.match(phrase.text) or (subject and _SUPPOSES_A_DEED.match(phrase.text, subject.end - phrase.start)):
        ends = any(_follows_the_supposition(phrase, modal) for modal in phrase.modals)
        follows_subject = any(
            m.end == modal.start and m.start > phrase.start + 3 for m in phrase.mentions for modal in strong
        )
        return ends or follows_subject or bool(_THEN.search(phrase.text))
    is_commanded = any(mention.end == modal.start for mention in phrase.mentions for modal in strong)
    if _GIVES_A_CAUSE.search(phrase.text) and not _LOSS_OR_COST.search(phrase.text):
        return is_commanded
    if not (strong or phrase.agents or phrase.denies) and _HAPPENS.search(
        phrase.text[: phrase.modals[0].start - phrase.start]
    ):
        return any(modal.meaning.modal == "right" for modal in phrase.modals)  # 发现指令不能执行
    after_subject = any(mention.end == modal.start for mention in phrase.mentions for modal in phrase.modals)
    opens_as_topic = _OPENS_AS_TOPIC.match(phrase.text) and not after_subject and not phrase.denies
    is_let_off = any(modal.meaning.modal == "exemption" for modal in phrase.modals)
    return is_let_off or not (opens_as_topic and _ENDS_AS_TOPIC.search(phrase.text))


def _follows_the_supposition(phrase: Phrase, modal: Part) -> bool:
    """As in 如有疑问应通知. The 不能 of 如协商后各方仍不能解决 is still a part of it."""
    reach = 2 if modal.word in words("states_a_need") else 8
    return bool(_ENDS_A_SUPPOSITION.search(phrase.text[: modal.start - phrase.start][-reach:]))


def _has_verb(phrase: Phrase, sentence: Sentence) -> bool:
    return any(part.meaning.action and part.word != "要求" for part in sentence.parts_in(*phrase.span))


def _acts_on_topic(phrase: Phrase, sentence: Sentence) -> bool:
    return any(part.meaning.action for part in sentence.parts_in(phrase.start + phrase.text.rfind("的"), phrase.end))


def _is_loose(phrase: Phrase) -> bool:
    """With no mark of a statement, a phrase takes its role from its neighbours."""
    if phrase.role != "main" or phrase.is_marked or phrase.bound:
        return False
    acts_jointly = phrase.mention_at(phrase.start) and _JOINTLY_OR_EACH.search(phrase.text[:16])
    settles = _SETTLES_A_LOSS.search(phrase.text) and not BEFALLS.search(phrase.text)
    is_firm = phrase.connective.endswith("则") or _AT_ONCE.search(phrase.text[:12])
    return not (acts_jointly or settles or is_firm or _SAYS_HOW_THINGS_ARE.search(phrase.text))


def _names_a_party(phrase: Phrase) -> bool:
    """受托办理交易的证券经纪商 is a subject, though it holds a verb."""
    last = phrase.mentions[-1] if phrase.mentions else None
    return bool(last and last.end == phrase.end and phrase.text.endswith("的", 0, last.start - phrase.start))


def _is_open(phrase: Phrase) -> bool:
    if phrase.role == "exception":
        return (
            phrase.text.startswith("除")
            and not phrase.text.startswith("除非")
            and not phrase.text.rstrip("…").endswith("外")
        )
    if phrase.role == "purpose":
        return phrase.text.startswith("以") or not _PURPOSE.match(phrase.text)
    is_closed = _closes(phrase.text) or _LOSS_AS_TOPIC.search(phrase.text)
    return phrase.role == "condition" and not is_closed and not phrase.text.startswith(words("upon_consent"))


def _extend_forwards(phrases: list[Phrase]) -> None:
    """A condition runs on over commas from its 如果, to its 则 if it has one."""
    for index in range(1, len(phrases) - 1):
        earlier, phrase, following = phrases[index - 1 : index + 2]
        goes_on_excepting = phrase.text.endswith("外") or (earlier.text.startswith("除非") and _is_loose(phrase))
        if earlier.role == "exception" and phrase.connective and goes_on_excepting:
            phrase.role = "exception"
        if earlier.role == "purpose" and phrase.connective in words("thereby") and not phrase.is_marked:
            phrase.role = "purpose"
        awaits_then = _awaits_then(phrases, index)
        if phrase.role == "setting" and awaits_then:
            phrase.role = "condition"
        if phrase.role != "main" or earlier.role not in ("condition", "exception", "purpose"):
            continue
        is_joined = phrase.connective.startswith(words("joins_conditions"))
        commands = any(modal.word in _STRONG_MODALS for modal in phrase.modals)
        head = next((each for each in phrases[index + 1 : index + 8] if not _is_loose(each)), None)
        opens_statement = (head is None and earlier.role != "purpose") or (
            following.role == "main" and following.connective.startswith(_ADDITIVE)
        )
        if earlier.role == "condition" and not commands and (is_joined or awaits_then) and phrase.connective != "则":
            phrase.role = "condition"
        elif _is_loose(phrase) and _is_open(earlier) and not opens_statement and not _names_a_party(phrase):
            phrase.role = earlier.role
    if (
        phrases[-2].role == "purpose"
        and _is_open(phrases[-2])
        and _is_loose(phrases[-1])
        and not phrases[-1].connective
    ):
        phrases[-1].role = "main" if phrases[-1].mention_at(phrases[-1].start) else "purpose"


def _awaits_then(phrases: list[Phrase], index: int) -> bool:
    """The phrase stands between a 如果 and its 则."""
    if phrases[index - 1].role != "condition":
        return False
    earlier = takewhile(lambda each: each.role == "condition", reversed(phrases[max(index - 3, 0) : index]))
    later = takewhile(lambda each: not SUPPOSES.match(each.text), phrases[index + 1 : index + 4])
    return any(each.connective == "则" for each in later) and any(SUPPOSES.match(each.text) for each in earlier)


def _extend_backwards(phrases: list[Phrase]) -> None:
    """A condition runs back from its 的, and an exception takes in the thing that it excepts."""
    for index in range(len(phrases) - 1, 0, -1):
        phrase, earlier = phrases[index], phrases[index - 1]
        if phrase.role == "exception" and not phrase.connective and not phrase.text.startswith("除"):
            is_its_subject = _LIFTS.match(phrase.text) or earlier.connective.startswith("但")
            if index > 1 and is_its_subject and not earlier.bound and not _commands(earlier):
                earlier.role = "exception"
            continue
        if phrase.role != "condition" or SUPPOSES.match(phrase.text) or phrase.text.startswith(words("opens_a_result")):
            continue
        linked = (
            phrase.connective.startswith(words("joins_conditions"))
            or _RESULTS.match(phrase.text)
            or _STILL_AFTER.match(phrase.text)
        )
        starts_anew = not any(p.role == "main" and p.is_marked for p in phrases[: index - 1])
        is_doubted = earlier.role == "main" and earlier.modals and not _commands(earlier) and not earlier.agents
        cannot = is_doubted and earlier.modals[0].word in words("states_a_need")
        if (
            linked
            and (_is_loose(earlier) or cannot)
            and (starts_anew or earlier.mention_at(earlier.start) or BEFALLS.search(earlier.text))
        ):
            earlier.role = "condition"


def _commands(phrase: Phrase) -> bool:
    return phrase.role == "main" and any(modal.word in _STRONG_MODALS for modal in phrase.modals)


def _find_premises(phrases: list[Phrase], sentence: Sentence) -> None:
    """In 基金管理人更换经办人，应告知… the first phrase is a condition, though no word marks it as one."""
    for index, phrase in enumerate(phrases[:-1]):
        earlier = [p for p in phrases[:index] if p.role == "main"]
        if not _is_loose(phrase) or sentence.bare[phrase.end] == ":":
            continue
        if earlier and not (phrase.mention_at(phrase.start) and BEFALLS.search(phrase.text)):
            continue
        if not index and phrase.text.endswith(words("running_out")):
            phrase.role = "condition"
        head = next((p for p in phrases[index + 1 : index + 5] if p.role == "main" and not _is_loose(p)), None)
        is_a_limit = head and (bound := head.bound) and not any(m.end < head.start + bound.start() for m in head.modals)
        if head and not is_a_limit and not _names_a_party(phrase) and _is_premise(phrase, head, sentence):
            phrase.role = "condition"


def _is_premise(phrase: Phrase, head: Phrase, sentence: Sentence) -> bool:
    if head.connective.startswith((*_ADDITIVE, *words("but"))):
        return False
    if _HAS_A_TIME_LIMIT.search(phrase.text) and not BEFALLS.search(phrase.text):
        return False
    if BEFALLS.search(phrase.text) or _IS_AN_EVENT.search(phrase.text):
        return True
    opening = phrase.mention_at(phrase.start)
    body = opening.end if opening else phrase.start
    verbs = main_verbs(sentence, body, phrase.end)
    if not (verbs or has_any_verb(sentence, body, phrase.end)):
        return False
    if head.connective == "则" or not head.modals:
        return head.connective == "则"
    if not opening:
        return bool(verbs) and verbs[0].start == phrase.start and verbs[0].meaning.action in ("invest", "suspend")
    has_subject = bool(head.agents) or any(mention.end <= head.modals[0].start for mention in head.mentions[:1])
    if not has_subject:
        is_bare_modal = head.modals[0].start == head.start and head.modals[0].word in words("must", "strong_modal")
        return is_bare_modal and not (verbs and verbs[0].meaning.action in _ROUTINE and head.modals[0].word == "不得")
    return opening.parties == ("fund",) or (bool(verbs) and verbs[0].meaning.action in ("invest", "amend", "suspend"))


def _find_topics(phrases: list[Phrase]) -> None:
    for phrase, following in pairwise(phrases):
        goes_on = following.is_marked or following.role == "condition"
        names_a_thing = _OPENS_A_TOPIC.match(phrase.text) and (
            not _ENDS_IN_A_DEED.search(phrase.text) or (_ONLY_A_TOPIC.match(phrase.text) and goes_on)
        )
        has_own_subject = following.mention_at(following.start) or following.agents or SUPPOSES.match(following.text)
        if names_a_thing and _is_loose(phrase) and "的" in phrase.text and has_own_subject and not following.connective:
            phrase.role = "setting"
        phrase.is_topic = phrase.role == "setting" and bool(
            _OPENS_A_TOPIC.match(phrase.text) or _WITHIN_A_TERM.match(phrase.text)
        )
        if (
            phrase.is_topic
            and following.connective in (*words("or"), "以及")
            and _is_loose(following)
            and following is not phrases[-1]
        ):
            following.role = "condition"  # 对迟到的指令，或越权的指令，…
    for phrase, following in zip(phrases[-2::-1], phrases[:0:-1], strict=True):
        if phrase.is_topic and following.role == "main" and following.connective.startswith(words("and_also")):
            phrase.is_topic = False
