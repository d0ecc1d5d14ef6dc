"""Whether a figure is imposed on the fund, and which way, or only describes an asset or sets a case."""

from dataclasses import replace

from extractor.extract.limits.measured import RESPECTIVELY
from extractor.language.grammar.bounds import Bound, opposite, read_bound
from extractor.language.grammar.phrases import Phrase
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import shape

_MEASURES = shape(r"(?:{maturity}|{cues.operating_time})[^,]{0,12}$", "剩余期限不得超过")
_IS_TOPIC = shape(r"{maturity}(?:,{according_to}[^,]*)?,$", "平均剩余期限,")
HOLDS = shape(r"{holding}", "本基金持有的")
_DEFINES = shape(r"{means}", "短期债券是指")
_KIND_OF_FUND = shape(r"{fund_kind}[型类]基金", "混合型基金")
_DESCRIBES_A_FUND = shape(r"…*(?:及?以[上下])?…*的{fund_kind}[型类]基金", "以上的混合型基金")
_ON_RECORD = shape(r"基金合同[^,]{0,4}(?:约定|规定)|{recent}[^,]{0,6}{periodic_holdings}", "最近四个季度")
_DESCRIBES_WHAT_FOLLOWS = shape(r"[以之]?[内上下]?…*的", "以内的债券")
_NAMES_A_MEASURE = shape(r"比例|{rating}|投资于", "股票比例在80%以上")
_SHARES = shape(r"股票(?!型)", "股票资产占比")
_DEMANDS_A_LIST = shape(r"(?:遵[守循]|符合|满足|具备)[^,]{0,2}{following}[^:]*:", "须遵守下列各项:")
_BANS_A_LIST = shape(r"{banning}[^,]*{following}", "不得有下列行为:")
_FIXED_AT = shape(r"(?:{must}|仅|只|限于|均)[^,]{0,8}?(?:为|是|达到|限于|于)$", "评级应为")
_LISTS_RATING_FLOORS = shape(r"{rating}[^:]{0,8}{must_not}低于{following}", "评级应不低于以下标准")
_KEPT_WITHIN = shape(
    r"{maturity}(?:{must}|均|需|始终|{keeping_within}|{respectively}|在|为|(?:压[降缩]|降低?|调整|缩短)[至到])+$",
    "剩余期限应在",
)
_ENDS_WITHIN = shape(r"…*{at_most_after}…*(?:[,。;]|$)|…*内…*[,。;]", "以内。")
_SHUTS_OUT = shape(r"{forbidding}(?:为本基金)?(?:主动|新增)?(?:{taking_up}|于)[^,]*$", "不得投资于评级")
_IS_SHUT_OUT = shape(
    r"[^,%]{0,30}(?:,{or}[^,%]{2,40})*,?(?:本基金|基金管理人)?(?:均|一律|亦|则)?{forbidding}(?:为本基金)?(?:主动|新增)?"
    r"(?:{taking_up}(?:{or}(?:继续)?{taking_up})?|纳入[^,]{0,10})?[,。;]",
    "的债券,不得买入。",
)
_ENDS_AS_A_BOUND = shape(r"…*为[上下]?限", "为上限")
_NAMES_A_BOUND = shape(r"[上下]限均?[为是]", "投资上限为")
_DESCRIBES_AFTER_A_RATING = shape(r"[…级及或以上下]*的[^;]*%", "以下的债券,不超过5%")
_SUPPOSES = shape(r"{supposing}|当", "如果比例为")
_KEEPS_FROM = shape(r"(?:{forbidding}(?:使|让|令|致使|导致)|避免|防止)[^,]*$", "不得使正回购余额")
_IS_DEMANDED = shape(r"(?:{must}|需|确保)[^;]*$", "须运作已满两年,且规模")
_IS_A_BREACH = shape(
    r"…*[的时]?,(?:即|则|均)?(?:构成|视为|属于)[^,]{0,10}(?:违反|违约|违规|超标|超限)", "的,即构成违约"
)
_HAS_RUN_FOR = shape(
    r"(?:运作|成立|存续)(?:期限|时间)?(?:{must}|均|已|需)*(?P<bound>(?P<not>[不未])?已?(?:满|达到?|足))$", "运作已满"
)


