"""What a predicate asks of its actor, as far as its own words say."""

from extractor.language.grammar.mentions import Mention
from extractor.language.grammar.phrases import denies
from extractor.language.grammar.stretches import Stretch
from extractor.vocabulary import shape, words

_NOT_EXCUSED = shape(
    r"(?<!予)不(?:[得能应可会当]|因此|{because}[^,]{1,30}?|{adverb}|当然|而)*{releasing}", "不因此免除"
)
_RESERVES_A_RIGHT = shape(
    r"(?:{adverb})*(?:对[^,]*)?(?:保留|拥有|具有|享有|(?<![没所持])有)[^,]*权[利力]?$", "保留追索的权利"
)
_LET_OFF = shape(
    r"(?:{will_not}|{need_not})(?:{adverb}|{afterwards}|予以?|另行)*(?:{bearing}|{compensating}|负[^,]{0,8}责|负责|担责|赔)"
    r"|免[予于除]|免责|豁免|(?:{will_not}|{need_not})[作做][^,]{0,8}{vouching}",
    "概不赔偿",
)
_ANSWERS_FOR = shape(
    r"{bearing}|{compensating}|负(?!责)有?[^,]{0,8}(?:责任(?![人方])|之责|全责)|(?:对|就)[^,]*负责…*$|{at_own_cost}|{making_good}(?!潜在)[^,]*{harm}",
    "承担相应责任",
)
_TAKES_ON_A_TASK = shape(r"{bearing}(?![^,]*(?:{burden}|{compensating}))[^,]*{task}…*$", "承担日常核算工作")
_ENDS_IN_A_BURDEN = shape(r"(?:{burden}|{sum_owed})等?(?:{adverb}|{must}|全部|最终|…|,)*由$", "由此造成的损失均应由")
_ENDS_IN_HARM = shape(r"(?:{harm}|损害|风险|费用)[^,]{0,6},?(?:{adverb}|{must})*由$", "由此造成的损失由")
_ENDS_IN_A_TASK = shape(r"(?:{task}|{deed_as_noun})(?:{adverb}|{must}|…|,)*由$", "账户的开设和管理由")
_ONLY_TAKES_ON = shape(r"(?:{adverb}|{must}|自行|全部|全额|依法|负责)*(?P<verb>{taking_on})…*$", "自行承担")
_MAKES_GOOD = shape(r"{making_good}$", "以固有资金弥补")
_IS_DENIED = shape(r"[不无毋未没][^,的]{0,2}$", "不曾")
_CLAIMS = shape(r"{claiming}", "要求对方赔偿")
_BEARS_IN_PASSING = shape(
    r"(?<!支付)(?:{bearing}|{compensating})(?:的|[额金款]|进度|{after_a_noun}(?<!义务)(?<!费用)|责任[^,]{0,6}(?:{after}|的)(?!.*责任))",
    "已获得的赔偿额",
)
_DECLINES = shape(
    r"(?:{adverb}|{directly})*不(?:{adverb}|予以?|[作做]|进行)*(?!予执行|{beyond}|[足符同一得能应可被])", "不作实质审查"
)
_NOT_ITS_CONCERN = shape(r"与[^,]*{unconcerned}$", "与基金托管人无关")
_OWNS_A_LIABILITY = shape(r"(?:的|{must}?(?:依法)?{bearing}的|[对就因][^,]*的)?[^,的]{0,6}(?:责任|义务)", "的赔偿责任")
_NOT_ITS_JOB = shape(r"不(?:属于?|是|在)$", "不属于")
_PROMISES_NOT_TO = shape(r"(?:承诺|保证)(?:其|自身)?[绝决]?不(?![存出发影会损低超少高晚迟被得])", "承诺不从事")
_HAS_NO_RIGHT = shape(r"(?:{adverb})*不再?(?:(?:{regarding}|因)[^,]*)?{having}", "不对该款项享有优先权")
_PUTS_IN_WRITING = shape(r"(?:{issuing}|签[署订])[^,]{0,12}(?:确认|写明|载明|明确)(?!后)", "出具函件确认")
_PROMISES = shape(r"(?:{must})?(?:{ensuring}|承诺)", "应保证")