def imposed_bound(sentence: Sentence, phrase: Phrase, figure: Quantity, start: int) -> Bound | None:
    text = sentence.bare
    if _IS_A_BREACH.match(text, figure.end) and (breach := read_bound(sentence, figure, start)) and not breach.imposed:
        return Bound(opposite(breach.comparator), breach.start, breach.end, imposed=True)
    ends_a_range = figure.low is not None and figure.end == phrase.end and not _SUPPOSES.match(phrase.text)
    sets_a_bound = ends_a_range or _IS_SHUT_OUT.match(text, figure.end) or _ENDS_AS_A_BOUND.match(text, figure.end)
    names_its_bound = (
        figure.end == phrase.end and _NAMES_A_BOUND.search(phrase.text) and not _SUPPOSES.match(phrase.text)
    )
    is_a_case = phrase.role == "condition" and not (sets_a_bound or names_its_bound)
    if is_a_case or (phrase.role == "exception" and not _is_proviso(phrase, figure)):
        return None
    if _defines_an_asset(sentence, phrase, figure):
        return None
    if figure.low is not None:
        return Bound("<=", figure.start, figure.start, imposed=True)
    bound = read_bound(sentence, figure, start) or _shared_bound(sentence, phrase, figure)
    if figure.kind == "duration":
        bound = _bound_on_a_term(sentence, phrase, figure, bound)
    elif figure.kind == "rating":
        bound = _bound_on_a_rating(sentence, phrase, figure, bound)
    if not bound or bound.imposed:
        return bound
    is_kept_from = figure.kind != "duration" and bool(_KEEPS_FROM.search(text, phrase.start, bound.start))
    is_kept_from = is_kept_from or (figure.kind == "money" and _is_shut_out(sentence, phrase, figure))
    if is_kept_from or (figure.kind == "percent" and _is_listed_as_banned(sentence)):
        return Bound(opposite(bound.comparator), bound.start, bound.end, imposed=True)
    is_a_floor = bound.comparator[0] == ">" and _IS_DEMANDED.search(text, 0, bound.start)
    if bound.start < figure.start and (is_a_floor or _is_listed_as_demanded(sentence)):
        return replace(bound, imposed=True) if phrase.role == "main" else None
    holds = HOLDS.search(text, phrase.start, figure.start) or _NAMES_A_MEASURE.search(phrase.text)
    is_said_after = bound.start == figure.start and figure.kind in ("percent", "rating")
    return replace(bound, imposed=True) if holds and is_said_after else None


def _shared_bound(sentence: Sentence, phrase: Phrase, figure: Quantity) -> Bound | None:
    """In 分别控制在140%和200%以内, the words after the last figure bound the first too."""
    last = [each for each in sentence.figures if each.kind == figure.kind and each.start < phrase.end][-1]
    if last is figure or not RESPECTIVELY.search(sentence.bare, 0, figure.start):
        return None
    bound = read_bound(sentence, last, phrase.start)
    return bound and replace(bound, start=figure.start, end=figure.start)


def _bound_on_a_term(sentence: Sentence, phrase: Phrase, figure: Quantity, bound: Bound | None) -> Bound | None:
    text = sentence.bare
    if _KEPT_WITHIN.search(text, phrase.start, figure.start) and (
        _ENDS_WITHIN.match(text, figure.end) or (bound and RESPECTIVELY.search(phrase.text))
    ):
        return replace(bound, imposed=True) if bound else Bound("<=", figure.start, figure.start, imposed=True)
    if aged := _HAS_RUN_FOR.search(text, phrase.start, figure.start):
        is_met = not aged["not"] and (_IS_DEMANDED.search(text, 0, figure.start) or _is_listed_as_demanded(sentence))
        is_shut_out = aged["not"] and _is_shut_out(sentence, phrase, figure)
        return Bound(">=", aged.start("bound"), figure.start, imposed=True) if is_met or is_shut_out else None
    if (
        bound
        and not bound.imposed
        and _MEASURES.search(text, phrase.start, figure.start)
        and _is_shut_out(sentence, phrase, figure)
    ):
        return Bound(opposite(bound.comparator), bound.start, bound.end, imposed=True)
    if (
        bound
        and bound.start == figure.start
        and _MEASURES.search(text, phrase.start, figure.start)
        and _SHUTS_OUT.search(text, phrase.start, figure.start)
    ):
        return bound if _is_shut_out(sentence, phrase, figure) else None
    opens_phrase = bound is not None and bound.imposed and bound.start == phrase.start  # 剩余期限，不得超过…
    is_measured = _MEASURES.search(text, phrase.start, figure.start) or (
        opens_phrase and _IS_TOPIC.search(text, 0, phrase.start)
    )
    if not bound or not is_measured or _DESCRIBES_WHAT_FOLLOWS.match(text, figure.end):
        return None
    return (
        None if any(f.kind != "duration" and bound.end <= f.start < figure.start for f in sentence.figures) else bound
    )


def _bound_on_a_rating(sentence: Sentence, phrase: Phrase, figure: Quantity, bound: Bound | None) -> Bound | None:
    if not _is_rating_floor(sentence, phrase, figure):
        return None
    if not bound:
        is_a_standard = sentence.lead_in and _LISTS_RATING_FLOORS.search(sentence.lead_in.bare)
        is_fixed = is_a_standard or _FIXED_AT.search(sentence.bare, phrase.start, figure.start)
        return Bound(">=", figure.start, figure.start, imposed=True) if is_fixed else None
    if not bound.imposed and _is_shut_out(sentence, phrase, figure):
        start = bound.start - sentence.bare.endswith("未", 0, bound.start)  # 未达到 is below already.
        return Bound(
            opposite(bound.comparator) if start == bound.start else bound.comparator, start, bound.end, imposed=True
        )
    only_describes = _DESCRIBES_AFTER_A_RATING.match(sentence.bare, figure.end) and not phrase.modals
    return None if only_describes and not bound.imposed else bound


def _is_shut_out(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """不得持有期限超过3年的债券, or 期限超过3年的债券，不得买入."""
    if any(each.kind == "percent" and phrase.start <= each.start < phrase.end for each in sentence.figures):
        return False
    text = sentence.bare
    return bool(_SHUTS_OUT.search(text, phrase.start, figure.start) or _IS_SHUT_OUT.match(text, figure.end))


def _defines_an_asset(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """A figure in a definition, or in the test of what another fund holds, does not bind this one."""
    before = sentence.bare[phrase.start : figure.start]
    describes_a_fund = _SHARES.search(before) and _DESCRIBES_A_FUND.match(sentence.bare, figure.end)
    if describes_a_fund or _DEFINES.search(before):
        return True
    around = [sentence, *filter(None, (sentence.run_start, sentence.lead_in))]
    is_tested = _ON_RECORD.search(before) and "本基金" not in before and figure.kind == "percent"
    return bool(is_tested) and any(_KIND_OF_FUND.search(each.bare) for each in around)


def _is_proviso(phrase: Phrase, figure: Quantity) -> bool:
    """除…外 can run on into the limit itself without a comma."""
    return "外" in phrase.text[: figure.start - phrase.start] and not phrase.text.endswith("外")


def _is_rating_floor(sentence: Sentence, phrase: Phrase, figure: Quantity) -> bool:
    """A rating is a limit where nothing else in the phrase is; before a percentage it only describes the asset."""
    others = [f for f in sentence.figures if f is not figure and phrase.start <= f.start < phrase.end]
    repeats = any(f.kind == "rating" and f.start < figure.start for f in others)
    return not repeats and not any(f.kind == "percent" for f in others) and not _is_listed_as_banned(sentence)


def _is_listed_as_demanded(sentence: Sentence) -> bool:
    return any(each and _DEMANDS_A_LIST.search(each.bare) for each in (sentence.lead_in, sentence.run_start))


def _is_listed_as_banned(sentence: Sentence) -> bool:
    return bool(sentence.lead_in and _BANS_A_LIST.search(sentence.lead_in.bare))