def stated_modality(stretch: Stretch, text: str) -> str | None:
    """`text` is the whole sentence. None where no word of the stretch says."""
    wording, stated = text[stretch.body : stretch.end], stretch.stated
    own = text[stretch.fronted : stretch.end]
    if _NOT_EXCUSED.search(own):
        return "liability"
    if stated == "right":
        if _HAS_NO_RIGHT.match(own):
            return "prohibition"
        is_let_off = (
            stretch.modal and stretch.modal.word != "有权" and _LET_OFF.match(text, stretch.modal.end, stretch.end)
        )
        return "exemption" if is_let_off else "right"
    if stated == "exemption" or _is_let_off(stretch, text):
        return "exemption"
    if stated == "prohibition" or _PROMISES_NOT_TO.match(wording):
        return "prohibition"
    if not stated and _RESERVES_A_RIGHT.match(wording):
        return "right"
    if _bears(stretch, text):
        return "liability"
    return stated or ("obligation" if stretch.agent and "组成" not in wording else None)


def said_of_a_party(stretch: Stretch, text: str) -> tuple[Mention, str] | None:
    """与基金托管人无关 lets a party off, and 不免除基金管理人的责任 does not, though it is neither's subject."""
    mentions = [m for m in stretch.phrase.mentions if stretch.start <= m.start < stretch.end]
    if not mentions:
        return None
    if unconcerned := _NOT_ITS_CONCERN.search(text, stretch.start, stretch.end):
        return next(((m, "exemption") for m in mentions if m.start > unconcerned.start()), None)
    if _NOT_EXCUSED.search(text, stretch.start, stretch.end):
        return next(
            ((m, "liability") for m in mentions[::-1] if _OWNS_A_LIABILITY.match(text, m.end, stretch.end)), None
        )
    is_not_its_job = stretch.phrase.denies and _NOT_ITS_JOB.search(text, stretch.start, mentions[-1].start)
    return (mentions[-1], "exemption") if is_not_its_job else None


def declines(wording: str) -> bool:
    """A party that plainly does not do a thing is saying that it need not: 不作实质审查."""
    return bool(_DECLINES.match(wording))


def _is_let_off(stretch: Stretch, text: str) -> bool:
    if (
        stretch.modal
        and _PROMISES.match(text, stretch.modal.start)
        and not denies(text[stretch.fronted : stretch.modal.end])
    ):
        return bool(_LET_OFF.search(text, stretch.fronted, stretch.modal.end))
    start = stretch.start if stretch.agent else stretch.fronted
    if stretch.stated == "prohibition" and stretch.modal and stretch.modal.word not in words("ought_not"):
        return False
    if stretch.stated == "obligation" and stretch.modal and stretch.modal.word in words("must"):
        start = stretch.modal.start  # What is denied before a 应 only describes the thing.
        return bool(_LET_OFF.match(text, stretch.modal.end, stretch.end))
    found = _LET_OFF.search(text, start, stretch.end)
    return bool(found and not text.startswith("的", found.end())) or denies(text[start : stretch.end])


def _bears(stretch: Stretch, text: str) -> bool:
    wording = text[stretch.body : stretch.end]
    if stretch.agent and (only := _ONLY_TAKES_ON.match(wording)):
        matter = text[: text.rfind("由", 0, stretch.agent.start) + 1]
        if only["verb"] == "负责":
            return bool(_ENDS_IN_HARM.search(matter))
        return bool(_ENDS_IN_A_BURDEN.search(matter)) or not _ENDS_IN_A_TASK.search(matter)
    if stretch.agent and _MAKES_GOOD.search(wording):
        return bool(_ENDS_IN_HARM.search(text[: text.rfind("由", 0, stretch.agent.start) + 1]))
    own = text[stretch.body if stretch.agent else stretch.fronted : stretch.end]
    found = [m for m in _ANSWERS_FOR.finditer(own) if not _BEARS_IN_PASSING.match(own, m.start())]
    if not found or _TAKES_ON_A_TASK.match(own, found[0].start()) or _CLAIMS.search(own, 0, found[0].start()):
        return False
    if _PUTS_IN_WRITING.search(own, 0, found[0].start()):
        return False
    if _IS_DENIED.search(own, 0, found[0].start()):  # a denial that no rule reads must not come out as its opposite
        return False
    # What stands before the modal is only its object or its occasion.
    return found[-1].end() > len(own) - len(wording)
